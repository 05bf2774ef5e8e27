//! Deals the stretches that may lie in a repeat into *batches*, each of which gets its own index.
//!
//! Many small indexes are quicker than one large one: each fits into the processor's cache, all
//! cores build them, and only a few are in memory at once. But two stretches with a repeat in common
//! must be in one batch.
//!
//! So each stretch gets *fingerprints*: of every streak of windows, the least hash. A repeat holds
//! a whole streak, and so gives the same fingerprint in all its places. Stretches that share a
//! fingerprint are joined into a *cluster*, and a batch is a few whole clusters.
//!
//! Invariant: all occurrences of a repeat of `min_len` or more are in one cluster.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::file::File;
use super::group::Span;
use super::sieve::Windows;
use crate::detect::interrupt;
use crate::detect::windows::shape_hashes;

/// Clusters are added to a batch until it has so many tokens.
const BATCH_TOKENS: usize = 10_000;

/// Stretches of one language, in order.
pub struct Batch(pub Vec<Span>);

impl Batch {
    pub fn tokens(&self) -> usize {
        self.0.iter().map(|span| span.len()).sum()
    }
}

/// The batches of sorted `stretches` of one language, the largest first. They hold only the clusters
/// that are `wanted`.
pub fn batches(
    stretches: &[Span],
    files: &[File],
    min_len: usize,
    is_wanted: impl Fn(&[Span]) -> bool,
) -> Vec<Batch> {
    let shapes = |span: &Span| &files[span.file].shapes[span.range()];
    let texts: Vec<&[u8]> = stretches.iter().map(shapes).collect();
    let mut members: Vec<_> = clusters(&texts, min_len)
        .into_iter()
        .zip(stretches.iter().copied())
        .collect();
    members.sort_unstable();

    let mut batches: Vec<Batch> = Vec::new();
    let mut room = 0;
    for cluster in members.chunk_by(|a, b| a.0 == b.0) {
        let cluster = Batch(cluster.iter().map(|&(_, span)| span).collect());
        if !is_wanted(&cluster.0) {
            continue;
        }
        let tokens = cluster.tokens();
        match batches.last_mut() {
            Some(last) if tokens <= room => last.0.extend(cluster.0),
            _ => {
                batches.push(cluster);
                room = BATCH_TOKENS;
            }
        }
        room = room.saturating_sub(tokens);
    }
    for batch in &mut batches {
        batch.0.sort_unstable();
    }
    batches.sort_by_cached_key(|batch| Reverse(batch.tokens()));
    batches
}

/// For each text, the number of the first in its cluster.
pub fn clusters(texts: &[&[u8]], min_len: usize) -> Vec<usize> {
    let windows = Windows::in_repeat_of(min_len);
    let mut prints: Vec<(u64, usize)> = texts
        .par_iter()
        .enumerate()
        .flat_map_iter(|(number, text)| {
            let prints = fingerprints(text, windows).into_iter();
            prints.map(move |print| (print, number))
        })
        .collect();
    prints.par_sort_unstable_by_key(|&(print, _)| print);

    // Each text points to an earlier one of its cluster, and the first to itself.
    let mut earlier: Vec<usize> = (0..texts.len()).collect();
    for [(print, text), (next_print, next_text)] in prints.array_windows() {
        if print == next_print {
            let firsts = [text, next_text].map(|&text| first_in_cluster(&mut earlier, text));
            earlier[firsts[0].max(firsts[1])] = firsts[0].min(firsts[1]);
        }
    }
    (0..texts.len())
        .map(|text| first_in_cluster(&mut earlier, text))
        .collect()
}

/// Shortens the way there as it goes.
fn first_in_cluster(earlier: &mut [usize], mut text: usize) -> usize {
    while earlier[text] != text {
        earlier[text] = earlier[earlier[text]];
        text = earlier[text];
    }
    text
}

fn fingerprints(text: &[u8], windows: Windows) -> Vec<u64> {
    interrupt::check();
    let hashes: Vec<u64> = shape_hashes(text, windows.len).collect();
    let mut prints = Vec::new();
    for streak in hashes.windows(windows.streak) {
        let least = *streak.iter().min().expect("a streak has a window");
        if prints.last() != Some(&least) {
            prints.push(least);
        }
    }
    prints
}
