//! A file as a page shows it: numbered, coloured lines that know which passage they belong to.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::spans::{Span, SpanCutter};
use crate::detect::Location;
use crate::intake::{Document, Loader, RawFile};

#[derive(Clone, Debug, Default)]
pub struct Line {
    /// From 1. A notebook counts anew in each cell.
    pub number: u32,
    pub cell: Option<u32>,
    pub spans: Vec<Span>,
    /// The number of the passage that it belongs to, from 1.
    pub passage: Option<usize>,
    pub starts_passage: bool,
    /// Whether it is starter code, and in no passage.
    pub is_starter: bool,
}

/// A stretch to highlight, and the names in it that the other side has differently.
pub struct Highlight<'a> {
    pub passage: usize,
    pub location: &'a Location,
    pub renamed: Vec<&'a String>,
}

/// The text of a file, with the tokens that colour it.
pub struct Listing {
    lines: Vec<String>,
    pub document: Arc<Document>,
}

impl Listing {
    pub fn new(text: &str, document: Arc<Document>) -> Self {
        Self {
            lines: text.lines().map(String::from).collect(),
            document,
        }
    }

    /// `None` for a file that cannot be read as code.
    pub fn load(loader: &Loader, file: &RawFile) -> Option<Self> {
        let source = loader.intake.source(&file.path, &file.bytes).ok()?;
        let document = loader.load(file).ok()?;
        Some(Self::new(&source.text, Arc::new(document)))
    }

    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    /// The lines of `location`, and `context` more on each side.
    pub fn around(&self, location: &Location, context: u32) -> RangeInclusive<u32> {
        let lines = location.lines(&self.document.tokens.cells);
        let first = lines.start().saturating_sub(context).max(1);
        let last = lines.end().saturating_add(context);
        first..=last
    }

    /// The lines with these numbers, which count through the whole file and may pass its end.
    ///
    /// A line that lies in several highlights goes to the first of them.
    pub fn lines(
        &self,
        numbers: RangeInclusive<u32>,
        highlights: &[Highlight],
        starter: &[&Location],
    ) -> Vec<Line> {
        self.lines_with_edits(numbers, highlights, starter, &[])
    }

    /// Also marks the `differing` tokens, which are in order.
    pub fn lines_with_edits(
        &self,
        numbers: RangeInclusive<u32>,
        highlights: &[Highlight],
        starter: &[&Location],
        differing: &[usize],
    ) -> Vec<Line> {
        let tokens = &self.document.tokens;
        let mut cutter = SpanCutter::new(tokens, *numbers.start(), differing);
        let mut lines = Vec::new();
        let mut previous_passage = None;
        for line in numbers {
            let Some(text) = self.lines.get(line as usize - 1) else {
                break;
            };
            let has_line = |location: &Location| location.lines(&tokens.cells).contains(&line);
            let highlight = highlights.iter().find(|it| has_line(it.location));
            let passage = highlight.map(|highlight| highlight.passage);
            let renamed = highlight.map(|highlight| highlight.renamed.as_slice());
            let (cell, number) = tokens.cells.locate(line);
            lines.push(Line {
                number,
                cell,
                spans: cutter.cut(line, text, renamed),
                passage,
                starts_passage: passage.is_some() && passage != previous_passage,
                is_starter: passage.is_none() && starter.iter().copied().any(has_line),
            });
            previous_passage = passage;
        }
        lines
    }
}
