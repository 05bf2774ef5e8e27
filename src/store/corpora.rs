//! Corpora: named sets of files.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::sql::{Column, FromRow, Pool, Row, Value, sql};
use super::{Result, Store};

/// Never used twice, so work on a deleted corpus cannot land in a new one of the same name. A later
/// corpus has a greater one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CorpusId(i64);

impl From<CorpusId> for Value {
    fn from(id: CorpusId) -> Self {
        id.0.into()
    }
}

impl Column for CorpusId {
    fn read(row: &Row, index: usize) -> Result<Self> {
        row.get(index).map(Self)
    }
}

/// The number of changes that a corpus has had.
pub type Revision = u64;

/// Which corpus has a name, and how far it has got.
pub struct Head {
    pub name: String,
    pub id: CorpusId,
    pub revision: Revision,
}

impl FromRow for Head {
    fn from_row(row: &Row) -> Result<Self> {
        let (name, id, revision) = FromRow::from_row(row)?;
        Ok(Self { name, id, revision })
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct CorpusInfo {
    pub name: String,
    /// RFC 3339, in UTC.
    pub created_at: String,
    pub files: u64,
    pub tokens: u64,
}

impl FromRow for CorpusInfo {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            name: row.get(0)?,
            created_at: row.get(1)?,
            files: row.get(2)?,
            tokens: row.get(3)?,
        })
    }
}

macro_rules! select_info {
    ($rest:literal) => {
        sql(concat!(
            "SELECT name, created_at, file_count, token_count FROM corpora ",
            $rest
        ))
    };
}

impl Store {
    /// `None` if the name is taken.
    pub async fn create_corpus(&self, name: &str) -> Result<Option<CorpusId>> {
        let mut writing = self.begin().await?;
        let insert =
            sql("INSERT INTO corpora (name) VALUES ($1) ON CONFLICT DO NOTHING RETURNING id");
        let id = insert.bind(name).row(&mut writing.transaction).await?;
        writing.transaction.commit().await?;
        Ok(id)
    }

    pub async fn head(&self, name: &str) -> Result<Option<Head>> {
        let select = sql("SELECT name, id, revision FROM corpora WHERE name = $1");
        self.look_up(select.bind(name)).await
    }

    pub async fn heads(&self) -> Result<Vec<Head>> {
        let select = sql("SELECT name, id, revision FROM corpora ORDER BY name");
        select.rows(&self.pools.readers).await
    }

    pub async fn corpus(&self, id: CorpusId) -> Result<Option<CorpusInfo>> {
        let select = select_info!("WHERE id = $1").bind(id);
        select.row(&self.pools.readers).await
    }

    pub async fn corpora(&self) -> Result<Vec<CorpusInfo>> {
        select_info!("ORDER BY name")
            .rows(&self.pools.readers)
            .await
    }

    /// Its files and reports go with it, and so does its source in the reports of other corpora.
    /// Those that are not done yet fail, since they would be made without it.
    ///
    /// Returns whether there was such a corpus.
    pub async fn delete_corpus(&self, id: CorpusId) -> Result<bool> {
        let mut writing = self.begin().await?;
        let delete = sql("DELETE FROM corpora WHERE id = $1 RETURNING name").bind(id);
        let Some(name) = delete.row::<String>(&mut writing.transaction).await? else {
            return Ok(false);
        };
        let fail = sql(
            "UPDATE reports SET status = 'failed', error = $1 WHERE status IN ('queued', 'running')
                 AND id IN (SELECT report_id FROM report_sources WHERE corpus = $2)",
        );
        let error =
            format!("the corpus {name:?} was deleted before the report was done: start another");
        fail.bind(&error)
            .bind(&name)
            .run(&mut writing.transaction)
            .await?;
        writing.transaction.commit().await?;
        if let Pool::Sqlite(_) = self.pools.writers {
            // The write-ahead log may still hold the source. Failing this, later writes overwrite it.
            let _ = sql("PRAGMA wal_checkpoint(TRUNCATE)")
                .run(&self.pools.writers)
                .await;
        }
        Ok(true)
    }
}
