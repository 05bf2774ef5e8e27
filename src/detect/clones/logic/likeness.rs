//! How much two occurrences share, and what differs in that.

use rustc_hash::FxHashSet;

use super::anatomy::{Anatomy, Part};
use crate::detect::align::{Run, TokenPair, align, pairs};
use crate::detect::clones::file::File;
use crate::detect::clones::group::Span;
use crate::lang::{Kind, Tokens};

/// The runs in which two occurrences of a clone agree. Side `a` is `copy`.
pub fn agreement(copy: Span, original: Span, files: &[File]) -> Vec<Run> {
    let (ours, theirs) = (&files[copy.file], &files[original.file]);
    if ours.shapes[copy.range()] == theirs.shapes[original.range()] {
        return vec![Run {
            a: copy.start,
            b: original.start,
            len: copy.len(),
        }];
    }
    align(
        ours.tokens(),
        copy.range(),
        theirs.tokens(),
        original.range(),
    )
}

/// Differences are counted once, however often they occur.
#[derive(Default)]
pub struct Likeness {
    /// The aligned tokens of each part.
    pub logic: usize,
    pub rows: usize,
    pub markup: usize,
    /// Whether some call, member, type or constant is the same in both.
    pub shares_a_name: bool,
    pub other_names: usize,
    pub other_literals: usize,
    pub other_in_markup: usize,
    pub renames_variables: bool,
    /// The statements that return or assign another sentence.
    pub other_sentences: usize,
}

impl Likeness {
    pub fn of(anatomy: &Anatomy, copy: Span, original: Span, files: &[File]) -> Self {
        let ours = files[copy.file].tokens();
        let theirs = files[original.file].tokens();
        let mut likeness = Self::default();
        let mut seen = FxHashSet::default();
        for TokenPair { a, b } in pairs(&agreement(copy, original, files)) {
            let part = anatomy.part(a);
            likeness.logic += usize::from(part == Part::Logic);
            likeness.rows += usize::from(part == Part::Row);
            likeness.markup += usize::from(part == Part::Markup);
            let spellings = [ours.spelling(a), theirs.spelling(b)].map(without_quotes);
            if part == Part::Rest {
                continue;
            }
            if spellings[0] == spellings[1] {
                likeness.shares_a_name |= !is_variable(ours, a);
                continue;
            }
            if anatomy.text_values.binary_search(&a).is_ok()
                && spellings.iter().any(|text| is_prose(text))
            {
                likeness.other_sentences += 1;
            }
            let count = match part {
                Part::Markup => &mut likeness.other_in_markup,
                _ if ours.kind(a).is_literal() => &mut likeness.other_literals,
                _ if is_variable(ours, a) => {
                    likeness.renames_variables = true;
                    continue;
                }
                _ => &mut likeness.other_names,
            };
            *count += usize::from(seen.insert(spellings));
        }
        likeness
    }

    /// What a shared function would have to be told.
    pub fn parameters(&self) -> usize {
        self.other_names + self.other_literals
    }
}

/// A formatter may change the quotes of a string.
fn without_quotes(spelling: &str) -> &str {
    spelling.trim_matches(['"', '\'', '`'])
}

fn is_prose(text: &str) -> bool {
    (text.contains(' ') && text.contains(char::is_alphabetic)) || !text.is_ascii()
}

/// Whether a name can be changed without changing what the code uses: it is not called, and is no
/// member, type or constant.
fn is_variable(tokens: &Tokens, index: usize) -> bool {
    let is_member = index > 0 && matches!(tokens.syntax(index - 1), "." | "->" | "::");
    let is_called = matches!(tokens.syntax_at(index + 1), "(" | "::");
    let is_capitalised = tokens.spelling(index).starts_with(char::is_uppercase);
    tokens.kind(index) != Kind::Name || !(is_member || is_called || is_capitalised)
}
