//! How far a copy reaches: grows a selection with the bidirectional cursor and watches its copies fall away.

use std::ops::Range;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::index::Index;
use super::{Corpus, Location, Match, Passage};
use crate::intake::Document;
use crate::pdawg::{Cursor, Locus};

/// Lines of a stored file, and optionally columns. It holds every token that it touches.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Selection {
    pub path: String,
    /// In a notebook, the cell in which it starts.
    pub cell: Option<u32>,
    pub start_line: u32,
    pub start_column: Option<u32>,
    /// The cell in which it ends, if that is another.
    pub end_cell: Option<u32>,
    pub end_line: u32,
    pub end_column: Option<u32>,
}

impl Selection {
    /// `None` if it touches no token.
    pub fn passage<'a>(&self, document: &'a Document) -> Option<Passage<'a>> {
        let tokens = &document.tokens;
        let start = (
            tokens.cells.line(self.cell, self.start_line),
            self.start_column.unwrap_or(1),
        );
        let end = (
            tokens
                .cells
                .line(self.end_cell.or(self.cell), self.end_line),
            self.end_column.unwrap_or(u32::MAX),
        );
        let touched = |&index: &usize| {
            let (first, last) = (tokens.start(index), tokens.end(index));
            start < end && (last.line, last.column) > start && (first.line, first.column) < end
        };
        let range = tokens.without_layout(
            (0..tokens.len()).find(touched)?..(0..tokens.len()).rfind(touched)? + 1,
        );
        (!range.is_empty()).then(|| document.passage(range))
    }
}

/// A stretch of the selected file.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Reach {
    #[serde(flatten)]
    pub location: Location,
    pub tokens: usize,
    /// The number of other places that p-match it.
    pub copies: usize,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Extension {
    pub selection: Reach,
    /// For each number of copies on the way to the left, the widest stretch that still has so many.
    pub left: Vec<Reach>,
    /// The same to the right.
    pub right: Vec<Reach>,
    /// The widest context that all copies of the selection share.
    pub shared: Reach,
    /// The copies of `shared`.
    pub matches: Vec<Match>,
    /// Whether one of the three lists was cut at 100 entries.
    pub truncated: bool,
}

const LIST_LIMIT: usize = 100;

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

/// A range of one document, with a cursor in each index in which it occurs.
#[derive(Clone)]
struct Growth<'a> {
    cursors: Vec<(&'a Index, Cursor<'a>)>,
    passage: Passage<'a>,
}

/// One range on the way.
struct Step<'a> {
    loci: Vec<(&'a Index, Locus)>,
    range: Range<usize>,
}

impl<'a> Growth<'a> {
    fn step(&self) -> Step<'a> {
        let loci = self
            .cursors
            .iter()
            .map(|(index, cursor)| (*index, cursor.locus()))
            .collect();
        Step {
            loci,
            range: self.passage.range.clone(),
        }
    }

    /// `None` at the end of the document.
    fn grow(&mut self, side: Side) -> Option<&Self> {
        let (tokens, range) = (&self.passage.document.tokens, &mut self.passage.range);
        match side {
            Side::Left => {
                range.start = range.start.checked_sub(1)?;
                self.cursors
                    .retain_mut(|(_, cursor)| cursor.extend_left(tokens.letter(range.start)));
            }
            Side::Right if range.end == tokens.len() => return None,
            Side::Right => {
                range.end += 1;
                self.cursors
                    .retain_mut(|(_, cursor)| cursor.extend_right(tokens.letter(range.end - 1)));
            }
        }
        Some(self)
    }

    fn grow_to(&mut self, target: &Range<usize>) {
        while self.passage.range.start > target.start && self.grow(Side::Left).is_some() {}
        while self.passage.range.end < target.end && self.grow(Side::Right).is_some() {}
    }
}

impl Corpus {
    /// `selection` must lie in a visible file of this corpus.
    pub fn extend<'a>(&'a self, selection: &Passage<'a>) -> Extension {
        let document = selection.document;
        let cursors = self
            .indexes(document.language)
            .map(|index| (index, index.pdawg().cursor()))
            .collect();
        let start = selection.range.start;
        let mut growth = Growth {
            cursors,
            passage: document.passage(start..start),
        };
        growth.grow_to(&selection.range);

        let steps = |growth: &Growth, side, limit| self.steps(growth.clone(), side, limit);
        let (left, right) = (
            steps(&growth, Side::Left, LIST_LIMIT + 1),
            steps(&growth, Side::Right, LIST_LIMIT + 1),
        );
        let copies = left.first().map_or(0, |(_, copies)| *copies);
        // Growing both ways can pair up names that each side alone leaves free, so the right side is tried anew.
        for side in [Side::Left, Side::Right] {
            if let Some((widest, _)) = steps(&growth, side, 1).first() {
                growth.grow_to(widest);
            }
        }
        let shared = growth.passage;
        let is_copy = |found: &Passage| {
            (&found.document.path, &found.range) != (&document.path, &shared.range)
        };
        let mut found: Vec<_> = self.occurrences(&shared).filter(is_copy).collect();
        found.sort_by_key(|found| (&found.document.path, found.range.start));

        let reach = |(range, copies): (Range<usize>, usize)| {
            let passage = document.passage(range);
            Reach {
                location: passage.location(),
                tokens: passage.token_count(),
                copies,
            }
        };
        Extension {
            truncated: left.len().max(right.len()).max(found.len()) > LIST_LIMIT,
            selection: reach((selection.range.clone(), copies)),
            left: left.into_iter().take(LIST_LIMIT).map(reach).collect(),
            right: right.into_iter().take(LIST_LIMIT).map(reach).collect(),
            matches: found
                .iter()
                .take(LIST_LIMIT)
                .map(|found| Match::new(&shared, found))
                .collect(),
            shared: reach((shared.range, copies)),
        }
    }

    /// The widest range for each number of copies. That number only falls, so a binary search finds each fall.
    fn steps(&self, mut growth: Growth, side: Side, limit: usize) -> Vec<(Range<usize>, usize)> {
        let path: Vec<_> = std::iter::once(growth.step())
            .chain(std::iter::from_fn(|| growth.grow(side).map(Growth::step)))
            .collect();
        let visible = |&(index, locus): &(&Index, Locus)| {
            index
                .pdawg()
                .starts(locus)
                .filter(|&start| self.document_at(index, start).is_some())
                .count()
        };
        let copies = |step: &Step| step.loci.iter().map(visible).sum::<usize>() - 1;
        let (mut steps, mut rest) = (Vec::new(), &path[..]);
        while let Some(count) = rest
            .first()
            .map(copies)
            .filter(|&count| count > 0 && steps.len() < limit)
        {
            let level = rest.partition_point(|step| copies(step) == count);
            steps.push((rest[level - 1].range.clone(), count));
            rest = &rest[level..];
        }
        steps
    }
}
