//! Verilog's numbers that give a base but no width, such as `'hff`, and the fills `'0` and `'x`.

use super::Lexer;
use crate::lang::doubt::Sure;
use crate::lang::tokens::Kind;

pub const STARTS: &str = "'";

/// Any other apostrophe starts a cast or a pattern: `int'(a)`, `'{1, 2}`.
pub fn literal(lexer: &mut Lexer) -> Sure<bool> {
    let is_number = b"sbodh01xz".contains(&lexer.byte(lexer.at + 1).to_ascii_lowercase());
    if is_number {
        lexer.push(Kind::Number, lexer.word_end(lexer.at + 1));
    }
    Ok(is_number)
}
