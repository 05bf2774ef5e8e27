//! Reports: their status, their result, and the files that they were made from.
//!
//! A report notes the hash of each file when it is asked for. So it can show its evidence even
//! after the files have been replaced or deleted. It also notes the names of its *sources*, the
//! corpora that it was made of, which decide for good who may read it. `claims` has its way
//! from the queue to its result.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::sql::{Column, FromRow, Row, Value, same_path, sql};
use super::{CorpusId, Error, Result, Scope, Store};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
pub struct ReportId(i64);

impl From<ReportId> for Value {
    fn from(id: ReportId) -> Self {
        id.0.into()
    }
}

impl Column for ReportId {
    fn read(row: &Row, index: usize) -> Result<Self> {
        row.get(index).map(Self)
    }
}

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum ReportKind {
    Clones,
    Plagiarism,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "ReportStatus")]
pub enum Status {
    Queued,
    Running,
    Done,
    Failed,
    Cancelled,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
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
    #[serde(skip)]
    pub files_done: u64,
}

impl FromRow for ReportInfo {
    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            id: row.get(0)?,
            corpus: row.get(1)?,
            kind: row.word(2)?,
            status: row.word(3)?,
            error: row.get(4)?,
            created_at: row.get(5)?,
            files_done: row.get(6)?,
            files: row.get(7)?,
        })
    }
}

pub struct NewReport<'a> {
    /// Its corpora, each with the prefix for its paths. It belongs to the first.
    pub parts: &'a [(CorpusId, String)],
    pub kind: ReportKind,
    /// All that a server needs to know to make it.
    pub request: &'a str,
    /// It is refused while so many wait or run.
    pub max_unfinished: u64,
}

const COUNT_UNFINISHED: &str = "SELECT count(*) FROM reports WHERE status IN ('queued', 'running')";

impl Store {
    /// Queues a report on the files that its corpora have now.
    pub async fn create_report(&self, report: NewReport<'_>) -> Result<ReportId> {
        let mut writing = self.begin().await?;
        let transaction = &mut writing.transaction;
        if sql(COUNT_UNFINISHED).row(&mut *transaction).await? >= Some(report.max_unfinished) {
            return Err(Error::TooManyReports);
        }
        let insert = sql("INSERT INTO reports (corpus_id, kind, request)
             SELECT id, $2, $3 FROM corpora WHERE id = $1 RETURNING id");
        let insert = insert
            .bind(report.parts[0].0)
            .bind(Value::word(report.kind));
        let id = insert.bind(report.request).row(&mut *transaction).await?;
        let id: ReportId = id.ok_or(Error::CorpusGone)?;
        for (corpus, prefix) in report.parts {
            let select = sql("SELECT name FROM corpora WHERE id = $1").bind(*corpus);
            let name: String = select
                .row(&mut *transaction)
                .await?
                .ok_or(Error::CorpusGone)?;
            let source = sql(
                "INSERT INTO report_sources VALUES ($1, $2) ON CONFLICT DO NOTHING RETURNING 1",
            );
            // A corpus may be two parts, such as a prior class and the starter code.
            if source.bind(id).bind(&name).run(&mut *transaction).await? {
                let copy = sql(
                    "INSERT INTO report_left_out
                     SELECT $1, corpus_id, path, reason, manifest FROM left_out WHERE corpus_id = $2",
                );
                copy.bind(id).bind(*corpus).run(&mut *transaction).await?;
            }
            let copy = sql(
                "INSERT INTO report_files
                 SELECT $1, corpus_id, $3 || path, sha256, language FROM files WHERE corpus_id = $2",
            );
            copy.bind(id)
                .bind(*corpus)
                .bind(prefix)
                .run(&mut *transaction)
                .await?;
        }
        writing.transaction.commit().await?;
        Ok(id)
    }

    /// The number of reports that wait or run.
    pub async fn unfinished_reports(&self) -> Result<u64> {
        Ok(self.look_up(sql(COUNT_UNFINISHED)).await?.unwrap_or(0))
    }

    pub async fn report(&self, id: ReportId) -> Result<Option<ReportInfo>> {
        let select = sql(
            "SELECT reports.id, name, kind, status, error, reports.created_at, files_done,
                 (SELECT count(*) FROM report_files WHERE report_id = reports.id)
             FROM reports JOIN corpora ON corpora.id = corpus_id WHERE reports.id = $1",
        );
        select.bind(id).row(&self.pools.readers).await
    }

    /// The names of the corpora that a report was made of. None only if there is no such report.
    pub async fn report_sources(&self, id: ReportId) -> Result<Vec<String>> {
        let select = sql("SELECT corpus FROM report_sources WHERE report_id = $1 ORDER BY corpus");
        select.bind(id).rows(&self.pools.readers).await
    }

    /// The reports of a corpus whose sources all lie in `scope`, the newest first.
    pub async fn report_ids(&self, corpus: CorpusId, scope: &Scope) -> Result<Vec<ReportId>> {
        let select = sql(
            "SELECT id, corpus FROM reports JOIN report_sources ON report_id = id
             WHERE corpus_id = $1 ORDER BY id DESC",
        );
        let rows: Vec<(ReportId, String)> = select.bind(corpus).rows(&self.pools.readers).await?;
        let reports = rows.chunk_by(|a, b| a.0 == b.0);
        let covered = reports.filter(|rows| rows.iter().all(|(_, source)| scope.covers(source)));
        Ok(covered.map(|rows| rows[0].0).collect())
    }

    pub async fn report_result(&self, id: ReportId) -> Result<Option<Vec<u8>>> {
        let select = sql("SELECT result FROM reports WHERE id = $1 AND result IS NOT NULL");
        select.bind(id).row(&self.pools.readers).await
    }

    pub async fn report_file(&self, id: ReportId, path: &str) -> Result<Option<Vec<u8>>> {
        let select = sql(concat!(
            "SELECT bytes FROM report_files JOIN contents USING (sha256) WHERE report_id = $1 AND",
            same_path!("path", "$2"),
        ));
        select.bind(id).bind(path).row(&self.pools.readers).await
    }

    /// Whether there was such a report.
    pub async fn delete_report(&self, id: ReportId) -> Result<bool> {
        let mut writing = self.begin().await?;
        let delete = sql("DELETE FROM reports WHERE id = $1 RETURNING 1").bind(id);
        let existed = delete.run(&mut writing.transaction).await?;
        writing.transaction.commit().await?;
        Ok(existed)
    }
}
