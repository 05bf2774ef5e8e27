//! What these fronts need from the command line, which knows the flags and `clonehound.toml`.

use std::io;
use std::path::PathBuf;

use super::Result;
use crate::detect::clones::{CloneOptions, FailOn};
use crate::intake::{Filter, Intake, Loader};

/// `folders` are absolute, and without links.
pub trait Project: Send + Sync + 'static {
    /// As they are now. The file may change at any time.
    fn settings(&self, folders: &[PathBuf]) -> Result<Settings>;

    /// Adds a clone's id to `accept`, and returns the file that it wrote.
    fn accept(&self, folders: &[PathBuf], id: &str) -> Result<PathBuf>;
}

/// The flags, joined with `clonehound.toml`.
#[derive(Clone)]
pub struct Settings {
    pub folders: Vec<PathBuf>,
    pub filter: Filter,
    pub intake: Intake,
    pub options: CloneOptions,
    pub fail_on: FailOn,
    /// The folder of the token cache.
    pub cache: Option<PathBuf>,
    /// The text of the file. While it stays the same, so does all else.
    pub written: String,
}

impl Settings {
    /// It uses no cache, which would fill up with every state of a file that is being edited.
    pub(super) fn loader(&self) -> io::Result<Loader> {
        let mut loader = Loader::new(self.intake.clone())?;
        loader.lexes_first = true;
        Ok(loader)
    }
}
