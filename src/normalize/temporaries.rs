//! Replaces variables that only carry a value from one place to another by that value.
//!
//! | Variable                            | Before                     | After             |
//! |-------------------------------------|----------------------------|-------------------|
//! | Set once and read once              | `t = a * b; f(t)`          | `f(a * b)`        |
//! | Set once, to a literal or a variable | `MAX = 9; f(MAX); g(MAX)` | `f(9); g(9)`      |
//! | Set once, and read by prints alone  | `t = f(a); print(t)`       | `f(a)`            |
//!
//! Prints are gone by now, so logging a temporary does not keep it. How far the value moves plays no
//! part, since the result is never run: that way it also makes no difference where a copy declares
//! its variables.

use rustc_hash::FxHashMap;

use super::helpers::substitute;
use super::node::{Node, Role};
use super::output::Prints;

/// `is_local` says for each variable whether it occurs in a single function.
pub fn inline<'a>(program: &mut Node<'a>, is_local: &[bool], prints: &mut Prints<'_, 'a>) {
    let mut inliner = Inliner {
        tallies: is_local
            .iter()
            .map(|&is_local| Tally::new(is_local))
            .collect(),
        values: FxHashMap::default(),
    };
    inliner.count(program, 1);
    let mut constants = FxHashMap::default();
    inliner.take_constants(program, &mut constants);
    substitute(program, &constants);
    inliner.drop_unread(program, prints);
    inliner.replace(program);
}

#[derive(Clone, Copy)]
struct Tally {
    is_local: bool,
    writes: i32,
    reads: i32,
    /// Whether [`Inliner::replace`] has passed a read. That one sees the previous round of a loop.
    was_read: bool,
}

impl Tally {
    fn new(is_local: bool) -> Self {
        Self {
            is_local,
            writes: 0,
            reads: 0,
            was_read: false,
        }
    }
}

struct Inliner<'a> {
    /// By variable.
    tallies: Vec<Tally>,
    /// The values whose assignments are gone, by variable.
    values: FxHashMap<u32, Node<'a>>,
}

impl<'a> Inliner<'a> {
    /// Adds `step` for each read and write in `node`.
    fn count(&mut self, node: &Node, step: i32) {
        if let Some(tally) = self.tally_of(node) {
            tally.reads += step;
        }
        let written = written_children(node);
        for (index, child) in node.children.iter().enumerate() {
            if written.contains(&index) {
                self.count_write(child, step);
                // Only a plain assignment, loop variable or parameter does not also read.
                let replaces = node.item.text == "=" || node.role != Role::Assign && index == 0;
                if replaces && node.role != Role::Unary && child.variable().is_some() {
                    continue;
                }
            }
            self.count(child, step);
        }
    }

    fn count_write(&mut self, target: &Node, step: i32) {
        if target.role == Role::List {
            target
                .children
                .iter()
                .for_each(|x| self.count_write(x, step));
        } else if let Some(tally) = self.tally_of(target) {
            tally.writes += step;
        }
    }

    fn tally_of(&mut self, node: &Node) -> Option<&mut Tally> {
        self.tallies.get_mut(node.item.variable? as usize)
    }

    /// The variable that `node` defines, if nothing else writes to it.
    fn defined_once(&self, node: &Node) -> Option<(u32, Tally)> {
        let variable = node.defined()?;
        let tally = *self.tallies.get(variable as usize)?;
        (tally.writes == 1).then_some((variable, tally))
    }

    /// Takes out the constants that are defined outside all functions.
    fn take_constants(&self, node: &mut Node<'a>, constants: &mut FxHashMap<u32, Node<'a>>) {
        if node.is_function() {
            return;
        }
        let is_block = node.role == Role::Block;
        node.children.retain_mut(|child| {
            if let Some((variable, tally)) = self.defined_once(child)
                && is_block
                && !tally.is_local
                && is_literal(&child.children[1])
            {
                constants.insert(variable, child.children[1].take());
                return false;
            }
            self.take_constants(child, constants);
            true
        });
    }

    /// Goes from the end, since dropping one variable may leave an earlier one unread.
    fn drop_unread(&mut self, node: &mut Node<'a>, prints: &mut Prints<'_, 'a>) {
        if node.role != Role::Block {
            node.children
                .iter_mut()
                .rev()
                .for_each(|x| self.drop_unread(x, prints));
            if self.is_unread(node) {
                *node = node.children[1].take();
            }
            return;
        }
        let mut kept = Vec::with_capacity(node.children.len());
        while let Some(mut statement) = node.children.pop() {
            if !self.is_unread(&statement) {
                self.drop_unread(&mut statement, prints);
                kept.push(statement);
                continue;
            }
            let value = statement.children[1].take();
            self.count(&value, -1);
            let mut computed = Node::block(Vec::new());
            prints.add_value(value, &mut computed.children);
            self.count(&computed, 1);
            kept.extend(computed.children.into_iter().rev());
        }
        kept.reverse();
        node.children = kept;
    }

    fn is_unread(&self, node: &Node) -> bool {
        let defined = self.defined_once(node);
        defined.is_some_and(|(_, tally)| tally.is_local && tally.reads == 0)
    }

    fn replace(&mut self, node: &mut Node<'a>) {
        if let Some(variable) = node.variable() {
            return self.replace_word(variable, node);
        }
        if node.role != Role::Block {
            return node.children.iter_mut().for_each(|x| self.replace(x));
        }
        node.children.retain_mut(|statement| {
            let Some((variable, _)) = self.defined_once(statement) else {
                self.replace(statement);
                return true;
            };
            let value = &mut statement.children[1];
            self.replace(value);
            let tally = self.tallies[variable as usize];
            let can_move = tally.reads == 1 && !value.is_too_tall() || self.can_be_copied(value);
            if !tally.is_local || tally.was_read || !can_move {
                return true;
            }
            self.values.insert(variable, value.take());
            false
        });
    }

    fn replace_word(&mut self, variable: u32, word: &mut Node<'a>) {
        match self.values.get(&variable) {
            Some(value) if self.can_be_copied(value) => *word = value.placed_at(&word.item),
            Some(_) => *word = self.values.remove(&variable).unwrap_or_default(),
            None => {
                if let Some(tally) = self.tally_of(word) {
                    tally.was_read = true;
                }
            }
        }
    }

    /// A literal, or a variable that never changes.
    fn can_be_copied(&self, value: &Node) -> bool {
        let tally = value
            .variable()
            .and_then(|id| self.tallies.get(id as usize));
        is_literal(value) || tally.is_some_and(|tally| tally.writes <= 1)
    }
}

/// The children that `node` may change: a target, parameters, or the `x` of `&x` and `cin >> x`.
fn written_children(node: &Node) -> std::ops::Range<usize> {
    match (node.role, node.item.text) {
        (Role::Assign | Role::Each | Role::Function(_), _) | (Role::Unary, "++" | "--" | "&") => {
            0..1
        }
        (Role::Infix, ">>") if node.children[0].item.variable.is_none() => 1..node.children.len(),
        _ => 0..0,
    }
}

fn is_literal(node: &Node) -> bool {
    if node.is(Role::Unary, "-") {
        return is_literal(&node.children[0]);
    }
    node.role == Role::Word && node.item.kind.is_literal()
}
