//! Tiles two submissions with their shared windows, and scores the result.

use rustc_hash::FxHashMap;

use super::Analysis;
use super::windows::{UNIQUE, WINDOW};
use crate::detect::align::Run;
use crate::detect::tiling::Coverage;

/// Of a window that one submission repeats, only so many places are tried.
const MAX_PLACES: usize = 32;

#[derive(Clone, Copy, Debug)]
pub struct Scored {
    pub a: usize,
    pub b: usize,
    pub score: f32,
    /// The share of each side's letters that lie in tiles.
    pub coverage: [f32; 2],
    pub longest: usize,
}

/// The weight that two submissions share in some view, and the total of each.
pub type Overlap = (f32, [f32; 2]);

/// Each view closes a part of the distance to 1 that the others leave, so none can lower the score.
/// The square spreads the top of the range, where pairs need telling apart.
fn combine(tiles: Overlap, [form, wording, vocabulary]: [Overlap; 3]) -> f32 {
    // Against the geometric mean, which does not flatter a small submission.
    let mutual = |(shared, [a, b]): Overlap| shared / (a * b).sqrt().max(f32::MIN_POSITIVE);
    // Against the smaller side, which padding cannot dilute. The constant keeps a few common lines from counting as all of it.
    let contained = |(shared, [a, b]): Overlap| shared / (a.min(b) + 5.0);
    let signs = [
        0.95 * mutual(tiles),
        0.7 * contained(form),
        0.7 * contained(wording),
        0.4 * mutual(vocabulary),
    ];
    (1.0 - signs.iter().map(|sign| 1.0 - sign).product::<f32>()).powi(2)
}

/// Matches one submission with others.
pub struct Matcher<'a> {
    class: Analysis<'a>,
    a: usize,
    /// The first letter that ends a window of each class; and for each letter, the next that does.
    first: FxHashMap<u32, u32>,
    next: Vec<u32>,
}

impl<'a> Matcher<'a> {
    pub fn new(class: Analysis<'a>, a: usize) -> Self {
        let classes = &class.windows.classes[a];
        let (mut first, mut next) = (FxHashMap::default(), vec![UNIQUE; classes.len()]);
        for (index, &window) in classes
            .iter()
            .enumerate()
            .rev()
            .filter(|&(_, &window)| window != UNIQUE)
        {
            next[index] = first.insert(window, index as u32).unwrap_or(UNIQUE);
        }
        Self {
            class,
            a,
            first,
            next,
        }
    }

    /// A tile is a chain of p-matching windows, so its names need to agree only nearby. That is what lets
    /// a renaming differ from one function to the next.
    pub fn tiles(&self, b: usize) -> Vec<Run> {
        let (ours, theirs) = (
            &self.class.windows.classes[self.a],
            &self.class.windows.classes[b],
        );
        let agree = |i: usize, j: usize| {
            ours.get(i)
                .is_some_and(|&window| window != UNIQUE && theirs.get(j) == Some(&window))
        };
        let mut runs = Vec::new();
        for (j, window) in theirs
            .iter()
            .enumerate()
            .filter(|&(_, &window)| window != UNIQUE)
        {
            let places = std::iter::successors(self.first.get(window).copied(), |&i| {
                Some(self.next[i as usize]).filter(|&i| i != UNIQUE)
            });
            for i in places
                .take(MAX_PLACES)
                .map(|i| i as usize)
                .filter(|&i| !agree(i - 1, j - 1))
            {
                let windows = (0..)
                    .take_while(|offset| agree(i + offset, j + offset))
                    .count();
                runs.push(Run {
                    a: i + 1 - WINDOW,
                    b: j + 1 - WINDOW,
                    len: windows + WINDOW - 1,
                });
            }
        }
        runs.iter_mut()
            .for_each(|run| self.drop_stray_header(run, b));
        runs.retain(|run| run.len >= WINDOW);
        Coverage::new(ours.len(), theirs.len()).tile(runs, WINDOW)
    }

    /// All functions start alike, so a match runs on into whichever one comes next. That would pair the wrong names.
    fn drop_stray_header(&self, run: &mut Run, b: usize) {
        let (ours, theirs) = (
            &self.class.profiles[self.a].units,
            &self.class.profiles[b].units,
        );
        let header = (run.len - WINDOW + 1..run.len).find(|offset| {
            ours[run.a + offset].starts_function && theirs[run.b + offset].starts_function
        });
        run.len = header.unwrap_or(run.len);
    }

    pub fn score(&self, b: usize) -> Scored {
        let Analysis {
            profiles,
            windows,
            surfaces,
            ..
        } = self.class;
        let tiles = self.tiles(b);
        let (letters, longest) = (
            tiles.iter().map(|tile| tile.len).sum::<usize>(),
            tiles.iter().map(|tile| tile.len).max().unwrap_or(0),
        );
        if profiles[self.a].is_identical_to(&profiles[b]) {
            return Scored {
                a: self.a,
                b,
                score: 1.0,
                coverage: [1.0; 2],
                longest,
            };
        }
        let (ours, theirs) = (&windows.weights[self.a], &windows.weights[b]);
        let weight = |tile: &Run| {
            (ours[tile.a + tile.len] - ours[tile.a]).min(theirs[tile.b + tile.len] - theirs[tile.b])
        };
        let tiled = (
            tiles.iter().map(weight).sum(),
            [ours[ours.len() - 1], theirs[theirs.len() - 1]],
        );
        let score = combine(
            tiled,
            surfaces
                .each_ref()
                .map(|surface| surface.overlap(self.a, b)),
        );
        let coverage =
            [self.a, b].map(|side| letters as f32 / profiles[side].units.len().max(1) as f32);
        Scored {
            a: self.a,
            b,
            score,
            coverage,
            longest,
        }
    }
}
