//! Groups the windows of a class, and weighs each letter by how few authors have those around it.
//!
//! A window is [`WINDOW`] normalised letters in a row. Windows that are equal up to a renaming
//! form a *group*, and the PDAWG lists all groups of two or more in one pass.
//!
//! A letter lies in up to eight windows, and is as common as the most common of them. If those
//! are had by 2, 2, 2, 30, 2, 2, 2 and 2 authors, it weighs as what 30 have. Otherwise an idiom
//! that everybody writes would look rare just because an unusual line follows it.
//!
//! No window crosses the end of a [`Segment`](super::profile::Segment), so the first seven letters
//! of each end none.

use std::ops::Range;

use rayon::prelude::*;

use super::distinct;
use super::profile::Profile;
use super::rarity::Authors;
use crate::detect::index::{Index, Place};
use crate::pdawg;

/// The shortest match, in normalised letters.
pub const WINDOW: usize = 8;
/// In place of a group: for a window that occurs once, and for a letter that ends no window.
pub const UNIQUE: u32 = u32::MAX;

/// In its index, a place's `file` is a submission, and its `token` a letter.
#[derive(Default)]
pub struct WindowsBuilder {
    index: Index,
    added: usize,
}

pub struct Windows {
    /// For each letter of each submission, the group of the window that ends with it.
    pub groups: Vec<Vec<u32>>,
    /// By submission.
    pub weights: Vec<Weights>,
    /// For each group, the number of authors who have it.
    authors: Vec<u32>,
    /// For each group, the submissions that have it, in order.
    holders: Vec<Box<[u32]>>,
}

/// The weights of a submission's letters, summed up so that any range takes one subtraction.
pub struct Weights {
    /// For each letter, the weight of all before it; and the total last.
    before: Vec<f32>,
}

impl Weights {
    pub fn of(&self, letters: Range<usize>) -> f32 {
        self.before[letters.end] - self.before[letters.start]
    }

    pub fn total(&self) -> f32 {
        self.before[self.before.len() - 1]
    }
}

impl WindowsBuilder {
    pub fn add(&mut self, profile: &Profile) -> Result<(), pdawg::Error> {
        for segment in &profile.segments {
            if segment.units.len() < WINDOW {
                continue;
            }
            let start = Place {
                file: self.added,
                token: segment.units.start,
            };
            let units = &profile.units[segment.units.clone()];
            self.index
                .add(start, units.iter().map(|unit| unit.letter))?;
        }
        self.added += 1;
        Ok(())
    }

    pub fn finish(self, profiles: &[Profile], authors: &Authors) -> Windows {
        let mut windows = self.into_groups(profiles, authors);
        windows.weights = profiles
            .par_iter()
            .zip(&windows.groups)
            .map(|(profile, groups)| windows.weigh(profile, groups, authors))
            .collect();
        windows
    }

    /// Frees the index, and leaves the weights empty.
    fn into_groups(self, profiles: &[Profile], authors: &Authors) -> Windows {
        let ungrouped = |profile: &Profile| vec![UNIQUE; profile.units.len()];
        let mut windows = Windows {
            groups: profiles.iter().map(ungrouped).collect(),
            weights: Vec::new(),
            authors: Vec::new(),
            holders: Vec::new(),
        };
        for (repeat, group) in self.index.pdawg().repeats(WINDOW).shortest().zip(0..) {
            let mut holders = Vec::new();
            for end in repeat.ends() {
                let last = self.index.place(end - 1);
                windows.groups[last.file][last.token] = group;
                holders.push(last.file as u32);
            }
            holders.sort_unstable();
            holders.dedup();
            let its_authors = distinct(holders.iter().map(|&holder| authors.of[holder as usize]));
            windows.authors.push(its_authors.len() as u32);
            windows.holders.push(holders.into());
        }
        windows
    }
}

impl Windows {
    /// How many authors have a window of this group. That is 1 for [`UNIQUE`].
    pub fn authors_of(&self, group: u32) -> u32 {
        self.authors.get(group as usize).copied().unwrap_or(1)
    }

    pub fn holders_of(&self, group: u32) -> &[u32] {
        &self.holders[group as usize]
    }

    fn weigh(&self, profile: &Profile, groups: &[u32], authors: &Authors) -> Weights {
        let mut before = Vec::with_capacity(groups.len() + 1);
        let mut sum = 0.0;
        before.push(sum);
        for segment in &profile.segments {
            let factor = if segment.is_live {
                1.0
            } else {
                profile.unused_weight()
            };
            let groups = &groups[segment.units.clone()];
            let counts: Vec<u32> = groups.iter().map(|&group| self.authors_of(group)).collect();
            for letter in 0..counts.len() {
                // The windows that hold a letter end with it, or with one of the next seven.
                let most = counts[letter..].iter().take(WINDOW).max();
                sum += factor * authors.rarity(most.copied().unwrap_or(1));
                before.push(sum);
            }
        }
        Weights { before }
    }
}
