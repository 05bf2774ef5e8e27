//! The index over many files, and the questions that it answers.

mod align;
mod carried;
pub mod clones;
pub mod compare;
mod corpus;
mod extend;
mod index;
mod passage;
mod search;
#[cfg(test)]
mod tests;
mod tiling;

pub use corpus::{Corpus, Staged};
pub use extend::{Extension, Selection};
pub use passage::{Location, Passage, Renaming};
pub use search::{CheckResult, Match, PartialMatch, SearchResult, SnippetPart};

/// The shortest match that checks and clone reports count, unless told otherwise.
pub const DEFAULT_MIN_TOKENS: std::num::NonZeroUsize = std::num::NonZeroUsize::new(50).unwrap();
