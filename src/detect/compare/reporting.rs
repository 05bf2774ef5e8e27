//! Turns the ranked pairs into a report: which to list, and what to say of each submission.

use rayon::prelude::*;

use super::analysis::Analysis;
use super::candidates::scores_every_pair;
use super::clusters::{median, suggest_threshold};
use super::evidence::add_evidence;
use super::matching::{Matcher, Scored};
use super::profile::Profile;
use super::rare_words::RareWords;
use super::report::{PairReport, PlagiarismReport, PlagiarismSummary, SubmissionReport};
use super::{CompareOptions, Listed, flags};
use crate::detect::Location;
use crate::detect::tiling::ranges_where;

const HISTOGRAM_BINS: usize = 20;
/// Lower scores are chance, and are listed only on request.
const MIN_LISTED: f32 = 0.01;
/// As many of the best pairs are listed as there are submissions, within these bounds.
const MIN_BEST: usize = 250;
const MAX_BEST: usize = 2000;
/// A submission with fewer letters gets a warning.
const VERY_SHORT: usize = 32;

/// Leaves the layout, the starter code and the skips that belong to nobody to the caller.
pub fn report(
    class: &Analysis,
    ranked: &[Scored],
    options: CompareOptions,
    rare_words: &RareWords,
) -> PlagiarismReport {
    let mut submissions = describe_submissions(&class.profiles, ranked);
    for (submission, &author) in submissions.iter_mut().zip(&class.authors.of) {
        submission.author = Some(author);
    }
    let current = || submissions.iter().filter(|submission| !submission.prior);
    // The zeros of empty submissions would make every other score look unusual.
    let mut best_scores: Vec<f64> = current()
        .filter(|submission| submission.tokens > 0)
        .map(|submission| submission.best_score)
        .collect();
    let threshold = options
        .threshold
        .unwrap_or_else(|| suggest_threshold(&mut best_scores));

    let is_flagged = |pair: &Scored| match options.threshold {
        Some(threshold) => rounded(pair.score) >= threshold,
        None => flags::is_flagged(class, pair),
    };
    let flagged: Vec<bool> = ranked.par_iter().map(is_flagged).collect();
    let count = match options.listed {
        Listed::All => ranked.len(),
        Listed::Top => {
            let best = submissions.len().clamp(MIN_BEST, MAX_BEST);
            let outstanding = ranked.partition_point(|pair| rounded(pair.score) >= threshold);
            let above_chance = ranked.partition_point(|pair| pair.score >= MIN_LISTED);
            let up_to_last_flag = flagged
                .iter()
                .rposition(|&flag| flag)
                .map_or(0, |last| last + 1);
            best.max(outstanding).min(above_chance).max(up_to_last_flag)
        }
    };
    let describe = |(index, scored): (usize, &Scored)| {
        let mut pair = describe_pair(&class.profiles, scored, index + 1);
        let tiles = Matcher::new(class, scored.a).tiles(scored.b);
        add_evidence(class, scored.a, scored.b, &tiles, &mut pair);
        pair.rare = rare_words.shared(scored.a, scored.b);
        pair.flagged = Some(flagged[index]);
        if flagged[index] {
            let shared = flags::reason(class, scored, &tiles, &pair.passages);
            pair.reason = Some(match options.threshold {
                Some(threshold) => format!("The score reaches the given {threshold}. {shared}"),
                None => shared,
            });
        }
        pair
    };
    let pairs: Vec<_> = ranked[..count]
        .par_iter()
        .enumerate()
        .map(describe)
        .collect();

    let summary = PlagiarismSummary {
        submissions: current().count(),
        prior_submissions: submissions.len() - current().count(),
        pairs: pairs.len(),
        truncated: count < ranked.len() || !scores_every_pair(class, options.listed),
        median_score: median(&mut best_scores),
        histogram: histogram(&best_scores),
        threshold,
        flagged_by_score: options.threshold.is_some(),
        ..PlagiarismSummary::default()
    };
    let skipped = class
        .profiles
        .iter()
        .flat_map(|profile| profile.submission.skipped.iter().cloned())
        .collect();
    let mut report = PlagiarismReport {
        summary,
        clusters: Vec::new(),
        pairs,
        submissions,
        skipped,
    };
    report.clusters = report.clusters_by(|pair| report.is_flagged(pair));
    report
}

