//! The suffix links turned around: the children of each node, in the order of the symbol on their
//! left.
//!
//! In `xaxay`, the node of `a∞` has two children, `∞a2` and `∞a∞`. To the left of `a∞` stands a
//! parameter that comes back two letters on, or one that does not. Their labels are `2` and `∞`.
//! A label can be read from the text, so only nodes with three or more children store theirs.
//!
//! Construction does not need the tree, and making it in one pass is much cheaper than keeping it
//! up letter by letter. So it is made at its first use, and kept up from then on.

use super::arena::{Entry, ListArena, ListHandle, PackedList, Unpacked, find};
use super::graph::LinkTree;
use super::node::PerInner;
use super::{NodeId, Pdawg, Symbol};

/// All nodes but the root, grouped by their suffix link.
struct Siblings {
    nodes: Vec<NodeId>,
    /// Where the children of each node end in `nodes`. Those of the next node start there.
    ends: PerInner<u32>,
}

impl Siblings {
    /// A counting sort. No pass branches on what it loads from afar, so those loads overlap.
    fn of(graph: &Pdawg) -> Self {
        let mut counts = graph.inner.map(|_| 0u32);
        // Internal iteration turns the chain of prefixes and factors into two plain loops.
        graph
            .nodes()
            .skip(1)
            .for_each(|node| counts[graph.link(node)] += 1);

        // Each group starts empty, and its end moves on as it is filled.
        let mut total = 0;
        let mut ends = counts.map(|&count| {
            let start = total;
            total += count;
            start
        });
        drop(counts);
        let mut nodes = vec![NodeId::NONE; total as usize];
        for node in graph.nodes().skip(1) {
            let end = &mut ends[graph.link(node)];
            nodes[*end as usize] = node;
            *end += 1;
        }
        Self { nodes, ends }
    }

    /// The tree, with its longer lists not yet labelled or sorted.
    fn into_tree(self) -> LinkTree {
        let mut arena = ListArena::default();
        let mut start = 0;
        let children = self.ends.map(|&end| {
            let group = &self.nodes[start..end as usize];
            start = end as usize;
            pack_children(group, &mut arena)
        });
        LinkTree { children, arena }
    }
}

fn pack_children(children: &[NodeId], arena: &mut ListArena) -> PackedList {
    match *children {
        [] => PackedList::EMPTY,
        [only] => PackedList::inline(only.0, NodeId::NONE),
        [first, second] => PackedList::inline(first.0, second),
        _ => {
            let handle = arena.allocate(children.len() as u32);
            for (entry, &child) in arena.get_mut(handle).iter_mut().zip(children) {
                entry.node = child;
            }
            PackedList::in_arena(handle)
        }
    }
}

impl LinkTree {
    fn new(graph: &Pdawg) -> Self {
        let mut tree = Siblings::of(graph).into_tree();
        // Two passes, because sorting would branch on each label as it arrives from memory.
        tree.label_children(graph);
        tree.sort_children();
        tree
    }

    fn label_children(&mut self, graph: &Pdawg) {
        for (list, parent) in self.children.values().zip(graph.inner.values()) {
            let Unpacked::InArena(handle) = list.unpack() else {
                continue;
            };
            for entry in self.arena.get_mut(handle) {
                let end = graph.first_end(entry.node) as u32;
                entry.label = graph.text.symbol_before(end, parent.len);
            }
        }
    }

    fn sort_children(&mut self) {
        for list in self.children.values() {
            if let Unpacked::InArena(handle) = list.unpack() {
                self.arena
                    .get_mut(handle)
                    .sort_unstable_by_key(|entry| entry.label);
            }
        }
    }

    /// Records that `parent`, which may have been a leaf until now, is the suffix link of `child`.
    pub fn add_child(&mut self, graph: &Pdawg, parent: NodeId, child: NodeId) {
        if self.children.get(parent).is_none() {
            self.children.push_prefix(PackedList::EMPTY);
        }
        let entry = |child| graph.child_entry(parent, child);
        let insert = |arena: &mut ListArena, handle: ListHandle| {
            PackedList::in_arena(arena.insert(handle, entry(child)))
        };
        self.children[parent] = match self.children[parent].unpack() {
            Unpacked::InArena(handle) if handle.is_empty() => {
                PackedList::inline(child.0, NodeId::NONE)
            }
            Unpacked::Inline(first, NodeId::NONE) => PackedList::inline(first, child),
            Unpacked::Inline(first, second) => {
                let pair = self.arena.pair(entry(NodeId(first)), entry(second));
                insert(&mut self.arena, pair)
            }
            Unpacked::InArena(handle) => insert(&mut self.arena, handle),
        };
    }

    /// Puts `new`, which has just become the suffix link of `old` and of `sink`, in the place of
    /// `old`.
    pub fn split(&mut self, graph: &Pdawg, old: NodeId, new: NodeId, sink: NodeId) {
        let parent = graph.link(new);
        self.children.push_factor(PackedList::inline(old.0, sink));
        match self.children[parent].unpack() {
            Unpacked::Inline(first, second) if first == old.0 => {
                self.children[parent] = PackedList::inline(new.0, second)
            }
            Unpacked::Inline(first, _) => self.children[parent] = PackedList::inline(first, new),
            Unpacked::InArena(handle) => {
                let label = graph.child_entry(parent, sink).label;
                *self
                    .arena
                    .find_mut(handle, label)
                    .expect("a node is a child of its suffix link") = new;
            }
        }
    }
}

impl Pdawg {
    /// Makes the suffix-link tree now, which the first query that lists occurrences would otherwise
    /// do.
    ///
    /// That takes one pass over the nodes. From then on, each new letter updates the tree.
    pub fn prepare_queries(&self) {
        self.link_tree();
    }

    fn link_tree(&self) -> &LinkTree {
        self.link_tree.get_or_init(|| Box::new(LinkTree::new(self)))
    }

    /// The nodes whose suffix link is `node`.
    pub fn link_children(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let tree = self.link_tree();
        let (inline, in_arena) = match tree
            .children
            .get(node)
            .unwrap_or(&PackedList::EMPTY)
            .unpack()
        {
            Unpacked::Inline(first, second) => ([NodeId(first), second], &[][..]),
            Unpacked::InArena(handle) => ([NodeId::NONE; 2], tree.arena.get(handle)),
        };
        inline
            .into_iter()
            .filter(|&child| child != NodeId::NONE)
            .chain(in_arena.iter().map(|entry| entry.node))
    }

    /// The child of `parent` whose strings have `label` to the left of its longest string.
    pub(super) fn child(&self, parent: NodeId, label: Symbol) -> Option<NodeId> {
        let tree = self.link_tree();
        match tree.children.get(parent)?.unpack() {
            Unpacked::InArena(handle) => find(tree.arena.get(handle), label),
            Unpacked::Inline(..) => self
                .link_children(parent)
                .find(|&child| self.child_entry(parent, child).label == label),
        }
    }

    /// A node below `parent`, with the symbol by which it differs from the parent's other branches.
    fn child_entry(&self, parent: NodeId, child: NodeId) -> Entry {
        Entry {
            label: self
                .text
                .symbol_before(self.first_end(child) as u32, self.len(parent)),
            node: child,
        }
    }

    /// Applies `update` if the tree has been made. It is taken out meanwhile, so that `update` can
    /// read the graph.
    pub(super) fn update_link_tree(&mut self, update: impl FnOnce(&mut LinkTree, &Self)) {
        if let Some(mut tree) = self.link_tree.take() {
            update(&mut tree, self);
            self.link_tree = tree.into();
        }
    }
}
