//! Turns a loop that only walks through a collection into a loop over that collection.
//!
//! ```text
//! before   for (i = 0; i < xs.length; i++) { f(xs[i]); }
//! before   it = xs.iterator(); while (it.hasNext()) { x = it.next(); f(x); }
//! after    for (x : xs) { f(x); }
//! ```
//!
//! The counter or iterator, here called the *cursor*, becomes the loop's variable.

use super::conditions::number;
use super::node::{Node, Role};
use crate::lang::{Idioms, Kind};

/// The cursor gets its first value in one of so many statements before the loop.
const MAX_DISTANCE: usize = 4;

/// `idioms` are by file.
pub fn recognise(program: &mut Node, idioms: &[&Idioms]) {
    for (file, idioms) in program.children.iter_mut().zip(idioms) {
        recognise_in_file(file, idioms);
    }
}

fn recognise_in_file(file: &mut Node, idioms: &Idioms) {
    file.rewrite_blocks(&mut |statements| {
        for index in 0..statements.len() {
            let (before, rest) = statements.split_at_mut(index);
            if rest[0].role != Role::While {
                continue;
            }
            for start in before.iter_mut().rev().take(MAX_DISTANCE) {
                if let Some(walk) = Walk::of(start, &rest[0], idioms) {
                    walk.rewrite(start.take(), &mut rest[0]);
                    break;
                }
            }
        }
        statements.retain(|statement| !statement.is_blank());
    });
}

struct Walk<'i, 'a> {
    idioms: &'i Idioms,
    cursor: u32,
    collection: Node<'a>,
    /// If the cursor is a counter, the index of the statement in the body that moves it on.
    step: Option<usize>,
}

impl<'i, 'a> Walk<'i, 'a> {
    fn of(start: &Node<'a>, node: &Node<'a>, idioms: &'i Idioms) -> Option<Self> {
        let cursor = start.defined()?;
        let (value, test) = (&start.children[1], &node.children[0]);
        let body = &node.children[1].children;
        let mut step = None;
        let collection = if number(value) == Some(0.0) {
            let is_step = |statement: &Node| {
                statement.is(Role::Assign, "+=")
                    && statement.target() == Some(cursor)
                    && number(&statement.children[1]) == Some(1.0)
            };
            let counts_up =
                test.is(Role::Infix, "<") && test.children[0].variable() == Some(cursor);
            step = Some(body.iter().rposition(is_step)?);
            counts_up.then(|| measured(&test.children[1], idioms))??
        } else {
            let [make, has_more, _] = idioms.iterator?;
            let is_asked = called_on(test, has_more)?.variable() == Some(cursor);
            called_on(value, make).filter(|_| is_asked)?
        };
        if !collection.is_small() {
            return None;
        }
        let walk = Self {
            idioms,
            cursor,
            collection: collection.clone(),
            step,
        };
        let is_fine = |(index, node)| Some(index) == step || walk.only_reads_elements(node);
        let only_reads = body.iter().enumerate().all(is_fine);
        only_reads.then_some(walk)
    }

    /// Whether it is `xs[i]`, `xs.get(i)` or `it.next()`.
    fn is_element(&self, node: &Node) -> bool {
        let is_cursor = |node: &Node| node.variable() == Some(self.cursor);
        if self.step.is_none() {
            let next = self.idioms.iterator.map_or("", |[.., next]| next);
            return called_on(node, next).is_some_and(is_cursor);
        }
        let collection = match (node.role, &node.children[..]) {
            (Role::Index, [collection, at]) if is_cursor(at) => Some(collection),
            (Role::Call, [_, at]) if is_cursor(at) => called_on(node, self.idioms.elements),
            _ => None,
        };
        collection.is_some_and(|collection| collection.is_same_as(&self.collection))
    }

    fn only_reads_elements(&self, node: &Node) -> bool {
        if node.role == Role::Assign && self.is_element(&node.children[0]) {
            return false;
        }
        let is_other_code = || {
            node.variable() != Some(self.cursor)
                && (node.children.iter()).all(|child| self.only_reads_elements(child))
        };
        self.is_element(node) || is_other_code()
    }

    fn rewrite(self, mut start: Node<'a>, node: &mut Node<'a>) {
        let mut body = node.children[1].take();
        if let Some(step) = self.step {
            body.children.remove(step);
        }
        let cursor = start.children[0].take();
        let mut variable = cursor.clone();
        // After `x = xs[i]` the element has a name already.
        if let Some(first) = body.children.first()
            && first.defined().is_some()
            && self.is_element(&first.children[1])
        {
            variable = body.children.remove(0).children.remove(0);
        }
        body.rewrite(&mut |node| {
            if self.is_element(node) {
                let token = node.first_item().token;
                *node = variable.clone();
                node.item.token = token;
            }
        });
        let keyword = node.item.replaced(Kind::Keyword, "for");
        *node = Node::new(Role::Each, keyword, vec![variable, self.collection, body]);
    }
}

/// The `xs` of `xs.method(…)`, for one of these methods.
fn called_on<'n, 'a>(node: &'n Node<'a>, methods: &str) -> Option<&'n Node<'a>> {
    let callee = node.children.first().filter(|_| node.role == Role::Call)?;
    let is_wanted = callee.role == Role::Member && callee.item.is_listed(methods);
    is_wanted.then(|| &callee.children[0])
}

/// The `xs` of `xs.length`, `xs.size()` or `len(xs)`.
fn measured<'n, 'a>(node: &'n Node<'a>, idioms: &Idioms) -> Option<&'n Node<'a>> {
    match (node.role, &node.children[..]) {
        (Role::Member, [owner]) if node.item.is_listed(idioms.lengths) => Some(owner),
        (Role::Call, [callee, argument]) if callee.item.is_listed(idioms.lengths) => Some(argument),
        _ => called_on(node, idioms.lengths),
    }
}
