//! Rust's raw strings, with any number of hashes.

use super::Lexer;
use crate::lang::doubt::Sure;

pub const STARTS: &str = "rbc'";

pub fn literal(lexer: &mut Lexer) -> Sure<bool> {
    let hashes_start = match lexer.rest() {
        [b'r', b'#' | b'"', ..] => lexer.at + 1,
        [b'b' | b'c', b'r', b'#' | b'"', ..] => lexer.at + 2,
        // What is left of an invisible character.
        [b'\'', b'\'', ..] => return Err(lexer.doubt("an empty character")),
        _ => return Ok(false),
    };
    let hashes = lexer.run_of(b'#', hashes_start);
    let quote = hashes_start + hashes;
    if lexer.byte(quote) != b'"' {
        return Ok(false);
    }
    let closer = format!("\"{}", "#".repeat(hashes));
    let end = lexer.end_of(closer.as_bytes(), quote + 1)?;
    lexer.push_piece(end);
    Ok(true)
}
