//! What people made of the pairs of a report.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::sql::sql;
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

    fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|verdict| verdict.name() == name)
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

impl Review {
    /// Whether nobody has said anything yet.
    pub fn is_blank(&self) -> bool {
        self.verdict == Verdict::Open && self.note.is_empty()
    }
}

impl Store {
    /// By the rank of the pair.
    pub async fn reviews(&self, report: ReportId) -> Result<BTreeMap<usize, Review>> {
        let select = sql("SELECT rank, verdict, note FROM reviews WHERE report_id = $1");
        let rows: Vec<(u64, String, String)> =
            select.bind(report).rows(&self.pools.readers).await?;
        let mut reviews = BTreeMap::new();
        for (rank, verdict, note) in rows {
            let verdict = Verdict::named(&verdict).unwrap_or_default();
            reviews.insert(rank as usize, Review { verdict, note });
        }
        Ok(reviews)
    }

    pub async fn put_review(&self, report: ReportId, rank: usize, review: &Review) -> Result<()> {
        let upsert = sql(
            "INSERT INTO reviews VALUES ($1, $2, $3, $4)
             ON CONFLICT (report_id, rank) DO UPDATE SET verdict = excluded.verdict, note = excluded.note",
        );
        upsert
            .bind(report)
            .bind(rank as u64)
            .bind(review.verdict.name())
            .bind(&review.note)
            .run(&self.pools.writers)
            .await?;
        Ok(())
    }
}
