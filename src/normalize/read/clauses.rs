//! Statements made of *clauses*: a keyword, a header and a body each.
//!
//! ```text
//! if (a) { b(); } else if (c) d(); else { e(); }      three clauses
//! try: a()  except E: b()  finally: c()                three clauses
//! ```
//!
//! The body of a `try` runs as it would without it, so it takes the statement's place. A handler
//! follows as a branch, unless it only throws again.

use std::collections::VecDeque;

use super::Reader;
use crate::lang::Kind;
use crate::normalize::item::Item;
use crate::normalize::node::{Node, Role};
use crate::normalize::statement::{Part, Traits, bracketed, find, find_any, is_at, items, split};

const ALTERNATIVES: &[&str] = &["else", "elif", "elsif", "elseif"];
const HANDLERS: &[&str] = &["catch", "except", "rescue"];

pub struct Clause<'p, 'a> {
    pub keyword: Item<'a>,
    /// Without parentheses around it.
    pub header: &'p [Part<'a>],
    pub body: &'p [Part<'a>],
}

impl<'p, 'a> Clause<'p, 'a> {
    /// `parts` start with the keyword.
    pub fn new(parts: &'p [Part<'a>]) -> Self {
        let keyword = parts[0].as_item().copied().unwrap_or(Item::NONE);
        let rest = &parts[1..];
        let starts_body = |index: usize| {
            let is_last = rest.get(index + 1).is_none_or(Part::is_block);
            let part = &rest[index];
            part.is_block() || part.is(&["{", "then", "do"]) || part.is(&[":"]) && is_last
        };
        let (mut header, mut body) = rest.split_at(find(rest, starts_body).unwrap_or(rest.len()));
        if is_at(header, 0, &["("]) {
            let (inside, after) = bracketed(header);
            // In `if (a) && b {` the header goes on, but in `if (a) return b` it does not.
            let goes_on = after.first().and_then(Part::as_item).is_some_and(|next| {
                next.kind == Kind::Operator && !next.is(&[";"])
                    || next.is(&["and", "or", "in", "not", "is", "if"])
            });
            if !goes_on {
                body = &rest[header.len() - after.len()..];
                header = inside;
            }
        }
        Self {
            keyword,
            header,
            body,
        }
    }
}

/// Cuts `parts` before each of these keywords that lies outside all brackets.
pub fn clauses<'p, 'a>(mut parts: &'p [Part<'a>], keywords: &[&str]) -> Vec<&'p [Part<'a>]> {
    let mut found = Vec::new();
    while let Some(next) = find_any(&parts[1..], keywords) {
        let (clause, rest) = parts.split_at(next + 1);
        found.push(clause);
        parts = rest;
    }
    found.push(parts);
    found
}

/// Puts each of `arms` into the `else` of the one before, and `otherwise` into that of the last.
/// An arm is a branch, after any statements of its header. A chain that gets too tall is cut.
pub fn chain<'a>(arms: Vec<Vec<Node<'a>>>, mut otherwise: Vec<Node<'a>>) -> VecDeque<Node<'a>> {
    let mut statements = VecDeque::new();
    let mut put_in_front = |chain: Vec<Node<'a>>| {
        for statement in chain.into_iter().rev() {
            statements.push_front(statement);
        }
    };
    for mut arm in arms.into_iter().rev() {
        match arm.last_mut() {
            Some(branch) if !otherwise.iter().any(Node::is_too_tall) => {
                branch.children[2].children = otherwise;
            }
            _ => put_in_front(otherwise),
        }
        otherwise = arm;
    }
    put_in_front(otherwise);
    statements
}

impl<'a> Reader<'a> {
    /// `if` with all its alternatives.
    pub(super) fn branches(self, parts: &[Part<'a>], out: &mut Vec<Node<'a>>) {
        let mut arms = Vec::new();
        let mut otherwise = Vec::new();
        for mut clause in clauses(parts, ALTERNATIVES) {
            if clause[0].is(&["else"]) {
                clause = &clause[1..];
                if !is_at(clause, 0, &["if"]) {
                    otherwise.append(&mut self.body(clause));
                    continue;
                }
            }
            let Clause { body, .. } = Clause::new(clause);
            let header = &clause[..clause.len() - body.len()];
            arms.push(self.condition(header, self.body(body)));
        }
        out.extend(chain(arms, otherwise));
    }

    /// The branch for a keyword and its header, after any statement in that header: Go has
    /// `if x := f(); x > 0`.
    pub(super) fn condition(self, header: &[Part<'a>], then: Vec<Node<'a>>) -> Vec<Node<'a>> {
        let Clause {
            keyword, header, ..
        } = Clause::new(header);
        let mut pieces = split(header, ";");
        pieces.retain(|piece| !piece.is_empty());
        let test = self.test(&keyword, pieces.pop().unwrap_or_default());
        let mut statements = Vec::new();
        for piece in pieces {
            self.simple(piece, Traits::default(), &mut statements);
        }
        statements.push(Node::branch(&keyword, test, then, Vec::new()));
        statements
    }

    /// What must hold for the body after `keyword` to run.
    pub(super) fn test(self, keyword: &Item<'a>, header: &[Part<'a>]) -> Node<'a> {
        let test = self.expression(header);
        if keyword.is(&["unless", "until"]) {
            return Node::operator(Role::Unary, keyword, "!", vec![test]);
        }
        test
    }

    /// `try` with its handlers, or another block that just runs.
    pub(super) fn wrapper(self, parts: &[Part<'a>], out: &mut Vec<Node<'a>>) {
        let keywords = [HANDLERS, &["finally", "ensure", "else"]].concat();
        for clause in clauses(parts, &keywords) {
            let Clause {
                keyword,
                header,
                body,
            } = Clause::new(clause);
            let mut body = self.body(body);
            if !keyword.is(HANDLERS) {
                self.resources(header, out);
                out.append(&mut body);
                continue;
            }
            if let Some(name) = items(header).find(|item| item.declares) {
                body.insert(0, Node::new(Role::Declare, *name, Vec::new()));
            }
            if body.last().is_some_and(|last| last.is(Role::Jump, "throw")) {
                body.pop();
            }
            let test = Node::word(keyword.replaced(Kind::Keyword, "catch"));
            out.push(Node::branch(&keyword, test, body, Vec::new()));
        }
    }

    /// What `try (File f = open())` or `with open() as f` gives a name to. A header without one,
    /// such as a lock, changes nothing that is computed.
    fn resources(self, header: &[Part<'a>], out: &mut Vec<Node<'a>>) {
        for resource in split(header, ";") {
            if find_any(resource, &["="]).is_some() {
                self.simple(resource, Traits::default(), out);
                continue;
            }
            for piece in split(resource, ",") {
                if let [value @ .., keyword, Part::Item(name)] = piece
                    && keyword.is(&["as"])
                {
                    let name = Item {
                        declares: true,
                        ..*name
                    };
                    out.push(Node::assign(Node::word(name), self.expression(value)));
                }
            }
        }
    }
}
