//! The PDAWG's nodes, edges and suffix-link tree, and how they lie in memory.
//!
//! More than half of all nodes stand for a prefix of the text that occurs nowhere else. Such a *leaf*
//! is named by its length, its only edge leads to the next prefix, and so it stores nothing but its
//! suffix link. All other nodes are *inner* nodes of the suffix-link tree and have a full record.

use std::ops::Deref;

use super::arena::{Content, Entry, Pool, Run, Slot};
use super::{NodeId, Symbol, Text};

/// Marks the ids of nodes that are no prefix of the text.
const FACTOR: u32 = 1 << 31;

#[derive(Clone, Copy, Debug)]
pub(super) struct Inner {
    pub len: u32,
    pub link: NodeId,
    pub first_end: u32,
    /// One edge inline, or a run in `edge_pool`.
    pub edges: Slot,
    /// Up to two children inline without labels, or a run in `child_pool`.
    pub children: Slot,
}

impl Inner {
    pub fn new(len: u32, link: NodeId, first_end: u32) -> Self {
        Self { len, link, first_end, edges: Slot::EMPTY, children: Slot::EMPTY }
    }
}

/// A parameterized directed acyclic word graph: an index of every factor of a [`Text`], up to renaming.
///
/// A node is a class of factors that end at the same positions. A text of `n >= 3` letters has at most
/// `2n - 1` nodes and `3n - 4` edges.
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
    /// The prefixes that occur again. They are always the shortest ones.
    pub(super) inner_prefixes: Vec<Inner>,
    factors: Vec<Inner>,
    edge_pool: Pool,
    child_pool: Pool,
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
            inner_prefixes: vec![Inner::new(0, NodeId::NONE, 0)],
            factors: Vec::new(),
            edge_pool: Pool::default(),
            child_pool: Pool::default(),
        }
    }

    /// The indexed text.
    pub fn text(&self) -> &Text {
        &self.text
    }

    /// All nodes, the root first. Some have no incoming edge.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + use<> {
        let factors = (0..self.factors.len() as u32).map(|index| NodeId(FACTOR | index));
        (0..self.leaf_links.len() as u32).map(NodeId).chain(factors)
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.leaf_links.len() + self.factors.len()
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
        self.inner(node).map_or(node.0, |inner| inner.first_end) as usize
    }

    /// The node of the longest suffix that ends at more positions than `node`. The root has none.
    pub fn suffix_link(&self, node: NodeId) -> Option<NodeId> {
        (node != NodeId::ROOT).then(|| self.link(node))
    }

    /// The nodes whose suffix link is `node`.
    pub fn link_children(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let (inline, pooled) = match self.inner(node).map_or(Slot::EMPTY, |inner| inner.children).content() {
            Content::Inline(first, second) => ([NodeId(first), second], &[][..]),
            Content::Run(run) => ([NodeId::NONE; 2], self.child_pool.get(run)),
        };
        inline.into_iter().filter(|&child| child != NodeId::NONE).chain(pooled.iter().map(|entry| entry.node))
    }

    /// The bytes in use for the graph and its text.
    pub fn heap_bytes(&self) -> usize {
        let nodes = size_of_val(&*self.leaf_links) + size_of_val(&*self.inner_prefixes) + size_of_val(&*self.factors);
        nodes + self.edge_pool.heap_bytes() + self.child_pool.heap_bytes() + self.text.heap_bytes()
    }

    /// The length of the prefix of the text that is the longest string of `node`, if it is one.
    pub(super) fn prefix_len(node: NodeId) -> Option<u32> {
        (node.0 < FACTOR).then_some(node.0)
    }

    pub(super) fn inner(&self, node: NodeId) -> Option<&Inner> {
        match node.0.checked_sub(FACTOR) {
            Some(index) => Some(&self.factors[index as usize]),
            None => self.inner_prefixes.get(node.index()),
        }
    }

    fn inner_mut(&mut self, node: NodeId) -> &mut Inner {
        match node.0.checked_sub(FACTOR) {
            Some(index) => &mut self.factors[index as usize],
            None => &mut self.inner_prefixes[node.index()],
        }
    }

    pub(super) fn len(&self, node: NodeId) -> u32 {
        Self::prefix_len(node).unwrap_or_else(|| self.factors[(node.0 - FACTOR) as usize].len)
    }

    /// The suffix link, which is [`NodeId::NONE`] for the root.
    pub(super) fn link(&self, node: NodeId) -> NodeId {
        self.inner(node).map_or_else(|| self.leaf_links[node.index()], |inner| inner.link)
    }

    pub(super) fn set_link(&mut self, node: NodeId, link: NodeId) {
        match self.inner(node) {
            Some(_) => self.inner_mut(node).link = link,
            None => self.leaf_links[node.index()] = link,
        }
    }

    pub(super) fn add_factor(&mut self, inner: Inner) -> NodeId {
        self.factors.push(inner);
        NodeId(FACTOR | (self.factors.len() as u32 - 1))
    }

    pub(super) fn edge_list(&self, node: NodeId) -> Edges<'_> {
        match self.inner(node).map(|inner| inner.edges.content()) {
            Some(Content::Inline(label, node)) => Edges::One(Entry { label: Symbol(label), node }),
            Some(Content::Run(run)) => Edges::Many(self.edge_pool.get(run)),
            None if node.index() + 1 == self.leaf_links.len() => Edges::Many(&[]),
            None => Edges::One(Entry { label: self.text.symbols()[node.index()], node: NodeId(node.0 + 1) }),
        }
    }

    /// Gives an inner node an edge with a label that it does not have yet.
    pub(super) fn add_edge(&mut self, from: NodeId, edge: Entry) {
        let edges = self.inner_mut(from).edges;
        self.inner_mut(from).edges = match edges.content() {
            Content::Run(run) if run.is_empty() => Slot::inline(edge.label.0, edge.node),
            Content::Run(run) => Slot::run(self.edge_pool.insert(run, edge)),
            Content::Inline(label, node) => Slot::run(self.edge_pool.pair(Entry { label: Symbol(label), node }, edge)),
        };
    }

    /// Points the `label` edge of an inner node at `new`, and says whether it did: only if it led to `old`.
    pub(super) fn redirect_edge(&mut self, from: NodeId, label: Symbol, old: NodeId, new: NodeId) -> bool {
        match self.inner_mut(from).edges.content() {
            Content::Inline(word, node) if (word, node) == (label.0, old) => {
                self.inner_mut(from).edges = Slot::inline(word, new);
                true
            }
            Content::Inline(..) => false,
            Content::Run(run) => {
                self.edge_pool.find_mut(run, label).filter(|node| **node == old).map(|node| *node = new).is_some()
            }
        }
    }

    /// A copy of those edges of `node` that read the same after a string of only `len` letters.
    pub(super) fn copy_edges_within(&mut self, node: NodeId, len: u32) -> Slot {
        let edges = self.edge_list(node);
        let kept = edges.partition_point(|edge| edge.label <= Symbol::distance(len));
        match self.inner(node).map(|inner| inner.edges.content()) {
            Some(Content::Run(run)) if kept > 1 => Slot::run(self.edge_pool.copy_prefix(run, kept)),
            _ => edges[..kept].first().map_or(Slot::EMPTY, |edge| Slot::inline(edge.label.0, edge.node)),
        }
    }

    /// The symbol on the left by which `child` differs from the other children of `parent`.
    fn child_entry(&self, parent: NodeId, child: NodeId) -> Entry {
        Entry { label: self.text.symbol_before(self.first_end(child) as u32, self.len(parent)), node: child }
    }

    pub(super) fn add_child(&mut self, parent: NodeId, child: NodeId) {
        let children = self.inner_mut(parent).children;
        self.inner_mut(parent).children = match children.content() {
            Content::Run(run) if run.is_empty() => Slot::inline(child.0, NodeId::NONE),
            Content::Inline(first, NodeId::NONE) => Slot::inline(first, child),
            Content::Inline(first, second) => {
                let pair =
                    self.child_pool.pair(self.child_entry(parent, NodeId(first)), self.child_entry(parent, second));
                self.pool_child(parent, pair, child)
            }
            Content::Run(run) => self.pool_child(parent, run, child),
        };
    }

    fn pool_child(&mut self, parent: NodeId, run: Run, child: NodeId) -> Slot {
        Slot::run(self.child_pool.insert(run, self.child_entry(parent, child)))
    }

    /// Puts `new` in the place of `old` among the children of `parent`. Its strings end at `end`.
    pub(super) fn replace_child(&mut self, parent: NodeId, old: NodeId, new: NodeId, end: u32) {
        let inner = self.inner_mut(parent);
        match inner.children.content() {
            Content::Inline(first, second) if first == old.0 => inner.children = Slot::inline(new.0, second),
            Content::Inline(first, _) => inner.children = Slot::inline(first, new),
            Content::Run(run) => {
                let label = self.text.symbol_before(end, self.len(parent));
                *self.child_pool.find_mut(run, label).expect("a node is a child of its suffix link") = new;
            }
        }
    }

    /// The child of `parent` whose strings have `label` to the left of its longest string.
    pub(super) fn child(&self, parent: NodeId, label: Symbol) -> Option<NodeId> {
        match self.inner(parent)?.children.content() {
            Content::Run(run) => find(self.child_pool.get(run), label),
            Content::Inline(..) => {
                self.link_children(parent).find(|&child| self.child_entry(parent, child).label == label)
            }
        }
    }
}

pub(super) fn find(entries: &[Entry], label: Symbol) -> Option<NodeId> {
    entries.binary_search_by_key(&label, |entry| entry.label).ok().map(|index| entries[index].node)
}
