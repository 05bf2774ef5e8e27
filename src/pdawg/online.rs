//! Online construction: one letter at a time, left to right.
//!
//! The *sink* is the node of the whole text. A new letter makes every suffix of the text one
//! longer. The long ones are new factors and form a new sink. The short ones have occurred before,
//! and the longest of those is the *repeated suffix*. So each letter takes two steps:
//!
//! 1. Walk up the suffix links from the old sink, and give each node an edge to the new one, until
//!    a string turns up that this letter has followed before. That gives the repeated suffix.
//! 2. Link the sink to the node of the repeated suffix. If that node also holds longer strings,
//!    *split* it first: only the shorter ones have gained an end.
//!
//! # Example
//!
//! Append `y` to `xaxa`, that is `∞` to `∞a2a`.
//!
//! 1. The old sink links to the node of `a` and `∞a`, whose only edge is `2`. So `∞a∞` is new, and
//!    the node gets an edge `∞` to the sink. But its shorter string `a` has been followed by `∞`:
//!    seen from `a`, the distance 2 points outside. The repeated suffix is `a∞`.
//! 2. `a∞` shares a node with `∞a2`. Now it ends at 3 and 5, while `∞a2` still ends only at 3. So
//!    `a∞` moves to a new node, and both `∞a2` and the sink link to that.
//!
//! Trying the shorter strings of a node in step 1 is what a plain DAWG does not need.
//!
//! # Invariants
//!
//! Between two letters:
//!
//! - The graph is the PDAWG of the first `leaf_links.len() - 1` symbols. The text may be ahead.
//! - Every target of a suffix link is an inner node, so the walk never meets a leaf.
//! - The tree of suffix links is either not made yet, or up to date.
//!
//! This is the hottest code in the crate, at about three steps of the walk for each token of source
//! code. It allocates only when one of the graph's vectors grows.

use super::arena::{Entry, PackedList, find};
use super::graph::Inner;
use super::{Error, Letter, NodeId, Pdawg, Symbol, Text};

/// The longest repeated suffix of the text, as it is found in the graph before the last symbol.
struct RepeatedSuffix {
    node: NodeId,
    len: u32,
    /// The longest suffix-link ancestor of the old sink that may have an edge into `node`.
    source: NodeId,
}

impl Pdawg {
    /// Indexes a whole text online.
    ///
    /// ```
    /// use clonehound::pdawg::{Pdawg, Text, letters};
    ///
    /// let pdawg = Pdawg::online(Text::from_letters(&letters("abbbbbbbbc", ""))?);
    /// assert_eq!(pdawg.edge_count(), 3 * 10 - 4);
    /// # Ok::<(), clonehound::pdawg::Error>(())
    /// ```
    pub fn online(text: Text) -> Self {
        let mut pdawg = Self::root_only(text);
        pdawg.index_new_symbols();
        pdawg
    }

    /// Appends a letter to the text and indexes it.
    pub fn push(&mut self, letter: Letter) -> Result<(), Error> {
        self.text.push(letter)?;
        self.index_new_symbols();
        Ok(())
    }

    /// Appends letters and indexes them. On an error, those before it stay.
    pub fn extend(&mut self, letters: impl IntoIterator<Item = Letter>) -> Result<(), Error> {
        // Internal iteration, so that chained and flattened iterators run as plain loops.
        let result = letters
            .into_iter()
            .try_for_each(|letter| self.text.push(letter));
        self.index_new_symbols();
        result
    }

    /// Ends the current p-string, so that the next one can follow in the same index.
    ///
    /// ```
    /// use clonehound::pdawg::{Letter, Pdawg};
    ///
    /// let (a, b) = (Letter::constant(0), Letter::constant(1));
    /// let mut pdawg = Pdawg::new();
    /// pdawg.push(a)?;
    /// pdawg.push_separator()?;
    /// pdawg.push(b)?;
    /// assert!(pdawg.find(&[b]).is_some() && pdawg.find(&[a, b]).is_none());
    /// # Ok::<(), clonehound::pdawg::Error>(())
    /// ```
    pub fn push_separator(&mut self) -> Result<(), Error> {
        self.text.push_separator()?;
        self.index_new_symbols();
        Ok(())
    }

