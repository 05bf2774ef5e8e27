//! The parameterized suffix tree, built without a PDAWG by McCreight's method as Baker adapted it.
//!
//! The suffixes are inserted from the longest to the shortest. The *head* of a suffix is the place
//! where it leaves the tree so far. In `xaxay`, the suffix `xay` is `∞a∞`. It shares `∞a` with the
//! whole text, so that is its head. Then the next suffix, `ay`, is sure to find `a` in the tree:
//! the head without its first letter. That known part is *rescanned*, an edge at a time, and only
//! the rest is *scanned* letter by letter.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::tree::Storage;
use super::{NodeId, SuffixTree, Symbol, Text, WeinerLink};

#[derive(Clone, Copy, Debug)]
struct Node {
    depth: u32,
    parent: NodeId,
    /// The start of a suffix at or below the node, from which its string can be read.
    witness: u32,
}

/// The parameterized suffix tree of a text, built on its own.
///
/// ```
/// use clonehound::pdawg::{BuiltTree, SuffixTree, Text, letters};
///
/// let tree = BuiltTree::new(Text::from_letters(&letters("yaxax", "xy"))?);
/// assert_eq!(tree.nodes().count(), 7);
/// assert_eq!(tree.starts(&letters("xay", "xy")), [0]);
/// # Ok::<(), clonehound::pdawg::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BuiltTree {
    text: Text,
    nodes: Vec<Node>,
    children: FxHashMap<(NodeId, Symbol), NodeId>,
    /// The node of each suffix, by start. The last is the root.
    suffixes: Vec<NodeId>,
    /// The starts of the suffixes, ordered so that each subtree is the range that `spans` gives.
    starts: Vec<u32>,
    spans: Vec<Range<u32>>,
}

impl BuiltTree {
    /// Builds the tree of `text`.
    pub fn new(text: Text) -> Self {
        let mut tree = Self {
            text,
            nodes: vec![Node {
                depth: 0,
                parent: NodeId::NONE,
                witness: 0,
            }],
            children: FxHashMap::default(),
            suffixes: Vec::new(),
            starts: Vec::new(),
            spans: Vec::new(),
        };
        tree.insert_suffixes();
        tree.order_suffixes();
        tree
    }

    /// The text whose suffixes these are.
    pub fn text(&self) -> &Text {
        &self.text
    }

    fn node(&self, id: NodeId) -> Node {
        self.nodes[id.index()]
    }

    /// Inserts the suffixes from the longest on.
    fn insert_suffixes(&mut self) {
        // A true suffix link can end inside an edge, so each node keeps some node at or above its
        // target.
        let mut shortcuts: Vec<NodeId> = Vec::new();
        let mut head = NodeId::ROOT;
        for start in 0..=self.text.len() as u32 {
            shortcuts.resize(self.nodes.len(), NodeId::NONE);
            let mut above = NodeId::ROOT;
            for node in [self.node(head).parent, head] {
                if node != NodeId::NONE && node != NodeId::ROOT {
                    let known = shortcuts[node.index()];
                    if known != NodeId::NONE && self.node(known).depth > self.node(above).depth {
                        above = known;
                    }
                    above = self.rescan(above, start, self.node(node).depth - 1);
                    shortcuts[node.index()] = above;
                }
            }
            head = self.scan(above, start, self.node(head).depth.saturating_sub(1));
            let len = self.text.len() as u32 - start;
            let suffix = if self.node(head).depth == len {
                head
            } else {
                self.add_node(head, start, len)
            };
            self.suffixes.push(suffix);
        }
    }

    /// Descends to the deepest node of at most `depth` on a path known to exist, skipping whole
    /// edges.
    fn rescan(&self, mut node: NodeId, start: u32, depth: u32) -> NodeId {
        while self.node(node).depth < depth {
            let child = self.children[&(node, self.symbol(start, self.node(node).depth))];
            if self.node(child).depth > depth {
                break;
            }
            node = child;
        }
        node
    }

    /// Follows the suffix at `start`, whose first `matched` letters are in the tree, to its head.
    fn scan(&mut self, mut node: NodeId, start: u32, mut matched: u32) -> NodeId {
        let len = self.text.len() as u32 - start;
        loop {
            let depth = self.node(node).depth;
            let child = if depth < len {
                self.child(node, self.symbol(start, depth))
            } else {
                None
            };
            let Some(child) = child else { return node };
            let Node {
                depth: child_depth,
                witness,
                ..
            } = self.node(child);
            matched = matched.max(depth + 1);
            while matched < child_depth.min(len)
                && self.symbol(start, matched) == self.symbol(witness, matched)
            {
                matched += 1;
            }
            if matched < child_depth {
                let middle = self.add_node(node, witness, matched);
                self.attach(middle, child);
                return middle;
            }
            node = child;
        }
    }

