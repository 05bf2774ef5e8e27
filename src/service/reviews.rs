//! Verdicts and notes on the pairs of a comparison.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Error, ReportResult, Result, Service};
use crate::store::{ReportId, Review};

const MAX_NOTE_CHARACTERS: usize = 10_000;

impl Service {
    /// By the rank of the pair.
    pub async fn reviews(&self, id: ReportId) -> Result<BTreeMap<usize, Review>> {
        self.report(id).await?;
        Ok(self.store.reviews(id).await?)
    }

    pub async fn put_review(
        self: &Arc<Self>,
        id: ReportId,
        rank: usize,
        review: &Review,
    ) -> Result<()> {
        if review.note.chars().count() > MAX_NOTE_CHARACTERS {
            return Err(Error::Invalid(format!(
                "note: use at most {MAX_NOTE_CHARACTERS} characters"
            )));
        }
        let report = self.report(id).await?;
        let pairs = match &*self.report_result(&report.info).await? {
            ReportResult::Plagiarism(result) => result.pairs.len(),
            ReportResult::Clones(_) => 0,
        };
        if !(1..=pairs).contains(&rank) {
            return Err(Error::NotFound(format!(
                "report {id} has no pair of rank {rank}"
            )));
        }
        Ok(self.store.put_review(id, rank, review).await?)
    }
}
