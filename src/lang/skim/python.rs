//! Python. A statement is a logical line, or follows a `;` or the colon of a head.

use super::Skim;
use crate::lang::doubt::{Doubt, Sure};

pub fn file(skim: &mut Skim) -> Sure<()> {
    skim.pair_brackets()?;
    let end = block(skim, 0, false)?;
    if end < skim.len() {
        return Err(skim.doubt(Doubt::UNEVEN_INDENTATION, end));
    }
    Ok(())
}

/// Reads the statements that are indented like the first. Those of a `match` are its cases.
fn block(skim: &mut Skim, mut at: usize, holds_cases: bool) -> Sure<usize> {
    let own_width = skim.indentation(at);
    while at < skim.len() {
        let width = skim.indentation(at);
        if width > own_width {
            return Err(skim.doubt(Doubt::UNEVEN_INDENTATION, at));
        } else if width < own_width {
            break;
        }
        if !matches!(skim.word(at), "elif" | "else" | "except" | "finally") {
            skim.mark_statement(at);
        }
        at = if holds_cases {
            compound(skim, at)?
        } else {
            statement(skim, at)?
        };
    }
    Ok(at)
}

fn statement(skim: &mut Skim, at: usize) -> Sure<usize> {
    match (skim.word(at), skim.word(at + 1)) {
        ("@", _) => {
            let mut definition = at;
            while skim.word(definition) == "@" {
                definition = line_end(skim, definition);
            }
            let end = statement(skim, definition)?;
            Ok(skim.mark_function(at, end))
        }
        ("def", _) | ("async", "def") => {
            let end = compound(skim, at)?;
            Ok(skim.mark_function(at, end))
        }
        (
            "if" | "elif" | "else" | "for" | "while" | "try" | "except" | "finally" | "with"
            | "class",
            _,
        )
        | ("async", "for" | "with") => compound(skim, at),
        ("match", _) if skim.before(line_end(skim, at)) == ":" => compound(skim, at),
        _ => Ok(simple_statements(skim, at)),
    }
}

/// Reads a head with its colon, and the body.
fn compound(skim: &mut Skim, at: usize) -> Sure<usize> {
    let mut colon = at;
    let mut lambdas = 0;
    loop {
        colon = skim.find(&[":", "lambda"], colon)?;
        match skim.word(colon) {
            "lambda" => lambdas += 1,
            _ if lambdas == 0 => break,
            _ => lambdas -= 1,
        }
        colon += 1;
    }
    let body = colon + 1;
    if !skim.starts_line(body) {
        skim.mark_statement(body);
        return Ok(simple_statements(skim, body));
    }
    if body == skim.len() || skim.indentation(body) <= skim.indentation(at) {
        return Err(skim.doubt(Doubt::NO_BODY, at));
    }
    let holds_cases = skim.word(at) == "match";
    skim.deeper(at, |skim| block(skim, body, holds_cases))
}

/// Reads the rest of a logical line. Its first statement is marked already.
fn simple_statements(skim: &mut Skim, mut start: usize) -> usize {
    loop {
        let mut end = skim.after(start);
        while !skim.starts_line(end) && skim.word(end) != ";" {
            end = skim.after(end);
        }
        if matches!(skim.word(start), "import" | "from") {
            skim.mark_import(start, end);
        }
        start = skim.past(";", end);
        if skim.starts_line(start) {
            return start;
        }
        skim.mark_statement(start);
    }
}

fn line_end(skim: &Skim, start: usize) -> usize {
    let mut end = skim.after(start);
    while !skim.starts_line(end) {
        end = skim.after(end);
    }
    end
}
