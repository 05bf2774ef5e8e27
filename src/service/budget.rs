//! The memory that indexes may take, and making room in it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Error, Result, Service};
use crate::intake::Document;

/// What a token takes in an index with its location, rounded up.
pub const INDEX_BYTES_PER_TOKEN: u64 = 64;
/// What a report takes for each token while it runs, beside the corpus.
const REPORT_BYTES_PER_TOKEN: u64 = 100;

pub fn for_report(tokens: u64) -> u64 {
    tokens * REPORT_BYTES_PER_TOKEN
}

pub fn for_scan<'a>(documents: impl IntoIterator<Item = &'a Arc<Document>>) -> u64 {
    for_report(tokens(documents))
}

pub fn for_index<'a>(documents: impl IntoIterator<Item = &'a Arc<Document>>) -> u64 {
    tokens(documents) * INDEX_BYTES_PER_TOKEN
}

fn tokens<'a>(documents: impl IntoIterator<Item = &'a Arc<Document>>) -> u64 {
    documents
        .into_iter()
        .map(|document| document.tokens.len() as u64)
        .sum()
}

pub struct Budget {
    pub limit: u64,
    used: AtomicU64,
}

/// A part of the budget, which goes back when this is dropped.
pub struct Reservation {
    budget: Arc<Budget>,
    bytes: u64,
}

impl Budget {
    /// Without a limit, half of the memory of the machine or container: the rest is for uploads, parsers and growth.
    pub fn new(limit: Option<u64>) -> Arc<Self> {
        Arc::new(Self {
            limit: limit
                .or_else(|| Some(crate::system::memory_bytes()? / 2))
                .unwrap_or(4 << 30),
            used: AtomicU64::new(0),
        })
    }

    pub fn used(&self) -> u64 {
        self.used.load(Ordering::Relaxed)
    }

    pub fn has_room(&self, bytes: u64) -> bool {
        self.used().saturating_add(bytes) <= self.limit
    }

    fn take(self: &Arc<Self>, bytes: u64) -> Option<Reservation> {
        let fits = |used: u64| used.checked_add(bytes).filter(|&used| used <= self.limit);
        self.used
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, fits)
            .ok()
            .map(|_| Reservation {
                budget: self.clone(),
                bytes,
            })
    }

    /// Refuses what would not fit even alone.
    pub fn check_fits(&self, bytes: u64) -> Result<()> {
        let refusal = || {
            format!(
                "this needs {bytes} bytes of memory or more, and the budget is {} (--max-memory-bytes): raise it, or split the corpus",
                self.limit
            )
        };
        (bytes <= self.limit)
            .then_some(())
            .ok_or_else(|| Error::TooLarge(refusal()))
    }
}

impl Reservation {
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// Replaces an estimate by what was measured.
    pub fn settle(&mut self, bytes: u64) {
        self.budget.used.fetch_add(bytes, Ordering::Relaxed);
        self.budget
            .used
            .fetch_sub(std::mem::replace(&mut self.bytes, bytes), Ordering::Relaxed);
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.settle(0);
    }
}

impl Service {
    /// Takes `bytes` for a caller that holds `held` already, evicting the corpora that were idle longest.
    pub(super) fn reserve(&self, bytes: u64, held: u64) -> Result<Reservation> {
        self.budget.check_fits(bytes.saturating_add(held))?;
        if let Some(reservation) = self.budget.take(bytes) {
            return Ok(reservation);
        }
        let mut slots: Vec<_> = self.slots.read().values().cloned().collect();
        slots.sort_by_cached_key(|slot| slot.last_used());
        let mut evicted = slots.iter().filter(|slot| slot.evict_if_idle());
        evicted
            .find_map(|_| self.budget.take(bytes))
            .ok_or_else(|| {
                Error::Busy("other work holds the memory budget: try again shortly".into())
            })
    }
}
