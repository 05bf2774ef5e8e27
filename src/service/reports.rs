//! Reading, cancelling and deleting reports. `jobs` makes them.

use std::collections::VecDeque;
use std::io::Read;
use std::sync::Arc;

use parking_lot::Mutex;
use schemars::JsonSchema;
use serde::Serialize;

use super::{Error, Grant, Result, Service};
use crate::detect::clones::CloneReport;
use crate::detect::compare::PlagiarismReport;
use crate::store::{Page, ReportId, ReportInfo, ReportKind, Status};

#[derive(Serialize, JsonSchema)]
pub struct Report {
    #[serde(flatten)]
    pub info: ReportInfo,
    /// From 0 to 1.
    pub progress: f64,
}

#[derive(Serialize, JsonSchema)]
pub struct ReportList {
    pub total: u64,
    /// The newest first.
    pub reports: Vec<Report>,
}

#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
pub enum ReportResult {
    Clones(CloneReport),
    Plagiarism(PlagiarismReport),
}

impl ReportResult {
    /// The summary whole, and one page of each list.
    pub fn page(&self, page: Page) -> Self {
        match self {
            Self::Clones(report) => Self::Clones(CloneReport {
                passed: None,
                summary: report.summary.clone(),
                clones: page.of(&report.clones).to_vec(),
                missed_renames: page.of(&report.missed_renames).to_vec(),
                files: page.of(&report.files).to_vec(),
                skipped: report.skipped.clone(),
            }),
            Self::Plagiarism(report) => Self::Plagiarism(PlagiarismReport {
                summary: report.summary.clone(),
                pairs: page.of(&report.pairs).to_vec(),
                clusters: page.of(&report.clusters).to_vec(),
                submissions: page.of(&report.submissions).to_vec(),
                skipped: report.skipped.clone(),
            }),
        }
    }
}

/// The results that were read last, because a visit to a report is many requests.
#[derive(Default)]
pub(super) struct RecentResults(Mutex<VecDeque<(ReportId, Arc<ReportResult>)>>);

const RECENT_RESULTS: usize = 3;

impl RecentResults {
    fn get(&self, id: ReportId) -> Option<Arc<ReportResult>> {
        let results = self.0.lock();
        let (_, result) = results.iter().find(|(recent, _)| *recent == id)?;
        Some(result.clone())
    }

    fn insert(&self, id: ReportId, result: Arc<ReportResult>) {
        let mut results = self.0.lock();
        results.push_front((id, result));
        results.truncate(RECENT_RESULTS);
    }
}

/// The progress of a report that has read all its files, which is most of the work but not all.
const READING_PERCENT: u64 = 90;

fn decode(kind: ReportKind, compressed: &[u8]) -> std::io::Result<ReportResult> {
    let mut json = String::new();
    flate2::read::GzDecoder::new(compressed).read_to_string(&mut json)?;
    Ok(match kind {
        ReportKind::Clones => {
            // A report of release 0.1 lacks the counts of errors and notes.
            let report: CloneReport = serde_json::from_str(&json)?;
            ReportResult::Clones(report.complete())
        }
        ReportKind::Plagiarism => ReportResult::Plagiarism(serde_json::from_str(&json)?),
    })
}

impl Service {
    fn with_progress(&self, info: ReportInfo) -> Report {
        let percent = if info.status == Status::Done {
            100
        } else {
            (READING_PERCENT * info.files_done / info.files.max(1)).min(READING_PERCENT)
        };
        Report {
            info,
            progress: percent as f64 / 100.0,
        }
    }

    pub async fn report(&self, id: ReportId) -> Result<Report> {
        let info = self
            .store
            .report(id)
            .await?
            .ok_or_else(|| Error::no_report(id))?;
        Ok(self.with_progress(info))
    }

    /// Those that `grant` may read.
    pub async fn reports(&self, grant: &Grant, corpus: &str, page: Page) -> Result<ReportList> {
        let corpus = self.slot(corpus).await?.id;
        let ids = self.store.report_ids(corpus, &grant.corpora).await?;
        let mut reports = Vec::new();
        for &id in page.of(&ids) {
            let info = self.store.report(id).await?;
            reports.extend(info.map(|info| self.with_progress(info)));
        }
        Ok(ReportList {
            total: ids.len() as u64,
            reports,
        })
    }

    pub async fn report_result(self: &Arc<Self>, report: &ReportInfo) -> Result<Arc<ReportResult>> {
        let ReportInfo { id, kind, .. } = *report;
        if let Some(result) = self.recent.get(id) {
            return Ok(result);
        }
        let Some(compressed) = self.store.report_result(id).await? else {
            return Err(Error::Conflict(format!(
                "report {id} has no result: wait until its status is `done`"
            )));
        };
        let decoded = self.heavy(move |_| Ok(decode(kind, &compressed))).await?;
        let result = decoded.map(Arc::new).map_err(|error| {
            Error::Internal(format!("the result of report {id} is damaged: {error}"))
        })?;
        self.recent.insert(id, result.clone());
        Ok(result)
    }

    pub async fn cancel_report(&self, id: ReportId) -> Result<Report> {
        self.store.cancel_report(id).await?;
        self.jobs.look_again();
        let report = self.report(id).await?;
        match report.info.status {
            Status::Cancelled => Ok(report),
            _ => Err(Error::Conflict(format!(
                "report {id} has ended already: delete it instead"
            ))),
        }
    }

    pub async fn delete_report(&self, id: ReportId) -> Result<()> {
        let existed = self.store.delete_report(id).await?;
        self.forget_results();
        if existed {
            Ok(())
        } else {
            Err(Error::no_report(id))
        }
    }

    /// After a deletion, which may have taken the report that runs, or some that were read.
    pub(super) fn forget_results(&self) {
        self.jobs.look_again();
        self.recent.0.lock().clear();
    }
}
