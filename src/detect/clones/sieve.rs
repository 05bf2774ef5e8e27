//! Finds the stretches that may lie in a repeat, so that a scan need not index the rest.
//!
//! Every window of shapes is hashed to a slot, and a repeat can only lie where many windows in a row share
//! their slots with others. A collision costs time, and never a result.

use std::ops::Range;

use crate::lang::Kind;

/// About one window in five shares its slot by chance.
const SLOTS_PER_TOKEN: usize = 4;
/// So many shared slots in a row are hardly ever chance.
const MAX_RUN: usize = 8;

pub struct Sieve {
    window: usize,
    /// The number of windows in the shortest repeat.
    run: usize,
    /// For 32 slots each: which were hit, and which were hit again.
    slots: Vec<[u32; 2]>,
}

impl Sieve {
    pub fn new(texts: &[&[u8]], min_len: usize) -> Self {
        let run = (min_len / 4).clamp(1, MAX_RUN);
        let len = texts.iter().map(|text| text.len()).sum::<usize>() * SLOTS_PER_TOKEN / 32 + 1;
        let mut sieve = Self {
            window: min_len - run + 1,
            run,
            slots: vec![[0; 2]; len],
        };
        for text in texts {
            sieve.slots_of(text).for_each(|(index, bit)| {
                let [seen, again] = &mut sieve.slots[index];
                *again |= *seen & bit;
                *seen |= bit;
            });
        }
        sieve
    }

    /// Disjoint ranges of one of the texts. Each repeat of `min_len` or more lies inside one.
    pub fn stretches(&self, text: &[u8]) -> Vec<Range<usize>> {
        let mut stretches: Vec<Range<usize>> = Vec::new();
        // A bit for each of the latest windows: whether it is alone in its slot.
        let mut alone = u32::MAX;
        self.slots_of(text)
            .enumerate()
            .for_each(|(first, (index, bit))| {
                alone = alone << 1 | u32::from(self.slots[index][1] & bit == 0);
                if alone.trailing_zeros() as usize >= self.run {
                    let (start, end) = (first + 1 - self.run, first + self.window);
                    match stretches.last_mut() {
                        Some(last) if start <= last.end => last.end = end,
                        _ => stretches.push(start..end),
                    }
                }
            });
        stretches
    }

    /// The slot of each window, by a rolling hash.
    fn slots_of<'a>(&self, text: &'a [u8]) -> impl Iterator<Item = (usize, u32)> + use<'a> {
        const BASE: u64 = 0x9e37_79b9_7f4a_7c15;
        // To the index, a block is a parameter like any name.
        let value = |shape: u8| {
            u64::from(if shape == Kind::Block as u8 {
                Kind::Name as u8
            } else {
                shape
            })
        };
        let roll = move |hash: u64, shape: u8| hash.wrapping_add(value(shape)).wrapping_mul(BASE);
        let (head, rest) = text.split_at(text.len().min(self.window - 1));
        let (weight, len) = (
            BASE.wrapping_pow(self.window as u32),
            self.slots.len() as u64,
        );
        let mut partial = head.iter().copied().fold(0, roll);
        rest.iter().zip(text).map(move |(&last, &first)| {
            let hash = roll(partial, last);
            partial = hash.wrapping_sub(value(first).wrapping_mul(weight));
            (
                (((hash >> 32) * len) >> 32) as usize,
                1 << ((hash >> 27) & 31),
            )
        })
    }
}
