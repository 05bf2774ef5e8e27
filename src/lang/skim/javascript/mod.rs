//! The statements of JavaScript and TypeScript. `values` has their expressions, and `types`
//! TypeScript's types, which hold no marks but can look like functions.

mod classes;
mod types;
mod values;

use super::Skim;
use super::braces::Dialect;
use crate::lang::doubt::{Doubt, Sure};
use crate::lang::syntax::Lexing;
use classes::class;
use types::{after_annotation, after_type, after_type_parameters};
use values::{expression, function, step};

const DIALECT: Dialect = Dialect {
    statement,
    block,
    step,
    heads: &["for", "while", "with"],
};

pub fn file(skim: &mut Skim) -> Sure<()> {
    skim.pair_brackets()?;
    skim.whole(marked_statement)
}

fn is_typed(skim: &Skim) -> bool {
    matches!(skim.syntax.lexing, Some(Lexing::TypeScript))
}

fn block(skim: &mut Skim, open: usize) -> Sure<usize> {
    skim.inside(skim.expect("{", open)?, marked_statement)
}

fn marked_statement(skim: &mut Skim, at: usize) -> Sure<usize> {
    skim.mark_statement(at);
    statement(skim, at)
}

fn statement(skim: &mut Skim, at: usize) -> Sure<usize> {
    if let Some(end) = DIALECT.control(skim, at)? {
        return Ok(end);
    }
    if let Some(end) = declaration(skim, at)? {
        return Ok(end);
    }
    match (skim.word(at), skim.word(at + 1)) {
        ("switch", _) => {
            let open = DIALECT.head(skim, at)?;
            skim.inside(skim.expect("{", open)?, switch_part)
        }
        ("import", next) if !matches!(next, "(" | ".") => import(skim, at),
        ("export", _) => export(skim, at),
        (_, ":") => DIALECT.body(skim, at + 2),
        _ => simple(skim, at),
    }
}

/// The value after `case` is a child of the case, as its statements are.
fn switch_part(skim: &mut Skim, at: usize) -> Sure<usize> {
    let colon = match skim.word(at) {
        "default" => at + 1,
        "case" => {
            skim.mark_statement(at);
            skim.mark_statement(at + 1);
            let colon = expression(skim, at + 1)?;
            return Ok(skim.expect(":", colon)? + 1);
        }
        _ => return marked_statement(skim, at),
    };
    skim.mark_statement(at);
    Ok(skim.expect(":", colon)? + 1)
}

/// Expressions with commas between them, and the semicolon if there is one.
fn simple(skim: &mut Skim, mut at: usize) -> Sure<usize> {
    loop {
        at = expression(skim, at)?;
        if skim.word(at) != "," {
            return semicolon(skim, at);
        }
        at += 1;
    }
}

fn semicolon(skim: &Skim, at: usize) -> Sure<usize> {
    if skim.word(at) == ";" {
        Ok(at + 1)
    } else if skim.closes(at) || skim.starts_line(at) {
        Ok(at)
    } else {
        Err(skim.doubt(Doubt::OPEN_STATEMENT, at))
    }
}

fn import(skim: &mut Skim, at: usize) -> Sure<usize> {
    let source = skim.find(&[super::STRING, "="], at)?;
    if skim.word(source) == "=" {
        // TypeScript's `import a = b.c` is an alias, unless it says `require`.
        let end = simple(skim, source)?;
        let is_import = skim.word(source + 1) == "require";
        return Ok(if is_import {
            skim.mark_import(at, end)
        } else {
            end
        });
    }
    let end = semicolon(skim, after_attributes(skim, source + 1))?;
    Ok(skim.mark_import(at, end))
}

/// Passes `with { type: "json" }`.
fn after_attributes(skim: &Skim, at: usize) -> usize {
    let has_some = matches!(skim.word(at), "with" | "assert") && skim.word(at + 1) == "{";
    if has_some { skim.after(at + 1) } else { at }
}

