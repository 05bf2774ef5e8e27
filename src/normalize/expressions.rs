//! One spelling for expressions that mean the same.
//!
//! | Before                       | After              |
//! |------------------------------|--------------------|
//! | `a > b`, `!(a <= b)`         | `b < a`            |
//! | `i <= n - 1`                 | `i < n`            |
//! | `!(a && b)`                  | `!a \|\| !b`       |
//! | `x == false`, `x == 0`       | `!x`               |
//! | `a + (b + c)`                | `a + b + c`        |
//! | `x = y + x`                  | `x += y`           |
//! | `x -= y`                     | `x += -y`          |
//! | `!c ? a : b`                 | `c ? b : a`        |
//!
//! Operands that commute are put in order later, by `letters`.

use super::conditions::{boolean, is_positive, negate, number, outcome};
use super::node::{Node, Role};
use crate::lang::Kind;

pub fn simplify(program: &mut Node) {
    program.rewrite(&mut |node| match node.role {
        Role::Unary => unary(node),
        Role::Infix => infix(node),
        Role::Assign => assignment(node),
        Role::Choice if !is_positive(&node.children[0]) => {
            negate(&mut node.children[0]);
            node.children.swap(1, 2);
        }
        // A pointer to `x` that was put in the place of `p` in `p->next`.
        Role::Member if node.children[0].is(Role::Unary, "&") => {
            node.children[0] = node.children[0].children.remove(0);
        }
        _ => {}
    });
}

fn unary(node: &mut Node) {
    let operand = &mut node.children[0];
    match node.item.text {
        "!" => {
            negate(operand);
            *node = operand.take();
        }
        "+" => *node = operand.take(),
        "-" if operand.is(Role::Unary, "-") => *node = operand.children.remove(0),
        "*" if operand.is(Role::Unary, "&") => *node = operand.children.remove(0),
        _ => {}
    }
}

fn infix(node: &mut Node) {
    match node.item.text {
        ">" | ">=" => {
            node.item.text = if node.item.text == ">" { "<" } else { "<=" };
            node.children.reverse();
            drop_offset_of_one(node);
        }
        "<" | "<=" => drop_offset_of_one(node),
        "==" | "!=" => drop_comparison_with_nothing(node),
        _ if node.commutes() => flatten(node),
        _ => {}
    }
}

/// Takes in the operands of operands with the same operator, and drops the `true` of `a && true`.
fn flatten(node: &mut Node) {
    let operator = node.item.text;
    let is_nested = |operand: &Node| operand.is(Role::Infix, operator);
    if node.children.iter().any(is_nested) {
        for mut operand in std::mem::take(&mut node.children) {
            if is_nested(&operand) {
                node.children.append(&mut operand.children);
            } else {
                node.children.push(operand);
            }
        }
    }
    if matches!(operator, "&&" | "||") {
        let is_neutral = |operand: &Node| outcome(operand) == Some(operator == "&&");
        let mut neutral: Vec<Node> = node.children.extract_if(.., |x| is_neutral(x)).collect();
        if node.children.len() < 2 {
            *node = node.children.pop().or(neutral.pop()).unwrap_or_default();
        }
    }
}

/// An operator that is left with one operand becomes that operand.
fn remove_operand(node: &mut Node, index: usize) {
    node.children.remove(index);
    if node.children.len() == 1 {
        *node = node.children.remove(0);
    }
}

/// `a <= b - 1` and `a + 1 <= b` give `a < b`. `a < b + 1` and `a - 1 < b` give `a <= b`.
fn drop_offset_of_one(node: &mut Node) {
    let (on_the_left, other) = match node.item.text {
        "<=" => (1.0, "<"),
        _ => (-1.0, "<="),
    };
    for (side, offset) in node.children.iter_mut().zip([on_the_left, -on_the_left]) {
        let is_offset = |term: &Node| number(term) == Some(offset);
        if side.is(Role::Infix, "+")
            && let Some(index) = side.children.iter().position(is_offset)
        {
            remove_operand(side, index);
            node.item.text = other;
            return;
        }
    }
}

/// `x != 0`, `x != null` and `x == true` give `x`, and their opposites `!x`.
fn drop_comparison_with_nothing(node: &mut Node) {
    let truth = |operand: &Node| {
        let is_null = operand.role == Role::Word
            && operand.item.kind == Kind::Keyword
            && matches!(
                operand.item.text,
                "null" | "NULL" | "nullptr" | "None" | "nil"
            );
        let is_nothing = is_null || number(operand) == Some(0.0);
        boolean(operand).or(is_nothing.then_some(false))
    };
    let [left, right] = &mut node.children[..] else {
        return;
    };
    let (mut test, compared_with) = match (truth(left), truth(right)) {
        (_, Some(truth)) => (left.take(), truth),
        (Some(truth), None) => (right.take(), truth),
        (None, None) => return,
    };
    if compared_with != (node.item.text == "==") {
        negate(&mut test);
    }
    *node = test;
}

fn assignment(node: &mut Node) {
    let [target, value] = &mut node.children[..] else {
        return;
    };
    if node.item.text == "-=" {
        *value = Node::operator(Role::Unary, &node.item, "-", vec![value.take()]);
        unary(value);
        node.item.text = "+=";
    }
    if node.item.text == "//=" {
        node.item.text = "/=";
    }
    if node.item.text != "=" || value.role != Role::Infix {
        return;
    }
    const COMPOUNDS: &[&str] = &["+=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="];
    let is_its_compound = |compound: &&&str| compound.strip_suffix('=') == Some(value.item.text);
    let Some(compound) = COMPOUNDS.iter().find(is_its_compound) else {
        return;
    };
    let place = value.children.iter().position(|x| x.is_same_as(target));
    if let Some(index) = place.filter(|&index| index == 0 || value.commutes()) {
        remove_operand(value, index);
        node.item.text = compound;
    }
}
