//! One corpus in memory: loading it from the catalogue, and rebuilding it when hidden files pile up.

use std::sync::Arc;
use std::time::Instant;

use parking_lot::{Mutex, RwLock};
use tokio::sync::OwnedMutexGuard;

use super::budget::{self, INDEX_BYTES_PER_TOKEN, Reservation};
use super::{Error, Result, Service};
use crate::detect::{Corpus, Staged};
use crate::intake::{Document, RawFile, Skipped};
use crate::lang::Tokens;
use crate::store::{self, CorpusId, StoredStream};

const LOAD_BATCH: u32 = 256;

pub struct Live {
    pub corpus: Corpus,
    /// Stored files that this version cannot tokenize.
    pub skipped: Vec<Skipped>,
    pub memory: Reservation,
}

impl Live {
    pub fn measure(&mut self) {
        self.memory.settle(self.corpus.heap_bytes() as u64);
    }

    /// Returns the number of new paths.
    pub fn publish(&mut self, staged: Vec<Staged>) -> usize {
        let before = self.corpus.len() + self.skipped.len();
        staged
            .into_iter()
            .for_each(|file| self.corpus.publish(file));
        self.skipped
            .retain(|skip| self.corpus.document(&skip.path).is_none());
        self.corpus.len() + self.skipped.len() - before
    }

    pub fn remove(&mut self, path: &str) {
        self.corpus.remove(path);
        self.skipped.retain(|skip| skip.path != path);
    }
}

pub type Shared = Arc<RwLock<Live>>;

pub struct Slot {
    pub id: CorpusId,
    pub name: String,
    /// Held by whoever changes, loads or rebuilds the corpus. Queries never wait for it once it is loaded.
    turn: Arc<tokio::sync::Mutex<Turn>>,
    /// With the time of its last use.
    live: Mutex<Option<(Shared, Instant)>>,
}

pub struct Turn {
    pub deleted: bool,
}

impl Slot {
    pub fn new(id: CorpusId, name: String) -> Arc<Self> {
        Arc::new(Self {
            id,
            name,
            turn: Arc::new(Turn { deleted: false }.into()),
            live: Mutex::new(None),
        })
    }

    pub async fn take_turn(&self) -> Result<OwnedMutexGuard<Turn>> {
        let turn = self.turn.clone().lock_owned().await;
        if turn.deleted {
            Err(Error::no_corpus(&self.name))
        } else {
            Ok(turn)
        }
    }

    fn loaded(&self) -> Option<Shared> {
        let mut loaded = self.live.lock();
        let (live, used) = loaded.as_mut()?;
        *used = Instant::now();
        Some(live.clone())
    }

    fn install(&self, mut live: Live) -> Shared {
        live.measure();
        let live = Arc::new(RwLock::new(live));
        let _old = self.live.lock().replace((live.clone(), Instant::now()));
        live
    }

    pub fn is_loaded(&self) -> bool {
        self.live.lock().is_some()
    }

    pub fn last_used(&self) -> Option<Instant> {
        self.live.lock().as_ref().map(|&(_, used)| used)
    }

    /// Whoever changes or queries the corpus holds a reference to it, so it is idle if there is no other.
    pub fn evict_if_idle(&self) -> bool {
        let evicted = self
            .live
            .lock()
            .take_if(|(live, _)| Arc::strong_count(live) == 1);
        evicted
            .inspect(|_| tracing::info!(corpus = self.name, "evicted from memory"))
            .is_some()
    }

    /// The next request loads the corpus from the catalogue. The caller must have the turn.
    pub fn unload(&self) {
        let _old = self.live.lock().take();
    }
}

impl Service {
    pub(super) async fn live(self: &Arc<Self>, slot: &Arc<Slot>) -> Result<Shared> {
        if let Some(live) = slot.loaded() {
            return Ok(live);
        }
        let slot = slot.clone();
        self.detached(async move |service| Ok(service.live_for_change(&slot).await?.0))
            .await
    }

    /// The corpus, and the sole right to change it.
    pub(super) async fn live_for_change(
        self: &Arc<Self>,
        slot: &Slot,
    ) -> Result<(Shared, OwnedMutexGuard<Turn>)> {
        let turn = slot.take_turn().await?;
        let live = match slot.loaded() {
            Some(live) => live,
            None => slot.install(self.load(slot.id).await?),
        };
        Ok((live, turn))
    }

