//! Reads a choice between cases as a chain of `if`.
//!
//! ```text
//! before   switch (n) { case 1: case 2: a(); break; default: b(); }
//! after    if (n == 1 || n == 2) a(); else b();
//! ```
//!
//! Grammars group the labels and bodies of cases in many ways, so those groups are first undone.
//! A case that falls through into the next is taken to end there.

use super::Reader;
use super::clauses::{Clause, chain};
use crate::lang::Kind;
use crate::normalize::item::Item;
use crate::normalize::node::{Node, Role};
use crate::normalize::statement::{Part, Statement, bracketed, find, find_any, is_at, split};

const LABELS: &str = "case when default else";

struct Case<'a> {
    label: Item<'a>,
    /// None for the default.
    values: Vec<Node<'a>>,
    body: Vec<Node<'a>>,
}

impl<'a> Reader<'a> {
    pub(super) fn switch(self, parts: &[Part<'a>], out: &mut Vec<Node<'a>>) {
        let clause = Clause::new(parts);
        // Ruby's `case x when 1` has nothing between the subject and the first label.
        let header_end = find_any(clause.header, &["when"]).unwrap_or(clause.header.len());
        let mut subject = self.expression(&clause.header[..header_end]);
        let mut body =
            &parts[parts.len() - clause.body.len() - (clause.header.len() - header_end)..];
        if is_at(body, 0, &["{"]) {
            body = bracketed(body).0;
        }
        let mut cases = Vec::new();
        self.cases(body, &mut cases, out);
        // The subject is repeated in each test.
        if !subject.is_small() {
            out.push(subject.take());
        }

        let (default, cases): (Vec<_>, Vec<_>) = join_empty(cases)
            .into_iter()
            .partition(|case| case.values.is_empty());
        let arm = |case: Case<'a>| {
            let test = any_equal(&case.label, &subject, case.values);
            vec![Node::branch(&case.label, test, case.body, Vec::new())]
        };
        let arms = cases.into_iter().map(arm).collect();
        let otherwise = default.into_iter().flat_map(|case| case.body).collect();
        out.extend(chain(arms, otherwise));
    }

    /// Appends to `cases`, and to `before` what comes before the first label.
    fn cases(self, mut parts: &[Part<'a>], cases: &mut Vec<Case<'a>>, before: &mut Vec<Node<'a>>) {
        while let Some(first) = parts.first() {
            let mut len = 1;
            match first {
                Part::Item(label) if label.is_listed(LABELS) => {
                    let rest = &parts[1..];
                    // JavaScript's grammar makes the value a statement of its own.
                    if let [Part::Block(value), colon, after @ ..] = rest
                        && colon.is(&[":"])
                    {
                        cases.push(self.case(label, &value[0].parts));
                        parts = after;
                        continue;
                    }
                    let end = find(rest, |index| ends_label(&rest[index])).unwrap_or(rest.len());
                    cases.push(self.case(label, &rest[..end]));
                    len += end + usize::from(is_at(rest, end, &["->", "=>"]));
                }
                Part::Item(_) => {
                    let is_next = |index: usize| starts_case(&parts[index]) && index > 0;
                    len = find(parts, is_next).unwrap_or(parts.len());
                    let body = cases.last_mut().map_or(&mut *before, |case| &mut case.body);
                    body.append(&mut self.body(&parts[..len]));
                }
                Part::Block(statements) => {
                    for statement in statements {
                        self.statement_in_switch(statement, cases, before);
                    }
                }
            }
            parts = &parts[len..];
        }
    }

    fn statement_in_switch(
        self,
        statement: &Statement<'a>,
        cases: &mut Vec<Case<'a>>,
        before: &mut Vec<Node<'a>>,
    ) {
        let parts = &statement.parts[..];
        if parts.first().is_some_and(starts_case) {
            return self.cases(parts, cases, before);
        }
        // Rust's `1 | 2 => a()` has no word before its values.
        let has_words = cases
            .last()
            .is_some_and(|case| case.label.is_listed(LABELS));
        if let Some(arrow) = find_any(parts, &["=>"]).filter(|_| !has_words)
            && let Part::Item(first) = &parts[0]
        {
            let mut case = self.case(&first.replaced(Kind::Operator, "=>"), &parts[..arrow]);
            case.body = self.body(&parts[arrow + 1..]);
            return cases.push(case);
        }
        let body = cases.last_mut().map_or(before, |case| &mut case.body);
        self.statement(parts, statement.traits, body);
    }

    fn case(self, label: &Item<'a>, values: &[Part<'a>]) -> Case<'a> {
        let alternatives = split(values, ",").into_iter().flat_map(|v| split(v, "|"));
        let mut values: Vec<Node> = alternatives.map(|value| self.expression(value)).collect();
        values.retain(|value| !value.is_blank() && value.item.text != "_");
        Case {
            label: *label,
            values,
            body: Vec::new(),
        }
    }
}

/// Whether a label comes first in it, however deep in groups.
fn starts_case(part: &Part) -> bool {
    match part {
        Part::Item(item) => item.is_listed(LABELS),
        Part::Block(statements) => {
            let first = statements.first().and_then(|first| first.parts.first());
            first.is_some_and(starts_case)
        }
    }
}

fn ends_label(part: &Part) -> bool {
    part.is_block() || part.is(&[":", "->", "=>", "then"])
}

/// Joins `case 1: case 2:` into one case, and drops the `break` that ends each.
fn join_empty(cases: Vec<Case>) -> Vec<Case> {
    let mut joined = Vec::new();
    let mut waiting = Vec::new();
    for mut case in cases {
        if case.body.is_empty() {
            waiting.append(&mut case.values);
            continue;
        }
        if !case.values.is_empty() {
            case.values.append(&mut waiting);
        }
        waiting.clear();
        if case
            .body
            .last()
            .is_some_and(|last| last.is_bare_jump("break"))
        {
            case.body.pop();
        }
        joined.push(case);
    }
    joined
}

/// Without a subject, as in Go's `switch { case a < b: … }`, the values are tests themselves.
fn any_equal<'a>(at: &Item<'a>, subject: &Node<'a>, values: Vec<Node<'a>>) -> Node<'a> {
    let equals = |value| {
        if subject.is_blank() {
            return value;
        }
        Node::operator(Role::Infix, at, "==", vec![subject.clone(), value])
    };
    let mut tests: Vec<Node> = values.into_iter().map(equals).collect();
    if tests.len() == 1 {
        return tests.remove(0);
    }
    Node::operator(Role::Infix, at, "||", tests)
}
