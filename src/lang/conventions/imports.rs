//! Imports in the forms that a grammar takes for ordinary code, and attributes.
//!
//! `const fs = require("fs")`, `library(dplyr)` and `@Override` say what code depends on or how it
//! is wired up. Long lists of them look alike everywhere, and nobody can share them.

use std::ops::Range;

use super::pattern::statements_like;
use crate::lang::syntax::Attributes;
use crate::lang::{Flag, Kind, Language, Tokens};

/// The end of an import is sought among so many tokens.
const MAX_IMPORT: usize = 2000;

impl Language {
    /// The imports and attributes that lack [`Flag::InImport`], in no order.
    pub fn other_imports(self, tokens: &Tokens) -> Vec<Range<usize>> {
        let conventions = &self.syntax().conventions;
        let mut found = attributes(tokens, conventions.attributes);
        for mut statement in statements_like(tokens, conventions.imports) {
            if let Some(last) = conventions.imports_end_at {
                let mut ahead = (statement.start..tokens.len()).take(MAX_IMPORT);
                let found = ahead.find(|&index| tokens.syntax(index) == last);
                statement.end = found.map_or(statement.end, |index| index + 1);
            }
            // The last statement of a block runs on into the brace that closes the block.
            let end = tokens
                .first_unopened(statement.clone())
                .unwrap_or(statement.end);
            found.push(statement.start..end);
        }
        found
    }
}

/// Each attribute with its arguments, in order.
pub(super) fn attributes(tokens: &Tokens, style: Attributes) -> Vec<Range<usize>> {
    let mut found: Vec<Range<usize>> = Vec::new();
    let mark = match style {
        Attributes::None => return found,
        Attributes::At | Attributes::AtLineStart => "@",
        Attributes::HashBrackets => "#",
        Attributes::Brackets => "[",
    };
    let mut previous_end = 0;
    for index in tokens.places_of(mark) {
        if index < previous_end {
            continue;
        }
        let leads = index == previous_end || tokens.has(index, Flag::StartsStatement);
        let end = match style {
            Attributes::At => end_of_annotation(tokens, index),
            Attributes::AtLineStart if leads => end_of_annotation(tokens, index),
            Attributes::HashBrackets => {
                let bang = usize::from(tokens.syntax_at(index + 1) == "!");
                let bracket = index + 1 + bang;
                tokens
                    .end_of_brackets(bracket)
                    .filter(|_| tokens.syntax(bracket) == "[")
            }
            Attributes::Brackets if leads => tokens.end_of_brackets(index),
            _ => None,
        };
        if let Some(end) = end {
            found.push(index..end);
            previous_end = end;
        }
    }
    found
}

/// The end of `@a.b(c)` or `@a`, given where the `@` is.
fn end_of_annotation(tokens: &Tokens, at: usize) -> Option<usize> {
    let is_name = |index| index < tokens.len() && tokens.kind(index) == Kind::Name;
    if !is_name(at + 1) {
        return None;
    }
    let mut end = at + 2;
    while tokens.syntax_at(end) == "." && is_name(end + 1) {
        end += 2;
    }
    if tokens.syntax_at(end) == "(" {
        tokens.end_of_brackets(end)
    } else {
        Some(end)
    }
}
