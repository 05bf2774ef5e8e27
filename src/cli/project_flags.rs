//! The flags that say what a clone is and which files are read. `clonehound.toml` has them too.

use std::path::PathBuf;

use anyhow::Result;

use super::config::{Config, ConfigFlag};
use super::flags::DetectionFlags;
use super::input::{FileFlags, Reading};
use super::project;
use crate::detect::clones::CloneOptions;

#[derive(Clone, clap::Args)]
pub struct ProjectFlags {
    #[command(flatten)]
    pub config: ConfigFlag,
    #[command(flatten)]
    detection: DetectionFlags,
    /// The flags' options, and after `apply_config` also the file's.
    #[arg(skip)]
    pub options: CloneOptions,
    #[command(flatten)]
    pub files: FileFlags,
    #[command(flatten)]
    pub reading: Reading,
}

impl ProjectFlags {
    /// Fills in what the flags leave open. Returns the file, for what only one command reads.
    pub fn apply_config(&mut self, paths: &[PathBuf]) -> Result<Config> {
        let config = self.config.apply(&paths[0], &mut self.files)?;
        self.options = self.detection.options().or(config.options.clone());
        let rules = config.read_as(self.files.project.folder.as_deref())?;
        self.reading.fall_back_on(rules);
        self.set_roots(paths)?;
        Ok(config)
    }

    /// Tells the detector where the listed paths lie in their project.
    pub fn set_roots(&mut self, paths: &[PathBuf]) -> Result<()> {
        self.options.roots = project::roots(paths, self.files.project.folder.as_deref())?;
        Ok(())
    }
}
