//! Greedy tiling: the longest matches first, and no token twice.
//!
//! Say that one match covers tokens 0..30 of side `a`, and another 20..45. The first is longer and
//! becomes a *tile*. The second loses 20..30, and competes again with the 15 tokens that are left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::align::Run;

/// Which tokens on each side belong to a tile.
pub struct Coverage {
    pub a: Vec<bool>,
    pub b: Vec<bool>,
}

impl Coverage {
    pub fn new(a_len: usize, b_len: usize) -> Self {
        Self {
            a: vec![false; a_len],
            b: vec![false; b_len],
        }
    }

    pub fn cover(&mut self, run: Run) {
        self.a[run.a_range()].fill(true);
        self.b[run.b_range()].fill(true);
    }

    /// Lays tiles of at least `min_len` on what is still free. A match that is partly covered
    /// competes again with its free pieces.
    pub fn tile(&mut self, matches: impl IntoIterator<Item = Run>, min_len: usize) -> Vec<Run> {
        let longest_then_earliest = |run: Run| (run.len, Reverse(run));
        let mut queue: BinaryHeap<_> = matches.into_iter().map(longest_then_earliest).collect();
        let mut tiles = Vec::new();
        while let Some((_, Reverse(run))) = queue.pop() {
            let is_free = |offset: usize| !self.a[run.a + offset] && !self.b[run.b + offset];
            if (0..run.len).all(is_free) {
                self.cover(run);
                tiles.push(run);
                continue;
            }
            for offsets in ranges_where(0..run.len, is_free) {
                if offsets.len() >= min_len {
                    queue.push(longest_then_earliest(run.part(offsets)));
                }
            }
        }
        tiles
    }
}

/// The maximal ranges of positions for which `holds` is true.
///
/// If it holds for 1, 2 and 5, they are `1..3` and `5..6`.
pub fn ranges_where(
    positions: Range<usize>,
    holds: impl Fn(usize) -> bool,
) -> impl Iterator<Item = Range<usize>> {
    let mut end = positions.start;
    std::iter::from_fn(move || {
        let start = (end..positions.end).find(|&position| holds(position))?;
        end = (start..positions.end)
            .find(|&position| !holds(position))
            .unwrap_or(positions.end);
        Some(start..end)
    })
}
