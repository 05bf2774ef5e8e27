//! The ways in which the files of a class are named.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Layout {
    Moodle,
    Canvas,
    Blackboard,
    Gradescope,
    Brightspace,
    /// The files that an `info.csv` lists, as for Dolos and from Dodona
    Dolos,
    /// One folder, archive or file for each submission
    #[default]
    Plain,
    /// Everything is one submission, to compare with prior ones
    Single,
}

impl Layout {
    /// Each with its name in flags and JSON.
    pub const ALL: [(Self, &str); 8] = [
        (Self::Moodle, "moodle"),
        (Self::Canvas, "canvas"),
        (Self::Blackboard, "blackboard"),
        (Self::Gradescope, "gradescope"),
        (Self::Brightspace, "brightspace"),
        (Self::Dolos, "dolos"),
        (Self::Plain, "plain"),
        (Self::Single, "single"),
    ];

    pub fn describe(self) -> &'static str {
        match self {
            Self::Moodle => "a Moodle export",
            Self::Canvas => "a Canvas export",
            Self::Blackboard => "a Blackboard export",
            Self::Gradescope => "a Gradescope export",
            Self::Brightspace => "a Brightspace export",
            Self::Dolos => "the list in info.csv",
            Self::Plain => "one folder, archive or file for each submission",
            Self::Single => "a single submission",
        }
    }
}

/// Whether enough entries fit a rule. One in ten may not, or in a small class one in four.
pub fn nearly_all(some: usize, all: usize) -> bool {
    let others = all - some;
    some > 0 && (10 * others <= all || (others == 1 && all >= 4))
}
