//! Counts lines of code: how many a clone has, and how many its removal would save.
//!
//! A *line of code* is one on which a token that counts starts. They are numbered from 0 in each
//! file, so blank lines, comments and imports have no number.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rayon::prelude::*;

use super::file::File;
use super::group::{Group, Span};

/// The way from the tokens of a scan to its lines of code.
pub struct CodeLines {
    /// For each token of each file, how many lines of code start before it; and the total last.
    before: Vec<Vec<u32>>,
}

impl CodeLines {
    pub fn new(files: &[File]) -> Self {
        Self {
            before: files.par_iter().map(lines_before_each_token).collect(),
        }
    }

    pub fn in_file(&self, file: usize) -> usize {
        let before = &self.before[file];
        before[before.len() - 1] as usize
    }

    /// The lines of code that a span touches.
    pub fn of(&self, span: Span) -> Range<usize> {
        let before = &self.before[span.file];
        // Counting up to and with the first token also finds a line that starts before the span.
        let first = before[span.start + 1].saturating_sub(1);
        first as usize..before[span.end] as usize
    }
}

fn lines_before_each_token(file: &File) -> Vec<u32> {
    let mut before = Vec::with_capacity(file.tokens().len() + 1);
    let mut count = 0;
    let mut last_counted = 0;
    for (index, line) in file.tokens().lines().enumerate() {
        before.push(count);
        if file.counts(index) && line != last_counted {
            last_counted = line;
            count += 1;
        }
    }
    before.push(count);
    before
}

/// A set of lines of code.
pub struct LineSet<'a> {
    lines: &'a CodeLines,
    /// A flag for each line of each file.
    files: Vec<Vec<bool>>,
}

impl<'a> LineSet<'a> {
    pub fn empty(lines: &'a CodeLines) -> Self {
        let files = (0..lines.before.len())
            .map(|file| vec![false; lines.in_file(file)])
            .collect();
        Self { lines, files }
    }

    pub fn insert(&mut self, span: Span) {
        self.files[span.file][self.lines.of(span)].fill(true);
    }

    pub fn count_in_file(&self, file: usize) -> usize {
        self.files[file].iter().filter(|&&is_in| is_in).count()
    }

    /// How many lines of `span` are not in the set.
    fn count_missing(&self, span: Span) -> usize {
        let flags = &self.files[span.file][self.lines.of(span)];
        flags.iter().filter(|&&is_in| !is_in).count()
    }
}

/// The lines that each group saves if the best is removed first, then the best of the rest, and so
/// on. Counted alone, the variants of one family of copies would fill the top of the list.
///
/// A saving only shrinks as other groups are removed. So each group waits in a queue with its last
/// known saving, and is counted again only when it reaches the front.
pub fn savings(groups: &[&Group], removed: &mut LineSet) -> Vec<usize> {
    let mut saved = vec![0; groups.len()];
    let mut queue: BinaryHeap<_> = (0..groups.len())
        .map(|index| (usize::MAX, Reverse(index)))
        .collect();
    while let Some((last_known, Reverse(index))) = queue.pop() {
        let spans = groups[index].spans.iter().copied();
        // One copy stays: the first of those with the most lines left.
        let kept = spans
            .clone()
            .min_by_key(|&span| Reverse(removed.count_missing(span)))
            .expect("a group has spans");
        let others = spans.filter(|&span| span != kept);
        saved[index] = others.clone().map(|span| removed.count_missing(span)).sum();
        if saved[index] < last_known {
            queue.push((saved[index], Reverse(index)));
            continue;
        }
        for span in others {
            removed.insert(span);
        }
    }
    saved
}
