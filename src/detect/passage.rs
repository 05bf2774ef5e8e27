//! A passage is a range of tokens in a document. This gives its location, and how it differs from
//! another.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::align::{Run, TokenPair, pairs};
use crate::intake::Document;
use crate::lang::{Cells, Kind, Tokens};
use crate::pdawg::Letter;

/// Lines count from 1 and include the end. Columns count characters from 1 and exclude the end.
#[derive(
    Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
pub struct Location {
    pub path: String,
    /// In a notebook, the cell of the start, counting all cells from 1. Lines then count within
    /// cells.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cell: Option<u32>,
    pub start_line: u32,
    pub start_column: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end_cell: Option<u32>,
    pub end_line: u32,
    pub end_column: u32,
}

impl Location {
    /// Its lines in the text that was tokenized.
    pub fn lines(&self, cells: &Cells) -> RangeInclusive<u32> {
        cells.line(self.cell, self.start_line)..=cells.line(self.end_cell, self.end_line)
    }
}

/// From the names on one side to those on the other. Names that stay the same are left out.
pub type Renaming = BTreeMap<String, String>;

/// A range of tokens that is not empty.
#[derive(Clone, Debug)]
pub struct Passage<'a> {
    pub document: &'a Document,
    pub range: Range<usize>,
}

impl Document {
    pub fn passage(&self, range: Range<usize>) -> Passage<'_> {
        Passage {
            document: self,
            range,
        }
    }

    pub fn whole(&self) -> Passage<'_> {
        self.passage(0..self.tokens.len())
    }
}

impl<'a> Passage<'a> {
    pub fn location(&self) -> Location {
        let tokens = &self.document.tokens;
        let mut range = tokens.without_layout(self.range.clone());
        if range.is_empty() {
            range = self.range.clone();
        }
        let start = tokens.start(range.start);
        let end = tokens.end(range.end - 1);
        let (cell, start_line) = tokens.cells.locate(start.line);
        let (end_cell, end_line) = tokens.cells.locate(end.line);
        Location {
            path: self.document.path.clone(),
            cell,
            start_line,
            start_column: start.column,
            end_cell,
            end_line,
            end_column: end.column,
        }
    }

    /// The key by which matches are listed.
    pub(super) fn path_and_start(&self) -> (&'a str, usize) {
        (&self.document.path, self.range.start)
    }

    pub(super) fn letters(&self) -> Vec<Letter> {
        let tokens = &self.document.tokens;
        self.range
            .clone()
            .map(|index| tokens.letter(index))
            .collect()
    }

    /// The number of tokens that have text.
    pub fn token_count(&self) -> usize {
        self.document.tokens.count(self.range.clone())
    }

    /// The kind and both spellings wherever this passage is spelt differently from `other`, which
    /// p-matches it.
    pub fn differences(
        &self,
        other: &Passage<'a>,
    ) -> impl Iterator<Item = (Kind, &'a str, &'a str)> + use<'a> {
        let ours = &self.document.tokens;
        let theirs = &other.document.tokens;
        let pairs = self.range.clone().zip(other.range.clone());
        pairs
            .map(|(i, j)| (ours.kind(i), ours.spelling(i), theirs.spelling(j)))
            .filter(|(_, a, b)| a != b)
    }

    pub fn renaming(&self, other: &Passage<'a>) -> Renaming {
        // Borrowed first, so that a name is copied once however often it is used.
        let names: BTreeMap<_, _> = self
            .differences(other)
            .filter(|(kind, ..)| *kind == Kind::Name)
            .map(|(_, a, b)| (a, b))
            .collect();
        names
            .into_iter()
            .map(|(a, b)| (a.into(), b.into()))
            .collect()
    }

    pub fn literals_differ(&self, other: &Passage<'a>) -> bool {
        self.differences(other).any(|(kind, ..)| kind.is_literal())
    }
}

/// The names that `runs` put side by side, with how often.
pub fn name_pairs<'a>(
    a: &'a Tokens,
    b: &'a Tokens,
    runs: &[Run],
) -> BTreeMap<(&'a str, &'a str), usize> {
    let mut counts = BTreeMap::new();
    for TokenPair { a: i, b: j } in pairs(runs) {
        if a.kind(i) == Kind::Name && b.kind(j) == Kind::Name {
            *counts.entry((a.spelling(i), b.spelling(j))).or_default() += 1;
        }
    }
    counts
}

/// For each name, the other name that most often stands in its place. In a tie, a new name
/// beats the same name, and otherwise the first wins.
pub fn likeliest_renaming<'a>(
    counts: impl IntoIterator<Item = ((&'a str, &'a str), usize)>,
) -> Renaming {
    #[derive(Default)]
    struct Choice<'a> {
        to: &'a str,
        count: usize,
    }
    let mut choices: BTreeMap<&str, Choice> = BTreeMap::new();
    for ((from, to), count) in counts {
        let best = choices.entry(from).or_default();
        let wins_tie = best.to == from && to != from;
        if count > best.count || (count == best.count && wins_tie) {
            *best = Choice { to, count };
        }
    }
    choices
        .into_iter()
        .filter(|(from, choice)| *from != choice.to)
        .map(|(from, choice)| (from.into(), choice.to.into()))
        .collect()
}
