//! Recognises casts and type arguments, which are dropped: they are cheap to add, and the `<` of
//! `new HashSet<Point>()` must not be taken for a comparison.

use crate::lang::Kind;
use crate::normalize::statement::{Part, is_at};

/// No type is looked for beyond so many tokens.
const MAX_TYPE_LEN: usize = 48;

const NUMBER_TYPES: &[&str] = &[
    "int", "long", "short", "char", "byte", "float", "double", "void", "bool", "boolean",
];

/// The number of parts that `<K, List<V>>` takes, if `parts` start with such type arguments.
pub fn type_arguments_len(parts: &[Part]) -> Option<usize> {
    let mut depth = 0;
    for (index, part) in parts.iter().enumerate().take(MAX_TYPE_LEN) {
        let item = part.as_item()?;
        match (item.kind, item.text) {
            (Kind::Operator, "<") => depth += 1,
            (Kind::Operator, ">") => depth -= 1,
            (Kind::Operator, "," | "." | "::" | "?" | "[" | "]" | "*" | "&") => {}
            (Kind::Keyword, "and" | "or" | "if" | "else") | (Kind::Operator, _) => return None,
            _ => {}
        }
        if depth == 0 {
            // In `f(a < b, c > d)` an operand follows.
            let next = parts.get(index + 1).and_then(Part::as_item);
            let ends_type = next.is_none_or(|next| {
                next.declares || next.is(&["(", ")", "{", "[", "::", ",", ";", "*", "&", ">"])
            });
            return (ends_type && !is_at(parts, index + 1, &[">"])).then_some(index + 1);
        }
    }
    None
}

/// The number of parts that `(long)` or `(Node *)` takes, if `parts` start with such a cast.
pub fn cast_len(parts: &[Part]) -> Option<usize> {
    let mut index = 1;
    let mut is_surely_type = false;
    while !is_at(parts, index, &[")"]) {
        let item = parts
            .get(index)
            .filter(|_| index < MAX_TYPE_LEN)?
            .as_item()?;
        if item.is(&["<"]) {
            index += type_arguments_len(&parts[index..])?;
            continue;
        }
        let is_star = item.is(&["*"]) && is_at(parts, index + 1, &[")", "*"]);
        let is_array = item.is(&["]"]) || item.is(&["["]) && is_at(parts, index + 1, &["]"]);
        if item.is(NUMBER_TYPES) || is_star || is_array {
            is_surely_type = true;
        } else if item.kind != Kind::Name && !item.is(&[".", "::"]) {
            return None;
        }
        index += 1;
    }
    let next = parts.get(index + 1).filter(|_| index > 1)?.as_item()?;
    // `(a) - b` subtracts, while `(int) - b` casts.
    let has_operand = match next.kind {
        Kind::Operator if is_surely_type => next.is(&["(", "-", "*", "&", "!", "~", "++", "--"]),
        Kind::Operator => next.is(&["("]),
        Kind::Keyword => next.is(&["new", "this", "null", "NULL", "sizeof"]),
        _ => true,
    };
    has_operand.then_some(index + 1)
}
