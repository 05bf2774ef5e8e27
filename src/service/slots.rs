//! Finds the slot of a corpus by its name.
//!
//! A server that has its catalogue to itself knows every corpus. One that shares it asks the
//! catalogue each time, since another may have created, changed or deleted the corpus.

use std::sync::Arc;

use super::slot::Slot;
use super::{Error, Result, Service};
use crate::store::Head;

impl Service {
    pub(super) async fn slot(&self, name: &str) -> Result<Arc<Slot>> {
        let known = self.slots.read().get(name).cloned();
        if !self.store.is_shared() {
            return known.ok_or_else(|| Error::no_corpus(name));
        }
        let Some(head) = self.store.head(name).await? else {
            known.inspect(|slot| self.forget_slot(slot));
            return Err(Error::no_corpus(name));
        };
        Ok(self.slot_for(head))
    }

    /// By name.
    pub(super) async fn all_slots(&self) -> Result<Vec<Arc<Slot>>> {
        if !self.store.is_shared() {
            return Ok(self.known_slots());
        }
        self.read_slots().await
    }

    /// Brings the slots in line with the catalogue.
    pub(super) async fn read_slots(&self) -> Result<Vec<Arc<Slot>>> {
        let known = self.known_slots();
        let heads = self.store.heads().await?.into_iter();
        let slots: Vec<_> = heads.map(|head| self.slot_for(head)).collect();
        for old in known {
            if slots
                .binary_search_by(|slot| slot.name.cmp(&old.name))
                .is_err()
            {
                self.forget_slot(&old);
            }
        }
        Ok(slots)
    }

    pub(super) fn known_slots(&self) -> Vec<Arc<Slot>> {
        self.slots.read().values().cloned().collect()
    }

    /// Answers of the catalogue may overtake each other, so a later corpus of the name stays.
    fn slot_for(&self, head: Head) -> Arc<Slot> {
        let mut slots = self.slots.write();
        let slot = match slots.get(&head.name) {
            Some(known) if known.id == head.id => known.clone(),
            Some(known) if known.id > head.id => Slot::new(head.id, head.name),
            _ => {
                let slot = Slot::new(head.id, head.name.clone());
                free_aside(slots.insert(head.name, slot.clone()));
                slot
            }
        };
        slot.hear_of(head.revision);
        slot
    }

    pub(super) fn forget_slot(&self, gone: &Slot) {
        let mut slots = self.slots.write();
        if slots.get(&gone.name).is_some_and(|slot| slot.id == gone.id) {
            free_aside(slots.remove(&gone.name));
        }
    }
}

/// Freeing a large index takes too long for an async thread.
fn free_aside(slot: Option<Arc<Slot>>) {
    if let Some(slot) = slot {
        tokio::task::spawn_blocking(move || slot.unload());
    }
}
