//! Groups of submissions that are linked by high scores, and where to draw that line.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::PairReport;

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Cluster {
    /// By name.
    pub members: Vec<String>,
    /// The highest score between two of them.
    pub score: f64,
}

/// The connected groups among the pairs at or above `threshold`, the largest first.
pub fn clusters(pairs: &[PairReport], threshold: f64) -> Vec<Cluster> {
    let mut links: BTreeMap<&str, Vec<(&str, f64)>> = BTreeMap::new();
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
        let (mut cluster, mut pending) = (
            Cluster {
                members: Vec::new(),
                score: 0.0,
            },
            vec![(first, 0.0)],
        );
        while let Some((name, score)) = pending.pop() {
            cluster.score = cluster.score.max(score);
            if let Some(others) = links.remove(name) {
                cluster.members.push(name.into());
                pending.extend(others);
            }
        }
        cluster.members.sort();
        clusters.push(cluster);
    }
    clusters.sort_by(|a, b| {
        b.members
            .len()
            .cmp(&a.members.len())
            .then(b.score.total_cmp(&a.score))
    });
    clusters
}

pub(super) fn median(values: &mut [f64]) -> f64 {
    values.sort_by(f64::total_cmp);
    values
        .get(values.len().saturating_sub(1) / 2)
        .copied()
        .unwrap_or(0.0)
}

/// The score from which a submission's best match is an outlier in its class: the median of those
/// scores and three robust standard deviations. The bounds keep it sane where nobody or everybody copied.
pub(super) fn suggest_threshold(best_scores: &mut [f64]) -> f64 {
    const DEVIATIONS_PER_MAD: f64 = 1.4826;
    let typical = median(best_scores);
    let spread = median(
        &mut best_scores
            .iter()
            .map(|score| (score - typical).abs())
            .collect::<Vec<_>>(),
    );
    ((typical + 3.0 * DEVIATIONS_PER_MAD * spread).clamp(0.4, 0.7) * 100.0).round() / 100.0
}
