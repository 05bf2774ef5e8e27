//! The form of a file in a language without a grammar: its tokens in their order.
//!
//! The other rules need to know for sure what a statement is and does. Here that is a guess, so only
//! imports and punctuation go, and the program's own names become variables.

use rustc_hash::FxHashMap;

use super::item::{Item, Usage};
use super::letters::letter;
use super::{Start, Unit};
use crate::lang::{Flag, Kind, Language, Tokens};

const PUNCTUATION: &[&str] = &["(", ")", "{", "}", ",", ";"];

/// One variable for each own name in all the files, since scopes are not known.
pub struct FlatSpeller<'a> {
    variables: FxHashMap<&'a str, u32>,
}

impl<'a> FlatSpeller<'a> {
    /// Numbers the variables from `first_variable` on.
    pub fn new(files: impl Iterator<Item = &'a Tokens>, first_variable: u32) -> Self {
        let mut variables = FxHashMap::default();
        for tokens in files {
            for &index in &tokens.outline.declarations {
                let fresh = first_variable + variables.len() as u32;
                variables
                    .entry(tokens.spelling(index as usize))
                    .or_insert(fresh);
            }
        }
        Self { variables }
    }

    /// `offset` is the number of tokens in the files before.
    pub fn spell(&self, language: Language, tokens: &Tokens, offset: u32, units: &mut Vec<Unit>) {
        let mut is_import = vec![false; tokens.len()];
        for import in language.other_imports(tokens) {
            is_import[import].fill(true);
        }
        let mut starts = Start::Nothing;
        for index in (0..tokens.len()).filter(|&index| !is_import[index]) {
            if tokens.functions_from(index..index + 1).next().is_some() {
                starts = Start::Function;
            } else if tokens.has(index, Flag::StartsStatement) {
                starts = starts.max(Start::Statement);
            }
            let (kind, text) = (tokens.kind(index), tokens.spelling(index));
            let variable = self.variables.get(text).filter(|_| kind == Kind::Name);
            let item = Item {
                kind,
                text,
                variable: variable.copied(),
                ..Item::NONE
            };
            if let Some(letter) = letter(&item).filter(|_| !item.is(PUNCTUATION)) {
                units.push(Unit {
                    letter,
                    token: offset + index as u32,
                    usage: Usage::Live,
                    starts: std::mem::replace(&mut starts, Start::Nothing),
                });
            }
        }
    }
}
