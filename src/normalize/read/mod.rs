//! Reads statements, which are rows of tokens, into the tree of [`Node`]s.
//!
//! Languages say the same few things in slightly different ways, so a statement is told by its
//! first word, and its body by where the braces or the block stand. No rule asks for the language,
//! only for its [`Idioms`].
//!
//! | File         | Reads                                                       |
//! |--------------|-------------------------------------------------------------|
//! | `expression` | Operators, calls and members, with `operators` and `types`  |
//! | `simple`     | Declarations, assignments and jumps                         |
//! | `clauses`    | `if` and `try`, and the header and body of any such clause  |
//! | `loops`      | All loops, as `while` or as a loop over a collection        |
//! | `switch`     | A choice between cases, as a chain of `if`                  |
//! | `definition` | Functions and types                                         |
//!
//! The result is only compared and never run, so it need not mean quite the same.

mod clauses;
mod definition;
mod expression;
mod loops;
mod operators;
mod simple;
mod switch;
mod types;

use super::item::Item;
use super::node::Node;
use super::statement::{Part, Statement, Traits, bracketed, find, is_at};
use crate::lang::{Idioms, Kind};

/// What is nested more deeply is read token by token, which bounds the recursion.
const MAX_DEPTH: usize = 96;

/// The block of a file's top-level statements.
pub fn file<'a>(statements: &[Statement<'a>], idioms: &'static Idioms) -> Node<'a> {
    let reader = Reader {
        idioms,
        depth: 0,
        is_in_type: false,
        receiver: None,
    };
    Node::block(reader.block(statements))
}

/// Where in a file something is being read.
#[derive(Clone, Copy)]
struct Reader<'a> {
    idioms: &'static Idioms,
    depth: usize,
    /// Whether this is directly inside a type, where a function is a method.
    is_in_type: bool,
    /// What the method around calls its object, in a language where it may choose.
    receiver: Option<&'a str>,
}

impl<'a> Reader<'a> {
    fn deeper(self) -> Option<Self> {
        let depth = self.depth + 1;
        (depth <= MAX_DEPTH).then_some(Self { depth, ..self })
    }

    fn is_receiver(self, item: &Item) -> bool {
        self.receiver == Some(item.text) || item.is_listed(self.idioms.receivers)
    }

    fn block(self, statements: &[Statement<'a>]) -> Vec<Node<'a>> {
        let mut nodes = Vec::with_capacity(statements.len());
        for statement in statements {
            self.statement(&statement.parts, statement.traits, &mut nodes);
        }
        nodes
    }

    /// Appends the statements that stand for one that was written.
    fn statement(self, parts: &[Part<'a>], traits: Traits, out: &mut Vec<Node<'a>>) {
        let Some(reader) = self.deeper() else {
            return out.push(self.expression(parts));
        };
        let first = match parts.first() {
            None => return,
            Some(Part::Block(_)) => return out.append(&mut reader.body(parts)),
            Some(Part::Item(first)) => first,
        };
        if let Some(definition) = reader.definition(parts, traits) {
            return out.push(definition);
        }
        let keyword = if first.kind == Kind::Name || first.kind.is_literal() {
            ""
        } else {
            first.text
        };
        let has_block = parts.iter().any(Part::is_block);
        let has_body = has_block || is_at(parts, parts.len() - 1, &["}"]);
        match keyword {
            "if" | "unless" => reader.branches(parts, out),
            "for" | "foreach" => reader.for_loop(parts, out),
            "while" | "until" | "loop" => reader.while_loop(parts, out),
            "do" | "repeat" if has_body => reader.do_loop(parts, out),
            // Braces with nothing before them change nothing.
            "{" if bracketed(parts).1.is_empty() => out.append(&mut reader.body(parts)),
            _ if !has_body => reader.simple(parts, traits, out),
            _ if first.is_listed(self.idioms.switches) => reader.switch(parts, out),
            _ if first.is_listed(self.idioms.wrappers) => reader.wrapper(parts, out),
            // Nor does a label.
            "" if is_at(parts, 1, &[":"]) && (parts[2].is_block() || parts[2].is(&["{"])) => {
                out.push(Node::label(first));
                out.append(&mut reader.body(&parts[2..]));
            }
            _ => reader.simple(parts, traits, out),
        }
    }

    /// The statements of a body, with or without its braces.
    ///
    /// Most are in blocks already. Others are cut at their semicolons, since not every grammar
    /// marks the lone statement in `if (a) b()`.
    fn body(self, mut parts: &[Part<'a>]) -> Vec<Node<'a>> {
        let Some(reader) = self.deeper() else {
            return vec![self.expression(parts)];
        };
        let mut nodes = Vec::new();
        while let Some(first) = parts.first() {
            if let Part::Block(statements) = first {
                nodes.append(&mut reader.block(statements));
                parts = &parts[1..];
            } else if first.is(&[":", ";", ",", "}", "then", "do", "end", "done", "fi"]) {
                parts = &parts[1..];
            } else if first.is(&["{"]) {
                let (inside, rest) = bracketed(parts);
                nodes.append(&mut reader.body(inside));
                parts = rest;
            } else {
                let end = find(parts, |index| parts[index].is(&[";"])).unwrap_or(parts.len());
                reader.statement(&parts[..end], Traits::default(), &mut nodes);
                parts = &parts[end..];
            }
        }
        nodes
    }
}
