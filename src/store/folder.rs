//! The data folder as a whole: its lock, and copies of its catalogue.

use std::fs::{File, TryLockError};
use std::path::Path;

use sqlx::sqlite::SqliteConnectOptions;

use super::schema::{self, Origin};
use super::{Damage, Error, FILE_NAME, Result, Store};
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
        let absolute = std::path::absolute(file)?;
        let draft = tempfile::NamedTempFile::new_in(absolute.parent().unwrap_or(file))?;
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
        let catalogue = folder.join(FILE_NAME);
        let log = folder.join(format!("{FILE_NAME}-wal"));
        if catalogue.exists() || log.exists() {
            return Err(Error::Occupied);
        }
        // The backup is migrated and checked as a copy, so that a bad one leaves nothing behind.
        let trial = tempfile::tempdir_in(folder)?;
        let copy = trial.path().join(FILE_NAME);
        let len = std::io::copy(&mut File::open(file)?, &mut File::create(&copy)?)?;
        // SQLite would take an empty file for a new database.
        if len == 0 {
            return Err(Error::Damaged(Damage::Empty));
        }
        if schema::origin(&SqliteConnectOptions::new().filename(copy)).await? != Origin::Own {
            return Err(Error::Foreign);
        }
        let store = Self::open(trial.path()).await?;
        let copied = match store.find_damage().await? {
            None => store.backup(&catalogue).await,
            Some(damage) => Err(Error::Damaged(damage)),
        };
        store.close().await;
        copied
    }

    async fn find_damage(&self) -> Result<Option<Damage>> {
        // It gives one row: `ok`, or else the first fault.
        let check = sqlx::query_scalar("PRAGMA integrity_check(1)");
        let finding: String = check.fetch_one(&self.readers).await?;
        if finding != "ok" {
            return Ok(Some(Damage::Inconsistent(finding)));
        }
        Ok(schema::missing_part(&self.readers)
            .await?
            .map(Damage::Lacks))
    }
}
