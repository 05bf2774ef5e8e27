//! A tokenized file, and runs of tokens in it.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::lang::{Kind, Language, Tokens};

#[derive(Debug)]
pub struct Document {
    pub path: String,
    pub language: Language,
    pub tokens: Tokens,
}

/// Lines count from 1 and include the end. Columns count characters from 1 and exclude the end.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, ToSchema)]
pub struct Location {
    pub path: String,
    pub start_line: u32,
    pub start_column: u32,
    pub end_line: u32,
    pub end_column: u32,
}

/// From the names on one side to those on the other. Names that stay the same are left out.
pub type Renaming = BTreeMap<String, String>;

/// A run of tokens that is not empty.
#[derive(Clone, Debug)]
pub struct Passage<'a> {
    pub document: &'a Document,
    pub range: Range<usize>,
}

impl Document {
    pub fn passage(&self, range: Range<usize>) -> Passage<'_> {
        Passage { document: self, range }
    }

    pub fn whole(&self) -> Passage<'_> {
        self.passage(0..self.tokens.len())
    }
}

impl<'a> Passage<'a> {
    pub fn location(&self) -> Location {
        let tokens = &self.document.tokens;
        let range = Some(tokens.without_layout(self.range.clone())).filter(|range| !range.is_empty());
        let range = range.unwrap_or(self.range.clone());
        let (start, end) = (tokens.start(range.start), tokens.end(range.end - 1));
        Location {
            path: self.document.path.clone(),
            start_line: start.line,
            start_column: start.column,
            end_line: end.line,
            end_column: end.column,
        }
    }

    /// The number of tokens that have text.
    pub fn token_count(&self) -> usize {
        self.document.tokens.count(self.range.clone())
    }

    /// The kind and both spellings wherever this passage is spelt differently from `other`, which p-matches it.
    pub fn differences(&self, other: &Passage<'a>) -> impl Iterator<Item = (Kind, &'a str, &'a str)> + use<'a> {
        let (ours, theirs) = (&self.document.tokens, &other.document.tokens);
        let pairs = self.range.clone().zip(other.range.clone());
        pairs.map(|(i, j)| (ours.kind(i), ours.spelling(i), theirs.spelling(j))).filter(|(_, a, b)| a != b)
    }

    pub fn renaming(&self, other: &Passage<'a>) -> Renaming {
        let names: BTreeMap<_, _> =
            self.differences(other).filter(|(kind, ..)| *kind == Kind::Name).map(|(_, a, b)| (a, b)).collect();
        names.into_iter().map(|(a, b)| (a.into(), b.into())).collect()
    }

    pub fn literals_differ(&self, other: &Passage<'a>) -> bool {
        self.differences(other).any(|(kind, ..)| kind.is_literal())
    }
}
