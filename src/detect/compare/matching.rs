//! Tiles two submissions with their shared windows, and scores the pair.
//!
//! Each letter carries the group of the window that ends with it (`-` for none):
//!
//! ```text
//! letter   0 … 6   7   8   9  10  11
//! a        -   -  17   4  52   -   -
//! b        -   -   -   9  17   4  52
//! ```
//!
//! The groups 17, 4, 52 follow each other on both sides. Three windows of, say, 8 letters, each
//! one further on, span 10 letters: 0 to 9 of `a` match 2 to 11 of `b`. Such runs may overlap, so the
//! longest are laid down first, and the rest where there is room. Those are the tiles.
//!
//! Names must agree within each window, but not along a whole tile. That lets a renaming differ
//! from one function to the next.
//!
//! A tile is at least a window long, and no letter lies in two tiles. `bridges` then adds the single
//! statements that agree next to a tile.

use rustc_hash::FxHashMap;

use super::analysis::Analysis;
use super::bridges::Bridger;
use super::score::{Likeness, Measures, Overlap};
use super::windows::UNIQUE;
use crate::detect::align::Run;
use crate::detect::interrupt;
use crate::detect::tiling::Coverage;
use crate::normalize::Start;

/// Of a window that one submission repeats, only so many places are tried.
const MAX_PLACES: usize = 32;
/// Ends a list of places.
const NO_PLACE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub struct Scored {
    pub a: usize,
    pub b: usize,
    pub score: f32,
    /// The share of the letters of `a` that lie in tiles.
    pub coverage_a: f32,
    pub coverage_b: f32,
    /// The letters of the longest tile.
    pub longest: usize,
    pub measures: Measures<Likeness>,
}

/// Where the windows of each group end in one submission: linked lists, to save allocations.
struct Places {
    /// By group.
    first: FxHashMap<u32, u32>,
    /// For each letter, the next one that ends a window of the same group.
    next: Vec<u32>,
}

impl Places {
    fn new(groups: &[u32]) -> Self {
        let mut first = FxHashMap::default();
        let mut next = vec![NO_PLACE; groups.len()];
        for (letter, &group) in groups.iter().enumerate().rev() {
            if group != UNIQUE {
                next[letter] = first.insert(group, letter as u32).unwrap_or(NO_PLACE);
            }
        }
        Self { first, next }
    }

    /// In order.
    fn of(&self, group: u32) -> impl Iterator<Item = usize> {
        let after = |&place: &u32| Some(self.next[place as usize]).filter(|&next| next != NO_PLACE);
        std::iter::successors(self.first.get(&group).copied(), after).map(|place| place as usize)
    }
}

/// Matches the submission `a` with others.
pub struct Matcher<'a> {
    class: &'a Analysis,
    a: usize,
    places: Places,
}

impl<'a> Matcher<'a> {
    pub fn new(class: &'a Analysis, a: usize) -> Self {
        let places = Places::new(&class.windows.groups[a]);
        Self { class, a, places }
    }

    /// The tiles, and after them the bridges.
    pub fn tiles(&self, b: usize) -> Vec<Run> {
        interrupt::check();
        let window = self.class.windows.len;
        let mut runs = self.shared_runs(b);
        for run in &mut runs {
            self.drop_stray_header(run, b);
        }
        runs.retain(|run| run.len >= window);
        if runs.is_empty() {
            return runs;
        }
        let (ours, theirs) = (&self.class.profiles[self.a], &self.class.profiles[b]);
        let mut coverage = Coverage::new(ours.units.len(), theirs.units.len());
        let mut tiles = coverage.tile(runs, window);
        let mut bridger = Bridger {
            ours: &ours.statements,
            theirs: &theirs.statements,
            coverage,
            bridges: Vec::new(),
        };
        for &tile in &tiles {
            bridger.extend(tile);
        }
        tiles.append(&mut bridger.bridges);
        tiles
    }

    /// The chains of windows that both have, each as long as it goes.
    fn shared_runs(&self, b: usize) -> Vec<Run> {
        let window = self.class.windows.len;
        let ours = &self.class.windows.groups[self.a];
        let theirs = &self.class.windows.groups[b];
        let agree = |i: usize, j: usize| {
            ours.get(i)
                .is_some_and(|&group| group != UNIQUE && theirs.get(j) == Some(&group))
        };
        let mut runs = Vec::new();
        for (j, &group) in theirs.iter().enumerate() {
            if group == UNIQUE {
                continue;
            }
            for i in self.places.of(group).take(MAX_PLACES) {
                let is_inside_a_chain = agree(i - 1, j - 1);
                if is_inside_a_chain {
                    continue;
                }
                let windows = (0..)
                    .take_while(|offset| agree(i + offset, j + offset))
                    .count();
                runs.push(Run {
                    a: i + 1 - window,
                    b: j + 1 - window,
                    len: windows + window - 1,
                });
            }
        }
        runs
    }

    /// Cuts a run off where a function starts in its last few letters.
    ///
    /// All functions start alike, so a copied function's match goes on into `def parse(text)` on
    /// one side and `def show(rows)` on the other. That would pair the wrong names.
    fn drop_stray_header(&self, run: &mut Run, b: usize) {
        let ours = &self.class.profiles[self.a].units;
        let theirs = &self.class.profiles[b].units;
        for offset in run.len - self.class.windows.len + 1..run.len {
            if ours[run.a + offset]
                .starts
                .min(theirs[run.b + offset].starts)
                == Start::Function
            {
                run.len = offset;
                return;
            }
        }
    }

    pub fn score(&self, b: usize) -> Scored {
        let Self { class, a, .. } = *self;
        let tiles = self.tiles(b);
        let longest = tiles.iter().map(|tile| tile.len).max().unwrap_or(0);
        let is_identical = class.profiles[a].is_identical_to(&class.profiles[b]);
        let measures = self.overlaps(&tiles, b).likeness(&class.constants);
        let tiled: usize = tiles.iter().map(|tile| tile.len).sum();
        let coverage = |side: usize| {
            let letters = class.profiles[side].units.len().max(1);
            if is_identical {
                1.0
            } else {
                tiled as f32 / letters as f32
            }
        };
        Scored {
            a,
            b,
            score: if is_identical { 1.0 } else { measures.score() },
            measures,
            coverage_a: coverage(a),
            coverage_b: coverage(b),
            longest,
        }
    }

    pub fn overlaps(&self, tiles: &[Run], b: usize) -> Measures<Overlap> {
        Measures {
            tiles: self.overlap_of(tiles, b),
            form: self.class.form.overlap(self.a, b),
            wording: self.class.wording.overlap(self.a, b),
        }
    }

    /// At the ends of a tile a letter may be commoner on one side. The lesser weight counts.
    fn overlap_of(&self, tiles: &[Run], b: usize) -> Overlap {
        let [ours, theirs] = [self.a, b].map(|side| &self.class.windows.weights[side]);
        let usage =
            |side: usize, letter: usize| self.class.profiles[side].units[letter].usage as usize;
        let mut overlap = Overlap {
            totals: [ours.totals, theirs.totals],
            ..Overlap::default()
        };
        for (i, j) in tiles
            .iter()
            .flat_map(|tile| tile.a_range().zip(tile.b_range()))
        {
            overlap.shared[usage(self.a, i)][usage(b, j)] += ours.letters[i].min(theirs.letters[j]);
        }
        overlap
    }
}
