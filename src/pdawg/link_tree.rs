//! The suffix links turned around: the children of each node, in the order of the symbol on their left.
//!
//! Construction does not need the tree, and making it in one pass is much cheaper than keeping it up
//! letter by letter. So it is made at its first use, and kept up from then on.

use super::arena::{Entry, ListArena, ListHandle, PackedList, PerInner, Unpacked, find};
use super::{NodeId, Pdawg, Symbol};

#[derive(Clone, Debug)]
pub(super) struct LinkTree {
    /// Up to two children inline without labels, or a handle in the arena.
    children: PerInner<PackedList>,
    arena: ListArena,
}

impl LinkTree {
    /// A counting sort by suffix link. No pass branches on what it loads from afar, so those loads overlap.
    fn new(graph: &Pdawg) -> Self {
        let mut counts = graph.inner.map(|_| 0);
        graph
            .nodes()
            .skip(1)
            .for_each(|node| counts[graph.link(node)] += 1);
        let mut total = 0;
        let mut ends = counts.map(|&count: &u32| {
            total += count;
            total - count
        });
        drop(counts);
        let mut sorted = vec![NodeId::NONE; total as usize];
        for node in graph.nodes().skip(1) {
            let end = &mut ends[graph.link(node)];
            sorted[*end as usize] = node;
            *end += 1;
        }

        let (mut arena, mut start) = (ListArena::default(), 0);
        let children = ends.map(|&end| {
            match sorted[std::mem::replace(&mut start, end as usize)..end as usize] {
                [] => PackedList::EMPTY,
                [only] => PackedList::inline(only.0, NodeId::NONE),
                [first, second] => PackedList::inline(first.0, second),
                ref many => {
                    let handle = arena.allocate(many.len() as u32);
                    arena
                        .get_mut(handle)
                        .iter_mut()
                        .zip(many)
                        .for_each(|(entry, &child)| entry.node = child);
                    PackedList::in_arena(handle)
                }
            }
        });
        drop((sorted, ends));
        let runs = || {
            let slots = children.values().zip(graph.inner.values());
            slots.filter_map(|(slot, parent)| {
                if let Unpacked::InArena(handle) = slot.unpack() {
                    Some((handle, parent.len))
                } else {
                    None
                }
            })
        };
        for (handle, len) in runs() {
            for entry in arena.get_mut(handle) {
                entry.label = graph
                    .text
                    .symbol_before(graph.first_end(entry.node) as u32, len);
            }
        }
        runs().for_each(|(handle, _)| {
            arena
                .get_mut(handle)
                .sort_unstable_by_key(|entry| entry.label)
        });
        Self { children, arena }
    }

    pub fn add_child(&mut self, graph: &Pdawg, parent: NodeId, child: NodeId) {
        if self.children.get(parent).is_none() {
            self.children.push(true, PackedList::EMPTY);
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

    /// Puts `new`, which has just become the suffix link of `old` and of `sink`, in the place of `old`.
    pub fn split(&mut self, graph: &Pdawg, old: NodeId, new: NodeId, sink: NodeId) {
        let parent = graph.link(new);
        self.children.push(false, PackedList::inline(old.0, sink));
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

    pub fn heap_bytes(&self) -> usize {
        self.children.heap_bytes() + self.arena.heap_bytes()
    }
}

impl Pdawg {
    /// Makes the suffix-link tree now, which the first query that lists occurrences would otherwise do.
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

    pub(super) fn update_link_tree(&mut self, update: impl FnOnce(&mut LinkTree, &Self)) {
        if let Some(mut tree) = self.link_tree.take() {
            update(&mut tree, self);
            self.link_tree = tree.into();
        }
    }
}
