//! Weighs a shared thing by how few authors have it.
//!
//! Everybody writes the loop that the task calls for, so sharing it says nothing. What `k` of the
//! `n` authors with code have weighs `(ln((n + 2) / k) / ln((n + 2) / 2))²`. For `n` = 30:
//!
//! ```text
//! k        1 or 2   4      8      16     30
//! weight   1        0.56   0.25   0.06   0.0005
//! ```
//!
//! The weight never reaches 0, since a hard cut would hide a large ring of copiers. Authors are
//! counted and not submissions, so handing in five attempts does not make one's code common.

use rustc_hash::FxHashMap;

use super::Constants;
use super::profile::Profile;

/// The class counts as if so many more had written something else, so that what all have still
/// weighs a little.
const IMAGINED_AUTHORS: usize = 2;

pub struct Authors {
    /// The author of each submission, as a number.
    pub of: Vec<u32>,
    /// How many have code of their own.
    pub with_code: usize,
    submissions: Vec<Vec<usize>>,
    /// By the number of authors.
    rarities: Vec<f32>,
}

impl Authors {
    pub fn new(profiles: &[Profile], constants: &Constants) -> Self {
        let mut ids = FxHashMap::default();
        let mut of = Vec::new();
        let mut submissions: Vec<Vec<usize>> = Vec::new();
        for (index, profile) in profiles.iter().enumerate() {
            let fresh = submissions.len();
            let id = *ids.entry(&profile.submission.author).or_insert(fresh);
            if id == fresh {
                submissions.push(Vec::new());
            }
            submissions[id].push(index);
            of.push(id as u32);
        }
        let with_code = submissions
            .iter()
            .filter(|own| own.iter().any(|&index| profiles[index].has_code()))
            .count();
        Self {
            rarities: (0..=submissions.len())
                .map(|count| rarity(count, with_code, constants.rarity_power))
                .collect(),
            of,
            with_code,
            submissions,
        }
    }

    /// The submissions of each author.
    pub fn submissions(&self) -> &[Vec<usize>] {
        &self.submissions
    }

    /// The weight of something that so many authors have.
    pub fn rarity(&self, authors: u32) -> f32 {
        self.rarities[authors as usize]
    }
}

fn rarity(authors: usize, authors_with_code: usize, power: f32) -> f32 {
    let size = (authors_with_code.max(1) + IMAGINED_AUTHORS) as f32;
    let surprise = |authors: usize| (size / authors as f32).ln();
    // It takes two to share, so nothing is rarer than that.
    (surprise(authors.max(2)) / surprise(2)).powf(power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weight_falls_from_one_and_stays_above_zero() {
        for (authors, weight) in [(1, 1.0), (2, 1.0), (4, 0.5625), (8, 0.25), (30, 0.00054)] {
            assert!((rarity(authors, 30, 2.0) - weight).abs() < 1e-5);
        }
    }
}
