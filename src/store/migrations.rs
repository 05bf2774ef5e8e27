//! The files of `migrations/`, embedded.
//!
//! sqlx has a macro for this, but it builds sqlx, SQLite and the TLS library a second time.

use include_dir::{Dir, File, include_dir};
use sqlx::SqlSafeStr;
use sqlx::migrate::{Migration, MigrationType, Migrator};

static FOLDER: Dir = include_dir!("$CARGO_MANIFEST_DIR/migrations");

pub fn of_sqlite() -> Migrator {
    read(&FOLDER)
}

pub fn of_postgres() -> Migrator {
    read(FOLDER.get_dir("postgres").expect("the folder is embedded"))
}

fn read(folder: &'static Dir) -> Migrator {
    let is_sql = |file: &&File| file.path().extension().is_some_and(|it| it == "sql");
    let parse = |file| parse(file).expect("a migration is text, named like 0001_first_step.sql");
    Migrator::with_migrations(folder.files().filter(is_sql).map(parse).collect())
}

fn parse(file: &'static File) -> Option<Migration> {
    let (version, description) = file.path().file_stem()?.to_str()?.split_once('_')?;
    let is_without_transaction = false;
    Some(Migration::new(
        version.parse().ok()?,
        description.replace('_', " ").into(),
        MigrationType::Simple,
        file.contents_utf8()?.into_sql_str(),
        is_without_transaction,
    ))
}
