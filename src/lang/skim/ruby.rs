//! Ruby. Blocks run from a keyword to `end`, and a line end after a value ends a statement.
//!
//! `if` and its like open a block where a value is due, and else modify the statement before them.
//! The grammar has no block for the statements of `begin`, `ensure` and parentheses.

use super::{OPEN_STRING, Skim};
use crate::lang::doubt::Sure;
use crate::lang::tokens::Kind;

/// The word of what only looks like a keyword or an operator: `a.end`, `:if`, `class:`, `def +`.
const PLAIN_NAME: &str = "name";
/// The word of a heredoc's first lexeme.
const HEREDOC: &str = "<<END";

pub fn file(skim: &mut Skim) -> Sure<()> {
    let mut at = 0;
    while at < skim.len() {
        let end = plain_name_end(skim, at);
        skim.words[at..end].fill(PLAIN_NAME);
        at = end.max(at + 1);
    }
    skim.pair_brackets()?;
    for body in skim.interludes {
        skim.words[body.start] = HEREDOC;
    }
    let end = statements(skim, 0, true)?;
    if end < skim.len() && skim.word(end) != "__END__" {
        return Err(skim.doubt("unexpected syntax", end));
    }
    Ok(())
}

/// The end of the lexemes from `at` on that are a name whatever their spelling, or `at`.
fn plain_name_end(skim: &Skim, at: usize) -> usize {
    let has_next = |word| skim.word(at + 1) == word && skim.is_attached(at + 1);
    if skim.is_word(at) {
        let is_key = has_next(":");
        let is_member = matches!(skim.before(at), "." | "::");
        return match skim.word(at) {
            "$" if skim.is_attached(at + 1) => at + 2,
            // As in `empty?` and `save!`.
            _ if has_next("?") || has_next("!") => at + 2,
            _ if is_key || is_member || skim.before(at) == "def" => at + 1,
            _ => at,
        };
    }
    // The symbols `:==` and `:=~` start like an operator of other languages.
    if skim.word(at) == ":=" && skim.is_attached(at + 1) {
        return at + 2;
    }
    let is_symbol = skim.word(at) == ":" && skim.is_attached(at + 1) && !follows_key(skim, at);
    if is_symbol && skim.is_word(at + 1) {
        let has_suffix = matches!(skim.word(at + 2), "?" | "!" | "=") && skim.is_attached(at + 2);
        return at + 2 + usize::from(has_suffix);
    }
    if is_symbol
        || skim.before(at) == "def"
        || (skim.before(at) == "." && skim.kind(at) == Some(Kind::Operator))
    {
        return operator_name_end(skim, at + usize::from(is_symbol)).unwrap_or(at);
    }
    at
}

fn follows_key(skim: &Skim, colon: usize) -> bool {
    skim.is_attached(colon)
        && (skim.before(colon) == PLAIN_NAME || skim.kind(colon - 1) != Some(Kind::Operator))
}

/// The end of a method's name like `<=>` or `[]=`.
fn operator_name_end(skim: &Skim, start: usize) -> Option<usize> {
    let is_sign = |sign| "+-*/%<>=!~^&|`".contains(sign);
    let is_part = |at: usize| skim.word(at).starts_with(is_sign) && skim.word(at) != HEREDOC;
    let mut end = match (skim.word(start), skim.word(start + 1)) {
        ("[", "]") => start + 2,
        _ if is_part(start) => start + 1,
        _ => return None,
    };
    while skim.is_attached(end) && (is_part(end) || skim.word(end) == "@") {
        end += 1;
    }
    Some(end)
}

/// Reads statements up to a bracket or a word that ends them.
fn statements(skim: &mut Skim, mut at: usize, are_marked: bool) -> Sure<usize> {
    skim.deeper(at, |skim| {
        while !ends_statements(skim, at) {
            if are_marked {
                skim.mark_statement(at);
            }
            if skim.word(at) == ";" {
                at += 1;
                continue;
            }
            at = statement(skim, at, false)?;
            while skim.word(at) == HEREDOC {
                if are_marked {
                    skim.mark_statement(at);
                }
                at = step(skim, at)?;
            }
            at = after_semicolon(skim, at);
        }
        Ok(at)
    })
}

