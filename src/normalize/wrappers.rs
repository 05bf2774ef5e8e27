//! Unwraps blocks that run exactly once, and sets aside what never runs.
//!
//! | Before                              | After           |
//! |-------------------------------------|-----------------|
//! | `if (true) { a(); } else { b(); }`  | `a();`          |
//! | `do { a(); } while (0);`            | `a();`          |
//! | `while True: a(); break`            | `a()`           |
//! | `for _ in range(1): a()`            | `a()`           |
//! | `return; a();`                      | `return;`       |
//!
//! Bare braces and `try` are gone already, since `read` makes no node for them.

use super::conditions::{number, outcome};
use super::node::{Node, Role};

/// Appends what never runs to `dead`.
pub fn unwrap<'a>(program: &mut Node<'a>, dead: &mut Vec<Node<'a>>) {
    for file in &mut program.children {
        for statement in &mut file.children {
            statement.rewrite_blocks(&mut |statements| {
                unwrap_in_block(statements, dead);
                set_aside_after_jumps(statements, dead);
            });
        }
        // A jump at the top level is most likely from a function that failed to parse.
        unwrap_in_block(&mut file.children, dead);
    }
}

fn unwrap_in_block<'a>(statements: &mut Vec<Node<'a>>, dead: &mut Vec<Node<'a>>) {
    let written = std::mem::replace(statements, Vec::with_capacity(statements.len()));
    for statement in written {
        push_unwrapped(statement, statements, dead);
    }
}

fn push_unwrapped<'a>(mut node: Node<'a>, kept: &mut Vec<Node<'a>>, dead: &mut Vec<Node<'a>>) {
    match node.role {
        Role::If => match outcome(&node.children[0]) {
            Some(holds) => {
                kept.append(&mut node.take_block(if holds { 1 } else { 2 }));
                dead.append(&mut node.take_block(if holds { 2 } else { 1 }));
            }
            None if is_handler(&node) && is_empty(&node.children[1]) => {}
            None => kept.push(node),
        },
        Role::While => push_loop(node, kept, dead),
        Role::Each if node.children[1].role == Role::List && has_one_literal(&node.children[1]) => {
            kept.append(&mut node.take_block(2));
        }
        _ if node.is_blank() => {}
        _ => kept.push(node),
    }
}

fn push_loop<'a>(mut node: Node<'a>, kept: &mut Vec<Node<'a>>, dead: &mut Vec<Node<'a>>) {
    let [test, body, step] = &mut node.children[..] else {
        return;
    };
    let end = if step.children.is_empty() { body } else { step };
    let Some(last) = end.children.last() else {
        return kept.push(node);
    };
    match outcome(test) {
        Some(false) => return dead.push(node),
        Some(true) if last.is_bare_jump("break") => {}
        None if kept
            .last()
            .is_some_and(|start| counts_once(start, test, last)) =>
        {
            kept.pop();
        }
        _ => return kept.push(node),
    }
    end.children.pop();
    kept.append(&mut node.take_block(1));
}

/// True for `i = 0`, `i < 1` and `i += 1`.
fn counts_once(start: &Node, test: &Node, step: &Node) -> bool {
    let counter = start.defined();
    let is_counting = counter.is_some()
        && test.is(Role::Infix, "<")
        && test.children[0].variable() == counter
        && step.target() == counter;
    is_counting && number(&start.children[1]) == Some(0.0) && number(&test.children[1]) == Some(1.0)
}

fn has_one_literal(list: &Node) -> bool {
    matches!(&list.children[..], [only] if only.role == Role::Word && only.variable().is_none())
}

fn is_handler(node: &Node) -> bool {
    node.role == Role::If && node.children[0].item.is(&["catch"])
}

fn is_empty(block: &Node) -> bool {
    (block.children.iter()).all(|statement| statement.role == Role::Declare)
}

fn set_aside_after_jumps<'a>(statements: &mut Vec<Node<'a>>, dead: &mut Vec<Node<'a>>) {
    let mut has_jumped = false;
    dead.extend(statements.extract_if(.., |statement| {
        let is_dead = has_jumped && !can_be_jumped_to(statement);
        has_jumped = is_dead || statement.role == Role::Jump;
        is_dead
    }));
}

/// A row may be anything that was not understood, such as a `case`.
fn can_be_jumped_to(statement: &Node) -> bool {
    matches!(statement.role, Role::Label | Role::Row)
        || statement.is_definition()
        || is_handler(statement)
}
