//! What can go wrong beside an editor or an agent.

use crate::intake::{GitError, LoadError};
use crate::pdawg;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A fault of the settings, of a server or of a request, in words for the user.
    #[error("{0}")]
    Refused(String),
    #[error("the client broke the protocol: {0}")]
    Protocol(String),
    #[error(transparent)]
    Git(#[from] GitError),
    #[error(transparent)]
    Load(#[from] LoadError),
    #[error(transparent)]
    Index(#[from] pdawg::Error),
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

impl Error {
    pub(super) fn protocol(error: impl ToString) -> Self {
        Self::Protocol(error.to_string())
    }
}
