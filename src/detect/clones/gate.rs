//! The gate: of all clones, those with an occurrence that is mostly new code.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Arc;

use super::findings::StoredFiles;
use super::group::Span;
use super::noise::reason_to_skip;
use super::{CloneOptions, CloneReport, Findings, near, scan};
use crate::detect::Corpus;
use crate::detect::carried::added_tokens;
use crate::detect::tiling::ranges_where;
use crate::intake::Document;
use crate::pdawg::{self, MaximalMatch};

/// The files that a change touches, as they are after it.
pub struct Change {
    new: Vec<Arc<Document>>,
    /// For each of their tokens, whether the change adds it.
    added: Vec<Vec<bool>>,
}

impl Findings {
    /// The report of what `change` adds. Its new documents must be the very ones that were scanned.
    pub fn added_by(self, change: Change) -> CloneReport {
        let mut added: HashMap<_, _> = change
            .new
            .iter()
            .map(Arc::as_ptr)
            .zip(change.added)
            .collect();
        let added = self
            .files
            .iter()
            .map(|file| {
                added
                    .remove(&Arc::as_ptr(&file.document))
                    .unwrap_or_default()
            })
            .collect();
        self.report_added(added)
    }

    /// `added` has a flag for each token of each file, or none for a file that is as it was.
    pub(super) fn report_added(mut self, added: Vec<Vec<bool>>) -> CloneReport {
        // The same fix in both copies of an old clone adds duplicated tokens too, but not a clone's worth.
        let is_added = |span: Span| {
            let (file, added) = (&self.files[span.file], &added[span.file]);
            let new = span
                .range()
                .filter(|&index| added.get(index) == Some(&true) && file.counts(index))
                .count();
            new > 0
                && new
                    >= self
                        .options
                        .min_tokens()
                        .min(2 * file.weight(span.range()) / 3)
        };
        let new_spans: HashSet<Span> = self
            .groups
            .iter()
            .flat_map(|group| &group.spans)
            .copied()
            .filter(|&span| is_added(span))
            .collect();
        self.groups
            .retain(|group| group.spans.iter().any(|span| new_spans.contains(span)));
        self.duplicated = self
            .groups
            .iter()
            .flat_map(|group| &group.spans)
            .copied()
            .collect();
        let new_lines: HashSet<_> = std::iter::zip(&self.files, &added)
            .flat_map(|(file, added)| {
                file.tokens()
                    .lines()
                    .zip(added)
                    .filter(|(_, added)| **added)
                    .map(|(line, _)| (&*file.document.path, file.tokens().cells.locate(line)))
            })
            .collect();
        self.missed_renames.retain(|missed| {
            new_lines.contains(&(
                &*missed.location.path,
                (missed.location.cell, missed.location.start_line),
            ))
        });
        self.report_with(Some(&new_spans))
    }
}

impl Corpus {
    /// The files that share enough with the change to be in a clone with what it adds, by path.
    pub fn related(&self, change: &Change, options: &CloneOptions) -> Vec<Arc<Document>> {
        let aligns = options.aligns();
        // A near miss is all short matches, but one of them is nearly always well above the seed length.
        let min_len = if aligns {
            options.min_tokens().min(2 * near::SEED)
        } else {
            options.min_tokens()
        };
        let min_len = NonZeroUsize::new(min_len).unwrap_or(NonZeroUsize::MIN);
        let mut related = BTreeMap::new();
        for (document, added) in change.new.iter().zip(&change.added) {
            let letters: Vec<_> = document.tokens.letters().collect();
            // That one match of a near miss may lie anywhere in the file.
            for piece in around(added, if aligns { letters.len() } else { min_len.get() }) {
                for index in self.indexes(document.language) {
                    let matches = index
                        .pdawg()
                        .maximal_matches(&letters[piece.clone()], min_len);
                    let is_news = |found: &MaximalMatch| {
                        aligns
                            || added[piece.start + found.query_start..][..found.len].contains(&true)
                    };
                    let stored = matches
                        .filter(is_news)
                        .filter_map(|found| self.document_at(index, found.text_start));
                    related.extend(stored.map(|stored| (&stored.path, stored)));
                }
            }
        }
        related.into_values().cloned().collect()
    }
}

/// The stretches that lie within `reach` of a set flag.
fn around(flags: &[bool], reach: usize) -> Vec<Range<usize>> {
    let widen = |run: Range<usize>| {
        run.start.saturating_sub(reach)..flags.len().min(run.end.saturating_add(reach))
    };
    let mut stretches: Vec<_> = ranges_where(0..flags.len(), |index| flags[index])
        .map(widen)
        .collect();
    stretches.dedup_by(|next, kept| {
        (next.start <= kept.end)
            .then(|| kept.end = next.end)
            .is_some()
    });
    stretches
}

impl Change {
    pub fn between(old: &[Arc<Document>], new: Vec<Arc<Document>>) -> Result<Self, pdawg::Error> {
        Ok(Self {
            added: added_tokens(old, &new)?,
            new,
        })
    }

    /// What the change adds, given the `stored` files of a corpus that it leaves as they are.
    pub fn check_against(
        self,
        corpus: &str,
        stored: Vec<Arc<Document>>,
        options: CloneOptions,
    ) -> Result<CloneReport, pdawg::Error> {
        let submitted = self
            .new
            .iter()
            .filter(|document| reason_to_skip(document, &options).is_none())
            .count();
        let mut findings = scan([&self.new[..], &stored].concat(), options)?;
        findings.stored = Some(StoredFiles {
            first: submitted,
            corpus: corpus.into(),
        });
        Ok(findings.added_by(self))
    }
}
