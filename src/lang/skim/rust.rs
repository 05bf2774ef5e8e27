//! Rust. The arguments of a macro hold no marks, and an attribute counts as an import.

use super::{STRING, Skim};
use crate::lang::doubt::{Doubt, Sure};

pub fn file(skim: &mut Skim) -> Sure<()> {
    skim.pair_brackets()?;
    skim.whole(marked_statement)
}

/// To the grammar, the label of `'a: { .. }` is the first statement of that block.
fn block(skim: &mut Skim, open: usize) -> Sure<usize> {
    if skim.before(open) == ":" && skim.word(open.wrapping_sub(3)) == "'" {
        skim.mark_statement(open - 3);
    }
    skim.inside(skim.expect("{", open)?, marked_statement)
}

fn marked_statement(skim: &mut Skim, at: usize) -> Sure<usize> {
    skim.mark_statement(at);
    let keyword = after_qualifiers(skim, at);
    match (skim.word(keyword), skim.word(keyword + 1)) {
        (";", _) => Ok(at + 1),
        ("#", _) => step(skim, at),
        // The second is `extern crate`.
        (word, _) if word == "use" || (word == "crate" && keyword > at) => {
            let end = skim.find(&[";"], keyword)? + 1;
            Ok(skim.mark_import(at, end))
        }
        ("fn", _) => {
            let body = head_end(skim, keyword)?;
            if skim.word(body) == ";" {
                return Ok(body + 1);
            }
            let end = block(skim, body)?;
            Ok(skim.mark_function(at, end))
        }
        ("struct" | "enum" | "impl" | "trait" | "mod", _) => item(skim, keyword),
        ("union", _) if skim.is_name(keyword + 1) => item(skim, keyword),
        ("{", _) if skim.word(at) == "extern" || skim.word(at + 1) == "extern" => {
            skim.inside(keyword, member)
        }
        ("macro_rules", "!") => {
            let end = skim.after(at + 3);
            Ok(if skim.word(at + 3) == "{" {
                end
            } else {
                skim.past(";", end)
            })
        }
        _ => expression_statement(skim, at),
    }
}

/// Passes `pub(crate)`, `unsafe extern "C"` and the like.
fn after_qualifiers(skim: &Skim, mut at: usize) -> usize {
    loop {
        match skim.word(at) {
            "pub" => at = skim.past("(", at + 1),
            "extern" => at = skim.past(STRING, at + 1),
            "default" | "const" | "async" | "unsafe" | "auto" | "safe" if skim.is_word(at + 1) => {
                at += 1
            }
            _ => return at,
        }
    }
}

/// The `{` or `;` that ends the head of an item. Braces between angles are a constant.
fn head_end(skim: &mut Skim, mut at: usize) -> Sure<usize> {
    let mut angles = 0;
    loop {
        match skim.word(at) {
            "{" | ";" if angles <= 0 => return Ok(at),
            "<" => angles += 1,
            "<<" => angles += 2,
            ">" | ">=" => angles -= 1,
            _ if skim.closes(at) => return Err(skim.doubt(Doubt::OPEN_STATEMENT, at)),
            _ => {}
        }
        at = match skim.word(at) {
            "(" | "[" | "{" | "#" => step(skim, at)?,
            _ => after_macro(skim, at).unwrap_or(at + 1),
        };
    }
}

fn item(skim: &mut Skim, keyword: usize) -> Sure<usize> {
    let body = head_end(skim, keyword)?;
    match (skim.word(keyword), skim.word(body)) {
        (_, ";") => Ok(body + 1),
        ("struct" | "union", _) => skim.inside(body, field),
        ("enum", _) => skim.inside(body, variant),
        _ => skim.inside(body, member),
    }
}

/// Among items, the grammar takes the `;` after a macro for a statement of its own.
fn member(skim: &mut Skim, at: usize) -> Sure<usize> {
    let Some(end) = after_macro_path(skim, at) else {
        return marked_statement(skim, at);
    };
    skim.mark_statement(at);
    Ok(end)
}

fn field(skim: &mut Skim, mut at: usize) -> Sure<usize> {
    skim.mark_statement(at);
    if skim.word(at) == "#" {
        return step(skim, at);
    }
    let mut angles = 0;
    while !skim.closes(at) && (angles > 0 || skim.word(at) != ",") {
        match skim.word(at) {
            "<" => angles += 1,
            "<<" => angles += 2,
            ">" => angles -= 1,
            _ => {}
        }
        at = step(skim, at)?;
    }
    Ok(skim.past(",", at))
}

fn variant(skim: &mut Skim, at: usize) -> Sure<usize> {
    skim.mark_statement(at);
    if skim.word(at) == "#" {
        return step(skim, at);
    }
    let end = match skim.word(at + 1) {
        "{" => skim.inside(at + 1, field)?,
        _ => at + 1,
    };
    rest_of(skim, end, ",")
}

/// Steps past the next `separator`, or up to the closing bracket.
fn rest_of(skim: &mut Skim, mut at: usize, separator: &str) -> Sure<usize> {
    while !skim.closes(at) && skim.word(at) != separator {
        at = step(skim, at)?;
    }
    Ok(skim.past(separator, at))
}

