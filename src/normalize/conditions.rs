//! Negates tests, and tells those whose outcome is known.
//!
//! All of this expects tests as `expressions` leaves them: with `<` and `<=`, never `>` or `>=`.

use super::node::{Node, Role};
use crate::lang::Kind;

/// Replaces `test` by its opposite: `a < b && c` by `b <= a || !c`.
pub fn negate(test: &mut Node) {
    let opposite = match (test.role, test.item.text) {
        (Role::Infix, "==") => "!=",
        (Role::Infix, "!=") => "==",
        (Role::Infix, "<") => "<=",
        (Role::Infix, "<=") => "<",
        (Role::Infix, "&&") => "||",
        (Role::Infix, "||") => "&&",
        (Role::Unary, "!") => {
            *test = test.children.remove(0);
            return;
        }
        _ => {
            let at = *test.first_item();
            *test = match boolean(test) {
                Some(true) => Node::word(at.replaced(Kind::Boolean, "false")),
                Some(false) => Node::word(at.replaced(Kind::Boolean, "true")),
                None => Node::operator(Role::Unary, &at, "!", vec![test.take()]),
            };
            return;
        }
    };
    test.item.text = opposite;
    match opposite {
        "<" | "<=" => test.children.reverse(),
        "&&" | "||" => test.children.iter_mut().for_each(negate),
        _ => {}
    }
}

/// Of a test and its opposite, exactly one is positive.
pub fn is_positive(test: &Node) -> bool {
    !matches!(
        (test.role, test.item.text),
        (Role::Unary, "!") | (Role::Infix, "!=" | "<=" | "||")
    )
}

/// `first && second`, as one run of that operator.
pub fn both<'a>(mut first: Node<'a>, mut second: Node<'a>) -> Node<'a> {
    if outcome(&first) == Some(true) {
        return second;
    }
    if !first.is(Role::Infix, "&&") {
        first = Node::operator(Role::Infix, second.first_item(), "&&", vec![first]);
    }
    if second.is(Role::Infix, "&&") {
        first.children.append(&mut second.children);
    } else {
        first.children.push(second);
    }
    first
}

/// The value of the word `true` or `false`.
pub fn boolean(node: &Node) -> Option<bool> {
    (node.item.kind == Kind::Boolean).then(|| node.item.text.starts_with(['t', 'T']))
}

/// The value of a plain number.
pub fn number(node: &Node) -> Option<f64> {
    if node.is(Role::Unary, "-") {
        return number(&node.children[0]).map(|value| -value);
    }
    if node.role != Role::Word || node.item.kind != Kind::Number {
        return None;
    }
    node.item.text.parse().ok()
}

/// Whether a test like `1`, `2 < 3` or `x == x` holds, if that is the same every time.
pub fn outcome(test: &Node) -> Option<bool> {
    match (test.role, &test.children[..]) {
        (Role::Word, _) => boolean(test).or_else(|| Some(number(test)? != 0.0)),
        (Role::Unary, [operand]) if test.item.text == "!" => Some(!outcome(operand)?),
        (Role::Infix, [left, right]) => {
            let is_itself = left.variable().is_some() && left.variable() == right.variable();
            let (left, right) = if is_itself {
                (0.0, 0.0)
            } else {
                (number(left)?, number(right)?)
            };
            match test.item.text {
                "==" => Some(left == right),
                "!=" => Some(left != right),
                "<" => Some(left < right),
                "<=" => Some(left <= right),
                _ => None,
            }
        }
        _ => None,
    }
}
