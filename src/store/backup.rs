//! Backups. One is always an SQLite file, so it also takes a catalogue from either database to the
//! other.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::sql::{Pool, sql};
use super::sqlite::{self, FILE_NAME, FolderLock, Origin};
use super::{Address, Damage, Error, Result, Store, postgres};

/// The write-ahead log of an SQLite file.
fn log_of(file: &Path) -> PathBuf {
    let mut name = file.as_os_str().to_owned();
    name.push("-wal");
    name.into()
}

/// Whether a file was a catalogue in use, and has lost its folder and log, as after `cp`.
pub fn is_plain_copy(file: &Path) -> bool {
    // SQLite's header has a 2 at this place if the file is written through a log. A backup is not.
    const WRITE_VERSION: usize = 18;
    let mut header = [0; WRITE_VERSION + 1];
    let read = File::open(file).and_then(|mut file| file.read_exact(&mut header));
    read.is_ok() && header[WRITE_VERSION] == 2 && !log_of(file).exists() && !is_in_data_folder(file)
}

fn is_in_data_folder(file: &Path) -> bool {
    file.ends_with(FILE_NAME) && file.with_file_name("lock").exists()
}

async fn open_in(folder: &TempDir) -> Result<Store> {
    Store::open(&Address::Folder(folder.path().into())).await
}

impl Store {
    /// Writes one consistent state of the catalogue to a new file. Writers go on meanwhile.
    pub async fn backup(&self, file: &Path) -> Result<()> {
        let absolute = std::path::absolute(file)?;
        let folder = absolute.parent().unwrap_or(file);
        if let Pool::Sqlite(_) = self.pools.loaders {
            return self.vacuum_into(folder, file).await;
        }
        let scratch = tempfile::tempdir_in(folder)?;
        let copy = open_in(&scratch).await?;
        let written = async {
            self.copy_to(&copy).await?;
            copy.vacuum_into(folder, file).await
        };
        let written = written.await;
        copy.close().await;
        written
    }

    /// `file` lies in `folder`, and appears there only once it is whole.
    async fn vacuum_into(&self, folder: &Path, file: &Path) -> Result<()> {
        let draft = tempfile::NamedTempFile::new_in(folder)?;
        let vacuum = sql("VACUUM INTO $1").bind(&*draft.path().to_string_lossy());
        vacuum.run(&self.pools.loaders).await?;
        draft.as_file().sync_all()?;
        draft.persist_noclobber(file).map_err(|error| error.error)?;
        Ok(())
    }

    /// Makes a backup the catalogue of a folder that has none, or of an empty database. A data
    /// folder serves as a backup too, once its server has stopped. It is left as it is.
    pub async fn restore(backup: &Path, target: &Address) -> Result<()> {
        let (_lock, scratch) = match target {
            Address::Folder(folder) => {
                let lock = FolderLock::take(folder)?;
                if sqlite::has_catalogue(folder) || log_of(&folder.join(FILE_NAME)).exists() {
                    return Err(Error::Occupied);
                }
                (Some(lock), tempfile::tempdir_in(folder)?)
            }
            Address::Database(url) if postgres::is_foreign(url).await? => {
                return Err(Error::NotEmpty);
            }
            Address::Database(_) => (None, tempfile::tempdir()?),
        };
        // The backup is migrated and checked as a copy, so that a bad one leaves nothing behind.
        copy_files(backup, scratch.path())?;
        if sqlite::origin(scratch.path()).await? != Origin::Own {
            return Err(Error::Foreign);
        }
        let trial = open_in(&scratch).await?;
        let restored = async {
            if let Some(damage) = sqlite::find_damage(scratch.path()).await? {
                return Err(Error::Damaged(damage));
            }
            trial.fail_unfinished_reports().await?;
            trial.copy_to_new(target).await
        };
        let restored = restored.await;
        trial.close().await;
        restored
    }

    async fn copy_to_new(&self, target: &Address) -> Result<()> {
        if let Address::Folder(folder) = target {
            return self.vacuum_into(folder, &folder.join(FILE_NAME)).await;
        }
        let target = Self::open(target).await?;
        let copied = self.copy_to(&target).await;
        target.close().await;
        copied
    }
}

/// Copies a backup, a data folder or the catalogue in one, as the catalogue of `scratch`.
fn copy_files(backup: &Path, scratch: &Path) -> Result<()> {
    let mut file = backup.to_owned();
    if file.is_dir() {
        file.push(FILE_NAME);
    }
    let mut original = File::open(&file)?;
    // A copy of a catalogue that is being written would be torn, and lack what comes after it.
    let _lock = match file.parent() {
        Some(folder) if is_in_data_folder(&file) => {
            Some(FolderLock::take(&Path::new(".").join(folder))?)
        }
        _ => None,
    };
    let copy = scratch.join(FILE_NAME);
    // SQLite would take an empty file for a new database.
    if std::io::copy(&mut original, &mut File::create(&copy)?)? == 0 {
        return Err(Error::Damaged(Damage::Empty));
    }
    // After a crash, the log has the latest changes.
    if log_of(&file).exists() {
        std::io::copy(
            &mut File::open(log_of(&file))?,
            &mut File::create(log_of(&copy))?,
        )?;
    }
    Ok(())
}
