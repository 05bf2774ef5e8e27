//! Offline construction: the PDAWG from the suffix tree of the reversed text.

use super::arena::Entry;
use super::graph::Inner;
use super::tree::Storage;
use super::{BuiltTree, NodeId, Pdawg, SuffixTree, Symbol};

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

        for (node, parent) in tree
            .nodes()
            .filter_map(|node| Some((node, tree.parent(node)?)))
        {
            pdawg.set_link(ids[node.index()], ids[parent.index()]);
        }
        let mut edges = Vec::new();
        tree.for_each_weiner_link(|link| {
            if pdawg.inner.get(ids[link.from.index()]).is_some() {
                edges.push((
                    ids[link.from.index()],
                    Entry {
                        label: link.label,
                        node: ids[link.to.index()],
                    },
                ));
            }
        });
        for (from, edge) in sorted_by_label(edges) {
            pdawg.add_edge(from, edge);
        }
        pdawg
    }

    /// Adds a node for each node of `tree`, and returns their ids in the tree's order.
    fn add_nodes(&mut self, tree: &BuiltTree) -> Vec<NodeId> {
        let len = self.text.len() as u32;
        let is_suffix = |node| tree.suffix_node(tree.witness(node)) == node;
        let parents = tree.nodes().filter_map(|node| tree.parent(node));
        let repeated = parents
            .filter(|&parent| is_suffix(parent))
            .map(|parent| tree.depth(parent))
            .max();
        self.leaf_links.resize(len as usize + 1, NodeId::NONE);
        for len in 1..=repeated.unwrap_or(0) as u32 {
            self.inner.push(true, Inner::new(len, NodeId::NONE, len));
        }
        tree.nodes()
            .map(|node| match tree.depth(node) as u32 {
                depth if is_suffix(node) => NodeId(depth),
                depth => self.inner.push(
                    false,
                    Inner::new(depth, NodeId::NONE, len - tree.witness(node)),
                ),
            })
            .collect()
    }
}

/// A radix sort. Entries that arrive in label order are appended to their lists without moving others.
fn sorted_by_label(mut entries: Vec<(NodeId, Entry)>) -> Vec<(NodeId, Entry)> {
    let mut sorted = entries.clone();
    for byte in 0..size_of::<Symbol>() {
        let digit = |entry: &Entry| usize::from(entry.label.0.to_le_bytes()[byte]);
        let mut offsets = [0; 257];
        entries
            .iter()
            .for_each(|(_, entry)| offsets[digit(entry) + 1] += 1);
        (1..offsets.len()).for_each(|index| offsets[index] += offsets[index - 1]);
        for &(node, entry) in &entries {
            sorted[offsets[digit(&entry)]] = (node, entry);
            offsets[digit(&entry)] += 1;
        }
        std::mem::swap(&mut entries, &mut sorted);
    }
    entries
}
