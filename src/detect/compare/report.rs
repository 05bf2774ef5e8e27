//! The result of comparing a class, as it is written and stored.

use rayon::prelude::*;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::clusters::{median, suggest_threshold};
use super::matching::Scored;
use super::profile::Profile;
use super::rare_words::{RareWord, RareWords};
use super::windows::WINDOW;
use super::{Analysis, Cluster, Listed, clusters};
use crate::detect::tiling::ranges_where;
use crate::detect::{Location, Renaming};
use crate::intake::{Layout, Skipped};

const HISTOGRAM_BINS: usize = 20;
/// Lower scores are chance, and are listed only on request.
const MIN_LISTED: f32 = 0.01;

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

fn rounded(value: f32) -> f64 {
    (f64::from(value) * 1e4).round() / 1e4
}

impl Analysis<'_> {
    /// `scored` is in the order of rank.
    pub(super) fn report(
        &self,
        scored: &[Scored],
        listed: Listed,
        rare_words: &RareWords,
    ) -> PlagiarismReport {
        let mut best = vec![0.0; self.profiles.len()];
        scored.iter().rev().for_each(|pair| {
            [pair.a, pair.b]
                .into_iter()
                .for_each(|side| best[side] = rounded(pair.score))
        });
        let submissions: Vec<_> = self
            .profiles
            .par_iter()
            .zip(best)
            .map(|(profile, best)| describe(profile, best))
            .collect();
        let current = || submissions.iter().filter(|submission| !submission.prior);
        // The zeros of empty submissions would make every other score look unusual.
        let mut scores: Vec<f64> = current()
            .filter(|submission| submission.tokens > 0)
            .map(|submission| submission.best_score)
            .collect();
        let threshold = suggest_threshold(&mut scores);
        let mut histogram = vec![0; HISTOGRAM_BINS];
        scores.iter().for_each(|score| {
            histogram[((score * HISTOGRAM_BINS as f64) as usize).min(HISTOGRAM_BINS - 1)] += 1
        });

        let with_evidence = self.profiles.len().clamp(250, 2000);
        let above = scored.partition_point(|pair| rounded(pair.score) >= threshold);
        let count = if listed == Listed::All {
            scored.len()
        } else {
            with_evidence
                .max(above)
                .min(scored.partition_point(|pair| pair.score >= MIN_LISTED))
        };
        let pair = |(
            index,
            &Scored {
                a,
                b,
                score,
                coverage,
                longest,
            },
        ): (usize, &Scored)| {
            let [name_a, name_b] = [a, b].map(|side| self.profiles[side].submission.name.clone());
            let [score, coverage_a, coverage_b] = [score, coverage[0], coverage[1]].map(rounded);
            let mut pair = PairReport {
                rank: index + 1,
                a: name_a,
                b: name_b,
                prior: self.profiles[b].submission.is_prior,
                score,
                coverage_a,
                coverage_b,
                longest_match: longest,
                ..PairReport::default()
            };
            if index < with_evidence {
                self.add_evidence(a, b, &mut pair);
                pair.rare = rare_words.shared(a, b);
            }
            pair
        };
        let pairs: Vec<_> = scored[..count].par_iter().enumerate().map(pair).collect();
        let summary = PlagiarismSummary {
            layout: Layout::default(),
            submissions: current().count(),
            prior_submissions: submissions.len() - current().count(),
            base_files: 0,
            pairs: pairs.len(),
            truncated: count < scored.len()
                || (listed == Listed::Top && self.profiles.len() > Self::SMALL_CLASS),
            median_score: median(&mut scores),
            histogram,
            threshold,
        };
        let skipped = self
            .profiles
            .iter()
            .flat_map(|profile| profile.submission.skipped.iter().cloned())
            .collect();
        PlagiarismReport {
            summary,
            clusters: clusters(&pairs, threshold),
            pairs,
            submissions,
            skipped,
        }
    }
}

fn describe(profile: &Profile, best_score: f64) -> SubmissionReport {
    let submission = &profile.submission;
    let documents = || submission.documents.iter().enumerate();
    let tokens = documents()
        .map(|(number, _)| profile.own_tokens(number).count())
        .sum();
    let starter_code: Vec<_> = documents()
        .flat_map(|(number, document)| {
            let ranges = ranges_where(0..document.tokens.len(), move |index| {
                !profile.is_own(number, index)
            });
            ranges
                .filter(|range| document.tokens.count(range.clone()) > 0)
                .map(|range| document.passage(range).location())
        })
        .collect();

    let size = match (tokens, profile.units.len()) {
        (0, _) if submission.documents.is_empty() => Some("no source file was found"),
        (0, _) if starter_code.is_empty() => Some("its files hold no code"),
        (0, _) => Some("it holds only starter code"),
        (_, letters) if letters < 4 * WINDOW => {
            Some("it is very short, so a high score says little")
        }
        _ => None,
    };
    let broken = submission
        .documents
        .iter()
        .filter(|document| document.tokens.outline.has_errors);
    let broken = broken.map(|document| {
        format!(
            "{} has syntax errors, and was compared as it is",
            document.path
        )
    });
    let lost = submission
        .skipped
        .iter()
        .filter(|skip| tokens == 0 || skip.may_hide_code())
        .map(|skip| format!("{} was skipped: {}", skip.path, skip.reason));
    SubmissionReport {
        name: submission.name.clone(),
        prior: submission.is_prior,
        files: submission
            .documents
            .iter()
            .map(|document| document.path.clone())
            .collect(),
        tokens,
        starter_code,
        best_score,
        notes: size
            .map(String::from)
            .into_iter()
            .chain(broken)
            .chain(lost)
            .collect(),
    }
}
