//! Python's formatted strings.
//!
//! A conversion and a format are pieces of their own: `f"a{x!r:>{n}}"` is `f"a{` `x` `!r` `:>{` `n`
//! `}` `}"`.

use super::Lexer;
use crate::lang::doubt::{Doubt, Sure};

pub const STARTS: &str = "fFtTrR";

/// What ends the code of an interpolation.
const STOPS: &[u8] = b"}!:";

pub fn literal(lexer: &mut Lexer) -> Sure<bool> {
    let (prefix_len, is_raw) = match lexer.rest() {
        [b'f' | b'F' | b't' | b'T', b'"' | b'\'', ..] => (1, false),
        [b'f' | b'F' | b't' | b'T', b'r' | b'R', b'"' | b'\'', ..]
        | [b'r' | b'R', b'f' | b'F' | b't' | b'T', b'"' | b'\'', ..] => (2, true),
        _ => return Ok(false),
    };
    let open = lexer.at + prefix_len;
    let quote_len = if lexer.run_of(lexer.byte(open), open) >= 3 {
        3
    } else {
        1
    };
    let quote = &lexer.bytes_from(open)[..quote_len];
    let string = lexer.open_string();
    let mut at = open + quote_len;
    while !lexer.bytes_from(at).starts_with(quote) {
        at = match (lexer.string_byte(at)?, lexer.byte(at + 1)) {
            (b'\n', _) if quote_len == 1 => return Err(lexer.doubt(Doubt::OPEN_QUOTE)),
            // A character by its name, as in `\N{BULLET}`.
            (b'\\', b'N') if !is_raw && lexer.byte(at + 2) == b'{' => lexer.end_of(b"}", at)?,
            (b'\\', b'{' | b'}') => at + 1,
            (b'\\', _) | (b'{', b'{') => at + 2,
            (b'{', _) => field(lexer, at + 1, true)?,
            _ => at + 1,
        };
    }
    lexer.close_string(string, at + quote_len);
    Ok(true)
}

/// Reads what follows a `{`, and gives the position after its `}`.
fn field(lexer: &mut Lexer, start: usize, may_nest: bool) -> Sure<usize> {
    lexer.interpolation(start, STOPS)?;
    if lexer.byte(lexer.at) == b'!' {
        lexer.push_piece(lexer.at + 2);
    }
    if lexer.byte(lexer.at) == b':' {
        let mut at = lexer.at;
        loop {
            at = match lexer.string_byte(at)? {
                b'}' => break,
                b'{' if may_nest => field(lexer, at + 1, false)?,
                b'{' | b'\n' => return Err(lexer.doubt("an unusual format")),
                _ => at + 1,
            };
        }
        lexer.push_piece(at);
    }
    if lexer.byte(lexer.at) != b'}' {
        return Err(lexer.doubt("an unusual format"));
    }
    Ok(lexer.at + 1)
}
