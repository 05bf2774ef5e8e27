//! The memory that indexes and reports may take, and making room in it.
//!
//! Work reserves an estimate from its number of tokens before it starts. If the budget is short,
//! idle corpora are evicted. What would not fit even alone is `TooLarge`, and what does not fit
//! beside the work in progress is `Busy`.
//!
//! A corpus may grow until its estimate is the whole budget. That depends on its files alone, and
//! not on how they happen to lie in memory, so a corpus that was accepted loads again. Work on such
//! a corpus could never get memory beside it. So the work may *overdraw* the budget, by as much as
//! its own corpus takes.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use super::{Error, Result, Service};
use crate::intake::Document;

/// What a token takes in an index with its location, rounded up.
const INDEX_BYTES_PER_TOKEN: u64 = 64;
/// What a report takes for each token while it runs, beside the corpus.
const REPORT_BYTES_PER_TOKEN: u64 = 100;
/// The budget where the machine's memory is not known.
const FALLBACK_LIMIT: u64 = 4 << 30;
/// How often a report that waits for memory asks again.
const RETRY: Duration = Duration::from_millis(200);

pub fn for_report(tokens: u64) -> u64 {
    tokens * REPORT_BYTES_PER_TOKEN
}

pub fn for_scan<'a>(documents: impl IntoIterator<Item = &'a Arc<Document>>) -> u64 {
    for_report(tokens_of(documents))
}

pub fn for_index(tokens: u64) -> u64 {
    tokens * INDEX_BYTES_PER_TOKEN
}

pub fn tokens_of<'a>(documents: impl IntoIterator<Item = &'a Arc<Document>>) -> u64 {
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
    /// Without a limit, half of the memory of the machine or container. The rest is for uploads,
    /// parsers and growth.
    pub fn new(limit: Option<u64>) -> Arc<Self> {
        let half_of_memory = || crate::system::memory_bytes().map(|bytes| bytes / 2);
        Arc::new(Self {
            limit: limit.or_else(half_of_memory).unwrap_or(FALLBACK_LIMIT),
            used: AtomicU64::new(0),
        })
    }

    pub fn used(&self) -> u64 {
        self.used.load(Ordering::Relaxed)
    }

    pub fn has_room(&self, bytes: u64) -> bool {
        self.used().saturating_add(bytes) <= self.limit
    }

    /// The most that one corpus may have.
    pub fn max_tokens(&self) -> u64 {
        self.limit / INDEX_BYTES_PER_TOKEN
    }

    /// What to reserve for the index of a stored corpus. One whose estimate is over the budget may
    /// still have been accepted with it: by release 0.1, or when its files gave fewer tokens.
    pub fn for_loading(&self, tokens: u64) -> Result<u64> {
        let bytes = for_index(tokens);
        if bytes / 2 > self.limit {
            return Err(self.refusal(bytes));
        }
        Ok(bytes.min(self.limit))
    }

    /// For a corpus that has no files yet.
    pub fn nothing(self: &Arc<Self>) -> Reservation {
        Reservation {
            budget: self.clone(),
            bytes: 0,
        }
    }

    /// Evicts nothing. It may pass the limit by `overdraft`.
    pub fn take(self: &Arc<Self>, bytes: u64, overdraft: u64) -> Result<Reservation> {
        let most = self.limit.saturating_add(overdraft);
        let fits = |used: u64| used.checked_add(bytes).filter(|&used| used <= most);
        let taken = (self.used).fetch_update(Ordering::Relaxed, Ordering::Relaxed, fits);
        if taken.is_err() {
            let advice = "other work holds the memory budget: try again shortly";
            return Err(Error::Busy(advice.into()));
        }
        Ok(Reservation {
            budget: self.clone(),
            bytes,
        })
    }

    /// Refuses what would not fit even alone.
    pub fn check_fits(&self, bytes: u64) -> Result<()> {
        if bytes > self.limit {
            return Err(self.refusal(bytes));
        }
        Ok(())
    }

    pub fn refusal(&self, bytes: u64) -> Error {
        Error::TooLarge(format!(
            "this needs {bytes} bytes of memory or more, and the budget is {} \
             (--max-memory-bytes): raise it, or split the corpus",
            self.limit
        ))
    }
}

impl Reservation {
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// Replaces an estimate by what was measured.
    pub fn settle(&mut self, bytes: u64) {
        // Adding first, so that nobody sees room that is not there.
        self.budget.used.fetch_add(bytes, Ordering::Relaxed);
        self.budget.used.fetch_sub(self.bytes, Ordering::Relaxed);
        self.bytes = bytes;
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.settle(0);
    }
}

impl Service {
    /// Evicts the corpora that were idle longest, until `is_enough` or none is left.
    pub(super) fn evict_until(&self, is_enough: impl Fn() -> bool) {
        if is_enough() {
            return;
        }
        let mut slots = self.known_slots();
        slots.sort_by_cached_key(|slot| slot.last_used());
        for slot in &slots {
            if slot.evict_if_idle() && is_enough() {
                return;
            }
        }
    }

    fn make_room(&self, bytes: u64) -> Result<()> {
        self.budget.check_fits(bytes)?;
        self.evict_until(|| self.budget.has_room(bytes));
        Ok(())
    }

    pub(super) fn reserve(&self, bytes: u64) -> Result<Reservation> {
        self.make_room(bytes)?;
        self.budget.take(bytes, 0)
    }

    /// For work on a corpus that takes `corpus_bytes`, and whose snapshot the caller holds.
    pub(super) fn reserve_beside(&self, bytes: u64, corpus_bytes: u64) -> Result<Reservation> {
        self.make_room(bytes)?;
        // If replaced files pile up faster than they are merged away, this ends the uploads.
        let overdraft = corpus_bytes.min(self.budget.limit);
        self.budget.take(bytes, overdraft)
    }

    /// For a report, which has no client that could try again.
    pub(super) async fn wait_for_memory(self: &Arc<Self>, bytes: u64) -> Result<Reservation> {
        loop {
            match self.blocking(move |service| service.reserve(bytes)).await {
                Err(Error::Busy(_)) => tokio::time::sleep(RETRY).await,
                outcome => return outcome,
            }
        }
    }
}
