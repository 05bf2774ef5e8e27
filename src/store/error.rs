//! What can go wrong with the catalogue or its place.

use sqlx::migrate::MigrateError;
use sqlx::postgres::PgDatabaseError;

/// How a full disk shows: as SQLite's FULL, IOERR_WRITE or IOERR_SHMSIZE, or PostgreSQL's disk_full.
const DISK_FULL: [&str; 4] = ["13", "778", "4874", "53100"];
/// How the codes start with which PostgreSQL says that it cannot serve now: a broken connection,
/// a standby, a transaction that lay idle or lost a deadlock, a lack of connections or memory, a
/// database that takes no connections, and a shutdown or start.
const NOT_NOW: [&str; 7] = ["08", "25006", "25P03", "40", "53", "55000", "57"];

/// Two more of SQLite's codes.
const CORRUPT: &str = "11";
const NOT_A_DATABASE: &str = "26";

/// And two more of PostgreSQL's.
const WRONG_PASSWORD: &str = "28P01";
const NO_PRIVILEGE: &str = "42501";

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    File(std::io::Error),
    #[error("another Clonehound server is using this folder: stop it first, or choose another")]
    InUse,
    #[error("it holds no catalogue: check --data or --database-url")]
    Missing,
    #[error("the data folder holds a catalogue already: choose an empty one with --data")]
    Occupied,
    #[error(
        "the database has corpora, tokens or the tables of another program already: choose an empty one"
    )]
    NotEmpty,
    #[error("the copy differs from its original in the table `{0}`, and was not kept")]
    BadCopy(&'static str),
    #[error(
        "--database-url must read postgres://USER:PASSWORD@HOST:PORT/DATABASE, \
         with any of `/?#@` in the password percent-encoded"
    )]
    BadUrl,
    #[error("{}", reason(.0))]
    Refused(sqlx::Error),
    #[error("its user may not create tables: make that user the owner of the database")]
    NotOwner,
    #[error("its encoding is {0}: create it with ENCODING 'UTF8'")]
    Encoding(String),
    #[error("the database is not available ({0}): try again shortly")]
    Unavailable(String),
    #[error("the catalogue holds {0:?}, which this version cannot read")]
    Unexpected(String),
    #[error("too many reports are waiting (--max-queued-reports): try again when one is done")]
    TooManyReports,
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

/// Why an SQLite file cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum Damage {
    #[error("it is empty")]
    Empty,
    #[error("it is not a database, as a file from `clonehound backup` is")]
    NoDatabase,
    /// A table, index or trigger.
    #[error("it lacks `{0}`")]
    Lacks(String),
    /// With the first fault that SQLite's own check found.
    #[error("{0}")]
    Inconsistent(String),
}

/// Without the line of PostgreSQL's own source, which sqlx would add.
fn reason(error: &sqlx::Error) -> String {
    match error.as_database_error() {
        Some(error) if error.code().as_deref() == Some(WRONG_PASSWORD) => {
            format!("{}: check the URL, or PGPASSWORD", error.message())
        }
        Some(error) => error.message().into(),
        None => error.to_string(),
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::File(error)
    }
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        let from_server = error.as_database_error();
        let code = from_server
            .and_then(|error| error.code())
            .unwrap_or_default();
        let is_postgres =
            from_server.is_some_and(|it| it.try_downcast_ref::<PgDatabaseError>().is_some());
        let is_not_now = is_postgres && NOT_NOW.iter().any(|start| code.starts_with(start));
        match error {
            _ if DISK_FULL.contains(&&*code) => Self::Full(error),
            _ if code == NOT_A_DATABASE => Self::Damaged(Damage::NoDatabase),
            _ if code == CORRUPT => {
                Self::Damaged(Damage::Inconsistent("it is cut short or garbled".into()))
            }
            sqlx::Error::PoolTimedOut => {
                Self::Unavailable("it takes no connection or is silent".into())
            }
            sqlx::Error::Io(_) | sqlx::Error::Tls(_) => Self::Unavailable(error.to_string()),
            _ if is_not_now => Self::Unavailable(reason(&error)),
            _ => Self::Database(error),
        }
    }
}

impl From<MigrateError> for Error {
    fn from(error: MigrateError) -> Self {
        match error {
            // The catalogue has had a migration that this program does not know.
            MigrateError::VersionMissing(_) => Self::Newer,
            MigrateError::Execute(sqlx::Error::Database(error))
                if error.code().as_deref() == Some(NO_PRIVILEGE) =>
            {
                Self::NotOwner
            }
            error => Self::Migration(error),
        }
    }
}
