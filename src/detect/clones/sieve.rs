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

use crate::detect::interrupt;
use crate::detect::windows::shape_hashes;

/// With so many, about one window in five shares its bucket by chance.
const BUCKETS_PER_TOKEN: usize = 4;
const BUCKETS_PER_ROW: usize = 32;
/// So many shared buckets in a row are hardly ever chance.
const MAX_STREAK: usize = 8;

pub struct Sieve {
    /// The number of shapes in a window.
    window: usize,
    /// The number of windows in the shortest repeat.
    streak: usize,
    rows: Vec<Row>,
}

/// Some buckets, with a bit for each. Both fields lie together, so a hit costs one cache miss.
#[derive(Clone, Copy, Default)]
struct Row {
    hit: u32,
    hit_again: u32,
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
        let streak = (min_len / 4).clamp(1, MAX_STREAK);
        let window = min_len - streak + 1;
        let tokens: usize = texts.iter().map(|text| text.len()).sum();
        let row_count = tokens * BUCKETS_PER_TOKEN / BUCKETS_PER_ROW + 1;
        let mut rows = vec![Row::default(); row_count];
        for text in texts {
            for hash in shape_hashes(text, window) {
                let bucket = Bucket::of(hash, row_count);
                let row = &mut rows[bucket.row];
                row.hit_again |= row.hit & bucket.bit;
                row.hit |= bucket.bit;
            }
        }
        Self {
            window,
            streak,
            rows,
        }
    }

    /// Disjoint ranges of one of the texts. Each repeat of `min_len` or more lies inside one.
    pub fn stretches(&self, text: &[u8]) -> Vec<Range<usize>> {
        interrupt::check();
        let mut stretches: Vec<Range<usize>> = Vec::new();
        // A bit for each of the latest windows, the newest lowest: whether it is alone in its
        // bucket. A counter would need a branch that is hard to predict.
        let mut alone = u32::MAX;
        for (window_start, hash) in shape_hashes(text, self.window).enumerate() {
            let bucket = Bucket::of(hash, self.rows.len());
            let is_alone = self.rows[bucket.row].hit_again & bucket.bit == 0;
            alone = alone << 1 | u32::from(is_alone);
            if alone.trailing_zeros() as usize >= self.streak {
                let start = window_start + 1 - self.streak;
                let end = window_start + self.window;
                match stretches.last_mut() {
                    Some(last) if start <= last.end => last.end = end,
                    _ => stretches.push(start..end),
                }
            }
        }
        stretches
    }
}
