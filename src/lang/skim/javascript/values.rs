//! The expressions of JavaScript and TypeScript, and the functions in them.

use super::types::{after_annotation, after_type, after_type_arguments, after_type_parameters};
use super::{block, class, is_typed};
use crate::lang::doubt::Sure;
use crate::lang::skim::{OPEN_STRING, Skim};
use crate::lang::tokens::Kind;

/// Reads up to a comma, a semicolon, a closing bracket, a colon without its `?`, or a line end
/// that stands for a semicolon.
pub fn expression(skim: &mut Skim, start: usize) -> Sure<usize> {
    let mut conditions = 0;
    let mut at = start;
    while !skim.closes(at) {
        match skim.word(at) {
            "," | ";" => break,
            ":" if conditions == 0 => break,
            ":" => conditions -= 1,
            "?" if skim.word(at + 1) != "." => conditions += 1,
            _ if at > start && is_line_break(skim, at) => break,
            // The next piece of the template around the expression.
            _ if is_middle_piece(skim, at) => break,
            _ => {}
        }
        at = step(skim, at)?;
    }
    Ok(at)
}

#[inline]
fn is_middle_piece(skim: &Skim, at: usize) -> bool {
    skim.kind(at) == Some(Kind::String) && skim.spelling(at).starts_with('}')
}

/// Whether a semicolon is understood before a lexeme.
#[inline]
pub fn is_line_break(skim: &Skim, at: usize) -> bool {
    if !skim.starts_line(at) || !follows_value(skim, at) {
        return false;
    }
    match skim.word(at) {
        "in" | "instanceof" | OPEN_STRING => false,
        "++" | "--" | "!" | "~" | "{" | "@" | "#" => true,
        _ if skim.kind(at) == Some(Kind::Operator) => false,
        _ => !skim.spelling(at).starts_with(['`', '/', '.']),
    }
}

fn follows_value(skim: &Skim, at: usize) -> bool {
    match skim.before(at) {
        "" => false,
        ")" | "]" | "}" | "++" | "--" => true,
        // TypeScript's `a!` and `a as B<C>`
        ">" if skim.starts_line(at - 1) => is_typed(skim) && skim.starts_line(at),
        "!" | ">" => skim.is_attached(at - 1) && is_typed(skim) && skim.before(at - 1) != "(",
        "new" | "typeof" | "in" | "instanceof" | "delete" | "await" | "throw" | "of" => {
            skim.before(at - 1) == "."
        }
        _ => skim.kind(at - 1) != Some(Kind::Operator),
    }
}

pub fn step(skim: &mut Skim, at: usize) -> Sure<usize> {
    let word = skim.word(at);
    if skim.word(at + 1) == "=>" && skim.is_word(at) {
        return arrow(skim, at, at + 1);
    }
    match word {
        "function" | "class" | "async" | "as" | "satisfies"
            if matches!(skim.before(at), "." | "#") =>
        {
            Ok(at + 1)
        }
        "function" => function(skim, at, at),
        "class" => skim.deeper(at, |skim| class(skim, at)),
        "async" if skim.word(at + 1) == "function" => function(skim, at, at + 1),
        "async" if skim.word(at + 2) == "=>" && skim.is_word(at + 1) => arrow(skim, at, at + 2),
        "async" => Ok(arrow_with_parameters(skim, at, at + 1)?.unwrap_or(at + 1)),
        "(" => match arrow_with_parameters(skim, at, at)? {
            Some(end) => Ok(end),
            None => skim.inside(at, step),
        },
        "{" => skim.inside(at, property),
        "=>" => Err(skim.doubt("an arrow without parameters", at)),
        "as" | "satisfies" if is_typed(skim) && follows_value(skim, at) => after_type(skim, at + 1),
        "<" if is_typed(skim) => angles(skim, at),
        _ if skim.opens(at) => skim.inside(at, step),
        _ => Ok(at + 1),
    }
}

