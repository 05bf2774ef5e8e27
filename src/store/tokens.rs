//! Access tokens. Only the hash of a token's secret is kept.

use serde::Serialize;

use super::{Result, Store};

/// Each right includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, sqlx::Type)]
#[serde(rename_all = "lowercase")]
#[sqlx(rename_all = "lowercase")]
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

#[derive(Clone, Debug, Serialize, sqlx::FromRow)]
pub struct TokenInfo {
    pub name: String,
    #[sqlx(rename = "access")]
    pub right: Right,
    #[sqlx(try_from = "String")]
    pub corpora: Scope,
    pub created_at: String,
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
        let insert = sqlx::query(
            "INSERT INTO access_tokens (name, sha256, access, corpora) VALUES (?, ?, ?, ?)
             ON CONFLICT DO NOTHING",
        );
        let outcome = insert
            .bind(name)
            .bind(sha256)
            .bind(right)
            .bind(corpora.0.join(" "))
            .execute(&self.writer)
            .await?;
        Ok(outcome.rows_affected() > 0)
    }

    pub async fn token(&self, sha256: &str) -> Result<Option<TokenInfo>> {
        let select = sqlx::query_as("SELECT * FROM access_tokens WHERE sha256 = ?").bind(sha256);
        Ok(select.fetch_optional(&self.gatekeeper).await?)
    }

    pub async fn has_tokens(&self) -> Result<bool> {
        let select = sqlx::query_scalar("SELECT EXISTS (SELECT 1 FROM access_tokens)");
        Ok(select.fetch_one(&self.gatekeeper).await?)
    }

    pub async fn tokens(&self) -> Result<Vec<TokenInfo>> {
        Ok(sqlx::query_as("SELECT * FROM access_tokens ORDER BY name")
            .fetch_all(&self.readers)
            .await?)
    }

    /// Whether there was such a token.
    pub async fn revoke_token(&self, name: &str) -> Result<bool> {
        let outcome = sqlx::query("DELETE FROM access_tokens WHERE name = ?")
            .bind(name)
            .execute(&self.writer)
            .await?;
        Ok(outcome.rows_affected() > 0)
    }
}
