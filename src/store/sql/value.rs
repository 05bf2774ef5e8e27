//! Values on their way into a statement, and out of a row.
//!
//! Both databases get only three types: 64-bit integers, text and bytes.

use serde::Serialize;
use serde::de::DeserializeOwned;
use sqlx::Row as _;
use sqlx::postgres::PgRow;
use sqlx::sqlite::SqliteRow;

use super::text;
use crate::store::{Error, Result};

/// A NULL has a type too, since PostgreSQL asks for one.
#[derive(Debug, Hash)]
pub enum Value {
    Integer(Option<i64>),
    Text(Option<String>),
    Bytes(Option<Vec<u8>>),
}

impl Value {
    /// An enum as JSON spells it.
    pub fn word(variant: impl Serialize) -> Self {
        Self::Text(serde_json::json!(variant).as_str().map(String::from))
    }
}

macro_rules! values_from {
    ($($type:ty => $make:expr,)*) => {$(
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                $make(value)
            }
        }
    )*};
}

values_from! {
    i64 => |number| Value::Integer(Some(number)),
    u32 => |number: u32| Value::Integer(Some(number.into())),
    u64 => |number: u64| Value::Integer(Some(number.try_into().unwrap_or(i64::MAX))),
    &str => |text: &str| Value::Text(Some(text.into())),
    &String => |text: &String| Value::Text(Some(text.clone())),
    Option<String> => Value::Text,
    Vec<u8> => |bytes| Value::Bytes(Some(bytes)),
    Option<Vec<u8>> => Value::Bytes,
}

pub enum Row {
    Sqlite(SqliteRow),
    Postgres(PgRow),
}

impl Row {
    pub fn get<T: Column>(&self, index: usize) -> Result<T> {
        T::read(self, index)
    }

    /// For an enum that is stored as JSON spells it.
    pub fn word<T: DeserializeOwned>(&self, index: usize) -> Result<T> {
        let text: String = self.get(index)?;
        serde_json::from_value(text.as_str().into()).map_err(|_| Error::Unexpected(text))
    }

    pub fn parse<T: std::str::FromStr>(&self, index: usize) -> Result<T> {
        let text: String = self.get(index)?;
        text.parse().map_err(|_| Error::Unexpected(text))
    }
}

/// What one column can be read as.
pub trait Column: Sized {
    fn read(row: &Row, index: usize) -> Result<Self>;
}

macro_rules! columns {
    ($($type:ty => $from_postgres:expr,)*) => {$(
        impl Column for Option<$type> {
            fn read(row: &Row, index: usize) -> Result<Self> {
                Ok(match row {
                    Row::Sqlite(row) => row.try_get(index)?,
                    Row::Postgres(row) => row.try_get::<Self, _>(index)?.map($from_postgres),
                })
            }
        }

        impl Column for $type {
            fn read(row: &Row, index: usize) -> Result<Self> {
                let value: Option<Self> = row.get(index)?;
                value.ok_or_else(|| Error::Unexpected("NULL".into()))
            }
        }
    )*};
}

columns! {
    i64 => std::convert::identity,
    String => text::unescape,
    Vec<u8> => std::convert::identity,
}

impl Column for u64 {
    fn read(row: &Row, index: usize) -> Result<Self> {
        let number: i64 = row.get(index)?;
        Self::try_from(number).map_err(|_| Error::Unexpected(number.to_string()))
    }
}

/// What a whole row can be read as.
pub trait FromRow: Sized {
    fn from_row(row: &Row) -> Result<Self>;
}

impl<T: Column> FromRow for T {
    fn from_row(row: &Row) -> Result<Self> {
        row.get(0)
    }
}

impl<A: Column, B: Column> FromRow for (A, B) {
    fn from_row(row: &Row) -> Result<Self> {
        Ok((row.get(0)?, row.get(1)?))
    }
}

impl<A: Column, B: Column, C: Column> FromRow for (A, B, C) {
    fn from_row(row: &Row) -> Result<Self> {
        Ok((row.get(0)?, row.get(1)?, row.get(2)?))
    }
}
