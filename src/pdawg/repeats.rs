//! Maximal repeats: factors that occur twice or more, and lose an occurrence when they grow on
//! either side.
//!
//! Only the longest string of an inner node can be one, since a shorter string grows to the left
//! without loss. It is one if it cannot grow to the right either: if the node has two edges, or if
//! the string ends the text.
//!
//! # Example
//!
//! In `abcdabcebc`, with static letters only, the inner nodes of two letters or more are:
//!
//! | Longest string | Ends     | Edges    | Maximal                |
//! |----------------|----------|----------|------------------------|
//! | `ab`           | 2, 6     | `c`      | no, it grows to `abc`  |
//! | `bc`           | 3, 7, 10 | `d`, `e` | yes                    |
//! | `abc`          | 3, 7     | `d`, `e` | yes                    |
//!
//! A list of ends for each repeat would be quadratic on a text like `aaaa…`. But the ends of `abc`
//! are among those of its suffix link `bc`. So there is one list for all, in which `bc` has the
//! range `3, 7, 10` and `abc` the first two places of that range.
//!
//! # Invariants
//!
//! - Records are sorted by length, so a parent comes before its children. A pass forwards goes
//!   down the tree and a pass backwards goes up, without recursion.
//! - Each end is listed once. Its *owner* is the longest repeat that ends there.
//! - The range of a record holds the ranges of its children, and then the ends that it owns.

use super::node::PerInner;
use super::{NodeId, Pdawg};

/// A maximal repeat with all its occurrences.
#[derive(Clone, Copy, Debug)]
pub struct Repeat<'a> {
    /// The number of letters.
    pub len: usize,
    /// The distance between its first two occurrences. If that is less than `len`, they overlap.
    pub first_gap: usize,
    ends: &'a [u32],
}

impl<'a> Repeat<'a> {
    /// The positions just past its occurrences. Those that share a longer repeat are next to each
    /// other.
    pub fn ends(&self) -> impl ExactSizeIterator<Item = usize> + Clone + use<'a> {
        self.ends.iter().map(|&end| end as usize)
    }
}

/// An inner node whose longest string is long enough to be listed.
#[derive(Clone, Copy, Debug)]
struct Record {
    node: NodeId,
    len: u32,
    /// The index of the nearest record along the suffix links, if there is one.
    parent: u32,
    /// The number of its occurrences.
    count: u32,
    /// Where its occurrences stop in `Repeats::ends`.
    stop: u32,
    /// Its two smallest ends, in order.
    first_ends: [u32; 2],
    is_maximal: bool,
}

/// No record, or no end. It is out of range as an index, and greater than every end.
const NONE: u32 = u32::MAX;
/// For a node that is long enough, but has no record of its own.
const UNLISTED: u32 = NONE - 1;

impl Record {
    /// Counts more occurrences, of which `first` and `second` end earliest.
    fn add(&mut self, count: u32, [first, second]: [u32; 2]) {
        let [own_first, own_second] = self.first_ends;
        self.count += count;
        self.first_ends = [
            own_first.min(first),
            own_first.max(first).min(own_second).min(second),
        ];
    }
}

/// The repeats of a text from some length on. Nested repeats share one list of occurrences, so the
/// size is linear in the text.
#[derive(Clone, Debug)]
pub struct Repeats {
    /// Shortest first, so each after its parent.
    records: Vec<Record>,
    ends: Vec<u32>,
}

impl Repeats {
    /// The maximal repeats, shortest first.
    pub fn maximal(&self) -> impl Iterator<Item = Repeat<'_>> {
        self.records
            .iter()
            .filter(|record| record.is_maximal)
            .map(|record| self.repeat(record))
    }

    /// The repeats whose suffixes are too short to be listed, maximal or not. Each position at
    /// which a long enough repeat ends is in exactly one of them.
    pub fn shortest(&self) -> impl Iterator<Item = Repeat<'_>> {
        self.records
            .iter()
            .filter(|record| record.parent == NONE)
            .map(|record| self.repeat(record))
    }

    fn repeat(&self, record: &Record) -> Repeat<'_> {
        Repeat {
            len: record.len as usize,
            ends: &self.ends[(record.stop - record.count) as usize..record.stop as usize],
            first_gap: (record.first_ends[1] - record.first_ends[0]) as usize,
        }
    }
}

impl Pdawg {
    /// The repeats of at least `min_len` letters, and at least one.
    ///
    /// ```
    /// use clonehound::pdawg::{Pdawg, Text, letters};
    ///
    /// let pdawg = Pdawg::online(Text::from_letters(&letters("xaxbyayczazd", "xyz"))?);
    /// let repeats = pdawg.repeats(3);
    /// let found: Vec<_> = repeats.maximal().map(|r| (r.len, r.ends().len())).collect();
    /// assert_eq!(found, [(3, 3)]);
    /// # Ok::<(), clonehound::pdawg::Error>(())
    /// ```
    pub fn repeats(&self, min_len: usize) -> Repeats {
        self.list_repeats(min_len, |_| true)
    }

