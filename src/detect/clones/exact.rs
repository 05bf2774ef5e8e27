//! Clone groups from the maximal repeats of one index: copies without edits, under any names.
//!
//! A repeat becomes a group unless it overlaps itself too much, or is too short once it is trimmed
//! and its noise is discounted. All occurrences p-match, so only the first is trimmed, and the
//! others follow it.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::file::{File, passage_of};
use super::group::{Group, Span};
use super::periodic::{PeriodicStretch, periodic_stretches};
use super::trim::trim;
use super::{CloneOptions, Noise};
use crate::detect::index::Index;
use crate::detect::interrupt;
use crate::lang::Language;
use crate::pdawg::{Repeat, Repeats};

/// Copies are spelt alike if they have at most one distinct difference in so many tokens.
const TOKENS_PER_DIFFERENCE: usize = 16;

pub fn groups(
    repeats: &Repeats,
    index: &Index,
    files: &[File],
    language: Language,
    options: &CloneOptions,
) -> Vec<Group> {
    let shortest = options.shortest_match(language);
    let mut candidates: Vec<_> = repeats
        .maximal()
        .filter_map(|repeat| Candidate::new(repeat, shortest))
        .collect();
    candidates.sort_unstable();
    merge_overlapping(candidates)
        .into_par_iter()
        .filter_map(|candidate| candidate.into_group(index, files, options))
        .collect()
}

/// A repeat that may become a group. Those with the same offsets sort next to each other.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The distance from the first occurrence to each. At 100, 400 and 450, that is 0, 300 and 350.
    offsets: Vec<u32>,
    /// Where the first occurrence starts in the index.
    start: usize,
    len: usize,
}

impl Candidate {
    fn new(repeat: Repeat, shortest: usize) -> Option<Self> {
        interrupt::check();
        // A table has as many repeats as rows, each with up to as many occurrences. They must go
        // before their occurrences are read, or that would take quadratic time.
        if repeat.len < shortest || is_periodic(repeat.len, repeat.first_gap, shortest) {
            return None;
        }
        let mut offsets: Vec<_> = repeat.ends().map(|end| end as u32).collect();
        offsets.sort_unstable();
        let first_end = offsets[0];
        for offset in &mut offsets {
            *offset -= first_end;
        }
        let candidate = Self {
            offsets,
            start: first_end as usize - repeat.len,
            len: repeat.len,
        };
        if is_periodic(candidate.len, candidate.smallest_gap(), shortest) {
            return None;
        }
        Some(candidate)
    }

    /// The least distance from the start of one occurrence to the start of the next.
    fn smallest_gap(&self) -> usize {
        self.offsets
            .windows(2)
            .map(|pair| (pair[1] - pair[0]) as usize)
            .min()
            .expect("a repeat occurs twice")
    }

    fn into_group(self, index: &Index, files: &[File], options: &CloneOptions) -> Option<Group> {
        interrupt::check();
        let first = index.place(self.start);
        let file = &files[first.file];
        let mut range = trim(file, first.token..first.token + self.len, options);
        // The spans of a group must not overlap.
        let gap = self.smallest_gap();
        if range.len() > gap {
            range = trim(file, range.start..range.start + gap, options);
        }
        if file.weight(range.clone()) < options.min_tokens() {
            return None;
        }
        let trimmed_start = self.start + (range.start - first.token);
        let span_at = |&offset: &u32| {
            let place = index.place(trimmed_start + offset as usize);
            Span::new(place.file, place.token..place.token + range.len())
        };
        let group = Group {
            spans: self.offsets.iter().map(span_at).collect(),
        };
        let is_varied = file.varied_weight(range) >= options.min_tokens();
        (is_varied || is_spelt_alike(&group, files)).then_some(group)
    }
}

/// Whether occurrences `gap` apart are one shape over and over, as `abab` is in `ababab`. A shorter
/// repeat then stands for one period of that shape, if that is long enough.
fn is_periodic(len: usize, gap: usize, shortest: usize) -> bool {
    gap < shortest || 2 * gap <= len
}

/// Joins sorted candidates that overlap in all their places.
///
/// A copy that renames `x` to `y` at its start and to `z` at its end is no p-match as a whole. It
/// gives two repeats that overlap, one without the last `x` and one without the first.
fn merge_overlapping(candidates: Vec<Candidate>) -> Vec<Candidate> {
    let mut merged: Vec<Candidate> = Vec::with_capacity(candidates.len());
    for next in candidates {
        match merged.last_mut() {
            Some(last) if next.offsets == last.offsets && next.start < last.start + last.len => {
                last.len = last.len.max(next.start + next.len - last.start);
            }
            _ => merged.push(next),
        }
    }
    merged
}

/// Any two lists of constants or getters have the same shape. They are copies only if most of
/// their words are the same.
fn is_spelt_alike(group: &Group, files: &[File]) -> bool {
    let first = passage_of(group.spans[0], files);
    let allowed = first.range.len() / TOKENS_PER_DIFFERENCE;
    group.spans[1..].iter().all(|&other| {
        let distinct: FxHashSet<_> = first.differences(&passage_of(other, files)).collect();
        distinct.len() <= allowed
    })
}

/// With the repetition filter off, a periodic stretch is reported once: as its two halves.
pub fn halves(files: &[File], options: &CloneOptions) -> Vec<Group> {
    if !options.keeps(Noise::Repetition) {
        return Vec::new();
    }
    let mut groups = Vec::new();
    for (number, file) in files.iter().enumerate() {
        let mut seen = FxHashSet::default();
        for PeriodicStretch { period, range } in periodic_stretches(&file.shapes) {
            // A stretch is found again for each multiple of its period.
            if !seen.insert(range.clone()) {
                continue;
            }
            let periods = range.len() / period;
            let distance = periods / 2 * period;
            let first = trim(file, range.start..range.start + distance, options);
            let second = first.start + distance..first.end + distance;
            let weight = file.weight(first.clone()).min(file.weight(second.clone()));
            if weight >= options.min_tokens() {
                let spans = vec![Span::new(number, first), Span::new(number, second)];
                groups.push(Group { spans });
            }
        }
    }
    groups
}
