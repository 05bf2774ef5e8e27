//! Why a file cannot do without the parser.

/// The lexer and the skimmer recurse, and run in the main process. This bounds their stack.
pub const MAX_DEPTH: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Doubt {
    pub what: &'static str,
    /// In bytes.
    pub at: usize,
}

pub type Sure<T> = Result<T, Doubt>;
