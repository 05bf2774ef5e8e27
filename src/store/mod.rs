//! The SQLite catalogue, which is the truth that every index is derived from. All SQL is in this module.

mod corpora;
mod files;
mod folder;
mod reports;
mod reviews;
mod tokens;

use std::path::Path;
use std::time::Duration;

use sqlx::migrate::MigrateError;
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{Sqlite, SqlitePool, Transaction};

pub use corpora::{CorpusId, CorpusInfo};
pub use files::{FileInfo, LeftOut, NewFile, StoredStream};
pub use folder::FolderLock;
pub use reports::{ReportId, ReportInfo, ReportKind, Status};
pub use reviews::{Review, Verdict};
pub use tokens::{Right, Scope};

const FILE_NAME: &str = "catalogue.sqlite3";

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    File(std::io::Error),
    #[error(
        "another Clonehound server is using this folder: stop it, or choose another with --data"
    )]
    InUse,
    #[error("it holds no catalogue: check --data")]
    Missing,
    #[error("the data folder holds a catalogue already: choose an empty one with --data")]
    Occupied,
    #[error("the file is damaged: {0}")]
    Damaged(String),
    #[error(
        "the catalogue was written by a newer version of Clonehound: upgrade, or restore an older backup"
    )]
    Newer,
    #[error("cannot bring the catalogue up to date: {0}")]
    Migration(MigrateError),
    #[error(
        "the catalogue cannot be written, most likely because its disk is full ({0}): free some space and try again"
    )]
    Full(sqlx::Error),
    #[error("the catalogue failed: {0}")]
    Database(sqlx::Error),
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::File(error)
    }
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        // SQLITE_FULL, and the I/O errors of a write and of growing the shared memory file.
        let is_full = error
            .as_database_error()
            .and_then(|error| error.code())
            .is_some_and(|code| matches!(&*code, "13" | "778" | "4874"));
        if is_full {
            Self::Full(error)
        } else {
            Self::Database(error)
        }
    }
}

pub type Result<T> = std::result::Result<T, Error>;

/// A stretch of a sorted list.
#[derive(Clone, Copy, Debug)]
pub struct Page {
    pub offset: u32,
    pub limit: u32,
}

impl Page {
    pub const ALL: Self = Self {
        offset: 0,
        limit: u32::MAX,
    };

    pub fn of<T>(self, list: &[T]) -> &[T] {
        let rest = list.get(self.offset as usize..).unwrap_or_default();
        &rest[..rest.len().min(self.limit as usize)]
    }
}

#[derive(Clone)]
pub struct Store {
    /// One connection, so that writers queue here instead of failing on SQLite's lock.
    writer: SqlitePool,
    readers: SqlitePool,
    /// Every request looks up its token, and must not queue behind long reads.
    gatekeeper: SqlitePool,
}

impl Store {
    /// Opens the catalogue in `folder`, creating or migrating it as needed.
    pub async fn open(folder: &Path) -> Result<Self> {
        crate::system::create_private_folder(folder)?;
        let options = SqliteConnectOptions::new()
            .filename(folder.join(FILE_NAME))
            .busy_timeout(Duration::from_secs(30));
        let writing = options
            .clone()
            .create_if_missing(true)
            .journal_mode(SqliteJournalMode::Wal)
            // With less than FULL, a power loss can take an acknowledged commit.
            .synchronous(SqliteSynchronous::Full)
            // Deleted source is overwritten, and the log shrinks back after a large upload.
            .pragma("secure_delete", "ON")
            .pragma("journal_size_limit", "16777216");
        let writer = SqlitePoolOptions::new()
            .max_connections(1)
            .acquire_timeout(Duration::from_secs(600))
            .connect_with(writing)
            .await?;
        sqlx::migrate!()
            .run(&writer)
            .await
            .map_err(|error| match error {
                MigrateError::VersionMissing(_) => Error::Newer,
                error => Error::Migration(error),
            })?;
        let readers = |count| {
            SqlitePoolOptions::new()
                .max_connections(count)
                .test_before_acquire(false)
                .connect_with(options.clone().read_only(true))
        };
        Ok(Self {
            writer,
            readers: readers(4).await?,
            gatekeeper: readers(2).await?,
        })
    }

    pub async fn close(&self) {
        self.gatekeeper.close().await;
        self.readers.close().await;
        self.writer.close().await;
    }

    async fn begin(&self) -> Result<Transaction<'static, Sqlite>> {
        Ok(self.writer.begin_with("BEGIN IMMEDIATE").await?)
    }
}
