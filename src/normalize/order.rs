//! Sorts neighbouring statements that do not depend on each other, by their shape.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::liveness::Effects;
use super::tree::Statement;
use super::unit;

/// A statement moves past at most so many others, which keeps long blocks linear.
const MAX_MOVE: usize = 16;

/// Variables as sets of 64 bits. A shared bit only keeps two statements in their order.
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
        let mentioned = statement
            .items()
            .filter_map(|item| item.variable)
            .fold(0, |bits, variable| bits | 1 << (variable % 64));
        let shape = statement
            .items()
            .filter_map(unit)
            .map(|unit| (!unit.letter.is_parameter()).then_some(unit.letter));
        Self {
            reads: mentioned,
            writes: effects
                .target
                .map_or(mentioned, |variable| 1 << (variable % 64)),
            acts: effects.acts,
            is_fixed: !statement.is_simple()
                || statement.items().next().is_some_and(|first| {
                    first.kind == crate::lang::Kind::Keyword && !first.is(&["this", "self"])
                }),
            shape: shape.fold(0, |hash, letter| FxBuildHasher.hash_one((hash, letter))),
        }
    }

    fn commutes_with(&self, other: &Self) -> bool {
        !(self.is_fixed || other.is_fixed || (self.acts && other.acts))
            && self.writes & other.reads == 0
            && other.writes & self.reads == 0
    }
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
        let passable = sorted
            .iter()
            .rev()
            .take(MAX_MOVE)
            .take_while(|(other, _)| other.commutes_with(&footprint))
            .count();
        let place = (sorted.len() - passable..sorted.len())
            .find(|&index| sorted[index].0.shape > footprint.shape);
        sorted.insert(place.unwrap_or(sorted.len()), (footprint, statement));
    }
    statements.extend(
        sorted
            .into_iter()
            .map(|(_, statement)| statement)
            .chain(unused),
    );
}
