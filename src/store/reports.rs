//! Reports: their status, their result, and the files that they were made from.
//!
//! A report notes the hash of each file when it is asked for. So it can show its evidence even
//! after the files have been replaced or deleted. It also notes the names of its *sources*, the
//! corpora that it was made of, which decide for good who may read it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{CorpusId, Error, Result, Scope, Store};
use crate::intake::RawFile;

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema, sqlx::Type,
)]
#[sqlx(transparent)]
pub struct ReportId(i64);

impl std::str::FromStr for ReportId {
    type Err = std::num::ParseIntError;

    fn from_str(id: &str) -> std::result::Result<Self, Self::Err> {
        id.parse().map(Self)
    }
}

impl std::fmt::Display for ReportId {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema, sqlx::Type)]
#[serde(rename_all = "lowercase")]
#[sqlx(rename_all = "lowercase")]
pub enum ReportKind {
    Clones,
    Plagiarism,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema, sqlx::Type)]
#[serde(rename_all = "lowercase")]
#[sqlx(rename_all = "lowercase")]
#[schemars(rename = "ReportStatus")]
pub enum Status {
    Queued,
    Running,
    Done,
    Failed,
    Cancelled,
}

#[derive(Clone, Debug, Serialize, JsonSchema, sqlx::FromRow)]
pub struct ReportInfo {
    pub id: ReportId,
    pub corpus: String,
    pub kind: ReportKind,
    pub status: Status,
    /// Why it failed.
    pub error: Option<String>,
    /// RFC 3339, in UTC.
    pub created_at: String,
    /// The number of files that it covers.
    pub files: u64,
}

/// How a report moves on from being queued or running.
pub enum Step {
    Start,
    /// With the compressed result.
    Finish(Vec<u8>),
    /// With the reason, for people to read.
    Fail(String),
    Cancel,
}

macro_rules! select_info {
    ($rest:literal) => {
        concat!(
            "SELECT reports.id, name AS corpus, kind, status, error, reports.created_at,
                 (SELECT count(*) FROM report_files WHERE report_id = reports.id) AS files
             FROM reports JOIN corpora ON corpora.id = corpus_id ",
            $rest
        )
    };
}

impl Store {
    /// Queues a report on the files that some corpora have now, each under a prefix.
    /// It belongs to the first of them.
    pub async fn create_report(
        &self,
        parts: &[(CorpusId, String)],
        kind: ReportKind,
        request: &str,
    ) -> Result<ReportId> {
        let mut transaction = self.begin().await?;
        let mut sources = Vec::new();
        for (corpus, _) in parts {
            let select = sqlx::query_scalar("SELECT name FROM corpora WHERE id = ?").bind(corpus);
            let name: Option<String> = select.fetch_optional(&mut *transaction).await?;
            sources.push(name.ok_or(Error::CorpusGone)?);
        }
        let insert = sqlx::query_scalar(
            "INSERT INTO reports (corpus_id, kind, request) VALUES (?, ?, ?) RETURNING id",
        );
        let id = insert
            .bind(parts[0].0)
            .bind(kind)
            .bind(request)
            .fetch_one(&mut *transaction)
            .await?;
        for name in sources {
            sqlx::query("INSERT INTO report_sources VALUES (?, ?) ON CONFLICT DO NOTHING")
                .bind(id)
                .bind(name)
                .execute(&mut *transaction)
                .await?;
        }
        for (corpus, prefix) in parts {
            let snapshot = sqlx::query(
                "INSERT INTO report_files
                 SELECT ?, corpus_id, ? || path, sha256 FROM files WHERE corpus_id = ?",
            );
            snapshot
                .bind(id)
                .bind(prefix)
                .bind(corpus)
                .execute(&mut *transaction)
                .await?;
        }
        transaction.commit().await?;
        Ok(id)
    }

    pub async fn report(&self, id: ReportId) -> Result<Option<ReportInfo>> {
        Ok(sqlx::query_as(select_info!("WHERE reports.id = ?"))
            .bind(id)
            .fetch_optional(&self.readers)
            .await?)
    }

