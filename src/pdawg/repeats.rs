//! Maximal repeats: factors that occur twice or more, and lose an occurrence when they grow on either side.
//!
//! The longest string of a node cannot grow to the left without that loss. It cannot grow to the
//! right if the node has two edges, or if it ends the text.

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
    /// The positions just past its occurrences. Those that share a longer repeat are next to each other.
    pub fn ends(&self) -> impl ExactSizeIterator<Item = usize> + Clone + use<'a> {
        self.ends.iter().map(|&end| end as usize)
    }
}

#[derive(Clone, Copy, Debug)]
struct Record {
    node: NodeId,
    len: u32,
    /// The index of the record of the suffix link, if that is long enough to have one.
    parent: u32,
    count: u32,
    /// Where its occurrences stop in `Repeats::ends`.
    stop: u32,
    first_ends: [u32; 2],
    is_maximal: bool,
}

const NONE: u32 = u32::MAX;

impl Record {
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

    /// The repeats whose suffixes are too short to be listed, maximal or not. Each position at which a
    /// long enough repeat ends is in exactly one of them.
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
    /// let found: Vec<_> = repeats.maximal().map(|repeat| (repeat.len, repeat.ends().len())).collect();
    /// assert_eq!(found, [(3, 3)]);
    /// # Ok::<(), clonehound::pdawg::Error>(())
    /// ```
    pub fn repeats(&self, min_len: usize) -> Repeats {
        let long = |&node: &NodeId| {
            self.inner
                .get(node)
                .is_some_and(|inner| inner.len as usize >= min_len.max(1))
        };
        let record = |node| Record {
            node,
            len: self.len(node),
            parent: NONE,
            count: 0,
            stop: 0,
            first_ends: [NONE; 2],
            is_maximal: self.edge_list(node).len() > 1,
        };
        let mut nodes: Vec<_> = self
            .nodes()
            .filter(long)
            .map(|node| (self.len(node), node))
            .collect();
        nodes.sort_by_key(|&(len, _)| len);
        let mut records: Vec<Record> = nodes.into_iter().map(|(_, node)| record(node)).collect();
        let mut index_of = self.inner.map(|_| NONE);
        records
            .iter()
            .zip(0..)
            .for_each(|(record, index)| index_of[record.node] = index);
        records
            .iter_mut()
            .for_each(|record| record.parent = index_of[self.link(record.node)]);

        let last = self.text.len() as u32;
        let owner = |end: u32| {
            index_of
                .get(NodeId(end))
                .copied()
                .unwrap_or_else(|| index_of[self.link(NodeId(end))])
        };
        let owners: Vec<u32> = (1..=last).map(owner).collect();
        drop(index_of);
        let mut suffix = owners.last().copied().unwrap_or(NONE);
        let owners = || {
            (1..)
                .zip(owners.iter().copied())
                .filter(|&(_, index)| index != NONE)
        };
        while let Some(record) = records.get_mut(suffix as usize) {
            (record.is_maximal, suffix) = (true, record.parent);
        }

        owners().for_each(|(end, index)| records[index as usize].add(1, [end, NONE]));
        for index in (0..records.len()).rev() {
            let Record {
                parent,
                count,
                first_ends,
                ..
            } = records[index];
            if let Some(parent) = records.get_mut(parent as usize) {
                parent.add(count, first_ends);
            }
        }
        // Each range starts empty, and grows as its children and then its own ends take their share.
        let mut top_level = 0;
        for index in 0..records.len() {
            let Record { parent, count, .. } = records[index];
            let free = records
                .get_mut(parent as usize)
                .map_or(&mut top_level, |parent| &mut parent.stop);
            *free += count;
            records[index].stop = *free - count;
        }
        let mut ends = vec![0; top_level as usize];
        for (end, index) in owners() {
            let stop = &mut records[index as usize].stop;
            ends[*stop as usize] = end;
            *stop += 1;
        }
        Repeats { records, ends }
    }
}
