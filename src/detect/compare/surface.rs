//! Measures the likeness of the code as it was written, which normalising discards.
//!
//! Two people who solve one task can agree once normalised. They rarely also agree in punctuation,
//! wording and names. These measures add to a score, and are never required.
//!
//! A measure turns a submission into a set of *features*, each weighed by its rarity. In
//! `total = add(total, 1)`, wording finds `total = add ( total`, `= add ( total ,` and two more.
//! Two submissions share the features that are in both sets, wherever and however often they occur.
//!
//! A feature is kept as a hash of 30 bits. A collision adds one feature's weight by mistake.

use std::hash::BuildHasher;

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::distinct;
use super::identity::declared_names;
use super::profile::Profile;
use super::rarity::Authors;
use super::score::{ByUsage, Overlap};
use crate::detect::align::shape;
use crate::lang::{Kind, Tokens};
use crate::normalize::Usage;

/// The measures other than tiles, by what their features are.
#[derive(Clone, Copy)]
pub enum Measure {
    /// Tokens in a row, whatever their values and their names, but for a library's functions.
    Form,
    /// Tokens in a row, letter for letter. A string counts as its words, so that a message or a
    /// query is not lost to one changed word.
    Wording,
}

/// Tokens as a measure sees them: those with equal codes count as equal.
#[derive(Default)]
struct Coded {
    codes: Vec<u32>,
    usages: Vec<Usage>,
}

impl Coded {
    fn push(&mut self, code: u32, usage: Usage) {
        self.codes.push(code);
        self.usages.push(usage);
    }

    fn push_wording(&mut self, tokens: &Tokens, index: usize, usage: Usage) {
        let spelling = tokens.spelling(index);
        let known = self.codes.len();
        if tokens.kind(index) == Kind::String {
            let words = spelling.split(|character: char| !character.is_alphanumeric());
            for word in words.filter(|word| !word.is_empty()) {
                self.push(hash(word), usage);
            }
        }
        if self.codes.len() == known {
            self.push(hash(spelling), usage);
        }
    }
}

fn hash(text: &str) -> u32 {
    FxBuildHasher.hash_one(text) as u32
}

fn form_code(tokens: &Tokens, index: usize, declared: &FxHashSet<&str>) -> u32 {
    let is_member = || index > 0 && matches!(tokens.syntax(index - 1), "." | "->" | "::");
    let calls_library = tokens.kind(index) == Kind::Name
        && tokens.syntax_at(index + 1) == "("
        && !is_member()
        && !declared.contains(tokens.spelling(index));
    if calls_library {
        hash(tokens.spelling(index))
    } else {
        shape(tokens, index).into()
    }
}

/// A hash, with the usage of its code in the two lowest bits.
///
/// One `u32` saves memory, and sorts the occurrences of a hash by their usage.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Feature(u32);

impl Feature {
    fn new(codes: &[u32], usage: Usage) -> Self {
        Self((FxBuildHasher.hash_one(codes) as u32) << 2 | (Usage::Live as u32 - usage as u32))
    }

    fn hash(self) -> u32 {
        self.0 >> 2
    }

    /// As an index into [`ByUsage`].
    fn usage(self) -> usize {
        Usage::Live as usize - (self.0 & 3) as usize
    }
}

/// Sorted, and each hash once, with the greatest usage among its occurrences.
fn features(measure: Measure, len: usize, profile: &Profile) -> Vec<Feature> {
    let declared = match measure {
        Measure::Form => declared_names(profile),
        Measure::Wording => FxHashSet::default(),
    };
    let mut features = Vec::new();
    for (document, usages) in profile.usage_of_tokens().into_iter().enumerate() {
        let tokens = &profile.submission.documents[document].tokens;
        let mut coded = Coded::default();
        for index in profile.own_tokens(document) {
            match measure {
                Measure::Form => coded.push(form_code(tokens, index, &declared), usages[index]),
                Measure::Wording => coded.push_wording(tokens, index, usages[index]),
            }
        }
        let phrases = coded
            .codes
            .windows(len)
            .zip(coded.usages.iter().skip(len - 1));
        features.extend(phrases.map(|(codes, &usage)| Feature::new(codes, usage)));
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
    /// Those that another author has too, with their rarity, by hash. No other can be shared.
    shareable: Vec<(Feature, f32)>,
    /// The weight of all, shareable or not.
    totals: ByUsage,
}

impl Weighed {
    fn new(features: Vec<Feature>, counts: &FxHashMap<u32, u32>, authors: &Authors) -> Self {
        let mut shareable = Vec::new();
        let mut totals = ByUsage::default();
        for feature in features {
            let count = counts.get(&feature.hash()).copied().unwrap_or(1);
            let weight = authors.rarity(count);
            if count > 1 {
                shareable.push((feature, weight));
            }
            totals[feature.usage()] += weight;
        }
        shareable.shrink_to_fit();
        Self { shareable, totals }
    }
}

/// The features of every submission in one measure.
pub struct Surface(Vec<Weighed>);

impl Surface {
    /// `len` is the number of tokens in a feature.
    pub fn new(measure: Measure, len: usize, profiles: &[Profile], authors: &Authors) -> Self {
        let features: Vec<_> = profiles
            .par_iter()
            .map(|profile| features(measure, len, profile))
            .collect();
        let counts = count_authors(&features, authors);
        let weighed = features
            .into_par_iter()
            .map(|features| Weighed::new(features, &counts, authors));
        Self(weighed.collect())
    }

    /// How many features the two have, and no other author.
    pub fn count_exclusive(&self, a: usize, b: usize) -> usize {
        let theirs = &self.0[b].shareable;
        let is_in_theirs = |ours: Feature| {
            let found = theirs.binary_search_by_key(&ours.hash(), |(feature, _)| feature.hash());
            found.is_ok()
        };
        // Only what just two authors have weighs 1.
        let ours = self.0[a].shareable.iter();
        ours.filter(|&&(feature, weight)| weight >= 1.0 && is_in_theirs(feature))
            .count()
    }

    pub fn overlap(&self, a: usize, b: usize) -> Overlap {
        let ours = &self.0[a].shareable;
        let theirs = &self.0[b].shareable;
        let mut overlap = Overlap {
            totals: [self.0[a].totals, self.0[b].totals],
            ..Overlap::default()
        };
        let (mut i, mut j) = (0, 0);
        // A merge of sorted lists. Hashes compare at random, so it is written to need no branch.
        while i < ours.len() && j < theirs.len() {
            let ((our, weight), (their, _)) = (ours[i], theirs[j]);
            let is_shared = our.hash() == their.hash();
            overlap.shared[our.usage()][their.usage()] += if is_shared { weight } else { 0.0 };
            i += usize::from(our.hash() <= their.hash());
            j += usize::from(their.hash() <= our.hash());
        }
        overlap
    }
}
