//! Online construction: one letter at a time, left to right.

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
        for _ in self.leaf_links.len() - 1..self.text.len() {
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
        RepeatedSuffix {
            node: NodeId::ROOT,
            len: 0,
            source: NodeId::NONE,
        }
    }

    /// Gives a leaf the full record that it needs before it takes a child.
    fn make_inner(&mut self, node: NodeId) {
        if self.inner.get(node).is_none() {
            let edges = PackedList::inline(self.text.symbols()[node.index()].0, NodeId(node.0 + 1));
            let id = self.inner.push(
                true,
                Inner {
                    edges,
                    ..Inner::new(node.0, self.link(node), node.0)
                },
            );
            debug_assert_eq!(
                id, node,
                "prefixes are repeated in the order of their length"
            );
        }
    }

    /// Moves the strings of `suffix.node` that also end at the sink into a node of their own.
    fn split(&mut self, suffix: RepeatedSuffix, symbol: Symbol, sink: NodeId) {
        let RepeatedSuffix {
            node: long,
            len,
            mut source,
        } = suffix;
        let parent = self.link(long);
        let edges = self.copy_edges_within(long, len);
        let short = self.inner.push(
            false,
            Inner {
                edges,
                ..Inner::new(len, parent, self.first_end(long) as u32)
            },
        );
        self.leaf_links[sink.index()] = short;
        if let Some(node) = self.trans(long, len, Symbol::INFINITY) {
            self.add_edge(
                short,
                Entry {
                    label: Symbol::INFINITY,
                    node,
                },
            );
        }
        while source != NodeId::NONE
            && self.redirect_edge(source, symbol.within(self.len(source)), long, short)
        {
            source = self.link(source);
        }
        self.set_link(long, short);
        self.update_link_tree(|tree, graph| tree.split(graph, long, short, sink));
    }
}
