//! What C and C++ have beyond plain strings: raw strings with a label, literals of several
//! characters, and comments that a backslash continues.
//!
//! The parser does not look into the text of a macro or an `#error`. There, all is left to the
//! scanner here too.

use super::Lexer;
use crate::lang::doubt::{Doubt, Sure};
use crate::lang::tokens::Kind;

pub const STARTS: &str = "RuUL'/#";

const LONGEST_LABEL: usize = 16;

pub fn literal(lexer: &mut Lexer) -> Sure<bool> {
    let at = lexer.at;
    match lexer.rest() {
        [b'#', ..] if lexer.starts_line => return directive(lexer),
        [b'/', b'/', ..] => lexer.push_comment(continued_line_end(lexer)),
        [b'\'', ..] => characters(lexer, at + 1)?,
        [b'u' | b'U' | b'L', b'\'', ..] => characters(lexer, at + 2)?,
        _ => return Ok(false),
    }
    Ok(true)
}

pub fn cpp_literal(lexer: &mut Lexer) -> Sure<bool> {
    match lexer.rest() {
        [b'R', b'"', ..] => raw_string(lexer, lexer.at + 2),
        [b'u' | b'U' | b'L', b'R', b'"', ..] => raw_string(lexer, lexer.at + 3),
        [b'u', b'8', b'R', b'"', ..] => raw_string(lexer, lexer.at + 4),
        _ => literal(lexer),
    }
}

fn continued_line_end(lexer: &Lexer) -> usize {
    let mut end = lexer.line_end(lexer.at);
    while end < lexer.text().len() && lexer.byte(end - 1) == b'\\' {
        end = lexer.line_end(end + 1);
    }
    end
}

/// Takes a line like `#define` or `#error`, unless the parser reads code in it.
fn directive(lexer: &mut Lexer) -> Sure<bool> {
    let name = lexer.rest()[1..].trim_ascii_start();
    if [&b"if"[..], b"el", b"endif", b"include"]
        .iter()
        .any(|start| name.starts_with(start))
    {
        return Ok(false);
    }
    lexer.push(Kind::Operator, lexer.at + 1);
    lexer.rest_of_line_by_spelling();
    // After an empty macro with a blank at its end, the grammar takes the next line for its text.
    if lexer.spelling_back(2) == "define" && matches!(lexer.byte(lexer.at - 1), b' ' | b'\t') {
        return Err(lexer.doubt("a blank after an empty macro"));
    }
    Ok(true)
}

fn raw_string(lexer: &mut Lexer, label_start: usize) -> Sure<bool> {
    let mut head = lexer.bytes_from(label_start).iter().take(LONGEST_LABEL + 1);
    let Some(label_len) = head.position(|&byte| byte == b'(') else {
        return Ok(false);
    };
    let closer = [b")", &lexer.bytes_from(label_start)[..label_len], b"\""].concat();
    let end = lexer.end_of(&closer, label_start + label_len)?;
    lexer.push_piece(end);
    Ok(true)
}

/// For `'a'`, and for `'RIFF'` too.
fn characters(lexer: &mut Lexer, mut at: usize) -> Sure<()> {
    loop {
        match lexer.string_byte(at)? {
            b'\'' => break,
            b'\\' => at += 2,
            b'\n' => return Err(lexer.doubt(Doubt::OPEN_QUOTE)),
            _ => at += 1,
        }
    }
    lexer.push_piece(at + 1);
    Ok(())
}
