//! A document as a scan sees it: with the shape and the weight of each token.

use std::ops::Range;
use std::sync::Arc;

use super::CloneOptions;
use super::group::Span;
use super::noise::{self, Weight};
use crate::detect::Passage;
use crate::detect::align::shapes;
use crate::intake::Document;
use crate::lang::Tokens;

pub struct File {
    pub document: Arc<Document>,
    pub shapes: Vec<u8>,
    weights: Vec<Weight>,
}

impl File {
    pub fn new(document: Arc<Document>, options: &CloneOptions) -> Self {
        let shapes = shapes(&document.tokens);
        let weights = noise::weights(&document.tokens, &shapes, options);
        Self {
            document,
            shapes,
            weights,
        }
    }

    pub fn tokens(&self) -> &Tokens {
        &self.document.tokens
    }

    /// Whether a token counts towards the size of a clone.
    pub fn counts(&self, index: usize) -> bool {
        self.weights[index] != Weight::Nothing
    }

    /// The number of tokens that count.
    pub fn weight(&self, range: Range<usize>) -> usize {
        self.weights[range]
            .iter()
            .filter(|&&weight| weight != Weight::Nothing)
            .count()
    }

    /// The number of tokens that count and are no repetition.
    pub fn varied_weight(&self, range: Range<usize>) -> usize {
        self.weights[range]
            .iter()
            .filter(|&&weight| weight == Weight::Full)
            .count()
    }
}

pub fn passage_of(span: Span, files: &[File]) -> Passage<'_> {
    files[span.file].document.passage(span.range())
}
