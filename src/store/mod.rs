//! The catalogue: an SQLite or PostgreSQL database, and the truth that every index is derived from.
//!
//! All SQL is in this module and in `migrations`. It is written once, and `sql` runs it on either
//! database. `sqlite` and `postgres` have what differs. Each method that writes is one transaction,
//! which is on the disk when the method returns.
//!
//! Uploaded bytes are kept once for each SHA-256, however many files and reports have them. No code
//! here deletes them: triggers in the schema do, when the last file or report lets go.
//!
//! Invariant: the transactions of [`Store::begin`] run one at a time, across all servers. SQLite
//! has one writer anyway. In PostgreSQL a lock sees to it, so the same SQL means the same there.

mod backup;
mod claims;
mod copy;
mod corpora;
mod deliveries;
mod error;
mod files;
mod migrations;
mod postgres;
mod reports;
mod reviews;
mod sql;
mod sqlite;
mod streams;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod tokens;
mod uploads;

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::{Mutex, OwnedMutexGuard};

pub use backup::is_plain_copy;
pub use claims::Claim;
pub use corpora::{CorpusId, CorpusInfo, Head, Revision};
pub use error::{Damage, Error, Result};
pub use files::{FileInfo, LeftOut};
pub use postgres::DatabaseUrl;
pub use reports::{NewReport, ReportId, ReportInfo, ReportKind, Status};
pub use reviews::{Review, Verdict};
use sql::{Dialects, FromRow, Pool, Statement, Transaction};
use sqlite::FolderLock;
pub use streams::{FileSet, StoredStream};
pub use tokens::{Right, Scope};
pub use uploads::{KEPT_REVISIONS, NewFile, Stored, Upload};

/// How long the few queries that every request makes may take, before the database counts as down.
const GATEKEEPER_TIMEOUT: Duration = Duration::from_secs(5);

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

/// Where a catalogue is. It is displayed without any password.
#[derive(Clone)]
pub enum Address {
    Folder(PathBuf),
    Database(DatabaseUrl),
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Folder(folder) => folder.display().fmt(f),
            Self::Database(url) => url.fmt(f),
        }
    }
}

/// Connections by what they are for, so that short work does not queue behind long.
#[derive(Clone)]
struct Pools {
    writers: Pool,
    readers: Pool,
    /// For whole corpora and reports.
    loaders: Pool,
    /// For what every request looks up, such as its token.
    gatekeepers: Pool,
}

#[derive(Clone)]
pub struct Store {
    pools: Pools,
    /// Transactions queue here, and not each on a connection of its own.
    writing: Arc<Mutex<()>>,
    lock: Option<Arc<FolderLock>>,
}

/// A transaction that may write, and its place at the head of this process's queue.
struct Writing {
    transaction: Transaction,
    _place: OwnedMutexGuard<()>,
}

impl Store {
    /// Creates or migrates the catalogue as needed.
    pub async fn open(address: &Address) -> Result<Self> {
        let pools = match address {
            Address::Folder(folder) => sqlite::connect(folder).await?,
            Address::Database(url) => postgres::connect(url).await?,
        };
        Ok(Self {
            pools,
            writing: Arc::default(),
            lock: None,
        })
    }

    /// For commands that work beside a server, and must not create a catalogue in the wrong place.
    pub async fn open_existing(address: &Address) -> Result<Self> {
        let exists = match address {
            Address::Folder(folder) => sqlite::has_catalogue(folder),
            Address::Database(url) => postgres::has_catalogue(url).await?,
        };
        if !exists {
            return Err(Error::Missing);
        }
        Self::open(address).await
    }

    /// A folder takes one server, and a database any number.
    pub async fn open_to_serve(address: &Address) -> Result<Self> {
        let lock = match address {
            Address::Folder(folder) => Some(Arc::new(FolderLock::take(folder)?)),
            Address::Database(_) => None,
        };
        Ok(Self {
            lock,
            ..Self::open(address).await?
        })
    }

    /// Whether other servers may change its corpora and run its reports.
    pub fn is_shared(&self) -> bool {
        self.lock.is_none()
    }

    /// Fails if the database does not answer.
    pub async fn ping(&self) -> Result<()> {
        self.has_tokens().await.map(drop)
    }

    pub async fn close(&self) {
        self.pools.gatekeepers.close().await;
        self.pools.loaders.close().await;
        self.pools.readers.close().await;
        self.pools.writers.close().await;
    }

    /// Takes the write lock at once: in SQLite a transaction that first reads cannot wait for it.
    async fn begin(&self) -> Result<Writing> {
        let place = self.writing.clone().lock_owned().await;
        let begin = Dialects {
            sqlite: "BEGIN IMMEDIATE",
            postgres: postgres::BEGIN_IN_TURN,
        };
        Ok(Writing {
            transaction: self.pools.writers.begin(begin).await?,
            _place: place,
        })
    }

    /// For a query that every request makes. A database that hangs must not hang them all.
    async fn look_up<T: FromRow>(&self, select: Statement) -> Result<Option<T>> {
        let found = select.row(&self.pools.gatekeepers);
        let found = tokio::time::timeout(GATEKEEPER_TIMEOUT, found).await;
        found.map_err(|_| Error::from(sqlx::Error::PoolTimedOut))?
    }
}
