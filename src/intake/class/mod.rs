//! Sorts the files of a class into submissions, and loads them for a comparison.
//!
//! | File | Job |
//! |---|---|
//! | `survey` | Finds the depth at which the submissions lie, and their layout |
//! | `exports` | Says whose an entry is, with one file for each course system |
//! | `roster` | Hands each file to its submission |
//! | `authors` | Joins the submissions of one person or team, also by `author_table` |
//! | `baggage` | Leaves out libraries, and kinds of file that are not the task |
//! | `cautions` | Says when the result looks wrong |
//! | `coursework` | Does all that for each root of a comparison |

mod author_table;
mod authors;
mod baggage;
mod cautions;
mod coursework;
mod exports;
mod layout;
mod owner;
mod place;
mod roster;
mod survey;

pub use author_table::AuthorTable;
pub use authors::{AuthorError, AuthorPattern};
pub use cautions::some_of;
pub use coursework::{Coursework, NoPairs, Outlined, Root, Sorting, Submission};
pub(super) use exports::{first_uploaded_name, uploaded_name};
pub use layout::Layout;
pub use owner::Delivered;
pub use roster::Roster;
pub use survey::Unwrap;
