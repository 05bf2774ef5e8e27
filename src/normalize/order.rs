//! Sorts neighbouring statements that do not depend on each other, by their shape.
//!
//! The *shape* of a statement is a hash of its letters with the variables left blank, so renaming
//! does not change it. Which order the hashes give is of no importance, only that both copies get
//! the same one:
//!
//! ```text
//! one copy     the other    both afterwards, or both the other way round
//! a = 1        t = "x"      $ = NUMBER
//! b = "x"      n = 1        $ = STRING
//! f(a, b)      f(n, t)      f $ $          stays last, since it reads both
//! ```

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::effects::Effects;
use super::statement::{Item, Statement};
use super::unit::unit;
use crate::lang::Kind;

/// A statement moves past at most so many others, which keeps long blocks linear.
const MAX_MOVE: usize = 16;

/// What decides whether a statement may move, and where to.
///
/// Variables are kept as sets of 64 bits. A shared bit only keeps two statements in their order.
#[derive(Clone, Copy, Default)]
struct Footprint {
    reads: u64,
    writes: u64,
    acts: bool,
    /// Nothing moves past it.
    is_fixed: bool,
    shape: u64,
}

impl Footprint {
    fn of(statement: &Statement) -> Self {
        let effects = Effects::of(statement);
        let variables = statement.items().filter_map(|item| item.variable);
        let mentioned = variables.fold(0, |bits, variable| bits | bit(variable));
        Self {
            reads: mentioned,
            // With no plain target, as in `list.add(x)`, anything that it mentions may change.
            writes: effects.target.map_or(mentioned, bit),
            acts: effects.acts,
            is_fixed: is_fixed(statement),
            shape: shape(statement),
        }
    }

    fn commutes_with(&self, other: &Self) -> bool {
        if self.is_fixed || other.is_fixed || (self.acts && other.acts) {
            return false;
        }
        self.writes & other.reads == 0 && other.writes & self.reads == 0
    }
}

fn bit(variable: u32) -> u64 {
    1 << (variable % u64::BITS)
}

/// Whether it may steer control: it has a block, or starts with a keyword like `return`.
fn is_fixed(statement: &Statement) -> bool {
    let is_steering = |first: &Item| first.kind == Kind::Keyword && !first.is(&["this", "self"]);
    !statement.is_simple() || statement.items().next().is_some_and(is_steering)
}

fn shape(statement: &Statement) -> u64 {
    let mut hash = 0u64;
    for unit in statement.items().filter_map(unit) {
        let static_letter = (!unit.letter.is_parameter()).then_some(unit.letter);
        hash = FxBuildHasher.hash_one((hash, static_letter));
    }
    hash
}

/// Puts the live statements first, in the least order that their dependencies allow.
pub fn sort(statements: &mut Vec<Statement>) {
    let (live, unused): (Vec<_>, Vec<_>) = statements
        .drain(..)
        .filter(|statement| !statement.parts.is_empty())
        .partition(|statement| statement.is_live);
    let mut sorted: Vec<(Footprint, Statement)> = Vec::with_capacity(live.len());
    for statement in live {
        let footprint = Footprint::of(&statement);
        let place = place_for(&footprint, &sorted);
        sorted.insert(place, (footprint, statement));
    }
    statements.extend(sorted.into_iter().map(|(_, statement)| statement));
    statements.extend(unused);
}

/// Where a new last statement belongs: before the first greater shape that it can move back to.
fn place_for(footprint: &Footprint, sorted: &[(Footprint, Statement)]) -> usize {
    let mut place = sorted.len();
    for (index, (other, _)) in sorted.iter().enumerate().rev().take(MAX_MOVE) {
        if !other.commutes_with(footprint) {
            break;
        }
        if other.shape > footprint.shape {
            place = index;
        }
    }
    place
}
