//! Which files and tokens count towards a clone.
//!
//! Imports and tables stay in the index, so that a copy with a table in its middle stays one clone.
//! They only weigh nothing.

use std::ops::Range;
use std::sync::Arc;

use super::{CloneOptions, Noise};
use crate::detect::align::shapes;
use crate::detect::tiling::ranges_where;
use crate::intake::Document;
use crate::lang::{Flag, Kind, Tokens};

const MIN_TABLE_LITERALS: usize = 12;
const MAX_PERIOD: usize = 32;
/// Hand-written code does not average so many names on a line.
const MINIFIED_NAMES_PER_LINE: usize = 60;

/// Why a whole file is left out, if it is.
pub fn reason_to_skip(document: &Document, options: &CloneOptions) -> Option<&'static str> {
    let tokens = &document.tokens;
    let many_names = MINIFIED_NAMES_PER_LINE * tokens.line_count().max(5);
    let is_dense = || {
        tokens.len() > many_names
            && (0..tokens.len())
                .filter(|&i| tokens.kind(i) == Kind::Name)
                .count()
                > many_names
    };
    if tokens.is_generated && !options.keeps(Noise::Generated) {
        Some("generated (--keep generated)")
    } else if !options.keeps(Noise::Minified) && (document.path.contains(".min.") || is_dense()) {
        Some("minified (--keep minified)")
    } else {
        None
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Weight {
    Nothing,
    /// Repeats the shape of what comes just before.
    Repetitive,
    Full,
}

/// A document with what the clone search needs to know of each token.
pub struct File {
    pub document: Arc<Document>,
    pub shapes: Vec<u8>,
    weights: Vec<Weight>,
}

impl File {
    pub fn new(document: Arc<Document>, options: &CloneOptions) -> Self {
        let tokens = &document.tokens;
        let shapes = shapes(tokens);
        let mut weights = vec![Weight::Full; tokens.len()];
        if !options.keeps(Noise::Repetition) {
            periodic_runs(&shapes).for_each(|(period, run)| {
                weights[run.start + period..run.end].fill(Weight::Repetitive)
            });
        }
        if !options.keeps(Noise::Tables) {
            periodic_runs(&shapes)
                .take_while(|(period, _)| *period == 1)
                .for_each(|(_, run)| weights[run].fill(Weight::Nothing));
            tables(tokens, &shapes).for_each(|table| weights[table].fill(Weight::Nothing));
        }
        let drops_imports = !options.keeps(Noise::Imports);
        for (index, weight) in weights.iter_mut().enumerate() {
            if tokens.kind(index).is_layout()
                || tokens.has(index, Flag::Ignored)
                || (drops_imports && tokens.has(index, Flag::InImport))
            {
                *weight = Weight::Nothing;
            }
        }
        Self {
            document,
            shapes,
            weights,
        }
    }

    pub fn tokens(&self) -> &Tokens {
        &self.document.tokens
    }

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

fn tables(tokens: &Tokens, shapes: &[u8]) -> impl Iterator<Item = Range<usize>> {
    const NAME: u8 = Kind::Name as u8;
    let is_always_data = tokens.map_words(|index| match tokens.kind(index) {
        Kind::Operator => {
            matches!(
                tokens.spelling(index),
                "," | "(" | ")" | "[" | "]" | "{" | "}" | ":" | "-" | "+" | "=>" | "&"
            )
        }
        Kind::Keyword => matches!(
            tokens.spelling(index),
            "null" | "None" | "nil" | "byte" | "char"
        ),
        kind => kind.is_literal(),
    });
    let is_key = |index: usize| matches!(shapes[index..], [NAME, b':', value, ..] if value != NAME);
    let is_listed = |index: usize| index > 0 && matches!(shapes[index - 1..], [b',', _, b',', ..]);
    let is_data = move |index: usize| {
        is_always_data[index] || is_key(index) || (shapes[index] == NAME && is_listed(index))
    };
    let literals = move |range: &Range<usize>| {
        range
            .clone()
            .filter(|&index| tokens.kind(index).is_literal() || is_listed(index))
            .count()
    };
    ranges_where(0..tokens.len(), is_data).filter(move |range| {
        range.len() > MIN_TABLE_LITERALS && literals(range) >= MIN_TABLE_LITERALS
    })
}

/// The stretches that repeat a short shape at least three times, each with its period.
pub fn periodic_runs(shapes: &[u8]) -> impl Iterator<Item = (usize, Range<usize>)> {
    (1..=MAX_PERIOD).flat_map(move |period| {
        // A stretch this long holds a multiple of its length, so only those positions are probed.
        let needed = (2 * period).max(20);
        let repeats = move |&index: &usize| shapes[index] == shapes[index - period];
        let mut end = 0;
        (needed..shapes.len())
            .step_by(needed)
            .filter_map(move |probe| {
                if probe < end || !repeats(&probe) {
                    return None;
                }
                let start = probe - (period..probe).rev().take_while(repeats).count();
                end = probe + (probe..shapes.len()).take_while(repeats).count();
                (end - start >= needed).then_some((period, start - period..end))
            })
    })
}
