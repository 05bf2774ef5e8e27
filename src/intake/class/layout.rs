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
    /// One folder, archive or file for each submission
    #[default]
    Plain,
    /// Everything is one submission, to compare with prior ones
    Single,
}

impl Layout {
    pub fn describe(self) -> &'static str {
        match self {
            Self::Moodle => "a Moodle export",
            Self::Canvas => "a Canvas export",
            Self::Blackboard => "a Blackboard export",
            Self::Gradescope => "a Gradescope export",
            Self::Plain => "one folder, archive or file for each submission",
            Self::Single => "a single submission",
        }
    }
}
