//! What a scan found, as spans of tokens, and how that becomes a report with lines and names.

use rayon::prelude::*;

use super::file::{File, passage_of};
use super::group::{Group, Span};
use super::judged::Judged;
use super::lines::{CodeLines, LineSet, savings};
use super::{
    CloneGroup, CloneKind, CloneOptions, CloneReport, FileSummary, Level, MissedRename, Occurrence,
    Reason, id,
};
use crate::detect::align::{TokenPair, align, pairs};
use crate::detect::interrupt;
use crate::detect::passage::{likeliest_renaming, name_pairs};
use crate::detect::{Passage, Renaming};
use crate::intake::Skipped;
use crate::lang::{Function, Tokens};

/// The result of a scan. It can be reported whole, or narrowed to what a change adds.
pub struct Findings {
    pub(super) options: CloneOptions,
    pub(super) files: Vec<File>,
    pub(super) groups: Vec<Group>,
    /// Every span that is a copy, also of the groups that collapsed into others.
    pub(super) duplicated: Vec<Span>,
    pub(super) missed_renames: Vec<MissedRename>,
    pub(super) skipped: Vec<Skipped>,
    /// Only in a check against a server.
    pub(super) stored: Option<StoredFiles>,
}

/// The files of a scan that come from a server's corpus. They follow the submitted ones.
pub(super) struct StoredFiles {
    /// The number of the first.
    pub first: usize,
    pub corpus: String,
}

impl Findings {
    pub fn report(mut self) -> CloneReport {
        let groups = std::mem::take(&mut self.groups).into_par_iter();
        let judged: Vec<_> = groups
            .map(|group| Judged::in_scan(group, &self.files, &self.options))
            .collect();
        self.report_of(&judged)
    }

    pub(super) fn report_of(self, judged: &[Judged]) -> CloneReport {
        let lines = CodeLines::new(&self.files);
        let mut clones: Vec<_> = judged
            .par_iter()
            .map(|judged| self.describe(judged, &lines))
            .collect();
        let mut removed = LineSet::empty(&lines);
        // A note must not use up the lines that an error saves.
        for level in [Level::Error, Level::Note] {
            let numbers: Vec<usize> = (0..clones.len())
                .filter(|&number| clones[number].level == level)
                .collect();
            let groups: Vec<&Group> = numbers
                .iter()
                .map(|&number| &judged[number].group)
                .collect();
            for (&number, saved) in numbers.iter().zip(savings(&groups, &mut removed)) {
                clones[number].saved_lines = saved;
            }
        }
        id::make_unique(&mut clones);
        let report = CloneReport {
            clones,
            files: self.file_summaries(&lines),
            missed_renames: self.missed_renames,
            skipped: self.skipped,
            ..CloneReport::default()
        };
        report.complete()
    }

    /// Files from a server's corpus get none.
    fn file_summaries(&self, lines: &CodeLines) -> Vec<FileSummary> {
        let mut duplicated = LineSet::empty(lines);
        for &span in &self.duplicated {
            duplicated.insert(span);
        }
        let local_files = match &self.stored {
            Some(stored) => &self.files[..stored.first],
            None => &self.files[..],
        };
        let summary = |(number, file): (usize, &File)| FileSummary {
            path: file.document().path.clone(),
            tokens: file.essence.total_token_count(),
            lines: lines.in_file(number),
            duplicated_lines: duplicated.count_in_file(number),
        };
        local_files.iter().enumerate().map(summary).collect()
    }

    /// Leaves `saved_lines` and `rank` at 0, because they depend on the other groups.
    fn describe(&self, judged: &Judged, lines: &CodeLines) -> CloneGroup {
        let group = &judged.group;
        let first = passage_of(group.spans[0], &self.files);
        let language = first.document.language;
        let first_encoding = id::encoding(&first);
        let mut kind = CloneKind::Exact;
        let mut occurrences = Vec::with_capacity(group.spans.len());
        for &span in &group.spans {
            interrupt::check();
            let other = passage_of(span, &self.files);
            let difference = if id::encoding(&other) == first_encoding {
                Difference::of_p_match(&first, &other)
            } else {
                Difference::of_near_miss(&first, &other)
            };
            kind = kind.max(difference.kind);
            let original = judged.original_of(span);
            let essence = &self.files[span.file].essence;
            let written = essence.written(span.range());
            occurrences.push(Occurrence {
                location: essence.location(span.range()),
                corpus: self.corpus_of(span),
                start_token: written.start,
                end_token: written.end,
                renaming: difference.renaming,
                literals_differ: difference.literals_differ,
                added: judged.copies.as_ref().map(|_| original.is_some()),
                copy_of: original.and_then(|original| group.nearest_to(original, span)),
                functions: function_names(self.files[span.file].tokens(), span),
            });
        }
        let is_accepted = id::is_accepted(&judged.id, &self.options.accept);
        let reason = if is_accepted {
            Some(Reason::Accepted)
        } else {
            judged.reason
        };
        CloneGroup {
            id: judged.id.clone(),
            kind,
            level: if reason.is_some() {
                Level::Note
            } else {
                Level::Error
            },
            reason,
            in_tests: judged.reason == Some(Reason::Tests),
            language,
            tokens: self.files[group.spans[0].file]
                .essence
                .token_count(first.range),
            lines: lines.of(group.spans[0]).len(),
            saved_lines: 0,
            logic_share: if reason.is_some() {
                1.0
            } else {
                judged.logic_share
            },
            rank: 0,
            occurrences,
        }
    }

    fn corpus_of(&self, span: Span) -> Option<String> {
        let stored = self.stored.as_ref()?;
        (span.file >= stored.first).then(|| stored.corpus.clone())
    }
}

/// The innermost named function that holds all of `span`, or else the outermost ones in it.
fn function_names(tokens: &Tokens, span: Span) -> Vec<String> {
    let mut around = Function::around(tokens, span.start);
    let holder =
        around.find_map(|function| function.name(tokens).filter(|_| function.end >= span.end));
    if let Some(name) = holder {
        return vec![name.into()];
    }
    let mut names = Vec::new();
    let mut named_up_to = 0;
    for function in Function::touching(tokens, span.range()) {
        if function.start >= named_up_to
            && let Some(name) = function.name(tokens)
        {
            names.push(name.into());
            named_up_to = function.end;
        }
    }
    names
}

/// How an occurrence differs from the first of its group.
struct Difference {
    kind: CloneKind,
    renaming: Renaming,
    literals_differ: bool,
}

impl Difference {
    fn of_p_match<'a>(first: &Passage<'a>, other: &Passage<'a>) -> Self {
        let renaming = first.renaming(other);
        let literals_differ = first.literals_differ(other);
        let kind = if literals_differ || !renaming.is_empty() {
            CloneKind::Renamed
        } else {
            CloneKind::Exact
        };
        Self {
            kind,
            renaming,
            literals_differ,
        }
    }

    fn of_near_miss(first: &Passage, other: &Passage) -> Self {
        let ours = &first.document.tokens;
        let theirs = &other.document.tokens;
        let runs = align(ours, first.range.clone(), theirs, other.range.clone());
        let is_other_literal = |TokenPair { a, b }| {
            ours.kind(a).is_literal() && ours.spelling(a) != theirs.spelling(b)
        };
        Self {
            kind: CloneKind::Near,
            renaming: likeliest_renaming(name_pairs(ours, theirs, &runs)),
            literals_differ: pairs(&runs).any(is_other_literal),
        }
    }
}
