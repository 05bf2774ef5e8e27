//! The properties of CSS, which no list could hold. They are keywords by the colon after them.

use super::Lexer;
use crate::lang::doubt::Sure;
use crate::lang::tokens::Kind;

pub const STARTS: &str = "-abcdefghijklmnopqrstuvwxyz";

pub fn literal(lexer: &mut Lexer) -> Sure<bool> {
    let rest = &lexer.text()[lexer.at..];
    let (word, after) = rest.split_at(lexer.scanner.name_len(rest));
    // A class or a variable is a name, whatever follows.
    let has_sign = lexer.at > 0 && b".#$@".contains(&lexer.byte(lexer.at - 1));
    match word.as_bytes() {
        [b'-'] | [b'-', b'0'..=b'9', ..] => lexer.push(Kind::Operator, lexer.at + 1),
        [b'-', b'-', ..] => return Ok(false),
        _ if after.starts_with(':') && !has_sign => {
            lexer.push(Kind::Keyword, lexer.at + word.len())
        }
        _ => return Ok(false),
    }
    Ok(true)
}
