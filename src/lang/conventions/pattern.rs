//! Patterns for the start of a statement, as the language records write them.
//!
//! A pattern is a list of tokens separated by spaces, such as `.. = require ( STRING`. Most stand
//! for themselves. `NAME` is any name, `STRING` any string, `*Case` a name with that ending, and
//! `..` any tokens. A pattern never reaches into the next statement.

use std::ops::Range;

use crate::lang::{Flag, Kind, Tokens};

/// `..` skips at most so many tokens, so that a long table costs no more than a short one.
const MAX_SKIPPED: usize = 64;

/// The statements that start as one of `patterns` says. Each ends where the next one starts, so
/// of a block it is only the head.
pub fn statements_like(tokens: &Tokens, patterns: &[&str]) -> Vec<Range<usize>> {
    let patterns: Vec<Vec<&str>> = patterns
        .iter()
        .map(|pattern| pattern.split(' ').collect::<Vec<_>>())
        .filter(|words| words.iter().all(|word| may_occur(tokens, word)))
        .collect();
    let mut found = Vec::new();
    if patterns.is_empty() {
        return found;
    }
    let mut start = 0;
    for end in 1..=tokens.len() {
        if end < tokens.len() && !tokens.has(end, Flag::StartsStatement) {
            continue;
        }
        if patterns
            .iter()
            .any(|words| starts_like(tokens, start..end, words))
        {
            found.push(start..end);
        }
        start = end;
    }
    found
}

/// A quick test that spares most files most patterns.
fn may_occur(tokens: &Tokens, word: &str) -> bool {
    matches!(word, "NAME" | "STRING" | "..") || tokens.may_hold(word.trim_start_matches('*'))
}

fn starts_like(tokens: &Tokens, range: Range<usize>, words: &[&str]) -> bool {
    match words {
        [] => true,
        ["..", rest @ ..] => {
            let mut starts = range.clone().take(MAX_SKIPPED);
            starts.any(|start| starts_like(tokens, start..range.end, rest))
        }
        [word, rest @ ..] => {
            !range.is_empty()
                && is_like(tokens, range.start, word)
                && starts_like(tokens, range.start + 1..range.end, rest)
        }
    }
}

fn is_like(tokens: &Tokens, index: usize, word: &str) -> bool {
    match (word, word.strip_prefix('*')) {
        ("NAME", _) => tokens.kind(index) == Kind::Name,
        ("STRING", _) => tokens.kind(index) == Kind::String,
        (_, Some(ending)) if !ending.is_empty() => tokens.spelling(index).ends_with(ending),
        _ => tokens.spelling(index) == word,
    }
}
