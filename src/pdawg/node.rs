//! Node ids, and a table with a value for each inner node.
//!
//! A PDAWG has two kinds of node. If the longest string of a node is a prefix of the text, its id
//! is that length: in `xaxay`, the node of `xax` is 3. Every other node is a *factor* node. These
//! are numbered as they are made, with the [`FACTOR`] bit set.

use std::ops::{Index, IndexMut};

/// Names a node of the structure that returned it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub(super) u32);

impl NodeId {
    /// The node of the empty string, in every structure.
    pub const ROOT: Self = Self(0);
    pub(super) const NONE: Self = Self(u32::MAX);

    pub(super) const fn index(self) -> usize {
        self.0 as usize
    }
}

/// Marks the ids of PDAWG nodes that are no prefix of the text. A prefix has its length as its id.
pub(super) const FACTOR: u32 = 1 << 31;

const PREFIXES: usize = 0;
const FACTORS: usize = 1;

/// A value for each inner node of a PDAWG.
#[derive(Clone, Debug)]
pub(super) struct PerInner<T> {
    /// First the prefixes that occur again, which are always the shortest ones. Then the factors.
    /// The top bit of an id picks the list, so a lookup need not branch on the kind of node.
    lists: [Vec<T>; 2],
}

impl<T> PerInner<T> {
    pub fn with_root(root: T) -> Self {
        Self {
            lists: [vec![root], Vec::new()],
        }
    }

    /// Adds the value of the shortest prefix that has none yet.
    pub fn push_prefix(&mut self, value: T) -> NodeId {
        let prefixes = &mut self.lists[PREFIXES];
        prefixes.push(value);
        NodeId(prefixes.len() as u32 - 1)
    }

    /// Adds the value of a new factor node.
    pub fn push_factor(&mut self, value: T) -> NodeId {
        let factors = &mut self.lists[FACTORS];
        factors.push(value);
        NodeId(FACTOR | (factors.len() as u32 - 1))
    }

    /// `None` for a leaf.
    pub fn get(&self, node: NodeId) -> Option<&T> {
        self.lists[(node.0 / FACTOR) as usize].get((node.0 % FACTOR) as usize)
    }

    pub fn get_mut(&mut self, node: NodeId) -> Option<&mut T> {
        self.lists[(node.0 / FACTOR) as usize].get_mut((node.0 % FACTOR) as usize)
    }

    pub fn reserve_factors(&mut self, additional: usize) {
        self.lists[FACTORS].reserve(additional);
    }

    pub fn factor_count(&self) -> usize {
        self.lists[FACTORS].len()
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.lists.iter().flatten()
    }

    /// Converts the values in the order of their ids.
    pub fn map<U>(&self, mut convert: impl FnMut(&T) -> U) -> PerInner<U> {
        PerInner {
            lists: self
                .lists
                .each_ref()
                .map(|list| list.iter().map(&mut convert).collect()),
        }
    }

    pub fn heap_bytes(&self) -> usize {
        self.lists.iter().map(|list| size_of_val(&**list)).sum()
    }
}

impl<T> Index<NodeId> for PerInner<T> {
    type Output = T;

    fn index(&self, node: NodeId) -> &T {
        self.get(node).expect("the node is inner")
    }
}

impl<T> IndexMut<NodeId> for PerInner<T> {
    fn index_mut(&mut self, node: NodeId) -> &mut T {
        self.get_mut(node).expect("the node is inner")
    }
}
