//! PHP's tags, the HTML between them, and the variables in its strings.
//!
//! Of an interpolation only the variables are code: `"a {$b['c']}"` is `"a {$` `b` `['c']}"`.

use super::{Lexer, is_word_byte};
use crate::lang::doubt::Sure;
use crate::lang::tokens::Kind;

pub const STARTS: &str = "\"<?/#`bB";

/// A file starts in HTML, unless the parser is told otherwise.
pub fn opening(lexer: &mut Lexer) -> Sure<()> {
    if !(lexer.scanner.syntax.prelude)(lexer.text()).is_empty() {
        return Err(lexer.doubt("no opening tag"));
    }
    html(lexer)
}

pub fn literal(lexer: &mut Lexer) -> Sure<bool> {
    match lexer.rest() {
        [b'"', ..] => quoted(lexer, lexer.at + 1)?,
        [b'<', b'<', b'<', ..] => heredoc(lexer)?,
        [b'?', b'>', ..] => {
            lexer.push_comment(lexer.at + 2);
            let first = lexer.lexemes().len();
            html(lexer)?;
            lexer.lexed.interludes.push(first..lexer.lexemes().len());
        }
        [b'#', b'[', ..] => return Ok(false),
        [b'/', b'/', ..] | [b'#', ..] => line_comment(lexer)?,
        [b'`', ..] | [b'b' | b'B', b'"' | b'\'', ..] => return Err(lexer.doubt("a rare quote")),
        _ => return Ok(false),
    }
    Ok(true)
}

/// Reads up to the next opening tag, and that tag.
fn html(lexer: &mut Lexer) -> Sure<()> {
    let rest = lexer.rest();
    let len = memchr::memmem::find(rest, b"<?").unwrap_or(rest.len());
    let tag = lexer.at + len;
    let blanks = len - rest[..len].trim_ascii_start().len();
    lexer.starts_line |= rest[..blanks].contains(&b'\n');
    lexer.at += blanks;
    if blanks < len && rest[..len].trim_ascii_end().ends_with(b"<") && rest[len - 1] != b'<' {
        return Err(lexer.doubt("a lone angle before a tag"));
    }
    lexer.push_piece(tag);
    match lexer.rest() {
        [] => {}
        [_, _, b'=', ..] => lexer.push_comment(tag + 3),
        [_, _, b'p' | b'P', b'h' | b'H', b'p' | b'P', ..] => lexer.push_comment(tag + 5),
        _ => return Err(lexer.doubt("a short tag")),
    }
    Ok(())
}

/// It ends with its line, or before `?>`.
fn line_comment(lexer: &mut Lexer) -> Sure<()> {
    let end = lexer.line_end(lexer.at);
    let line = &lexer.text()[lexer.at..end];
    if line.starts_with("#?") || line.contains("??>") {
        return Err(lexer.doubt("an unusual comment"));
    }
    lexer.push_comment(line.find("?>").map_or(end, |len| lexer.at + len));
    Ok(())
}

fn quoted(lexer: &mut Lexer, mut at: usize) -> Sure<()> {
    let string = lexer.open_string();
    while lexer.string_byte(at)? != b'"' {
        at = string_step(lexer, at)?;
    }
    lexer.close_string(string, at + 1);
    Ok(())
}

fn heredoc(lexer: &mut Lexer) -> Sure<()> {
    let first_line_end = lexer.line_end(lexer.at);
    let written = lexer.text()[lexer.at + 3..first_line_end].trim();
    let label = written.trim_matches(['"', '\'']).as_bytes();
    if label.is_empty() || !label.iter().copied().all(is_word_byte) {
        return Err(lexer.doubt("an unusual heredoc"));
    }
    let string = lexer.open_string();
    let mut at = first_line_end;
    loop {
        if lexer.string_byte(at)? == b'\n' {
            let line = lexer.bytes_from(at).trim_ascii_start();
            at = lexer.text().len() - line.len();
            if line.starts_with(label) {
                break;
            }
        } else if written.starts_with('\'') || lexer.bytes_from(at).starts_with(b"\\\n") {
            at += 1;
        } else {
            at = string_step(lexer, at)?;
        }
    }
    let end = at + label.len();
    if !matches!(lexer.byte(end), b';' | b',' | b')' | b'\n') {
        return Err(lexer.doubt("an unusual heredoc"));
    }
    lexer.close_string(string, end);
    Ok(())
}

/// Passes a character, an escape, a variable or `{$..}`.
fn string_step(lexer: &mut Lexer, at: usize) -> Sure<usize> {
    match (lexer.byte(at), lexer.byte(at + 1)) {
        (b'\\', _) => Ok(at + 2),
        (b'{', b'$') => expression(lexer, at + 1),
        (b'$', b'{') if lexer.byte(lexer.word_end(at + 2)) != b'}' => expression(lexer, at + 2),
        _ => Ok(variable(lexer, at).unwrap_or(at + 1)),
    }
}

/// Takes the name of a variable that starts at `at`, and gives its end.
fn variable(lexer: &mut Lexer, at: usize) -> Option<usize> {
    let first = lexer.byte(at + 1);
    if lexer.byte(at) != b'$' || !is_word_byte(first) || first.is_ascii_digit() {
        return None;
    }
    lexer.push_piece(at + 1);
    let end = lexer.word_end(at + 1);
    while lexer.at < end {
        let len = lexer.scanner.name_len(&lexer.text()[lexer.at..end]);
        let kind = if len > 0 { Kind::Name } else { Kind::Operator };
        lexer.push(kind, lexer.at + len.max(1));
    }
    Some(end)
}

/// Passes the code between braces in a string, and the closing brace.
fn expression(lexer: &mut Lexer, mut at: usize) -> Sure<usize> {
    let mut braces = 1;
    while braces > 0 {
        match lexer.string_byte(at)? {
            b'{' => braces += 1,
            b'}' => braces -= 1,
            quote @ (b'\'' | b'"') => {
                let end = lexer.end_of(&[quote], at + 1)?;
                if lexer.text()[at..end].contains(['$', '\\']) {
                    return Err(lexer.doubt("a string in a string"));
                }
                at = end - 1;
            }
            _ => {}
        }
        at = variable(lexer, at).unwrap_or(at + 1);
    }
    Ok(at)
}
