//! Groups the windows of a class, and weighs each letter by how few authors have those around it.
//!
//! A window is a fixed number of normalised letters in a row. Windows that are equal up to a
//! renaming form a *group*, and the PDAWG lists all groups of two or more in one pass.
//!
//! A letter lies in several windows, and is as common as the most common of them. If one is had by
//! 30 authors and all others by 2, it weighs as what 30 have. Otherwise an idiom that everybody
//! writes would look rare just because an unusual line follows it.
//!
//! No window crosses the end of a segment of a [`Profile`], so the first letters of each end none.

use rayon::prelude::*;

use super::distinct;
use super::profile::Profile;
use super::rarity::Authors;
use super::score::ByUsage;
use crate::detect::index::{Index, Place};
use crate::pdawg;

/// The letters of a window in a small task, where a longer one would leave nothing to show.
pub const SHORT_WINDOW: usize = 8;
/// In place of a group: for a window that occurs once, and for a letter that ends no window.
pub const UNIQUE: u32 = u32::MAX;

/// In its index, a place's `file` is a submission, and its `token` a letter.
#[derive(Default)]
pub struct WindowsBuilder {
    index: Index,
    added: usize,
}

pub struct Windows {
    /// The letters in a window.
    pub len: usize,
    /// For each letter of each submission, the group of the window that ends with it.
    pub groups: Vec<Vec<u32>>,
    /// By submission.
    pub weights: Vec<Weights>,
    /// For each group, the number of authors who have it.
    authors: Vec<u32>,
    /// For each group, the submissions that have it, in order.
    holders: Vec<Box<[u32]>>,
}

/// The rarity of a submission's letters.
pub struct Weights {
    pub letters: Vec<f32>,
    pub totals: ByUsage,
}

impl WindowsBuilder {
    pub fn add(&mut self, profile: &Profile) -> Result<(), pdawg::Error> {
        for segment in &profile.segments {
            if segment.len() < SHORT_WINDOW {
                continue;
            }
            let start = Place {
                file: self.added,
                token: segment.start,
            };
            let units = &profile.units[segment.clone()];
            self.index
                .add(start, units.iter().map(|unit| unit.letter))?;
        }
        self.added += 1;
        Ok(())
    }

    /// `len` is the number of letters in a window.
    pub fn finish(self, len: usize, profiles: &[Profile], authors: &Authors) -> Windows {
        let mut windows = self.into_groups(len, profiles, authors);
        windows.weights = profiles
            .par_iter()
            .zip(&windows.groups)
            .map(|(profile, groups)| windows.weigh(profile, groups, authors))
            .collect();
        windows
    }

    /// Frees the index, and leaves the weights empty.
    fn into_groups(self, len: usize, profiles: &[Profile], authors: &Authors) -> Windows {
        let ungrouped = |profile: &Profile| vec![UNIQUE; profile.units.len()];
        let mut windows = Windows {
            len,
            groups: profiles.iter().map(ungrouped).collect(),
            weights: Vec::new(),
            authors: Vec::new(),
            holders: Vec::new(),
        };
        for (repeat, group) in self.index.pdawg().repeats(len).shortest().zip(0..) {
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
        let mut letters = Vec::with_capacity(groups.len());
        for segment in &profile.segments {
            let groups = &groups[segment.clone()];
            let counts: Vec<u32> = groups.iter().map(|&group| self.authors_of(group)).collect();
            for letter in 0..counts.len() {
                // The windows that hold a letter end with it, or with one of the next few.
                let most = counts[letter..].iter().take(self.len).max();
                letters.push(authors.rarity(most.copied().unwrap_or(1)));
            }
        }
        let mut totals = ByUsage::default();
        for (unit, weight) in profile.units.iter().zip(&letters) {
            totals[unit.usage as usize] += weight;
        }
        Weights { letters, totals }
    }
}
