//! Tells quickly which files can be in a clone with what a change adds.
//!
//! A new clone holds an added token, so it holds a whole window around one, and so does each of
//! its other places. A file in which no such window occurs need not be scanned. Windows are
//! compared by the hashes of their shapes, which lets too many files through, never too few.
//!
//! Cut a file into *blocks* of half a window, and each of its windows holds a whole block. So
//! windows are hashed only around the few blocks that also occur in the added code.

use std::collections::HashSet;
use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Change, CloneOptions, CloneReport, near, scan};
use crate::detect::align::shapes;
use crate::detect::interrupt;
use crate::detect::tiling::ranges_where;
use crate::detect::windows::{as_matched, shape_hashes};
use crate::intake::Document;
use crate::lang::Language;
use crate::pdawg;

/// A near miss is all short matches, but one of them is nearly always this long.
const NEAR_MISS_MATCH: usize = 2 * near::SEED;

/// A document with the shapes of its essence.
pub struct Shaped {
    pub document: Arc<Document>,
    shapes: Vec<u8>,
}

impl Shaped {
    pub fn new(document: Arc<Document>) -> Self {
        interrupt::check();
        let optional = document.language.optional_tokens(&document.tokens);
        let mut optional = optional.into_iter().peekable();
        let mut essential = Vec::with_capacity(document.tokens.len());
        for (index, shape) in shapes(&document.tokens).into_iter().enumerate() {
            if optional.next_if_eq(&index).is_none() {
                essential.push(as_matched(shape));
            }
        }
        Self {
            document,
            shapes: essential,
        }
    }
}

/// Two are equal if no finding can tell them apart.
impl PartialEq for Shaped {
    fn eq(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.document, &other.document);
        Arc::ptr_eq(ours, theirs)
            || (ours.language == theirs.language && ours.tokens == theirs.tokens)
    }
}

/// The hashes of the windows that hold an added token, for each family of languages.
pub struct AddedWindows<'a> {
    options: &'a CloneOptions,
    hashes: FxHashMap<Language, Hashes>,
}

#[derive(Default)]
struct Hashes {
    windows: FxHashSet<u64>,
    /// Of every stretch in those windows that is as long as a block.
    blocks: FxHashSet<u64>,
}

impl Hashes {
    fn add(&mut self, shapes: &[u8], len: usize) {
        self.windows.extend(shape_hashes(shapes, len));
        let blocks = shapes.windows(len.div_ceil(2));
        self.blocks
            .extend(blocks.map(|it| FxBuildHasher.hash_one(it)));
    }

    fn occur_in(&self, shapes: &[u8], len: usize) -> bool {
        let block_len = len.div_ceil(2);
        for (number, block) in shapes.chunks_exact(block_len).enumerate() {
            if !self.blocks.contains(&FxBuildHasher.hash_one(block)) {
                continue;
            }
            let start = ((number + 1) * block_len).saturating_sub(len);
            let end = (number * block_len + len).min(shapes.len());
            if shape_hashes(&shapes[start..end], len).any(|hash| self.windows.contains(&hash)) {
                return true;
            }
        }
        false
    }
}

impl<'a> AddedWindows<'a> {
    pub fn of(change: &Change, options: &'a CloneOptions) -> Self {
        Self::in_families(change, options, |_| true)
    }

    pub(super) fn in_families(
        change: &Change,
        options: &'a CloneOptions,
        is_wanted: impl Fn(Language) -> bool,
    ) -> Self {
        let mut hashes: FxHashMap<Language, Hashes> = FxHashMap::default();
        for (number, document) in change.new.iter().enumerate() {
            let family = document.language.family();
            if !is_wanted(family) {
                continue;
            }
            let len = window_len(family, options);
            let shaped = Shaped::new(document.clone());
            for stretch in stretches_to_look_up(change.added.in_file(number), len, options) {
                hashes
                    .entry(family)
                    .or_default()
                    .add(&shaped.shapes[stretch], len);
            }
        }
        Self { options, hashes }
    }

    pub(super) fn has_any_for(&self, language: Language) -> bool {
        self.hashes.contains_key(&language.family())
    }

    pub fn occur_in(&self, file: &Shaped) -> bool {
        let family = file.document.language.family();
        let Some(wanted) = self.hashes.get(&family) else {
            return false;
        };
        wanted.occur_in(&file.shapes, window_len(family, self.options))
    }
}

impl Change {
    /// What the change adds. `files` are all files after it, its own included, and
    /// `windows` are those of this change.
    pub fn check_among(
        self,
        files: &[&Shaped],
        windows: &AddedWindows,
    ) -> Result<CloneReport, pdawg::Error> {
        let changed = self.new.iter().map(|document| document.path.clone());
        let changed: HashSet<String> = changed.collect();
        let related = files
            .par_iter()
            .filter(|file| changed.contains(&file.document.path) || windows.occur_in(file))
            .map(|file| file.document.clone())
            .collect();
        let options = CloneOptions {
            focus: Some(changed),
            ..windows.options.clone()
        };
        Ok(scan(related, options)?.added_by(self))
    }
}

pub(super) fn window_len(family: Language, options: &CloneOptions) -> usize {
    let shortest = options.shortest_match(family);
    if options.aligns() {
        shortest.min(NEAR_MISS_MATCH)
    } else {
        shortest
    }
}

/// The disjoint stretches whose windows of `len` tokens hold an added one.
pub(super) fn stretches_to_look_up(
    added: &[bool],
    len: usize,
    options: &CloneOptions,
) -> Vec<Range<usize>> {
    // The one long match of a near miss may lie anywhere in the file, even in old code.
    let reach = if options.aligns() {
        added.len()
    } else {
        len - 1
    };
    let mut stretches: Vec<Range<usize>> = Vec::new();
    for range in ranges_where(0..added.len(), |token| added[token]) {
        let start = range.start.saturating_sub(reach);
        let end = range.end.saturating_add(reach).min(added.len());
        match stretches.last_mut() {
            Some(last) if start <= last.end => last.end = end,
            _ => stretches.push(start..end),
        }
    }
    stretches
}

#[cfg(test)]
mod tests {
    use super::Hashes;

    #[test]
    fn blocks_find_exactly_the_files_that_have_a_window() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut found = 0;
        for _ in 0..3000 {
            let len = random.usize(1..12);
            let mut text = || Vec::from_iter((0..random.usize(..40)).map(|_| random.u8(100..102)));
            let (added, file) = (text(), text());
            let mut hashes = Hashes::default();
            hashes.add(&added, len);
            let expected = file
                .windows(len)
                .any(|it| added.windows(len).any(|own| own == it));
            assert_eq!(hashes.occur_in(&file, len), expected);
            found += usize::from(expected);
        }
        assert!((500..2500).contains(&found));
    }
}
