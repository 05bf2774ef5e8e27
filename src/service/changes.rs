//! Changes a corpus in the catalogue and in memory: stage, commit, publish. The parent module says
//! why in that order.

use std::sync::Arc;

use super::budget::{self, Reservation};
use super::files::Prepared;
use super::slot::{Slot, Turn};
use super::{Error, Result, Service};
use crate::detect::Batch;
use crate::intake::Document;
use crate::store::{self, LeftOut, Revision, Stored, Upload};

/// Files that are indexed, but in no snapshot yet.
#[derive(Default)]
struct Staged {
    batch: Batch,
    memory: Option<Reservation>,
}

impl Service {
    pub(super) async fn add_files(
        self: &Arc<Self>,
        slot: Arc<Slot>,
        Prepared { files, documents }: Prepared,
        left_out: LeftOut,
    ) -> Result<Stored> {
        slot.note_use();
        let bytes = budget::for_index(files.iter().map(|file| file.tokens as u64).sum());
        let mut staged = self.stage(&slot, &documents, bytes).await?;
        let turn = slot.take_turn().await?;
        if staged.is_none() {
            // Whoever had the turn may have loaded the corpus.
            staged = self.stage(&slot, &documents, bytes).await?;
        }
        let upload = Upload {
            files,
            left_out,
            encoding: self.intake().encoding_name(),
            max_tokens: self.budget.max_tokens(),
        };
        self.detached(async move |service| {
            let outcome = service.store.put_files(slot.id, upload).await;
            let stored = outcome.map_err(|error| service.after_failure(&slot, error))?;
            let removed = stored.removed.clone();
            service
                .publish(
                    slot,
                    turn,
                    stored.revision,
                    removed,
                    staged.unwrap_or_default(),
                )
                .await?;
            Ok(stored)
        })
        .await
    }

    pub(super) async fn remove_file(self: &Arc<Self>, slot: Arc<Slot>, path: String) -> Result<()> {
        let turn = slot.take_turn().await?;
        self.detached(async move |service| {
            let outcome = service.store.delete_file(slot.id, &path).await;
            let revision = outcome.map_err(|error| service.after_failure(&slot, error))?;
            let revision = revision.ok_or_else(|| Error::no_file(&path))?;
            service
                .publish(slot, turn, revision, vec![path], Staged::default())
                .await
        })
        .await
    }

    /// `None` if the corpus is not in memory. A change does not load it: the next query does.
    async fn stage(
        self: &Arc<Self>,
        slot: &Slot,
        documents: &[Arc<Document>],
        bytes: u64,
    ) -> Result<Option<Staged>> {
        let Some(snapshot) = slot.snapshot() else {
            return Ok(None);
        };
        let documents = documents.to_vec();
        self.heavy(move |service| {
            let memory = Some(service.reserve_beside(bytes, snapshot.reserved_bytes())?);
            let len = snapshot.corpus.visible_len() + budget::tokens_of(&documents) as usize;
            drop(snapshot);
            let batch = Batch::new(documents.into_iter(), len)?;
            Ok(Some(Staged { batch, memory }))
        })
        .await
    }

    async fn publish(
        self: &Arc<Self>,
        slot: Arc<Slot>,
        turn: Turn,
        revision: Revision,
        removed: Vec<String>,
        Staged { batch, memory }: Staged,
    ) -> Result<()> {
        let changed = slot.clone();
        self.blocking(move |service| {
            // If another server's change lies between, the next query catches up with both.
            let Some(latest) = slot.snapshot().filter(|it| it.revision + 1 == revision) else {
                return Ok(());
            };
            match latest.changed(revision, &removed, batch) {
                Ok(next) => _ = slot.install(next, &turn),
                // The change is stored, so it must not be refused now.
                Err(_) => slot.unload(),
            }
            drop(memory);
            service.evict_until(|| service.budget.has_room(0));
            Ok(())
        })
        .await?;
        self.merge_if_due(&changed);
        Ok(())
    }

    /// After a failed write only the catalogue knows whether it took effect, so the index goes.
    /// That is not needed if the write is known to have been stopped, or if each query asks the
    /// catalogue anyway.
    fn after_failure(&self, slot: &Slot, error: store::Error) -> Error {
        match error {
            store::Error::TooManyTokens(tokens) => self.budget.refusal(budget::for_index(tokens)),
            _ if self.store.is_shared() => error.into(),
            store::Error::Full(_) => error.into(),
            _ => {
                slot.unload();
                error.into()
            }
        }
    }
}
