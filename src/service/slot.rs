//! One corpus in memory: loading it from the catalogue, and rebuilding it when hidden files pile up.

use std::sync::Arc;

use parking_lot::{Mutex, RwLock};
use tokio::sync::OwnedMutexGuard;

use super::{Error, Result, Service};
use crate::detect::{Corpus, Document, Staged};
use crate::intake::{RawFile, Skipped};
use crate::lang::Tokens;
use crate::store::{CorpusId, StoredStream};

const LOAD_BATCH: u32 = 256;

#[derive(Default)]
pub struct Live {
    pub corpus: Corpus,
    /// Stored files that this version cannot tokenize.
    pub skipped: Vec<Skipped>,
}

impl Live {
    /// Returns the number of new paths.
    pub fn publish(&mut self, staged: Vec<Staged>) -> usize {
        let before = self.corpus.len() + self.skipped.len();
        staged.into_iter().for_each(|file| self.corpus.publish(file));
        self.skipped.retain(|skip| self.corpus.document(&skip.path).is_none());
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
    live: Mutex<Option<Shared>>,
}

pub struct Turn {
    pub deleted: bool,
}

impl Slot {
    pub fn new(id: CorpusId, name: String) -> Arc<Self> {
        Arc::new(Self { id, name, turn: Arc::new(Turn { deleted: false }.into()), live: Mutex::new(None) })
    }

    pub async fn take_turn(&self) -> Result<OwnedMutexGuard<Turn>> {
        let turn = self.turn.clone().lock_owned().await;
        if turn.deleted { Err(Error::no_corpus(&self.name)) } else { Ok(turn) }
    }

    fn loaded(&self) -> Option<Shared> {
        self.live.lock().clone()
    }

    fn install(&self, live: Live) -> Shared {
        self.live.lock().insert(Arc::new(RwLock::new(live))).clone()
    }
}

impl Service {
    pub(super) async fn live(self: &Arc<Self>, slot: &Arc<Slot>) -> Result<Shared> {
        if let Some(live) = slot.loaded() {
            return Ok(live);
        }
        let slot = slot.clone();
        self.detached(async move |service| Ok(service.live_for_change(&slot).await?.0)).await
    }

    /// The corpus, and the sole right to change it.
    pub(super) async fn live_for_change(self: &Arc<Self>, slot: &Slot) -> Result<(Shared, OwnedMutexGuard<Turn>)> {
        let turn = slot.take_turn().await?;
        let live = match slot.loaded() {
            Some(live) => live,
            None => slot.install(self.load(slot.id).await?),
        };
        Ok((live, turn))
    }

    /// Reads and decodes the next batch while the last one is indexed.
    async fn load(self: &Arc<Self>, id: CorpusId) -> Result<Live> {
        let (sender, mut batches) = tokio::sync::mpsc::channel(2);
        let indexing = self
            .blocking(move |_| Ok(Corpus::from_documents(std::iter::from_fn(|| batches.blocking_recv()).flatten())?));
        let reading = async move {
            let (mut after, mut skipped) = (String::new(), Vec::new());
            loop {
                let batch = self.store.streams(id, &after, LOAD_BATCH).await?;
                let Some(last) = batch.last() else { return Ok(skipped) };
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
        Ok(Live { corpus, skipped })
    }

    async fn retokenize(
        self: &Arc<Self>,
        id: CorpusId,
        stale: Vec<StoredStream>,
        documents: &mut Vec<Arc<Document>>,
    ) -> Result<Vec<Skipped>> {
        let mut files = Vec::new();
        for StoredStream { path, .. } in stale {
            files.extend(self.store.file_bytes(id, &path).await?.map(|bytes| RawFile { path, bytes }));
        }
        let (loaded, skipped) = self.blocking(|service| service.prepare(files)).await?;
        let mut streams = Vec::new();
        for (file, document) in loaded {
            documents.push(document);
            streams.push(StoredStream {
                path: file.path,
                language: file.language,
                sha256: file.sha256,
                stream: Some(file.stream),
            });
        }
        if let Err(error) = self.store.put_streams(streams).await {
            tracing::warn!(%error, "cannot refresh the cached tokens");
        }
        Ok(skipped)
    }

    /// Ends a change. If a rebuild is due, it keeps the turn and runs in the background while queries go on.
    pub(super) fn finish_change(slot: Arc<Slot>, live: Shared, turn: OwnedMutexGuard<Turn>) {
        if !live.read().corpus.needs_rebuild() {
            return;
        }
        tokio::task::spawn_blocking(move || {
            let old = live.read();
            match Corpus::from_documents(old.corpus.documents().cloned()) {
                Ok(corpus) => _ = slot.install(Live { corpus, skipped: old.skipped.clone() }),
                Err(error) => tracing::error!(corpus = slot.name, %error, "cannot rebuild the index"),
            }
            drop(turn);
        });
    }
}

/// The documents whose cached tokens are good, and the other files.
fn decode(batch: Vec<StoredStream>) -> (Vec<Arc<Document>>, Vec<StoredStream>) {
    let (mut documents, mut stale) = (Vec::new(), Vec::new());
    for file in batch {
        match file.stream.as_deref().and_then(Tokens::from_stream) {
            Some(tokens) => documents.push(Arc::new(Document { path: file.path, language: file.language, tokens })),
            None => stale.push(file),
        }
    }
    (documents, stale)
}
