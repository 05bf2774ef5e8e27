//! Which tokens of new files come from old ones, wherever they were and whatever their names.
//!
//! Each old token accounts for one new token at most. So code that moves is carried over, and of code
//! that is doubled, one copy is new.

use std::collections::HashMap;
use std::hash::BuildHasher;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use crate::detect::align::{self, Origin, Run, shapes};
use crate::detect::index::{Index, Place};
use crate::detect::tiling::{Coverage, ranges_where};
use crate::intake::Document;
use crate::pdawg::{self, Letter};

/// Within a file, short runs are taken as carried over. Between files they would agree by chance.
const MIN_EDITED: NonZeroUsize = NonZeroUsize::new(12).unwrap();
const MIN_MOVED: NonZeroUsize = NonZeroUsize::new(24).unwrap();

/// A piece of starter code this short counts only with its own names.
const MIN_SPELT: NonZeroUsize = NonZeroUsize::new(4).unwrap();

/// How often starter code is sought in one submission.
const MAX_VERSIONS: usize = 10;

/// The files of one side end to end, with one position between them that is always covered.
struct Side {
    shapes: Vec<u8>,
    /// What is matched: at first the shapes.
    letters: Vec<Letter>,
    files: Vec<Range<usize>>,
}

impl Side {
    fn new(documents: &[Arc<Document>]) -> Self {
        let mut side = Self {
            shapes: Vec::new(),
            letters: Vec::new(),
            files: Vec::new(),
        };
        for document in documents {
            side.files
                .push(side.shapes.len()..side.shapes.len() + document.tokens.len());
            side.shapes
                .extend(shapes(&document.tokens).into_iter().chain([0]));
        }
        Self {
            letters: side
                .shapes
                .iter()
                .map(|&shape| Letter::constant(shape.into()))
                .collect(),
            ..side
        }
    }

    fn match_by_spelling(&mut self, documents: &[Arc<Document>]) {
        for (document, file) in documents.iter().zip(&self.files) {
            for (index, letter) in self.letters[file.clone()].iter_mut().enumerate() {
                *letter = Letter::constant(
                    FxBuildHasher.hash_one(document.tokens.spelling(index)) as u32
                        % Letter::ID_LIMIT,
                );
            }
        }
    }
}

struct Carrier {
    old: Side,
    new: Side,
    coverage: Coverage,
}

/// For each of the `new` documents and each of its tokens, whether the change adds it.
pub fn added_tokens(
    old: &[Arc<Document>],
    new: &[Arc<Document>],
) -> Result<Vec<Vec<bool>>, pdawg::Error> {
    let mut carrier = Carrier::new(old, new);
    let by_path: HashMap<&str, _> = old
        .iter()
        .map(|document| &*document.path)
        .zip(carrier.old.files.clone())
        .collect();
    for (document, range) in new.iter().zip(carrier.new.files.clone()) {
        if let Some(before) = by_path.get(&*document.path) {
            carrier.carry(before.clone(), range, MIN_EDITED)?;
        }
    }
    carrier.carry_renamed_files();
    carrier.carry_anywhere(MIN_MOVED)?;
    Ok(carrier.uncarried())
}

/// For each of a submission's documents and each of its tokens, whether it is not from the starter code.
pub fn own_tokens(
    starter: &[Arc<Document>],
    submitted: &[Arc<Document>],
) -> Result<Vec<Vec<bool>>, pdawg::Error> {
    let mut carrier = Carrier::new(starter, submitted);
    carrier.carry_renamed_files();
    carrier.carry_anywhere(MIN_MOVED)?;
    carrier.old.match_by_spelling(starter);
    carrier.new.match_by_spelling(submitted);
    carrier.carry_anywhere(MIN_SPELT)?;
    // Starter code may be there more than once, as in two versions of a file. Word for word, it is never one's own.
    for _ in 1..MAX_VERSIONS {
        let before = carrier.coverage.b.clone();
        carrier
            .old
            .files
            .iter()
            .for_each(|file| carrier.coverage.a[file.clone()].fill(false));
        carrier.carry_anywhere(MIN_MOVED)?;
        if carrier.coverage.b == before {
            break;
        }
    }
    Ok(carrier.uncarried())
}

