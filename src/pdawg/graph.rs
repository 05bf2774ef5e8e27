//! The PDAWG's nodes, edges and suffix links, and how they lie in memory.
//!
//! More than half of all nodes stand for a prefix of the text that occurs nowhere else. Such a
//! *leaf* is named by its length, its only edge leads to the next prefix, and so it stores nothing
//! but its suffix link. All other nodes are *inner* nodes of the suffix-link tree and have a full
//! record.

use std::ops::Deref;
use std::sync::OnceLock;

use super::arena::{Entry, ListArena, PackedList, Unpacked, rank};
use super::node::{FACTOR, PerInner};
use super::{NodeId, Symbol, Text};

/// The record of an inner node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Inner {
    /// The length of its longest string.
    pub len: u32,
    /// Its suffix link.
    pub link: NodeId,
    /// The position just past the first occurrence of its strings.
    pub first_end: u32,
    /// One edge inline, or a handle in `edge_arena`.
    pub edges: PackedList,
}

impl Inner {
    pub fn new(len: u32, link: NodeId, first_end: u32) -> Self {
        Self {
            len,
            link,
            first_end,
            edges: PackedList::EMPTY,
        }
    }
}

/// A parameterized directed acyclic word graph: an index of every factor of a [`Text`], up to
/// renaming.
///
/// A node is a class of factors that end at the same positions. A text of `n >= 3` letters has at
/// most `2n - 1` nodes and `3n - 4` edges.
///
/// ```
/// use clonehound::pdawg::{Pdawg, letters};
///
/// let mut pdawg = Pdawg::new();
/// for letter in letters("xaxay", "xy") {
///     pdawg.push(letter)?;
/// }
/// assert_eq!((pdawg.node_count(), pdawg.edge_count()), (7, 8));
/// # Ok::<(), clonehound::pdawg::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pdawg {
    pub(super) text: Text,
    /// The suffix link of each prefix while it is a leaf.
    pub(super) leaf_links: Vec<NodeId>,
    pub(super) inner: PerInner<Inner>,
    edge_arena: ListArena,
    pub(super) link_tree: OnceLock<Box<LinkTree>>,
}

/// The children of each inner node in the tree of suffix links.
#[derive(Clone, Debug)]
pub(super) struct LinkTree {
    /// Up to two children inline without labels, or a handle into `arena`.
    pub children: PerInner<PackedList>,
    pub arena: ListArena,
}

impl LinkTree {
    fn heap_bytes(&self) -> usize {
        self.children.heap_bytes() + self.arena.heap_bytes()
    }
}

/// The edges of one node, sorted by label.
pub(super) enum Edges<'a> {
    One(Entry),
    Many(&'a [Entry]),
}

impl Deref for Edges<'_> {
    type Target = [Entry];

    fn deref(&self) -> &[Entry] {
        match self {
            Self::One(entry) => std::slice::from_ref(entry),
            Self::Many(entries) => entries,
        }
    }
}

impl Default for Pdawg {
    fn default() -> Self {
        Self::new()
    }
}

impl Pdawg {
    /// The PDAWG of the empty text.
    pub fn new() -> Self {
        Self::root_only(Text::new())
    }

    /// A graph that has yet to index `text`.
    pub(super) fn root_only(text: Text) -> Self {
        Self {
            text,
            leaf_links: vec![NodeId::NONE],
            inner: PerInner::with_root(Inner::new(0, NodeId::NONE, 0)),
            edge_arena: ListArena::default(),
            link_tree: OnceLock::new(),
        }
    }

    /// Makes room for about so many more letters, which spares copying while they are appended.
    pub fn reserve(&mut self, additional: usize) {
        let additional = additional.min(Text::MAX_LEN - self.text.len());
        self.text.reserve(additional);
        self.leaf_links.reserve(additional);
        self.inner.reserve_factors(additional);
        self.edge_arena.reserve(additional);
    }

    /// The indexed text.
    pub fn text(&self) -> &Text {
        &self.text
    }

