//! What a report computes: from a request, through a snapshot of its inputs, to a stored result.

use std::io::{self, Write};
use std::sync::Arc;

use flate2::write::GzEncoder;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::plagiarism::{Parts, PlagiarismOptions};
use super::slot::{Slot, Turn};
use super::{Error, Result, Service, budget};
use crate::detect::clones::{CloneOptions, scan_with_progress};
use crate::intake::{Document, Skipped};
use crate::store::{LeftOut, ReportId, ReportKind};

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum ReportRequest {
    Clones(CloneOptions),
    Plagiarism(PlagiarismOptions),
}

impl ReportRequest {
    /// The corpora that it draws on beside its own.
    pub fn other_corpora(&self) -> Vec<&String> {
        match self {
            Self::Clones(_) => Vec::new(),
            Self::Plagiarism(options) => {
                let others = options.corpora.iter().chain(&options.base);
                others.chain(&options.prior).collect()
            }
        }
    }
}

/// What a job needs, as it was when the report was asked for.
pub(super) struct Work {
    pub parts: Parts,
    task: Task,
}

enum Task {
    Clones {
        options: CloneOptions,
        documents: Vec<Arc<Document>>,
        skipped: Vec<Skipped>,
    },
    Plagiarism {
        options: PlagiarismOptions,
        /// One for each part.
        left_out: Vec<LeftOut>,
    },
}

impl Work {
    pub fn kind(&self) -> ReportKind {
        match self.task {
            Task::Clones { .. } => ReportKind::Clones,
            Task::Plagiarism { .. } => ReportKind::Plagiarism,
        }
    }
}

impl Service {
    pub(super) async fn plan(
        self: &Arc<Self>,
        slot: &Slot,
        turn: &Turn,
        request: ReportRequest,
    ) -> Result<Work> {
        let corpus = slot.id;
        match request {
            ReportRequest::Clones(options) => {
                let (left_out, _manifests) = self.store.left_out(corpus).await?;
                let snapshot = self.snapshot_in_turn(slot, turn).await?;
                let mut documents: Vec<_> = snapshot.corpus.documents().cloned().collect();
                documents.sort_by(|a, b| a.path.cmp(&b.path));
                let task = Task::Clones {
                    options,
                    documents,
                    skipped: [&snapshot.skipped[..], &left_out].concat(),
                };
                let parts = vec![(corpus, String::new())];
                Ok(Work { parts, task })
            }
            ReportRequest::Plagiarism(options) => {
                options.check()?;
                let parts = self.parts(corpus, &options).await?;
                let mut left_out = Vec::new();
                for &(corpus, _) in &parts {
                    left_out.push(self.store.left_out(corpus).await?);
                }
                let task = Task::Plagiarism { options, left_out };
                Ok(Work { parts, task })
            }
        }
    }

    /// Returns the compressed result. `tick` is told how many more files are done.
    pub(super) async fn compute(
        self: &Arc<Self>,
        id: ReportId,
        work: Work,
        tick: impl Fn(usize) + Send + Sync + 'static,
    ) -> Result<Vec<u8>> {
        match work.task {
            Task::Clones {
                options,
                documents,
                skipped,
            } => {
                let memory = self.wait_for_memory(budget::for_scan(&documents)).await?;
                self.heavy(move |_| {
                    let _memory = memory;
                    let findings = scan_with_progress(documents, options, || tick(1))?;
                    compress(&findings.report().with_skipped(skipped))
                })
                .await
            }
            Task::Plagiarism { options, left_out } => {
                let tokens = self.count_tokens(&work.parts).await?;
                let memory = self.wait_for_memory(budget::for_report(tokens)).await?;
                let comparison = self.comparison(id, work.parts, left_out, options).await?;
                comparison
                    .check_pairs()
                    .map_err(|error| Error::Invalid(error.to_string()))?;
                self.heavy(move |service| {
                    let _memory = memory;
                    compress(&comparison.run(&service.loader, tick)?)
                })
                .await
            }
        }
    }

    async fn count_tokens(&self, parts: &Parts) -> Result<u64> {
        let mut tokens = 0;
        for &(id, _) in parts {
            if let Some(corpus) = self.store.corpus(id).await? {
                tokens += corpus.tokens;
            }
        }
        Ok(tokens)
    }
}

fn compress(result: &impl Serialize) -> Result<Vec<u8>> {
    gzip_json(result).map_err(|error| Error::Internal(error.to_string()))
}

fn gzip_json(value: &impl Serialize) -> io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(&serde_json::to_vec(value)?)?;
    encoder.finish()
}
