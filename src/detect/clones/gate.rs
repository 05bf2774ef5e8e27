//! The gate: of all clones, those that a change adds.
//!
//! A change fails when some clone has an *added occurrence*. That is decided in three steps:
//!
//! 1. The code after the change is scanned, as in any scan.
//! 2. Each token of the changed files is either carried over from the old files or added
//!    (`detect/carried.rs`). Code that moves or is renamed is carried over, but only once.
//!    Without old files, a baseline says which tokens are added (`baseline.rs`).
//! 3. An occurrence is added if its added tokens reach `min_tokens` or two thirds of it. Noise
//!    counts on neither side.
//!
//! With `min_tokens` at 50:
//!
//! | The change                                      | Added tokens | Result                 |
//! |-------------------------------------------------|--------------|------------------------|
//! | Pastes a function of 60 tokens                  | 60 of 60     | fails                  |
//! | Moves one copy of an old clone to another file  | 0            | passes                 |
//! | Makes the same small fix in both old copies     | 10 of 100    | passes                 |
//! | Completes 15 old tokens to a copy of 60         | 45 of 60     | fails: two thirds      |
//! | Adds the same long block to both old copies     | 70 of 300    | fails: a clone's worth |
//!
//! Invariants: the gate only drops findings, so a scan would show every clone that it reports.
//! A change that adds no token passes, however much duplication there already is.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use rayon::prelude::*;

use super::findings::StoredFiles;
use super::group::{Span, all_spans};
use super::noise::reason_to_skip;
use super::{CloneOptions, CloneReport, Findings, scan};
use crate::detect::added::AddedTokens;
use crate::detect::carried::added_tokens;
use crate::detect::essence::Essence;
use crate::intake::Document;
use crate::pdawg;

/// The files that a change touches, as they are after it.
pub struct Change {
    pub(super) new: Vec<Arc<Document>>,
    /// By the numbers of the files in `new`, and the tokens of their essences.
    pub(super) added: AddedTokens,
}

impl Change {
    pub fn between(old: &[Arc<Document>], new: Vec<Arc<Document>>) -> Self {
        let essences = |documents: &[Arc<Document>]| -> Vec<Arc<Document>> {
            documents
                .par_iter()
                .map(|document| Essence::new(document.clone()).document)
                .collect()
        };
        let added = added_tokens(&essences(old), &essences(&new));
        Self { new, added }
    }

    /// What the change adds, given the `stored` files of a corpus that it leaves as they are.
    pub fn check_against(
        self,
        corpus: &str,
        stored: Vec<Arc<Document>>,
        options: CloneOptions,
    ) -> Result<CloneReport, pdawg::Error> {
        // The scan numbers only the files that it does not skip.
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

impl Findings {
    /// The report of what `change` adds. Its new documents must be among those that were scanned.
    pub fn added_by(self, change: Change) -> CloneReport {
        let paths = change.new.iter().map(|document| &*document.path);
        let number_in_change: HashMap<&str, usize> = paths.zip(0..).collect();
        // A stored file may have the same path as a changed one.
        let local_files = self
            .stored
            .as_ref()
            .map_or(self.files.len(), |stored| stored.first);
        let numbers = self.files.iter().enumerate().map(|(number, file)| {
            let in_change = number_in_change.get(&*file.document().path);
            in_change.copied().filter(|_| number < local_files)
        });
        let added = change.added.renumbered(numbers);
        self.report_added(&added)
    }

    /// The report of the clones with an added occurrence. `added` numbers files as the scan does.
    pub(super) fn report_added(mut self, added: &AddedTokens) -> CloneReport {
        let added_spans: HashSet<Span> = all_spans(&self.groups)
            .filter(|&span| self.is_added(span, added))
            .collect();
        self.groups
            .retain(|group| group.spans.iter().any(|span| added_spans.contains(span)));
        self.duplicated = all_spans(&self.groups).collect();
        self.drop_old_missed_renames(added);
        self.report_with(Some(&added_spans))
    }

    fn is_added(&self, span: Span, added: &AddedTokens) -> bool {
        let file = &self.files[span.file];
        let added_weight = span
            .range()
            .filter(|&token| added.contains(span.file, token) && file.counts(token))
            .count();
        if added_weight == 0 {
            return false;
        }
        let two_thirds = 2 * file.weight(span.range()) / 3;
        added_weight >= self.options.min_tokens().min(two_thirds)
    }

    /// Keeps the missed renames that lie on a line with an added token.
    fn drop_old_missed_renames(&mut self, added: &AddedTokens) {
        let mut new_lines = HashSet::new();
        for (number, file) in self.files.iter().enumerate() {
            let path = &*file.document().path;
            for (line, &is_added) in file.tokens().lines().zip(added.in_file(number)) {
                if is_added {
                    let (cell, line) = file.tokens().cells.locate(line);
                    new_lines.insert((path, cell, line));
                }
            }
        }
        self.missed_renames.retain(|missed| {
            let at = &missed.location;
            new_lines.contains(&(&*at.path, at.cell, at.start_line))
        });
    }
}
