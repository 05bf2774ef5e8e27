//! Runs one text of SQL on either database.
//!
//! ```text
//! let select = sql("SELECT name, revision FROM corpora WHERE id = $1").bind(id);
//! let found: Option<(String, u64)> = select.row(&self.readers).await?;
//! ```
//!
//! sqlx's own `Any` driver would do much of this. But it has no place for the escapes that text
//! needs in PostgreSQL (`text`), and takes none of the options of either driver.

mod text;
mod value;

use futures_util::stream::BoxStream;
use futures_util::{StreamExt, TryStreamExt};
use sqlx::{PgPool, Postgres, Sqlite, SqlitePool};

use super::Result;
pub use value::{Column, FromRow, Row, Value};

#[derive(Clone)]
pub enum Pool {
    Sqlite(SqlitePool),
    Postgres(PgPool),
}

pub enum Transaction {
    Sqlite(sqlx::Transaction<'static, Sqlite>),
    Postgres(sqlx::Transaction<'static, Postgres>),
}

/// Of two texts, the one for this database.
pub struct Dialects {
    pub sqlite: &'static str,
    pub postgres: &'static str,
}

impl Pool {
    pub fn choose(&self, dialects: Dialects) -> &'static str {
        match self {
            Self::Sqlite(_) => dialects.sqlite,
            Self::Postgres(_) => dialects.postgres,
        }
    }

    pub async fn begin(&self, statement: Dialects) -> Result<Transaction> {
        Ok(match self {
            Self::Sqlite(pool) => Transaction::Sqlite(pool.begin_with(statement.sqlite).await?),
            Self::Postgres(pool) => {
                Transaction::Postgres(pool.begin_with(statement.postgres).await?)
            }
        })
    }

    pub async fn close(&self) {
        match self {
            Self::Sqlite(pool) => pool.close().await,
            Self::Postgres(pool) => pool.close().await,
        }
    }
}

impl Transaction {
    pub async fn commit(self) -> Result<()> {
        match self {
            Self::Sqlite(transaction) => Ok(transaction.commit().await?),
            Self::Postgres(transaction) => Ok(transaction.commit().await?),
        }
    }
}

/// Where a statement runs.
pub enum On<'a> {
    Pool(&'a Pool),
    Transaction(&'a mut Transaction),
}

impl<'a> From<&'a Pool> for On<'a> {
    fn from(pool: &'a Pool) -> Self {
        Self::Pool(pool)
    }
}

impl<'a> From<&'a mut Transaction> for On<'a> {
    fn from(transaction: &'a mut Transaction) -> Self {
        Self::Transaction(transaction)
    }
}

/// A statement with the values for `$1`, `$2` and so on.
#[must_use]
pub struct Statement {
    text: &'static str,
    values: Vec<Value>,
}

/// The text is a constant, so nothing that a user gave can be part of it.
pub fn sql(text: &'static str) -> Statement {
    Statement {
        text,
        values: Vec::new(),
    }
}

/// The rows of a statement as they arrive. It is a macro because the two drivers share no type.
macro_rules! fetch {
    ($statement:expr, $executor:expr, $escape:expr, $row:expr) => {{
        let mut query = sqlx::query($statement.text);
        for value in $statement.values {
            query = match value {
                Value::Integer(integer) => query.bind(integer),
                Value::Text(text) => query.bind(text.map($escape)),
                Value::Bytes(bytes) => query.bind(bytes),
            };
        }
        query.fetch($executor).map_ok($row).err_into().boxed()
    }};
}

impl Statement {
    pub fn bind(mut self, value: impl Into<Value>) -> Self {
        self.values.push(value.into());
        self
    }

    pub fn stream<'a>(self, on: impl Into<On<'a>>) -> BoxStream<'a, Result<Row>> {
        use std::convert::identity;
        match on.into() {
            On::Pool(Pool::Sqlite(pool)) => fetch!(self, pool, identity, Row::Sqlite),
            On::Pool(Pool::Postgres(pool)) => fetch!(self, pool, text::escape, Row::Postgres),
            On::Transaction(Transaction::Sqlite(open)) => {
                fetch!(self, &mut **open, identity, Row::Sqlite)
            }
            On::Transaction(Transaction::Postgres(open)) => {
                fetch!(self, &mut **open, text::escape, Row::Postgres)
            }
        }
    }

    pub async fn rows<'a, T: FromRow>(self, on: impl Into<On<'a>>) -> Result<Vec<T>> {
        let rows: Vec<Row> = self.stream(on).try_collect().await?;
        rows.iter().map(T::from_row).collect()
    }

    /// For a statement that gives one row at most.
    pub async fn row<'a, T: FromRow>(self, on: impl Into<On<'a>>) -> Result<Option<T>> {
        Ok(self.rows(on).await?.pop())
    }

    /// Whether it gave a row. With `RETURNING 1`, that is whether it changed one.
    pub async fn run<'a>(self, on: impl Into<On<'a>>) -> Result<bool> {
        let rows: Vec<Row> = self.stream(on).try_collect().await?;
        Ok(!rows.is_empty())
    }
}

/// The condition that `path` is the path `$other`, in the form that PostgreSQL's indexes serve.
macro_rules! same_path {
    ($path:literal, $other:literal) => {
        concat!(
            " ",
            $path,
            " = ",
            $other,
            " AND substr(",
            $path,
            ", 1, 500) = substr(",
            $other,
            ", 1, 500) "
        )
    };
}
pub(super) use same_path;
