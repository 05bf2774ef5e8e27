//! Picks the stored files that a check on a server must scan along with a change.
//!
//! Scanning a whole corpus for each pull request would be slow, and only a file that shares a long
//! enough match with the added code can be in a new clone. There are two ways to find those:
//!
//! - The live index answers at once, but holds the tokens as written. It misses a copy whose
//!   docstrings or semicolons differ.
//! - So where a language has many optional tokens, one pass over its files looks for the
//!   [`AddedWindows`].

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::added_windows::{AddedWindows, Shaped, stretches_to_look_up, window_len};
use super::{Change, CloneOptions};
use crate::detect::Corpus;
use crate::detect::essence::Essence;
use crate::detect::interrupt;
use crate::intake::Document;
use crate::lang::Language;

impl Corpus {
    /// The files that share enough with the change to be in a clone with what it adds, by path.
    pub fn related(&self, change: &Change, options: &CloneOptions) -> Vec<Arc<Document>> {
        let mut related = Vec::new();
        for (number, document) in change.new.iter().enumerate() {
            let family = document.language.family();
            if family.has_many_optional_tokens() {
                continue;
            }
            let min_len = window_len(family, options);
            let essence = Essence::new(document.clone());
            for stretch in stretches_to_look_up(change.added.in_file(number), min_len, options) {
                self.look_up(document, essence.written(stretch), min_len, &mut related);
            }
        }
        let windows =
            AddedWindows::in_families(change, options, Language::has_many_optional_tokens);
        let has_window = |&stored: &&Arc<Document>| {
            windows.has_any_for(stored.language) && windows.occur_in(&Shaped::new(stored.clone()))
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
