//! Greedy tiling: the longest matches first, and no token twice.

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

    /// Lays tiles of at least `min_len` on what is still free. A match that is partly covered competes
    /// again with its free pieces.
    pub fn tile(&mut self, matches: impl IntoIterator<Item = Run>, min_len: usize) -> Vec<Run> {
        let mut queue: BinaryHeap<_> = matches
            .into_iter()
            .map(|run| (run.len, Reverse(run)))
            .collect();
        let mut tiles = Vec::new();
        while let Some((_, Reverse(run))) = queue.pop() {
            let is_free = |offset: usize| !self.a[run.a + offset] && !self.b[run.b + offset];
            if (0..run.len).all(is_free) {
                self.cover(run);
                tiles.push(run);
            } else {
                let pieces =
                    ranges_where(0..run.len, is_free).filter(|piece| piece.len() >= min_len);
                queue.extend(pieces.map(|piece| {
                    (
                        piece.len(),
                        Reverse(Run {
                            a: run.a + piece.start,
                            b: run.b + piece.start,
                            len: piece.len(),
                        }),
                    )
                }));
            }
        }
        tiles
    }
}

/// The maximal ranges of positions for which `holds` is true.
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
