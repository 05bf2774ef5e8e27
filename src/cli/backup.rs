//! `clonehound backup` and `clonehound restore`: the catalogue to a file, and back.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::catalogue::CatalogueFlags;
use super::output::warn;
use crate::store::{self, Store};

/// Copy the catalogue to a new file, also while it is being served
#[derive(clap::Args)]
#[command(after_help = "Example:
  clonehound backup monday.sqlite3")]
pub struct Backup {
    /// The file to create
    file: PathBuf,
    #[command(flatten)]
    catalogue: CatalogueFlags,
}

impl Backup {
    #[tokio::main(flavor = "current_thread")]
    pub async fn run(self) -> Result<()> {
        ensure!(
            !self.file.exists(),
            "{} exists already: name a new file",
            self.file.display()
        );
        let address = self.catalogue.address()?;
        let store = Store::open_existing(&address)
            .await
            .with_context(|| format!("cannot open {address}"))?;
        let written = store.backup(&self.file).await;
        store.close().await;
        written.with_context(|| format!("cannot write {}", self.file.display()))
    }
}

/// Check a backup, and make it the catalogue of a new data folder or an empty database
#[derive(clap::Args)]
#[command(after_help = "Examples:
  clonehound restore monday.sqlite3 --data restored
  clonehound restore clonehound-data --database-url postgres://clonehound@db/clonehound")]
pub struct Restore {
    /// A file from `clonehound backup`, or the data folder of a server that has stopped
    file: PathBuf,
    #[command(flatten)]
    catalogue: CatalogueFlags,
}

impl Restore {
    #[tokio::main(flavor = "current_thread")]
    pub async fn run(self) -> Result<()> {
        let address = self.catalogue.address()?;
        Store::restore(&self.file, &address)
            .await
            .with_context(|| format!("cannot restore {} into {address}", self.file.display()))?;
        if store::is_plain_copy(&self.file) {
            warn(format_args!(
                "warning: this is a plain copy of a catalogue; if its server was running, the \
                 latest changes are missing, which `clonehound backup` would have kept"
            ));
        }
        warn(format_args!("Restored into {address}, and verified."));
        Ok(())
    }
}