    fn index_new_symbols(&mut self) {
        let indexed = self.leaf_links.len() - 1;
        for _ in indexed..self.text.len() {
            self.index_next_symbol();
        }
    }

    fn index_next_symbol(&mut self) {
        let sink = NodeId(self.leaf_links.len() as u32);
        let symbol = self.text.symbols()[sink.index() - 1];
        // The old sink is a leaf, so its edge to the new one is implied. The root is no leaf.
        let start = if sink.0 == 1 {
            NodeId::ROOT
        } else {
            self.leaf_links[sink.index() - 1]
        };
        self.leaf_links.push(NodeId::NONE);

        let suffix = self.connect_to_sink(start, symbol, sink);
        if self.len(suffix.node) == suffix.len {
            self.make_inner(suffix.node);
            self.leaf_links[sink.index()] = suffix.node;
            self.update_link_tree(|tree, graph| tree.add_child(graph, suffix.node, sink));
        } else {
            self.split(suffix, symbol, sink);
        }
    }

    /// Walks up from `node`, adding an edge to `sink` wherever `symbol` has not followed before.
    fn connect_to_sink(
        &mut self,
        mut node: NodeId,
        symbol: Symbol,
        sink: NodeId,
    ) -> RepeatedSuffix {
        while node != NodeId::NONE {
            let Inner { len, link, .. } = self.inner[node];
            let label = symbol.within(len);
            if let Some(target) = find(&self.edge_list(node), label) {
                return RepeatedSuffix {
                    node: target,
                    len: len + 1,
                    source: node,
                };
            }
            // This must look at the edges as they were before the new symbol.
            let shorter = self.shorter_continuation(node, len, symbol);
            self.add_edge(node, Entry { label, node: sink });
            if let Some(locus) = shorter {
                return RepeatedSuffix {
                    node: locus.node,
                    len: locus.len,
                    source: link,
                };
            }
            node = link;
        }
        // Not even the symbol on its own has occurred before.
        RepeatedSuffix {
            node: NodeId::ROOT,
            len: 0,
            source: NodeId::NONE,
        }
    }

    /// Gives a leaf the full record that it needs before it takes a child.
    fn make_inner(&mut self, node: NodeId) {
        if self.inner.get(node).is_some() {
            return;
        }
        // A leaf's id is its length and its only end, and its edge leads to the next prefix.
        let len = node.0;
        let label = self.text.symbols()[node.index()];
        let id = self.inner.push_prefix(Inner {
            len,
            link: self.link(node),
            first_end: len,
            edges: PackedList::inline(label.0, NodeId(len + 1)),
        });
        debug_assert_eq!(
            id, node,
            "prefixes are repeated in the order of their length"
        );
    }

    /// Moves the strings of `suffix.node` that also end at the sink into a node of their own.
    fn split(&mut self, suffix: RepeatedSuffix, symbol: Symbol, sink: NodeId) {
        let long = suffix.node;
        let short = self.copy_shortened(long, suffix.len);
        self.leaf_links[sink.index()] = short;

        // The suffixes of the old text that led into `long` now lead into `short`. They are
        // neighbours on the path of suffix links, so the first that leads elsewhere ends the walk.
        let mut source = suffix.source;
        while source != NodeId::NONE {
            let label = symbol.within(self.len(source));
            if !self.redirect_edge(source, label, long, short) {
                break;
            }
            source = self.link(source);
        }

        self.set_link(long, short);
        self.update_link_tree(|tree, graph| tree.split(graph, long, short, sink));
    }

    /// Makes a node for the strings of `long` that have at most `len` letters.
    ///
    /// It has the edges of `long`, except that those which point back further than `len` letters
    /// become one infinity edge.
    #[inline]
    fn copy_shortened(&mut self, long: NodeId, len: u32) -> NodeId {
        let link = self.link(long);
        let edges = self.copy_edges_within(long, len);
        let first_end = self.first_end(long) as u32;
        let short = self.inner.push_factor(Inner {
            len,
            link,
            first_end,
            edges,
        });
        let label = Symbol::INFINITY;
        if let Some(node) = self.trans(long, len, label) {
            self.add_edge(short, Entry { label, node });
        }
        short
    }
}
