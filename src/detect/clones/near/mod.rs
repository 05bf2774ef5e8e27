//! Near misses: copies in which statements were inserted, removed or changed.
//!
//! An edit cuts a copy into pieces that may each be too short to report:
//!
//! ```text
//! a:  [ 30 tokens ]  log(x);  [ 35 tokens ]
//! b:  [ 30 tokens ]           [ 35 tokens ]
//! ```
//!
//! 1. `seeds` asks the index for short p-matches. Here, either piece is one.
//! 2. This file aligns outwards from each seed, across the edit, which gives a [`Pair`].
//! 3. `judge` settles the pair's edges, and keeps it if it is long and similar enough. Here 130 of
//!    the 135 tokens are aligned.
//! 4. `gather` makes groups of the pairs.
//!
//! Invariants: side `a` of a pair comes from the earlier place. The pairs and their order do not
//! depend on the number of threads.

mod gather;
mod judge;
mod seeds;

use rayon::prelude::*;

pub use gather::groups;

use super::CloneOptions;
use super::file::File;
use super::group::Span;
use crate::detect::align::{self, Origin, Run};
use crate::detect::index::Index;
use crate::detect::tiling::ranges_where;
use crate::lang::Kind;
use crate::pdawg::Repeats;
use seeds::{Seed, SeedEnds};

/// The shortest p-match from which an alignment starts.
pub const SEED: usize = 14;

/// Two similar spans, and the runs that they share.
pub struct Pair {
    pub a: Span,
    pub b: Span,
    pub runs: Vec<Run>,
}

/// The near misses in one index. Exact copies are among them.
pub fn pairs(
    repeats: &Repeats,
    index: &Index,
    files: &[File],
    options: &CloneOptions,
) -> Vec<Pair> {
    let seeds = seeds::find(repeats, index);
    let by_first_file: Vec<_> = seeds
        .chunk_by(|x, y| x.first_file(index) == y.first_file(index))
        .collect();
    by_first_file
        .into_par_iter()
        .flat_map_iter(|seeds| pairs_of_one_file(seeds, index, files, options))
        .collect()
}

/// Grows seeds that all have their side `a` in one file.
fn pairs_of_one_file(
    seeds: &[SeedEnds],
    index: &Index,
    files: &[File],
    options: &CloneOptions,
) -> Vec<Pair> {
    let mut seeds: Vec<Seed> = seeds.iter().map(|ends| ends.locate(index)).collect();
    seeds.sort_by_key(|seed| seed.b.file);
    seeds
        .chunk_by(|x, y| x.b.file == y.b.file)
        .flat_map(|seeds| pairs_of_two_files(seeds, files, options))
        .collect()
}

/// How far an earlier seed has grown.
struct Grown {
    a_end: usize,
    b: Span,
}

/// Grows seeds that all lie between the same two files, in the order of side `a`.
fn pairs_of_two_files(seeds: &[Seed], files: &[File], options: &CloneOptions) -> Vec<Pair> {
    let mut pairs = Vec::new();
    // The alignments that reach the current seed on side `a`. If one also holds it on side `b`,
    // the seed would only find the same copy again.
    let mut grown: Vec<Grown> = Vec::new();
    for &seed in seeds {
        grown.retain(|earlier| earlier.a_end > seed.a.token);
        let holds_seed = |earlier: &Grown| earlier.b.range().contains(&seed.b.token);
        if is_mostly_noise(seed, files, options) || grown.iter().any(holds_seed) {
            continue;
        }
        let Some(pair) = grow(seed, files, options) else {
            continue;
        };
        grown.push(Grown {
            a_end: pair.a.end,
            b: pair.b,
        });
        if let Some(accepted) = judge::judge(pair, files, options) {
            pairs.push(accepted);
        }
    }
    pairs
}

fn is_mostly_noise(seed: Seed, files: &[File], options: &CloneOptions) -> bool {
    let end = seed.a.token + 1;
    let weight = files[seed.a.file].varied_weight(end.saturating_sub(SEED)..end);
    weight < SEED.min(options.min_tokens()) / 2
}

/// Aligns outwards from a seed. The pair reaches from the first run to the last.
fn grow(Seed { a, b }: Seed, files: &[File], options: &CloneOptions) -> Option<Pair> {
    let a_file = &files[a.file];
    let b_file = &files[b.file];
    let mut a_bounds = 0..a_file.shapes.len();
    let mut b_bounds = 0..b_file.shapes.len();
    if a.file == b.file {
        // Neither side may run into the seed of the other.
        let distance = b.token.abs_diff(a.token);
        a_bounds = a.token.saturating_sub(distance)..b.token;
        b_bounds = a.token..b_bounds.end.min(b.token + distance);
    }
    let mut runs = align::extend(
        Origin {
            shapes: &a_file.shapes,
            at: a.token,
            bounds: a_bounds,
        },
        Origin {
            shapes: &b_file.shapes,
            at: b.token,
            bounds: b_bounds,
        },
    );
    if options.same_literals || options.same_names {
        runs = split_at_other_spellings(&runs, a_file, b_file, options);
    }
    let first = *runs.first()?;
    let last = *runs.last()?;
    Some(Pair {
        a: Span::new(a.file, first.a..last.a + last.len),
        b: Span::new(b.file, first.b..last.b + last.len),
        runs,
    })
}

/// Where names or literals must be the same, a different one is an edit like any other.
fn split_at_other_spellings(runs: &[Run], a: &File, b: &File, options: &CloneOptions) -> Vec<Run> {
    let mut pieces = Vec::new();
    for run in runs {
        let agrees = |offset| {
            let kind = a.tokens().kind(run.a + offset);
            let must_agree = (options.same_names && kind == Kind::Name)
                || (options.same_literals && kind.is_literal());
            !must_agree
                || a.tokens().spelling(run.a + offset) == b.tokens().spelling(run.b + offset)
        };
        for offsets in ranges_where(0..run.len, agrees) {
            if offsets.len() >= SEED / 2 {
                pieces.push(run.part(offsets));
            }
        }
    }
    pieces
}