    /// The same, but quicker, where only [`Repeats::maximal`] is wanted and a separator ends the text.
    #[cfg(feature = "app")]
    pub(crate) fn maximal_repeats(&self, min_len: usize) -> Repeats {
        self.list_repeats(min_len, |node| self.edge_list(node).len() > 1)
    }

    fn list_repeats(&self, min_len: usize, is_listed: impl Fn(NodeId) -> bool) -> Repeats {
        let min_len = min_len.max(1);
        let mut records = self.repeat_records(min_len, is_listed);
        let mut index_of = self.link_records(&mut records, min_len);
        let owners = self.owners(&mut index_of);
        drop(index_of);
        mark_suffixes_of_text(&mut records, &owners);
        count_occurrences(&mut records, &owners);
        let ends = lay_out_ends(&mut records, &owners);
        Repeats { records, ends }
    }

    /// A record for each listed inner node of at least `min_len` letters, shortest first.
    fn repeat_records(&self, min_len: usize, is_listed: impl Fn(NodeId) -> bool) -> Vec<Record> {
        let is_long = |&node: &NodeId| {
            self.inner
                .get(node)
                .is_some_and(|inner| inner.len as usize >= min_len)
        };
        let record = |(len, node)| Record {
            node,
            len,
            parent: NONE,
            count: 0,
            stop: 0,
            first_ends: [NONE; 2],
            is_maximal: self.edge_list(node).len() > 1,
        };
        let mut nodes: Vec<_> = self
            .nodes()
            .filter(|node| is_long(node) && is_listed(*node))
            .map(|node| (self.len(node), node))
            .collect();
        nodes.sort_by_key(|&(len, _)| len);
        nodes.into_iter().map(record).collect()
    }

    /// Sets the parent of each record. Returns the index of each inner node's record, or [`NONE`]
    /// or [`UNLISTED`].
    fn link_records(&self, records: &mut [Record], min_len: usize) -> PerInner<u32> {
        let mut index_of = self.inner.map(|inner| {
            if inner.len as usize >= min_len {
                UNLISTED
            } else {
                NONE
            }
        });
        for (record, index) in records.iter().zip(0..) {
            index_of[record.node] = index;
        }
        for record in records {
            record.parent = self.nearest_record(self.link(record.node), &mut index_of);
        }
        index_of
    }

    /// The record of `start`, or of the first node with one along its suffix links. The nodes on
    /// the way remember it, which keeps all searches together linear.
    fn nearest_record(&self, start: NodeId, index_of: &mut PerInner<u32>) -> u32 {
        let mut end = start;
        while index_of[end] == UNLISTED {
            end = self.link(end);
        }
        let mut node = start;
        while node != end {
            index_of[node] = index_of[end];
            node = self.link(node);
        }
        index_of[end]
    }

    /// For each end from 1 on, the record of the longest repeat that ends there, or [`NONE`].
    fn owners(&self, index_of: &mut PerInner<u32>) -> Vec<u32> {
        let owner = |prefix: NodeId| match index_of.get(prefix) {
            Some(_) => self.nearest_record(prefix, index_of),
            // A leaf occurs only once, so the longest repeat is its suffix link.
            None => self.nearest_record(self.link(prefix), index_of),
        };
        (1..=self.text.len() as u32)
            .map(NodeId)
            .map(owner)
            .collect()
    }
}

/// A repeat that ends the text loses that occurrence when it grows, whatever its edges.
fn mark_suffixes_of_text(records: &mut [Record], owners: &[u32]) {
    let mut suffix = owners.last().copied().unwrap_or(NONE);
    while let Some(record) = records.get_mut(suffix as usize) {
        record.is_maximal = true;
        suffix = record.parent;
    }
}

/// Sets `count` and `first_ends`: from the ends that a record owns, and then from its children.
fn count_occurrences(records: &mut [Record], owners: &[u32]) {
    for (&owner, end) in owners.iter().zip(1..) {
        if owner != NONE {
            records[owner as usize].add(1, [end, NONE]);
        }
    }
    for index in (0..records.len()).rev() {
        let child = records[index];
        if let Some(parent) = records.get_mut(child.parent as usize) {
            parent.add(child.count, child.first_ends);
        }
    }
}

/// Makes the shared list of ends, and sets the `stop` of each record.
///
/// Each range starts empty, and grows as its children and then its own ends take their share.
fn lay_out_ends(records: &mut [Record], owners: &[u32]) -> Vec<u32> {
    let mut total = 0;
    for index in 0..records.len() {
        let Record { parent, count, .. } = records[index];
        let next_free = match records.get_mut(parent as usize) {
            Some(parent) => &mut parent.stop,
            None => &mut total,
        };
        let start = *next_free;
        *next_free += count;
        records[index].stop = start;
    }
    let mut ends = vec![0; total as usize];
    for (&owner, end) in owners.iter().zip(1..) {
        if owner != NONE {
            let stop = &mut records[owner as usize].stop;
            ends[*stop as usize] = end;
            *stop += 1;
        }
    }
    ends
}
