//! Groups of submissions that are linked with each other, and the score that stands out.
//!
//! If Ada shares one half with Bob and the other with Cy, Bob and Cy are strangers, and must not
//! land in one cluster. So links are taken from the strongest down, and two clusters merge only if
//! more than half of the pairs between them are linked. Ada and Cy then make a cluster of their
//! own, so a submission can be in several.

use std::collections::{HashMap, HashSet};

use super::report::{Cluster, PairReport, PlagiarismReport};

/// A score stands out from so many standard deviations above the median.
const OUTLIER_DEVIATIONS: f64 = 3.0;
/// The standard deviation of a normal distribution whose median absolute deviation is 1.
const DEVIATIONS_PER_MAD: f64 = 1.4826;
/// These bounds keep the threshold sane where nobody or everybody copied.
const MIN_THRESHOLD: f64 = 0.4;
const MAX_THRESHOLD: f64 = 0.7;

impl PlagiarismReport {
    /// The clusters among the pairs that `is_link` picks, the largest first.
    pub fn clusters_by(&self, is_link: impl Fn(&PairReport) -> bool) -> Vec<Cluster> {
        let names = self.submissions.iter().map(|submission| &*submission.name);
        let numbers: HashMap<&str, usize> = names.zip(0..).collect();
        let link = |pair: &PairReport| {
            Some(Link {
                a: *numbers.get(&*pair.a)?,
                b: *numbers.get(&*pair.b)?,
                score: pair.score,
            })
        };
        let links: Vec<Link> = self
            .pairs
            .iter()
            .filter(|pair| is_link(pair))
            .filter_map(link)
            .collect();
        let could_pair = |a: usize, b: usize| {
            let (a, b) = (&self.submissions[a], &self.submissions[b]);
            !(a.prior && b.prior) && (a.author.is_none() || a.author != b.author)
        };
        let mut clusters = Vec::new();
        for Gathering { members, score } in gather(self.submissions.len(), &links, could_pair) {
            let mut members: Vec<String> = members
                .iter()
                .map(|&number| self.submissions[number].name.clone())
                .collect();
            members.sort();
            clusters.push(Cluster { members, score });
        }
        clusters.sort_by(|a, b| {
            let by_size = b.members.len().cmp(&a.members.len());
            by_size.then(b.score.total_cmp(&a.score))
        });
        clusters
    }
}

/// Submissions by their numbers.
struct Link {
    a: usize,
    b: usize,
    score: f64,
}

#[derive(Default)]
struct Gathering {
    members: Vec<usize>,
    score: f64,
}

/// `links` are the strongest first. Pairs that could not be compared count neither way.
fn gather(
    count: usize,
    links: &[Link],
    could_pair: impl Fn(usize, usize) -> bool,
) -> Vec<Gathering> {
    let linked: HashSet<_> = links
        .iter()
        .flat_map(|link| [(link.a, link.b), (link.b, link.a)])
        .collect();
    let alone = |number| Gathering {
        members: vec![number],
        score: 0.0,
    };
    let mut gatherings: Vec<Gathering> = (0..count).map(alone).collect();
    let mut home: Vec<usize> = (0..count).collect();
    let mut refused = HashSet::new();
    for link in links {
        let (ours, theirs) = (
            home[link.a].min(home[link.b]),
            home[link.a].max(home[link.b]),
        );
        let (these, those) = (&gatherings[ours].members, &gatherings[theirs].members);
        // Two that have not grown since they were last tried would be refused again.
        if ours == theirs || !refused.insert([ours, these.len(), theirs, those.len()]) {
            continue;
        }
        let between = these
            .iter()
            .flat_map(|&a| those.iter().map(move |&b| (a, b)));
        let possible = between.clone().filter(|&(a, b)| could_pair(a, b)).count();
        if 2 * between.filter(|pair| linked.contains(pair)).count() <= possible {
            continue;
        }
        let absorbed = std::mem::take(&mut gatherings[theirs]);
        for &member in &absorbed.members {
            home[member] = ours;
        }
        let merged = &mut gatherings[ours];
        merged.score = merged.score.max(absorbed.score).max(link.score);
        merged.members.extend(absorbed.members);
    }
    // Whoever is linked and still alone stands with their strongest partner.
    let mut is_alone: Vec<bool> = home
        .iter()
        .map(|&home| gatherings[home].members.len() == 1)
        .collect();
    gatherings.retain(|gathering| gathering.members.len() > 1);
    for link in links {
        if is_alone[link.a] || is_alone[link.b] {
            is_alone[link.a] = false;
            is_alone[link.b] = false;
            gatherings.push(Gathering {
                members: vec![link.a, link.b],
                score: link.score,
            });
        }
    }
    gatherings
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

#[cfg(test)]
mod tests {
    use super::*;

    fn members(
        links: &[(usize, usize)],
        could_pair: impl Fn(usize, usize) -> bool,
    ) -> Vec<Vec<usize>> {
        let links: Vec<_> = links
            .iter()
            .map(|&(a, b)| Link { a, b, score: 1.0 })
            .collect();
        gather(5, &links, could_pair)
            .into_iter()
            .map(|gathering| gathering.members)
            .collect()
    }

    #[test]
    fn a_chain_does_not_join_strangers_and_a_ring_stays_whole() {
        assert_eq!(members(&[(0, 1), (1, 2)], |_, _| true), [[0, 1], [1, 2]]);
        assert_eq!(
            members(&[(0, 1), (0, 2), (1, 2), (0, 3), (1, 3)], |_, _| true),
            [[0, 1, 2, 3]]
        );
    }

    #[test]
    fn attempts_of_one_author_need_no_link() {
        assert_eq!(members(&[(0, 1), (1, 2)], |a, b| a + b != 2), [[0, 1, 2]]);
    }
}
