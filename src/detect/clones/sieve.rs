//! Finds the stretches that may lie in a repeat, so that a scan need not index the rest.
//!
//! Indexing is dear, and most code occurs once. So every *window* of a fixed number of shapes is
//! first hashed to a *bucket*, which remembers only whether it was hit once or more often. A window
//! that is alone in its bucket occurs once, and so lies in no repeat.
//!
//! Windows also share buckets by chance. They are therefore a little shorter than the shortest
//! repeat, which then holds a *streak* of them in a row. For repeats of 8 shapes, a window has 7
//! and a streak is 2:
//!
//! ```text
//! texts:   xabcdefghy   zabcdefghw
//! xabcdef  alone
//! abcdefg  shared  \  a streak: `abcdefgh` is kept
//! bcdefgh  shared  /
//! cdefghy  alone
//! ```
//!
//! Invariant: every repeat of `min_len` or more lies whole inside one stretch. A collision keeps
//! more than is needed, which costs time and never a result.

use std::ops::Range;

use rayon::prelude::*;

use crate::detect::interrupt;
use crate::detect::windows::shape_hashes;

/// With so many, about one window in five shares its bucket by chance.
const BUCKETS_PER_TOKEN: usize = 4;
const BUCKETS_PER_ROW: usize = 32;
/// So many shared buckets in a row are hardly ever chance.
const MAX_STREAK: usize = 8;

/// Each thread fills rows of its own, so more would cost more memory than they save time.
const MAX_THREADS: usize = 4;

#[derive(Clone, Copy)]
pub struct Windows {
    /// The number of shapes in each.
    pub len: usize,
    /// How many of them the shortest repeat holds.
    pub streak: usize,
}

impl Windows {
    pub fn in_repeat_of(min_len: usize) -> Self {
        let streak = (min_len / 4).clamp(1, MAX_STREAK);
        Self {
            len: min_len - streak + 1,
            streak,
        }
    }
}

pub struct Sieve {
    windows: Windows,
    rows: Vec<Row>,
}

/// Some buckets, with a bit for each. Both fields lie together, so a hit costs one cache miss.
#[derive(Clone, Copy, Default)]
struct Row {
    hit: u32,
    hit_again: u32,
}

impl Row {
    fn add_hits(&mut self, bits: u32) {
        self.hit_again |= self.hit & bits;
        self.hit |= bits;
    }
}

fn merge_rows(mut rows: Vec<Row>, others: Vec<Row>) -> Vec<Row> {
    for (row, other) in rows.iter_mut().zip(others) {
        row.add_hits(other.hit);
        row.hit_again |= other.hit_again;
    }
    rows
}

struct Bucket {
    row: usize,
    /// A mask with one bit set.
    bit: u32,
}

impl Bucket {
    /// The top 32 bits of the hash, scaled to the number of rows, choose the row. The next five
    /// choose the bit.
    fn of(hash: u64, row_count: usize) -> Self {
        Self {
            row: (((hash >> 32) * row_count as u64) >> 32) as usize,
            bit: 1 << ((hash >> 27) & 31),
        }
    }
}

impl Sieve {
    pub fn new(texts: &[&[u8]], min_len: usize) -> Self {
        let windows = Windows::in_repeat_of(min_len);
        let tokens: usize = texts.iter().map(|text| text.len()).sum();
        let row_count = tokens * BUCKETS_PER_TOKEN / BUCKETS_PER_ROW + 1;
        let threads = rayon::current_num_threads().min(MAX_THREADS);
        let rows_of_share = |thread| {
            let mut rows = vec![Row::default(); row_count];
            for text in texts.iter().skip(thread).step_by(threads) {
                for hash in shape_hashes(text, windows.len) {
                    let bucket = Bucket::of(hash, row_count);
                    rows[bucket.row].add_hits(bucket.bit);
                }
            }
            rows
        };
        let shares = (0..threads).into_par_iter().map(rows_of_share);
        let rows = shares.reduce_with(merge_rows).expect("there is a thread");
        Self { windows, rows }
    }

    /// Disjoint ranges of one of the texts. Each repeat of `min_len` or more lies inside one.
    pub fn stretches(&self, text: &[u8]) -> Vec<Range<usize>> {
        interrupt::check();
        let Windows { len, streak } = self.windows;
        let mut stretches: Vec<Range<usize>> = Vec::new();
        // A bit for each of the latest windows, the newest lowest: whether it is alone in its
        // bucket. A counter would need a branch that is hard to predict.
        let mut alone = u32::MAX;
        for (window_start, hash) in shape_hashes(text, len).enumerate() {
            let bucket = Bucket::of(hash, self.rows.len());
            let is_alone = self.rows[bucket.row].hit_again & bucket.bit == 0;
            alone = alone << 1 | u32::from(is_alone);
            if alone.trailing_zeros() as usize >= streak {
                let start = window_start + 1 - streak;
                let end = window_start + len;
                match stretches.last_mut() {
                    Some(last) if start <= last.end => last.end = end,
                    _ => stretches.push(start..end),
                }
            }
        }
        stretches
    }
}
