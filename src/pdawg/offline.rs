//! Offline construction: the PDAWG from the suffix tree of the reversed text.
//!
//! The two structures have the same nodes, with their strings read in opposite directions. The
//! node `xax` of the PDAWG of `xaxay` has the suffix link `ax`. In the tree of `yaxax`, the node
//! `xax` has the parent `xa`. Likewise an edge, which appends a letter, is a Weiner link of the
//! tree, which prepends one. So all that is left to do is to renumber the nodes and sort the edges.

use super::arena::Entry;
use super::graph::Inner;
use super::tree::Storage;
use super::{BuiltTree, NodeId, Pdawg, SuffixTree, Symbol};

/// An edge that is yet to be added.
#[derive(Clone, Copy)]
struct Edge {
    from: NodeId,
    entry: Entry,
}

impl Pdawg {
    /// Builds the PDAWG of a text from the suffix tree of its reversal, in time linear in the text.
    ///
    /// The tree's edges become suffix links and its Weiner links become edges. The result is the
    /// graph that [`Pdawg::online`] builds, up to the numbering of its nodes.
    ///
    /// ```
    /// use clonehound::pdawg::{BuiltTree, Pdawg, Text, letters};
    ///
    /// let text = Text::from_letters(&letters("xaxay", "xy"))?;
    /// let pdawg = Pdawg::offline(&BuiltTree::new(text.reversed()));
    /// assert_eq!((pdawg.node_count(), pdawg.edge_count()), (7, 8));
    /// # Ok::<(), clonehound::pdawg::Error>(())
    /// ```
    pub fn offline(tree: &BuiltTree) -> Self {
        let mut pdawg = Self::root_only(tree.text().reversed());
        let ids = pdawg.add_nodes(tree);

        for node in tree.nodes() {
            if let Some(parent) = tree.parent(node) {
                pdawg.set_link(ids[node.index()], ids[parent.index()]);
            }
        }
        let mut edges = Vec::new();
        tree.for_each_weiner_link(|link| {
            let from = ids[link.from.index()];
            // The edge of a leaf is implied.
            if pdawg.inner.get(from).is_some() {
                let entry = Entry {
                    label: link.label,
                    node: ids[link.to.index()],
                };
                edges.push(Edge { from, entry });
            }
        });
        for edge in sorted_by_label(edges) {
            pdawg.add_edge(edge.from, edge.entry);
        }
        pdawg
    }

    /// Adds a node for each node of `tree`, and returns their ids in the tree's order.
    fn add_nodes(&mut self, tree: &BuiltTree) -> Vec<NodeId> {
        let len = self.text.len() as u32;
        let is_suffix = |node| tree.suffix_node(tree.witness(node)) == node;
        let parents = tree.nodes().filter_map(|node| tree.parent(node));
        // The suffixes of the tree are the prefixes of the text. Those with a child occur again.
        let longest_repeated = parents
            .filter(|&parent| is_suffix(parent))
            .map(|parent| tree.depth(parent))
            .max();
        self.leaf_links.resize(len as usize + 1, NodeId::NONE);
        for len in 1..=longest_repeated.unwrap_or(0) as u32 {
            self.inner.push_prefix(Inner::new(len, NodeId::NONE, len));
        }
        let mut ids = Vec::with_capacity(tree.nodes().count());
        for node in tree.nodes() {
            let depth = tree.depth(node) as u32;
            if is_suffix(node) {
                ids.push(NodeId(depth));
            } else {
                let first_end = len - tree.witness(node);
                ids.push(
                    self.inner
                        .push_factor(Inner::new(depth, NodeId::NONE, first_end)),
                );
            }
        }
        ids
    }
}

/// A radix sort. Entries that arrive in label order are appended to their lists without moving
/// others.
fn sorted_by_label(mut edges: Vec<Edge>) -> Vec<Edge> {
    const DIGITS: usize = 256;
    let mut sorted = edges.clone();
    for byte in 0..size_of::<Symbol>() {
        let digit = |edge: &Edge| usize::from(edge.entry.label.0.to_le_bytes()[byte]);
        let mut offsets = [0; DIGITS + 1];
        for edge in &edges {
            offsets[digit(edge) + 1] += 1;
        }
        for index in 1..offsets.len() {
            offsets[index] += offsets[index - 1];
        }
        for edge in &edges {
            sorted[offsets[digit(edge)]] = *edge;
            offsets[digit(edge)] += 1;
        }
        std::mem::swap(&mut edges, &mut sorted);
    }
    edges
}
