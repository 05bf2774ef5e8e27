//! Statements without a body: declarations, assignments and jumps.
//!
//! | Written             | Read as                                      |
//! |---------------------|----------------------------------------------|
//! | `int a = 1, *b;`    | declare `a`, then `a = 1`, then declare `b`  |
//! | `#define MAX 9`     | the same as `int MAX = 9`                    |
//! | `x++`, `++x`        | `x += 1`                                     |
//! | `i = 0, j = n`      | `i = 0`, then `j = n`                        |
//! | `a, b = 1, 2`       | `a = 1`, then `b = 2`                        |
//! | `return x if done`  | `if done`, and in it `return x`              |

use super::Reader;
use super::operators::is_assignment;
use crate::lang::Kind;
use crate::normalize::item::Item;
use crate::normalize::node::{Node, Role};
use crate::normalize::statement::{Part, Traits, bracketed, find, find_any, is_at, items, split};

/// A name after one of these is not a variable with a type before it.
const NOT_TYPES: &[&str] = &[
    "for",
    "with",
    "class",
    "struct",
    "enum",
    "union",
    "namespace",
    "module",
    "impl",
    "lambda",
    "yield",
    "assert",
    "global",
    "(",
    ".",
    "->",
    "#",
    "<<",
];

impl<'a> Reader<'a> {
    pub(super) fn simple(self, parts: &[Part<'a>], traits: Traits, out: &mut Vec<Node<'a>>) {
        let parts = match parts {
            [rest @ .., last] if last.is(&[";"]) => rest,
            _ => parts,
        };
        // A string on its own is documentation.
        let is_filler = |part: &Part| {
            part.is(&["pass", "...", ":"]) || part.as_item().is_some_and(|i| i.kind == Kind::String)
        };
        if parts.iter().all(is_filler) || self.is_in_type && is_prototype(parts) {
            return;
        }
        if let Some(at) = trailing_condition(parts) {
            let mut then = Vec::new();
            self.simple(&parts[..at], traits, &mut then);
            return out.extend(self.condition(&parts[at..], then));
        }
        if let Some(jump) = self.jump(parts) {
            return out.push(jump);
        }
        if let Some(name) = declared_name(parts, traits) {
            return self.declarations(&parts[..name], &parts[name..], out);
        }
        let pieces = split(parts, ",");
        if pieces.len() > 1 && pieces.iter().all(|piece| changes_something(piece)) {
            for piece in pieces {
                self.assignment(piece, out);
            }
            return;
        }
        self.assignment(parts, out);
    }

    fn jump(self, parts: &[Part<'a>]) -> Option<Node<'a>> {
        let first = parts[0]
            .as_item()
            .filter(|item| item.kind == Kind::Keyword)?;
        let keyword = match first.text {
            "return" => "return",
            "break" => "break",
            "continue" | "next" => "continue",
            "throw" | "raise" => "throw",
            "goto" => "goto",
            _ => return None,
        };
        let mut jump = Node::jump(first, keyword);
        if parts.len() > 1 {
            jump.children.push(self.expression(&parts[1..]));
        }
        Some(jump)
    }

    /// `declarators` are `a = 1, b, c = 2`, after their common type.
    fn declarations(
        self,
        of_type: &[Part<'a>],
        mut declarators: &[Part<'a>],
        out: &mut Vec<Node<'a>>,
    ) {
        let mut type_names = names_in(of_type);
        while let Some(Part::Item(name)) = declarators.first() {
            let starts_next = |index: usize| {
                let next = without_pointers(&declarators[index + 1..]).first();
                declarators[index].is(&[","]) && next.is_some_and(Part::declares)
            };
            let end = find(declarators, starts_next).unwrap_or(declarators.len());
            let after_name = &declarators[1..end];
            out.push(Node::new(
                Role::Declare,
                *name,
                std::mem::take(&mut type_names),
            ));
            if let Some(value) = value_of(after_name, of_type) {
                out.push(self.definition_or_assignment(name, value));
            } else if after_name.iter().any(Part::is_block) {
                out.push(self.expression(after_name));
            }
            declarators = without_pointers(declarators.get(end + 1..).unwrap_or_default());
        }
    }

    fn definition_or_assignment(self, name: &Item<'a>, value: &[Part<'a>]) -> Node<'a> {
        self.named_lambda(name, value)
            .unwrap_or_else(|| Node::assign(Node::word(*name), self.expression(value)))
    }

    /// An assignment, or else any expression.
    fn assignment(self, parts: &[Part<'a>], out: &mut Vec<Node<'a>>) {
        if let [Part::Item(name), rest @ ..] = parts
            && name.declares
        {
            // Python's `x: int = 1`, and R's `x <- 1`.
            let value = match rest {
                [first, ..] if first.is(&[":", "=", ":="]) => value_of(rest, &[]),
                [less, minus, value @ ..] if less.is(&["<"]) && minus.is(&["-"]) => Some(value),
                _ => None,
            };
            if let Some(value) = value {
                return out.push(self.definition_or_assignment(name, value));
            }
        }
        if let Some(at) = find_any(parts, &["=", ":="])
            && let Some(mark) = find_any(&parts[..at], &[",", ":"])
        {
            // A colon comes before a type, as in `self.count: int = 0`.
            let end = if parts[mark].is(&[":"]) { mark } else { at };
            let (targets, values) = (&parts[..end], &parts[at + 1..]);
            return assign_each(self.expression(targets), self.expression(values), out);
        }
        let mut node = self.expression(parts);
        if node.is(Role::Unary, "++") || node.is(Role::Unary, "--") {
            let one = Node::word(node.item.replaced(Kind::Number, "1"));
            node.children.push(one);
            let operator = if node.item.text == "++" { "+=" } else { "-=" };
            node = Node::operator(Role::Assign, &node.item, operator, node.children);
        }
        if !node.is_blank() {
            out.push(node);
        }
    }
}

/// In a type, `Stack(int size);` and `Stack &operator=(…);` only announce what is defined elsewhere.
fn is_prototype(parts: &[Part]) -> bool {
    let has_parameters = || is_at(parts, 1, &["("]) && value_of(&parts[1..], &[]).is_none();
    parts[0].declares() && has_parameters() || find_any(parts, &["operator", "friend"]).is_some()
}

/// The index of the `if` in Ruby's `return x if done`.
fn trailing_condition(parts: &[Part]) -> Option<usize> {
    let at = find_any(parts, &["if", "unless"]).filter(|&at| at > 0)?;
    let is_value = parts[at - 1].is(&["=", "else", "#", "=>"]);
    let has_body = find(&parts[at..], |index| {
        let part = &parts[at + index];
        part.is_block() || part.is(&["else", "{", "then", "if", "unless"]) && index > 0
    });
    (!is_value && has_body.is_none()).then_some(at)
}

/// The index of the first name that a declaration introduces, if this is one.
fn declared_name(parts: &[Part], traits: Traits) -> Option<usize> {
    if is_at(parts, 0, &["#"]) && is_at(parts, 1, &["define"]) {
        return parts.get(2).is_some_and(Part::declares).then_some(2);
    }
    let ends_type = |index: usize| {
        let part = &parts[index];
        part.declares() || part.is_block() || part.is(&["=", ":="]) || part.is(NOT_TYPES)
    };
    let mut name = find(parts, ends_type)?;
    // The points of `java.util.List<Map.Entry> list` belong to its type.
    while parts[name].is(&["."]) {
        name += 1 + find(&parts[name + 1..], |index| ends_type(name + 1 + index))?;
    }
    let has_type = name > 0 && !parts[name - 1].is(&[",", "."]) || traits.is_declaration;
    // In `rows.each do |row| … end` the block is no value of the name.
    let equals = find_any(parts, &["=", ":="]).unwrap_or(parts.len());
    let has_body = parts[..equals].iter().any(Part::is_block);
    (parts[name].declares() && has_type && !has_body).then_some(name)
}

/// The value in what follows a declared name: the `1` of `: u32 = 1`, or C++'s `(1, 2)`.
fn value_of<'p, 'a>(after_name: &'p [Part<'a>], of_type: &[Part]) -> Option<&'p [Part<'a>]> {
    let is_macro = is_at(of_type, 1, &["define"]);
    if is_macro {
        return Some(after_name).filter(|value| !value.is_empty());
    }
    if let Some(equals) = find_any(after_name, &["=", ":="]) {
        return Some(&after_name[equals + 1..]);
    }
    if !is_at(after_name, 0, &["(", "{"]) {
        return None;
    }
    // The prototypes `f()` and `f(int x)` have no value.
    let (arguments, _) = bracketed(after_name);
    let is_parameter = |index: usize| {
        let part = &arguments[index];
        part.declares() || part.is(&["int", "char", "void", "float", "double", "long", "bool"])
    };
    (!arguments.is_empty() && find(arguments, is_parameter).is_none()).then_some(arguments)
}

/// `**p = q` gives `p = q`.
fn without_pointers<'p, 'a>(parts: &'p [Part<'a>]) -> &'p [Part<'a>] {
    let marks = parts.iter().take_while(|part| part.is(&["*", "&"])).count();
    &parts[marks..]
}

