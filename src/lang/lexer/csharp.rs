//! C#'s verbatim, raw and interpolated strings, and its directives.
//!
//! The braces are code, and a format is a piece: `$"a{x:F2}"` is `$"a` `{` `x` `:F2` `}` `"`.

use super::Lexer;
use crate::lang::doubt::{Doubt, Sure};
use crate::lang::tokens::Kind;

pub const STARTS: &str = "\"@$#";

pub fn literal(lexer: &mut Lexer) -> Sure<bool> {
    let at = lexer.at;
    match lexer.rest() {
        [b'"', b'"', b'"', ..] => {
            let quote = &lexer.rest()[..lexer.run_of(b'"', at)];
            let end = lexer.end_of(quote, at + quote.len())?;
            lexer.push_piece(end);
        }
        [b'$', b'$', ..] | [b'$', b'"', b'"', b'"', ..] => {
            return Err(lexer.doubt("a raw string with code inside"));
        }
        [b'"', ..] => string(lexer, "")?,
        [b'@', b'"', ..] => string(lexer, "@")?,
        [b'$', b'"', ..] => string(lexer, "$")?,
        [b'$', b'@', b'"', ..] | [b'@', b'$', b'"', ..] => string(lexer, "$@")?,
        [b'#', rest @ ..] => {
            let name = rest.trim_ascii_start();
            if name.starts_with(b"region") || name.starts_with(b"endregion") {
                lexer.push_comment((lexer.line_end(at) + 1).min(lexer.text().len()));
            } else {
                lexer.push(Kind::Operator, at + 1);
                lexer.rest_of_line_by_spelling();
            }
        }
        _ => return Ok(false),
    }
    Ok(true)
}

fn string(lexer: &mut Lexer, prefix: &str) -> Sure<()> {
    let is_verbatim = prefix.contains('@');
    let interpolates = prefix.contains('$');
    let string = lexer.open_string();
    let mut at = lexer.at + prefix.len() + 1;
    loop {
        at = match (lexer.string_byte(at)?, lexer.byte(at + 1)) {
            (b'"', b'"') if is_verbatim => at + 2,
            (b'"', _) => break,
            (b'\n', _) if !is_verbatim => return Err(lexer.doubt(Doubt::OPEN_QUOTE)),
            (b'\\', _) if !is_verbatim => at + 2,
            (b'{', b'{') if interpolates => at + 2,
            (b'{', _) if interpolates => field(lexer, at)?,
            _ => at + 1,
        };
    }
    // As in `"a"u8`.
    let has_suffix =
        prefix.is_empty() && matches!(lexer.bytes_from(at + 1), [b'u' | b'U', b'8', ..]);
    lexer.close_string(string, at + 1 + if has_suffix { 2 } else { 0 });
    Ok(())
}

/// Reads from a `{` on, and gives the position after its `}`.
fn field(lexer: &mut Lexer, open: usize) -> Sure<usize> {
    lexer.push_piece(open);
    lexer.push(Kind::Operator, open + 1);
    lexer.interpolation(open + 1, b"}:")?;
    let end = lexer.end_of(b"}", lexer.at)?;
    lexer.push_piece(end - 1);
    lexer.push(Kind::Operator, end);
    Ok(end)
}
