//! Tells a catalogue from any other SQLite file, which migrating would quietly turn into one.

use sqlx::migrate::Migrator;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{Connection, SqliteConnection, SqliteExecutor, SqlitePool};

use super::Result;

pub static MIGRATOR: Migrator = sqlx::migrate!();

/// In which sqlx records the migrations that have run.
const HISTORY: &str = "_sqlx_migrations";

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

/// A catalogue is a database that has had our first migration.
pub async fn origin(file: &SqliteConnectOptions) -> Result<Origin> {
    let mut database = SqliteConnection::connect_with(file).await?;
    let parts = parts(&mut database).await?;
    let mut origin = Origin::Foreign;
    if parts.iter().all(|name| name == HISTORY) {
        origin = Origin::Blank;
    }
    if parts.iter().any(|name| name == HISTORY) {
        let select = sqlx::query_scalar("SELECT checksum FROM _sqlx_migrations WHERE version = 1");
        let checksum: Option<Vec<u8>> = select.fetch_optional(&mut database).await?;
        let first = MIGRATOR.iter().next().expect("there are migrations");
        match checksum {
            Some(checksum) if checksum == *first.checksum => origin = Origin::Own,
            Some(_) => origin = Origin::Foreign,
            None => {}
        }
    }
    database.close().await?;
    Ok(origin)
}

/// Something that a new catalogue has, and this one has not.
pub async fn missing_part(catalogue: &SqlitePool) -> Result<Option<String>> {
    let mut new = SqliteConnection::connect("sqlite::memory:").await?;
    MIGRATOR.run(&mut new).await?;
    let present = parts(catalogue).await?;
    let mut expected = parts(&mut new).await?.into_iter();
    Ok(expected.find(|name| !present.contains(name)))
}
