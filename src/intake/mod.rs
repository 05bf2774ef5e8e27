//! Folders, archives, course exports and git revisions to documents, with a reason for each file
//! left out.
//!
//! A file takes these steps, and at each it may become a [`Skipped`] instead:
//!
//! 1. [`list`] finds it on disk, or an [`Unpacker`] in an archive. Its bytes are a [`RawFile`].
//! 2. [`Intake`] decodes it and recognises its language, within [`Limits`]. That is a [`Source`].
//! 3. The [`Loader`] has a worker process tokenize it. That is a [`Document`].
//!
//! The files of a class are first sorted into submissions, by a [`Roster`]. [`Coursework`] holds
//! the rosters and the starter code of one comparison, and loads them.

mod archive;
mod class;
mod delivery;
mod embedded;
mod file;
mod filter;
mod folder;
mod git;
mod limits;
mod litter;
mod loader;
mod manifest;
mod notebook;
mod path;
mod read_as;
mod reading;
mod refusal;
mod sheet;
mod skipped;
mod text;
mod walk;

pub use archive::{ArchiveError, Unpacked, Unpacker};
pub use class::{
    AuthorError, AuthorPattern, AuthorTable, Coursework, Delivered, Layout, NoPairs, Outlined,
    Root, Roster, Sorting, Submission, Unwrap, some_of,
};
pub use delivery::{apply_filter, unpack_path};
pub use file::{RawFile, Source, content_hash};
pub use filter::Filter;
pub use folder::{Entry, Inventory, Stamp, list, list_with, with_slashes};
pub use git::{Diff, GitError, OldVersion, Scope, repository_root};
pub use limits::{DEFAULT_LIMITS, Limits};
pub use loader::{Document, LoadError, Loader, Snippet};
pub use path::{file_name, relative_path};
pub use read_as::ReadAs;
pub use reading::{Intake, is_of_first_kinds};
pub use refusal::Refusal;
pub use skipped::Skipped;
pub use text::decode;
