//! `clonehound backup` and `clonehound restore`: the catalogue to a file, and back.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::data_folder::DataFolder;
use crate::store::Store;

/// Copy the catalogue to a new file, also while it is being served
#[derive(clap::Args)]
#[command(after_help = "Example:
  clonehound backup monday.sqlite3")]
pub struct Backup {
    /// The file to create
    file: PathBuf,
    #[command(flatten)]
    folder: DataFolder,
}

impl Backup {
    #[tokio::main(flavor = "current_thread")]
    pub async fn run(self) -> Result<()> {
        ensure!(
            !self.file.exists(),
            "{} exists already: name a new file",
            self.file.display()
        );
        let store = Store::open_existing(&self.folder.data)
            .await
            .with_context(|| self.folder.context())?;
        let written = store.backup(&self.file).await;
        store.close().await;
        written.with_context(|| format!("cannot write {}", self.file.display()))
    }
}

/// Check a backup, and make it the catalogue of a new data folder
#[derive(clap::Args)]
#[command(after_help = "Example:
  clonehound restore monday.sqlite3 --data restored")]
pub struct Restore {
    /// A file from `clonehound backup`
    file: PathBuf,
    #[command(flatten)]
    folder: DataFolder,
}

impl Restore {
    #[tokio::main(flavor = "current_thread")]
    pub async fn run(self) -> Result<()> {
        Store::restore(&self.file, &self.folder.data)
            .await
            .with_context(|| format!("cannot restore {}", self.file.display()))
    }
}