/// To four decimals.
fn rounded(value: f32) -> f64 {
    (f64::from(value) * 1e4).round() / 1e4
}

fn histogram(scores: &[f64]) -> Vec<usize> {
    let mut bins = vec![0; HISTOGRAM_BINS];
    for score in scores {
        let bin = (score * HISTOGRAM_BINS as f64) as usize;
        bins[bin.min(HISTOGRAM_BINS - 1)] += 1;
    }
    bins
}

/// Without evidence.
fn describe_pair(profiles: &[Profile], scored: &Scored, rank: usize) -> PairReport {
    let a = &profiles[scored.a].submission;
    let b = &profiles[scored.b].submission;
    PairReport {
        rank,
        a: a.name.clone(),
        b: b.name.clone(),
        prior: b.is_prior,
        score: rounded(scored.score),
        coverage_a: rounded(scored.coverage_a),
        coverage_b: rounded(scored.coverage_b),
        ..PairReport::default()
    }
}

fn describe_submissions(profiles: &[Profile], ranked: &[Scored]) -> Vec<SubmissionReport> {
    let mut best = vec![0.0f32; profiles.len()];
    for pair in ranked {
        best[pair.a] = best[pair.a].max(pair.score);
        best[pair.b] = best[pair.b].max(pair.score);
    }
    profiles
        .par_iter()
        .zip(best)
        .map(|(profile, best)| describe_submission(profile, rounded(best)))
        .collect()
}

fn describe_submission(profile: &Profile, best_score: f64) -> SubmissionReport {
    let submission = &profile.submission;
    let documents = &submission.documents;
    let tokens = (0..documents.len())
        .map(|document| profile.own_tokens(document).count())
        .sum();
    let starter_code = starter_code(profile);
    SubmissionReport {
        name: submission.name.clone(),
        author: None,
        prior: submission.is_prior,
        files: documents
            .iter()
            .map(|document| document.path.clone())
            .collect(),
        tokens,
        notes: notes(profile, tokens, &starter_code),
        starter_code,
        best_score,
    }
}

fn starter_code(profile: &Profile) -> Vec<Location> {
    let mut locations = Vec::new();
    for (number, document) in profile.submission.documents.iter().enumerate() {
        let is_starter = |token| !profile.is_own(number, token);
        for range in ranges_where(0..document.tokens.len(), is_starter) {
            if document.tokens.count(range.clone()) > 0 {
                locations.push(document.passage(range).location());
            }
        }
    }
    locations
}

/// What a reader should know before trusting the scores of a submission.
fn notes(profile: &Profile, own_tokens: usize, starter_code: &[Location]) -> Vec<String> {
    let submission = &profile.submission;
    let mut notes = Vec::new();
    if submission.documents.is_empty() {
        notes.push("no source file was found".into());
    } else if own_tokens == 0 && starter_code.is_empty() {
        notes.push("its files hold no code".into());
    } else if own_tokens == 0 {
        notes.push("it holds only starter code".into());
    } else if profile.units.len() < VERY_SHORT {
        notes.push("it is very short, so a high score says little".into());
    }
    for document in &submission.documents {
        if document.tokens.outline.has_errors {
            let path = &document.path;
            notes.push(format!(
                "{path} has syntax errors, and was compared as it is"
            ));
        }
    }
    for skip in &submission.skipped {
        if own_tokens == 0 || skip.may_hide_code() {
            notes.push(format!("{} was skipped: {}", skip.path, skip.reason));
        }
    }
    notes
}
