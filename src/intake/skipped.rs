//! The note on a file or folder that was left out.
//!
//! A note has a text for people and a [`Cause`] for code. Only the text is written to JSON or to
//! the catalogue, so [`Skipped::restored`] is the one place that reads a cause from a text.

use std::cmp::Ordering;

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};

use super::Refusal;
use super::litter::Litter;

const EMPTY_FOLDER: &str = "it is empty";
const REPEATED: &str = "the same as another file of its submission";
const NOT_INCLUDED: &str = "it matches no --include";

/// The reasons that some decision depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    Litter,
    EmptyFolder,
    Repeated,
    NotIncluded,
    UnknownLanguage,
    /// Such as a damaged archive, or a file over a limit.
    Other,
}

/// A file or folder that was left out.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Skipped {
    pub path: String,
    pub reason: String,
    #[serde(skip)]
    cause: Cause,
}

impl Skipped {
    /// For something that may have held code. For a [`Refusal`], use [`Self::refused`].
    pub fn new(path: impl Into<String>, reason: impl ToString) -> Self {
        Self::with_cause(path, reason, Cause::Other)
    }

    pub fn refused(path: impl Into<String>, refusal: Refusal) -> Self {
        let cause = match refusal {
            Refusal::UnknownLanguage => Cause::UnknownLanguage,
            _ => Cause::Other,
        };
        Self::with_cause(path, refusal, cause)
    }

    /// For a note that was stored or sent, and so has only its text.
    pub fn restored(path: String, reason: String) -> Self {
        let cause = match reason.as_str() {
            EMPTY_FOLDER => Cause::EmptyFolder,
            REPEATED => Cause::Repeated,
            NOT_INCLUDED => Cause::NotIncluded,
            text if Litter::ALL.iter().any(|litter| litter.describe() == text) => Cause::Litter,
            text if text == Refusal::UnknownLanguage.to_string() => Cause::UnknownLanguage,
            _ => Cause::Other,
        };
        Self {
            path,
            reason,
            cause,
        }
    }

    pub(super) fn litter(path: impl Into<String>, litter: Litter) -> Self {
        Self::with_cause(path, litter.describe(), Cause::Litter)
    }

    pub(super) fn empty_folder(path: impl Into<String>) -> Self {
        Self::with_cause(path, EMPTY_FOLDER, Cause::EmptyFolder)
    }

    pub(super) fn repeated(path: impl Into<String>) -> Self {
        Self::with_cause(path, REPEATED, Cause::Repeated)
    }

    pub(super) fn not_included(path: impl Into<String>) -> Self {
        Self::with_cause(path, NOT_INCLUDED, Cause::NotIncluded)
    }

    fn with_cause(path: impl Into<String>, reason: impl ToString, cause: Cause) -> Self {
        Self {
            path: path.into(),
            reason: reason.to_string(),
            cause,
        }
    }

    pub(super) fn is_litter(&self) -> bool {
        self.cause == Cause::Litter
    }

    pub(super) fn is_empty_folder(&self) -> bool {
        self.cause == Cause::EmptyFolder
    }

    pub fn is_unknown_language(&self) -> bool {
        self.cause == Cause::UnknownLanguage
    }

    /// Whether code may have been lost with it, unlike with a picture or a README.
    pub fn may_hide_code(&self) -> bool {
        self.cause == Cause::Other
    }
}

impl<'de> Deserialize<'de> for Skipped {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(expecting = "struct Skipped")]
        struct Written {
            path: String,
            reason: String,
        }
        let Written { path, reason } = Written::deserialize(deserializer)?;
        Ok(Self::restored(path, reason))
    }
}

/// By path, then by text. The cause takes no part.
impl Ord for Skipped {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.path, &self.reason).cmp(&(&other.path, &other.reason))
    }
}

impl PartialOrd for Skipped {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Skipped {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Skipped {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_cause_survives_json_without_being_written() {
        let mut notes = vec![
            Skipped::new("a", "cannot be read"),
            Skipped::refused("a", Refusal::Binary),
            Skipped::refused("a", Refusal::UnknownLanguage),
            Skipped::empty_folder("a"),
            Skipped::repeated("a"),
            Skipped::not_included("a"),
        ];
        notes.extend(Litter::ALL.map(|litter| Skipped::litter("a", litter)));
        for note in notes {
            let json = serde_json::to_value(&note).unwrap();
            assert_eq!(
                json,
                serde_json::json!({"path": "a", "reason": note.reason})
            );
            let read: Skipped = serde_json::from_value(json).unwrap();
            assert_eq!(read.cause, note.cause);
        }
    }
}