impl Carrier {
    fn new(old: &[Arc<Document>], new: &[Arc<Document>]) -> Self {
        let (old, new) = (Side::new(old), Side::new(new));
        let mut coverage = Coverage::new(old.shapes.len(), new.shapes.len());
        old.files
            .iter()
            .for_each(|file| coverage.a[file.end] = true);
        new.files
            .iter()
            .for_each(|file| coverage.b[file.end] = true);
        Self { old, new, coverage }
    }

    fn uncarried(&self) -> Vec<Vec<bool>> {
        self.new
            .files
            .iter()
            .map(|file| {
                self.coverage.b[file.clone()]
                    .iter()
                    .map(|carried| !carried)
                    .collect()
            })
            .collect()
    }

    fn carry_anywhere(&mut self, min_len: NonZeroUsize) -> Result<(), pdawg::Error> {
        self.carry(0..self.old.shapes.len(), 0..self.new.shapes.len(), min_len)
    }

    /// Pairs off files of equal shape, which spares the index when a large folder moves.
    fn carry_renamed_files(&mut self) {
        let mut untouched: HashMap<&[u8], Vec<usize>> = HashMap::new();
        for file in self
            .old
            .files
            .iter()
            .filter(|&file| !self.coverage.a[file.clone()].contains(&true))
        {
            untouched
                .entry(&self.old.shapes[file.clone()])
                .or_default()
                .push(file.start);
        }
        for file in &self.new.files {
            if !self.coverage.b[file.clone()].contains(&true)
                && let Some(a) = untouched
                    .get_mut(&self.new.shapes[file.clone()])
                    .and_then(Vec::pop)
            {
                self.coverage.cover(Run {
                    a,
                    b: file.start,
                    len: file.len(),
                });
            }
        }
    }

    fn carry(
        &mut self,
        old: Range<usize>,
        new: Range<usize>,
        min_len: NonZeroUsize,
    ) -> Result<(), pdawg::Error> {
        let mut index = Index::default();
        for piece in ranges_where(old, |at| !self.coverage.a[at]) {
            index.add(
                Place {
                    file: 0,
                    token: piece.start,
                },
                self.old.letters[piece].iter().copied(),
            )?;
        }
        let mut matches = Vec::new();
        for piece in ranges_where(new, |at| !self.coverage.b[at]) {
            let found = index
                .pdawg()
                .maximal_matches(&self.new.letters[piece.clone()], min_len);
            matches.extend(found.map(|found| Run {
                a: index.place(found.text_start).token,
                b: piece.start + found.query_start,
                len: found.len,
            }));
        }
        for tile in self.coverage.tile(matches, min_len.get()) {
            self.carry_edits_around(tile);
        }
        Ok(())
    }

    /// Carries over the short runs between edits next to a tile.
    fn carry_edits_around(&mut self, tile: Run) {
        const REACH: usize = 1000;
        let free_around = |covered: &[bool], range: Range<usize>| {
            let is_free = |covered: &&bool| !**covered;
            let before = covered[..range.start]
                .iter()
                .rev()
                .take(REACH)
                .take_while(is_free)
                .count();
            range.start - before
                ..range.end
                    + covered[range.end..]
                        .iter()
                        .take(REACH)
                        .take_while(is_free)
                        .count()
        };
        let old = Origin {
            shapes: &self.old.shapes,
            at: tile.a,
            bounds: free_around(&self.coverage.a, tile.a_range()),
        };
        let new = Origin {
            shapes: &self.new.shapes,
            at: tile.b,
            bounds: free_around(&self.coverage.b, tile.b_range()),
        };
        align::extend(old, new)
            .into_iter()
            .for_each(|run| self.coverage.cover(run));
    }
}
