//! Reads functions and types: a name, parameters and a body, without the types around them.
//!
//! `static long sum(int[] xs) {`, `def sum(self, xs=None):` and `const sum = (xs) => {` all start
//! the function `sum` with the parameter `xs`.

use super::Reader;
use super::simple::names_in;
use crate::lang::Kind;
use crate::normalize::item::Item;
use crate::normalize::node::{Callers, Node, Role};
use crate::normalize::statement::{Part, Traits, bracketed, find, find_any, is_at, items};

const TYPE_WORDS: &str = "class struct union interface enum object trait record";

/// Functions that a runtime or library calls, so that no call appears in the program.
const CALLED_FROM_OUTSIDE: &[&str] = &[
    "main",
    "Main",
    "run",
    "call",
    "compare",
    "compareTo",
    "CompareTo",
    "equals",
    "Equals",
    "hashCode",
    "toString",
    "ToString",
    "iterator",
    "next",
    "hasNext",
    "close",
    "constructor",
    "initialize",
    "init",
    "fmt",
    "cmp",
    "eq",
    "drop",
];

impl<'a> Reader<'a> {
    pub(super) fn definition(self, parts: &[Part<'a>], traits: Traits) -> Option<Node<'a>> {
        if let Some(name) = type_name(parts) {
            return self.type_definition(&parts[name..], traits);
        }
        if !traits.is_function {
            return None;
        }
        let name = function_name(parts)?;
        let item = parts[name].as_item()?;
        // The sign of C++'s `operator =` belongs to the name.
        let signs = parts[name + 1..].iter().take_while(|part| !part.is(&["("]));
        let len = if item.is(&["operator"]) {
            1 + signs.count()
        } else {
            1
        };
        let mut function = self.function(item, &parts[name + len..], traits);
        function.children[2]
            .children
            .append(&mut names_in(&parts[..name]));
        Some(function)
    }

    /// The function that `name = value` defines, if the value is a lambda with a block.
    pub(super) fn named_lambda(self, name: &Item<'a>, value: &[Part<'a>]) -> Option<Node<'a>> {
        let block = value.iter().position(Part::is_block)?;
        let is_lambda = is_at(value, 0, &["function", "func"])
            || is_at(value, 0, &["("]) && is_at(bracketed(value).1, 0, &["=>"]);
        let is_all = value.len() <= block + 2;
        (is_lambda && is_all).then(|| self.function(name, value, Traits::default()))
    }

    /// `parts` start with the name.
    fn type_definition(self, parts: &[Part<'a>], traits: Traits) -> Option<Node<'a>> {
        let start = find(parts, |index| {
            parts[index].is_block() || parts[index].is(&["{"])
        })?;
        let inside = Self {
            is_in_type: true,
            ..self
        };
        let header = Node::new(Role::Row, Item::NONE, names_in(&parts[1..start]));
        let children = vec![header, Node::block(inside.body(&parts[start..]))];
        let name = parts[0].as_item()?;
        Some(Node::new(
            Role::Type(callers(name, traits)),
            *name,
            children,
        ))
    }

    /// `parts` are all that follows the name.
    fn function(self, name: &Item<'a>, parts: &[Part<'a>], traits: Traits) -> Node<'a> {
        let starts_body = |index: usize| {
            let is_value = parts[index].is(&["=", "=>"]) && !is_at(parts, index + 1, &["{"]);
            parts[index].is_block() || parts[index].is(&["{"]) || is_value
        };
        let (header, body) = parts.split_at(find(parts, starts_body).unwrap_or(parts.len()));
        let mut parameters: Vec<&Item> = items(header).filter(|item| item.declares).collect();
        let mut inside = Self {
            is_in_type: false,
            ..self
        };
        if self.idioms.receiver_is_parameter
            && let Some(first) = parameters.first()
            && (self.is_in_type && !traits.is_annotated || self.is_receiver(first))
        {
            inside.receiver = Some(parameters.remove(0).text);
        }

        let mut statements = Vec::new();
        if let Some(initialisers) = initialisers(header) {
            statements.append(&mut inside.body(initialisers));
        }
        match body {
            [Part::Item(sign), value @ ..] if !sign.is(&["{"]) && !is_block(value) => {
                let mut result = Node::jump(sign, "return");
                result.children.push(inside.expression(value));
                statements.push(result);
            }
            [sign, block @ ..] if sign.is(&["=", "=>"]) => {
                statements.append(&mut inside.body(block))
            }
            _ => statements.append(&mut inside.body(body)),
        }
        let parameters = parameters.into_iter().copied().map(Node::word).collect();
        let children = vec![
            Node::new(Role::List, Item::NONE, parameters),
            Node::block(statements),
            Node::new(Role::Row, Item::NONE, names_in(header)),
        ];
        Node::new(Role::Function(callers(name, traits)), *name, children)
    }
}

fn is_block(parts: &[Part]) -> bool {
    parts.first().is_some_and(Part::is_block)
}

fn callers(name: &Item, traits: Traits) -> Callers {
    let is_special = name.kind != Kind::Name
        || name.text.starts_with("__")
        || CALLED_FROM_OUTSIDE.contains(&name.text);
    if traits.is_annotated || is_special {
        Callers::Outside
    } else if traits.is_private {
        Callers::OwnCode
    } else {
        Callers::Anybody
    }
}

/// The index of the name in `class Stack`, but not in C++'s `template <class T>`.
fn type_name(parts: &[Part]) -> Option<usize> {
    let header = parts.iter().map_while(Part::as_item);
    for (index, item) in header.enumerate() {
        if item.is(&["(", "{", "="]) {
            break;
        }
        let is_type_name = item.declares
            && index > 0
            && parts[index - 1].as_item()?.is_listed(TYPE_WORDS)
            && !is_at(parts, index + 1, &[">", ","]);
        if is_type_name {
            return Some(index);
        }
    }
    None
}

/// The index of a function's name, which in most languages stands right before its parameters.
fn function_name(parts: &[Part]) -> Option<usize> {
    let header = &parts[..parts.iter().take_while(|part| !part.is_block()).count()];
    let is_name = |index: usize| {
        let item = header[index].as_item();
        let is_before_parameters = is_at(header, index + 1, &["("]);
        header[index].is(&["operator"])
            || is_before_parameters && item.is_some_and(|item| item.kind == Kind::Name)
    };
    let end = find_any(header, &["=", "{"]).unwrap_or(header.len());
    let is_declared = |index: usize| header[index].declares();
    find(&header[..end], is_name)
        .or_else(|| find(&header[..end], is_declared))
        .or_else(|| find_any(header, &["init", "constructor"]))
}

/// What follows the colon in the header of C++'s `Point(int a) : x(a), y(0)`.
fn initialisers<'p, 'a>(header: &'p [Part<'a>]) -> Option<&'p [Part<'a>]> {
    let after = &header[find_any(header, &[":"])? + 1..];
    is_at(after, 1, &["("]).then_some(after)
}
