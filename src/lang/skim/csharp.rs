//! C#. The grammar marks neither what stands under `case` nor what stands between `#if` and
//! `#endif`, and a property is no function to it.

use super::Rule;
use super::Skim;
use super::braces::Dialect;
use super::preprocessor::{self, Conditionals, OTHER, is_directive};
use crate::lang::doubt::{Doubt, Sure};

const DIALECT: Dialect = Dialect {
    statement,
    block,
    step,
    heads: &["for", "foreach", "while", "using", "lock", "fixed"],
};

pub fn file(skim: &mut Skim) -> Sure<()> {
    preprocessor::prepare(skim)?;
    list(skim, 0, statement).map(drop)
}

fn list(skim: &mut Skim, mut at: usize, item: Rule) -> Sure<usize> {
    let mut conditionals = Conditionals::default();
    while !skim.closes(at) {
        if conditionals.is_marked(skim.word(at)) {
            skim.mark_statement(at);
        }
        at = if is_directive(skim.word(at)) {
            skim.after(at)
        } else {
            item(skim, at)?
        };
    }
    Ok(at)
}

fn braces(skim: &mut Skim, open: usize, item: Rule) -> Sure<usize> {
    skim.deeper(open, |skim| list(skim, skim.expect("{", open)? + 1, item))?;
    Ok(skim.after(open))
}

fn block(skim: &mut Skim, open: usize) -> Sure<usize> {
    braces(skim, open, statement)
}

fn statement(skim: &mut Skim, at: usize) -> Sure<usize> {
    if is_directive(skim.word(at)) {
        return DIALECT.body(skim, skim.after(at));
    }
    if let Some(end) = DIALECT.control(skim, at)? {
        return Ok(end);
    }
    match (skim.word(at), skim.word(at + 1)) {
        ("await", "foreach" | "using") => DIALECT.body(skim, at + 1),
        ("else" | "catch" | "finally", _) => Err(skim.doubt("a directive in a statement", at)),
        ("checked" | "unchecked" | "unsafe", "{") => block(skim, at + 1),
        ("switch", _) => {
            let open = DIALECT.head(skim, at)?;
            skim.inside(skim.expect("{", open)?, switch_part)
        }
        ("return" | "throw" | "yield" | "var" | "await" | "new", _) => simple(skim, at),
        (_, ":") => DIALECT.body(skim, at + 2),
        _ => declaration(skim, at, false),
    }
}

fn switch_part(skim: &mut Skim, at: usize) -> Sure<usize> {
    match (skim.word(at), skim.word(at + 1)) {
        ("case", _) | ("default", ":") => {
            skim.mark_statement(at);
            Ok(skim.step_to(&[":"], at, step)? + 1)
        }
        (OTHER, _) => Err(skim.doubt("a directive among cases", at)),
        (word, _) if is_directive(word) => Ok(skim.after(at)),
        _ => statement(skim, at),
    }
}

fn member(skim: &mut Skim, at: usize) -> Sure<usize> {
    declaration(skim, at, true)
}

/// Reads a type, a member, a local function, or a statement that is an expression.
fn declaration(skim: &mut Skim, start: usize, is_member: bool) -> Sure<usize> {
    let is_global =
        skim.word(start) == "[" && matches!(skim.word(start + 1), "assembly" | "module");
    if is_global {
        return Ok(skim.after(start));
    }
    let keyword = after_modifiers(skim, start);
    match skim.word(keyword) {
        ";" => return Ok(keyword + 1),
        word if is_directive(word) => return Err(skim.doubt("a directive in a head", keyword)),
        "using" if is_import(skim, keyword) => {
            let end = skim.find(&[";"], keyword)? + 1;
            return Ok(skim.mark_import(start, end));
        }
        "namespace" | "class" | "struct" | "interface" | "enum" => {
            return type_declaration(skim, keyword);
        }
        "record" if skim.is_word(keyword + 1) && skim.word(keyword + 2) != "=" => {
            return type_declaration(skim, keyword);
        }
        "delegate" | "using" => return simple(skim, keyword),
        _ => {}
    }
    let (stop, has_parameters) = head_end(skim, keyword)?;
    if !is_member && !is_local_function(skim, keyword, stop, has_parameters) {
        return simple(skim, keyword);
    }
    let end = match skim.word(stop) {
        "{" if has_parameters => block(skim, stop)?,
        "{" => property_body(skim, stop)?,
        _ => simple(skim, stop)?,
    };
    let is_listed = !matches!(skim.word(keyword), "~" | "implicit" | "explicit");
    Ok(if has_parameters && is_listed && skim.word(stop) != "=" {
        skim.mark_function(start, end)
    } else {
        end
    })
}

