//! The data folder as a whole: its lock, and copies of its catalogue.

use std::fs::{File, TryLockError};
use std::path::Path;

use super::{Error, FILE_NAME, Result, Store};
use crate::system;

/// Keeps a second server out of the folder. The system releases it however the process ends.
pub struct FolderLock(#[expect(dead_code, reason = "it is held, not read")] File);

impl FolderLock {
    pub fn take(folder: &Path) -> Result<Self> {
        system::create_private_folder(folder)?;
        let file = File::create(folder.join("lock"))?;
        match file.try_lock() {
            Ok(()) => Ok(Self(file)),
            Err(TryLockError::WouldBlock) => Err(Error::InUse),
            Err(TryLockError::Error(error)) => Err(error.into()),
        }
    }
}

impl Store {
    /// For commands that work beside a server, and must not create a catalogue in the wrong place.
    pub async fn open_existing(folder: &Path) -> Result<Self> {
        if folder.join(FILE_NAME).exists() {
            Self::open(folder).await
        } else {
            Err(Error::Missing)
        }
    }

    /// Writes one consistent state of the catalogue to a new file. Writers go on meanwhile.
    pub async fn backup(&self, file: &Path) -> Result<()> {
        let draft =
            tempfile::NamedTempFile::new_in(std::path::absolute(file)?.parent().unwrap_or(file))?;
        sqlx::query("VACUUM INTO ?")
            .bind(draft.path().to_string_lossy())
            .execute(&self.readers)
            .await?;
        draft.as_file().sync_all()?;
        draft.persist_noclobber(file).map_err(|error| error.error)?;
        Ok(())
    }

    /// Makes a backup the catalogue of a folder that has none.
    pub async fn restore(file: &Path, folder: &Path) -> Result<()> {
        let _lock = FolderLock::take(folder)?;
        if [FILE_NAME, &format!("{FILE_NAME}-wal")]
            .iter()
            .any(|name| folder.join(name).exists())
        {
            return Err(Error::Occupied);
        }
        let trial = tempfile::tempdir_in(folder)?;
        // SQLite would take an empty file for a new database.
        if std::io::copy(
            &mut File::open(file)?,
            &mut File::create(trial.path().join(FILE_NAME))?,
        )? == 0
        {
            return Err(Error::Damaged("it is empty".into()));
        }
        let store = Self::open(trial.path()).await?;
        let verdict: String = sqlx::query_scalar("PRAGMA integrity_check(1)")
            .fetch_one(&store.readers)
            .await?;
        let copied = if verdict == "ok" {
            store.backup(&folder.join(FILE_NAME)).await
        } else {
            Err(Error::Damaged(verdict))
        };
        store.close().await;
        copied
    }
}
