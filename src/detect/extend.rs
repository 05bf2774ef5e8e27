//! How far a copy reaches: grows a selection token by token, and watches its copies fall away.
//!
//! Say that `bc` is selected in `abcde`, and other files have `abcd` and `xbcdy`. Both copies go on
//! to `bcd`, and neither further. To the left, one goes on to `abc`. So all of them share `bcd`.
//!
//! The PDAWG's cursor grows a match at either end, so no step searches from the start.

use std::ops::Range;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::corpus::Shard;
use super::{Corpus, Location, Match, Passage};
use crate::detect::interrupt;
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
        // Points are a line and a column, which compare in that order.
        let start_line = tokens.cells.line(self.cell, self.start_line);
        let end_line = tokens
            .cells
            .line(self.end_cell.or(self.cell), self.end_line);
        let start = (start_line, self.start_column.unwrap_or(1));
        let end = (end_line, self.end_column.unwrap_or(u32::MAX));
        if start >= end {
            return None;
        }
        let is_touched = |&index: &usize| {
            let from = tokens.start(index);
            let to = tokens.end(index);
            (to.line, to.column) > start && (from.line, from.column) < end
        };
        let first = (0..tokens.len()).find(is_touched)?;
        let last = (0..tokens.len()).rfind(is_touched)?;
        let range = tokens.without_layout(first..last + 1);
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

impl Reach {
    fn new(passage: &Passage, copies: usize) -> Self {
        Self {
            location: passage.location(),
            tokens: passage.token_count(),
            copies,
        }
    }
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

/// A range of one document, with a cursor in each shard in which it occurs.
#[derive(Clone)]
struct Growth<'a> {
    cursors: Vec<(Shard<'a>, Cursor<'a>)>,
    passage: Passage<'a>,
}

/// The widest range that has some number of copies.
struct Level {
    range: Range<usize>,
    copies: usize,
}

/// One range on the way, and where it is in each shard.
struct Step<'a> {
    loci: Vec<(Shard<'a>, Locus)>,
    range: Range<usize>,
}

impl<'a> Growth<'a> {
    fn step(&self) -> Step<'a> {
        let loci = self
            .cursors
            .iter()
            .map(|(shard, cursor)| (*shard, cursor.locus()))
            .collect();
        Step {
            loci,
            range: self.passage.range.clone(),
        }
    }

    fn can_grow(&self, side: Side) -> bool {
        match side {
            Side::Left => self.passage.range.start > 0,
            Side::Right => self.passage.range.end < self.passage.document.tokens.len(),
        }
    }

    /// Takes in one more token, and drops the cursors of the shards that lack the longer range.
    fn grow(&mut self, side: Side) {
        let tokens = &self.passage.document.tokens;
        let range = &mut self.passage.range;
        match side {
            Side::Left => {
                range.start -= 1;
                let letter = tokens.letter(range.start);
                self.cursors
                    .retain_mut(|(_, cursor)| cursor.extend_left(letter));
            }
            Side::Right => {
                let letter = tokens.letter(range.end);
                range.end += 1;
                self.cursors
                    .retain_mut(|(_, cursor)| cursor.extend_right(letter));
            }
        }
    }

    fn grow_to(&mut self, target: &Range<usize>) {
        while self.passage.range.start > target.start {
            self.grow(Side::Left);
        }
        while self.passage.range.end < target.end && self.can_grow(Side::Right) {
            self.grow(Side::Right);
        }
    }

    /// Every range from this one to an end of the document.
    fn steps_to_end(mut self, side: Side) -> Vec<Step<'a>> {
        let mut steps = vec![self.step()];
        while self.can_grow(side) {
            self.grow(side);
            steps.push(self.step());
        }
        steps
    }
}

impl Corpus {
    /// `selection` must lie in a visible file of this corpus.
    pub fn extend<'a>(&'a self, selection: &Passage<'a>) -> Extension {
        let growth = self.growth_at(selection);
        // One more than is listed tells whether there are more.
        let left = self.levels(&growth, Side::Left, LIST_LIMIT + 1);
        let right = self.levels(&growth, Side::Right, LIST_LIMIT + 1);
        let copies = left.first().map_or(0, |level| level.copies);
        let shared = self.shared_context(growth);
        let found = self.copies_of(&shared);

        let reach =
            |level: Level| Reach::new(&selection.document.passage(level.range), level.copies);
        let listed = found.iter().take(LIST_LIMIT);
        Extension {
            truncated: left.len().max(right.len()).max(found.len()) > LIST_LIMIT,
            selection: Reach::new(selection, copies),
            left: left.into_iter().take(LIST_LIMIT).map(reach).collect(),
            right: right.into_iter().take(LIST_LIMIT).map(reach).collect(),
            shared: Reach::new(&shared, copies),
            matches: listed.map(|found| Match::new(&shared, found)).collect(),
        }
    }

    fn growth_at<'a>(&'a self, selection: &Passage<'a>) -> Growth<'a> {
        let cursors = self
            .shards(selection.document.language)
            .map(|shard| (shard, shard.pdawg().cursor()))
            .collect();
        let start = selection.range.start;
        let passage = selection.document.passage(start..start);
        let mut growth = Growth { cursors, passage };
        growth.grow_to(&selection.range);
        growth
    }

    /// Grows both ways for as long as no copy falls away.
    ///
    /// The right side is tried anew after the left has grown. A name that occurs once on each side
    /// may be anything to either alone, but must be the same in both once they are joined.
    fn shared_context<'a>(&self, mut growth: Growth<'a>) -> Passage<'a> {
        for side in [Side::Left, Side::Right] {
            if let Some(widest) = self.levels(&growth, side, 1).first() {
                growth.grow_to(&widest.range);
            }
        }
        growth.passage
    }

    /// The other places that p-match `passage`, by path and position.
    fn copies_of(&self, passage: &Passage) -> Vec<Passage<'_>> {
        let mut copies: Vec<_> = self
            .occurrences(passage)
            .filter(|found| found.path_and_start() != passage.path_and_start())
            .collect();
        copies.sort_by_key(Passage::path_and_start);
        copies
    }

    /// The first `limit` levels towards one side. Counting copies is dear, but their number only
    /// falls, so a binary search finds each fall.
    fn levels(&self, growth: &Growth, side: Side, limit: usize) -> Vec<Level> {
        let steps = growth.clone().steps_to_end(side);
        let mut rest = &steps[..];
        let mut levels = Vec::new();
        while !rest.is_empty() && levels.len() < limit {
            let copies = self.count_copies(&rest[0]);
            if copies == 0 {
                break;
            }
            let fall = rest.partition_point(|step| self.count_copies(step) == copies);
            let range = rest[fall - 1].range.clone();
            levels.push(Level { range, copies });
            rest = &rest[fall..];
        }
        levels
    }

    /// The visible occurrences of a step's range, apart from itself.
    fn count_copies(&self, step: &Step) -> usize {
        interrupt::check();
        let mut occurrences = 0;
        for &(shard, locus) in &step.loci {
            let is_visible = |&start: &usize| shard.document_at(start).is_some();
            occurrences += shard.pdawg().starts(locus).filter(is_visible).count();
        }
        occurrences - 1
    }
}
