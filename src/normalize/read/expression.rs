//! Reads expressions, by precedence climbing.
//!
//! It never fails. What follows an expression without an operator between them starts another, and
//! the two make a row. So `[x * 2 for x in xs]` is a list with the row `x * 2`, `for`, `x in xs`.
//!
//! Parentheses, casts and type arguments go. `a - b` is read as `a + -b`, so that all terms of a
//! sum can be sorted, and a run of one operator is one node: `a + b - c` has three operands.

use super::Reader;
use super::operators::{self, Binding};
use super::types::{cast_len, type_arguments_len};
use crate::lang::Kind;
use crate::normalize::item::Item;
use crate::normalize::node::{Node, Role};
use crate::normalize::statement::{Part, is_at};

/// Keywords that only mark where a block starts or ends, or that it is empty.
const FILLERS: &[&str] = &["do", "end", "then", "done", "fi", "pass"];

impl<'a> Reader<'a> {
    /// All of `parts` as one node. Commas make it a list.
    pub(super) fn expression(self, parts: &[Part<'a>]) -> Node<'a> {
        let mut parser = Parser {
            reader: self,
            rest: parts,
        };
        let mut elements = parser.elements();
        while !parser.rest.is_empty() {
            // A closing bracket that was never opened.
            parser.skip(1);
            elements.append(&mut parser.elements());
        }
        Node::group(Role::List, elements)
    }
}

/// For an entry of an object: `name: value`, or `name` alone, which is short for `name: name`.
fn with_key_as_field(mut entry: Node) -> Node {
    let is_name = |node: &Node| node.role == Role::Word && node.item.kind == Kind::Name;
    if is_name(&entry) {
        entry = Node::group(Role::Row, vec![entry.clone(), entry]);
    }
    if entry.role == Role::Row
        && let Some(key) = entry.children.first_mut().filter(|key| is_name(key))
    {
        key.role = Role::Own;
        key.item.declares = true;
    }
    entry
}

struct Parser<'p, 'a> {
    reader: Reader<'a>,
    rest: &'p [Part<'a>],
}

impl<'a> Parser<'_, 'a> {
    fn peek(&self, offset: usize) -> Option<Item<'a>> {
        self.rest.get(offset)?.as_item().copied()
    }

    fn skip(&mut self, count: usize) {
        self.rest = &self.rest[count..];
    }

    fn skip_if(&mut self, spellings: &[&str]) -> bool {
        let is_there = is_at(self.rest, 0, spellings);
        self.skip(usize::from(is_there));
        is_there
    }

    /// Whether no operand can start here.
    fn is_at_end(&self) -> bool {
        self.rest.is_empty() || is_at(self.rest, 0, &[",", ";", ")", "]", "}"])
    }

    /// Rows with commas between them, up to a closing bracket.
    fn elements(&mut self) -> Vec<Node<'a>> {
        let mut elements = Vec::new();
        loop {
            let row = self.row();
            if !row.is_blank() {
                elements.push(row);
            }
            if !self.skip_if(&[",", ";"]) {
                return elements;
            }
        }
    }

    /// The elements in the brackets that open here.
    fn bracketed(&mut self) -> Vec<Node<'a>> {
        self.skip(1);
        let elements = self.elements();
        self.skip_if(&[")", "]", "}"]);
        elements
    }

    fn row(&mut self) -> Node<'a> {
        let mut row = Node::default();
        let mut more = Vec::new();
        while !self.is_at_end() {
            if self.skip_if(&[":", "::", "."]) || self.skip_if(FILLERS) {
                continue;
            }
            let next = self.tighter_than(Binding::None);
            if !row.is_blank() {
                more.push(row);
            }
            row = next;
        }
        if more.is_empty() {
            return row;
        }
        more.push(row);
        Node::group(Role::Row, more)
    }

    /// An operand, with all operators after it that bind more tightly than `limit`.
    fn tighter_than(&mut self, limit: Binding) -> Node<'a> {
        if self.is_at_end() {
            return Node::default();
        }
        let outer = self.reader;
        let Some(inner) = outer.deeper() else {
            let word = self.peek(0).map(Node::word);
            self.skip(1);
            return word.unwrap_or_default();
        };
        self.reader = inner;
        let mut left = self.operand();
        while let Some((binding, operator, len)) = self.infix() {
            let run = if operator.text == "-" {
                "+"
            } else {
                operator.text
            };
            if binding <= limit || (!left.is(Role::Infix, run) && left.is_too_tall()) {
                break;
            }
            self.skip(len);
            left = self.apply(left, binding, operator);
        }
        self.reader = outer;
        left
    }

    /// The operator that comes next, and the number of its tokens.
    fn infix(&self) -> Option<(Binding, Item<'a>, usize)> {
        let first = self.peek(0)?;
        let spelt = |text| first.replaced(Kind::Operator, text);
        let next_is = |offset, spelling| is_at(self.rest, offset, &[spelling]);
        if !matches!(first.kind, Kind::Operator | Kind::Keyword) {
            return None;
        }
        // The tokenizer keeps the two signs of `>>` apart, since they may close type arguments.
        Some(match first.text {
            ">" if next_is(1, ">=") => (Binding::Assignment, spelt(">>="), 2),
            ">" if next_is(1, ">") && next_is(2, ">") => (Binding::Shift, spelt(">>"), 3),
            ">" if next_is(1, ">") => (Binding::Shift, spelt(">>"), 2),
            "is" if next_is(1, "not") => (Binding::Equality, spelt("!="), 2),
            "not" if next_is(1, "in") => (Binding::Order, spelt("not in"), 2),
            _ => {
                let (binding, text) = operators::infix(&first)?;
                (binding, Item { text, ..spelt("") }, 1)
            }
        })
    }

    /// Reads what follows `operator`, and joins it with `left`.
    fn apply(&mut self, mut left: Node<'a>, binding: Binding, operator: Item<'a>) -> Node<'a> {
        match binding {
            Binding::Choice => return self.choice(left, operator),
            Binding::Assignment => {
                let value = self.tighter_than(Binding::None);
                return Node::new(Role::Assign, operator, vec![left, value]);
            }
            _ => {}
        }
        let mut right = self.tighter_than(binding);
        let mut operator = operator;
        if operator.text == "not in" {
            let is_in = Node::operator(Role::Infix, &operator, "in", vec![left, right]);
            return Node::operator(Role::Unary, &operator, "!", vec![is_in]);
        }
        if operator.text == "-" {
            right = Node::new(Role::Unary, operator, vec![right]);
            operator.text = "+";
        }
        let is_comparison = matches!(binding, Binding::Equality | Binding::Order);
        if left.is(Role::Infix, operator.text) && (!is_comparison || left.is_too_tall()) {
            left.children.push(right);
            return left;
        }
        Node::new(Role::Infix, operator, vec![left, right])
    }

    /// The rest of `test ? a : b`, or of `a if test else b`.
    fn choice(&mut self, left: Node<'a>, operator: Item<'a>) -> Node<'a> {
        let middle = self.tighter_than(Binding::Lambda);
        let is_ternary = operator.text == "?";
        if !self.skip_if(&[if is_ternary { ":" } else { "else" }]) {
            return Node::group(Role::Row, vec![left, Node::word(operator), middle]);
        }
        let otherwise = self.tighter_than(Binding::Lambda);
        let children = if is_ternary {
            vec![left, middle, otherwise]
        } else {
            vec![middle, left, otherwise]
        };
        Node::operator(Role::Choice, &operator, "?", children)
    }

    fn operand(&mut self) -> Node<'a> {
        let item = match &self.rest[0] {
            Part::Item(item) => *item,
            Part::Block(statements) => {
                self.skip(1);
                return Node::block(self.reader.block(statements));
            }
        };
        if let Some((binding, text)) = operators::prefix(&item) {
            self.skip(1);
            let operand = self.tighter_than(binding);
            return Node::new(Role::Unary, Item { text, ..item }, vec![operand]);
        }
        if item.is(&["("])
            && let Some(len) = cast_len(self.rest)
        {
            self.skip(len);
            return self.tighter_than(Binding::Prefix);
        }
        let mut node = match item.nesting() {
            1 if item.text == "[" => Node::new(Role::List, item, self.bracketed()),
            1 if item.text == "{" && self.reader.idioms.keys_are_fields => {
                let entries = self.bracketed().into_iter().map(with_key_as_field);
                Node::group(Role::List, entries.collect())
            }
            1 => Node::group(Role::List, self.bracketed()),
            _ => {
                self.skip(1);
                Node::word(item)
            }
        };
        while !node.is_too_tall() && self.add_suffix(&mut node) {}
        node
    }

    /// Extends `node` by the arguments, subscript or member that comes next, if one does.
    fn add_suffix(&mut self, node: &mut Node<'a>) -> bool {
        let Some(next) = self.peek(0).filter(|next| next.kind == Kind::Operator) else {
            return false;
        };
        let is_name = matches!(node.role, Role::Word | Role::Own | Role::Member)
            && node.item.kind == Kind::Name;
        match next.text {
            "(" if !node.item.kind.is_literal() => {
                let arguments = self.bracketed();
                *node = self.call(node.take(), arguments);
            }
            "[" => {
                let mut children = self.bracketed();
                children.insert(0, node.take());
                *node = Node::new(Role::Index, next, children);
            }
            "++" | "--" => {
                self.skip(1);
                *node = Node::new(Role::Unary, next, vec![node.take()]);
            }
            // A macro is called like a function, and `a?.b` selects like `a.b`.
            "!" if is_name && is_at(self.rest, 1, &["(", "["]) => self.skip(1),
            "?" if is_at(self.rest, 1, &["."]) => self.skip(1),
            "<" if is_name => match type_arguments_len(self.rest) {
                Some(len) => self.skip(len),
                None => return false,
            },
            "." | "::" => return self.add_member(node),
            sign if sign == self.reader.idioms.selector => return self.add_member(node),
            _ => return false,
        }
        true
    }

    fn add_member(&mut self, node: &mut Node<'a>) -> bool {
        let is_member = |name: &Item| name.kind != Kind::Operator && name.kind != Kind::String;
        let Some(name) = self.peek(1).filter(is_member) else {
            return false;
        };
        self.skip(2);
        let mut owner = node.take();
        // `(*p).x` is `p->x`.
        if owner.is(Role::Unary, "*") {
            owner = owner.children.remove(0);
        }
        *node = if owner.role == Role::Word && self.reader.is_receiver(&owner.item) {
            Node::new(Role::Own, name, Vec::new())
        } else {
            Node::new(Role::Member, name, vec![owner])
        };
        true
    }

    /// `a.equals(b)` is read as `a == b`.
    fn call(&self, mut callee: Node<'a>, mut arguments: Vec<Node<'a>>) -> Node<'a> {
        let is_equals = callee.role == Role::Member
            && arguments.len() == 1
            && callee.item.is_listed(self.reader.idioms.equals);
        if is_equals {
            callee.children.append(&mut arguments);
            return Node::operator(Role::Infix, &callee.item, "==", callee.children);
        }
        arguments.insert(0, callee);
        Node::new(Role::Call, Item::NONE, arguments)
    }
}