    /// The names of the corpora that a report was made of. None only if there is no such report.
    pub async fn report_sources(&self, id: ReportId) -> Result<Vec<String>> {
        let select = sqlx::query_scalar("SELECT corpus FROM report_sources WHERE report_id = ?");
        Ok(select.bind(id).fetch_all(&self.readers).await?)
    }

    /// The reports of a corpus whose sources all lie in `scope`, the newest first.
    pub async fn report_ids(&self, corpus: CorpusId, scope: &Scope) -> Result<Vec<ReportId>> {
        let select = sqlx::query_as(
            "SELECT id, corpus FROM reports JOIN report_sources ON report_id = id
             WHERE corpus_id = ? ORDER BY id DESC",
        );
        let rows: Vec<(ReportId, String)> = select.bind(corpus).fetch_all(&self.readers).await?;
        let reports = rows.chunk_by(|a, b| a.0 == b.0);
        let covered = reports.filter(|rows| rows.iter().all(|(_, source)| scope.covers(source)));
        Ok(covered.map(|rows| rows[0].0).collect())
    }

    /// Moves a report on, and says whether it did. One that has ended stays as it is.
    pub async fn advance_report(&self, id: ReportId, step: Step) -> Result<bool> {
        let (status, error, result) = match step {
            Step::Start => (Status::Running, None, None),
            Step::Finish(result) => (Status::Done, None, Some(result)),
            Step::Fail(error) => (Status::Failed, Some(error), None),
            Step::Cancel => (Status::Cancelled, None, None),
        };
        let update = sqlx::query(
            "UPDATE reports SET status = ?, error = ?, result = ?
             WHERE id = ? AND status IN ('queued', 'running')",
        );
        let outcome = update
            .bind(status)
            .bind(error)
            .bind(result)
            .bind(id)
            .execute(&self.writer)
            .await?;
        Ok(outcome.rows_affected() > 0)
    }

    pub async fn fail_unfinished_reports(&self, error: &str) -> Result<()> {
        let update = sqlx::query(
            "UPDATE reports SET status = 'failed', error = ? WHERE status IN ('queued', 'running')",
        );
        update.bind(error).execute(&self.writer).await?;
        Ok(())
    }

    pub async fn report_result(&self, id: ReportId) -> Result<Option<Vec<u8>>> {
        let select =
            sqlx::query_scalar("SELECT result FROM reports WHERE id = ? AND result IS NOT NULL");
        Ok(select.bind(id).fetch_optional(&self.readers).await?)
    }

    pub async fn report_file(&self, id: ReportId, path: &str) -> Result<Option<Vec<u8>>> {
        let select = sqlx::query_scalar(
            "SELECT bytes FROM report_files JOIN contents USING (sha256)
             WHERE report_id = ? AND path = ?",
        );
        Ok(select
            .bind(id)
            .bind(path)
            .fetch_optional(&self.readers)
            .await?)
    }

    /// One part of a report's files, without its prefix.
    pub async fn report_files(
        &self,
        id: ReportId,
        corpus: CorpusId,
        prefix: &str,
    ) -> Result<Vec<RawFile>> {
        let select = sqlx::query_as(
            "SELECT substr(path, length(?3) + 1), bytes
             FROM report_files JOIN contents USING (sha256)
             WHERE report_id = ?1 AND corpus_id = ?2 AND substr(path, 1, length(?3)) = ?3
             ORDER BY path",
        );
        let rows = select
            .bind(id)
            .bind(corpus)
            .bind(prefix)
            .fetch_all(&self.readers)
            .await?;
        Ok(rows
            .into_iter()
            .map(|(path, bytes)| RawFile { path, bytes })
            .collect())
    }

    /// Whether there was such a report.
    pub async fn delete_report(&self, id: ReportId) -> Result<bool> {
        let outcome = sqlx::query("DELETE FROM reports WHERE id = ?")
            .bind(id)
            .execute(&self.writer)
            .await?;
        Ok(outcome.rows_affected() > 0)
    }
}
