//! Seeds: the short p-matches from which alignments start.
//!
//! A match of 30 tokens holds many shorter ones. Only the one at its right end is a seed: the one
//! after which the two places go on differently.

use rayon::prelude::*;

use crate::detect::index::{Index, Place};
use crate::detect::interrupt;
use crate::pdawg::{Repeats, Symbol};

/// Each occurrence of a repeat is paired with so many others: those that share most on its left.
/// This keeps the work linear where thousands of places have the same idiom.
const NEIGHBOURS: usize = 4;

/// The last token of a seed in both places. `a` is the earlier.
#[derive(Clone, Copy)]
pub struct Seed {
    pub a: Place,
    pub b: Place,
}

/// A seed as the positions in the index just past it. It is small, because there are very many.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SeedEnds {
    a: u32,
    b: u32,
}

impl SeedEnds {
    pub fn first_file(self, index: &Index) -> usize {
        index.place(self.a as usize - 1).file
    }

    pub fn locate(self, index: &Index) -> Seed {
        Seed {
            a: index.place(self.a as usize - 1),
            b: index.place(self.b as usize - 1),
        }
    }
}

/// Where one occurrence of a repeat ends, and what comes next.
struct Ending {
    position: u32,
    following: Symbol,
}

/// The seeds of one index, sorted.
pub fn find(repeats: &Repeats, index: &Index) -> Vec<SeedEnds> {
    let symbols = index.pdawg().text().symbols();
    let mut seeds = Vec::new();
    let mut endings = Vec::new();
    for repeat in repeats.shortest() {
        interrupt::check();
        endings.clear();
        endings.extend(repeat.ends().map(|end| Ending {
            position: end as u32,
            following: symbols[end],
        }));
        for (number, ours) in endings.iter().enumerate() {
            for theirs in endings[number + 1..].iter().take(NEIGHBOURS) {
                if ours.following != theirs.following {
                    seeds.push(SeedEnds {
                        a: ours.position.min(theirs.position),
                        b: ours.position.max(theirs.position),
                    });
                }
            }
        }
    }
    seeds.par_sort_unstable();
    seeds
}
