//! Gets a snapshot that is up to date: the one in memory, or that one brought up to date from the
//! log of changes, or else a new one from the catalogue.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use tokio::sync::mpsc;

use super::documents::BATCHES_AHEAD;
use super::slot::{Slot, Turn};
use super::snapshot::Snapshot;
use super::{Result, Service, budget};
use crate::detect::{Batch, Corpus};
use crate::store::{FileSet, KEPT_REVISIONS};

impl Service {
    /// Loads the stored corpora at the start. What does not fit now is loaded when it is asked for.
    pub(super) async fn load_all(self: Arc<Self>) {
        for slot in self.known_slots() {
            if self.is_at_hand(&slot).await.is_ok_and(|fits| fits)
                && let Err(error) = self.snapshot(&slot).await
            {
                tracing::error!(corpus = slot.name, %error, "cannot load the corpus");
            }
        }
        self.ready.store(true, Ordering::Release);
    }

    /// The corpus of this name, with every change that was acknowledged before now.
    pub(super) async fn snapshot_of(self: &Arc<Self>, corpus: &str) -> Result<Arc<Snapshot>> {
        let slot = self.slot(corpus).await?;
        slot.note_use();
        self.snapshot(&slot).await
    }

    /// One that has at least the latest revision that the slot has heard of. Loading goes on if the
    /// caller leaves.
    pub(super) async fn snapshot(self: &Arc<Self>, slot: &Arc<Slot>) -> Result<Arc<Snapshot>> {
        let wanted = slot.latest_revision();
        // Whoever has the turn may bring what is wanted, and the turn may go to others first.
        let turn = tokio::select! {
            biased;
            snapshot = slot.snapshot_from(wanted) => return Ok(snapshot),
            turn = slot.take_turn() => turn?,
        };
        let slot = slot.clone();
        self.detached(async move |service| {
            let mut snapshot = slot.snapshot();
            if let Some(old) = snapshot.take_if(|old| old.revision < wanted) {
                snapshot = service.catch_up(&slot, &turn, old).await?;
            }
            match snapshot {
                Some(snapshot) => Ok(snapshot),
                None => service.load(&slot, &turn).await,
            }
        })
        .await
    }

    /// Whether the corpus is in memory, or could be loaded without evicting another.
    pub(super) async fn is_at_hand(&self, slot: &Slot) -> Result<bool> {
        if slot.is_loaded() {
            return Ok(true);
        }
        let bytes = self
            .budget
            .for_loading(self.corpus_in(slot).await?.tokens)?;
        Ok(self.budget.has_room(bytes))
    }

    /// Indexes what other servers have changed. `None` if the log does not reach back so far.
    async fn catch_up(
        self: &Arc<Self>,
        slot: &Arc<Slot>,
        turn: &Turn,
        old: Arc<Snapshot>,
    ) -> Result<Option<Arc<Snapshot>>> {
        let (documents, reading) = self
            .documents(FileSet::ChangedSince(slot.id, old.revision))
            .await?;
        if reading.revision > old.revision + KEPT_REVISIONS {
            slot.unload();
            return Ok(None);
        }
        let next = self.heavy(move |service| {
            let tokens = budget::tokens_of(&documents);
            let bytes = budget::for_index(tokens).min(service.budget.limit);
            let _memory = service.reserve_beside(bytes, old.reserved_bytes())?;
            let batch = Batch::new(
                documents.into_iter(),
                old.corpus.visible_len() + tokens as usize,
            )?;
            let mut removed = reading.deleted;
            removed.extend(reading.skipped.iter().map(|skip| skip.path.clone()));
            let mut next = old.changed(reading.revision, &removed, batch)?;
            next.skipped.extend(reading.skipped);
            Ok(next)
        });
        let snapshot = slot.install(next.await?, turn);
        self.merge_if_due(slot);
        Ok(Some(snapshot))
    }

    /// Reads and decodes the next files while the last ones are indexed.
    async fn load(self: &Arc<Self>, slot: &Slot, turn: &Turn) -> Result<Arc<Snapshot>> {
        let tokens = self.corpus_in(slot).await?.tokens;
        let bytes = self.budget.for_loading(tokens)?;
        let memory = self.blocking(move |service| service.reserve(bytes)).await?;
        let (sender, mut batches) = mpsc::channel(BATCHES_AHEAD);
        let indexing = self.heavy(move |_| {
            let documents = std::iter::from_fn(move || batches.blocking_recv()).flatten();
            let batch = Batch::new(documents, tokens as usize)?;
            Ok(Corpus::default().changed(&[], batch)?)
        });
        let reading = self.send_documents(FileSet::Corpus(slot.id), sender);
        let (corpus, reading) = tokio::try_join!(indexing, reading)?;
        self.loads.fetch_add(1, Ordering::Relaxed);
        let snapshot = Snapshot::new(corpus, reading.revision, reading.skipped, memory);
        Ok(slot.install(snapshot, turn))
    }
}
