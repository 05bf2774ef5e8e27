//! Millions of short sorted lists, without an allocation for each.
//!
//! Every inner node has a list of edges and a list of children, and most of them are tiny. A tiny
//! list lies in the node itself, as a [`PackedList`]. A longer one lies in a [`ListArena`], one big
//! vector, and the node holds its [`ListHandle`].
//!
//! A list of three entries has room for four. When a fifth comes, it moves to a place with room
//! for eight, and the next list that needs room for four takes the old place.

use std::ops::Range;

use super::{NodeId, Symbol};

/// An edge, or a child in the suffix-link tree.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub label: Symbol,
    pub node: NodeId,
}

/// The number of entries whose label is below `label`.
pub(super) fn rank(entries: &[Entry], label: Symbol) -> usize {
    entries.partition_point(|entry| entry.label < label)
}

/// The node of the entry with this label.
pub(super) fn find(entries: &[Entry], label: Symbol) -> Option<NodeId> {
    let entry = entries.get(rank(entries, label))?;
    (entry.label == label).then_some(entry.node)
}

/// Where a list lies in its [`ListArena`]. It has room for `len.next_power_of_two()` entries.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ListHandle {
    offset: u32,
    len: u32,
}

/// Eight bytes in a node: either a short list itself, or the [`ListHandle`] of a longer one.
///
/// The second word of a short list is always a node id, and no id has `IN_ARENA` as its top two
/// bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct PackedList(u32, u32);

pub(super) enum Unpacked {
    /// For edges, a label and its target. For children, the id of the first and the second.
    Inline(u32, NodeId),
    InArena(ListHandle),
}

/// The top two bits of the second word tell what a [`PackedList`] holds.
const TAG_SHIFT: u32 = 30;
const IN_ARENA: u32 = 0b01 << TAG_SHIFT;

impl PackedList {
    pub const EMPTY: Self = Self(0, IN_ARENA);

    pub fn inline(word: u32, node: NodeId) -> Self {
        Self(word, node.0)
    }

    pub fn in_arena(handle: ListHandle) -> Self {
        Self(handle.offset, IN_ARENA | handle.len)
    }

    pub fn unpack(self) -> Unpacked {
        if self.1 >> TAG_SHIFT == IN_ARENA >> TAG_SHIFT {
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

    fn range(self) -> Range<usize> {
        self.offset as usize..(self.offset + self.len) as usize
    }
}

/// Holds many lists, each sorted by label. A list that outgrows its place moves, and the place is
/// reused.
#[derive(Clone, Debug, Default)]
pub(super) struct ListArena {
    entries: Vec<Entry>,
    /// Offsets of vacated places, by the logarithm of their capacity.
    vacant: [Vec<u32>; TAG_SHIFT as usize],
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
        let entry = list.get_mut(rank(list, label))?;
        (entry.label == label).then_some(&mut entry.node)
    }

    /// A new list of two entries.
    pub fn pair(&mut self, a: Entry, b: Entry) -> ListHandle {
        let sorted = if a.label < b.label { [a, b] } else { [b, a] };
        let handle = self.allocate(2);
        self.get_mut(handle).copy_from_slice(&sorted);
        handle
    }

    /// A new list with the first `len` entries of `handle`.
    pub fn copy_prefix(&mut self, handle: ListHandle, len: usize) -> ListHandle {
        let copy = self.allocate(len as u32);
        let start = handle.offset as usize;
        self.entries
            .copy_within(start..start + len, copy.offset as usize);
        copy
    }

    /// Adds an entry with a new label to a list that is not empty.
    pub fn insert(&mut self, handle: ListHandle, entry: Entry) -> ListHandle {
        let mut grown = ListHandle {
            len: handle.len + 1,
            ..handle
        };
        let is_full = handle.len.is_power_of_two();
        if is_full {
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
        if let Some(offset) = self.vacant[capacity.ilog2() as usize].pop() {
            return ListHandle { offset, len };
        }
        let offset = self.entries.len();
        let blank = Entry {
            label: Symbol::INFINITY,
            node: NodeId::NONE,
        };
        self.entries.resize(offset + capacity as usize, blank);
        ListHandle {
            offset: offset as u32,
            len,
        }
    }

    pub fn heap_bytes(&self) -> usize {
        let vacant: usize = self
            .vacant
            .iter()
            .map(|offsets| size_of_val(&**offsets))
            .sum();
        size_of_val(&*self.entries) + vacant
    }
}
