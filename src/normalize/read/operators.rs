//! How tightly each operator binds, and its one spelling.
//!
//! One table serves all languages. They differ only where nobody leaves out the parentheses, as in
//! `a & b == c`.

use crate::lang::Kind;
use crate::normalize::item::Item;

/// The loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    /// Looser than any operator.
    None,
    Assignment,
    Lambda,
    Choice,
    Or,
    And,
    /// Of the word `not`, which takes in a whole comparison.
    Not,
    Equality,
    Order,
    Range,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Prefix,
    Power,
}

/// The binding and the spelling of an operator between two operands.
pub fn infix<'a>(item: &Item<'a>) -> Option<(Binding, &'a str)> {
    if !matches!(item.kind, Kind::Operator | Kind::Keyword) {
        return None;
    }
    let text = match item.text {
        "or" => "||",
        "and" => "&&",
        "===" | "is" => "==",
        "!==" => "!=",
        ":=" => "=",
        "->" => "=>",
        "//" => "/",
        text => text,
    };
    let binding = match text {
        "=" | "+=" | "-=" | "*=" | "/=" | "//=" | "%=" | "**=" | "&=" | "|=" | "^=" | "<<=" => {
            Binding::Assignment
        }
        "=>" => Binding::Lambda,
        "?" | "if" => Binding::Choice,
        "||" | "??" => Binding::Or,
        "&&" => Binding::And,
        "==" | "!=" => Binding::Equality,
        "<" | ">" | "<=" | ">=" | "in" | "instanceof" => Binding::Order,
        ".." | "..=" => Binding::Range,
        "|" => Binding::BitOr,
        "^" => Binding::BitXor,
        "&" => Binding::BitAnd,
        "<<" => Binding::Shift,
        "+" | "-" => Binding::Sum,
        "*" | "/" | "%" => Binding::Product,
        "**" => Binding::Power,
        _ => return None,
    };
    Some((binding, text))
}

/// The binding and the spelling of an operator before its operand.
pub fn prefix<'a>(item: &Item<'a>) -> Option<(Binding, &'a str)> {
    match (item.kind, item.text) {
        (Kind::Keyword, "not") => Some((Binding::Not, "!")),
        (Kind::Keyword, "new" | "await" | "typeof" | "delete")
        | (Kind::Operator, "!" | "-" | "+" | "~" | "*" | "**" | "&" | "++" | "--") => {
            Some((Binding::Prefix, item.text))
        }
        _ => None,
    }
}

pub fn is_assignment(item: &Item) -> bool {
    infix(item).is_some_and(|(binding, _)| binding == Binding::Assignment)
}
