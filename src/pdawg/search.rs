//! Matching a pattern from left to right, and listing its occurrences.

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
        prev_encode(pattern)
            .into_iter()
            .try_fold(Locus::EMPTY, |locus, symbol| self.step(locus, symbol))
    }

    /// Where the occurrences of `locus` start, in no particular order and in time linear in their number.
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
            loop {
                let node = pending.pop()?;
                if node != excluded {
                    pending.extend(self.link_children(node));
                    if let Some(end) = Self::prefix_len(node) {
                        return Some(end as usize);
                    }
                }
            }
        })
    }

    /// For each position of `query`, the longest factor ending there that p-matches a factor of the text.
    ///
    /// ```
    /// use clonehound::pdawg::{Pdawg, Text, letters};
    ///
    /// let pdawg = Pdawg::online(Text::from_letters(&letters("yzzy", "xyz"))?);
    /// let lengths: Vec<usize> = pdawg.longest_matches(&letters("xyyz", "xyz")).map(|m| m.len()).collect();
    /// assert_eq!(lengths, [1, 2, 3, 3]);
    /// # Ok::<(), clonehound::pdawg::Error>(())
    /// ```
    pub fn longest_matches(&self, query: &[Letter]) -> impl Iterator<Item = Locus> + use<'_> {
        prev_encode(query)
            .into_iter()
            .scan(Locus::EMPTY, |locus, symbol| {
                *locus = self.longest_step(*locus, symbol);
                Some(*locus)
            })
    }

    /// The paper's `trans`: the node reached by `symbol` from the string of `len` letters in `node`.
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
            if let Some(next) = self
                .step(locus, symbol)
                .or_else(|| self.shorter_continuation(locus.node, locus.len, symbol))
            {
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

    /// Given that `symbol` does not follow the string of `len` letters in `node`, follows it from the
    /// longest shorter string of the same node where it does.
    ///
    /// Unlike in a plain DAWG there can be one: two different distances both turn into infinity once
    /// the string is too short for them.
    pub(super) fn shorter_continuation(
        &self,
        node: NodeId,
        len: u32,
        symbol: Symbol,
    ) -> Option<Locus> {
        let reach = symbol
            .reach()?
            .min(self.edge_list(node).last()?.label.reach()?)
            .min(len);
        if reach <= self.len(self.suffix_link(node)?) + 1 {
            return None;
        }
        self.step(
            Locus {
                node,
                len: reach - 1,
            },
            Symbol::INFINITY,
        )
    }
}
