//! Comments, strings, names and numbers that few submissions have.
//!
//! They are evidence to show, and no part of the score.

use std::cmp::Reverse;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::profile::Profile;
use super::rarity::Authors;
use crate::intake::Document;
use crate::lang::Kind;

const MAX_LISTED: usize = 12;
const MAX_CHARACTERS: usize = 200;
/// A word is rare if at most one in so many authors has it, and no more than [`MAX_AUTHORS`].
const RARE_ONE_IN: usize = 5;
const MAX_AUTHORS: usize = 12;

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "lowercase")]
pub enum WordKind {
    Comment,
    String,
    Name,
    Number,
}

impl WordKind {
    /// In bytes. Anything shorter is shared by chance.
    fn min_len(self) -> usize {
        match self {
            Self::Comment => 10,
            Self::String => 8,
            Self::Name => 6,
            Self::Number => 4,
        }
    }
}

/// Something that both have, and few others.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct RareWord {
    pub kind: WordKind,
    pub text: String,
    /// How many other authors have it.
    pub shared_by: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Word<'a> {
    kind: WordKind,
    text: &'a str,
}

/// Words, each with the number of authors who have it.
type Counts<'a> = FxHashMap<Word<'a>, usize>;

/// The rare words of each submission.
pub struct RareWords<'a>(Vec<Counts<'a>>);

fn words<'a>(profile: &'a Profile) -> FxHashSet<Word<'a>> {
    let mut words = FxHashSet::default();
    let mut add = |kind: WordKind, text: &'a str| {
        if text.len() >= kind.min_len() {
            words.insert(Word { kind, text });
        }
    };
    for (number, document) in profile.submission.documents.iter().enumerate() {
        let tokens = &document.tokens;
        for comment in &tokens.outline.comments {
            add(WordKind::Comment, comment);
        }
        for index in profile.own_tokens(number) {
            let kind = match tokens.kind(index) {
                Kind::Name => WordKind::Name,
                Kind::String => WordKind::String,
                Kind::Number => WordKind::Number,
                _ => continue,
            };
            add(kind, tokens.spelling(index));
        }
    }
    words
}

impl<'a> RareWords<'a> {
    pub fn new(profiles: &'a [Profile], authors: &Authors, starter: &[Arc<Document>]) -> Self {
        let by_submission: Vec<_> = profiles.par_iter().map(words).collect();
        let mut counts = Counts::default();
        for own in authors.submissions() {
            let words: FxHashSet<_> = own
                .iter()
                .flat_map(|&index| &by_submission[index])
                .collect();
            for &word in words {
                *counts.entry(word).or_default() += 1;
            }
        }

        // The starter's tokens are gone from a profile already, but comments are not tokens.
        let starter_comments: FxHashSet<&str> = starter
            .iter()
            .flat_map(|document| &document.tokens.outline.comments)
            .map(String::as_str)
            .collect();
        let few = 2..=(authors.submissions().len() / RARE_ONE_IN).clamp(2, MAX_AUTHORS);
        counts.retain(|word, count| {
            few.contains(count)
                && !(word.kind == WordKind::Comment && starter_comments.contains(word.text))
        });

        let keep_rare = |words: FxHashSet<Word<'a>>| {
            let with_count = |word| Some((word, *counts.get(&word)?));
            words.into_iter().filter_map(with_count).collect()
        };
        Self(by_submission.into_par_iter().map(keep_rare).collect())
    }

    /// The rarest first.
    pub fn shared(&self, a: usize, b: usize) -> Vec<RareWord> {
        let mut shared: Vec<_> = self.0[a]
            .iter()
            .filter(|(word, _)| self.0[b].contains_key(word))
            .collect();
        shared.sort_by_key(|&(word, authors)| {
            (authors, word.kind, Reverse(word.text.len()), word.text)
        });
        shared
            .into_iter()
            .take(MAX_LISTED)
            .map(|(word, authors)| RareWord {
                kind: word.kind,
                text: word.text.chars().take(MAX_CHARACTERS).collect(),
                shared_by: authors - 2,
            })
            .collect()
    }
}
