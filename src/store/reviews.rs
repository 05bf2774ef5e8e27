//! What people made of the pairs of a report.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{ReportId, Result, Store};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "ReviewVerdict")]
pub enum Verdict {
    #[default]
    Open,
    Confirmed,
    Dismissed,
}

impl Verdict {
    pub const ALL: [Self; 3] = [Self::Open, Self::Confirmed, Self::Dismissed];

    pub fn name(&self) -> &'static str {
        match self {
            Self::Open => "open",
            Self::Confirmed => "confirmed",
            Self::Dismissed => "dismissed",
        }
    }
}

/// What a person made of a pair.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Review {
    pub verdict: Verdict,
    #[serde(default)]
    #[schemars(length(max = 10000))]
    pub note: String,
}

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