/// Passes a comparison's `<`, or all of `f<T>`, `<T>value` or `<T>(a) => b`.
fn angles(skim: &mut Skim, at: usize) -> Sure<usize> {
    if !follows_value(skim, at) || skim.before(at) == "return" {
        return match arrow_with_parameters(skim, at, at)? {
            Some(end) => Ok(end),
            None => after_type_parameters(skim, at),
        };
    }
    let end = after_type_arguments(skim, at).ok().filter(|&end| {
        let starts_value = skim.kind(end) != Some(Kind::Operator) && !skim.starts_line(end);
        !starts_value || skim.kind(end) == Some(Kind::String)
    });
    Ok(end.unwrap_or(at + 1))
}

/// Reads an arrow function, if its parameters start at `at`.
#[inline]
fn arrow_with_parameters(skim: &mut Skim, start: usize, mut at: usize) -> Sure<Option<usize>> {
    if skim.word(at) == "<" && is_typed(skim) {
        at = after_type_parameters(skim, at)?;
    }
    if skim.word(at) != "(" {
        return Ok(None);
    }
    let mut sign = skim.after(at);
    if skim.word(sign) == ":" && is_typed(skim) && !(start == at && is_call(skim, at)) {
        sign = after_annotation(skim, sign).unwrap_or(sign);
        // `a ? (b) : c => d` has no type in it.
        if skim.word(sign) == "=>" && skim.before(start) == "?" {
            return Err(skim.doubt("an arrow in a condition", at));
        }
    }
    if skim.word(sign) != "=>" {
        return Ok(None);
    }
    parameters(skim, at)?;
    arrow(skim, start, sign).map(Some)
}

fn is_call(skim: &Skim, open: usize) -> bool {
    follows_value(skim, open)
        && !matches!(skim.before(open), "return" | "default" | "yield" | "else")
}

/// `sign` is the place of the `=>`.
fn arrow(skim: &mut Skim, start: usize, sign: usize) -> Sure<usize> {
    let end = match skim.word(sign + 1) {
        "{" => block(skim, sign + 1)?,
        _ => skim.deeper(sign, |skim| expression(skim, sign + 1))?,
    };
    Ok(skim.mark_function(start, end))
}

pub fn function(skim: &mut Skim, start: usize, keyword: usize) -> Sure<usize> {
    let name = skim.past("*", keyword + 1);
    let is_anonymous_generator = name > keyword + 1 && !is_declared(skim, start, name);
    let end = signature(skim, name + usize::from(skim.is_word(name)))?;
    if skim.word(end) != "{" {
        return Ok(end);
    }
    let end = block(skim, end)?;
    // The record does not list generators that are values.
    Ok(if is_anonymous_generator {
        end
    } else {
        skim.mark_function(start, end)
    })
}

fn is_declared(skim: &Skim, start: usize, name: usize) -> bool {
    let start_byte = skim.lexemes[start].bytes.start;
    let starts_statement = skim
        .marks
        .statements
        .last()
        .is_some_and(|last| last.start == start_byte);
    skim.is_word(name) && (starts_statement || matches!(skim.before(start), "export" | "default"))
}

/// Passes type parameters, parameters and the type of the result.
pub fn signature(skim: &mut Skim, at: usize) -> Sure<usize> {
    let open = after_type_parameters(skim, at)?;
    let end = parameters(skim, skim.expect("(", open)?)?;
    after_annotation(skim, end)
}

fn parameters(skim: &mut Skim, open: usize) -> Sure<usize> {
    skim.inside(open, |skim, at| match skim.word(at) {
        ":" => after_annotation(skim, at),
        "=" => expression(skim, at + 1),
        _ if skim.opens(at) => step(skim, at),
        _ => Ok(at + 1),
    })
}

/// One entry of an object, or of a pattern.
fn property(skim: &mut Skim, start: usize) -> Sure<usize> {
    let mut at = start;
    loop {
        at = match skim.word(at) {
            "," => return Ok(at + 1),
            "}" => return Ok(at),
            ":" | "=" | "..." => expression(skim, at + 1)?,
            "(" | "<" => {
                let open = signature(skim, at)?;
                let end = block(skim, open)?;
                skim.mark_function(start, end)
            }
            "[" => skim.inside(at, step)?,
            _ if skim.closes(at) || skim.opens(at) || skim.word(at) == ";" => {
                return Err(skim.doubt("unexpected syntax", at));
            }
            _ => at + 1,
        };
    }
}
