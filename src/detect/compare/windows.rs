//! Every run of [`WINDOW`] letters in the class, grouped by p-match and weighed by how few authors have it.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::distinct;
use super::profile::Profile;
use super::rarity::Authors;
use crate::detect::index::{Index, Place};
use crate::pdawg;

/// The shortest match, in normalised letters.
pub const WINDOW: usize = 8;
/// The class of a window that occurs once, and of a letter with too few before it to end a window.
pub const UNIQUE: u32 = u32::MAX;
/// A window that more submissions have proposes only some of them as partners.
const MAX_PROPOSED: usize = 24;

#[derive(Default)]
pub struct WindowsBuilder {
    index: Index,
    added: usize,
}

pub struct Windows {
    /// For each letter of each submission, the class of the window that ends with it.
    pub classes: Vec<Vec<u32>>,
    /// For each class, the number of authors who have it.
    pub authors: Vec<u32>,
    /// For each class, the submissions that have it, in order.
    holders: Vec<Box<[u32]>>,
    /// For each letter of each submission, the weight of those before it; and the total last.
    pub weights: Vec<Vec<f32>>,
}

impl WindowsBuilder {
    pub fn add(&mut self, profile: &Profile) -> Result<(), pdawg::Error> {
        for segment in profile
            .segments
            .iter()
            .filter(|segment| segment.units.len() >= WINDOW)
        {
            let letters = profile.units[segment.units.clone()]
                .iter()
                .map(|unit| unit.letter);
            self.index.add(
                Place {
                    file: self.added,
                    token: segment.units.start,
                },
                letters,
            )?;
        }
        self.added += 1;
        Ok(())
    }

    pub fn finish(self, profiles: &[Profile], everyone: &Authors) -> Windows {
        let mut classes: Vec<Vec<u32>> = profiles
            .iter()
            .map(|profile| vec![UNIQUE; profile.units.len()])
            .collect();
        let (mut authors, mut holders) = (Vec::new(), Vec::new());
        for (repeat, class) in self.index.pdawg().repeats(WINDOW).shortest().zip(0..) {
            let places = repeat.ends().map(|end| self.index.place(end - 1));
            let files = distinct(
                places
                    .inspect(|place| classes[place.file][place.token] = class)
                    .map(|place| place.file as u32),
            );
            authors
                .push(distinct(files.iter().map(|&file| everyone.of[file as usize])).len() as u32);
            holders.push(files.into());
        }
        drop(self);
        let mut windows = Windows {
            classes,
            authors,
            holders,
            weights: Vec::new(),
        };
        windows.weights = profiles
            .par_iter()
            .zip(&windows.classes)
            .map(|(profile, classes)| windows.weigh(profile, classes, everyone))
            .collect();
        windows
    }
}

impl Windows {
    pub fn authors_of(&self, class: u32) -> u32 {
        self.authors.get(class as usize).copied().unwrap_or(1)
    }

    /// A letter is as common as the most common window that holds it.
    fn weigh(&self, profile: &Profile, classes: &[u32], authors: &Authors) -> Vec<f32> {
        let mut sums = Vec::with_capacity(classes.len() + 1);
        sums.push(0.0);
        for segment in &profile.segments {
            let counts: Vec<u32> = classes[segment.units.clone()]
                .iter()
                .map(|&class| self.authors_of(class))
                .collect();
            let factor = if segment.is_live {
                1.0
            } else {
                profile.unused_weight()
            };
            for index in 0..counts.len() {
                let most = counts[index..]
                    .iter()
                    .take(WINDOW)
                    .max()
                    .copied()
                    .unwrap_or(1);
                sums.push(sums[sums.len() - 1] + factor * authors.rarity(most));
            }
        }
        sums
    }

    /// Each submission with the `count` others that share the largest part of their weight with it.
    pub fn likeliest_partners(
        &self,
        count: usize,
        authors: &Authors,
        may_pair: impl Fn(usize, usize) -> bool + Sync,
    ) -> Vec<(usize, usize)> {
        let total = |submission: usize| {
            self.weights[submission]
                .last()
                .copied()
                .unwrap_or(0.0)
                .max(1.0)
        };
        let partners = |a: usize| {
            let mut shared: FxHashMap<u32, f32> = FxHashMap::default();
            for class in distinct(
                self.classes[a]
                    .iter()
                    .copied()
                    .filter(|&class| self.authors_of(class) > 1),
            ) {
                let (holders, weight) = (
                    &self.holders[class as usize],
                    authors.rarity(self.authors_of(class)),
                );
                // Of many holders, the neighbours in one fixed order: the members of a large ring then propose each other every time.
                let from = if holders.len() <= MAX_PROPOSED {
                    0
                } else {
                    holders
                        .partition_point(|&b| (b as usize) < a)
                        .saturating_sub(2)
                };
                let proposed = holders[from..]
                    .iter()
                    .take(if holders.len() <= MAX_PROPOSED {
                        MAX_PROPOSED
                    } else {
                        5
                    });
                proposed.for_each(|&b| *shared.entry(b).or_default() += weight);
            }
            let shares = shared
                .into_iter()
                .map(|(b, weight)| (b as usize, weight))
                .filter(|&(b, _)| may_pair(a, b));
            let mut shares: Vec<_> = shares
                .map(|(b, weight)| {
                    (
                        std::cmp::Reverse((weight / total(a).min(total(b))).to_bits()),
                        b,
                    )
                })
                .collect();
            shares.sort_unstable();
            shares.into_iter().take(count).map(move |(_, b)| (a, b))
        };
        (0..self.classes.len())
            .into_par_iter()
            .flat_map_iter(partners)
            .collect()
    }
}
