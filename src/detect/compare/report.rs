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
    /// The share of the normalised tokens of `a`, starter code aside, that match.
    pub coverage_a: f64,
    pub coverage_b: f64,
    /// In normalised tokens.
    pub longest_match: usize,
    /// By their place in `a`.
    pub passages: Vec<SharedPassage>,
    /// From the names of `a` to those that most often stand for them in `b`.
    pub renaming: Renaming,
    pub rare: Vec<RareWord>,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct SubmissionReport {
    pub name: String,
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
    /// From here on, a pair stands out in this class.
    pub threshold: f64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
pub struct PlagiarismReport {
    pub summary: PlagiarismSummary,
    /// By rank.
    pub pairs: Vec<PairReport>,
    /// At the suggested threshold.
    pub clusters: Vec<Cluster>,
    pub submissions: Vec<SubmissionReport>,
    pub skipped: Vec<Skipped>,
}
