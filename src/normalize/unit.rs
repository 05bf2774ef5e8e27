//! Turns tokens into letters, without the differences that are cheap to make.
//!
//! Punctuation goes, the operators of order become one, so do the types of numbers, and a literal
//! keeps only its kind. Here `$` marks a parameter:
//!
//! ```text
//! before   if (count >= 10) { print("many"); }
//! after    if $count < NUMBER print STRING
//! ```

use super::statement::Item;
use crate::lang::{Kind, static_id};
use crate::pdawg::Letter;

/// A letter of the normalised form, and the token that it stands for.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    pub letter: Letter,
    pub token: u32,
    pub starts_function: bool,
}

/// `None` for what carries no meaning of its own.
pub fn unit(item: &Item) -> Option<Unit> {
    let constant = |spelling| Letter::constant(static_id(spelling));
    let letter = match (item.kind, item.text) {
        (Kind::Operator, "(" | ")" | "{" | "}" | "]" | ";" | "," | "." | "->" | "::" | ":") => {
            return None;
        }
        (Kind::Keyword, "do" | "end" | "then" | "done" | "fi" | "pass") => return None,
        (Kind::Operator, ">" | "<=" | ">=") => constant("<"),
        (Kind::Keyword, "long" | "short" | "double" | "float") => constant("int"),
        (Kind::Name, name) => item
            .variable
            .map_or_else(|| constant(name), Letter::parameter),
        (kind, _) if kind.is_literal() => Letter::constant(kind as u32),
        (_, spelling) => constant(spelling),
    };
    Some(Unit {
        letter,
        token: item.token,
        starts_function: false,
    })
}
