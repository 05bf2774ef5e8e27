use std::collections::BTreeMap;

use super::{ReportId, Result, Store};
use crate::report::{Review, Verdict};

impl Store {
    pub async fn reviews(&self, report: ReportId) -> Result<BTreeMap<usize, Review>> {
        let select = sqlx::query_as("SELECT rank, verdict, note FROM reviews WHERE report_id = ?")
            .bind(report);
        let review = |(rank, name, note): (u32, String, String)| {
            (
                rank as usize,
                Review {
                    verdict: Verdict::ALL
                        .into_iter()
                        .find(|verdict| verdict.name() == name)
                        .unwrap_or_default(),
                    note,
                },
            )
        };
        Ok(select
            .fetch_all(&self.readers)
            .await?
            .into_iter()
            .map(review)
            .collect())
    }

    pub async fn put_review(&self, report: ReportId, rank: usize, review: &Review) -> Result<()> {
        let put = sqlx::query("INSERT OR REPLACE INTO reviews VALUES (?, ?, ?, ?)")
            .bind(report)
            .bind(rank as i64);
        put.bind(review.verdict.name())
            .bind(&review.note)
            .execute(&self.writer)
            .await?;
        Ok(())
    }
}
