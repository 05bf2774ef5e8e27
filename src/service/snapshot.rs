//! One state of a corpus in memory. It never changes: a change makes its successor.

use std::sync::Arc;

use parking_lot::Mutex;

use super::budget::Reservation;
use crate::detect::{Batch, Corpus};
use crate::intake::Skipped;
use crate::pdawg;
use crate::store::Revision;

pub struct Snapshot {
    pub corpus: Corpus,
    /// The revision of the catalogue that it shows.
    pub revision: Revision,
    /// Stored files that this version cannot tokenize.
    pub skipped: Vec<Skipped>,
    /// A snapshot shares most of its memory with those before it, and so it shares their
    /// reservation. That has the size of the latest, and goes back when the last of them is dropped.
    memory: Arc<Mutex<Reservation>>,
}

impl Snapshot {
    pub fn new(
        corpus: Corpus,
        revision: Revision,
        skipped: Vec<Skipped>,
        mut memory: Reservation,
    ) -> Self {
        memory.settle(corpus.heap_bytes() as u64);
        Self {
            corpus,
            revision,
            skipped,
            memory: Arc::new(Mutex::new(memory)),
        }
    }

    pub fn changed(
        &self,
        revision: Revision,
        removed: &[String],
        batch: Batch,
    ) -> Result<Self, pdawg::Error> {
        let mut next = self.succeeded_by(self.corpus.changed(removed, batch)?);
        next.revision = revision;
        let is_gone =
            |path: &String| removed.contains(path) || next.corpus.document(path).is_some();
        next.skipped.retain(|skip| !is_gone(&skip.path));
        Ok(next)
    }

    pub fn succeeded_by(&self, corpus: Corpus) -> Self {
        self.memory.lock().settle(corpus.heap_bytes() as u64);
        Self {
            corpus,
            revision: self.revision,
            skipped: self.skipped.clone(),
            memory: self.memory.clone(),
        }
    }

    pub fn reserved_bytes(&self) -> u64 {
        self.memory.lock().bytes()
    }

    /// Whether dropping this would free the corpus: nobody else holds it, or an earlier one.
    pub fn is_idle(self: &Arc<Self>) -> bool {
        Arc::strong_count(self) == 1 && Arc::strong_count(&self.memory) == 1
    }
}
