//! The index over many files, and the questions that it answers.

mod align;
mod carried;
pub mod clones;
pub mod compare;
mod corpus;
mod document;
mod extend;
mod index;
mod load;
mod search;
#[cfg(test)]
mod tests;
mod tiling;

pub use corpus::{Corpus, Staged};
pub use document::{Document, Location, Passage, Renaming};
pub use extend::{Extension, Selection};
pub use load::{LoadError, Loader};
pub use search::{CheckResult, Match, PartialMatch, SearchResult, Snippet, SnippetPart};

/// The shortest match that checks and clone reports count, unless told otherwise.
pub const DEFAULT_MIN_TOKENS: std::num::NonZeroUsize = std::num::NonZeroUsize::new(50).unwrap();
