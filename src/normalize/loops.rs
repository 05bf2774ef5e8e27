//! One form for the loops that students, compilers and decompilers turn into each other.
//!
//! All of these become `while (c) { a(); }`:
//!
//! ```text
//! for (; c; ) a();                        while (true) { if (!c) break; a(); }
//! do { a(); } while (c);                  if (c) do { a(); } while (c);
//! t = c; while (t) { a(); t = c; }
//! ```
//!
//! `branches` calls these rules, once it has made each `if … break` a guard.

use rustc_hash::FxHashSet;

use super::conditions::{both, negate, outcome};
use super::node::{Node, Role};

/// Ends the body with the step, and moves the guards at either end of it into the test.
pub fn gather_tests(node: &mut Node) {
    let mut step = node.take_block(2);
    let mut body = node.take_block(1);
    let test = &mut node.children[0];
    if outcome(test) == Some(true)
        && let Some(guard) = step.pop_if(|last| is_guard(last))
    {
        *test = staying_test(guard);
    }
    body.append(&mut step);

    let mut statements = body.into_iter().peekable();
    let mut body = Vec::new();
    while body.is_empty()
        && let Some(mut first) = statements.next()
    {
        // In `line = read(); if (line == null) break;` the assignment belongs to the test.
        let takes_in = |next: &mut Node<'_>| is_guard(next) && mentions_target(next, &first);
        if statements.peek_mut().is_some_and(takes_in)
            && let Some(mut guard) = statements.next()
        {
            embed(&mut guard.children[0], &mut first);
            first = guard;
        }
        if is_guard(&first) {
            *test = both(test.take(), staying_test(first));
        } else {
            body.push(first);
        }
    }
    body.extend(statements);

    if outcome(test) == Some(true)
        && let Some(guard) = body.pop_if(|last| is_guard(last))
    {
        *test = staying_test(guard);
    }
    node.children[1].children = body;
}

/// Whether it is `if (c) break;`.
fn is_guard(node: &Node) -> bool {
    node.role == Role::If
        && matches!(&node.children[1].children[..], [only] if only.is_bare_jump("break"))
        && node.children[2].children.is_empty()
}

/// What must hold for the loop to get past a guard.
fn staying_test(mut guard: Node) -> Node {
    let mut test = guard.children[0].take();
    negate(&mut test);
    test
}

/// Whether the test of a branch or loop reads the variable that `assignment` defines.
fn mentions_target(node: &Node, assignment: &Node) -> bool {
    let target = assignment.defined();
    target.is_some() && node.children[0].any(&|word| word.variable() == target)
}

/// Takes `assignment`, and puts it where `test` first reads its target.
fn embed<'a>(test: &mut Node<'a>, assignment: &mut Node<'a>) {
    if test.variable().is_some() && test.variable() == assignment.defined() {
        *test = assignment.take();
        return;
    }
    for child in &mut test.children {
        embed(child, assignment);
    }
}

/// Drops what stands before a loop only because its test comes at the end of each round.
pub fn take_in_what_precedes(statements: &mut Vec<Node>) {
    for index in 0..statements.len() {
        let (before, rest) = statements.split_at_mut(index);
        let node = &mut rest[0];
        if let Some(inner) = take_guarded_loop(node) {
            *node = inner;
        }
        if node.role == Role::While
            && let Some(first) = before.last_mut()
            && mentions_target(node, first)
            && (node.children[1]
                .children
                .pop_if(|last| last.is_same_as(first)))
            .is_some()
        {
            embed(&mut node.children[0], first);
        }
    }
    statements.retain(|statement| !statement.is_blank());
}

/// The loop in `if (c) while (c) …`.
fn take_guarded_loop<'a>(node: &mut Node<'a>) -> Option<Node<'a>> {
    let [test, then, otherwise] = &mut node.children[..] else {
        return None;
    };
    if node.role != Role::If || then.children.len() != 1 || !otherwise.children.is_empty() {
        return None;
    }
    then.children.pop_if(|inner| {
        if inner.role != Role::While {
            return false;
        }
        let required: FxHashSet<u64> = conjuncts(&inner.children[0])
            .iter()
            .map(Node::code)
            .collect();
        conjuncts(test)
            .iter()
            .all(|part| required.contains(&part.code()))
    })
}

/// `a` and `b` for `a && b`, or else the test itself.
fn conjuncts<'n, 'a>(test: &'n Node<'a>) -> &'n [Node<'a>] {
    if test.is(Role::Infix, "&&") {
        return &test.children;
    }
    std::slice::from_ref(test)
}
