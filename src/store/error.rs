//! What can go wrong with the catalogue or its folder.

use sqlx::migrate::MigrateError;

/// SQLite's result codes, as sqlx gives them. A full disk can show as any of the three.
const SQLITE_FULL: &str = "13";
const SQLITE_IOERR_WRITE: &str = "778";
const SQLITE_IOERR_SHMSIZE: &str = "4874";

pub type Result<T> = std::result::Result<T, Error>;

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
    #[error("the corpus would have {0} tokens, which is too many")]
    TooManyTokens(u64),
    #[error("a corpus that this needs was deleted meanwhile")]
    CorpusGone,
    #[error("the file is an SQLite database, but no catalogue or backup of Clonehound")]
    Foreign,
    #[error("the file is damaged: {0}")]
    Damaged(Damage),
    #[error(
        "the catalogue was written by a newer version of Clonehound: \
         upgrade, or restore an older backup"
    )]
    Newer,
    #[error("cannot bring the catalogue up to date: {0}")]
    Migration(MigrateError),
    #[error(
        "the catalogue cannot be written, most likely because its disk is full ({0}): \
         free some space and try again"
    )]
    Full(sqlx::Error),
    #[error("the catalogue failed: {0}")]
    Database(sqlx::Error),
}

/// Why a backup cannot be restored.
#[derive(Debug, thiserror::Error)]
pub enum Damage {
    #[error("it is empty")]
    Empty,
    /// A table, index or trigger.
    #[error("it lacks `{0}`")]
    Lacks(String),
    /// With the first fault that SQLite's own check found.
    #[error("{0}")]
    Inconsistent(String),
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::File(error)
    }
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        let code = error.as_database_error().and_then(|error| error.code());
        match code.as_deref() {
            Some(SQLITE_FULL | SQLITE_IOERR_WRITE | SQLITE_IOERR_SHMSIZE) => Self::Full(error),
            _ => Self::Database(error),
        }
    }
}

impl From<MigrateError> for Error {
    fn from(error: MigrateError) -> Self {
        match error {
            // The catalogue has had a migration that this program does not know.
            MigrateError::VersionMissing(_) => Self::Newer,
            error => Self::Migration(error),
        }
    }
}
