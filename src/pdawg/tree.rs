//! What a parameterized suffix tree offers, and the PDAWG seen as one.

use super::{Letter, Locus, NodeId, Pdawg, Symbol, prev_encode};

/// A link that prepends one letter to the string of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WeinerLink {
    /// The node whose string is extended.
    pub from: NodeId,
    /// The static letter, or the distance from the new parameter to its next occurrence.
    pub label: Symbol,
    /// The shallowest node at or below the extended string.
    pub to: NodeId,
    /// Whether the extended string is exactly that of `to`. Otherwise the link is implicit.
    pub explicit: bool,
}

/// Other crates can neither name these three, nor make the key that reaches a [`Storage`].
pub trait Sealed {
    fn storage(&self, key: Key) -> &dyn Storage;
}

pub struct Key;

impl<T: Storage> Sealed for T {
    fn storage(&self, _: Key) -> &dyn Storage {
        self
    }
}

/// The little that the two trees do differently.
pub trait Storage {
    /// The start of the shortest suffix at or below `node`.
    fn witness(&self, node: NodeId) -> u32;
    /// The symbol after the first `len` letters of the suffix at `start`.
    fn symbol(&self, start: u32, len: u32) -> Symbol;
    /// The node of the suffix at `start`.
    fn suffix_node(&self, start: u32) -> NodeId;
    /// The child whose edge starts with `symbol`.
    fn child(&self, node: NodeId, symbol: Symbol) -> Option<NodeId>;
    /// The starts of the suffixes at or below `node`.
    fn starts_below(&self, node: NodeId) -> Vec<usize>;
}

/// The path-compacted trie of the prev-encoded suffixes of a text. Every suffix has a node.
///
/// [`BuiltTree`](super::BuiltTree) constructs one from a text. [`DualTree`] reads the tree of the
/// reversed text off a PDAWG.
pub trait SuffixTree: Sealed {
    /// All nodes, the root first.
    fn nodes(&self) -> impl Iterator<Item = NodeId>;

    /// The parent. The root has none.
    fn parent(&self, node: NodeId) -> Option<NodeId>;

    /// The length of the string of `node`.
    fn depth(&self, node: NodeId) -> usize;

    /// Every explicit and implicit Weiner link.
    fn weiner_links(&self) -> Vec<WeinerLink>;

    /// Where the last occurrence of the string of `node` starts.
    fn last_start(&self, node: NodeId) -> usize {
        self.storage(Key).witness(node) as usize
    }

    /// The string of `node`.
    fn string(&self, node: NodeId) -> impl Iterator<Item = Symbol> {
        let storage = self.storage(Key);
        (0..self.depth(node) as u32).map(move |len| storage.symbol(storage.witness(node), len))
    }

    /// The symbols on the edge from the parent of `node`.
    fn edge_label(&self, node: NodeId) -> impl Iterator<Item = Symbol> {
        let above = self.parent(node).map_or(0, |parent| self.depth(parent));
        let storage = self.storage(Key);
        (above as u32..self.depth(node) as u32)
            .map(move |len| storage.symbol(storage.witness(node), len))
    }

    /// The string of `node` without its first letter, in time linear in the height of the tree.
    ///
    /// Unlike in a plain suffix tree this can lie inside an edge. The locus then names the node
    /// below.
    fn suffix_link(&self, node: NodeId) -> Option<Locus> {
        let len = self.depth(node).checked_sub(1)?;
        let below = self
            .storage(Key)
            .suffix_node(self.storage(Key).witness(node) + 1);
        let path = std::iter::successors(Some(below), |&node| self.parent(node));
        path.take_while(|&node| self.depth(node) >= len)
            .last()
            .map(|node| Locus {
                node,
                len: len as u32,
            })
    }

    /// Where `pattern` occurs in the tree's text, in no particular order.
    fn starts(&self, pattern: &[Letter]) -> Vec<usize> {
        let storage = self.storage(Key);
        // The node at or below the part of the pattern that has been read.
        let mut node = NodeId::ROOT;
        for (symbol, len) in prev_encode(pattern).into_iter().zip(0..) {
            if len as usize == self.depth(node) {
                match storage.child(node, symbol) {
                    Some(child) => node = child,
                    None => return Vec::new(),
                }
            } else if storage.symbol(storage.witness(node), len) != symbol {
                return Vec::new();
            }
        }
        storage.starts_below(node)
    }
}

/// A PDAWG seen as the suffix tree of its reversed text, with the same nodes and nothing copied.
///
/// Suffix links are the tree's edges and edges are its Weiner links, so appending to the PDAWG
/// builds this tree from right to left.
///
/// ```
/// use clonehound::pdawg::{Pdawg, SuffixTree, Text, letters};
///
/// let pdawg = Pdawg::online(Text::from_letters(&letters("xaxay", "xy"))?);
/// let tree = pdawg.dual_tree();
/// assert_eq!(tree.weiner_links().len(), pdawg.edge_count());
/// assert_eq!(tree.starts(&letters("xax", "xy")), [2]); // in `yaxax`
/// # Ok::<(), clonehound::pdawg::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct DualTree<'a>(&'a Pdawg);

impl Pdawg {
    /// This graph as the suffix tree of the reversed text.
    pub fn dual_tree(&self) -> DualTree<'_> {
        DualTree(self)
    }
}

impl DualTree<'_> {
    /// Turns an end in the text into a start in its reversal, and back.
    fn mirror(&self, position: usize) -> usize {
        self.0.text.len() - position
    }
}

impl Storage for DualTree<'_> {
    fn witness(&self, node: NodeId) -> u32 {
        self.mirror(self.0.first_end(node)) as u32
    }

    fn symbol(&self, start: u32, len: u32) -> Symbol {
        self.0
            .text
            .symbol_before(self.mirror(start as usize) as u32, len)
    }

    fn suffix_node(&self, start: u32) -> NodeId {
        NodeId(self.mirror(start as usize) as u32)
    }

    fn child(&self, node: NodeId, symbol: Symbol) -> Option<NodeId> {
        self.0.child(node, symbol)
    }

    fn starts_below(&self, node: NodeId) -> Vec<usize> {
        self.0.ends(node).map(|end| self.mirror(end)).collect()
    }
}

impl SuffixTree for DualTree<'_> {
    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.0.nodes()
    }

    fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.0.suffix_link(node)
    }

    fn depth(&self, node: NodeId) -> usize {
        self.0.longest(node)
    }

    fn weiner_links(&self) -> Vec<WeinerLink> {
        let link = |from, (label, to)| WeinerLink {
            from,
            label,
            to,
            explicit: self.depth(to) == self.depth(from) + 1,
        };
        self.nodes()
            .flat_map(|from| self.0.edges(from).map(move |edge| link(from, edge)))
            .collect()
    }
}
