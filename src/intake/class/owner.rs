//! A submission, whose it is, and what is known of that person.

use crate::intake::{RawFile, Skipped};

/// Something that shows who wrote a submission. Those that share a clue have one author.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clue {
    /// An id of a course system, which also holds in its other exports.
    Account(String),
    /// Holds only within one root.
    Local(String),
    /// Rests on a name. It holds only within one root, and yields to what the user declares.
    Guess(String),
    /// From `--author-pattern` or `--authors`.
    Declared(String),
}

#[derive(Clone, Debug, Default)]
pub struct Owner {
    /// Equal for all entries of one submission.
    pub key: String,
    pub name: String,
    /// What tells this submission from another of the same name.
    pub detail: String,
    pub clues: Vec<Clue>,
}

impl Owner {
    /// Where an id stands for one submission.
    pub fn with_id(name: &str, id: &str, clues: Vec<Clue>) -> Self {
        Self {
            key: id.into(),
            name: name.into(),
            detail: id.into(),
            clues,
        }
    }
}

/// What one person handed in at one time.
#[derive(Debug, Default)]
pub struct Delivered {
    pub name: String,
    /// The name of the first submission of the same person or team.
    pub author: String,
    pub files: Vec<RawFile>,
    pub skipped: Vec<Skipped>,
    pub(super) owner: Owner,
    /// The path of its first entry.
    pub(super) place: String,
}
