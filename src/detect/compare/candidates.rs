//! Chooses the pairs that are worth tiling, and ranks them.
//!
//! A class of 5,000 has 12 million pairs, and nearly all share only what everybody has. So in a
//! large class, each submission proposes the few others that share most rare windows with it.
//! Counting those is much cheaper than tiling.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::analysis::Analysis;
use super::matching::{Matcher, Scored};
use super::{Listed, distinct};
use crate::detect::interrupt;

/// Up to so many submissions, every pair is scored.
const SMALL_CLASS: usize = 250;
/// In a larger class, each submission proposes so many partners.
const CANDIDATES: usize = 16;
/// A window that more submissions have speaks for only [`NEIGHBOURS`] of them.
const MAX_HOLDERS: usize = 24;
/// The submission itself, and two holders on each side of it.
const NEIGHBOURS: usize = 5;
/// Pairs with this score link the members of a ring.
const RING_SCORE: f32 = 0.5;
/// The pairs of a larger ring are too many to score them all.
const MAX_RING: usize = 100;

pub fn scores_every_pair(class: &Analysis, listed: Listed) -> bool {
    listed == Listed::All || class.profiles.len() <= SMALL_CLASS
}

/// The pairs that share anything, the highest score first.
pub fn rank(class: &Analysis, listed: Listed) -> Vec<Scored> {
    let mut scored;
    if scores_every_pair(class, listed) {
        scored = score(class, every_pair(class));
    } else {
        let proposed = likely_pairs(class);
        scored = score(class, proposed.clone());
        scored.extend(score(class, rest_of_rings(class, &scored, &proposed)));
    }
    // The bits of positive floats sort as the floats do.
    scored.par_sort_unstable_by_key(|pair| (Reverse(pair.score.to_bits()), pair.a, pair.b));
    scored
}

fn score(class: &Analysis, partners: Partners) -> Vec<Scored> {
    partners
        .into_par_iter()
        .enumerate()
        .flat_map_iter(|(a, partners)| {
            let matcher = Matcher::new(class, a);
            partners.into_iter().map(move |b| matcher.score(b))
        })
        .filter(|pair| pair.score > 0.0)
        .collect()
}

/// For each submission, the later ones to score it with, in order.
type Partners = Vec<Vec<usize>>;

fn every_pair(class: &Analysis) -> Partners {
    let count = class.profiles.len();
    let later = |a: usize| (a + 1..count).filter(|&b| class.may_pair(a, b)).collect();
    (0..count).map(later).collect()
}

fn likely_pairs(class: &Analysis) -> Partners {
    let count = class.profiles.len();
    let proposals: Vec<_> = (0..count)
        .into_par_iter()
        .map(|a| likeliest_partners(class, a))
        .collect();
    let mut partners = vec![Vec::new(); count];
    for (a, proposed) in proposals.into_iter().enumerate() {
        for b in proposed {
            partners[a.min(b)].push(a.max(b));
        }
    }
    add_identical_pairs(class, &mut partners);
    for later in &mut partners {
        later.sort_unstable();
        later.dedup();
    }
    partners
}

/// Each member of a large ring has proposed only a few of the others, which makes a chain and no
/// cluster. So where high scores link some submissions, all pairs among them are scored.
fn rest_of_rings(class: &Analysis, scored: &[Scored], proposed: &Partners) -> Partners {
    let mut links = vec![Vec::new(); proposed.len()];
    for pair in scored.iter().filter(|pair| pair.score >= RING_SCORE) {
        links[pair.a].push(pair.b);
        links[pair.b].push(pair.a);
    }
    let mut partners = vec![Vec::new(); proposed.len()];
    let mut is_seen = vec![false; proposed.len()];
    for start in 0..proposed.len() {
        let (mut ring, mut waiting) = (Vec::new(), vec![start]);
        while let Some(member) = waiting.pop() {
            if !std::mem::replace(&mut is_seen[member], true) {
                ring.push(member);
                waiting.extend(&links[member]);
            }
        }
        if ring.len() > MAX_RING {
            continue;
        }
        ring.sort_unstable();
        for (position, &a) in ring.iter().enumerate() {
            let is_missing = |&&b: &&usize| class.may_pair(a, b) && !proposed[a].contains(&b);
            partners[a].extend(ring[position + 1..].iter().filter(is_missing));
        }
    }
    partners
}

/// Identical submissions may have no rare window, and must be found all the same.
fn add_identical_pairs(class: &Analysis, partners: &mut Partners) {
    let profiles = &class.profiles;
    let mut by_identity: Vec<usize> = (0..profiles.len()).collect();
    // The sort is stable, so `a < b` below.
    by_identity.sort_by_key(|&index| &profiles[index].identity);
    for twins in by_identity.chunk_by(|&a, &b| profiles[a].is_identical_to(&profiles[b])) {
        for (position, &a) in twins.iter().enumerate() {
            let next = twins[position + 1..].iter().take(CANDIDATES);
            partners[a].extend(next.filter(|&&b| class.may_pair(a, b)));
        }
    }
}

/// The submissions that share most weight with `a`, as a part of the lighter of the two.
fn likeliest_partners(class: &Analysis, a: usize) -> Vec<usize> {
    interrupt::check();
    let windows = &class.windows;
    let groups = windows.groups[a].iter().copied();
    let mut shared: FxHashMap<u32, f32> = FxHashMap::default();
    for group in distinct(groups.filter(|&group| windows.authors_of(group) > 1)) {
        let weight = class.authors.rarity(windows.authors_of(group));
        for &b in proposed_holders(windows.holders_of(group), a) {
            *shared.entry(b).or_default() += weight;
        }
    }

    let total = |submission: usize| {
        let [dead, uncalled, live] = windows.weights[submission].totals;
        (live + class.constants.unused_weight * (dead + uncalled)).max(1.0)
    };
    let mut shares = Vec::new();
    for (b, weight) in shared {
        let b = b as usize;
        if class.may_pair(a, b) {
            let share = weight / total(a).min(total(b));
            shares.push((Reverse(share.to_bits()), b));
        }
    }
    shares.sort_unstable();
    shares.iter().take(CANDIDATES).map(|&(_, b)| b).collect()
}

/// Of many holders, only the neighbours of `a`. In a ring of 50 copiers those are the same for
/// every copied window, so their weight adds up, while neighbours by chance keep changing.
fn proposed_holders(holders: &[u32], a: usize) -> &[u32] {
    if holders.len() <= MAX_HOLDERS {
        return holders;
    }
    let own = holders.partition_point(|&b| (b as usize) < a);
    let start = own.saturating_sub(NEIGHBOURS / 2);
    &holders[start..holders.len().min(start + NEIGHBOURS)]
}
