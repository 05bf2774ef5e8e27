//! Lines up two token sequences across inserted, removed and changed code, whatever their names.
//!
//! Tokens are compared by their [`shape`]. The alignment walks along both sides while they agree,
//! which gives a [`Run`]. Where they differ it skips a few tokens on each side, a *gap*, and walks
//! on. With a letter for each shape:
//!
//! ```text
//! a:     abcdef  XY  ghijkl
//! b:     abcdef  Z   ghijkl
//! score:   +6    -3    +6
//! ```
//!
//! A token that agrees scores 1. A gap costs 1, plus half of the tokens that it skips, rounded up.
//! [`extend`] stops when the score has fallen far below its best, and keeps the runs up to that
//! best. So a copy does not trail off into code that only happens to look like it.
//!
//! The walk is greedy: it never takes a gap back. That may miss the best alignment, but it takes
//! linear time, and a scan aligns once for nearly every short match.
//!
//! Invariants: no run is empty, and the runs are disjoint and in order on both sides.

use std::ops::Range;

use crate::detect::interrupt;
use crate::lang::{Kind, Tokens};

/// A gap skips fewer tokens than this on a side: a long statement, or a few short ones.
const MAX_GAP: usize = 32;
/// After a gap, so many tokens in a row must agree. Their shapes fill one `u32`.
const ANCHOR: usize = 4;
/// Gaps are compared by at most so many tokens of what follows them.
const LOOKAHEAD: usize = 12;
/// An alignment is given up when its score has fallen this far below its best.
const MAX_DROP: i32 = 24;

/// A token without its name or value, in one byte: `x = 1` and `total = 20` have the same shapes.
///
/// Two keywords or long operators may share a byte, which costs a little precision. What must be
/// exact is decided by the index.
pub fn shape(tokens: &Tokens, index: usize) -> u8 {
    match tokens.kind(index) {
        Kind::Keyword | Kind::Operator => match tokens.spelling(index).as_bytes() {
            [only] => *only,
            // The high bit keeps these apart from the one-byte spellings and the kinds.
            _ => 128 | (tokens.letter(index).id() >> 7) as u8,
        },
        kind => kind as u8,
    }
}

pub fn shapes(tokens: &Tokens) -> Vec<u8> {
    tokens.map_words(|index| shape(tokens, index))
}

/// `len` tokens that agree, from `a` on one side and `b` on the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Run {
    pub a: usize,
    pub b: usize,
    pub len: usize,
}

impl Run {
    pub fn a_range(&self) -> Range<usize> {
        self.a..self.a + self.len
    }

    pub fn b_range(&self) -> Range<usize> {
        self.b..self.b + self.len
    }

    /// The part of it at `offsets` from its start.
    pub fn part(&self, offsets: Range<usize>) -> Self {
        Self {
            a: self.a + offsets.start,
            b: self.b + offsets.start,
            len: offsets.len(),
        }
    }

    pub fn shifted(self, a_by: usize, b_by: usize) -> Self {
        Self {
            a: self.a + a_by,
            b: self.b + b_by,
            len: self.len,
        }
    }
}

/// Two tokens that an alignment puts side by side.
#[derive(Clone, Copy)]
pub struct TokenPair {
    pub a: usize,
    pub b: usize,
}

pub fn pairs(runs: &[Run]) -> impl Iterator<Item = TokenPair> + Clone {
    runs.iter()
        .flat_map(|run| run.a_range().zip(run.b_range()))
        .map(|(a, b)| TokenPair { a, b })
}

/// One side of an alignment that grows outwards.
pub struct Origin<'a> {
    pub shapes: &'a [u8],
    /// The alignment grows both ways from just before this token.
    pub at: usize,
    /// It stays inside this range, which holds `at`.
    pub bounds: Range<usize>,
}

impl<'a> Origin<'a> {
    fn backwards(&self) -> Ray<'a, true> {
        Ray(&self.shapes[self.bounds.start..self.at])
    }

    fn forwards(&self) -> Ray<'a, false> {
        Ray(&self.shapes[self.at..self.bounds.end])
    }
}

/// Aligns outwards from a point on each side, for as long as agreement outweighs gaps.
pub fn extend(a: Origin, b: Origin) -> Vec<Run> {
    interrupt::check();
    let before = a.backwards().align(b.backwards(), Stop::AtBestScore);
    let after = a.forwards().align(b.forwards(), Stop::AtBestScore);
    let before = before.into_iter().rev().map(|run| Run {
        a: a.at - run.a - run.len,
        b: b.at - run.b - run.len,
        len: run.len,
    });
    let after = after.into_iter().map(|run| run.shifted(a.at, b.at));
    before.chain(after).collect()
}

/// Aligns two ranges that are known to be alike, from their starts.
pub fn align(a: &Tokens, a_range: Range<usize>, b: &Tokens, b_range: Range<usize>) -> Vec<Run> {
    interrupt::check();
    let a_shapes: Vec<u8> = a_range.clone().map(|index| shape(a, index)).collect();
    let b_shapes: Vec<u8> = b_range.clone().map(|index| shape(b, index)).collect();
    let runs = Ray::<false>(&a_shapes).align(Ray(&b_shapes), Stop::WhenNoGapFits);
    runs.into_iter()
        .map(|run| run.shifted(a_range.start, b_range.start))
        .collect()
}

