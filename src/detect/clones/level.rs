//! The words of a verdict: how much a clone matters, why, and what fails a change.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// In a report of release 0.1, which knew no notes, every clone is an error.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    /// Copied logic.
    #[default]
    Error,
    /// Alike, but nothing that a maintainer would ask to share.
    Note,
}

/// Why a clone is only a note.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "NoteReason")]
pub enum Reason {
    /// It lies in tests, benchmarks or fixtures.
    Tests,
    /// Signatures, types and fields.
    Declarations,
    /// Rows of one shape, such as registrations or the arms of a dispatch.
    Table,
    /// The same frame around other messages.
    Translation,
    /// Accessors, and functions that only pass their arguments on.
    Wrapper,
    /// Elements of one shape with other names or texts.
    Markup,
    /// So much differs that a shared function would save too little.
    Lookalike,
    /// Its id is listed in `accept`.
    Accepted,
}

/// Which added clones fail a change. Accepted ones never do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum FailOn {
    /// Copied logic.
    #[default]
    Errors,
    /// Notes too.
    Any,
}
