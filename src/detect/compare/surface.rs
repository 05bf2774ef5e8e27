//! Likeness of the code as it was written, which the normalised view discards.
//!
//! Two people who solve one task can agree once normalised. They rarely also agree in punctuation,
//! wording and names. These views add to a score, and are never required.

use std::hash::BuildHasher;

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::matching::Overlap;
use super::profile::Profile;
use super::rarity::Authors;
use crate::detect::align::shape;
use crate::lang::{Kind, Tokens};

#[derive(Clone, Copy)]
pub enum Measure {
    /// Runs of twelve tokens, whatever their names and values.
    Form,
    /// Runs of five tokens, letter for letter.
    Wording,
    /// Names, numbers and the words in strings, in any letter case.
    Vocabulary,
}

impl Measure {
    pub const ALL: [Self; 3] = [Self::Form, Self::Wording, Self::Vocabulary];

    /// Gives each feature of the tokens at `indexes` to `found`, with the token that it ends at.
    fn read(self, tokens: &Tokens, indexes: &[usize], mut found: impl FnMut(u64, usize)) {
        let mut runs = |len: usize, code: &dyn Fn(usize) -> u32| {
            let codes: Vec<u32> = indexes.iter().map(|&index| code(index)).collect();
            codes
                .windows(len)
                .zip(indexes.iter().skip(len - 1))
                .for_each(|(run, &last)| found(FxBuildHasher.hash_one(run), last));
        };
        match self {
            Self::Form => runs(12, &|index| shape(tokens, index).into()),
            Self::Wording => runs(5, &|index| {
                FxBuildHasher.hash_one(tokens.spelling(index)) as u32
            }),
            Self::Vocabulary => {
                for &index in indexes.iter().filter(|&&index| {
                    matches!(tokens.kind(index), Kind::Name | Kind::Number | Kind::String)
                }) {
                    let is_break = |character: char| {
                        tokens.kind(index) == Kind::String && !character.is_alphanumeric()
                    };
                    for word in tokens
                        .spelling(index)
                        .split(is_break)
                        .filter(|word| !word.is_empty())
                    {
                        found(
                            word.bytes().fold(0, |hash, byte| {
                                FxBuildHasher.hash_one((hash, byte.to_ascii_lowercase()))
                            }),
                            index,
                        );
                    }
                }
            }
        }
    }
}

/// The features of every submission in one view.
pub struct Surface {
    /// Those that another author has too, by hash, with their weights.
    shared: Vec<Vec<(u32, f32)>>,
    /// The weight of all its features.
    totals: Vec<f32>,
}

/// Sorted and distinct. The lowest bit says that the feature occurs only in unused code.
fn features(view: Measure, profile: &Profile) -> Vec<u32> {
    let mut features = Vec::new();
    for (number, document) in profile.submission.documents.iter().enumerate() {
        let is_unused = profile.unused_tokens(number);
        let indexes: Vec<usize> = profile.own_tokens(number).collect();
        view.read(&document.tokens, &indexes, |hash, token| {
            features.push((hash as u32) << 1 | u32::from(is_unused[token]))
        });
    }
    features.sort_unstable();
    features.dedup_by_key(|feature| *feature >> 1);
    features.shrink_to_fit();
    features
}

impl Surface {
    pub fn new(view: Measure, profiles: &[Profile], authors: &Authors) -> Self {
        let features: Vec<Vec<u32>> = profiles
            .par_iter()
            .map(|profile| features(view, profile))
            .collect();
        let mut all: Vec<u32> = authors
            .submissions()
            .par_iter()
            .flat_map_iter(|own| {
                super::distinct(
                    own.iter()
                        .flat_map(|&index| &features[index])
                        .map(|feature| feature >> 1),
                )
            })
            .collect();
        all.par_sort_unstable();
        let counts: FxHashMap<u32, u32> = all
            .chunk_by(u32::eq)
            .filter(|run| run.len() > 1)
            .map(|run| (run[0], run.len() as u32))
            .collect();
        drop(all);
        let weigh = |(features, profile): (Vec<u32>, &Profile)| {
            let (mut shared, mut total) = (Vec::new(), 0.0);
            for feature in features {
                let count = counts.get(&(feature >> 1));
                let weight = authors.rarity(count.copied().unwrap_or(1))
                    * if feature & 1 == 0 {
                        1.0
                    } else {
                        profile.unused_weight()
                    };
                shared.extend(count.map(|_| (feature >> 1, weight)));
                total += weight;
            }
            shared.shrink_to_fit();
            (shared, total)
        };
        let (shared, totals) = features.into_par_iter().zip(profiles).map(weigh).unzip();
        Self { shared, totals }
    }

    pub fn overlap(&self, a: usize, b: usize) -> Overlap {
        let (ours, theirs) = (&self.shared[a], &self.shared[b]);
        let (mut i, mut j, mut sum) = (0, 0, 0.0);
        while let (Some(&(x, our_weight)), Some(&(y, their_weight))) = (ours.get(i), theirs.get(j))
        {
            sum += if x == y {
                our_weight.min(their_weight)
            } else {
                0.0
            };
            (i, j) = (i + usize::from(x <= y), j + usize::from(y <= x));
        }
        (sum, [self.totals[a], self.totals[b]])
    }
}