/// A `;` that starts its line ends nothing, but is a statement itself.
fn after_semicolon(skim: &Skim, at: usize) -> usize {
    if skim.starts_line(at) {
        at
    } else {
        skim.past(";", at)
    }
}

fn ends_statements(skim: &Skim, at: usize) -> bool {
    skim.closes(at)
        || matches!(
            skim.word(at),
            "end" | "else" | "elsif" | "when" | "in" | "rescue" | "ensure" | "__END__"
        )
}

/// Reads up to the end of a statement. In the head of a loop, `do` ends it too.
fn statement(skim: &mut Skim, start: usize, is_loop_head: bool) -> Sure<usize> {
    if skim.word(start) == "alias" {
        let mut end = start + 1;
        while !skim.starts_line(end)
            && !skim.closes(end)
            && !matches!(skim.word(end), ";" | "if" | "unless")
        {
            end = skim.after(end);
        }
        if skim.starts_line(end) {
            return Ok(end);
        }
    }
    let mut at = value(skim, start)?;
    loop {
        let next = after_heredocs(skim, at);
        let is_end = match skim.word(next) {
            ";" | "then" | "end" | "else" | "elsif" | "when" | "ensure" => true,
            "do" if is_loop_head => true,
            "." => false,
            "&" if skim.word(next + 1) == "." => false,
            _ => skim.closes(next) || (skim.starts_line(next) && may_end(skim, at)),
        };
        if is_end {
            return Ok(at);
        }
        while at <= next {
            at = step(skim, at)?;
        }
    }
}

#[inline]
fn after_heredocs(skim: &Skim, mut at: usize) -> usize {
    while skim.word(at) == HEREDOC {
        at = skim.after(at);
    }
    at
}

/// Whether a statement may end before `at`, as it may not after `+` or `and`.
fn may_end(skim: &Skim, at: usize) -> bool {
    match skim.before(at) {
        "and" | "or" | "not" | "if" | "unless" | "while" | "until" | "rescue" | "in" => false,
        PLAIN_NAME | ")" | "]" | "}" => true,
        _ => skim
            .kind(at.wrapping_sub(1))
            .is_some_and(|kind| kind != Kind::Operator),
    }
}

fn step(skim: &mut Skim, at: usize) -> Sure<usize> {
    let follows_value = || may_end(skim, at) && !skim.starts_line(at) && !is_in_string(skim, at);
    match skim.word(at) {
        "if" | "unless" | "while" | "until" if follows_value() => Ok(at + 1),
        "{" if takes_block(skim, at) => {
            let close = block_body(skim, at + 1, statements)?;
            Ok(skim.expect("}", close)? + 1)
        }
        "do" => {
            let end = block_body(skim, at + 1, |skim, at, _| body(skim, at, true))?;
            Ok(skim.expect("end", end)? + 1)
        }
        _ => value(skim, at),
    }
}

/// Whether code starts here, in an interpolation.
fn is_in_string(skim: &Skim, at: usize) -> bool {
    at > 0 && skim.kind(at - 1) == Some(Kind::String) && skim.spelling(at - 1).ends_with("#{")
}

/// Whether a brace opens a block, and not a hash.
fn takes_block(skim: &Skim, open: usize) -> bool {
    match skim.before(open) {
        _ if skim.starts_line(open) => false,
        "BEGIN" | "END" => false,
        PLAIN_NAME | ")" | "]" | "->" | "super" | "*" => true,
        _ => open > 0 && skim.is_name(open - 1),
    }
}

