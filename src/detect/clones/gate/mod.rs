//! The gate: of all clones, those that a change adds.
//!
//! A change fails when it adds an occurrence that is an error. That is decided in five steps:
//!
//! 1. The code after the change is scanned, as in any scan.
//! 2. Each token of the changed files is either carried over from the old files or added
//!    (`detect/carried.rs`, `slide.rs`). Code that moves or is renamed is carried over, but only
//!    once. Without old files, a baseline says which tokens are added (`../baseline.rs`).
//! 3. An occurrence is added if its added tokens reach `min_tokens` or two thirds of it, unless
//!    they are the same fix in both copies of an old clone (`blame.rs`). Imports and tables count
//!    on neither side.
//! 4. It is a note if it is test code, or no copied logic (`../logic`).
//! 5. Groups that blame the same lines become one finding (`claims.rs`).
//!
//! With `min_tokens` at 50:
//!
//! | The change                                      | Added tokens | Result             |
//! |-------------------------------------------------|--------------|--------------------|
//! | Pastes a function of 60 tokens with a loop      | 60 of 60     | fails              |
//! | Pastes it into a test                           | 60 of 60     | passes with a note |
//! | Moves one copy of an old clone to another file  | 0            | passes             |
//! | Completes 15 old tokens to a copy of 60         | 45 of 60     | fails: two thirds  |
//! | Adds the same long block to both old copies     | 70 of 300    | passes             |
//! | Adds the same new function beside both          | 70 of 300    | fails              |
//!
//! Invariants: each finding has the id of a clone that a scan would show. A change that adds no
//! token passes, however much duplication there already is.

mod blame;
mod claims;
mod slide;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use rayon::prelude::*;

use super::findings::StoredFiles;
use super::noise::reason_to_skip;
use super::{CloneOptions, CloneReport, Findings, scan};
use crate::detect::added::AddedTokens;
use crate::detect::carried::added_tokens;
use crate::detect::essence::Essence;
use crate::intake::Document;
use crate::pdawg;
use blame::Blame;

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
        let mut added = change.added.renumbered(numbers);
        slide::slide_onto_clones(&mut added, &self.groups, &self.files);
        self.report_added(&added)
    }

    /// The report of the clones with an added occurrence. `added` numbers files as the scan does.
    pub(super) fn report_added(mut self, added: &AddedTokens) -> CloneReport {
        let blame = Blame {
            files: &self.files,
            added,
            options: &self.options,
        };
        let findings = claims::findings(&self.groups, blame);
        self.duplicated = findings
            .iter()
            .flat_map(|finding| &finding.group.spans)
            .copied()
            .collect();
        self.drop_old_missed_renames(added);
        self.report_of(&findings)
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
