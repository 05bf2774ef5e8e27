//! Why a file cannot do without the parser.

/// The lexer and the skimmer recurse, and run in the main process. This bounds their stack.
pub const MAX_DEPTH: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Doubt {
    pub what: &'static str,
    /// In bytes.
    pub at: usize,
}

/// The doubts that `unfinished` looks for.
impl Doubt {
    pub const NO_BODY: &str = "a head without a body";
    pub const OPEN_QUOTE: &str = "a quote that is not closed";
    pub const OPEN_STATEMENT: &str = "a statement that does not end";
    pub const UNBALANCED: &str = "unbalanced brackets";
    pub const UNEVEN_INDENTATION: &str = "uneven indentation";
}

pub type Sure<T> = Result<T, Doubt>;
