//! Corpora: named sets of files.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{ReportId, Result, Store};

/// Never used twice, so work on a deleted corpus cannot land in a new one of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, sqlx::Type)]
#[sqlx(transparent)]
pub struct CorpusId(i64);

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema, sqlx::FromRow)]
pub struct CorpusInfo {
    pub name: String,
    /// RFC 3339, in UTC.
    pub created_at: String,
    pub files: u64,
    pub tokens: u64,
}

macro_rules! select_info {
    ($rest:literal) => {
        concat!(
            "SELECT name, created_at, file_count AS files, token_count AS tokens FROM corpora ",
            $rest
        )
    };
}

impl Store {
    /// `None` if the name is taken.
    pub async fn create_corpus(&self, name: &str) -> Result<Option<CorpusId>> {
        let mut transaction = self.begin().await?;
        let insert = sqlx::query_scalar(
            "INSERT INTO corpora (name) VALUES (?) ON CONFLICT DO NOTHING RETURNING id",
        );
        let id = insert.bind(name).fetch_optional(&mut *transaction).await?;
        transaction.commit().await?;
        Ok(id)
    }

    pub async fn corpus_ids(&self) -> Result<Vec<(String, CorpusId)>> {
        Ok(sqlx::query_as("SELECT name, id FROM corpora")
            .fetch_all(&self.readers)
            .await?)
    }

    pub async fn corpus(&self, id: CorpusId) -> Result<Option<CorpusInfo>> {
        Ok(sqlx::query_as(select_info!("WHERE id = ?"))
            .bind(id)
            .fetch_optional(&self.readers)
            .await?)
    }

    pub async fn corpora(&self) -> Result<Vec<CorpusInfo>> {
        Ok(sqlx::query_as(select_info!("ORDER BY name"))
            .fetch_all(&self.readers)
            .await?)
    }

    /// Its files and reports go with it, and so does its source in the reports of other corpora.
    /// Those that are not done yet fail, since they would be made without it.
    ///
    /// Returns every report that was made of it.
    pub async fn delete_corpus(&self, id: CorpusId) -> Result<Vec<ReportId>> {
        let mut transaction = self.begin().await?;
        let select = sqlx::query_as(
            "SELECT report_id, name FROM report_sources JOIN corpora ON name = corpus WHERE id = ?",
        );
        let reports: Vec<(ReportId, String)> = select.bind(id).fetch_all(&mut *transaction).await?;
        for (report, name) in &reports {
            let update = sqlx::query(
                "UPDATE reports SET status = 'failed', error = ?
                 WHERE id = ? AND status IN ('queued', 'running')",
            );
            let error = format!(
                "the corpus {name:?} was deleted before the report was done: start another"
            );
            update
                .bind(error)
                .bind(report)
                .execute(&mut *transaction)
                .await?;
        }
        sqlx::query("DELETE FROM corpora WHERE id = ?")
            .bind(id)
            .execute(&mut *transaction)
            .await?;
        transaction.commit().await?;
        // The write-ahead log may still hold the source. Failing this, later writes overwrite it.
        let _ = sqlx::query("PRAGMA wal_checkpoint(TRUNCATE)")
            .execute(&self.writer)
            .await;
        Ok(reports.into_iter().map(|(report, _)| report).collect())
    }
}
