//! Merges the segments of corpora in the background, one merge at a time.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::slot::Slot;
use super::{Error, Result, Service, budget};

impl Service {
    /// Call this after each change. The corpora that need merges take turns, with one each.
    pub(super) fn merge_if_due(self: &Arc<Self>, slot: &Arc<Slot>) {
        let is_due = (slot.snapshot()).is_some_and(|snapshot| snapshot.corpus.is_merge_due());
        if !is_due || slot.awaits_merge.swap(true, Ordering::AcqRel) {
            return;
        }
        let (service, slot) = (self.clone(), slot.clone());
        tokio::spawn(async move {
            let _running = service.merging.acquire().await;
            slot.awaits_merge.store(false, Ordering::Release);
            match service.merge(&slot).await {
                Ok(()) => service.merge_if_due(&slot),
                // The corpus is gone, or its next change tries again.
                Err(Error::NotFound(_) | Error::Busy(_)) => {}
                Err(error) => tracing::error!(corpus = slot.name, %error, "cannot merge"),
            }
        });
    }

    /// Holds no snapshot while it indexes, so the corpus may change, or even be evicted.
    async fn merge(self: &Arc<Self>, slot: &Arc<Slot>) -> Result<()> {
        let Some(snapshot) = slot.snapshot() else {
            return Ok(());
        };
        let Some(merge) = snapshot.corpus.next_merge() else {
            return Ok(());
        };
        let bytes = budget::for_index(budget::tokens_of(&merge.documents));
        let _memory = self.budget.take(bytes, snapshot.reserved_bytes())?;
        drop(snapshot);
        let merged = self.heavy(|_| Ok(merge.run()?)).await?;

        let turn = slot.take_turn().await?;
        let slot = slot.clone();
        self.blocking(move |_| {
            if let Some(latest) = slot.snapshot() {
                slot.install(
                    latest.succeeded_by(latest.corpus.with_merged(merged)),
                    &turn,
                );
                tracing::debug!(corpus = slot.name, "segments merged");
            }
            Ok(())
        })
        .await
    }
}
