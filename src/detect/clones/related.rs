//! Picks the stored files that a check on a server must scan along with a change.
//!
//! Scanning a whole corpus for each pull request would be slow, and only a file that shares a long
//! enough match with the added code can be in a new clone. There are two ways to find those:
//!
//! - The live index answers at once, but holds the tokens as written. It misses a copy whose
//!   docstrings or semicolons differ.
//! - So where a language has many optional tokens, one pass over its files hashes the windows of
//!   their essences, and looks for those of the added code.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Change, CloneOptions, near};
use crate::detect::Corpus;
use crate::detect::align::shapes;
use crate::detect::essence::Essence;
use crate::detect::interrupt;
use crate::detect::tiling::ranges_where;
use crate::detect::windows::shape_hashes;
use crate::intake::Document;
use crate::lang::Language;

/// A near miss is all short matches, but one of them is nearly always this long.
const NEAR_MISS_MATCH: usize = 2 * near::SEED;

impl Corpus {
    /// The files that share enough with the change to be in a clone with what it adds, by path.
    pub fn related(&self, change: &Change, options: &CloneOptions) -> Vec<Arc<Document>> {
        let mut related = Vec::new();
        let mut windows: FxHashMap<Language, FxHashSet<u64>> = FxHashMap::default();
        for (number, document) in change.new.iter().enumerate() {
            let language = document.language.family();
            let min_len = min_len(language, options);
            let essence = Essence::new(document.clone());
            let stretches = stretches_to_look_up(change.added.in_file(number), min_len, options);
            if language.has_many_optional_tokens() {
                let shapes = essential_shapes(document);
                for stretch in stretches {
                    let hashes = shape_hashes(&shapes[stretch], min_len);
                    windows.entry(language).or_default().extend(hashes);
                }
            } else {
                for stretch in stretches {
                    self.look_up(document, essence.written(stretch), min_len, &mut related);
                }
            }
        }
        let has_window = |stored: &&Arc<Document>| {
            let Some(wanted) = windows.get(&stored.language.family()) else {
                return false;
            };
            let shapes = essential_shapes(stored);
            shape_hashes(&shapes, min_len(stored.language.family(), options))
                .any(|hash| wanted.contains(&hash))
        };
        let stored: Vec<_> = self.documents().collect();
        related.par_extend(stored.into_par_iter().filter(has_window));
        let by_path: BTreeMap<_, _> = related
            .into_iter()
            .map(|stored| (&stored.path, stored))
            .collect();
        by_path.into_values().cloned().collect()
    }

    fn look_up<'a>(
        &'a self,
        document: &Document,
        tokens: Range<usize>,
        min_len: usize,
        related: &mut Vec<&'a Arc<Document>>,
    ) {
        let letters = document.passage(tokens).letters();
        let min_len = NonZeroUsize::new(min_len).unwrap_or(NonZeroUsize::MIN);
        for shard in self.shards(document.language) {
            for found in shard.pdawg().maximal_matches(&letters, min_len) {
                interrupt::check();
                let stored = shard.document_at(found.text_start);
                if let Some(stored) = stored
                    .filter(|stored| !related.last().is_some_and(|last| Arc::ptr_eq(last, stored)))
                {
                    related.push(stored);
                }
            }
        }
    }
}

fn min_len(language: Language, options: &CloneOptions) -> usize {
    let shortest = options.shortest_match(language);
    if options.aligns() {
        shortest.min(NEAR_MISS_MATCH)
    } else {
        shortest
    }
}

/// The shapes of a document's essence, without the cost of building that.
fn essential_shapes(document: &Document) -> Vec<u8> {
    interrupt::check();
    let optional = document.language.optional_tokens(&document.tokens);
    let mut optional = optional.into_iter().peekable();
    let mut essential = Vec::with_capacity(document.tokens.len());
    for (index, shape) in shapes(&document.tokens).into_iter().enumerate() {
        if optional.next_if_eq(&index).is_none() {
            essential.push(shape);
        }
    }
    essential
}

/// The disjoint stretches whose windows of `min_len` tokens hold an added one.
fn stretches_to_look_up(
    added: &[bool],
    min_len: usize,
    options: &CloneOptions,
) -> Vec<Range<usize>> {
    // The one long match of a near miss may lie anywhere in the file, even in old code.
    let reach = if options.aligns() {
        added.len()
    } else {
        min_len - 1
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
