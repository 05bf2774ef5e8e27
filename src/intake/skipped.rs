//! The note on a file or folder that was left out.
//!
//! A note has a text for people and a [`Cause`] for code. Only the text is written to JSON or to
//! the catalogue, so [`Skipped::restored`] is the one place that reads a cause from a text.

use std::cmp::Ordering;
use std::fmt::Display;

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};

use super::Refusal;
use super::litter::Litter;
use crate::parse::ParseError;

const EMPTY_FOLDER: &str = "it is empty";
const REPEATED: &str = "the same as another file of its submission";
const SUPERSEDED: &str = "a later upload of the same file counts instead";
const NOT_INCLUDED: &str = "it matches no --include";
const ASIDE: &str = "few submissions have this kind of file";

/// How the reasons for a [`Cause::Failure`] start.
const UNREADABLE: &str = "cannot be read: ";
const FAILURES: [&str; 3] = [UNREADABLE, "the parser ", "not a valid notebook "];
/// The reasons for a [`Cause::OverLimit`] end with one of these.
const LIMITS: [&str; 3] = [
    "(--max-file-bytes)",
    "(--max-line-bytes)",
    "(--max-nesting)",
];

/// The reasons that some decision depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    Litter,
    EmptyFolder,
    Repeated,
    NotIncluded,
    UnknownLanguage,
    /// It could not be read or parsed.
    Failure,
    OverLimit,
    /// Such as a PDF.
    Document,
    /// Such as a damaged archive, or a link.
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
            Refusal::UnknownLanguage | Refusal::NoCode => Cause::UnknownLanguage,
            Refusal::Document => Cause::Document,
            Refusal::Notebook(_) => Cause::Failure,
            Refusal::TooLarge(_) | Refusal::LongLine { .. } | Refusal::TooDeep(_) => {
                Cause::OverLimit
            }
            _ => Cause::Other,
        };
        Self::with_cause(path, refusal, cause)
    }

    /// For a note that was stored or sent, and so has only its text.
    pub fn restored(path: String, reason: String) -> Self {
        let cause = match reason.as_str() {
            EMPTY_FOLDER => Cause::EmptyFolder,
            REPEATED | SUPERSEDED => Cause::Repeated,
            NOT_INCLUDED | ASIDE => Cause::NotIncluded,
            text if Litter::ALL.iter().any(|litter| litter.describe() == text) => Cause::Litter,
            text if text == Refusal::UnknownLanguage.to_string() => Cause::UnknownLanguage,
            text if text == Refusal::NoCode.to_string() => Cause::UnknownLanguage,
            text if text == Refusal::Document.to_string() => Cause::Document,
            text if FAILURES.iter().any(|start| text.starts_with(start)) => Cause::Failure,
            text if LIMITS.iter().any(|end| text.ends_with(end)) => Cause::OverLimit,
            _ => Cause::Other,
        };
        Self {
            path,
            reason,
            cause,
        }
    }

    pub(super) fn unreadable(path: impl Into<String>, error: impl Display) -> Self {
        Self::with_cause(path, format!("{UNREADABLE}{error}"), Cause::Failure)
    }

    pub(super) fn unparsed(path: impl Into<String>, error: &ParseError) -> Self {
        Self::with_cause(path, error, Cause::Failure)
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

    pub(super) fn superseded(path: impl Into<String>) -> Self {
        Self::with_cause(path, SUPERSEDED, Cause::Repeated)
    }

    pub(super) fn not_included(path: impl Into<String>) -> Self {
        Self::with_cause(path, NOT_INCLUDED, Cause::NotIncluded)
    }

    pub(super) fn aside(path: impl Into<String>) -> Self {
        Self::with_cause(path, ASIDE, Cause::NotIncluded)
    }

    fn with_cause(path: impl Into<String>, reason: impl ToString, cause: Cause) -> Self {
        Self {
            path: path.into(),
            reason: reason.to_string(),
            cause,
        }
    }

    /// Whether it stands for the files that an archive of that name would have given.
    pub fn is_archive(&self) -> bool {
        super::archive::is_archive(&self.path)
    }

    pub(super) fn is_litter(&self) -> bool {
        self.cause == Cause::Litter
    }

    pub(super) fn is_empty_folder(&self) -> bool {
        self.cause == Cause::EmptyFolder
    }

    pub(super) fn is_document(&self) -> bool {
        self.cause == Cause::Document
    }

    pub fn is_unknown_language(&self) -> bool {
        self.cause == Cause::UnknownLanguage
    }

    /// Whether reading or parsing it went wrong.
    pub fn is_failure(&self) -> bool {
        self.cause == Cause::Failure
    }

    pub fn is_over_limit(&self) -> bool {
        self.cause == Cause::OverLimit
    }

    /// Whether code may have gone unread.
    pub fn is_loss(&self) -> bool {
        self.is_failure() || self.is_over_limit()
    }

    /// Whether code may have been lost with it, unlike with a picture or a README.
    pub fn may_hide_code(&self) -> bool {
        matches!(
            self.cause,
            Cause::Failure | Cause::OverLimit | Cause::Document | Cause::Other
        )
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
        let lost = std::io::Error::other("gone");
        let mut notes = vec![
            Skipped::new("a", "a link"),
            Skipped::unreadable("a", "no right"),
            Skipped::unparsed("a", &ParseError::TimedOut(Default::default())),
            Skipped::unparsed("a", &ParseError::Crashed(crate::parse::Crash::Lost(lost))),
            Skipped::refused("a", Refusal::Notebook("no cells".into())),
            Skipped::refused("a", Refusal::TooLarge(1)),
            Skipped::refused("a", Refusal::LongLine { line: 1, limit: 1 }),
            Skipped::refused("a", Refusal::TooDeep(1)),
            Skipped::refused("a", Refusal::Binary),
            Skipped::refused("a", Refusal::UnknownLanguage),
            Skipped::refused("a", Refusal::NoCode),
            Skipped::empty_folder("a"),
            Skipped::repeated("a"),
            Skipped::superseded("a"),
            Skipped::refused("a", Refusal::Document),
            Skipped::not_included("a"),
            Skipped::aside("a"),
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
