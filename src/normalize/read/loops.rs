//! Reads every loop as `while`, or as a loop over a collection.
//!
//! | Written                    | Test    | After each round |
//! |----------------------------|---------|------------------|
//! | `for (i = 0; i < n; i++)`  | `i < n` | `i += 1`         |
//! | `for i in range(n)`        | `i < n` | `i += 1`         |
//! | `for i in 0..n`            | `i < n` | `i += 1`         |
//! | `do { … } while (more)`    | `true`  | `if !more break` |
//!
//! The start of a counting loop, `i = 0`, becomes a statement before it.

use super::Reader;
use super::clauses::{Clause, clauses};
use crate::lang::Kind;
use crate::normalize::item::Item;
use crate::normalize::node::{Node, Role};
use crate::normalize::statement::{Part, Traits, find, find_any, items, split};

/// The values that a counter takes.
struct Count<'a> {
    from: Node<'a>,
    /// The operator that compares the counter with `to`.
    comparison: &'static str,
    to: Node<'a>,
    by: Node<'a>,
}

impl<'a> Reader<'a> {
    pub(super) fn while_loop(self, parts: &[Part<'a>], out: &mut Vec<Node<'a>>) {
        let clauses = clauses(parts, &["else"]);
        let clause = Clause::new(clauses[0]);
        let test = self.test(&clause.keyword, clause.header);
        let body = self.body(clause.body);
        out.push(repeat(&clause.keyword, test, body, Vec::new()));
        self.after_loop(&clauses[1..], out);
    }

    pub(super) fn do_loop(self, parts: &[Part<'a>], out: &mut Vec<Node<'a>>) {
        let Some(at) = find_any(parts, &["while", "until"]) else {
            return out.append(&mut self.body(&parts[1..]));
        };
        let Clause {
            keyword, header, ..
        } = Clause::new(&parts[at..]);
        let ends = Node::operator(
            Role::Unary,
            &keyword,
            "!",
            vec![self.test(&keyword, header)],
        );
        let leave = vec![Node::jump(&keyword, "break")];
        let step = Node::branch(&keyword, ends, leave, Vec::new());
        let body = self.body(&parts[1..at]);
        out.push(repeat(&keyword, Node::default(), body, vec![step]));
    }

    pub(super) fn for_loop(self, parts: &[Part<'a>], out: &mut Vec<Node<'a>>) {
        let clauses = clauses(parts, &["else"]);
        let Clause {
            keyword,
            header,
            body,
        } = Clause::new(clauses[0]);
        let body = self.body(body);
        if let [start, test, step] = split(header, ";")[..] {
            self.simple(start, Traits::default(), out);
            let mut steps = Vec::new();
            self.simple(step, Traits::default(), &mut steps);
            out.push(repeat(&keyword, self.expression(test), body, steps));
        } else if let Some((names, collection)) = names_and_collection(header) {
            let collection = self.expression(collection);
            self.loop_over(&keyword, loop_variables(names), collection, body, out);
        } else {
            out.push(repeat(&keyword, self.expression(header), body, Vec::new()));
        }
        self.after_loop(&clauses[1..], out);
    }

    /// Python's `else` after a loop is taken to run always.
    fn after_loop(self, clauses: &[&[Part<'a>]], out: &mut Vec<Node<'a>>) {
        for clause in clauses {
            out.append(&mut self.body(&clause[1..]));
        }
    }

    fn loop_over(
        self,
        keyword: &Item<'a>,
        variables: Node<'a>,
        mut collection: Node<'a>,
        body: Vec<Node<'a>>,
        out: &mut Vec<Node<'a>>,
    ) {
        if variables.role == Role::Word
            && let Some(count) = self.take_count(keyword, &mut collection)
        {
            let counter = Node::word(Item {
                declares: false,
                ..variables.item
            });
            let test = vec![counter.clone(), count.to];
            let test = Node::operator(Role::Infix, keyword, count.comparison, test);
            let step = Node::operator(Role::Assign, keyword, "+=", vec![counter, count.by]);
            out.push(Node::assign(variables, count.from));
            return out.push(repeat(keyword, test, body, vec![step]));
        }
        let children = vec![variables, collection, Node::block(body)];
        let keyword = keyword.replaced(Kind::Keyword, "for");
        out.push(Node::new(Role::Each, keyword, children));
    }

    /// Takes `collection` apart if it is a range of numbers.
    fn take_count(self, at: &Item<'a>, collection: &mut Node<'a>) -> Option<Count<'a>> {
        let number = |text| Node::word(at.replaced(Kind::Number, text));
        let is_call = collection.role == Role::Call
            && collection.children[0].role == Role::Word
            && collection.children[0].item.is_listed(self.idioms.ranges);
        let is_inclusive = collection.is(Role::Infix, "..=");
        let bounds = if is_call {
            &mut collection.children[1..]
        } else if is_inclusive || collection.is(Role::Infix, "..") {
            &mut collection.children[..]
        } else {
            return None;
        };
        let (from, to, by) = match bounds {
            [to] => (number("0"), to.take(), number("1")),
            [from, to] => (from.take(), to.take(), number("1")),
            [from, to, by] => (from.take(), to.take(), by.take()),
            _ => return None,
        };
        let comparison = match (by.is(Role::Unary, "-"), is_inclusive) {
            (true, _) => ">",
            (false, true) => "<=",
            (false, false) => "<",
        };
        Some(Count {
            from,
            comparison,
            to,
            by,
        })
    }
}

/// A loop without a test goes on for ever.
fn repeat<'a>(
    keyword: &Item<'a>,
    mut test: Node<'a>,
    body: Vec<Node<'a>>,
    steps: Vec<Node<'a>>,
) -> Node<'a> {
    if test.is_blank() {
        test = Node::word(keyword.replaced(Kind::Boolean, "true"));
    }
    let children = vec![test, Node::block(body), Node::block(steps)];
    Node::new(
        Role::While,
        keyword.replaced(Kind::Keyword, "while"),
        children,
    )
}

/// The two sides of `x in xs`, `int x : xs`, `i, x := range xs`, `x <- xs` or `xs as x`.
fn names_and_collection<'p, 'a>(
    header: &'p [Part<'a>],
) -> Option<(&'p [Part<'a>], &'p [Part<'a>])> {
    let is_word = |index: usize| {
        let item = header[index].as_item();
        index > 0 && item.is_some_and(|item| item.is_listed("in of as range"))
    };
    let is_arrow = |index: usize| {
        header[index].is(&["<"]) && header.get(index + 1).is_some_and(|next| next.is(&["-"]))
    };
    let at = find(header, is_word)
        .or_else(|| find_any(header, &[":"]))
        .or_else(|| find(header, is_arrow))?;
    let after = &header[at + 1 + usize::from(is_arrow(at))..];
    if header[at].is(&["as"]) {
        return Some((after, &header[..at]));
    }
    Some((&header[..at], after))
}

/// The names that are declared in `parts`, or if the grammar marks none, all names.
fn loop_variables<'a>(parts: &[Part<'a>]) -> Node<'a> {
    let is_marked = parts.iter().any(Part::declares);
    let names =
        items(parts).filter(|item| item.kind == Kind::Name && (item.declares || !is_marked));
    let declared = |name: &Item<'a>| {
        Node::word(Item {
            declares: true,
            ..*name
        })
    };
    Node::group(Role::List, names.map(declared).collect())
}
