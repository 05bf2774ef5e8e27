//! Source text to tokens.
//!
//! A token must not depend on what surrounds it, or a pasted fragment would not match its own file.
//! So tree-sitter decides only what text alone cannot: where comments, strings and interpolated code
//! lie, and where statements start. Everything between is split by `scan`, by spelling.

mod abridge;
mod assembly;
mod cells;
mod clean;
mod directives;
mod indentation;
mod languages;
mod marks;
mod outline;
mod scan;
mod stream;
mod syntax;
#[cfg(test)]
pub mod tests;
mod tokenizer;
mod tokens;

pub use cells::Cells;
pub use clean::unify_newlines;
pub use languages::{Language, LanguageList};
pub use stream::checksum;
pub use tokenizer::{Mode, Tokenizer};
pub use tokens::{Flag, Kind, Tokens, static_id};

/// Part of the key of every stored token stream. Raise it with any change to [`Tokens`] or to what a
/// text yields, a grammar update included.
pub const TOKENIZER_VERSION: u32 = 2;
