//! Why a text was not tokenized.

use std::io;
use std::process::ExitStatus;
use std::time::Duration;

#[derive(Debug, thiserror::Error)]
pub enum ParseError {
    #[error("the parser crashed on this text ({0})")]
    Crashed(Crash),
    #[error("the parser did not finish this text within {} s", .0.as_secs())]
    TimedOut(Duration),
    /// No fault of the text, so no reason to skip it and go on.
    #[error("cannot start a parser process: {0}")]
    Spawn(#[source] io::Error),
}

/// What is known of a worker that gave no usable reply.
#[derive(Debug, thiserror::Error)]
pub enum Crash {
    #[error("{0}")]
    Exited(ExitStatus),
    /// The system did not say how it ended.
    #[error("{0}")]
    Lost(io::Error),
    /// It replied with something other than tokens.
    #[error("{0}")]
    Garbled(postcard::Error),
}