fn export(skim: &mut Skim, at: usize) -> Sure<usize> {
    let rest = match (skim.word(at + 1), skim.word(at + 2)) {
        ("default", _) | ("type", "{" | "*") => at + 2,
        _ => at + 1,
    };
    let mut end = match skim.word(rest) {
        "{" if skim.before(rest) != "default" => skim.mark_import(rest, skim.after(rest)),
        "*" => skim.find(&["from"], rest)?,
        _ => return declaration(skim, rest)?.map_or_else(|| simple(skim, rest), Ok),
    };
    if skim.word(end) == "from" {
        end = after_attributes(skim, end + 2);
    }
    semicolon(skim, end)
}

/// Reads a declaration, if one starts at `at`.
fn declaration(skim: &mut Skim, at: usize) -> Sure<Option<usize>> {
    let keyword = skim.past("async", at);
    let end = match (skim.word(keyword), skim.word(keyword + 1)) {
        ("function", _) if skim.is_word(skim.past("*", keyword + 1)) => {
            let end = function(skim, at, keyword)?;
            // An overload has no body, and so was not marked.
            let has_body = skim.marks.functions.last() == skim.bytes(at..end).as_ref();
            if has_body { end } else { semicolon(skim, end)? }
        }
        ("class", "{" | "extends") => return Ok(None),
        ("class", _) => class(skim, keyword)?,
        ("abstract", "class") => class(skim, keyword + 1)?,
        ("@", _) => {
            let next = classes::after_decorators(skim, at)?;
            DIALECT.body(skim, next)?
        }
        ("const", "enum") => skim.after(skim.expect("{", at + 3)?),
        ("var" | "const", _) => variables(skim, at + 1)?,
        ("let", next) if skim.is_word(at + 1) || matches!(next, "[" | "{") => {
            variables(skim, at + 1)?
        }
        _ if is_typed(skim) => return typed_declaration(skim, at),
        _ => return Ok(None),
    };
    Ok(Some(end))
}

fn variables(skim: &mut Skim, mut at: usize) -> Sure<usize> {
    loop {
        at = if skim.opens(at) {
            step(skim, at)?
        } else {
            at + 1
        };
        at = after_annotation(skim, skim.past("!", at))?;
        if skim.word(at) == "=" {
            at = expression(skim, at + 1)?;
        }
        if skim.word(at) != "," {
            return semicolon(skim, at);
        }
        at += 1;
    }
}

/// These start with a word that is a name anywhere else.
fn typed_declaration(skim: &mut Skim, at: usize) -> Sure<Option<usize>> {
    let is_named =
        (skim.is_word(at + 1) || skim.word(at + 1) == super::STRING) && !skim.starts_line(at + 1);
    if !is_named || matches!(skim.word(at + 1), "in" | "instanceof" | "as") {
        return Ok(None);
    }
    let end = match skim.word(at) {
        "declare" if skim.word(at + 1) == "global" => block(skim, at + 2)?,
        "declare" => DIALECT.body(skim, at + 1)?,
        "enum" => skim.inside(skim.expect("{", at + 2)?, step)?,
        "type" => {
            let equals = after_type_parameters(skim, at + 2)?;
            let start = if skim.before(equals) == ">=" {
                equals
            } else {
                skim.expect("=", equals)? + 1
            };
            let end = after_type(skim, start)?;
            semicolon(skim, end)?
        }
        "namespace" | "module" => {
            let mut end = at + 2;
            while skim.word(end) == "." {
                end += 2;
            }
            if skim.word(end) == "{" {
                block(skim, end)?
            } else {
                semicolon(skim, end)?
            }
        }
        "interface" => {
            let open = classes::after_heritage(skim, at + 2)?;
            skim.inside(open, types::interface_member)?
        }
        _ => return Ok(None),
    };
    Ok(Some(end))
}
