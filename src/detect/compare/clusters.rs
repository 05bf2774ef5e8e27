//! Groups of submissions that are linked by high scores, and where to draw that line.

use std::collections::BTreeMap;

use super::report::{Cluster, PairReport};

/// A score stands out from so many standard deviations above the median.
const OUTLIER_DEVIATIONS: f64 = 3.0;
/// The standard deviation of a normal distribution whose median absolute deviation is 1.
const DEVIATIONS_PER_MAD: f64 = 1.4826;
/// These bounds keep the threshold sane where nobody or everybody copied.
const MIN_THRESHOLD: f64 = 0.4;
const MAX_THRESHOLD: f64 = 0.7;

/// For each submission, its partners and its score with each.
type Links<'a> = BTreeMap<&'a str, Vec<(&'a str, f64)>>;

/// The connected groups among the pairs at or above `threshold`, the largest first.
pub fn clusters(pairs: &[PairReport], threshold: f64) -> Vec<Cluster> {
    let mut links = Links::new();
    for pair in pairs.iter().filter(|pair| pair.score >= threshold) {
        links
            .entry(&pair.a)
            .or_default()
            .push((&pair.b, pair.score));
        links
            .entry(&pair.b)
            .or_default()
            .push((&pair.a, pair.score));
    }
    let mut clusters = Vec::new();
    while let Some((&first, _)) = links.first_key_value() {
        clusters.push(take_cluster(&mut links, first));
    }
    clusters.sort_by(|a, b| {
        let by_size = b.members.len().cmp(&a.members.len());
        by_size.then(b.score.total_cmp(&a.score))
    });
    clusters
}

/// Removes all that can be reached from `first`.
fn take_cluster<'a>(links: &mut Links<'a>, first: &'a str) -> Cluster {
    let mut cluster = Cluster {
        members: Vec::new(),
        score: 0.0,
    };
    let mut pending = vec![(first, 0.0)];
    while let Some((name, score)) = pending.pop() {
        cluster.score = cluster.score.max(score);
        if let Some(partners) = links.remove(name) {
            cluster.members.push(name.into());
            pending.extend(partners);
        }
    }
    cluster.members.sort();
    cluster
}

/// The lower of two middle values, and 0 of none.
pub(super) fn median(values: &mut [f64]) -> f64 {
    values.sort_by(f64::total_cmp);
    values
        .get(values.len().saturating_sub(1) / 2)
        .copied()
        .unwrap_or(0.0)
}

/// The score from which a submission's best match is an outlier in its class, to two decimals.
///
/// It rests on medians, which the copiers' own high scores hardly move. If the median is 0.2, and
/// half the scores lie within 0.06 of it, the threshold is 0.2 + 3 · 1.4826 · 0.06 = 0.47.
pub(super) fn suggest_threshold(best_scores: &mut [f64]) -> f64 {
    let typical = median(best_scores);
    let distances = best_scores.iter().map(|score| (score - typical).abs());
    let spread = median(&mut distances.collect::<Vec<_>>());
    let threshold = typical + OUTLIER_DEVIATIONS * DEVIATIONS_PER_MAD * spread;
    (threshold.clamp(MIN_THRESHOLD, MAX_THRESHOLD) * 100.0).round() / 100.0
}
