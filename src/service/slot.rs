//! The holder of one corpus: its latest snapshot if it is in memory, and the turn to change it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Instant;

use parking_lot::Mutex;
use tokio::sync::{Notify, OwnedMutexGuard};

use super::snapshot::Snapshot;
use super::{Error, Result};
use crate::store::{CorpusId, Revision};

pub struct Slot {
    pub id: CorpusId,
    pub name: String,
    /// Whether a merge of this corpus waits for its time to run.
    pub awaits_merge: AtomicBool,
    /// Held by whoever loads the corpus or installs a snapshot.
    turn: Arc<tokio::sync::Mutex<TurnState>>,
    /// Locked only to copy or swap a pointer.
    snapshot: Mutex<Option<Arc<Snapshot>>>,
    installed: Notify,
    /// The latest that the catalogue is known to have.
    revision: AtomicU64,
    /// When a request last named this corpus.
    last_used: Mutex<Option<Instant>>,
}

/// The sole right to change a corpus, until it is dropped.
pub type Turn = OwnedMutexGuard<TurnState>;

pub struct TurnState {
    /// Tells those who waited for the turn that the corpus went meanwhile.
    pub deleted: bool,
}

impl Slot {
    pub fn new(id: CorpusId, name: String) -> Arc<Self> {
        Arc::new(Self {
            id,
            name,
            awaits_merge: AtomicBool::new(false),
            turn: Arc::new(TurnState { deleted: false }.into()),
            snapshot: Mutex::new(None),
            installed: Notify::new(),
            revision: AtomicU64::new(0),
            last_used: Mutex::new(None),
        })
    }

    pub async fn take_turn(&self) -> Result<Turn> {
        let turn = self.turn.clone().lock_owned().await;
        if turn.deleted {
            return Err(Error::no_corpus(&self.name));
        }
        Ok(turn)
    }

    pub fn hear_of(&self, revision: Revision) {
        self.revision.fetch_max(revision, Ordering::AcqRel);
    }

    pub fn latest_revision(&self) -> Revision {
        self.revision.load(Ordering::Acquire)
    }

    /// The corpus, if it is in memory. It may be behind the catalogue.
    pub fn snapshot(&self) -> Option<Arc<Snapshot>> {
        self.snapshot.lock().clone()
    }

    /// Waits until somebody has installed a snapshot with this revision, or a later one.
    pub async fn snapshot_from(&self, revision: Revision) -> Arc<Snapshot> {
        loop {
            // It hears of all that is installed after it was made.
            let installed = self.installed.notified();
            if let Some(snapshot) = self.snapshot().filter(|it| it.revision >= revision) {
                return snapshot;
            }
            installed.await;
        }
    }

    /// From now on, queries get this snapshot.
    pub fn install(&self, snapshot: Snapshot, _: &Turn) -> Arc<Snapshot> {
        let snapshot = Arc::new(snapshot);
        // Freeing a segment takes time. With a name, the old snapshot is dropped after the lock.
        let _old = self.snapshot.lock().replace(snapshot.clone());
        self.installed.notify_waiters();
        snapshot
    }

    pub fn is_loaded(&self) -> bool {
        self.snapshot.lock().is_some()
    }

    pub fn note_use(&self) {
        *self.last_used.lock() = Some(Instant::now());
    }

    pub fn last_used(&self) -> Option<Instant> {
        *self.last_used.lock()
    }

    /// Drops the corpus from memory if nobody uses it, and says whether it did.
    pub fn evict_if_idle(&self) -> bool {
        // An empty one would free nothing.
        let is_idle = |it: &mut Arc<Snapshot>| it.is_idle() && it.reserved_bytes() > 0;
        let Some(_evicted) = self.snapshot.lock().take_if(is_idle) else {
            return false;
        };
        tracing::info!(corpus = self.name, "evicted from memory");
        true
    }

    /// The next query loads the corpus from the catalogue.
    pub fn unload(&self) {
        let _old = self.snapshot.lock().take();
    }
}
