//! The holder of one corpus: its index if that is in memory, and the turn to change it.

use std::sync::Arc;
use std::time::Instant;

use parking_lot::{Mutex, RwLock};
use tokio::sync::OwnedMutexGuard;

use super::live::{Live, SharedLive};
use super::{Error, Result};
use crate::store::{self, CorpusId};

pub struct Slot {
    pub id: CorpusId,
    pub name: String,
    /// Held by whoever changes, loads or rebuilds the corpus.
    turn: Arc<tokio::sync::Mutex<TurnState>>,
    loaded: Mutex<Option<Loaded>>,
}

/// The sole right to change a corpus, until it is dropped.
pub type Turn = OwnedMutexGuard<TurnState>;

pub struct TurnState {
    /// Tells those who waited for the turn that the corpus went meanwhile.
    pub deleted: bool,
}

struct Loaded {
    live: SharedLive,
    last_used: Instant,
}

impl Slot {
    pub fn new(id: CorpusId, name: String) -> Arc<Self> {
        Arc::new(Self {
            id,
            name,
            turn: Arc::new(TurnState { deleted: false }.into()),
            loaded: Mutex::new(None),
        })
    }

    pub async fn take_turn(&self) -> Result<Turn> {
        let turn = self.turn.clone().lock_owned().await;
        if turn.deleted {
            return Err(Error::no_corpus(&self.name));
        }
        Ok(turn)
    }

    /// The corpus, if it is in memory. This counts as a use.
    pub fn live(&self) -> Option<SharedLive> {
        let mut guard = self.loaded.lock();
        let loaded = guard.as_mut()?;
        loaded.last_used = Instant::now();
        Some(loaded.live.clone())
    }

    /// The caller must have the turn.
    pub fn install(&self, mut live: Live) -> SharedLive {
        live.settle_memory();
        let live = Arc::new(RwLock::new(live));
        let loaded = Loaded {
            live: live.clone(),
            last_used: Instant::now(),
        };
        // Freeing an index takes time. With a name, the old one is dropped after the lock.
        let _old = self.loaded.lock().replace(loaded);
        live
    }

    pub fn is_loaded(&self) -> bool {
        self.loaded.lock().is_some()
    }

    pub fn last_used(&self) -> Option<Instant> {
        self.loaded.lock().as_ref().map(|loaded| loaded.last_used)
    }

    /// Drops the index if the slot has the only reference to it, and says whether it did.
    pub fn evict_if_idle(&self) -> bool {
        let is_idle = |loaded: &mut Loaded| Arc::strong_count(&loaded.live) == 1;
        let Some(_evicted) = self.loaded.lock().take_if(is_idle) else {
            return false;
        };
        tracing::info!(corpus = self.name, "evicted from memory");
        true
    }

    /// The next request loads the corpus from the catalogue. The caller must have the turn.
    pub fn unload(&self) {
        let _old = self.loaded.lock().take();
    }

    /// Drops the index after a failed write, since only the catalogue knows whether that took
    /// effect. A full disk is the exception: it is known to have stopped the write.
    pub fn distrust(&self, error: store::Error) -> Error {
        if !matches!(error, store::Error::Full(_)) {
            self.unload();
        }
        error.into()
    }
}
