//! Finds long stretches that a new text shares with an old one, in near linear time.
//!
//! All maximal matches would be too many: a table of 4,000 similar rows has millions with its own
//! next version. So this walks the new text once. It looks up the window at hand, tries a few of
//! its places in the old text, and jumps to the end of the longest match that they give:
//!
//! ```text
//! old:  a b c d e f g
//! new:  a b c X d e f g      matches: a b c, then d e f g
//! ```
//!
//! The places that it tries are those nearest to where the last match ended, as in a diff.
//!
//! Invariants: every match is real and at least a window long, and every window of the new text
//! that occurs in the old one lies in some match. Matches may overlap.

use std::ops::Range;

use super::align::Run;
use super::windows::window_hashes;
use crate::detect::interrupt;

/// How many places of a window are tried.
const TRIED_PLACES: usize = 8;

/// A text, and the pieces of it that may be matched, in order.
pub struct Pieces<'a> {
    pub text: &'a [u32],
    pub ranges: Vec<Range<usize>>,
}

impl Pieces<'_> {
    fn hashes(&self, piece: &Range<usize>, window: usize) -> impl Iterator<Item = u64> {
        window_hashes(&self.text[piece.clone()], window, u64::from)
    }

    fn around(&self, position: usize) -> &Range<usize> {
        &self.ranges[self.ranges.partition_point(|piece| piece.end <= position)]
    }
}

/// Side `a` of each run is in `old`.
pub fn long_matches(old: &Pieces, new: &Pieces, window: usize) -> Vec<Run> {
    let mut places: Vec<(u64, usize)> = Vec::new();
    for piece in &old.ranges {
        places.extend(old.hashes(piece, window).zip(piece.start..));
    }
    places.sort_unstable();

    let mut matches = Vec::new();
    let mut expected = 0;
    for piece in &new.ranges {
        interrupt::check();
        // Looking back stops here, or periodic text would be read again for each match.
        let mut floor = piece.start;
        let mut next = piece.start;
        for (hash, at) in new.hashes(piece, window).zip(piece.start..) {
            if at < next {
                continue;
            }
            let found = nearest(&places, hash, expected)
                .map(|place| grow(old, place, new, at, floor..piece.end));
            let found: Vec<Run> = found.filter(|run| run.b + run.len >= at + window).collect();
            let Some(furthest) = found
                .iter()
                .min_by_key(|run| (piece.end - run.b - run.len, run.a.abs_diff(expected)))
            else {
                continue;
            };
            expected = furthest.a + furthest.len + 1 - window;
            next = furthest.b + furthest.len + 1 - window;
            floor = at;
            matches.extend(found);
        }
    }
    matches
}

/// A few places of the window with this hash, on both sides of `expected`.
fn nearest(places: &[(u64, usize)], hash: u64, expected: usize) -> impl Iterator<Item = usize> {
    let first = places.partition_point(|place| place.0 < hash);
    let len = places[first..].partition_point(|place| place.0 == hash);
    let places = &places[first..first + len];
    let middle = places.partition_point(|place| place.1 < expected);
    let start = middle
        .saturating_sub(TRIED_PLACES / 2)
        .min(len.saturating_sub(TRIED_PLACES));
    places[start..]
        .iter()
        .take(TRIED_PLACES)
        .map(|place| place.1)
}

/// The match through `old_at` and `new_at`, as far as it reaches in both directions.
fn grow(old: &Pieces, old_at: usize, new: &Pieces, new_at: usize, bounds: Range<usize>) -> Run {
    let piece = old.around(old_at);
    let before = old.text[piece.start..old_at]
        .iter()
        .rev()
        .zip(new.text[bounds.start..new_at].iter().rev());
    let after = old.text[old_at..piece.end]
        .iter()
        .zip(&new.text[new_at..bounds.end]);
    let before = before.take_while(|(a, b)| a == b).count();
    let after = after.take_while(|(a, b)| a == b).count();
    Run {
        a: old_at - before,
        b: new_at - before,
        len: before + after,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_of_similar_rows_gives_few_matches() {
        let mut random = fastrand::Rng::with_seed(1);
        let rows: [&[u32]; 2] = [&[1, 2, 3, 3, 4], &[1, 2, 3, 4]];
        let old: Vec<u32> = (0..4000)
            .flat_map(|_| rows[random.usize(..2)])
            .copied()
            .collect();
        let new = [&old[..9000], &[5], &old[9000..]].concat();
        let [old, new] = [&old, &new].map(|text| Pieces {
            text,
            ranges: std::iter::once(0..text.len()).collect(),
        });
        assert!(long_matches(&old, &new, 12).len() < 100);
    }

    #[test]
    fn matches_are_real_and_cover_every_shared_window() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut text = || -> Vec<u32> { (0..40).map(|_| random.u32(..3)).collect() };
            let (old, new) = (text(), text());
            let (window, cut) = (random.usize(1..7), random.usize(..39));
            let pieces = |text| Pieces {
                text,
                ranges: vec![0..cut, cut + 1..40],
            };
            let matches = long_matches(&pieces(&old), &pieces(&new), window);
            for run in &matches {
                assert!(
                    run.len >= window
                        && !run.a_range().contains(&cut)
                        && !run.b_range().contains(&cut)
                );
                assert_eq!(old[run.a_range()], new[run.b_range()]);
            }
            let starts =
                || (0..=40 - window).filter(|start| !(*start..start + window).contains(&cut));
            for b in starts() {
                let is_shared = starts().any(|a| old[a..a + window] == new[b..b + window]);
                let is_found = matches
                    .iter()
                    .any(|run| run.b <= b && b + window <= run.b + run.len);
                assert_eq!(is_found, is_shared);
            }
        }
    }
}
