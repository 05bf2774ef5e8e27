//! Sorts neighbouring statements that do not depend on each other.
//!
//! A statement that only computes a value sinks to just before the first that needs it. Those that
//! end up side by side are sorted by their *shape*, a hash that leaves the variables blank. Which
//! order the hashes give is of no importance, only that both copies get the same one:
//!
//! ```text
//! one copy     the other    both afterwards, or with the two assignments the other way round
//! a = 1        start()      start
//! b = "x"      t = "x"      $ = NUMBER
//! start()      n = 1        $ = STRING
//! f(a, b)      f(n, t)      f $ $
//! ```

use std::collections::VecDeque;

use super::effects::has_effect;
use super::letters::shape;
use super::node::{Node, Role};

/// A statement moves past at most so many others, which keeps long blocks linear.
const MAX_MOVE: usize = 16;
/// Nor does it move past one with more nodes than this, which each must search.
const MAX_PASSED: usize = 2000;
/// An assignment with more variables stays where it is.
const MAX_MENTIONED: usize = 64;

pub fn sort(program: &mut Node) {
    program.rewrite_blocks(&mut |statements| {
        // From the end, each statement is put among those that follow it.
        let mut sorted = VecDeque::with_capacity(statements.len());
        for statement in statements.drain(..).rev() {
            let mover = Mover::of(&statement);
            let place = mover.as_ref().map_or(0, |mover| mover.place_in(&sorted));
            let is_barrier = statement.role == Role::Jump
                || statement.is_definition()
                || statement.size() > MAX_PASSED;
            let placed = Placed {
                shape: mover.map(|mover| mover.shape),
                is_barrier,
                statement,
            };
            sorted.insert(place, placed);
        }
        statements.extend(sorted.into_iter().map(|placed| placed.statement));
    });
}

struct Placed<'a> {
    statement: Node<'a>,
    /// `None` unless it may move.
    shape: Option<u64>,
    /// Nothing moves past it.
    is_barrier: bool,
}

/// An assignment that does nothing else, and so may move.
struct Mover {
    /// The `x` of `x = …`, `x[i] = …` or `p.x = …`.
    written: u32,
    mentioned: Vec<u32>,
    shape: u64,
}

impl Mover {
    fn of(statement: &Node) -> Option<Self> {
        if statement.role != Role::Assign || statement.children.iter().any(has_effect) {
            return None;
        }
        let mut mentioned = Vec::new();
        statement.visit(&mut |node| mentioned.extend(node.item.variable));
        Some(Self {
            written: holder(&statement.children[0]).filter(|_| mentioned.len() <= MAX_MENTIONED)?,
            mentioned,
            shape: shape(statement),
        })
    }

    /// After the last statement with a lesser shape, or with none, that it can move past.
    fn place_in(&self, later: &VecDeque<Placed>) -> usize {
        let mut place = 0;
        for (index, other) in later.iter().enumerate().take(MAX_MOVE) {
            if other.is_barrier || self.meets(&other.statement) {
                break;
            }
            if other.shape < Some(self.shape) {
                place = index + 1;
            }
        }
        place
    }

    /// Whether `statement` mentions what this writes, or may change what this mentions.
    fn meets(&self, statement: &Node) -> bool {
        let is_mentioned = |node: &Node| {
            let variable = node.item.variable;
            variable.is_some_and(|variable| self.mentioned.contains(&variable))
        };
        statement.any(&|node| match node.role {
            _ if node.item.variable == Some(self.written) => true,
            Role::Assign => match holder(&node.children[0]) {
                Some(variable) => self.mentioned.contains(&variable),
                None => node.children[0].any(&is_mentioned),
            },
            Role::Call | Role::Unary if has_effect(node) => node.any(&is_mentioned),
            _ => false,
        })
    }
}

/// The variable in which a target lies.
fn holder(target: &Node) -> Option<u32> {
    match target.role {
        Role::Index | Role::Unary => holder(&target.children[0]),
        _ => target.item.variable,
    }
}
