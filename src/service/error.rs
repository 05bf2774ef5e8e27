//! Why a request failed.
//!
//! The variant is for programs, and decides the HTTP status. The message is for people alone.

use crate::intake::{ArchiveError, LoadError, Refusal};
use crate::parse::ParseError;
use crate::{pdawg, store};

/// Every message says what to change.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    Invalid(String),
    #[error("{0}")]
    NotFound(String),
    #[error("{0}")]
    Conflict(String),
    #[error("{0}")]
    TooLarge(String),
    #[error("{0}")]
    Forbidden(String),
    /// A queue is full.
    #[error("{0}")]
    TooMany(String),
    /// Trying again may help.
    #[error("{0}")]
    Busy(String),
    /// The database is down.
    #[error("{0}")]
    Unavailable(String),
    #[error("{0}")]
    StorageFull(String),
    /// A fault of the service, not of the request.
    #[error("{0}")]
    Internal(String),
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(super) fn no_corpus(name: &str) -> Self {
        Self::NotFound(format!(
            "there is no corpus {name:?}: check the name, or create it first"
        ))
    }

    pub(super) fn no_file(path: &str) -> Self {
        Self::NotFound(format!("there is no file {path:?} in this corpus"))
    }

    pub(super) fn no_report(id: store::ReportId) -> Self {
        Self::NotFound(format!("there is no report {id}"))
    }

    pub(super) fn unloadable(path: &str, error: LoadError) -> Self {
        match error {
            LoadError::Parse(error @ ParseError::Spawn(_)) => error.into(),
            LoadError::Refused(Refusal::TooLarge(_)) => Self::TooLarge(format!("{path}: {error}")),
            LoadError::Refused(Refusal::UnknownLanguage) => Self::Invalid(format!(
                "{path}: {error}: use an extension that /api/v1/languages lists"
            )),
            _ => Self::Invalid(format!("{path}: {error}")),
        }
    }
}

impl From<store::Error> for Error {
    fn from(error: store::Error) -> Self {
        match error {
            store::Error::Full(_) => Self::StorageFull(error.to_string()),
            store::Error::Unavailable(_) => Self::Unavailable(error.to_string()),
            store::Error::TooManyReports => Self::TooMany(error.to_string()),
            store::Error::CorpusGone => Self::NotFound(error.to_string()),
            _ => Self::Internal(error.to_string()),
        }
    }
}

impl From<pdawg::Error> for Error {
    fn from(error: pdawg::Error) -> Self {
        Self::TooLarge(format!("{error}: split the corpus"))
    }
}

impl From<ParseError> for Error {
    fn from(error: ParseError) -> Self {
        match error {
            ParseError::Spawn(_) => Self::Internal(error.to_string()),
            _ => Self::Invalid(error.to_string()),
        }
    }
}

impl From<ArchiveError> for Error {
    fn from(error: ArchiveError) -> Self {
        match error {
            ArchiveError::Damaged(_) => Self::Invalid(error.to_string()),
            _ => Self::TooLarge(error.to_string()),
        }
    }
}

impl From<tokio::task::JoinError> for Error {
    fn from(error: tokio::task::JoinError) -> Self {
        Self::Internal(format!("a task failed: {error}"))
    }
}
