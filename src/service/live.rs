//! A corpus while it is in memory.

use std::sync::Arc;

use parking_lot::RwLock;

use super::budget::Reservation;
use crate::detect::{Corpus, Staged};
use crate::intake::Skipped;

/// Whoever queries or changes a corpus holds one of these, which keeps it from being evicted.
pub type SharedLive = Arc<RwLock<Live>>;

pub struct Live {
    pub corpus: Corpus,
    /// Stored files that this version cannot tokenize.
    pub skipped: Vec<Skipped>,
    pub memory: Reservation,
}

impl Live {
    /// Sets the reservation to what the corpus really takes.
    pub fn settle_memory(&mut self) {
        self.memory.settle(self.corpus.heap_bytes() as u64);
    }

    /// Shows staged files to queries. Returns the number of new paths.
    pub fn publish(&mut self, staged: Vec<Staged>) -> usize {
        let before = self.path_count();
        for file in staged {
            self.corpus.publish(file);
        }
        self.skipped
            .retain(|skip| self.corpus.document(&skip.path).is_none());
        self.path_count() - before
    }

    pub fn remove(&mut self, path: &str) {
        self.corpus.remove(path);
        self.skipped.retain(|skip| skip.path != path);
    }

    fn path_count(&self) -> usize {
        self.corpus.len() + self.skipped.len()
    }
}
