//! Reports as background jobs: one runs at a time, shows its progress and can be cancelled.

use std::collections::HashMap;
use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use flate2::write::GzEncoder;
use parking_lot::Mutex;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use tokio::sync::Semaphore;

use super::plagiarism::{Parts, PlagiarismOptions};
use super::{Error, Report, Result, Service, budget};
use crate::detect::clones::{CloneOptions, scan_with_progress};
use crate::intake::{Document, Skipped};
use crate::store::{LeftOut, ReportId, ReportKind, Status};

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum ReportRequest {
    Clones(CloneOptions),
    Plagiarism(PlagiarismOptions),
}

#[derive(Default)]
pub(super) struct Job {
    files_done: AtomicU64,
    cancelled: AtomicBool,
}

impl Job {
    /// Counts files, and stops the work if nobody wants it any more.
    fn tick(&self, files: usize) -> Result<()> {
        self.files_done.fetch_add(files as u64, Ordering::Relaxed);
        if self.cancelled.load(Ordering::Relaxed) {
            Err(Error::Conflict("cancelled".into()))
        } else {
            Ok(())
        }
    }
}

pub(super) struct Jobs {
    active: Mutex<HashMap<ReportId, Arc<Job>>>,
    running: Semaphore,
    limit: usize,
}

impl Jobs {
    pub fn new(limit: usize) -> Self {
        Self {
            active: Mutex::default(),
            running: Semaphore::new(1),
            limit,
        }
    }

    pub fn len(&self) -> usize {
        self.active.lock().len()
    }

    pub fn files_done(&self, id: ReportId) -> Option<u64> {
        Some(
            self.active
                .lock()
                .get(&id)?
                .files_done
                .load(Ordering::Relaxed),
        )
    }

    pub fn cancel(&self, id: ReportId) {
        self.active
            .lock()
            .get(&id)
            .inspect(|job| job.cancelled.store(true, Ordering::Relaxed));
    }

    pub fn cancel_all(&self) {
        self.active
            .lock()
            .values()
            .for_each(|job| job.cancelled.store(true, Ordering::Relaxed));
    }
}

/// What a job needs, as it was when the report was asked for.
enum Work {
    Clones {
        options: CloneOptions,
        documents: Vec<Arc<Document>>,
        skipped: Vec<Skipped>,
    },
    Plagiarism(PlagiarismOptions, Parts, Vec<LeftOut>),
}

impl ReportRequest {
    /// The corpora that it draws on beside its own.
    pub fn other_corpora(&self) -> Vec<&String> {
        match self {
            Self::Clones(_) => Vec::new(),
            Self::Plagiarism(options) => options.base.iter().chain(&options.prior).collect(),
        }
    }
}

impl Service {
    pub async fn start_report(
        self: &Arc<Self>,
        corpus: &str,
        request: ReportRequest,
    ) -> Result<Report> {
        let slot = self.slot(corpus)?;
        let id = self.detached(async move |service| {
            let (live, _turn) = service.live_for_change(&slot).await?;
            if service.jobs.len() >= service.jobs.limit {
                return Err(Error::TooMany(
                    "too many reports are waiting (--max-queued-reports): try again when one is done".into(),
                ));
            }
            let asked = serde_json::json!(request).to_string();
            let (kind, parts, work) = match request {
                ReportRequest::Clones(options) => {
                    let (left_out, _) = service.store.left_out(slot.id).await?;
                    let live = live.read();
                    let work = Work::Clones {
                        options,
                        documents: live.corpus.documents().cloned().collect(),
                        skipped: [&live.skipped[..], &left_out].concat(),
                    };
                    (ReportKind::Clones, vec![(slot.id, String::new())], work)
                }
                ReportRequest::Plagiarism(options) => {
                    let parts = service.parts(slot.id, &options)?;
                    let mut left_out = Vec::new();
                    for &(corpus, _) in &parts {
                        left_out.push(service.store.left_out(corpus).await?);
                    }
                    (ReportKind::Plagiarism, parts.clone(), Work::Plagiarism(options, parts, left_out))
                }
            };
            let id = service.store.create_report(&parts, kind, &asked).await?;
            let job = service.jobs.active.lock().entry(id).or_default().clone();
            tokio::spawn(service.run_job(id, job, work));
            Ok(id)
        });
        self.report(id.await?).await
    }

    async fn run_job(self: Arc<Self>, id: ReportId, job: Arc<Job>, work: Work) {
        let _running = self.jobs.running.acquire().await;
        let outcome = async {
            if self
                .store
                .advance_report(id, Status::Running, None, None)
                .await?
            {
                let result = self.compute(id, job.clone(), work).await?;
                self.store
                    .advance_report(id, Status::Done, None, Some(result))
                    .await?;
            }
            Ok::<_, Error>(())
        };
        if let Err(error) = outcome.await
            && !job.cancelled.load(Ordering::Relaxed)
            && let Err(error) = self
                .store
                .advance_report(id, Status::Failed, Some(&error.to_string()), None)
                .await
        {
            tracing::error!(report = %id, %error, "cannot record that the report failed");
        }
        self.jobs.active.lock().remove(&id);
    }

    async fn compute(self: &Arc<Self>, id: ReportId, job: Arc<Job>, work: Work) -> Result<Vec<u8>> {
        match work {
            Work::Clones {
                options,
                documents,
                skipped,
            } => {
                let _memory = self.reserve(budget::for_scan(&documents))?;
                self.blocking(move |_| {
                    let findings = scan_with_progress(documents, options, || job.tick(1))?;
                    compress(&findings.report().with_skipped(skipped))
                })
                .await
            }
            Work::Plagiarism(options, parts, left_out) => {
                let mut tokens = 0;
                for &(corpus, _) in &parts {
                    tokens += self
                        .store
                        .corpus(corpus)
                        .await?
                        .map_or(0, |corpus| corpus.tokens);
                }
                let _memory = self.reserve(budget::for_report(tokens))?;
                let comparison = self.comparison(id, parts, left_out, options).await?;
                comparison
                    .check_pairs()
                    .map_err(|error| Error::Invalid(error.to_string()))?;
                self.blocking(move |service| {
                    compress(&comparison.run(&service.loader, |files| job.tick(files))?)
                })
                .await
            }
        }
    }
}

fn compress(result: &impl Serialize) -> Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    let written = serde_json::to_vec(result)
        .map_err(Into::into)
        .and_then(|json| encoder.write_all(&json));
    written
        .and_then(|()| encoder.finish())
        .map_err(|error| Error::Internal(error.to_string()))
}