/// Reads what follows `do` or `{`: parameters between bars, and then the `contents`.
fn block_body(
    skim: &mut Skim,
    mut at: usize,
    contents: fn(&mut Skim, usize, bool) -> Sure<usize>,
) -> Sure<usize> {
    at = after_semicolon(skim, after_heredocs(skim, at));
    if skim.word(at) == "|" {
        at = skim.deeper(at, |skim| skim.step_to(&["|"], at + 1, step))? + 1;
    }
    at = after_heredocs(skim, skim.past("||", at));
    contents(skim, at, true)
}

/// Passes one lexeme or construct where a value is due.
fn value(skim: &mut Skim, at: usize) -> Sure<usize> {
    let construct = match skim.word(at) {
        "if" | "unless" | "case" => branches,
        "while" | "until" | "for" => repetition,
        "def" => return skim.deeper(at, |skim| method(skim, at)),
        "class" | "module" => class,
        "begin" => |skim: &mut Skim, at| body(skim, at + 1, false),
        HEREDOC | OPEN_STRING | "(" | "[" | "{" if skim.opens(at) => return skim.inside(at, step),
        "end" => return Err(skim.doubt("unexpected syntax", at)),
        _ => return Ok(at + 1),
    };
    let end = skim.deeper(at, |skim| construct(skim, at))?;
    Ok(skim.expect("end", end)? + 1)
}

/// Reads the rest of a head like `if a` or `when 1, 2`, and its `then`.
fn head(skim: &mut Skim, at: usize, is_loop: bool) -> Sure<usize> {
    let is_empty = skim.starts_line(at) && matches!(skim.before(at), "case" | "rescue")
        || matches!(skim.word(at), ";" | "then" | "when");
    let mut end = if is_empty {
        at
    } else {
        statement(skim, at, is_loop)?
    };
    while skim.word(end) == HEREDOC {
        end = step(skim, end)?;
    }
    Ok(skim.past(
        if is_loop { "do" } else { "then" },
        after_semicolon(skim, end),
    ))
}

/// Reads `if`, `unless` or `case` up to its `end`, as do the next three.
fn branches(skim: &mut Skim, start: usize) -> Sure<usize> {
    let mut at = start;
    while at == start || matches!(skim.word(at), "elsif" | "when" | "in") {
        let first = head(skim, at + 1, false)?;
        at = statements(skim, first, true)?;
    }
    if skim.word(at) == "else" {
        at = statements(skim, after_semicolon(skim, at + 1), true)?;
    }
    Ok(at)
}

fn repetition(skim: &mut Skim, at: usize) -> Sure<usize> {
    let first = head(skim, at + 1, true)?;
    statements(skim, first, true)
}

fn class(skim: &mut Skim, at: usize) -> Sure<usize> {
    let first = head(skim, at + 1, false)?;
    body(skim, first, true)
}

/// Statements with their `rescue`, `else` and `ensure`, which are marked like them.
fn body(skim: &mut Skim, at: usize, is_marked: bool) -> Sure<usize> {
    let mut at = statements(skim, at, is_marked)?;
    while matches!(skim.word(at), "rescue" | "else" | "ensure") {
        if is_marked {
            skim.mark_statement(at);
        }
        let first = match skim.word(at) {
            "rescue" => head(skim, at + 1, false)?,
            _ => after_semicolon(skim, at + 1),
        };
        at = statements(skim, first, skim.word(at) != "ensure")?;
    }
    Ok(at)
}

fn method(skim: &mut Skim, start: usize) -> Sure<usize> {
    let mut at = skim.after(start + 1);
    while skim.is_attached(at) && (matches!(skim.word(at), PLAIN_NAME | "." | "::" | "=")) {
        at += 1;
    }
    let has_parentheses = skim.word(at) == "(" && !skim.starts_line(at);
    if has_parentheses {
        at = skim.inside(at, step)?;
    }
    if skim.word(at) == "=" {
        return Err(skim.doubt("a method without an end", at));
    }
    if !has_parentheses && !skim.starts_line(at) && skim.word(at) != ";" {
        at = statement(skim, at, false)?;
    }
    let end = body(skim, after_semicolon(skim, at), true)?;
    let end = skim.expect("end", end)? + 1;
    Ok(skim.mark_function(start, end))
}
