//! Measures the likeness of the code as it was written, which normalising discards.
//!
//! Two people who solve one task can agree once normalised. They rarely also agree in punctuation,
//! wording and names. These measures add to a score, and are never required.
//!
//! A measure turns a submission into a set of *features*, each weighed by its rarity. In
//! `total = add(total, 1)`, wording finds `total = add ( total`, `= add ( total ,` and two more.
//! Vocabulary finds `total`, `add` and `1`. Two submissions share the features that are in both
//! sets, wherever and however often they occur.
//!
//! A feature is kept as a hash of 31 bits. A collision adds one feature's weight by mistake.

use std::hash::BuildHasher;

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::distinct;
use super::identity::declared_names;
use super::profile::Profile;
use super::rarity::Authors;
use super::score::Overlap;
use crate::detect::align::shape;
use crate::lang::{Kind, Tokens};

const FORM_TOKENS: usize = 12;
const WORDING_TOKENS: usize = 5;

/// The measures other than tiles, by what their features are.
#[derive(Clone, Copy)]
pub enum Measure {
    /// Twelve tokens in a row, whatever their values and their names, but for a library's functions.
    Form,
    /// Five tokens in a row, letter for letter.
    Wording,
    /// Names, numbers and the words in strings, in any letter case.
    Vocabulary,
}

impl Measure {
    /// Gives `found` the hash of each feature of the tokens at `indexes`, and its last token.
    fn read(
        self,
        tokens: &Tokens,
        indexes: &[usize],
        declared: &FxHashSet<&str>,
        found: impl FnMut(u64, usize),
    ) {
        match self {
            Self::Form => {
                let calls_library = |index: usize| {
                    let is_member =
                        index > 0 && matches!(tokens.syntax(index - 1), "." | "->" | "::");
                    tokens.kind(index) == Kind::Name
                        && tokens.syntax_at(index + 1) == "("
                        && !is_member
                        && !declared.contains(tokens.spelling(index))
                };
                let code = |index| {
                    if calls_library(index) {
                        FxBuildHasher.hash_one(tokens.spelling(index)) as u32
                    } else {
                        shape(tokens, index).into()
                    }
                };
                read_phrases(indexes, FORM_TOKENS, code, found);
            }
            Self::Wording => {
                let code = |index| FxBuildHasher.hash_one(tokens.spelling(index)) as u32;
                read_phrases(indexes, WORDING_TOKENS, code, found);
            }
            Self::Vocabulary => read_words(tokens, indexes, found),
        }
    }
}

/// Finds every `len` tokens in a row. Tokens count as equal if their `code` is.
fn read_phrases(
    indexes: &[usize],
    len: usize,
    code: impl Fn(usize) -> u32,
    mut found: impl FnMut(u64, usize),
) {
    let codes: Vec<u32> = indexes.iter().map(|&index| code(index)).collect();
    for (start, phrase) in codes.windows(len).enumerate() {
        found(FxBuildHasher.hash_one(phrase), indexes[start + len - 1]);
    }
}

fn read_words(tokens: &Tokens, indexes: &[usize], mut found: impl FnMut(u64, usize)) {
    for &index in indexes {
        let kind = tokens.kind(index);
        if !matches!(kind, Kind::Name | Kind::Number | Kind::String) {
            continue;
        }
        let is_break = |character: char| kind == Kind::String && !character.is_alphanumeric();
        for word in tokens.spelling(index).split(is_break) {
            if !word.is_empty() {
                found(hash_ignoring_case(word), index);
            }
        }
    }
}

fn hash_ignoring_case(word: &str) -> u64 {
    let mut hash = 0u64;
    for byte in word.bytes() {
        hash = FxBuildHasher.hash_one((hash, byte.to_ascii_lowercase()));
    }
    hash
}

/// A hash, with the lowest bit set if the feature lies in unused code.
///
/// One `u32` saves memory, and sorts a live occurrence just before an unused one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Feature(u32);

impl Feature {
    fn new(hash: u64, is_unused: bool) -> Self {
        Self((hash as u32) << 1 | u32::from(is_unused))
    }

    fn hash(self) -> u32 {
        self.0 >> 1
    }

    fn is_unused(self) -> bool {
        self.0 & 1 == 1
    }
}

