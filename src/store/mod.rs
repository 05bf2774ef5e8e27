//! The catalogue: an SQLite database, and the truth that every index is derived from.
//!
//! All SQL is in this module and in `migrations`. Each method that writes is one transaction, which
//! is on the disk when the method returns.
//!
//! Uploaded bytes are kept once for each SHA-256, however many files and reports have them. No code
//! here deletes them: triggers in the schema do, when the last file or report lets go.

mod corpora;
mod error;
mod files;
mod folder;
mod reports;
mod reviews;
mod schema;
mod streams;
#[cfg(test)]
mod tests;
mod tokens;
mod uploads;

use std::path::Path;
use std::time::Duration;

use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{Sqlite, SqlitePool, Transaction};

pub use corpora::{CorpusId, CorpusInfo};
pub use error::{Damage, Error, Result};
pub use files::{FileInfo, LeftOut};
pub use folder::FolderLock;
pub use reports::{ReportId, ReportInfo, ReportKind, Status, Step};
pub use reviews::{Review, Verdict};
use schema::Origin;
pub use streams::StoredStream;
pub use tokens::{Right, Scope};
pub use uploads::{NewFile, Stored, Upload};

const FILE_NAME: &str = "catalogue.sqlite3";

/// How long to wait for another process, such as a command beside a server, to end its write.
const BUSY_TIMEOUT: Duration = Duration::from_secs(30);
/// How long a write may queue behind the others of this process.
const WRITER_TIMEOUT: Duration = Duration::from_secs(600);
/// The write-ahead log shrinks back to this after a large upload.
const IDLE_LOG_BYTES: u64 = 16 << 20;
const READERS: u32 = 4;
const GATEKEEPERS: u32 = 2;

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
            .busy_timeout(BUSY_TIMEOUT);
        if folder.join(FILE_NAME).exists() && schema::origin(&options).await? == Origin::Foreign {
            return Err(Error::Foreign);
        }
        let writing = options
            .clone()
            .create_if_missing(true)
            .journal_mode(SqliteJournalMode::Wal)
            // With less than FULL, a power loss can take an acknowledged commit.
            .synchronous(SqliteSynchronous::Full)
            // Deleted source is overwritten.
            .pragma("secure_delete", "ON")
            .pragma("journal_size_limit", IDLE_LOG_BYTES.to_string());
        let writer = SqlitePoolOptions::new()
            .max_connections(1)
            .acquire_timeout(WRITER_TIMEOUT)
            .connect_with(writing)
            .await?;
        schema::MIGRATOR.run(&writer).await?;
        let readers = |count| {
            SqlitePoolOptions::new()
                .max_connections(count)
                .test_before_acquire(false)
                .connect_with(options.clone().read_only(true))
        };
        Ok(Self {
            writer,
            readers: readers(READERS).await?,
            gatekeeper: readers(GATEKEEPERS).await?,
        })
    }

    pub async fn close(&self) {
        self.gatekeeper.close().await;
        self.readers.close().await;
        self.writer.close().await;
    }

    /// Takes the write lock at once: a transaction that first reads cannot wait for it later.
    async fn begin(&self) -> Result<Transaction<'static, Sqlite>> {
        Ok(self.writer.begin_with("BEGIN IMMEDIATE").await?)
    }
}
