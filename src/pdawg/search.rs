//! Matching a pattern from left to right, and listing its occurrences.
//!
//! # Finding a pattern
//!
//! A search reads the pattern's prev-encoding from the root, one edge for each symbol. Only ∞ is
//! special. Edges are labelled as the *longest* string of a node sees them, and to a shorter string
//! every distance that points past its start looks like ∞.
//!
//! Take the text `xaxay` and the pattern `ay`, which is `a∞`. The edge `a` leads to the node of `a`
//! and `∞a`, with the edges `2` and `∞`. Only one letter has been read, so both look like ∞. The
//! edge `2` leads to `∞a2`, which ends at 3, and the edge `∞` to `∞a∞`, which ends at 5. The node
//! of `a∞` must have both ends. It is the suffix link of the target of the smallest such distance.
//!
//! # Listing occurrences
//!
//! A string ends at position `n` if it is a suffix of the first `n` letters. So its ends are the
//! lengths of the prefixes in its subtree of suffix links: below `a∞` lie `xax` and `xaxay`. Every
//! node that is no prefix has two children or more, so the walk is linear in what it finds.
//!
//! # The longest match at each position
//!
//! When the next symbol does not fit, the match is shortened from the left until it does. A plain
//! DAWG jumps along the suffix link at once. Here that would skip too much, because a shorter
//! string of the *same* node may go on.
//!
//! Take the text `yzzy` and the query `xyyz`. After `∞∞1` the text has `3` and the query has `∞`.
//! Without the first letter both read `∞1∞`, and `∞1` lies in the same node as `∞∞1`. The last
//! match has three letters, where the suffix link would give two.
//!
//! # Invariants
//!
//! - A [`Locus`] is longer than the strings of its node's suffix link, and no longer than the
//!   longest string of its node.
//! - Edges are sorted by label, so those that look like ∞ are the last ones.

use super::arena::{find, rank};
use super::{Letter, NodeId, Pdawg, Symbol, prev_encode};

/// One string of a node: the one of a given length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Locus {
    pub(super) node: NodeId,
    pub(super) len: u32,
}

impl Locus {
    pub(super) const EMPTY: Self = Self {
        node: NodeId::ROOT,
        len: 0,
    };

    /// The node that holds the string.
    pub fn node(self) -> NodeId {
        self.node
    }

    /// The number of letters in the string.
    pub fn len(self) -> usize {
        self.len as usize
    }

    /// Whether this is the empty string.
    pub fn is_empty(self) -> bool {
        self.len == 0
    }
}

impl Pdawg {
    /// Locates `pattern`, if some factor of the text p-matches it.
    ///
    /// ```
    /// use clonehound::pdawg::{Pdawg, Text, letters};
    ///
    /// let pdawg = Pdawg::online(Text::from_letters(&letters("xaxay", "xy"))?);
    /// let locus = pdawg.find(&letters("ya", "xy")).unwrap();
    /// let mut starts: Vec<usize> = pdawg.starts(locus).collect();
    /// starts.sort();
    /// assert_eq!(starts, [0, 2]);
    /// assert!(pdawg.find(&letters("xaxax", "xy")).is_none());
    /// # Ok::<(), clonehound::pdawg::Error>(())
    /// ```
    pub fn find(&self, pattern: &[Letter]) -> Option<Locus> {
        let mut locus = Locus::EMPTY;
        for symbol in prev_encode(pattern) {
            locus = self.step(locus, symbol)?;
        }
        Some(locus)
    }

    /// Where the occurrences of `locus` start, in no particular order and in time linear in their
    /// number.
    pub fn starts(&self, locus: Locus) -> impl Iterator<Item = usize> {
        self.ends(locus.node).map(move |end| end - locus.len())
    }

    /// The positions just past the occurrences of the strings of `node`, in no particular order.
    pub fn ends(&self, node: NodeId) -> impl Iterator<Item = usize> {
        self.ends_except(node, NodeId::NONE)
    }

