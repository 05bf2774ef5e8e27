//! Picks the stored files that a check on a server must scan along with a change.
//!
//! Scanning a whole corpus for each pull request would be slow. The live index tells which files
//! share a long enough match with the added code, and only those can be in a new clone.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Arc;

use super::{Change, CloneOptions, near};
use crate::detect::Corpus;
use crate::detect::tiling::ranges_where;
use crate::intake::Document;
use crate::pdawg::MaximalMatch;

/// A near miss is all short matches, but one of them is nearly always this long.
const NEAR_MISS_MATCH: usize = 2 * near::SEED;

impl Corpus {
    /// The files that share enough with the change to be in a clone with what it adds, by path.
    pub fn related(&self, change: &Change, options: &CloneOptions) -> Vec<Arc<Document>> {
        let mut related = BTreeMap::new();
        for (number, document) in change.new.iter().enumerate() {
            self.add_related(
                document,
                change.added.in_file(number),
                options,
                &mut related,
            );
        }
        related.into_values().cloned().collect()
    }

    fn add_related<'a>(
        &'a self,
        document: &Document,
        added: &[bool],
        options: &CloneOptions,
        related: &mut BTreeMap<&'a str, &'a Arc<Document>>,
    ) {
        let letters: Vec<_> = document.tokens.letters().collect();
        let mut min_len = options.min_tokens();
        let mut reach = min_len;
        if options.aligns() {
            // The one long match of a near miss may lie anywhere in the file, even in old code.
            min_len = min_len.min(NEAR_MISS_MATCH);
            reach = letters.len();
        }
        let min_len = NonZeroUsize::new(min_len).unwrap_or(NonZeroUsize::MIN);
        for piece in stretches_around(added, reach) {
            let is_relevant = |found: &MaximalMatch| {
                let start = piece.start + found.query_start;
                options.aligns() || added[start..start + found.len].contains(&true)
            };
            for index in self.indexes(document.language) {
                let query = &letters[piece.clone()];
                let matches = index.pdawg().maximal_matches(query, min_len);
                let stored = matches
                    .filter(is_relevant)
                    .filter_map(|found| self.document_at(index, found.text_start));
                related.extend(stored.map(|stored| (&*stored.path, stored)));
            }
        }
    }
}

/// The disjoint stretches that lie within `reach` of an added token.
fn stretches_around(added: &[bool], reach: usize) -> Vec<Range<usize>> {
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
