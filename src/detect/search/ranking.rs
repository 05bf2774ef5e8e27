//! Keeps the best matches of a search, without sorting or even describing the others.
//!
//! A match is as *close* as it has few changes. Each name that it renames is one change, however
//! often it occurs, and each literal with another value is one:
//!
//! ```text
//! snippet   total += price * 2 + total
//! match     sum   += price * 3 + sum        2 changes
//! ```
//!
//! Invariant: memory follows the page, and a match that cannot be on it costs only a few
//! comparisons.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::detect::Passage;
use crate::lang::Kind;
use crate::pdawg::{Symbol, prev_encode};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(inline)]
pub enum Order {
    /// By corpus, path and position.
    Path,
    /// The fewest names and literals changed first, and then by path.
    Closest,
}

/// A pattern, ready to be compared with many matches.
pub struct Query<'a> {
    pub pattern: Passage<'a>,
    encoding: Vec<Symbol>,
    /// Where a match may have a change, and what the pattern has there. A p-match renames a name
    /// everywhere or nowhere, so its first place is enough.
    probes: Vec<(usize, &'a str)>,
}

impl<'a> Query<'a> {
    pub fn new(pattern: Passage<'a>, order: Order) -> Self {
        let tokens = &pattern.document.tokens;
        let mut probes = Vec::new();
        if order == Order::Closest {
            let mut names = FxHashSet::default();
            for (offset, token) in pattern.range.clone().enumerate() {
                let (kind, spelling) = (tokens.kind(token), tokens.spelling(token));
                if kind.is_literal() || kind == Kind::Name && names.insert(spelling) {
                    probes.push((offset, spelling));
                }
            }
        }
        Self {
            encoding: prev_encode(&pattern.letters()),
            pattern,
            probes,
        }
    }

    /// Whether another query can match where this one does: only if one starts with the other.
    pub fn may_coincide_with(&self, other: &Self) -> bool {
        !std::ptr::eq(self, other)
            && self.pattern.document.language.family() == other.pattern.document.language.family()
            && self
                .encoding
                .iter()
                .zip(&other.encoding)
                .all(|(a, b)| a == b)
    }

    /// Stops counting once there are more than `most`.
    fn changes(&self, stored: &Passage, most: usize) -> usize {
        let tokens = &stored.document.tokens;
        let differs = |&&(offset, ours): &&(usize, &str)| {
            tokens.spelling(stored.range.start + offset) != ours
        };
        let changed = self.probes.iter().filter(differs);
        changed.take(most.saturating_add(1)).count()
    }
}

/// A match. The better of two is the lesser.
pub struct Hit<'a> {
    changes: usize,
    /// Its place among the corpora of the search.
    pub corpus: usize,
    pub pattern: Passage<'a>,
    pub stored: Passage<'a>,
}

impl Ord for Hit<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |hit: &Self| (hit.changes, hit.corpus, hit.stored.path_and_start());
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Hit<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Hit<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Hit<'_> {}

pub struct Ranking<'a> {
    /// The worst is on top.
    best: BinaryHeap<Hit<'a>>,
    count: usize,
}

impl<'a> Ranking<'a> {
    pub fn new(count: usize) -> Self {
        Self {
            best: BinaryHeap::new(),
            count,
        }
    }

    pub fn offer(&mut self, query: &Query<'a>, corpus: usize, stored: Passage<'a>) {
        let hit = |most_changes| Hit {
            changes: query.changes(&stored, most_changes),
            corpus,
            pattern: query.pattern.clone(),
            stored: stored.clone(),
        };
        if self.best.len() < self.count {
            self.best.push(hit(usize::MAX));
        } else if let Some(mut worst) = self.best.peek_mut() {
            let hit = hit(worst.changes);
            if hit < *worst {
                *worst = hit;
            }
        }
    }

    /// The best first.
    pub fn into_hits(self) -> Vec<Hit<'a>> {
        self.best.into_sorted_vec()
    }
}
