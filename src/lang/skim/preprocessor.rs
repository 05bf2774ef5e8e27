//! The lines that start with `#`, in C, C++ and C#.
//!
//! Each becomes one word that [`Skim::after`] passes whole, so that the brackets in a macro pair
//! with nothing outside it.

use super::Skim;
use crate::lang::doubt::Sure;

/// The word of the `#` of `#if`, `#ifdef` and `#ifndef`.
pub const IF: &str = "#if";
/// Also of `#elif`.
pub const ELSE: &str = "#else";
pub const END_IF: &str = "#endif";
pub const INCLUDE: &str = "#include";
pub const OTHER: &str = "#other";
/// The word of the rest of a directive, and of brackets that pair with nothing.
const BLANK: &str = "_";

pub fn is_directive(word: &str) -> bool {
    word.len() > 1 && word.starts_with('#')
}

/// Folds the directives, and pairs the brackets around them.
pub fn prepare(skim: &mut Skim) -> Sure<()> {
    let directives = fold(skim);
    if skim.pair_brackets().is_err() {
        blank_unbalanced_branches(skim);
        skim.partners = (0..skim.len() as u32).collect();
        skim.pair_brackets()?;
    }
    for (first, last) in directives {
        skim.partners[first] = last as u32;
    }
    Ok(())
}

/// Gives the first and the last lexeme of each.
fn fold(skim: &mut Skim) -> Vec<(usize, usize)> {
    let mut directives = Vec::new();
    for at in 0..skim.len() {
        if skim.word(at) != "#" || !skim.starts_line(at) {
            continue;
        }
        skim.words[at] = match skim.word(at + 1) {
            "if" | "ifdef" | "ifndef" => IF,
            "else" | "elif" | "elifdef" | "elifndef" => ELSE,
            "endif" => END_IF,
            "include" => INCLUDE,
            _ => OTHER,
        };
        let mut end = at + 1;
        while !skim.starts_line(end) {
            skim.words[end] = BLANK;
            end += 1;
        }
        directives.push((at, end - 1));
    }
    directives
}

/// Where each branch of an `#if` opens the same function, only the first may count:
///
/// ```text
/// #if A
/// void f(int a) {
/// #else
/// void f() {
/// #endif
/// ```
fn blank_unbalanced_branches(skim: &mut Skim) {
    /// A branch after the first: where it starts, and the depth of brackets there.
    type Later = Option<(usize, isize)>;
    let mut open: Vec<Later> = Vec::new();
    let mut depth = 0;
    for at in 0..skim.len() {
        match skim.word(at) {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            IF => open.push(None),
            word @ (ELSE | END_IF) => {
                if let Some(Some((start, depth_there))) = open.pop()
                    && depth != depth_there
                {
                    for word in &mut skim.words[start..at] {
                        *word = if is_directive(word) { word } else { BLANK };
                    }
                    depth = depth_there;
                }
                if word == ELSE {
                    open.push(Some((at, depth)));
                }
            }
            _ => {}
        }
    }
}

/// How many `#if` are open in one list of statements. The grammar marks nothing inside them.
#[derive(Default)]
pub struct Conditionals(usize);

impl Conditionals {
    /// Takes note of the word that starts a statement, and tells whether that is marked.
    pub fn is_marked(&mut self, word: &str) -> bool {
        let is_outside = self.0 == 0;
        match word {
            IF => self.0 += 1,
            END_IF => self.0 = self.0.saturating_sub(1),
            _ => {}
        }
        is_outside && !matches!(word, ELSE | END_IF)
    }
}
