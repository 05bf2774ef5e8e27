//! Assembly, for any processor and assembler.
//!
//! No list could hold all instructions, so the first word of a line is a keyword, unless it is a
//! label. Registers stay names, since a copy may use others.
//!
//! `#` and `@` start a comment for some assemblers, and an operand for others. What stands around
//! them decides: `li $t0, 1 #count` has a comment, and `mov r0, #1` has none.

use super::Lexer;
use crate::lang::doubt::Sure;
use crate::lang::syntax::lists;
use crate::lang::tokens::Kind;

pub const STARTS: &str = "#@._abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// Before these, a label needs no colon.
const DEFINITIONS: &str =
    "db dw dd dq resb resw resd resq equ times byte word dword qword proc endp
    macro segment ends dcb dcd";
const SIZED: &str = "mov cmp push pop inc dec add sub and or xor test not neg mul imul div idiv shl
    shr sar call jmp fld fild fst fstp fadd fmul";
/// After these, ARM has a number with its `#`.
const BEFORE_IMMEDIATE: &str = ", [ svc swi brk bkpt lsl lsr asr ror sxtw uxtw";

pub fn literal(lexer: &mut Lexer) -> Sure<bool> {
    match lexer.byte(lexer.at) {
        b'#' | b'@' if starts_operand(lexer) => lexer.push(Kind::Operator, lexer.at + 1),
        b'#' | b'@' => lexer.push_comment(lexer.line_end(lexer.at)),
        _ => return Ok(instruction(lexer)),
    }
    Ok(true)
}

fn starts_operand(lexer: &Lexer) -> bool {
    if lexer.starts_line || lexer.byte(lexer.at + 1).is_ascii_whitespace() {
        return false;
    }
    // As in `call puts@PLT`.
    let is_suffix = lexer.byte(lexer.at) == b'@' && !lexer.byte(lexer.at - 1).is_ascii_whitespace();
    is_suffix
        || lists(
            BEFORE_IMMEDIATE,
            &lexer.spelling_back(1).to_ascii_lowercase(),
        )
}

/// Takes the word here as a keyword, if it is the instruction or directive of its line.
fn instruction(lexer: &mut Lexer) -> bool {
    let follows_first = |places| lexer.back(places).is_some_and(|lexeme| lexeme.starts_line);
    let follows_label = (follows_first(2) && lexer.spelling_back(1) == ":")
        || (follows_first(1) && lexer.kind_back(1) == Some(Kind::Name));
    if !lexer.starts_line && !follows_label {
        return false;
    }
    let rest = &lexer.text()[lexer.at..];
    let (word, after) = rest.split_at(lexer.scanner.name_len(rest));
    let after = after.trim_start_matches([' ', '\t']);
    let next_word = after[..lexer.scanner.name_len(after)].to_ascii_lowercase();
    // In `mov byte [a], 1` and `push dword 1`, the second word is only a size.
    let defines = lists(DEFINITIONS, &next_word) && !lists(SIZED, &word.to_ascii_lowercase());
    if after.starts_with([':', '=']) || defines {
        return false;
    }
    lexer.push(Kind::Keyword, lexer.at + word.len());
    true
}
