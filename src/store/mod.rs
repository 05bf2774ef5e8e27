//! The SQLite catalogue, which is the truth that every index is derived from. All SQL is in this module.

mod corpora;
mod files;
mod reports;
mod reviews;

use std::path::Path;
use std::time::Duration;

use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{Sqlite, SqlitePool, Transaction};

pub use corpora::{CorpusId, CorpusInfo};
pub use files::{FileInfo, LeftOut, NewFile, StoredStream};
pub use reports::{ReportId, ReportInfo, ReportKind, Status};

const FILE_NAME: &str = "catalogue.sqlite3";

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot use the data folder: {0}")]
    Folder(#[from] std::io::Error),
    #[error("cannot bring the catalogue up to date: {0}")]
    Migration(#[from] sqlx::migrate::MigrateError),
    #[error("the catalogue failed: {0}")]
    Database(#[from] sqlx::Error),
}

pub type Result<T> = std::result::Result<T, Error>;

/// A stretch of a sorted list.
#[derive(Clone, Copy, Debug)]
pub struct Page {
    pub offset: u32,
    pub limit: u32,
}

impl Page {
    pub const ALL: Self = Self { offset: 0, limit: u32::MAX };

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
}

impl Store {
    /// Opens the catalogue in `folder`, creating or migrating it as needed.
    pub async fn open(folder: &Path) -> Result<Self> {
        std::fs::create_dir_all(folder)?;
        let options =
            SqliteConnectOptions::new().filename(folder.join(FILE_NAME)).busy_timeout(Duration::from_secs(30));
        let writing = options
            .clone()
            .create_if_missing(true)
            .journal_mode(SqliteJournalMode::Wal)
            // With less than FULL, a power loss can take an acknowledged commit.
            .synchronous(SqliteSynchronous::Full);
        let writer = SqlitePoolOptions::new()
            .max_connections(1)
            .acquire_timeout(Duration::from_secs(600))
            .connect_with(writing)
            .await?;
        sqlx::migrate!().run(&writer).await?;
        let readers = SqlitePoolOptions::new().max_connections(4).connect_with(options.read_only(true)).await?;
        Ok(Self { writer, readers })
    }

    pub async fn close(&self) {
        self.readers.close().await;
        self.writer.close().await;
    }

    async fn begin(&self) -> Result<Transaction<'static, Sqlite>> {
        Ok(self.writer.begin_with("BEGIN IMMEDIATE").await?)
    }
}