/// The names in a type or signature, which show that the program uses these types.
pub(super) fn names_in<'a>(parts: &[Part<'a>]) -> Vec<Node<'a>> {
    let names = items(parts).filter(|item| item.kind == Kind::Name && !item.declares);
    names.copied().map(Node::word).collect()
}

fn changes_something(parts: &[Part]) -> bool {
    let changes = |item: &Item| is_assignment(item) || item.is(&["++", "--"]);
    find(parts, |index| parts[index].as_item().is_some_and(changes)).is_some()
}

/// `a, b = 1, 2` is two assignments. `a, b = b, a` is not.
fn assign_each<'a>(targets: Node<'a>, values: Node<'a>, out: &mut Vec<Node<'a>>) {
    let is_read = |target: &Node| {
        target.role != Role::Word && target.role != Role::Own
            || values.any(&|node| node.item.text == target.item.text)
    };
    let is_pairwise = targets.role == Role::List
        && values.is(Role::List, "")
        && targets.children.len() == values.children.len()
        && targets.children.len() <= MAX_TARGETS
        && !targets.children.iter().any(is_read);
    if !is_pairwise {
        return out.push(Node::assign(targets, values));
    }
    for (target, value) in targets.children.into_iter().zip(values.children) {
        out.push(Node::assign(target, value));
    }
}

/// Each target is looked for in all values, so a longer assignment is left whole.
const MAX_TARGETS: usize = 16;
