//! The index over many files, and the questions that it answers.
//!
//! - [`Corpus`] is one state of the live index. `search` finds a snippet in it, `check` the parts of
//!   new files, and `extend` tells how far the copies of a selection reach.
//! - [`clones`] finds all the copies in a set of files, and those that a change adds.
//! - [`compare`] finds the submissions of a class that share code.
//!
//! They share a few tools: `index` leads from a PDAWG back to files, `passage` from tokens to lines
//! and names, `align` across edits, `tiling` from overlapping matches to disjoint ones, and
//! `carried` from two versions of some files to the tokens that were `added`. Long loops heed an
//! `interrupt`.

mod added;
mod align;
mod carried;
mod check;
pub mod clones;
pub mod compare;
mod corpus;
mod essence;
mod extend;
mod index;
pub mod interrupt;
mod matches;
mod passage;
mod search;
mod tiling;
mod windows;

pub use check::CheckResult;
pub use corpus::{Batch, Corpus, Merge, Merged};
pub use extend::{Extension, Selection};
pub use passage::{Location, Passage, Renaming};
pub use search::{LeftOutCorpus, Match, Order, PartialMatch, Search, SearchResult, SnippetPart};

/// The shortest match that checks and clone reports count, unless told otherwise.
pub const DEFAULT_MIN_TOKENS: std::num::NonZeroUsize = std::num::NonZeroUsize::new(50).unwrap();
