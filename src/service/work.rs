//! What a report computes: from its request and the files that the catalogue noted for it, to a
//! result that can be stored.

use std::io::{self, Write};
use std::sync::Arc;

use flate2::write::GzEncoder;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::plagiarism::{Parts, PlagiarismOptions};
use super::{Error, Result, Service, budget};
use crate::detect::clones::{CloneOptions, scan_with_progress};
use crate::store::{Claim, CorpusId, FileSet, ReportId, ReportKind};

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum ReportRequest {
    Clones(CloneOptions),
    Plagiarism(PlagiarismOptions),
}

impl ReportRequest {
    pub(super) fn kind(&self) -> ReportKind {
        match self {
            Self::Clones(_) => ReportKind::Clones,
            Self::Plagiarism(_) => ReportKind::Plagiarism,
        }
    }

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

impl Service {
    /// Finds the corpora of a report, and the mistakes in its request that show without the files.
    pub(super) async fn parts_of(&self, corpus: &str, request: &ReportRequest) -> Result<Parts> {
        let corpus = self.slot(corpus).await?.id;
        match request {
            ReportRequest::Clones(_) => Ok(vec![(corpus, String::new())]),
            ReportRequest::Plagiarism(options) => {
                options.check()?;
                self.parts(corpus, options).await
            }
        }
    }

    /// Returns the compressed result. `tick` is told how many more files are done.
    pub(super) async fn compute(
        self: &Arc<Self>,
        claim: &Claim,
        tick: impl Fn(usize) + Send + Sync + 'static,
    ) -> Result<Vec<u8>> {
        let request = serde_json::from_str(&claim.request).map_err(|error| {
            Error::Invalid(format!(
                "a server of another version took the request: {error}"
            ))
        })?;
        // The names still mean the same corpora: deleting one would have ended the report.
        let parts = self.parts_of(&claim.corpus, &request).await?;
        let bytes = budget::for_report(self.count_tokens(&parts).await?);
        let _memory = self.wait_for_memory(bytes).await?;
        match request {
            ReportRequest::Clones(options) => self.scan(claim.id, parts[0].0, options, tick).await,
            ReportRequest::Plagiarism(options) => {
                let comparison = self.comparison(Some(claim.id), parts, options).await?;
                comparison
                    .check_pairs()
                    .map_err(|error| Error::Invalid(error.to_string()))?;
                self.heavy(move |service| compress(&comparison.run(&service.loader, tick)?))
                    .await
            }
        }
    }

    async fn scan(
        self: &Arc<Self>,
        id: ReportId,
        corpus: CorpusId,
        options: CloneOptions,
        tick: impl Fn(usize) + Send + Sync + 'static,
    ) -> Result<Vec<u8>> {
        let (mut documents, reading) = self.documents(FileSet::Report(id)).await?;
        documents.sort_by(|a, b| a.path.cmp(&b.path));
        let stored = documents.iter().map(|document| &*document.path).collect();
        let (left_out, _manifests) = self.store.report_left_out(id, corpus, stored).await?;
        let skipped = [reading.skipped, left_out].concat();
        self.heavy(move |_| {
            let findings = scan_with_progress(documents, options, tick)?;
            compress(&findings.report().with_skipped(skipped))
        })
        .await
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
