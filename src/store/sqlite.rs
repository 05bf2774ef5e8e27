//! A data folder: its lock, the connections to its SQLite file, and whether that is a catalogue.

use std::fs::{File, TryLockError};
use std::path::Path;
use std::time::Duration;

use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{Connection, SqliteConnection, SqliteExecutor};

use super::sql::Pool;
use super::{Damage, Error, Pools, Result, migrations};
use crate::system;

pub const FILE_NAME: &str = "catalogue.sqlite3";

/// In which sqlx records the migrations that have run.
const HISTORY: &str = "_sqlx_migrations";

/// How long to wait for another process, such as a command beside a server, to end its write.
const BUSY_TIMEOUT: Duration = Duration::from_secs(30);
/// How long a statement may queue behind the others of this process.
const QUEUE_TIMEOUT: Duration = Duration::from_secs(600);
/// The write-ahead log shrinks back to this after a large upload.
const IDLE_LOG_BYTES: u64 = 16 << 20;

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

pub fn has_catalogue(folder: &Path) -> bool {
    folder.join(FILE_NAME).exists()
}

fn options(folder: &Path) -> SqliteConnectOptions {
    SqliteConnectOptions::new()
        .filename(folder.join(FILE_NAME))
        .busy_timeout(BUSY_TIMEOUT)
}

pub async fn connect(folder: &Path) -> Result<Pools> {
    system::create_private_folder(folder)?;
    if has_catalogue(folder) && origin(folder).await? == Origin::Foreign {
        return Err(Error::Foreign);
    }
    let writing = options(folder)
        .create_if_missing(true)
        .journal_mode(SqliteJournalMode::Wal)
        // With less than FULL, a power loss can take an acknowledged commit.
        .synchronous(SqliteSynchronous::Full)
        // Deleted source is overwritten.
        .pragma("secure_delete", "ON")
        .pragma("journal_size_limit", IDLE_LOG_BYTES.to_string());
    let pool = |connections| {
        SqlitePoolOptions::new()
            .max_connections(connections)
            .acquire_timeout(QUEUE_TIMEOUT)
            .test_before_acquire(false)
    };
    // One connection, so that writers queue here instead of failing on SQLite's lock.
    let writer = pool(1).connect_with(writing).await?;
    migrations::of_sqlite().run(&writer).await?;
    let reading = options(folder).read_only(true);
    let readers = |count| Pool::Sqlite(pool(count).connect_lazy_with(reading.clone()));
    Ok(Pools {
        writers: Pool::Sqlite(writer),
        readers: readers(4),
        loaders: readers(2),
        gatekeepers: readers(2),
    })
}

#[derive(PartialEq, Eq)]
pub enum Origin {
    /// It has no tables yet, as after a first start that was cut short.
    Blank,
    Own,
    Foreign,
}

/// The tables, indexes and triggers of a database, without SQLite's own.
async fn parts(database: impl SqliteExecutor<'_>) -> Result<Vec<String>> {
    let select = sqlx::query_scalar("SELECT name FROM sqlite_schema WHERE name NOT LIKE 'sqlite%'");
    Ok(select.fetch_all(database).await?)
}

/// A catalogue is a database that has had our first migration. Migrating would quietly turn any
/// other file into one.
pub async fn origin(folder: &Path) -> Result<Origin> {
    let mut database = SqliteConnection::connect_with(&options(folder)).await?;
    let parts = parts(&mut database).await?;
    let mut origin = Origin::Foreign;
    if parts.iter().all(|name| name == HISTORY) {
        origin = Origin::Blank;
    }
    if parts.iter().any(|name| name == HISTORY) {
        let select = sqlx::query_scalar("SELECT checksum FROM _sqlx_migrations WHERE version = 1");
        let checksum: Option<Vec<u8>> = select.fetch_optional(&mut database).await?;
        let known = migrations::of_sqlite();
        let first = known.iter().next().expect("there are migrations");
        match checksum {
            Some(checksum) if checksum == *first.checksum => origin = Origin::Own,
            Some(_) => origin = Origin::Foreign,
            None => {}
        }
    }
    database.close().await?;
    Ok(origin)
}

/// SQLite's own check, and then whether anything is missing that a new catalogue has.
pub async fn find_damage(folder: &Path) -> Result<Option<Damage>> {
    let mut catalogue = SqliteConnection::connect_with(&options(folder)).await?;
    // It gives one row: `ok`, or else the first fault.
    let check = sqlx::query_scalar("PRAGMA integrity_check(1)");
    let finding: String = check.fetch_one(&mut catalogue).await?;
    let present = parts(&mut catalogue).await?;
    catalogue.close().await?;
    if finding != "ok" {
        return Ok(Some(Damage::Inconsistent(finding)));
    }
    let mut new = SqliteConnection::connect("sqlite::memory:").await?;
    migrations::of_sqlite().run(&mut new).await?;
    let mut expected = parts(&mut new).await?.into_iter();
    Ok(expected
        .find(|name| !present.contains(name))
        .map(Damage::Lacks))
}
