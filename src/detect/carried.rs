//! Which tokens of new files come from old ones, wherever they were and whatever their names.
//!
//! Such a token is *carried over*. A line diff would call a moved or renamed function new, and the
//! gate would then fail a change that only tidies up. Let `F`, `G` and `H` be functions:
//!
//! ```text
//! old:  a.js: F G
//! new:  a.js: G H     b.js: F F
//! ```
//!
//! `G` is carried over within its file, and one `F` from file to file. That uses up the old `F`,
//! so the other `F` is added, as is `H`.
//!
//! The tokens are paired off in rounds, the most certain first. Each round sees only what the
//! earlier ones left:
//!
//! 1. Matches that are spelt the same: between the two versions of one function, then of one path,
//!    and then longer ones between any two files. So if `F` gets a renamed copy, it is the copy
//!    that is added.
//! 2. Matches of the same shape, in the same order. They were renamed.
//!
//! After each, the code between and beside its matches is paired off by its shape. It was edited.
//!
//! Invariant: each old token accounts for one new token at most. Only [`own_tokens`] lifts that.

use std::collections::{BTreeMap, HashMap};
use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::added::AddedTokens;
use super::align::{self, Origin, Run, shapes};
use super::matches::{Pieces, long_matches};
use super::tiling::{Coverage, ranges_where};
use crate::detect::interrupt;
use crate::intake::Document;
use crate::lang::{Function, Kind, Tokens};

/// The shortest match that is carried over between two versions of one file.
const MIN_EDITED: usize = 12;
/// The same between any two files, where short matches would be chance.
const MIN_MOVED: usize = 24;
/// A piece of starter code this short counts only with its own names, and as a whole line.
const MIN_SPELT: usize = 4;
/// A window this long has one place even in a table, so such matches are laid first.
const LONG_MATCH: usize = 100;
/// Matches may compete for one old place while another is free, so the losers try again.
const MAX_ATTEMPTS: usize = 4;
/// How often starter code is sought in one submission.
const MAX_VERSIONS: usize = 10;
/// How far from a match the code between edits is carried over with it, in tokens.
const EDIT_REACH: usize = 1000;

/// The tokens of the `new` documents that are not carried over from the `old` ones.
pub fn added_tokens(old: &[Arc<Document>], new: &[Arc<Document>]) -> AddedTokens {
    let mut carrier = Carrier::new(old, new);
    let paths = old.iter().map(|document| &*document.path);
    let old_numbers: HashMap<&str, usize> = paths.zip(0..).collect();
    let mut kept = Vec::new();
    for (document, after) in new.iter().zip(carrier.new.files.clone()) {
        if let Some(&number) = old_numbers.get(&*document.path) {
            let before = carrier.old.files[number].start;
            for [old, new] in same_functions(&old[number].tokens, &document.tokens) {
                let old = before + old.start..before + old.end;
                let new = after.start + new.start..after.start + new.end;
                kept.extend(carrier.carry(&old, &new, By::Spelling, MIN_EDITED));
            }
        }
    }
    for by in [By::Spelling, By::Shape] {
        let mut tiles = std::mem::take(&mut kept);
        for (document, after) in new.iter().zip(carrier.new.files.clone()) {
            if let Some(&number) = old_numbers.get(&*document.path) {
                let before = carrier.old.files[number].clone();
                tiles.extend(carrier.carry(&before, &after, by, MIN_EDITED));
            }
        }
        carrier.carry_edits_around(&tiles);
        let tiles = carrier.carry_anywhere(by, MIN_MOVED);
        carrier.carry_edits_around(&tiles);
    }
    carrier.uncarried()
}

/// The old and the new tokens of each function whose signature occurs once in both versions of a
/// file, inner functions first. Its code is its own, even beside a copy that matches as well.
fn same_functions(old: &Tokens, new: &Tokens) -> Vec<[Range<usize>; 2]> {
    let mut by_signature: BTreeMap<Vec<&str>, [Vec<Range<usize>>; 2]> = BTreeMap::new();
    for (side, tokens) in [old, new].into_iter().enumerate() {
        for function in Function::touching(tokens, 0..tokens.len()) {
            let Some(name) = function.name(tokens) else {
                continue;
            };
            let words = (function.start..function.body).map(|index| tokens.spelling(index));
            by_signature
                .entry(words.chain([name]).collect())
                .or_default()[side]
                .push(function.range());
        }
    }
    let mut pairs = Vec::new();
    for [old, new] in by_signature.into_values() {
        if let ([old], [new]) = (&old[..], &new[..]) {
            pairs.push([old.clone(), new.clone()]);
        }
    }
    pairs.sort_by_key(|[_, new]| new.len());
    pairs
}

