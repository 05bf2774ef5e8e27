//! Tells quickly which files can be in a clone with what a change adds.
//!
//! A new clone holds an added token, so it holds a whole window around one, and so does each of
//! its other places. A file in which no such window occurs need not be scanned. Windows are
//! compared by the hashes of their shapes, which lets too many files through, never too few.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Change, CloneOptions, CloneReport, near, scan};
use crate::detect::align::shapes;
use crate::detect::interrupt;
use crate::detect::tiling::ranges_where;
use crate::detect::windows::shape_hashes;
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
                essential.push(shape);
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
    hashes: FxHashMap<Language, FxHashSet<u64>>,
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
        let mut hashes: FxHashMap<Language, FxHashSet<u64>> = FxHashMap::default();
        for (number, document) in change.new.iter().enumerate() {
            let family = document.language.family();
            if !is_wanted(family) {
                continue;
            }
            let len = window_len(family, options);
            let shaped = Shaped::new(document.clone());
            for stretch in stretches_to_look_up(change.added.in_file(number), len, options) {
                let windows = shape_hashes(&shaped.shapes[stretch], len);
                hashes.entry(family).or_default().extend(windows);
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
        let mut windows = shape_hashes(&file.shapes, window_len(family, self.options));
        windows.any(|hash| wanted.contains(&hash))
    }
}

impl Change {
    /// What the change adds. `files` are all files after it, its own included.
    pub fn check_among(
        self,
        files: &[&Shaped],
        options: &CloneOptions,
    ) -> Result<CloneReport, pdawg::Error> {
        let windows = AddedWindows::of(&self, options);
        let changed = self.new.iter().map(|document| document.path.clone());
        let changed: HashSet<String> = changed.collect();
        let related = files
            .par_iter()
            .filter(|file| changed.contains(&file.document.path) || windows.occur_in(file))
            .map(|file| file.document.clone())
            .collect();
        let options = CloneOptions {
            focus: Some(changed),
            ..options.clone()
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
