//! Clone groups from the maximal repeats of one index.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::file::File;
use super::group::{Group, Span};
use super::periodic::periodic_stretches;
use super::trim::trim;
use super::{CloneOptions, Noise};
use crate::detect::index::Index;
use crate::pdawg::{Repeat, Repeats};

/// A repeat, as the start of its first occurrence and the distances from there to the others.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    offsets: Vec<u32>,
    start: usize,
    len: usize,
}

/// Whether occurrences this close make a repeat a run of one shape. A shorter repeat then stands for
/// one turn of that shape, if that is long enough.
fn is_periodic(len: usize, gap: usize, options: &CloneOptions) -> bool {
    gap < options.min_tokens() || 2 * gap <= len
}

fn candidate(repeat: Repeat, options: &CloneOptions) -> Option<Candidate> {
    // A table has as many repeats as rows, each with up to as many occurrences. They go before these are read.
    if repeat.len < options.min_tokens() || is_periodic(repeat.len, repeat.first_gap, options) {
        return None;
    }
    let mut offsets: Vec<_> = repeat.ends().map(|end| end as u32).collect();
    offsets.sort_unstable();
    let first = offsets[0];
    offsets.iter_mut().for_each(|end| *end -= first);
    let candidate = Candidate {
        offsets,
        start: first as usize - repeat.len,
        len: repeat.len,
    };
    (!is_periodic(candidate.len, candidate.gap(), options)).then_some(candidate)
}

impl Candidate {
    fn gap(&self) -> usize {
        self.offsets
            .windows(2)
            .map(|pair| (pair[1] - pair[0]) as usize)
            .min()
            .expect("a repeat occurs twice")
    }

    fn into_group(self, index: &Index, files: &[File], options: &CloneOptions) -> Option<Group> {
        let first = index.place(self.start);
        let file = &files[first.file];
        let mut range = trim(file, first.token..first.token + self.len, options);
        if range.len() > self.gap() {
            range = trim(file, range.start..range.start + self.gap(), options);
        }
        let span = |offset: &u32| {
            let place = index.place(self.start + *offset as usize + (range.start - first.token));
            Span::new(place.file, place.token..place.token + range.len())
        };
        let group = (file.weight(range.clone()) >= options.min_tokens())
            .then(|| Group(self.offsets.iter().map(span).collect()))?;
        (file.varied_weight(range) >= options.min_tokens() || is_spelt_alike(&group, files))
            .then_some(group)
    }
}

/// Any two lists of constants or getters have the same shape. They are copies only if most of their words are the same.
fn is_spelt_alike(group: &Group, files: &[File]) -> bool {
    let passage = |span: &Span| files[span.file].document.passage(span.range());
    let first = passage(&group.0[0]);
    let distinct = |other| {
        first
            .differences(&passage(other))
            .collect::<FxHashSet<_>>()
            .len()
    };
    group.0[1..]
        .iter()
        .all(|other| distinct(other) <= first.range.len() / 16)
}

pub fn groups(
    repeats: &Repeats,
    index: &Index,
    files: &[File],
    options: &CloneOptions,
) -> Vec<Group> {
    let mut candidates: Vec<_> = repeats
        .maximal()
        .filter_map(|repeat| candidate(repeat, options))
        .collect();
    candidates.sort_unstable();
    // Neighbours that overlap in all their places are one copy with an inconsistent name where they meet.
    candidates.dedup_by(|next, kept| {
        let overlaps = next.offsets == kept.offsets && next.start < kept.start + kept.len;
        if overlaps {
            kept.len = kept.len.max(next.start + next.len - kept.start);
        }
        overlaps
    });
    candidates
        .into_par_iter()
        .filter_map(|candidate| candidate.into_group(index, files, options))
        .collect()
}

/// With the repetition filter off, a run of one shape is reported once: as its two halves.
pub fn halves(files: &[File], options: &CloneOptions) -> Vec<Group> {
    let mut groups = Vec::new();
    for (number, file) in files
        .iter()
        .enumerate()
        .filter(|_| options.keeps(Noise::Repetition))
    {
        // A run is found again for each multiple of its period.
        let mut seen = FxHashSet::default();
        for (period, run) in periodic_stretches(&file.shapes)
            .into_iter()
            .map(|stretch| (stretch.period, stretch.range))
            .filter(|(_, run)| seen.insert(run.clone()))
        {
            let distance = run.len() / period / 2 * period;
            let first = trim(file, run.start..run.start + distance, options);
            let second = first.start + distance..first.end + distance;
            if file.weight(first.clone()).min(file.weight(second.clone())) >= options.min_tokens() {
                groups.push(Group(vec![
                    Span::new(number, first),
                    Span::new(number, second),
                ]));
            }
        }
    }
    groups
}
