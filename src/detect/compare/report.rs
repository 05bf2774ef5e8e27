//! The result of comparing a class, as it is written and stored.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::rare_words::RareWord;
use crate::detect::{Location, Renaming};
use crate::intake::{Layout, Skipped};

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Cluster {
    /// By name.
    pub members: Vec<String>,
    /// The highest score between two of them.
    pub score: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct SharedPassage {
    pub a: Location,
    pub b: Location,
    /// The matched tokens of the normalised view.
    pub tokens: usize,
    /// How many other authors have most of it.
    pub shared_by: usize,
    pub renaming: Renaming,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
pub struct PairReport {
    /// From 1, by score.
    pub rank: usize,
    pub a: String,
    pub b: String,
    /// Whether `b` is from an earlier class. `a` never is.
    pub prior: bool,
    /// From 0 to 1. It ranks pairs, and is no probability of misconduct.
    pub score: f64,
    /// Whether the two share so much rare code that a person should look. Reports of release 0.1
    /// lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub flagged: Option<bool>,
    /// Why it is flagged, in one sentence.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The share of the normalised tokens of `a`, starter code aside, that match.
    pub coverage_a: f64,
    pub coverage_b: f64,
    /// The normalised tokens of the longest passage.
    pub longest_match: usize,
    /// By their place in `a`.
    pub passages: Vec<SharedPassage>,
    /// From the names of `a` to those that stand for them in `b`, where the passages show it.
    pub renaming: Renaming,
    pub rare: Vec<RareWord>,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct SubmissionReport {
    pub name: String,
    /// Submissions with the same number are by one student or team, and are not paired.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub author: Option<u32>,
    pub prior: bool,
    pub files: Vec<String>,
    /// Without starter code.
    pub tokens: usize,
    pub starter_code: Vec<Location>,
    pub best_score: f64,
    /// What a reader should know before trusting its scores.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
pub struct PlagiarismSummary {
    /// How the submissions were told apart.
    pub layout: Layout,
    pub submissions: usize,
    pub prior_submissions: usize,
    /// The number of files of starter code.
    pub base_files: usize,
    /// The number of listed pairs.
    pub pairs: usize,
    /// Whether pairs with lower scores were left out.
    pub truncated: bool,
    /// The median of the best scores of the current submissions that have code of their own.
    pub median_score: f64,
    /// How many of those best scores lie in each twentieth from 0 to 1.
    pub histogram: Vec<usize>,
    /// From here on, a score stands out in this class. If a threshold was given, it is that one.
    pub threshold: f64,
    /// Whether a threshold was given, so that pairs are flagged by their score alone.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub flagged_by_score: bool,
    /// What to know before trusting the flags.
    #[serde(default)]
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
pub struct PlagiarismReport {
    pub summary: PlagiarismSummary,
    /// By rank.
    pub pairs: Vec<PairReport>,
    /// Of the flagged pairs.
    pub clusters: Vec<Cluster>,
    pub submissions: Vec<SubmissionReport>,
    pub skipped: Vec<Skipped>,
}

impl PlagiarismReport {
    /// Release 0.1 flagged by the threshold.
    pub fn is_flagged(&self, pair: &PairReport) -> bool {
        pair.flagged.unwrap_or(pair.score >= self.summary.threshold)
    }
}
