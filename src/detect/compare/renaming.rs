//! Which names of one submission stand for which of the other, as far as aligned code shows it.
//!
//! Normalising makes `count > best` match `most < n`, which puts `count` beside `most` although it
//! stands for `n`. So a place only votes if the signs around both names agree as written, and one
//! vote alone counts only where the operands cannot have been swapped.
//!
//! Invariant: the result is one to one, and each entry has most of the votes of both its names.

use std::collections::BTreeMap;

use crate::detect::Renaming;
use crate::lang::{Kind, Tokens};

#[derive(Clone, Copy, Default)]
struct Tally {
    votes: usize,
    /// Whether some vote is from a place where the order of operands matters.
    is_certain: bool,
}

#[derive(Default)]
pub struct Votes<'a>(BTreeMap<(&'a str, &'a str), Tally>);

impl<'a> Votes<'a> {
    /// Notes that token `a` of `ours` is aligned with token `b` of `theirs`.
    pub fn add(&mut self, ours: &'a Tokens, a: usize, theirs: &'a Tokens, b: usize) {
        if ours.kind(a) != Kind::Name || theirs.kind(b) != Kind::Name {
            return;
        }
        // Inlining may put a variable where the other side calls a function.
        if (ours.syntax_at(a + 1) == "(") != (theirs.syntax_at(b + 1) == "(") {
            return;
        }
        let operators = operators_around(ours, a);
        if operators != operators_around(theirs, b) {
            return;
        }
        let tally = self
            .0
            .entry((ours.spelling(a), theirs.spelling(b)))
            .or_default();
        tally.votes += 1;
        tally.is_certain |= operators == ["", ""];
    }

    pub fn include(&mut self, other: &Self) {
        for (&names, other) in &other.0 {
            let tally = self.0.entry(names).or_default();
            tally.votes += other.votes;
            tally.is_certain |= other.is_certain;
        }
    }

    pub fn renaming(&self) -> Renaming {
        let mut ours: BTreeMap<&str, usize> = BTreeMap::new();
        let mut theirs: BTreeMap<&str, usize> = BTreeMap::new();
        for (&(from, to), tally) in &self.0 {
            *ours.entry(from).or_default() += tally.votes;
            *theirs.entry(to).or_default() += tally.votes;
        }
        let mut renaming = Renaming::new();
        for (&(from, to), tally) in &self.0 {
            let has_majority = 2 * tally.votes > ours[from].max(theirs[to]);
            if from != to && has_majority && (tally.is_certain || tally.votes > 1) {
                renaming.insert(from.into(), to.into());
            }
        }
        renaming
    }
}

/// The operators before and after a token, of those whose operands can be swapped.
fn operators_around(tokens: &Tokens, index: usize) -> [&str; 2] {
    let before = index
        .checked_sub(1)
        .map_or("", |index| tokens.syntax(index));
    [before, tokens.syntax_at(index + 1)].map(|sign| match sign {
        "<" | ">" | "<=" | ">=" | "==" | "!=" | "===" | "+" | "*" | "&&" | "||" | "and" | "or" => {
            sign
        }
        _ => "",
    })
}
