//! Go. A line end after a value ends a statement.

use super::Skim;
use crate::lang::doubt::Sure;
use crate::lang::tokens::Kind;

pub fn file(skim: &mut Skim) -> Sure<()> {
    skim.pair_brackets()?;
    skim.whole(|skim, at| {
        skim.mark_statement(at);
        let end = match skim.word(at) {
            "package" | "import" => {
                let end = simple(skim, at)?;
                skim.mark_import(at, end)
            }
            "func" => declared_function(skim, at)?,
            _ => statement(skim, at)?,
        };
        Ok(skim.past(";", end))
    })
}

fn declared_function(skim: &mut Skim, at: usize) -> Sure<usize> {
    let mut name = at + 1;
    if skim.word(name) == "(" {
        name = skim.inside(name, step)?;
    }
    if !skim.is_word(name) {
        return Err(skim.doubt("unexpected syntax", name));
    }
    let mut end = name + 1;
    if skim.word(end) == "[" {
        end = skim.inside(end, step)?;
    }
    end = signature(skim, end)?;
    if skim.word(end) == "{" {
        end = block(skim, end)?;
    }
    Ok(skim.mark_function(at, end))
}

/// The label of a case is no statement, but those under it are.
fn block(skim: &mut Skim, open: usize) -> Sure<usize> {
    skim.inside(skim.expect("{", open)?, |skim, at| {
        if matches!(skim.word(at), "case" | "default") {
            return Ok(skim.step_to(&[":"], at, step)? + 1);
        }
        skim.mark_statement(at);
        let end = statement(skim, at)?;
        Ok(skim.past(";", end))
    })
}

fn statement(skim: &mut Skim, mut at: usize) -> Sure<usize> {
    while skim.is_word(at) && skim.word(at + 1) == ":" && skim.word(at) != "default" {
        at += 2;
    }
    match skim.word(at) {
        "}" | "case" | "default" => Ok(at),
        ";" => Err(skim.doubt("an empty statement", at)),
        "{" => block(skim, at),
        "if" | "for" | "switch" | "select" => loop {
            let open = skim.step_to(&["{"], at + 1, step)?;
            at = block(skim, open)?;
            if skim.word(at) != "else" {
                return Ok(at);
            }
        },
        _ => simple(skim, at),
    }
}

fn simple(skim: &mut Skim, start: usize) -> Sure<usize> {
    let mut at = step(skim, start)?;
    while !is_end(skim, at) {
        at = step(skim, at)?;
    }
    Ok(at)
}

#[inline]
fn is_end(skim: &Skim, at: usize) -> bool {
    skim.closes(at) || skim.word(at) == ";" || (skim.starts_line(at) && follows_value(skim, at))
}

fn follows_value(skim: &Skim, at: usize) -> bool {
    match skim.before(at) {
        "" => false,
        ")" | "]" | "}" | "++" | "--" => true,
        "break" | "continue" | "fallthrough" | "return" | "nil" | "true" | "false" | "_" => true,
        _ => {
            skim.kind(at - 1) != Some(Kind::Operator)
                && (!skim.is_word(at - 1) || skim.is_name(at - 1))
        }
    }
}

fn step(skim: &mut Skim, at: usize) -> Sure<usize> {
    match skim.word(at) {
        "func" => {
            let end = signature(skim, at + 1)?;
            if skim.word(end) != "{" || skim.starts_line(end) {
                return Ok(end);
            }
            let end = block(skim, end)?;
            Ok(skim.mark_function(at, end))
        }
        "[" if follows_value(skim, at)
            && skim.before(at) != "return"
            && skim.word(at + 1) != "]" =>
        {
            skim.inside(at, step)
        }
        // The braces after such a type hold data, even in the head of a `for`.
        "[" | "map" | "struct" | "interface" => {
            let end = type_name(skim, at)?;
            if skim.word(end) == "{" && !skim.starts_line(end) {
                skim.inside(end, step)
            } else {
                Ok(end)
            }
        }
        _ if skim.opens(at) => skim.inside(at, step),
        _ => Ok(at + 1),
    }
}

/// Passes parameters and results.
fn signature(skim: &mut Skim, open: usize) -> Sure<usize> {
    let end = skim.inside(skim.expect("(", open)?, step)?;
    if skim.starts_line(end) {
        return Ok(end);
    }
    skim.deeper(open, |skim| type_name(skim, end))
}

/// Passes a type, if one starts at `at`.
fn type_name(skim: &mut Skim, mut at: usize) -> Sure<usize> {
    loop {
        match skim.word(at) {
            "*" | "**" | "chan" | "map" => at += 1,
            "<" if skim.word(at + 1) == "-" => at += 2,
            "[" => at = skim.inside(at, step)?,
            "(" => return skim.inside(at, step),
            "func" => return signature(skim, at + 1),
            "interface" => return skim.inside(skim.expect("{", at + 1)?, step),
            "struct" => return skim.inside(skim.expect("{", at + 1)?, field),
            _ if skim.is_word(at) && skim.word(at + 1) == "." => at += 2,
            _ if skim.is_word(at) && skim.word(at + 1) == "[" && !skim.starts_line(at + 1) => {
                return skim.inside(at + 1, step);
            }
            _ => return Ok(at + usize::from(skim.is_word(at))),
        }
    }
}

fn field(skim: &mut Skim, at: usize) -> Sure<usize> {
    skim.mark_statement(at);
    let end = simple(skim, at)?;
    Ok(skim.past(";", end))
}
