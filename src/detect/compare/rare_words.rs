//! Comments, strings, names and numbers that few submissions have. They are evidence to show, and no part of the score.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::profile::Profile;
use super::rarity::Authors;
use crate::lang::Kind;

const MAX_LISTED: usize = 12;
const MAX_CHARACTERS: usize = 200;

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

/// Something that both have, and few others.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct RareWord {
    pub kind: WordKind,
    pub text: String,
    /// How many other authors have it.
    pub shared_by: usize,
}

type Word<'a> = (WordKind, &'a str);

/// For each submission, its rare words with the number of authors who have them.
pub struct RareWords<'a>(Vec<FxHashMap<Word<'a>, usize>>);

fn words(profile: &Profile) -> FxHashSet<Word<'_>> {
    let mut words = FxHashSet::default();
    for (number, document) in profile.submission.documents.iter().enumerate() {
        let tokens = &document.tokens;
        words.extend(
            tokens
                .outline
                .comments
                .iter()
                .filter(|comment| comment.len() >= 10)
                .map(|comment| (WordKind::Comment, &**comment)),
        );
        // Anything shorter is shared by chance.
        words.extend(profile.own_tokens(number).filter_map(|index| {
            match (tokens.kind(index), tokens.spelling(index)) {
                (Kind::Name, name) if name.len() >= 6 => Some((WordKind::Name, name)),
                (Kind::String, string) if string.len() >= 8 => Some((WordKind::String, string)),
                (Kind::Number, number) if number.len() >= 4 => Some((WordKind::Number, number)),
                _ => None,
            }
        }));
    }
    words
}

impl<'a> RareWords<'a> {
    pub fn new(
        profiles: &'a [Profile],
        authors: &Authors,
        starter_comments: &FxHashSet<&str>,
    ) -> Self {
        let owned: Vec<_> = profiles.par_iter().map(words).collect();
        let mut counts: FxHashMap<Word, usize> = FxHashMap::default();
        for own in authors.submissions() {
            let words: FxHashSet<_> = own.iter().flat_map(|&index| &owned[index]).collect();
            words
                .into_iter()
                .for_each(|&word| *counts.entry(word).or_default() += 1);
        }
        let few = 2..=(authors.submissions().len() / 5).clamp(2, 12);
        counts.retain(|&(kind, text), count| {
            few.contains(count) && !(kind == WordKind::Comment && starter_comments.contains(text))
        });
        Self(
            owned
                .into_par_iter()
                .map(|words| {
                    words
                        .into_iter()
                        .filter_map(|word| Some((word, *counts.get(&word)?)))
                        .collect()
                })
                .collect(),
        )
    }

    /// The rarest first.
    pub fn shared(&self, a: usize, b: usize) -> Vec<RareWord> {
        let mut shared: Vec<_> = self.0[a]
            .iter()
            .filter(|(word, _)| self.0[b].contains_key(word))
            .collect();
        shared.sort_by_key(|&(&(kind, text), authors)| (authors, kind, Reverse(text.len()), text));
        let word = |(&(kind, text), authors): (&Word, &usize)| RareWord {
            kind,
            text: text.chars().take(MAX_CHARACTERS).collect(),
            shared_by: authors - 2,
        };
        shared.into_iter().take(MAX_LISTED).map(word).collect()
    }
}
