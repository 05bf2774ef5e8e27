//! Sorts the files of a class into submissions, and loads them for a comparison.

mod coursework;
mod exports;
mod gradescope;
mod layout;
mod roster;

pub use coursework::{Coursework, NoPairs, Outlined, PriorClass, Submission};
pub use layout::Layout;
pub use roster::{Delivered, Roster, Unwrap};
