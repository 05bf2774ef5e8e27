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
//! The tokens are paired off by their shapes in rounds, the most certain first. Each round sees
//! only what the earlier ones left:
//!
//! 1. Matches between the two versions of one path, even short ones.
//! 2. Whole files of equal shape, which were renamed.
//! 3. Longer matches between any two files.
//!
//! Invariant: each old token accounts for one new token at most. Only [`own_tokens`] lifts that.

use std::collections::HashMap;
use std::hash::BuildHasher;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::added::AddedTokens;
use super::align::{self, Origin, Run, shapes};
use super::index::{Index, Place};
use super::tiling::{Coverage, ranges_where};
use crate::intake::Document;
use crate::pdawg::{self, Letter};

/// The shortest match that is carried over between two versions of one file.
const MIN_EDITED: NonZeroUsize = NonZeroUsize::new(12).unwrap();
/// The same between any two files, where short matches would be chance.
const MIN_MOVED: NonZeroUsize = NonZeroUsize::new(24).unwrap();
/// A piece of starter code this short counts only with its own names.
const MIN_SPELT: NonZeroUsize = NonZeroUsize::new(4).unwrap();
/// How often starter code is sought in one submission.
const MAX_VERSIONS: usize = 10;
/// How far from a match the code between edits is carried over with it, in tokens.
const EDIT_REACH: usize = 1000;

/// The tokens of the `new` documents that are not carried over from the `old` ones.
pub fn added_tokens(
    old: &[Arc<Document>],
    new: &[Arc<Document>],
) -> Result<AddedTokens, pdawg::Error> {
    let mut carrier = Carrier::new(old, new);
    let paths = old.iter().map(|document| &*document.path);
    let old_by_path: HashMap<&str, _> = paths.zip(carrier.old.files.clone()).collect();
    for (document, after) in new.iter().zip(carrier.new.files.clone()) {
        if let Some(before) = old_by_path.get(&*document.path) {
            carrier.carry(before.clone(), after, MIN_EDITED)?;
        }
    }
    carrier.carry_renamed_files();
    carrier.carry_anywhere(MIN_MOVED)?;
    Ok(carrier.uncarried().collect())
}

/// The tokens that a submission adds to the starter code.
pub fn own_tokens(
    starter: &[Arc<Document>],
    submitted: &[Arc<Document>],
) -> Result<AddedTokens, pdawg::Error> {
    let mut carrier = Carrier::new(starter, submitted);
    carrier.carry_renamed_files();
    carrier.carry_anywhere(MIN_MOVED)?;

    // What is left of a skeleton that was filled in is short, such as a lone signature.
    carrier.old.match_by_spelling(starter);
    carrier.new.match_by_spelling(submitted);
    carrier.carry_anywhere(MIN_SPELT)?;

    // Starter code may be there more than once, as in two versions of a file. Word for word, it is
    // never one's own.
    for _ in 1..MAX_VERSIONS {
        let carried_before = carrier.coverage.b.clone();
        carrier.free_old_tokens();
        carrier.carry_anywhere(MIN_MOVED)?;
        if carrier.coverage.b == carried_before {
            break;
        }
    }
    Ok(carrier.uncarried().collect())
}

/// The old or the new files end to end, with one spare position after each.
struct Side {
    shapes: Vec<u8>,
    /// What is matched: at first the shapes.
    letters: Vec<Letter>,
    /// Where each file lies.
    files: Vec<Range<usize>>,
}

impl Side {
    fn new(documents: &[Arc<Document>]) -> Self {
        let mut all_shapes = Vec::new();
        let mut files = Vec::new();
        for document in documents {
            let start = all_shapes.len();
            all_shapes.extend(shapes(&document.tokens));
            files.push(start..all_shapes.len());
            all_shapes.push(0);
        }
        let letter = |&shape: &u8| Letter::constant(shape.into());
        Self {
            letters: all_shapes.iter().map(letter).collect(),
            shapes: all_shapes,
            files,
        }
    }

    /// From now on, tokens match only if they are spelt the same.
    fn match_by_spelling(&mut self, documents: &[Arc<Document>]) {
        for (document, file) in documents.iter().zip(&self.files) {
            for (index, letter) in self.letters[file.clone()].iter_mut().enumerate() {
                let hash = FxBuildHasher.hash_one(document.tokens.spelling(index));
                *letter = Letter::constant(hash as u32 % Letter::ID_LIMIT);
            }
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

    /// For each new file, a flag for each token that is not carried over.
    fn uncarried(&self) -> impl Iterator<Item = Vec<bool>> {
        self.new.files.iter().map(|file| {
            let carried = &self.coverage.b[file.clone()];
            carried.iter().map(|carried| !carried).collect()
        })
    }

    /// Lets each old token account for one more new one.
    fn free_old_tokens(&mut self) {
        for file in &self.old.files {
            self.coverage.a[file.clone()].fill(false);
        }
    }

    /// Pairs off files of equal shape, which spares the index when a large folder moves.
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

    fn carry_anywhere(&mut self, min_len: NonZeroUsize) -> Result<(), pdawg::Error> {
        self.carry(0..self.old.shapes.len(), 0..self.new.shapes.len(), min_len)
    }

    /// Pairs off the free tokens of two ranges, the longest matches first.
    fn carry(
        &mut self,
        old: Range<usize>,
        new: Range<usize>,
        min_len: NonZeroUsize,
    ) -> Result<(), pdawg::Error> {
        let matches = self.free_matches(old, new, min_len)?;
        for tile in self.coverage.tile(matches, min_len.get()) {
            self.carry_edits_around(tile);
        }
        Ok(())
    }

    /// The maximal matches between the tokens of two ranges that are not covered yet.
    fn free_matches(
        &self,
        old: Range<usize>,
        new: Range<usize>,
        min_len: NonZeroUsize,
    ) -> Result<Vec<Run>, pdawg::Error> {
        let mut index = Index::default();
        for piece in ranges_where(old, |at| !self.coverage.a[at]) {
            let place = Place {
                file: 0,
                token: piece.start,
            };
            index.add(place, self.old.letters[piece].iter().copied())?;
        }
        let mut matches = Vec::new();
        for piece in ranges_where(new, |at| !self.coverage.b[at]) {
            let letters = &self.new.letters[piece.clone()];
            let found = index.pdawg().maximal_matches(letters, min_len);
            matches.extend(found.map(|found| Run {
                a: index.place(found.text_start).token,
                b: piece.start + found.query_start,
                len: found.len,
            }));
        }
        Ok(matches)
    }

    /// Carries over the short runs between edits next to a tile. If two nearby lines of a function
    /// are edited, the line between them is too short to match alone, and yet is old.
    fn carry_edits_around(&mut self, tile: Run) {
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

/// `range` and the uncovered positions that adjoin it, up to [`EDIT_REACH`] on each side.
fn widen_over_free(range: Range<usize>, covered: &[bool]) -> Range<usize> {
    let before = covered[..range.start].iter().rev().take(EDIT_REACH);
    let after = covered[range.end..].iter().take(EDIT_REACH);
    let free_before = before.take_while(|&&is_covered| !is_covered).count();
    let free_after = after.take_while(|&&is_covered| !is_covered).count();
    range.start - free_before..range.end + free_after
}