/// Where an alignment ends.
#[derive(Clone, Copy, PartialEq)]
enum Stop {
    AtBestScore,
    /// The score does not matter.
    WhenNoGapFits,
}

/// How many tokens are skipped on each side.
#[derive(Clone, Copy)]
struct Gap {
    a: usize,
    b: usize,
}

impl Gap {
    /// What it takes off an alignment's score.
    fn cost(self) -> i32 {
        1 + (self.a + self.b).div_ceil(2) as i32
    }

    /// How it ranks among other gaps, if `agreeing` tokens follow. Short and even gaps do best.
    fn worth(self, agreeing: usize) -> i32 {
        2 * agreeing as i32 - (self.a + self.b + self.a.abs_diff(self.b) / 2) as i32
    }
}

/// Shapes read forwards, or backwards from their end. The direction is a constant, so that the
/// inner loops do not test it.
#[derive(Clone, Copy)]
struct Ray<'a, const BACKWARDS: bool>(&'a [u8]);

impl<const BACKWARDS: bool> Ray<'_, BACKWARDS> {
    /// The runs of an alignment from the start of both, as distances from there.
    fn align(self, other: Self, stop: Stop) -> Vec<Run> {
        let mut runs = Vec::new();
        let mut a = 0;
        let mut b = 0;
        let mut score = 0;
        let mut best_score = 0;
        let mut kept_runs = 0;
        loop {
            let len = self.skip(a).common_prefix(other.skip(b), usize::MAX);
            if len > 0 {
                runs.push(Run { a, b, len });
            }
            a += len;
            b += len;
            score += len as i32;
            if score > best_score || stop == Stop::WhenNoGapFits {
                best_score = score;
                kept_runs = runs.len();
            }
            if best_score - score > MAX_DROP {
                break;
            }
            let Some(gap) = self.skip(a).best_gap(other.skip(b)) else {
                break;
            };
            a += gap.a;
            b += gap.b;
            score -= gap.cost();
        }
        runs.truncate(kept_runs);
        runs
    }

    /// The gap of the highest worth among those that an anchor follows.
    fn best_gap(self, other: Self) -> Option<Gap> {
        // The fillers differ, so that the two ends do not look like an anchor.
        let ours = self.anchors(0);
        let theirs = other.anchors(u32::MAX);
        let mut best = None;
        let mut best_worth = i32::MIN;
        for (a, anchor) in ours.into_iter().enumerate() {
            let most_still_possible = 2 * LOOKAHEAD as i32 - a as i32;
            if best_worth >= most_still_possible {
                break;
            }
            let mut candidates = positions_of(anchor, &theirs);
            while candidates != 0 {
                let b = candidates.trailing_zeros() as usize;
                candidates &= candidates - 1;
                let gap = Gap { a, b };
                let worth = gap.worth(self.skip(a).common_prefix(other.skip(b), LOOKAHEAD));
                if worth > best_worth {
                    best = Some(gap);
                    best_worth = worth;
                }
            }
        }
        best
    }

    /// For each size of gap, the [`ANCHOR`] shapes after it as one number, or `filler` at the end.
    fn anchors(self, filler: u32) -> [u32; MAX_GAP] {
        std::array::from_fn(|gap| {
            let rest = self.skip(gap.min(self.0.len())).0;
            let anchor = if BACKWARDS {
                rest.last_chunk::<ANCHOR>()
            } else {
                rest.first_chunk()
            };
            anchor.map_or(filler, |&anchor| u32::from_ne_bytes(anchor))
        })
    }

    fn skip(self, count: usize) -> Self {
        if BACKWARDS {
            Self(&self.0[..self.0.len() - count])
        } else {
            Self(&self.0[count..])
        }
    }

    /// How many shapes agree from the start of both, up to `limit`.
    fn common_prefix(self, other: Self, limit: usize) -> usize {
        let ours = self.0.iter();
        let theirs = other.0.iter();
        if BACKWARDS {
            let both = ours.rev().zip(theirs.rev());
            both.take(limit).take_while(|(a, b)| a == b).count()
        } else {
            let both = ours.zip(theirs);
            both.take(limit).take_while(|(a, b)| a == b).count()
        }
    }
}

/// A bit for each of `anchors` that equals `wanted`. There is no branch, so that many can be
/// compared in one instruction.
#[inline]
fn positions_of(wanted: u32, anchors: &[u32; MAX_GAP]) -> u32 {
    anchors.iter().enumerate().fold(0, |bits, (at, &anchor)| {
        bits | u32::from(anchor == wanted) << at
    })
}

/// The length of the longest common subsequence of the first 64 shapes of `a` and all of `b`.
///
/// For `abcd` and `bxd` that is 2. This is the textbook table with one row in one word: a bit is
/// zero where the row's value steps up (Crochemore, Iliopoulos, Pinzon and Reid, 2001).
pub fn common_subsequence(a: &[u8], b: &[u8]) -> usize {
    let mut places = [0u64; 256];
    for (&shape, bit) in a.iter().zip(0..u64::BITS) {
        places[usize::from(shape)] |= 1 << bit;
    }
    let mut row = u64::MAX;
    for &shape in b {
        let matched = row & places[usize::from(shape)];
        row = row.wrapping_add(matched) | (row - matched);
    }
    row.count_zeros() as usize
}
