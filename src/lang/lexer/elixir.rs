//! Elixir's sigils, like `~r/a/i`, and its characters, like `?#`.

use super::{Lexer, is_word_byte};
use crate::lang::doubt::Sure;
use crate::lang::tokens::Kind;

pub const STARTS: &str = "~?";

pub fn literal(lexer: &mut Lexer) -> Sure<bool> {
    let at = lexer.at;
    let open = lexer.word_end(at + 1);
    let end = match (lexer.rest(), lexer.bytes_from(open)) {
        // The end of a name like `empty?`.
        ([b'?', ..], _) if at > 0 && is_word_byte(lexer.byte(at - 1)) => return Ok(false),
        ([b'?', b'\\', ..], _) => at + 3,
        ([b'?', ..], _) => at + 2,
        _ if open == at + 1 => return Ok(false),
        (_, [b'"', b'"', b'"', ..]) => lexer.end_of(b"\"\"\"", open + 3)?,
        (_, [b'/' | b'|' | b'"' | b'\'' | b'(' | b'[' | b'{' | b'<', ..]) => {
            lexer.word_end(lexer.delimited_end(open)?)
        }
        _ => return Ok(false),
    };
    lexer.push(Kind::String, end);
    Ok(true)
}