/// Sorted, and each hash once. A feature is unused only if all its occurrences are.
fn features(measure: Measure, profile: &Profile) -> Vec<Feature> {
    let declared = match measure {
        Measure::Form => declared_names(profile),
        _ => FxHashSet::default(),
    };
    let mut features = Vec::new();
    for (number, document) in profile.submission.documents.iter().enumerate() {
        let is_unused = profile.unused_tokens(number);
        let indexes: Vec<usize> = profile.own_tokens(number).collect();
        measure.read(&document.tokens, &indexes, &declared, |hash, token| {
            features.push(Feature::new(hash, is_unused[token]));
        });
    }
    features.sort_unstable();
    features.dedup_by_key(|feature| feature.hash());
    features.shrink_to_fit();
    features
}

/// How many authors have each hash that more than one has. `features` are by submission.
fn count_authors(features: &[Vec<Feature>], authors: &Authors) -> FxHashMap<u32, u32> {
    let hashes_of_author = |own: &Vec<usize>| {
        let all = own.iter().flat_map(|&submission| &features[submission]);
        distinct(all.map(|feature| feature.hash()))
    };
    let by_author = authors.submissions().par_iter();
    let mut hashes: Vec<u32> = by_author.flat_map_iter(hashes_of_author).collect();
    hashes.par_sort_unstable();
    hashes
        .chunk_by(u32::eq)
        .filter(|equal| equal.len() > 1)
        .map(|equal| (equal[0], equal.len() as u32))
        .collect()
}

/// The features of one submission.
struct Weighed {
    /// The hash and weight of those that another author has too, by hash. No other can be shared.
    shareable: Vec<(u32, f32)>,
    /// The weight of all, shareable or not.
    total: f32,
}

impl Weighed {
    fn new(
        features: Vec<Feature>,
        profile: &Profile,
        counts: &FxHashMap<u32, u32>,
        authors: &Authors,
    ) -> Self {
        let mut shareable = Vec::new();
        let mut total = 0.0;
        for feature in features {
            let count = counts.get(&feature.hash()).copied().unwrap_or(1);
            let factor = if feature.is_unused() {
                profile.unused_weight()
            } else {
                1.0
            };
            let weight = authors.rarity(count) * factor;
            if count > 1 {
                shareable.push((feature.hash(), weight));
            }
            total += weight;
        }
        shareable.shrink_to_fit();
        Self { shareable, total }
    }
}

/// The features of every submission in one measure.
pub struct Surface(Vec<Weighed>);

impl Surface {
    pub fn new(measure: Measure, profiles: &[Profile], authors: &Authors) -> Self {
        let features: Vec<_> = profiles
            .par_iter()
            .map(|profile| features(measure, profile))
            .collect();
        let counts = count_authors(&features, authors);
        let weighed = features
            .into_par_iter()
            .zip(profiles)
            .map(|(features, profile)| Weighed::new(features, profile, &counts, authors));
        Self(weighed.collect())
    }

    /// How many features of their live code the two have, and no other author.
    pub fn count_exclusive(&self, a: usize, b: usize) -> usize {
        let theirs = &self.0[b].shareable;
        let is_in_theirs = |hash| {
            theirs
                .binary_search_by_key(&hash, |&(hash, _)| hash)
                .is_ok()
        };
        // Only what just two authors have weighs 1.
        let ours = self.0[a].shareable.iter();
        ours.filter(|&&(hash, weight)| weight >= 1.0 && is_in_theirs(hash))
            .count()
    }

    /// A feature that both have counts with the lesser of its two weights.
    pub fn overlap(&self, a: usize, b: usize) -> Overlap {
        let ours = &self.0[a].shareable;
        let theirs = &self.0[b].shareable;
        let mut shared = 0.0;
        let (mut i, mut j) = (0, 0);
        // A merge of sorted lists. Hashes compare at random, so it is written to need no branch.
        while i < ours.len() && j < theirs.len() {
            let (our_hash, our_weight) = ours[i];
            let (their_hash, their_weight) = theirs[j];
            let weight = our_weight.min(their_weight);
            shared += if our_hash == their_hash { weight } else { 0.0 };
            i += usize::from(our_hash <= their_hash);
            j += usize::from(their_hash <= our_hash);
        }
        Overlap {
            shared,
            total_a: self.0[a].total,
            total_b: self.0[b].total,
        }
    }
}
