//! Which files and tokens count towards a clone.
//!
//! Import lists, tables and generated code look alike everywhere, and nobody would merge them.
//! A noisy file is skipped. A noisy token stays in the index, so that a copy with a table in its
//! middle stays one clone, but it has less [`Weight`]:
//!
//! ```text
//! import a from "a";     Nothing
//! total = price * n;     Full
//! p.x = 1;               Full
//! p.y = 2;               Repetitive, if enough such lines follow
//! p.z = 3;               Repetitive
//! ```
//!
//! Invariants: a weight depends only on its own file and the options. Indentation and ignored code
//! weigh nothing, whatever the options.
//!
//! # Adding a rule
//!
//! 1. Add a variant to [`Noise`] in `options.rs`. Baselines store its name in lower case.
//! 2. Give it its spelling for `--keep` in `src/cli/flags/choices.rs`.
//! 3. Unless `options.keeps` it, apply it in [`reason_to_skip`] if it is about whole files, or in
//!    [`weights`] if it is about tokens. There, later rules overwrite earlier ones.
//! 4. Test that a scan drops the noise, and that `--keep` brings it back.

use std::ops::Range;

use super::periodic::{periodic_stretches, stretches_of_one_shape};
use super::{CloneOptions, Noise};
use crate::detect::tiling::ranges_where;
use crate::intake::Document;
use crate::lang::{Flag, Kind, Tokens};

/// With fewer entries, a list of literals is code like any other.
const MIN_TABLE_ENTRIES: usize = 12;
/// Hand-written code does not average so many names on a line.
const MINIFIED_NAMES_PER_LINE: usize = 60;
/// A shorter file is judged as if it had so many lines, so that one long line does not condemn it.
const MINIFIED_MIN_LINES: usize = 5;

/// Why a whole file is left out, if it is.
pub fn reason_to_skip(document: &Document, options: &CloneOptions) -> Option<&'static str> {
    if !options.keeps(Noise::Generated) && document.tokens.is_generated {
        return Some("generated (--keep generated)");
    }
    if !options.keeps(Noise::Minified) && is_minified(document) {
        return Some("minified (--keep minified)");
    }
    None
}

fn is_minified(document: &Document) -> bool {
    if document.path.contains(".min.") {
        return true;
    }
    let tokens = &document.tokens;
    let max_names = MINIFIED_NAMES_PER_LINE * tokens.line_count().max(MINIFIED_MIN_LINES);
    let names = (0..tokens.len()).filter(|&index| tokens.kind(index) == Kind::Name);
    // The first test spares nearly every file the counting.
    tokens.len() > max_names && names.count() > max_names
}

/// How much a token counts towards the size of a clone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Weight {
    Nothing,
    /// It repeats the shape of what comes just before. It makes a clone only if the copies are
    /// also spelt alike.
    Repetitive,
    Full,
}

/// The weight of each token of a file.
pub fn weights(tokens: &Tokens, shapes: &[u8], options: &CloneOptions) -> Vec<Weight> {
    let mut weights = vec![Weight::Full; tokens.len()];
    if !options.keeps(Noise::Repetition) {
        for stretch in periodic_stretches(shapes) {
            weights[stretch.after_first_period()].fill(Weight::Repetitive);
        }
    }
    if !options.keeps(Noise::Tables) {
        // Such as many strings in a row, with no commas between them.
        for stretch in stretches_of_one_shape(shapes) {
            weights[stretch.range].fill(Weight::Nothing);
        }
        for table in tables(tokens, shapes) {
            weights[table].fill(Weight::Nothing);
        }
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
    weights
}

const NAME: u8 = Kind::Name as u8;

/// The stretches of nothing but data that have many entries, such as `[{a: 1}, {a: -2}, ...]`.
fn tables(tokens: &Tokens, shapes: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let is_data_word = tokens.map_words(|index| is_data_anywhere(tokens, index));
    let is_data = move |index: usize| {
        is_data_word[index]
            || is_key(shapes, index)
            || (shapes[index] == NAME && is_between_commas(shapes, index))
    };
    let is_entry =
        move |&index: &usize| tokens.kind(index).is_literal() || is_between_commas(shapes, index);
    ranges_where(0..tokens.len(), is_data).filter(move |range| {
        range.len() > MIN_TABLE_ENTRIES
            && range.clone().filter(is_entry).count() >= MIN_TABLE_ENTRIES
    })
}

/// Whether a token may be part of a table, whatever stands around it.
fn is_data_anywhere(tokens: &Tokens, index: usize) -> bool {
    match tokens.kind(index) {
        Kind::Operator => matches!(
            tokens.spelling(index),
            "," | "(" | ")" | "[" | "]" | "{" | "}" | ":" | "-" | "+" | "=>" | "&"
        ),
        Kind::Keyword => matches!(
            tokens.spelling(index),
            "null" | "None" | "nil" | "byte" | "char"
        ),
        kind => kind.is_literal(),
    }
}

/// True for the `size` in `size: 3`, but not in `size: Size`, which may be a declaration.
fn is_key(shapes: &[u8], index: usize) -> bool {
    matches!(shapes[index..], [NAME, b':', value, ..] if value != NAME)
}

fn is_between_commas(shapes: &[u8], index: usize) -> bool {
    index > 0 && matches!(shapes[index - 1..], [b',', _, b',', ..])
}
