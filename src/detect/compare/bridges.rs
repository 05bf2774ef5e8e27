//! Carries a match on across statements that were inserted, removed or changed.
//!
//! A statement added after every second line leaves stretches too short to hold a window. But next
//! to a tile, a single equal statement is telling:
//!
//! ```text
//! a   … tile ┃           n += 1              total += price * n
//! b   … tile ┃ tick()    k += 1    tick()    sum += cost * k
//! ```
//!
//! From each end of a tile, the nearest two statements that are equal up to a renaming become a
//! *bridge*, and the search goes on from there. Like a tile, a bridge covers no letter twice.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::FxBuildHasher;

use crate::detect::align::Run;
use crate::detect::tiling::{Coverage, ranges_where};
use crate::normalize::{Start, Unit};

/// One step passes over at most so many statements, on both sides together.
const MAX_SKIPPED: usize = 4;
/// A shorter statement, like `i += 1`, is equal by chance. It counts only if nothing is skipped.
const MIN_LETTERS: usize = 4;
/// A name is known by its place in its statement, if that is among so many letters before it.
const LOOK_BACK: usize = 32;

/// The statements of one submission.
#[derive(Default)]
pub struct Statements {
    /// The first letter of each, and last the number of letters.
    starts: Vec<u32>,
    /// Equal for statements that are equal up to a renaming.
    hashes: Vec<u32>,
}

impl Statements {
    pub fn new(units: &[Unit]) -> Self {
        let mut statements = Self::default();
        let mut start = 0;
        for statement in units.chunk_by(|_, next| next.starts == Start::Nothing) {
            statements.starts.push(start);
            statements.hashes.push(hash(statement));
            start += statement.len() as u32;
        }
        statements.starts.push(start);
        statements
    }

    /// The statement that holds a letter. Just past the last letter, the number of statements.
    fn around(&self, letter: usize) -> usize {
        self.starts
            .partition_point(|&start| start as usize <= letter)
            - 1
    }

    fn letters(&self, statement: usize) -> Range<usize> {
        self.starts[statement] as usize..self.starts[statement + 1] as usize
    }
}

fn hash(statement: &[Unit]) -> u32 {
    let mut hash = 0u64;
    for (index, unit) in statement.iter().enumerate() {
        hash = if unit.letter.is_parameter() {
            let mut before = statement[..index].iter().rev().take(LOOK_BACK);
            let distance = before.position(|earlier| earlier.letter == unit.letter);
            FxBuildHasher.hash_one((hash, distance))
        } else {
            FxBuildHasher.hash_one((hash, unit.letter))
        };
    }
    hash as u32
}

/// Lays the bridges of two submissions.
pub struct Bridger<'a> {
    pub ours: &'a Statements,
    pub theirs: &'a Statements,
    /// What the tiles cover.
    pub coverage: Coverage,
    pub bridges: Vec<Run>,
}

impl Bridger<'_> {
    pub fn extend(&mut self, tile: Run) {
        let around = |a, b| (self.ours.around(a), self.theirs.around(b));
        let after = around(tile.a + tile.len, tile.b + tile.len);
        let before = (tile.a > 0 && tile.b > 0).then(|| around(tile.a - 1, tile.b - 1));
        for (mut next, direction) in [(Some(after), 1), (before, -1)] {
            while let Some((a, b)) = next.and_then(|from| self.step(from, direction)) {
                next = a
                    .checked_add_signed(direction)
                    .zip(b.checked_add_signed(direction));
            }
        }
    }

    /// Lays the nearest bridge from these two statements on, and returns its statements.
    fn step(&mut self, (a, b): (usize, usize), direction: isize) -> Option<(usize, usize)> {
        for skipped in 0..=MAX_SKIPPED as isize {
            for ours in 0..=skipped {
                let a = a.checked_add_signed(direction * ours);
                let b = b.checked_add_signed(direction * (skipped - ours));
                let min_len = if skipped == 0 { 1 } else { MIN_LETTERS };
                if let Some((a, b)) = a.zip(b)
                    && self.lay(a, b, min_len)
                {
                    return Some((a, b));
                }
            }
        }
        None
    }

    /// Covers what is free of two statements if they are equal. Returns whether anything was.
    fn lay(&mut self, a: usize, b: usize, min_len: usize) -> bool {
        let hash = self.ours.hashes.get(a);
        if hash.is_none() || hash != self.theirs.hashes.get(b) {
            return false;
        }
        let (ours, theirs) = (self.ours.letters(a), self.theirs.letters(b));
        if ours.len() < min_len || ours.len() != theirs.len() {
            return false;
        }
        let whole = Run {
            a: ours.start,
            b: theirs.start,
            len: ours.len(),
        };
        let known = self.bridges.len();
        let is_free = |offset: usize| {
            !self.coverage.a[whole.a + offset] && !self.coverage.b[whole.b + offset]
        };
        let free = ranges_where(0..whole.len, is_free).map(|offsets| whole.part(offsets));
        self.bridges.extend(free);
        for &bridge in &self.bridges[known..] {
            self.coverage.cover(bridge);
        }
        self.bridges.len() > known
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::normalize::Usage;
    use crate::pdawg::letters;

    /// Statements are separated by spaces, and `x`, `y` and `z` are parameters.
    fn statements(text: &str) -> Statements {
        let mut units = Vec::new();
        for statement in text.split(' ') {
            for (index, letter) in letters(statement, "xyz").into_iter().enumerate() {
                units.push(Unit {
                    letter,
                    token: 0,
                    usage: Usage::Live,
                    starts: if index == 0 {
                        Start::Statement
                    } else {
                        Start::Nothing
                    },
                });
            }
        }
        Statements::new(&units)
    }

    /// The text of `ours` that is bridged, given the tile `TILE` in both.
    fn bridged(ours: &str, theirs: &str) -> Vec<String> {
        let [a, b] = [ours, theirs].map(|text| text.replace(' ', ""));
        let tile = Run {
            a: a.find("TILE").unwrap(),
            b: b.find("TILE").unwrap(),
            len: 4,
        };
        let mut bridger = Bridger {
            ours: &statements(ours),
            theirs: &statements(theirs),
            coverage: Coverage::new(a.len(), b.len()),
            bridges: Vec::new(),
        };
        bridger.coverage.cover(tile);
        bridger.extend(tile);
        bridger
            .bridges
            .iter()
            .map(|run| a[run.a_range()].into())
            .collect()
    }

    #[test]
    fn a_match_goes_on_across_insertions_in_both_directions() {
        assert_eq!(
            bridged("x=a+x TILE x=b+y y=c+x", "z=a+z t TILE t t y=b+z t z=c+y"),
            ["x=b+y", "y=c+x", "x=a+x"]
        );
    }

    #[test]
    fn a_bridge_needs_a_renaming_some_length_and_a_short_gap() {
        assert!(bridged("TILE x=a+x", "TILE t x=a+y").is_empty());
        assert!(bridged("TILE x+1", "TILE t x+1").is_empty());
        assert!(bridged("TILE x=a+x", "TILE t t t t t x=a+x").is_empty());
    }
}