    fn add_node(&mut self, parent: NodeId, witness: u32, depth: u32) -> NodeId {
        let node = NodeId(self.nodes.len() as u32);
        self.nodes.push(Node {
            depth,
            parent,
            witness,
        });
        self.attach(parent, node);
        node
    }

    fn attach(&mut self, parent: NodeId, child: NodeId) {
        self.nodes[child.index()].parent = parent;
        self.children.insert(
            (
                parent,
                self.symbol(self.node(child).witness, self.node(parent).depth),
            ),
            child,
        );
    }

    /// All nodes, each after its parent. Sets each witness to the shortest suffix below on the way.
    fn top_down(&mut self) -> Vec<NodeId> {
        let mut order = Vec::with_capacity(self.nodes.len());
        let mut seen = vec![false; self.nodes.len()];
        for start in (0..self.suffixes.len()).rev() {
            let path = order.len();
            let mut node = self.suffixes[start];
            while node != NodeId::NONE && !seen[node.index()] {
                seen[node.index()] = true;
                self.nodes[node.index()].witness = start as u32;
                order.push(node);
                node = self.node(node).parent;
            }
            order[path..].reverse();
        }
        order
    }

    /// Fills `starts` and `spans`.
    fn order_suffixes(&mut self) {
        let order = self.top_down();
        let mut counts = vec![0; self.nodes.len()];
        for node in &self.suffixes {
            counts[node.index()] = 1;
        }
        for &node in order[1..].iter().rev() {
            counts[self.node(node).parent.index()] += counts[node.index()];
        }
        // Each span starts empty, and grows as the node's own suffix and then its children take
        // their share.
        self.starts = vec![0; self.suffixes.len()];
        self.spans = vec![0..0; self.nodes.len()];
        for node in order {
            let mut first = 0;
            if let Some(parent) = self.parent(node) {
                first = self.spans[parent.index()].end;
                self.spans[parent.index()].end += counts[node.index()];
            }
            self.spans[node.index()] = first..first;
            if self.suffix_node(self.witness(node)) == node {
                self.starts[first as usize] = self.witness(node);
                self.spans[node.index()].end += 1;
            }
        }
    }

    /// Visits every Weiner link once, in time linear in the text.
    ///
    /// Consecutive suffixes are joined by an explicit link. The links between their ancestors
    /// follow from it, and both paths are climbed together until the target has been reached
    /// before.
    pub(super) fn for_each_weiner_link(&self, mut visit: impl FnMut(WeinerLink)) {
        let mut reached = vec![false; self.nodes.len()];
        reached[NodeId::ROOT.index()] = true;
        for (start, pair) in self.suffixes.windows(2).enumerate().rev() {
            let mut to = pair[0];
            let mut from = pair[1];
            let label = self
                .text
                .symbol_before(self.text.len() as u32, (self.text.len() - start - 1) as u32);
            while !reached[to.index()] {
                reached[to.index()] = true;
                let Node {
                    parent,
                    depth: to_depth,
                    ..
                } = self.node(to);
                // With no node in this range, the link into `to` leaves one of the paper's
                // imaginary nodes.
                while from != NodeId::NONE && self.node(from).depth >= self.node(parent).depth {
                    let depth = self.node(from).depth;
                    visit(WeinerLink {
                        from,
                        label: label.within(depth),
                        to,
                        explicit: depth + 1 == to_depth,
                    });
                    from = self.node(from).parent;
                }
                to = parent;
            }
        }
    }
}

impl Storage for BuiltTree {
    fn witness(&self, node: NodeId) -> u32 {
        self.node(node).witness
    }

    fn symbol(&self, start: u32, len: u32) -> Symbol {
        self.text.symbol_after(start, len)
    }

    fn suffix_node(&self, start: u32) -> NodeId {
        self.suffixes[start as usize]
    }

    fn child(&self, node: NodeId, symbol: Symbol) -> Option<NodeId> {
        self.children.get(&(node, symbol)).copied()
    }

    fn starts_below(&self, node: NodeId) -> Vec<usize> {
        let span = &self.spans[node.index()];
        self.starts[span.start as usize..span.end as usize]
            .iter()
            .map(|&start| start as usize)
            .collect()
    }
}

impl SuffixTree for BuiltTree {
    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    fn parent(&self, node: NodeId) -> Option<NodeId> {
        (node != NodeId::ROOT).then(|| self.node(node).parent)
    }

    fn depth(&self, node: NodeId) -> usize {
        self.node(node).depth as usize
    }

    fn weiner_links(&self) -> Vec<WeinerLink> {
        let mut links = Vec::new();
        self.for_each_weiner_link(|link| links.push(link));
        links
    }
}