    /// Reads and decodes the next batch while the last one is indexed.
    async fn load(self: &Arc<Self>, id: CorpusId) -> Result<Live> {
        let tokens = self.store.tokens_by_language(id).await?;
        let memory = self.reserve(
            tokens
                .iter()
                .map(|(_, tokens)| tokens * INDEX_BYTES_PER_TOKEN)
                .sum(),
            0,
        )?;
        let (sender, mut batches) = tokio::sync::mpsc::channel(2);
        let indexing = self.blocking(move |_| {
            Ok(Corpus::with_capacity(&tokens)
                .filled(std::iter::from_fn(|| batches.blocking_recv()).flatten())?)
        });
        let reading = async move {
            let (mut after, mut skipped) = (String::new(), Vec::new());
            loop {
                let batch = self
                    .store
                    .streams(id, &after, LOAD_BATCH, self.intake().encoding_name())
                    .await?;
                let Some(last) = batch.last() else {
                    return Ok(skipped);
                };
                after.clone_from(&last.path);
                let (mut documents, stale) = self.blocking(|_| Ok(decode(batch))).await?;
                if !stale.is_empty() {
                    skipped.extend(self.retokenize(id, stale, &mut documents).await?);
                }
                // Only an error ends the indexing early, and that is reported from there.
                if sender.send(documents).await.is_err() {
                    return Ok(skipped);
                }
            }
        };
        let (corpus, skipped) = tokio::try_join!(indexing, reading)?;
        Ok(Live {
            corpus,
            skipped,
            memory,
        })
    }

    async fn retokenize(
        self: &Arc<Self>,
        id: CorpusId,
        stale: Vec<StoredStream>,
        documents: &mut Vec<Arc<Document>>,
    ) -> Result<Vec<Skipped>> {
        let mut files = Vec::new();
        for StoredStream { path, .. } in stale {
            files.extend(
                self.store
                    .file_bytes(id, &path)
                    .await?
                    .map(|bytes| RawFile { path, bytes }),
            );
        }
        let (loaded, skipped) = self.blocking(|service| service.prepare(files)).await?;
        let (files, fresh): (Vec<_>, Vec<_>) = loaded.into_iter().unzip();
        documents.extend(fresh);
        if let Err(error) = self
            .store
            .refresh_tokens(id, &files, self.intake().encoding_name())
            .await
        {
            tracing::warn!(%error, "cannot refresh the cached tokens");
        }
        Ok(skipped)
    }

    /// Ends a change. If a rebuild is due, it keeps the turn and runs in the background while queries go on.
    pub(super) fn finish_change(
        self: Arc<Self>,
        slot: Arc<Slot>,
        live: Shared,
        turn: OwnedMutexGuard<Turn>,
    ) {
        tokio::task::spawn_blocking(move || {
            live.write().measure();
            let old = live.read();
            if old.corpus.needs_rebuild() {
                let rebuilt = self
                    .reserve(
                        budget::for_index(old.corpus.documents()),
                        old.memory.bytes(),
                    )
                    .and_then(|memory| {
                        Ok(Live {
                            corpus: Corpus::from_documents(old.corpus.documents().cloned())?,
                            skipped: old.skipped.clone(),
                            memory,
                        })
                    });
                tracing::debug!(
                    corpus = slot.name,
                    in_place = rebuilt.is_err(),
                    "index rebuilt"
                );
                // Without room for both, the old one goes first, and queries wait for the new.
                rebuilt.map_or_else(|_| slot.unload(), |live| _ = slot.install(live));
            }
            drop(turn);
        });
    }

    /// After a failed write, only the catalogue knows whether it took effect. A full disk is known to have stopped it.
    pub(super) fn distrust(slot: &Slot, error: store::Error) -> Error {
        if !matches!(error, store::Error::Full(_)) {
            slot.unload();
        }
        error.into()
    }
}

/// The documents whose cached tokens are good, and the other files.
fn decode(batch: Vec<StoredStream>) -> (Vec<Arc<Document>>, Vec<StoredStream>) {
    let (mut documents, mut stale) = (Vec::new(), Vec::new());
    for file in batch {
        match file.stream.as_deref().and_then(Tokens::from_stream) {
            Some(tokens) => documents.push(Arc::new(Document {
                path: file.path,
                language: file.language,
                tokens,
            })),
            None => stale.push(file),
        }
    }
    (documents, stale)
}
