//! From groups of token spans to the report.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::ops::Range;

use rayon::prelude::*;
use sha2::{Digest, Sha256};

use super::file::File;
use super::group::{Group, Span};
use super::{
    CloneGroup, CloneKind, CloneOptions, CloneReport, FileSummary, MissedRename, Occurrence,
};
use crate::detect::Passage;
use crate::detect::align::{TokenPair, align, pairs};
use crate::detect::passage::{likeliest_renaming, name_pairs};
use crate::intake::Skipped;
use crate::pdawg::{Symbol, SymbolKind, prev_encode};

pub struct Findings {
    pub(super) options: CloneOptions,
    pub(super) files: Vec<File>,
    pub(super) groups: Vec<Group>,
    /// Every span that is a copy, also of the groups that collapsed into others.
    pub(super) duplicated: Vec<Span>,
    pub(super) missed_renames: Vec<MissedRename>,
    pub(super) skipped: Vec<Skipped>,
    /// In a check against a server: the number of the first file that is from its corpus, and the corpus.
    pub(super) stored: Option<(usize, String)>,
}

fn encoding(passage: &Passage) -> Vec<Symbol> {
    prev_encode(
        &passage
            .range
            .clone()
            .map(|index| passage.document.tokens.letter(index))
            .collect::<Vec<_>>(),
    )
}

fn fingerprint(passage: &Passage, encoding: &[Symbol]) -> String {
    let code = |symbol: &Symbol| match symbol.kind() {
        SymbolKind::Static(id) | SymbolKind::Separator(id) => id,
        SymbolKind::Distance(distance) => !(distance as u32),
        SymbolKind::Infinity => u32::MAX,
    };
    let bytes: Vec<u8> = encoding
        .iter()
        .flat_map(|symbol| code(symbol).to_le_bytes())
        .collect();
    hex::encode(
        &Sha256::new()
            .chain_update(passage.document.language.name())
            .chain_update(bytes)
            .finalize()[..8],
    )
}

/// For each token of a file, how many lines of code start before it; and the total last.
fn lines_before(file: &File) -> Vec<u32> {
    let (mut count, mut last_line) = (0, 0);
    let after = file.tokens().lines().enumerate().map(|(index, line)| {
        if file.counts(index) && std::mem::replace(&mut last_line, line) != line {
            count += 1;
        }
        count
    });
    std::iter::once(0).chain(after).collect()
}

/// The lines that each group saves when the best is removed first, then the best of the rest, and so on.
/// Counted alone, the variants of one family of copies would fill the top of the list.
fn savings(
    groups: &[Group],
    lines: &[Vec<u32>],
    lines_of: impl Fn(Span) -> Range<usize>,
) -> Vec<usize> {
    let mut removed = no_lines(lines);
    let mut saved = vec![0; groups.len()];
    let mut queue: BinaryHeap<_> = (0..groups.len())
        .map(|index| (usize::MAX, Reverse(index)))
        .collect();
    while let Some((promised, Reverse(index))) = queue.pop() {
        let left = |span: &&Span| {
            removed[span.file][lines_of(**span)]
                .iter()
                .filter(|&&gone| !gone)
                .count()
        };
        let spans = groups[index].spans.iter();
        let kept = spans
            .clone()
            .rev()
            .max_by_key(left)
            .expect("a group has spans");
        saved[index] = spans
            .clone()
            .filter(|span| *span != kept)
            .map(|span| left(&span))
            .sum();
        if saved[index] < promised {
            queue.push((saved[index], Reverse(index)));
        } else {
            spans
                .filter(|span| *span != kept)
                .for_each(|&span| removed[span.file][lines_of(span)].fill(true));
        }
    }
    saved
}

/// A flag for each line of code of each file.
fn no_lines(lines: &[Vec<u32>]) -> Vec<Vec<bool>> {
    lines
        .iter()
        .map(|lines| vec![false; lines[lines.len() - 1] as usize])
        .collect()
}

