//! Node ids, values by node, and sorted lists that need no allocation of their own.

use std::ops::{Index, IndexMut};

use super::Symbol;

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

/// A value for each inner node of a PDAWG.
#[derive(Clone, Debug)]
pub(super) struct PerInner<T> {
    /// For the prefixes that occur again, which are always the shortest ones, and for the factors.
    lists: [Vec<T>; 2],
}

impl<T> PerInner<T> {
    pub fn with_root(root: T) -> Self {
        Self {
            lists: [vec![root], Vec::new()],
        }
    }

    pub fn push(&mut self, is_prefix: bool, value: T) -> NodeId {
        let list = &mut self.lists[usize::from(!is_prefix)];
        list.push(value);
        NodeId(if is_prefix { 0 } else { FACTOR } | (list.len() as u32 - 1))
    }

    /// `None` for a leaf.
    pub fn get(&self, node: NodeId) -> Option<&T> {
        self.lists[(node.0 / FACTOR) as usize].get((node.0 % FACTOR) as usize)
    }

    pub fn get_mut(&mut self, node: NodeId) -> Option<&mut T> {
        self.lists[(node.0 / FACTOR) as usize].get_mut((node.0 % FACTOR) as usize)
    }

    pub fn reserve_factors(&mut self, additional: usize) {
        self.lists[1].reserve(additional);
    }

    pub fn factor_count(&self) -> usize {
        self.lists[1].len()
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.lists.iter().flatten()
    }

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

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub label: Symbol,
    pub node: NodeId,
}

/// The number of entries whose label is below `label`.
pub(super) fn rank(entries: &[Entry], label: Symbol) -> usize {
    entries.partition_point(|entry| entry.label < label)
}

pub(super) fn find(entries: &[Entry], label: Symbol) -> Option<NodeId> {
    entries
        .get(rank(entries, label))
        .filter(|entry| entry.label == label)
        .map(|entry| entry.node)
}

/// Where a list lies in its [`ListArena`]. It owns `len.next_power_of_two()` slots.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ListHandle {
    offset: u32,
    len: u32,
}

/// Eight bytes in a node: either a short list itself, or the [`ListHandle`] of a longer one.
///
/// The second word of a short list is always a node id, and no id has `IN_ARENA` as its top two bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct PackedList(u32, u32);

pub(super) enum Unpacked {
    Inline(u32, NodeId),
    InArena(ListHandle),
}

const IN_ARENA: u32 = 0b01 << 30;

impl PackedList {
    pub const EMPTY: Self = Self(0, IN_ARENA);

    pub fn inline(word: u32, node: NodeId) -> Self {
        Self(word, node.0)
    }

    pub fn in_arena(handle: ListHandle) -> Self {
        Self(handle.offset, IN_ARENA | handle.len)
    }

    pub fn unpack(self) -> Unpacked {
        if self.1 >> 30 == IN_ARENA >> 30 {
            Unpacked::InArena(ListHandle {
                offset: self.0,
                len: self.1 ^ IN_ARENA,
            })
        } else {
            Unpacked::Inline(self.0, NodeId(self.1))
        }
    }
}

impl ListHandle {
    pub fn is_empty(self) -> bool {
        self.len == 0
    }

    fn range(self) -> std::ops::Range<usize> {
        self.offset as usize..(self.offset + self.len) as usize
    }
}

/// Holds many lists, each sorted by label. A list that outgrows its slots moves, and they are reused.
#[derive(Clone, Debug, Default)]
pub(super) struct ListArena {
    entries: Vec<Entry>,
    /// Offsets of vacated runs, by the logarithm of their capacity.
    vacant: [Vec<u32>; 30],
}

impl ListArena {
    pub fn reserve(&mut self, additional: usize) {
        self.entries.reserve(additional);
    }

    pub fn get(&self, handle: ListHandle) -> &[Entry] {
        &self.entries[handle.range()]
    }

    pub fn get_mut(&mut self, handle: ListHandle) -> &mut [Entry] {
        &mut self.entries[handle.range()]
    }

    pub fn find_mut(&mut self, handle: ListHandle, label: Symbol) -> Option<&mut NodeId> {
        let list = self.get_mut(handle);
        list.get_mut(rank(list, label))
            .filter(|entry| entry.label == label)
            .map(|entry| &mut entry.node)
    }

    pub fn pair(&mut self, a: Entry, b: Entry) -> ListHandle {
        let handle = self.allocate(2);
        self.entries[handle.range()].copy_from_slice(&if a.label < b.label {
            [a, b]
        } else {
            [b, a]
        });
        handle
    }

    /// A new list with the first `len` entries of `handle`.
    pub fn copy_prefix(&mut self, handle: ListHandle, len: usize) -> ListHandle {
        let copy = self.allocate(len as u32);
        self.entries.copy_within(
            ListHandle {
                len: copy.len,
                ..handle
            }
            .range(),
            copy.offset as usize,
        );
        copy
    }

    /// Adds an entry with a new label to a list that is not empty.
    pub fn insert(&mut self, handle: ListHandle, entry: Entry) -> ListHandle {
        let mut grown = ListHandle {
            len: handle.len + 1,
            ..handle
        };
        if handle.len.is_power_of_two() {
            grown = self.allocate(grown.len);
            self.entries
                .copy_within(handle.range(), grown.offset as usize);
            self.vacant[handle.len.ilog2() as usize].push(handle.offset);
        }
        let list = &mut self.entries[grown.range()];
        let index = rank(&list[..handle.len as usize], entry.label);
        list.copy_within(index..handle.len as usize, index + 1);
        list[index] = entry;
        grown
    }

    /// A list whose entries are yet to be written.
    pub fn allocate(&mut self, len: u32) -> ListHandle {
        let capacity = len.next_power_of_two();
        let offset = self.vacant[capacity.ilog2() as usize]
            .pop()
            .unwrap_or_else(|| {
                let offset = self.entries.len();
                self.entries.resize(
                    offset + capacity as usize,
                    Entry {
                        label: Symbol::INFINITY,
                        node: NodeId::NONE,
                    },
                );
                offset as u32
            });
        ListHandle { offset, len }
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(&*self.entries)
            + self
                .vacant
                .iter()
                .map(|offsets| size_of_val(&**offsets))
                .sum::<usize>()
    }
}
