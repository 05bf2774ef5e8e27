//! Alignment of two token sequences across inserted, removed and changed stretches, whatever their names.

use std::ops::Range;

use crate::lang::{Kind, Tokens};

/// The most tokens that one gap may skip on a side: a long statement, or a few short ones.
const MAX_GAP: usize = 32;
/// After a gap, so many tokens in a row must agree.
const ANCHOR: usize = 4;
/// An alignment is given up when its score has fallen this far below its best.
const MAX_DROP: i32 = 24;

/// A token without its name or value, in one byte. Two spellings may share a byte, which costs a
/// little precision; what must be exact is decided by the index.
pub fn shape(tokens: &Tokens, index: usize) -> u8 {
    match tokens.kind(index) {
        Kind::Keyword | Kind::Operator => match tokens.spelling(index).as_bytes() {
            [only] => *only,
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
}

/// The pairs of tokens that runs put side by side.
pub fn pairs(runs: &[Run]) -> impl Iterator<Item = (usize, usize)> + Clone {
    runs.iter().flat_map(|run| run.a_range().zip(run.b_range()))
}

/// A slice read forwards, or backwards from its end.
#[derive(Clone, Copy)]
struct Ray<'a, const BACKWARDS: bool>(&'a [u8]);

impl<const BACKWARDS: bool> Ray<'_, BACKWARDS> {
    fn skip(self, count: usize) -> Self {
        Self(if BACKWARDS {
            &self.0[..self.0.len() - count]
        } else {
            &self.0[count..]
        })
    }

    fn common(self, other: Self, limit: usize) -> usize {
        let (a, b) = (self.0.iter(), other.0.iter());
        match BACKWARDS {
            true => a
                .rev()
                .zip(b.rev())
                .take(limit)
                .take_while(|(a, b)| a == b)
                .count(),
            false => a.zip(b).take(limit).take_while(|(a, b)| a == b).count(),
        }
    }

    /// The anchors after each gap size. Past the end there is `filler`.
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

    /// The gap after which the two agree best for what it skips.
    fn bridge(self, other: Self) -> Option<(usize, usize)> {
        const ENOUGH: usize = 12;
        let (ours, theirs) = (self.anchors(0), other.anchors(u32::MAX));
        let mut best: Option<(i32, (usize, usize))> = None;
        for (i, anchor) in ours.into_iter().enumerate() {
            if best.is_some_and(|(worth, _)| worth >= 2 * ENOUGH as i32 - i as i32) {
                break;
            }
            let mut equal = theirs.iter().enumerate().fold(0u32, |bits, (j, &other)| {
                bits | u32::from(other == anchor) << j
            });
            while equal != 0 {
                let j = equal.trailing_zeros() as usize;
                equal &= equal - 1;
                let worth = 2 * self.skip(i).common(other.skip(j), ENOUGH) as i32
                    - (i + j + i.abs_diff(j) / 2) as i32;
                if best.is_none_or(|(best, _)| worth > best) {
                    best = Some((worth, (i, j)));
                }
            }
        }
        best.map(|(_, gap)| gap)
    }

    /// The runs of the best-scoring alignment from the start of both, as distances from there.
    fn align(self, other: Self, max_drop: i32) -> Vec<Run> {
        let (mut runs, mut a, mut b) = (Vec::new(), 0, 0);
        let (mut score, mut best, mut kept) = (0, 0, 0);
        loop {
            let len = self.skip(a).common(other.skip(b), usize::MAX);
            runs.extend((len > 0).then_some(Run { a, b, len }));
            (a, b, score) = (a + len, b + len, score + len as i32);
            if score > best || max_drop == i32::MAX {
                (best, kept) = (score, runs.len());
            }
            let bridge = (best - score <= max_drop)
                .then(|| self.skip(a).bridge(other.skip(b)))
                .flatten();
            let Some((i, j)) = bridge else { break };
            (a, b, score) = (a + i, b + j, score - 1 - (i + j).div_ceil(2) as i32);
        }
        runs.truncate(kept);
        runs
    }
}

/// Aligns outwards from the point `at`, inside the given ranges, for as long as agreement outweighs gaps.
pub fn extend(
    a: &[u8],
    b: &[u8],
    at: (usize, usize),
    bounds: (Range<usize>, Range<usize>),
) -> Vec<Run> {
    let before =
        Ray::<true>(&a[bounds.0.start..at.0]).align(Ray(&b[bounds.1.start..at.1]), MAX_DROP);
    let after = Ray::<false>(&a[at.0..bounds.0.end]).align(Ray(&b[at.1..bounds.1.end]), MAX_DROP);
    let before = before.into_iter().rev().map(|run| Run {
        a: at.0 - run.a - run.len,
        b: at.1 - run.b - run.len,
        ..run
    });
    before
        .chain(after.into_iter().map(|run| Run {
            a: at.0 + run.a,
            b: at.1 + run.b,
            ..run
        }))
        .collect()
}

/// Aligns two ranges that are known to be alike, from their starts.
pub fn align(a: &Tokens, a_range: Range<usize>, b: &Tokens, b_range: Range<usize>) -> Vec<Run> {
    let shapes = |tokens, range: &Range<usize>| {
        range
            .clone()
            .map(|index| shape(tokens, index))
            .collect::<Vec<_>>()
    };
    let runs = Ray::<false>(&shapes(a, &a_range)).align(Ray(&shapes(b, &b_range)), i32::MAX);
    runs.into_iter()
        .map(|run| Run {
            a: a_range.start + run.a,
            b: b_range.start + run.b,
            ..run
        })
        .collect()
}

/// The length of the longest common subsequence of the first 64 shapes of `a` and all of `b`, by bit vectors.
pub fn common_subsequence(a: &[u8], b: &[u8]) -> usize {
    let mut places = [0u64; 256];
    a.iter()
        .zip(0..64)
        .for_each(|(&shape, bit)| places[usize::from(shape)] |= 1 << bit);
    let unmatched = b.iter().fold(u64::MAX, |row, &shape| {
        let matched = row & places[usize::from(shape)];
        row.wrapping_add(matched) | (row - matched)
    });
    unmatched.count_zeros() as usize
}