fn expression_statement(skim: &mut Skim, at: usize) -> Sure<usize> {
    match ending_in_block(skim, at)? {
        Some(end) if matches!(skim.word(end), "." | "?") => rest_of(skim, end, ";"),
        Some(end) if after_macro_path(skim, at).is_some() => match skim.word(end) {
            // The grammar takes the macro for a value if it can.
            "(" | "[" | "*" | "&" | "-" | "|" | "||" | "<" => {
                Err(skim.doubt("a macro or a value", at))
            }
            _ => Ok(skim.past(";", end)),
        },
        Some(end) => Ok(end),
        None => rest_of(skim, at, ";"),
    }
}

/// Reads an expression that needs no `;` or `,` after it, if one starts at `at`.
fn ending_in_block(skim: &mut Skim, mut at: usize) -> Sure<Option<usize>> {
    if skim.word(at) == "'" && skim.word(at + 2) == ":" {
        at += 3;
    }
    match (skim.word(at), skim.word(at + 1)) {
        ("{", _) => return block(skim, at).map(Some),
        ("if" | "while" | "for" | "match", _) => return step(skim, at).map(Some),
        ("loop" | "unsafe" | "const" | "async", "{") => return block(skim, at + 1).map(Some),
        ("async", "move") if skim.word(at + 2) == "{" => return block(skim, at + 2).map(Some),
        _ => {}
    }
    Ok(after_macro_path(skim, at).filter(|&end| skim.before(end) == "}"))
}

/// The end of `a::b!(..)`, if that starts at `at`.
fn after_macro_path(skim: &Skim, mut at: usize) -> Option<usize> {
    while skim.word(at + 1) == "::" || skim.word(at) == "::" {
        at += 1;
    }
    after_macro(skim, at)
}

/// The end of `name!(..)`, if that starts at `at`.
#[inline]
fn after_macro(skim: &Skim, at: usize) -> Option<usize> {
    let is_macro = skim.word(at + 1) == "!" && skim.opens(at + 2) && skim.is_name(at);
    is_macro.then(|| skim.after(at + 2))
}

fn step(skim: &mut Skim, at: usize) -> Sure<usize> {
    match skim.word(at) {
        "#" => {
            let open = skim.expect("[", skim.past("!", at + 1))?;
            Ok(skim.mark_import(at, skim.after(open)))
        }
        "for" if skim.word(at + 1) == "<" => Ok(at + 1),
        "if" | "while" | "for" => skim.deeper(at, |skim| branches(skim, at)),
        "match" => {
            let open = skim.deeper(at, |skim| condition(skim, at + 1))?;
            skim.inside(open, arm)
        }
        "loop" | "unsafe" | "const" | "async" | "move" | "else" | "try"
            if skim.word(at + 1) == "{" =>
        {
            block(skim, at + 1)
        }
        // A closure with the type of its result.
        "->" if matches!(skim.before(at), "|" | "||") => {
            let open = head_end(skim, at)?;
            block(skim, open)
        }
        "{" if opens_struct(skim, at) => skim.inside(at, step),
        "{" => block(skim, at),
        _ if skim.opens(at) => skim.inside(at, step),
        _ => Ok(after_macro(skim, at).unwrap_or(at + 1)),
    }
}

/// As in `Point { x }` and `Point::<u8> { x }`, but not in `break 'a { x }`.
fn opens_struct(skim: &Skim, open: usize) -> bool {
    let is_path = open > 0 && skim.is_name(open - 1) && skim.before(open - 1) != "'";
    is_path || matches!(skim.before(open), "Self" | ">")
}

/// Reads `if` with each `else`, or a loop.
fn branches(skim: &mut Skim, mut at: usize) -> Sure<usize> {
    loop {
        let start = match skim.word(at) {
            "for" => skim.find(&["in"], at)? + 1,
            _ => at + 1,
        };
        let open = condition(skim, start)?;
        let end = block(skim, open)?;
        match (skim.word(end), skim.word(end + 1)) {
            ("else", "if") => at = end + 1,
            ("else", _) => return block(skim, end + 1),
            _ => return Ok(end),
        }
    }
}

/// Gives the brace that ends a condition. Others stand in a pattern, or where a value is due.
fn condition(skim: &mut Skim, start: usize) -> Sure<usize> {
    let mut at = start;
    loop {
        at = skim.step_to(&["{", "let"], at, step)?;
        if skim.word(at) == "let" {
            at = skim.find(&["="], at)? + 1;
        } else if at == start || matches!(skim.before(at), "=" | "&&" | "||" | "==" | "!=" | "!") {
            at = block(skim, at)?;
        } else {
            return Ok(at);
        }
    }
}

fn arm(skim: &mut Skim, start: usize) -> Sure<usize> {
    skim.mark_statement(start);
    let guard = skim.step_to(&["=>", "if"], start, step)?;
    let value = skim.step_to(&["=>"], skim.past("if", guard), step)? + 1;
    match ending_in_block(skim, value)? {
        Some(end) if !matches!(skim.word(end), "." | "?" | "as" | "+" | "==") => {
            Ok(skim.past(",", end))
        }
        Some(end) => rest_of_arm(skim, end),
        None => rest_of_arm(skim, value),
    }
}

/// A comma may also part the parameters of a closure or a type. The next arm has an arrow of its
/// own, so the last comma before that arrow is the one.
fn rest_of_arm(skim: &mut Skim, mut at: usize) -> Sure<usize> {
    loop {
        at = rest_of(skim, at, ",")?;
        let next = skim.find(&[",", "=>", "}"], at)?;
        if skim.closes(at) || skim.word(next) == "=>" {
            return Ok(at);
        }
    }
}
