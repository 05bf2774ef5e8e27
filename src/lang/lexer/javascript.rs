//! Templates and regular expressions in JavaScript and TypeScript. JSX is left to the parser.

use super::Lexer;
use crate::lang::doubt::Sure;
use crate::lang::scan::regex_len;
use crate::lang::syntax::lists;
use crate::lang::tokens::Kind;

pub const STARTS: &str = "`/<";

/// A value comes after these, though they are spelt like one.
const BEFORE_VALUE: &str =
    "return typeof case in of instanceof new void delete throw do else yield await default";
/// A statement comes after the parentheses of these.
const HEADS: &str = "if while for with";
/// The search for the start of parentheses passes at most so many lexemes.
const LOOKBACK: usize = 500;

pub fn literal(lexer: &mut Lexer) -> Sure<bool> {
    match lexer.rest() {
        [b'`', ..] => template(lexer)?,
        [b'/', b'/' | b'*', ..] => return Ok(false),
        [b'/', ..] if expects_value(lexer)? => {
            let len = regex_len(lexer.rest()).ok_or(lexer.doubt("an ambiguous slash"))?;
            lexer.push_piece(lexer.at + len);
        }
        [b'<', b'/', ..] | [b'<', b'!', b'-', b'-', ..] => return Err(lexer.doubt("JSX")),
        [b'/', b'>', ..] => return Err(lexer.doubt("JSX")),
        _ => return Ok(false),
    }
    Ok(true)
}

/// JavaScript has no types, so there a `<` in the place of a value starts JSX too.
pub fn untyped_literal(lexer: &mut Lexer) -> Sure<bool> {
    if lexer.rest().starts_with(b"<") && expects_value(lexer)? {
        return Err(lexer.doubt("JSX"));
    }
    literal(lexer)
}

fn template(lexer: &mut Lexer) -> Sure<()> {
    let string = lexer.open_string();
    let mut at = lexer.at + 1;
    loop {
        match lexer.string_byte(at)? {
            b'`' => break,
            b'\\' => at += 2,
            b'$' if lexer.byte(at + 1) == b'{' => {
                lexer.interpolation(at + 2, b"}")?;
                at = lexer.at + 1;
            }
            _ => at += 1,
        }
    }
    lexer.close_string(string, at + 1);
    Ok(())
}

/// Whether a value comes next, as after `=`, and not an operator, as after a name.
fn expects_value(lexer: &Lexer) -> Sure<bool> {
    let Some(previous) = lexer.back(1) else {
        return Ok(true);
    };
    let spelling = lexer.spelling_back(1);
    let ambiguous = || Err(lexer.doubt("an ambiguous slash"));
    match (previous.kind, spelling) {
        (Kind::Name, _) => Ok(lists(BEFORE_VALUE, spelling) && lexer.spelling_back(2) != "."),
        (Kind::String, _) => Ok(spelling.ends_with("${")),
        (Kind::Number, _) | (_, "]" | "++" | "--") => Ok(false),
        (_, ")") => {
            word_before_parentheses(lexer).map_or_else(ambiguous, |word| Ok(lists(HEADS, word)))
        }
        // It may close a block or an object.
        (_, "}") => ambiguous(),
        (_, "!") => Ok(!asserts_value(lexer)),
        _ => Ok(true),
    }
}

/// Whether the last lexeme is the `!` of TypeScript's `a! / b`.
fn asserts_value(lexer: &Lexer) -> bool {
    let before = lexer.spelling_back(2);
    let is_name = lexer.kind_back(2) == Some(Kind::Name) && !lists(BEFORE_VALUE, before);
    lexer.last_is_attached() && (is_name || matches!(before, ")" | "]"))
}

/// The `if` of `if (a)`, when the last lexeme is its `)`.
fn word_before_parentheses<'a>(lexer: &Lexer<'a>) -> Option<&'a str> {
    let mut depth = 0;
    for places in 1..LOOKBACK {
        match lexer.spelling_back(places) {
            ")" => depth += 1,
            "(" if depth == 1 && lexer.spelling_back(places + 2) == "." => return Some(""),
            "(" if depth == 1 => return Some(lexer.spelling_back(places + 1)),
            "(" => depth -= 1,
            _ => {}
        }
    }
    None
}
