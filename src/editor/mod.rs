//! The fronts that stay beside a folder while it is edited: [`lsp`] for editors, [`mcp`] for agents.
//!
//! Both see a project in three layers:
//!
//! | Layer     | Is                                             | File           |
//! |-----------|------------------------------------------------|----------------|
//! | Base      | What the changed files held before, as in git  | `base.rs`      |
//! | Workspace | The files on the disk, as documents            | `workspace.rs` |
//! | Draft     | Those, with an editor's unsaved texts on top   | `draft.rs`     |
//!
//! Nothing watches the disk. A workspace is read again, which loads only the files whose size or
//! time has changed, so no event can be missed.

mod base;
mod draft;
mod error;
pub mod lsp;
pub mod mcp;
mod project;
mod workspace;

pub use error::{Error, Result};
pub use project::{Project, Settings};
