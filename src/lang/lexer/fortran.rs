//! The comments of Fortran's fixed form, which start with `C` or `*` in the first column.

use super::Lexer;
use crate::lang::doubt::Sure;

pub const STARTS: &str = "cC*";

/// In free form, a line may start with `call`, `contains` or `c = 1`.
pub fn literal(lexer: &mut Lexer) -> Sure<bool> {
    if !lexer.is_at_margin() {
        return Ok(false);
    }
    let end = lexer.line_end(lexer.at);
    let after = lexer.text()[lexer.at + 1..end].trim_start();
    let is_variable = after.starts_with(['(', '%', '=']) && !after.starts_with("==");
    let is_word = lexer.word_end(lexer.at) > lexer.at + 1;
    let is_comment = lexer.byte(lexer.at) == b'*' || !(is_variable || is_word);
    if is_comment {
        lexer.push_comment(end);
    }
    Ok(is_comment)
}
