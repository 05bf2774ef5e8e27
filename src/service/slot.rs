//! The holder of one corpus: its latest snapshot if it is in memory, and the turn to change it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use parking_lot::Mutex;
use tokio::sync::OwnedMutexGuard;

use super::snapshot::Snapshot;
use super::{Error, Result};
use crate::store::CorpusId;

pub struct Slot {
    pub id: CorpusId,
    pub name: String,
    /// Whether a merge of this corpus waits for its time to run.
    pub awaits_merge: AtomicBool,
    /// Held by whoever loads the corpus or installs a snapshot.
    turn: Arc<tokio::sync::Mutex<TurnState>>,
    /// Locked only to copy or swap a pointer.
    loaded: Mutex<Option<Loaded>>,
}

/// The sole right to change a corpus, until it is dropped.
pub type Turn = OwnedMutexGuard<TurnState>;

pub struct TurnState {
    /// Tells those who waited for the turn that the corpus went meanwhile.
    pub deleted: bool,
}

struct Loaded {
    snapshot: Arc<Snapshot>,
    last_used: Instant,
}

impl Slot {
    pub fn new(id: CorpusId, name: String) -> Arc<Self> {
        Arc::new(Self {
            id,
            name,
            awaits_merge: AtomicBool::new(false),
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
    pub fn snapshot(&self) -> Option<Arc<Snapshot>> {
        let mut guard = self.loaded.lock();
        let loaded = guard.as_mut()?;
        loaded.last_used = Instant::now();
        Some(loaded.snapshot.clone())
    }

    /// From now on, queries get this snapshot.
    pub fn install(&self, snapshot: Snapshot, _: &Turn) -> Arc<Snapshot> {
        let snapshot = Arc::new(snapshot);
        let loaded = Loaded {
            snapshot: snapshot.clone(),
            last_used: Instant::now(),
        };
        // Freeing a segment takes time. With a name, the old snapshot is dropped after the lock.
        let _old = self.loaded.lock().replace(loaded);
        snapshot
    }

    pub fn is_loaded(&self) -> bool {
        self.loaded.lock().is_some()
    }

    pub fn last_used(&self) -> Option<Instant> {
        self.loaded.lock().as_ref().map(|loaded| loaded.last_used)
    }

    /// Drops the corpus from memory if nobody uses it, and says whether it did.
    pub fn evict_if_idle(&self) -> bool {
        // An empty one would free nothing.
        let is_idle =
            |loaded: &mut Loaded| loaded.snapshot.is_idle() && loaded.snapshot.reserved_bytes() > 0;
        let Some(_evicted) = self.loaded.lock().take_if(is_idle) else {
            return false;
        };
        tracing::info!(corpus = self.name, "evicted from memory");
        true
    }

    /// The next query loads the corpus from the catalogue.
    pub fn unload(&self, _: &Turn) {
        let _old = self.loaded.lock().take();
    }
}
