//! Sorts the files of a class into submissions.

mod exports;
mod gradescope;
mod layout;
mod roster;

pub use layout::Layout;
pub use roster::{Delivered, Roster, Unwrap};
