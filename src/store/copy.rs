//! Copies a whole catalogue into an empty one, table by table, and verifies the copy.

use std::hash::{DefaultHasher, Hash, Hasher};

use futures_util::TryStreamExt;

use super::sql::{Dialects, Row, Transaction, Value, sql};
use super::{Error, Result, Store};

#[derive(Clone, Copy)]
enum Kind {
    Integer,
    Text,
    Bytes,
}

struct Table {
    name: &'static str,
    /// In an order that is the same in both databases.
    select: &'static str,
    insert: &'static str,
    kinds: &'static [Kind],
}

/// `key` orders the rows. `values` has a placeholder for each column.
macro_rules! table {
    ($name:ident by $key:literal, $values:literal, $first:ident: $kind:ident $(, $column:ident: $kinds:ident)* $(,)?) => {
        Table {
            name: stringify!($name),
            select: concat!(
                "SELECT ", stringify!($first $(, $column)*),
                " FROM ", stringify!($name), " ORDER BY ", $key,
            ),
            insert: concat!(
                "INSERT INTO ", stringify!($name), " (", stringify!($first $(, $column)*),
                ") VALUES (", $values, ")",
            ),
            kinds: &[Kind::$kind $(, Kind::$kinds)*],
        }
    };
}

/// Each after those that it refers to. The log of changes stays behind: it is for running servers.
const TABLES: &[Table] = &[
    table!(corpora by "id", "$1, $2, $3, $4, $5, $6",
        id: Integer, name: Text, created_at: Text, file_count: Integer, token_count: Integer,
        revision: Integer),
    table!(contents by "sha256", "$1, $2", sha256: Text, bytes: Bytes),
    table!(token_streams by "sha256, language, is_notebook", "$1, $2, $3, $4, $5, $6",
        sha256: Text, language: Text, is_notebook: Integer, tokenizer_version: Integer,
        encoding: Text, stream: Bytes),
    table!(files by "corpus_id, path", "$1, $2, $3, $4, $5, $6, $7",
        corpus_id: Integer, path: Text, sha256: Text, language: Text, bytes: Integer,
        tokens: Integer, updated_at: Text),
    table!(left_out by "corpus_id, path", "$1, $2, $3, $4",
        corpus_id: Integer, path: Text, reason: Text, manifest: Bytes),
    table!(reports by "id", "$1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12",
        id: Integer, corpus_id: Integer, kind: Text, status: Text, error: Text, created_at: Text,
        request: Text, result: Bytes, claims: Integer, lapses: Integer, lease_until: Integer,
        files_done: Integer),
    table!(report_sources by "report_id, corpus", "$1, $2", report_id: Integer, corpus: Text),
    table!(report_files by "report_id, path", "$1, $2, $3, $4, $5",
        report_id: Integer, corpus_id: Integer, path: Text, sha256: Text, language: Text),
    table!(report_left_out by "report_id, corpus_id, path", "$1, $2, $3, $4, $5",
        report_id: Integer, corpus_id: Integer, path: Text, reason: Text, manifest: Bytes),
    table!(reviews by "report_id, rank", "$1, $2, $3, $4",
        report_id: Integer, rank: Integer, verdict: Text, note: Text),
    table!(access_tokens by "name", "$1, $2, $3, $4, $5",
        name: Text, sha256: Text, access: Text, corpora: Text, created_at: Text),
];

/// The tables that count up their ids. The counters are copied too, so that the address of a
/// deleted report never leads to a new one.
const COUNTED: [&str; 2] = ["corpora", "reports"];
const READ_COUNTER: Dialects = Dialects {
    sqlite: "SELECT seq FROM sqlite_sequence WHERE name = $1",
    postgres: "SELECT pg_sequence_last_value(pg_get_serial_sequence($1, 'id')::regclass)",
};
/// It runs before the table is filled.
const WRITE_COUNTER: Dialects = Dialects {
    sqlite: "INSERT INTO sqlite_sequence VALUES ($1, $2)",
    postgres: "SELECT setval(pg_get_serial_sequence($1, 'id'), $2)",
};
const BEGIN_READING: Dialects = Dialects {
    sqlite: "BEGIN",
    postgres: "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",
};

impl Table {
    fn values(&self, row: &Row) -> Result<Vec<Value>> {
        let value = |(index, kind): (usize, &Kind)| match kind {
            Kind::Integer => row.get(index).map(Value::Integer),
            Kind::Text => row.get(index).map(Value::Text),
            Kind::Bytes => row.get(index).map(Value::Bytes),
        };
        self.kinds.iter().enumerate().map(value).collect()
    }

    /// Copies every row, reads them all back, and compares hashes of the two readings.
    async fn copy(&self, source: &mut Transaction, target: &mut Transaction) -> Result<()> {
        let [mut written, mut read_back] = [(); 2].map(|()| DefaultHasher::new());
        let mut rows = sql(self.select).stream(source);
        while let Some(row) = rows.try_next().await? {
            let values = self.values(&row)?;
            values.hash(&mut written);
            let insert = values
                .into_iter()
                .fold(sql(self.insert), |insert, value| insert.bind(value));
            insert.run(&mut *target).await?;
        }
        let mut rows = sql(self.select).stream(target);
        while let Some(row) = rows.try_next().await? {
            self.values(&row)?.hash(&mut read_back);
        }
        if written.finish() != read_back.finish() {
            return Err(Error::BadCopy(self.name));
        }
        Ok(())
    }
}

impl Store {
    /// Copies one state of this catalogue, in one transaction: on an error `target` stays empty.
    pub(super) async fn copy_to(&self, target: &Self) -> Result<()> {
        let mut source = self.pools.loaders.begin(BEGIN_READING).await?;
        let mut writing = target.begin().await?;
        let any = sql("SELECT name FROM corpora UNION ALL SELECT name FROM access_tokens LIMIT 1");
        if any.run(&mut writing.transaction).await? {
            return Err(Error::NotEmpty);
        }
        for table in TABLES {
            if COUNTED.contains(&table.name) {
                // A counter only rises, so it is at least the greatest id of the state that is read.
                let read = sql(self.pools.loaders.choose(READ_COUNTER)).bind(table.name);
                if let Some(last) = read.row::<Option<i64>>(&mut source).await?.flatten() {
                    let write = sql(target.pools.writers.choose(WRITE_COUNTER)).bind(table.name);
                    write.bind(last).run(&mut writing.transaction).await?;
                }
            }
            table.copy(&mut source, &mut writing.transaction).await?;
        }
        writing.transaction.commit().await
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Address;

    #[tokio::test]
    async fn every_column_of_the_catalogue_is_copied() {
        let folder = tempfile::TempDir::new().unwrap();
        let store = Store::open(&Address::Folder(folder.path().into()))
            .await
            .unwrap();
        let select = sql(
            "SELECT tables.name, count(*) FROM sqlite_schema AS tables, pragma_table_info(tables.name)
             WHERE tables.type = 'table' AND tables.name NOT IN ('_sqlx_migrations', 'sqlite_sequence', 'changes')
             GROUP BY 1 ORDER BY 1",
        );
        let expected: Vec<(String, u64)> = select.rows(&store.pools.readers).await.unwrap();
        let size = |table: &Table| (table.name.to_owned(), table.kinds.len() as u64);
        let mut copied: Vec<_> = TABLES.iter().map(size).collect();
        copied.sort();
        assert_eq!(copied, expected);
    }
}