/// The tokens that a submission adds to the starter code.
pub fn own_tokens(starter: &[Arc<Document>], submitted: &[Arc<Document>]) -> AddedTokens {
    let mut carrier = Carrier::new(starter, submitted);
    carrier.carry_renamed_files();
    let tiles = carrier.carry_anywhere(By::Shape, MIN_MOVED);
    carrier.carry_edits_around(&tiles);
    // What is left of a skeleton that was filled in is short, such as a lone signature.
    let tiles = carrier.carry_whole_lines(&lines_with_names(starter, &carrier.old));
    carrier.carry_edits_around(&tiles);

    // Starter code may be there more than once, as in two versions of a file. Word for word, it is
    // never one's own.
    for _ in 1..MAX_VERSIONS {
        carrier.free_old_tokens();
        let tiles = carrier.carry_anywhere(By::Spelling, MIN_MOVED);
        if tiles.is_empty() {
            break;
        }
        carrier.carry_edits_around(&tiles);
    }
    carrier.uncarried()
}

/// The lines that hold a name, as ranges of `side`, in order.
fn lines_with_names(documents: &[Arc<Document>], side: &Side) -> Vec<Range<usize>> {
    let mut lines = Vec::new();
    for (document, file) in documents.iter().zip(&side.files) {
        let tokens = &document.tokens;
        let written: Vec<_> = (0..tokens.len())
            .filter(|&it| !tokens.kind(it).is_layout())
            .collect();
        for line in written.chunk_by(|&a, &b| tokens.start(a).line == tokens.start(b).line) {
            if line.iter().any(|&token| tokens.kind(token) == Kind::Name) {
                lines.push(file.start + line[0]..file.start + line[line.len() - 1] + 1);
            }
        }
    }
    lines
}

/// What two tokens must agree in.
#[derive(Clone, Copy)]
enum By {
    Spelling,
    Shape,
}

/// The old or the new files end to end, with one spare position after each.
struct Side {
    shapes: Vec<u8>,
    /// A hash of each token's spelling.
    spellings: Vec<u32>,
    /// Where each file lies.
    files: Vec<Range<usize>>,
}

impl Side {
    fn new(documents: &[Arc<Document>]) -> Self {
        let mut side = Self {
            shapes: Vec::new(),
            spellings: Vec::new(),
            files: Vec::new(),
        };
        for tokens in documents.iter().map(|document| &document.tokens) {
            let start = side.shapes.len();
            side.files.push(start..start + tokens.len());
            side.shapes.extend(shapes(tokens));
            side.shapes.push(0);
            let hash =
                |index| FxBuildHasher.hash_one((tokens.kind(index), tokens.spelling(index))) as u32;
            side.spellings.extend(tokens.map_words(hash));
            side.spellings.push(0);
        }
        side
    }

    /// What is matched of the tokens in `range`.
    fn text(&self, range: &Range<usize>, by: By) -> Vec<u32> {
        match by {
            By::Spelling => self.spellings[range.clone()].to_vec(),
            By::Shape => self.shapes[range.clone()]
                .iter()
                .map(|&shape| shape.into())
                .collect(),
        }
    }
}

struct Carrier {
    old: Side,
    new: Side,
    /// Side `a` has the old tokens that are used up, and `b` the new ones that are carried over.
    coverage: Coverage,
}

impl Carrier {
    fn new(old: &[Arc<Document>], new: &[Arc<Document>]) -> Self {
        let old = Side::new(old);
        let new = Side::new(new);
        // The spare positions are covered from the start, so that no match crosses a file's end.
        let mut coverage = Coverage::new(old.shapes.len(), new.shapes.len());
        for file in &old.files {
            coverage.a[file.end] = true;
        }
        for file in &new.files {
            coverage.b[file.end] = true;
        }
        Self { old, new, coverage }
    }

    fn uncarried(&self) -> AddedTokens {
        let flags = |file: &Range<usize>| {
            self.coverage.b[file.clone()]
                .iter()
                .map(|carried| !carried)
                .collect()
        };
        self.new.files.iter().map(flags).collect()
    }

    /// Lets each old token account for one more new one.
    fn free_old_tokens(&mut self) {
        for file in &self.old.files {
            self.coverage.a[file.clone()].fill(false);
        }
    }