    /// The ends in the suffix-link subtree of `node`, less those in the subtree of `excluded`.
    pub(super) fn ends_except(
        &self,
        node: NodeId,
        excluded: NodeId,
    ) -> impl Iterator<Item = usize> {
        let mut pending = vec![node];
        std::iter::from_fn(move || {
            while let Some(node) = pending.pop() {
                if node == excluded {
                    continue;
                }
                pending.extend(self.link_children(node));
                if let Some(end) = Self::prefix_len(node) {
                    return Some(end as usize);
                }
            }
            None
        })
    }

    /// For each position of `query`, the longest factor ending there that p-matches a factor of the
    /// text.
    ///
    /// ```
    /// use clonehound::pdawg::{Pdawg, Text, letters};
    ///
    /// let pdawg = Pdawg::online(Text::from_letters(&letters("yzzy", "xyz"))?);
    /// let matches = pdawg.longest_matches(&letters("xyyz", "xyz"));
    /// let lengths: Vec<usize> = matches.map(|locus| locus.len()).collect();
    /// assert_eq!(lengths, [1, 2, 3, 3]);
    /// # Ok::<(), clonehound::pdawg::Error>(())
    /// ```
    pub fn longest_matches(&self, query: &[Letter]) -> impl Iterator<Item = Locus> + use<'_> {
        let mut locus = Locus::EMPTY;
        prev_encode(query).into_iter().map(move |symbol| {
            locus = self.longest_step(locus, symbol);
            locus
        })
    }

    /// The paper's `trans`: the node reached by `symbol` from the string of `len` letters in
    /// `node`.
    pub(super) fn trans(&self, node: NodeId, len: u32, symbol: Symbol) -> Option<NodeId> {
        let edges = self.edge_list(node);
        if symbol != Symbol::INFINITY {
            return find(&edges, symbol);
        }
        // Every distance that points past this shorter string reads as infinity here.
        match &edges[rank(&edges, Symbol::distance(len + 1))..] {
            [] => None,
            [only] => Some(only.node),
            [nearest, ..] => Some(self.link(nearest.node)),
        }
    }

    /// The string of `locus` followed by `symbol`, if that occurs in the text.
    pub(super) fn step(&self, locus: Locus, symbol: Symbol) -> Option<Locus> {
        let node = self.trans(locus.node, locus.len, symbol.within(locus.len))?;
        Some(Locus {
            node,
            len: locus.len + 1,
        })
    }

    /// The longest suffix of `locus` followed by `symbol` that occurs in the text.
    pub(super) fn longest_step(&self, mut locus: Locus, symbol: Symbol) -> Locus {
        loop {
            if let Some(next) = self.step(locus, symbol) {
                return next;
            }
            if let Some(next) = self.shorter_continuation(locus.node, locus.len, symbol) {
                return next;
            }
            let Some(node) = self.suffix_link(locus.node) else {
                return Locus::EMPTY;
            };
            locus = Locus {
                node,
                len: self.len(node),
            };
        }
    }

    /// Given that `symbol` does not follow the string of `len` letters in `node`, follows it from
    /// the longest shorter string of the same node where it does.
    ///
    /// Unlike in a plain DAWG there can be one: two different distances both turn into infinity
    /// once the string is too short for them.
    pub(super) fn shorter_continuation(
        &self,
        node: NodeId,
        len: u32,
        symbol: Symbol,
    ) -> Option<Locus> {
        let wanted = symbol.reach()?;
        let furthest = self.edge_list(node).last()?.label.reach()?;
        // Both read as infinity after a string of fewer than `reach` letters.
        let reach = wanted.min(furthest).min(len);
        let shortest_in_node = self.len(self.suffix_link(node)?) + 1;
        if reach <= shortest_in_node {
            return None;
        }
        let shorter = Locus {
            node,
            len: reach - 1,
        };
        self.step(shorter, Symbol::INFINITY)
    }
}
