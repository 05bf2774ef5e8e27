//! The classes of JavaScript and TypeScript.

use super::types::{after_annotation, after_type_parameters};
use super::values::{expression, signature, step};
use super::{block, is_typed};
use crate::lang::doubt::Sure;
use crate::lang::skim::Skim;

pub fn class(skim: &mut Skim, at: usize) -> Sure<usize> {
    let open = after_heritage(skim, at + 1)?;
    skim.inside(open, member)
}

/// The brace that opens the body of a class or an interface.
pub fn after_heritage(skim: &mut Skim, mut at: usize) -> Sure<usize> {
    loop {
        at = skim.step_to(&["{", "<"], at, step)?;
        if skim.word(at) == "{" {
            return Ok(at);
        }
        at = after_type_parameters(skim, at)?;
    }
}

pub fn after_decorators(skim: &mut Skim, mut at: usize) -> Sure<usize> {
    while skim.word(at) == "@" {
        at = after_decorator(skim, at)?;
    }
    Ok(at)
}

fn after_decorator(skim: &mut Skim, sign: usize) -> Sure<usize> {
    let mut at = sign + 1 + usize::from(skim.is_word(sign + 1));
    while skim.word(at) == "." {
        at += 2;
    }
    at = after_type_parameters(skim, at)?;
    if skim.word(at) == "(" {
        skim.inside(at, step)
    } else {
        Ok(at)
    }
}

fn member(skim: &mut Skim, start: usize) -> Sure<usize> {
    if matches!(skim.word(start), ";" | ",") {
        return Ok(start + 1);
    }
    skim.mark_statement(start);
    let undecorated = after_decorators(skim, start)?;
    let mut at = undecorated;
    while is_modifier(skim, at) {
        at += 1;
    }
    if skim.word(at) == "{" {
        return block(skim, at);
    }
    at = skim.past("#", at);
    at = if skim.opens(at) {
        skim.inside(at, step)?
    } else {
        at + 1
    };
    at = skim.past("!", skim.past("?", at));
    if !matches!(skim.word(at), "(" | "<") {
        at = after_annotation(skim, at)?;
        return if skim.word(at) == "=" {
            expression(skim, at + 1)
        } else {
            Ok(at)
        };
    }
    // TypeScript's grammar makes each decorator of a method a member of its own.
    let mut first = start;
    if is_typed(skim) && undecorated > start {
        mark_decorators(skim, start, undecorated);
        first = undecorated;
    }
    at = signature(skim, at)?;
    if skim.word(at) != "{" {
        return Ok(at);
    }
    let end = block(skim, at)?;
    Ok(skim.mark_function(first, end))
}

fn mark_decorators(skim: &mut Skim, start: usize, end: usize) {
    let mut at = start + 1;
    while at <= end {
        if at == end || skim.word(at) == "@" {
            skim.mark_statement(at);
        }
        at = skim.after(at);
    }
    // Blocks in the decorators' arguments were marked before.
    let marks = &mut skim.marks.statements;
    let earlier = marks
        .iter()
        .rposition(|mark| mark.start <= skim.lexemes[start].bytes.start);
    marks[earlier.unwrap_or(0)..].sort_unstable_by_key(|mark| mark.start);
}

/// Any of these words can also be the member's name.
fn is_modifier(skim: &Skim, at: usize) -> bool {
    match skim.word(at) {
        "*" => true,
        "static" | "async" | "get" | "set" | "public" | "private" | "protected" | "readonly"
        | "abstract" | "override" | "declare" | "accessor" => !matches!(
            skim.word(at + 1),
            "(" | "<" | "=" | ";" | ":" | "?" | "!" | "}"
        ),
        _ => false,
    }
}