    /// All nodes, the root first. Some have no incoming edge.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + use<> {
        let factors = (0..self.inner.factor_count() as u32).map(|index| NodeId(FACTOR | index));
        (0..self.leaf_links.len() as u32).map(NodeId).chain(factors)
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.leaf_links.len() + self.inner.factor_count()
    }

    /// The number of edges, counted in time linear in the nodes.
    pub fn edge_count(&self) -> usize {
        self.nodes().map(|node| self.edge_list(node).len()).sum()
    }

    /// The edges of `node` in label order: the continuations of its longest string.
    pub fn edges(&self, node: NodeId) -> impl ExactSizeIterator<Item = (Symbol, NodeId)> {
        let edges = self.edge_list(node);
        (0..edges.len()).map(move |index| (edges[index].label, edges[index].node))
    }

    /// The length of the longest string of `node`.
    pub fn longest(&self, node: NodeId) -> usize {
        self.len(node) as usize
    }

    /// The position just past the first occurrence of the strings of `node`.
    pub fn first_end(&self, node: NodeId) -> usize {
        self.inner.get(node).map_or(node.0, |inner| inner.first_end) as usize
    }

    /// The node of the longest suffix that ends at more positions than `node`. The root has none.
    pub fn suffix_link(&self, node: NodeId) -> Option<NodeId> {
        (node != NodeId::ROOT).then(|| self.link(node))
    }

    /// The bytes in use for the graph and its text.
    pub fn heap_bytes(&self) -> usize {
        let graph =
            size_of_val(&*self.leaf_links) + self.inner.heap_bytes() + self.edge_arena.heap_bytes();
        graph + self.link_tree.get().map_or(0, |tree| tree.heap_bytes()) + self.text.heap_bytes()
    }

    /// The length of the prefix of the text that is the longest string of `node`, if it is one.
    pub(super) fn prefix_len(node: NodeId) -> Option<u32> {
        (node.0 < FACTOR).then_some(node.0)
    }

    pub(super) fn len(&self, node: NodeId) -> u32 {
        Self::prefix_len(node).unwrap_or_else(|| self.inner[node].len)
    }

    /// The suffix link, which is [`NodeId::NONE`] for the root.
    pub(super) fn link(&self, node: NodeId) -> NodeId {
        self.inner
            .get(node)
            .map_or_else(|| self.leaf_links[node.index()], |inner| inner.link)
    }

    pub(super) fn set_link(&mut self, node: NodeId, link: NodeId) {
        match self.inner.get_mut(node) {
            Some(inner) => inner.link = link,
            None => self.leaf_links[node.index()] = link,
        }
    }

    #[inline(always)]
    pub(super) fn edge_list(&self, node: NodeId) -> Edges<'_> {
        match self.inner.get(node).map(|inner| inner.edges.unpack()) {
            Some(Unpacked::Inline(label, node)) => Edges::One(Entry {
                label: Symbol(label),
                node,
            }),
            Some(Unpacked::InArena(handle)) => Edges::Many(self.edge_arena.get(handle)),
            // The node of the whole text has no edge. Any other leaf has one, to the next prefix.
            None if node.index() + 1 == self.leaf_links.len() => Edges::Many(&[]),
            None => Edges::One(Entry {
                label: self.text.symbols()[node.index()],
                node: NodeId(node.0 + 1),
            }),
        }
    }

    /// Gives an inner node an edge with a label that it does not have yet.
    pub(super) fn add_edge(&mut self, from: NodeId, edge: Entry) {
        let edges = self.inner[from].edges;
        self.inner[from].edges = match edges.unpack() {
            Unpacked::InArena(handle) if handle.is_empty() => {
                PackedList::inline(edge.label.0, edge.node)
            }
            Unpacked::InArena(handle) => PackedList::in_arena(self.edge_arena.insert(handle, edge)),
            Unpacked::Inline(label, node) => {
                let only = Entry {
                    label: Symbol(label),
                    node,
                };
                PackedList::in_arena(self.edge_arena.pair(only, edge))
            }
        };
    }

    /// Points the `label` edge of an inner node at `new`, and says whether it did: only if it led
    /// to `old`.
    pub(super) fn redirect_edge(
        &mut self,
        from: NodeId,
        label: Symbol,
        old: NodeId,
        new: NodeId,
    ) -> bool {
        match self.inner[from].edges.unpack() {
            Unpacked::Inline(word, node) if (word, node) == (label.0, old) => {
                self.inner[from].edges = PackedList::inline(word, new);
                true
            }
            Unpacked::Inline(..) => false,
            Unpacked::InArena(handle) => match self.edge_arena.find_mut(handle, label) {
                Some(target) if *target == old => {
                    *target = new;
                    true
                }
                _ => false,
            },
        }
    }

    /// A copy of those edges of `node` that read the same after a string of only `len` letters.
    pub(super) fn copy_edges_within(&mut self, node: NodeId, len: u32) -> PackedList {
        let edges = self.edge_list(node);
        let kept = rank(&edges, Symbol::distance(len + 1));
        match self.inner.get(node).map(|inner| inner.edges.unpack()) {
            Some(Unpacked::InArena(handle)) if kept > 1 => {
                PackedList::in_arena(self.edge_arena.copy_prefix(handle, kept))
            }
            _ => edges[..kept].first().map_or(PackedList::EMPTY, |edge| {
                PackedList::inline(edge.label.0, edge.node)
            }),
        }
    }
}