/// As opposed to `using var a = b;`, and to `using A a = b;`.
fn is_import(skim: &Skim, keyword: usize) -> bool {
    let name = skim.past("unsafe", skim.past("static", keyword + 1));
    skim.word(name + 1) == "="
        || skim
            .find(&["=", ";"], name)
            .is_ok_and(|stop| skim.word(stop) == ";")
}

fn after_modifiers(skim: &Skim, mut at: usize) -> usize {
    loop {
        match skim.word(at) {
            "[" => at = skim.after(at),
            "public" | "protected" | "private" | "internal" | "abstract" | "static" | "sealed"
            | "virtual" | "override" | "readonly" | "unsafe" | "extern" | "new" | "async"
            | "ref" | "const" | "volatile" => at += 1,
            "partial" | "file" | "required" | "global" if skim.is_word(at + 1) => at += 1,
            _ => return at,
        }
    }
}

fn type_declaration(skim: &mut Skim, keyword: usize) -> Sure<usize> {
    let open = skim.step_to(&["{", ";"], keyword, step)?;
    let end = match (skim.word(keyword), skim.word(open)) {
        (_, ";") => return Ok(open + 1),
        ("enum", _) => skim.after(open),
        _ => braces(skim, open, member)?,
    };
    Ok(skim.past(";", end))
}

/// The `{`, `=>`, `=` or `;` after a head, and whether parameters come before it.
fn head_end(skim: &mut Skim, start: usize) -> Sure<(usize, bool)> {
    let mut has_parameters = false;
    let mut angles = 0;
    let mut at = start;
    loop {
        match skim.word(at) {
            "{" | "=>" | "=" | ";" => return Ok((at, has_parameters)),
            "operator" => at = skim.find(&["("], at)? - 1,
            "<" => angles += 1,
            ">" => angles -= 1,
            // Parentheses at the start or between angles are the type of a tuple.
            "(" => has_parameters |= at > start && angles == 0,
            // The arguments of `base` may hold lambdas.
            ":" if matches!(skim.word(at + 1), "base" | "this") && skim.word(at + 2) == "(" => {
                at = skim.inside(at + 2, step)? - 1;
            }
            _ if skim.closes(at) => return Err(skim.doubt(Doubt::OPEN_STATEMENT, at)),
            _ => {}
        }
        at = skim.after(at);
    }
}

/// A type and a name come before its parameters, and a body after them.
fn is_local_function(skim: &Skim, start: usize, stop: usize, has_parameters: bool) -> bool {
    if !has_parameters || !matches!(skim.word(stop), "{" | "=>") {
        return false;
    }
    let mut at = start;
    let mut angles = 0;
    while at < stop {
        match skim.word(at) {
            "<" => angles += 1,
            ">" => angles -= 1,
            "(" if at > start && angles == 0 => return at > start + 1,
            "." | "," | "?" | "(" | "[" | "*" | "::" => {}
            "new" => return false,
            _ if skim.is_word(at) => {}
            _ => return false,
        }
        at = skim.after(at);
    }
    false
}

/// Its accessors, and its first value.
fn property_body(skim: &mut Skim, open: usize) -> Sure<usize> {
    let end = skim.inside(open, |skim, at| match skim.word(at) {
        "{" => block(skim, at),
        "=>" => simple(skim, at),
        _ => Ok(skim.after(at)),
    })?;
    if skim.word(end) == "=" {
        simple(skim, end)
    } else {
        Ok(end)
    }
}

fn simple(skim: &mut Skim, at: usize) -> Sure<usize> {
    Ok(skim.step_to(&[";"], at, step)? + 1)
}

fn step(skim: &mut Skim, at: usize) -> Sure<usize> {
    match skim.word(at) {
        "{" if skim.before(at) == "=>" => block(skim, at),
        "delegate" if skim.word(skim.past("(", at + 1)) == "{" => {
            block(skim, skim.past("(", at + 1))
        }
        "(" | "[" | "{" | super::OPEN_STRING => skim.inside(at, step),
        _ => Ok(skim.after(at)),
    }
}
