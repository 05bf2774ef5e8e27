//! What git knows of a project, asked through the `git` program.
//!
//! - `repository.rs` finds the repository of a path, and runs git in it.
//! - `base.rs` finds the commit that a change is measured from.
//! - `diff.rs` says which files belong to the project, and which of them the change touches.
//! - `blobs.rs` reads the versions of files that are not on the disk.

mod base;
mod blobs;
mod diff;
mod repository;

pub use diff::{Diff, OldVersion, Scope};
pub use repository::{GitError, repository_root};
pub(super) use repository::{Repository, is_linked_worktree};
