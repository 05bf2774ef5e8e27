//! Perl's documentation, heredocs, and words that quote: `qw(a b)`, `m{a}`, `s/a/b/g`.

use super::{Lexer, ruby};
use crate::lang::doubt::Sure;
use crate::lang::syntax::lists;
use crate::lang::tokens::Kind;

pub const STARTS: &str = "=_<\nqmsty";

pub fn literal(lexer: &mut Lexer) -> Sure<bool> {
    let at = lexer.at;
    match *lexer.rest() {
        [b'=', letter, ..] if lexer.is_at_margin() && letter.is_ascii_alphabetic() => {
            let end = lexer.end_of(b"\n=cut", at).unwrap_or(lexer.text().len());
            lexer.push_comment(lexer.line_end(end));
        }
        [b'_', ..] if lists("__END__ __DATA__", &lexer.text()[at..lexer.word_end(at)]) => {
            lexer.push_comment(lexer.text().len());
        }
        [b'<', b'<', b'"' | b'\'' | b'~' | b'A'..=b'Z', ..] => {
            return ruby::heredoc_start(lexer, false);
        }
        [b'\n', ..] if !lexer.heredocs.is_empty() => ruby::heredoc_bodies(lexer)?,
        [b'q' | b'm' | b's' | b't' | b'y', ..] => return quoting_word(lexer),
        _ => return Ok(false),
    }
    Ok(true)
}

fn quoting_word(lexer: &mut Lexer) -> Sure<bool> {
    let word_end = lexer.word_end(lexer.at);
    let has_two_parts = match &lexer.text()[lexer.at..word_end] {
        "q" | "qq" | "qw" | "qr" | "qx" | "m" => false,
        "s" | "tr" | "y" => true,
        _ => return Ok(false),
    };
    let open = word_end + lexer.run_of(b' ', word_end);
    let delimiters: &[u8] = if open > word_end {
        b"([{/"
    } else {
        b"([{<|/!#'\"~^%@"
    };
    // The word may be a name, as in `$point->y(1)`, `sub s {` and the test `-s "a"`.
    let is_name = lists("-> :: sub % & * -", lexer.spelling_back(1)) && !lexer.starts_line;
    if is_name || !delimiters.contains(&lexer.byte(open)) {
        return Ok(false);
    }
    let mut end = lexer.delimited_end(open)?;
    if has_two_parts {
        // The second part has brackets of its own, or else shares the middle delimiter.
        let next = lexer.text().len() - lexer.bytes_from(end).trim_ascii_start().len();
        let is_bracketed = b"([{<".contains(&lexer.byte(open));
        end = lexer.delimited_end(if is_bracketed { next } else { end - 1 })?;
    }
    lexer.push(Kind::String, lexer.word_end(end));
    Ok(true)
}
