//! Access tokens. Only the hash of a token's secret is kept.

use serde::{Deserialize, Serialize};

use super::sql::{FromRow, Row, Value, sql};
use super::{Result, Store};

/// Each right includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Right {
    /// Check files and learn locations, never stored source
    Check,
    /// Also search, and read files and reports
    Read,
    /// Also create corpora, change files, and make and review reports
    Write,
    /// Also delete corpora
    Admin,
}

impl std::fmt::Display for Right {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// The corpora that a token is for. Empty for all.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Scope(pub Vec<String>);

impl Scope {
    pub fn is_all(&self) -> bool {
        self.0.is_empty()
    }

    pub fn covers(&self, corpus: &str) -> bool {
        self.is_all() || self.0.iter().any(|name| name == corpus)
    }
}

/// From the column, which has the names with spaces between them.
impl From<String> for Scope {
    fn from(names: String) -> Self {
        Self(names.split_whitespace().map(String::from).collect())
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct TokenInfo {
    pub name: String,
    pub right: Right,
    pub corpora: Scope,
    pub created_at: String,
}

impl FromRow for TokenInfo {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            name: row.get(0)?,
            right: row.word(1)?,
            corpora: row.get::<String>(2)?.into(),
            created_at: row.get(3)?,
        })
    }
}

macro_rules! select_info {
    ($rest:literal) => {
        sql(concat!(
            "SELECT name, access, corpora, created_at FROM access_tokens ",
            $rest
        ))
    };
}

impl Store {
    /// Whether the name was free.
    pub async fn create_token(
        &self,
        name: &str,
        sha256: &str,
        right: Right,
        corpora: &Scope,
    ) -> Result<bool> {
        let insert = sql(
            "INSERT INTO access_tokens (name, sha256, access, corpora) VALUES ($1, $2, $3, $4)
             ON CONFLICT DO NOTHING RETURNING 1",
        );
        let insert = insert.bind(name).bind(sha256).bind(Value::word(right));
        insert
            .bind(&corpora.0.join(" "))
            .run(&self.pools.writers)
            .await
    }

    pub async fn token(&self, sha256: &str) -> Result<Option<TokenInfo>> {
        self.look_up(select_info!("WHERE sha256 = $1").bind(sha256))
            .await
    }

    pub async fn has_tokens(&self) -> Result<bool> {
        let any: Option<String> = self
            .look_up(sql("SELECT name FROM access_tokens LIMIT 1"))
            .await?;
        Ok(any.is_some())
    }

    pub async fn tokens(&self) -> Result<Vec<TokenInfo>> {
        select_info!("ORDER BY name")
            .rows(&self.pools.readers)
            .await
    }

    /// Whether there was such a token.
    pub async fn revoke_token(&self, name: &str) -> Result<bool> {
        let delete = sql("DELETE FROM access_tokens WHERE name = $1 RETURNING 1");
        delete.bind(name).run(&self.pools.writers).await
    }
}
