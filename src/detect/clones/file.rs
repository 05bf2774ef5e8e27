//! A document as a scan sees it: without optional tokens, with the shape and the weight of each
//! token, and knowing which of its code is test code.

use std::ops::Range;
use std::sync::Arc;

use super::CloneOptions;
use super::group::Span;
use super::noise::{self, Weight};
use super::project::TestFiles;
use crate::detect::Passage;
use crate::detect::align::shapes;
use crate::detect::essence::Essence;
use crate::detect::interrupt;
use crate::intake::Document;
use crate::lang::Tokens;

pub struct File {
    pub essence: Essence,
    pub shapes: Vec<u8>,
    weights: Vec<Weight>,
    /// The statements whose semicolon counts towards a length, whether it was written or not. So
    /// JavaScript is not measured shorter than Java. Each is given by its first token.
    semicolons: Vec<usize>,
    tests: Vec<Range<usize>>,
    /// Whether all its clones are wanted. In a check, that holds only for the changed files.
    pub is_in_focus: bool,
}

impl File {
    pub fn new(document: Arc<Document>, options: &CloneOptions, test_files: &TestFiles) -> Self {
        interrupt::check();
        let language = document.language;
        let essence = if options.for_old_baseline {
            Essence::as_written(document)
        } else {
            Essence::new(document)
        };
        let tokens = &essence.document.tokens;
        let shapes = shapes(tokens);
        let weights = noise::weights(tokens, &shapes, options);
        let semicolons = if options.for_old_baseline {
            Vec::new()
        } else {
            language.statements_with_semicolon(tokens)
        };
        let tests = if test_files.contains(&essence.document) {
            std::iter::once(0..tokens.len()).collect()
        } else {
            language.test_items(tokens)
        };
        let focus = options.focus.as_ref();
        Self {
            is_in_focus: focus.is_none_or(|paths| paths.contains(&essence.document.path)),
            essence,
            shapes,
            weights,
            semicolons,
            tests,
        }
    }

    pub fn document(&self) -> &Document {
        &self.essence.document
    }

    pub fn tokens(&self) -> &Tokens {
        &self.document().tokens
    }

    /// Whether a token counts towards the size of a clone.
    pub fn counts(&self, index: usize) -> bool {
        self.weights[index] != Weight::Nothing
    }

    /// The number of tokens that count.
    pub fn weight(&self, range: Range<usize>) -> usize {
        self.count(range, |weight| weight != Weight::Nothing)
    }

    /// The number of tokens that count and are no repetition.
    pub fn varied_weight(&self, range: Range<usize>) -> usize {
        self.count(range, |weight| weight == Weight::Full)
    }

    fn count(&self, range: Range<usize>, is_wanted: impl Fn(Weight) -> bool) -> usize {
        let first = self
            .semicolons
            .partition_point(|&start| start < range.start);
        let statements = self.semicolons[first..]
            .iter()
            .take_while(|&&start| start < range.end);
        let semicolons = statements
            .filter(|&&start| is_wanted(self.weights[start]))
            .count();
        semicolons
            + self.weights[range]
                .iter()
                .filter(|&&weight| is_wanted(weight))
                .count()
    }

    /// Whether most of `range` is test code. Several tests in a row are several items.
    pub fn is_test(&self, range: Range<usize>) -> bool {
        let shared = |test: &Range<usize>| {
            test.end
                .min(range.end)
                .saturating_sub(test.start.max(range.start))
        };
        2 * self.tests.iter().map(shared).sum::<usize>() > range.len()
    }
}

pub fn passage_of(span: Span, files: &[File]) -> Passage<'_> {
    files[span.file].document().passage(span.range())
}
