//! Lines of an original and of its copy, put next to each other.
//!
//! In a renamed copy hardly a line is spelt as in the original, so lines are matched by their
//! *outline*, which has no spaces and one letter for each word: `tax = round(net)` and
//! `vat = round(sum)` both give `w=w(w)`. Between equal outlines, lines are paired in order.

use similar::{Algorithm, capture_diff_slices};

use crate::report::sources::QuotedLine;
use crate::report::terminal::printable;

/// A line on one side or on both.
pub struct Row<'a> {
    pub original: Option<&'a QuotedLine>,
    pub copy: Option<&'a QuotedLine>,
}

impl Row<'_> {
    /// Spacing makes no difference.
    pub fn differs(&self) -> bool {
        let spelling = |line: Option<&QuotedLine>| -> String {
            line.iter()
                .flat_map(|line| line.text.split_whitespace())
                .collect()
        };
        spelling(self.original) != spelling(self.copy)
    }
}

pub fn aligned<'a>(original: &'a [QuotedLine], copy: &'a [QuotedLine]) -> Vec<Row<'a>> {
    let left: Vec<_> = original.iter().map(outline).collect();
    let right: Vec<_> = copy.iter().map(outline).collect();
    let mut rows = Vec::new();
    for step in capture_diff_slices(Algorithm::Myers, &left, &right) {
        let original = &original[step.old_range()];
        let copy = &copy[step.new_range()];
        for index in 0..original.len().max(copy.len()) {
            rows.push(Row {
                original: original.get(index),
                copy: copy.get(index),
            });
        }
    }
    rows
}

fn outline(line: &QuotedLine) -> String {
    let mut outline = String::new();
    let mut is_in_word = false;
    for character in line.text.chars() {
        let is_letter = character.is_alphanumeric() || character == '_';
        if is_letter && !is_in_word {
            outline.push('w');
        } else if !is_letter && !character.is_whitespace() {
            outline.push(character);
        }
        is_in_word = is_letter;
    }
    outline
}

/// The lines without tabs, control characters, and the indentation that all of them share.
pub fn tidied(mut lines: Vec<QuotedLine>) -> Vec<QuotedLine> {
    for line in &mut lines {
        // Code never starts a line of output, so a leading `::` needs no guard.
        line.text = printable(&format!("|{}", line.text.trim_end()))[1..].into();
    }
    let filled = lines.iter().filter(|line| !line.text.is_empty());
    let indents = filled.map(|line| line.text.len() - line.text.trim_start_matches(' ').len());
    let shared = indents.min().unwrap_or(0);
    for line in &mut lines {
        line.text.drain(..shared.min(line.text.len()));
    }
    lines
}