    /// Pairs off files of equal shape, however short they are.
    fn carry_renamed_files(&mut self) {
        let mut starts_by_shapes: HashMap<&[u8], Vec<usize>> = HashMap::new();
        for file in &self.old.files {
            if !self.coverage.a[file.clone()].contains(&true) {
                let shapes = &self.old.shapes[file.clone()];
                starts_by_shapes.entry(shapes).or_default().push(file.start);
            }
        }
        for file in &self.new.files {
            if self.coverage.b[file.clone()].contains(&true) {
                continue;
            }
            let shapes = &self.new.shapes[file.clone()];
            if let Some(old_start) = starts_by_shapes.get_mut(shapes).and_then(Vec::pop) {
                self.coverage.cover(Run {
                    a: old_start,
                    b: file.start,
                    len: file.len(),
                });
            }
        }
    }

    fn carry_anywhere(&mut self, by: By, min_len: usize) -> Vec<Run> {
        self.carry(
            &(0..self.old.shapes.len()),
            &(0..self.new.shapes.len()),
            by,
            min_len,
        )
    }

    /// Pairs off short matches that are spelt the same and hold one of the old `lines`. Any two
    /// programs share scraps such as `is None:`, and those must not cut holes in a student's work.
    fn carry_whole_lines(&mut self, lines: &[Range<usize>]) -> Vec<Run> {
        let holds_line = |run: &Run| {
            let first = lines.partition_point(|line| line.start < run.a);
            let is_inside = |line: &Range<usize>| line.end <= run.a + run.len;
            run.len >= MIN_MOVED || lines.get(first).is_some_and(is_inside)
        };
        let (old, new) = (0..self.old.shapes.len(), 0..self.new.shapes.len());
        self.carry_if(&old, &new, By::Spelling, MIN_SPELT, holds_line)
    }

    /// Pairs off the free tokens of two ranges, the longest matches first. Returns those that won.
    fn carry(
        &mut self,
        old: &Range<usize>,
        new: &Range<usize>,
        by: By,
        min_len: usize,
    ) -> Vec<Run> {
        self.carry_if(old, new, by, min_len, |_| true)
    }

    fn carry_if(
        &mut self,
        old: &Range<usize>,
        new: &Range<usize>,
        by: By,
        min_len: usize,
        is_wanted: impl Fn(&Run) -> bool,
    ) -> Vec<Run> {
        interrupt::check();
        let old_text = self.old.text(old, by);
        let new_text = self.new.text(new, by);
        let mut tiles = Vec::new();
        for window in [LONG_MATCH, min_len] {
            for _ in 0..MAX_ATTEMPTS {
                let old_pieces = free_pieces(&old_text, &self.coverage.a[old.clone()]);
                let new_pieces = free_pieces(&new_text, &self.coverage.b[new.clone()]);
                let matches: Vec<_> = long_matches(&old_pieces, &new_pieces, window)
                    .into_iter()
                    .map(|run| run.shifted(old.start, new.start))
                    .filter(&is_wanted)
                    .collect();
                if matches.is_empty() {
                    break;
                }
                tiles.extend(self.coverage.tile(matches, window));
            }
        }
        tiles
    }

    /// Carries over the short runs between edits next to tiles. If two nearby lines of a function
    /// are edited, the line between them is too short to match alone, and yet is old.
    fn carry_edits_around(&mut self, tiles: &[Run]) {
        for tile in tiles {
            let old = Origin {
                shapes: &self.old.shapes,
                at: tile.a,
                bounds: widen_over_free(tile.a_range(), &self.coverage.a),
            };
            let new = Origin {
                shapes: &self.new.shapes,
                at: tile.b,
                bounds: widen_over_free(tile.b_range(), &self.coverage.b),
            };
            for run in align::extend(old, new) {
                self.coverage.cover(run);
            }
        }
    }
}

fn free_pieces<'a>(text: &'a [u32], covered: &[bool]) -> Pieces<'a> {
    let ranges = ranges_where(0..text.len(), |at| !covered[at]).collect();
    Pieces { text, ranges }
}

/// `range` and the uncovered positions that adjoin it, up to [`EDIT_REACH`] on each side.
fn widen_over_free(range: Range<usize>, covered: &[bool]) -> Range<usize> {
    let before = covered[..range.start].iter().rev().take(EDIT_REACH);
    let after = covered[range.end..].iter().take(EDIT_REACH);
    let free_before = before.take_while(|&&is_covered| !is_covered).count();
    let free_after = after.take_while(|&&is_covered| !is_covered).count();
    range.start - free_before..range.end + free_after
}