impl Findings {
    pub fn report(self) -> CloneReport {
        self.report_with(|_| None)
    }

    pub(super) fn report_with(self, is_added: impl Fn(Span) -> Option<bool> + Sync) -> CloneReport {
        let lines: Vec<_> = self.files.par_iter().map(lines_before).collect();
        let lines_of = |span: Span| {
            lines[span.file][span.start + 1].saturating_sub(1) as usize
                ..lines[span.file][span.end] as usize
        };
        let mut clones: Vec<_> = self
            .groups
            .par_iter()
            .map(|group| self.describe(group, |span| lines_of(span).len(), &is_added))
            .collect();
        let saved = savings(&self.groups, &lines, lines_of);
        clones
            .iter_mut()
            .zip(saved)
            .for_each(|(clone, saved)| clone.saved_lines = saved);
        let mut seen: HashMap<String, usize> = HashMap::new();
        for clone in &mut clones {
            let count = *seen
                .entry(clone.id.clone())
                .and_modify(|count| *count += 1)
                .or_insert(1);
            clone.id.extend((count > 1).then(|| format!("-{count}")));
        }

        let mut duplicated = no_lines(&lines);
        self.duplicated
            .iter()
            .for_each(|&span| duplicated[span.file][lines_of(span)].fill(true));
        let summary = |(file, duplicated): (&File, Vec<bool>)| FileSummary {
            path: file.document.path.clone(),
            tokens: file.document.whole().token_count(),
            lines: duplicated.len(),
            duplicated_lines: duplicated.into_iter().filter(|&line| line).count(),
        };
        let own = self
            .stored
            .as_ref()
            .map_or(self.files.len(), |(first, _)| *first);
        let files = self.files[..own]
            .iter()
            .zip(duplicated)
            .map(summary)
            .collect();
        CloneReport {
            clones,
            files,
            missed_renames: self.missed_renames,
            skipped: self.skipped,
            ..CloneReport::default()
        }
        .complete()
    }

    fn describe(
        &self,
        group: &Group,
        lines: impl Fn(Span) -> usize,
        is_added: impl Fn(Span) -> Option<bool>,
    ) -> CloneGroup {
        let passage = |span: Span| self.files[span.file].document.passage(span.range());
        let first = passage(group.spans[0]);
        let first_encoding = encoding(&first);
        let (mut id, mut kind) = (fingerprint(&first, &first_encoding), CloneKind::Exact);
        let mut occurrence = |span: Span| {
            let other = passage(span);
            let other_encoding = encoding(&other);
            let (renaming, literals_differ) = if other_encoding == first_encoding {
                (first.renaming(&other), first.literals_differ(&other))
            } else {
                kind = CloneKind::Near;
                id = fingerprint(&other, &other_encoding).min(std::mem::take(&mut id));
                let (ours, theirs) = (&first.document.tokens, &other.document.tokens);
                let runs = align(ours, first.range.clone(), theirs, span.range());
                let differs = |TokenPair { a: i, b: j }| {
                    ours.kind(i).is_literal() && ours.spelling(i) != theirs.spelling(j)
                };
                (
                    likeliest_renaming(name_pairs(ours, theirs, &runs)),
                    pairs(&runs).any(differs),
                )
            };
            if literals_differ || !renaming.is_empty() {
                kind = kind.max(CloneKind::Renamed);
            }
            let corpus = self
                .stored
                .as_ref()
                .filter(|(first, _)| span.file >= *first)
                .map(|(_, corpus)| corpus.clone());
            let (location, added) = (other.location(), is_added(span));
            Occurrence {
                location,
                corpus,
                start_token: span.start,
                end_token: span.end,
                renaming,
                literals_differ,
                added,
            }
        };
        let occurrences = group.spans.iter().map(|&span| occurrence(span)).collect();
        CloneGroup {
            id,
            kind,
            language: first.document.language,
            tokens: first.token_count(),
            lines: lines(group.spans[0]),
            saved_lines: 0,
            rank: 0,
            occurrences,
        }
    }
}
