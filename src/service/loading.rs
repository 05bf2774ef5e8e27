//! Builds the index of a corpus from the catalogue, when it is not in memory.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use tokio::sync::mpsc;

use super::slot::{Slot, Turn};
use super::snapshot::Snapshot;
use super::{Result, Service, budget};
use crate::detect::{Batch, Corpus};
use crate::intake::{Document, RawFile, Skipped};
use crate::lang::Tokens;
use crate::store::{CorpusId, StoredStream};

/// How many files are read from the catalogue at once.
const BATCH_FILES: u32 = 256;
/// How many batches the reading may be ahead of the indexing.
const BATCHES_AHEAD: usize = 2;

impl Service {
    /// Loads the stored corpora at the start. What does not fit now is loaded when it is asked for.
    pub(super) async fn load_all(self: Arc<Self>) {
        for slot in self.all_slots() {
            if self.is_at_hand(&slot).await.is_ok_and(|fits| fits)
                && let Err(error) = self.snapshot(&slot).await
            {
                tracing::error!(corpus = slot.name, %error, "cannot load the corpus");
            }
        }
        self.ready.store(true, Ordering::Release);
    }

    /// The corpus as it is now. It is loaded if need be, which goes on if the caller leaves.
    pub(super) async fn snapshot(self: &Arc<Self>, slot: &Arc<Slot>) -> Result<Arc<Snapshot>> {
        if let Some(snapshot) = slot.snapshot() {
            return Ok(snapshot);
        }
        let turn = slot.take_turn().await?;
        let slot = slot.clone();
        self.detached(async move |service| service.snapshot_in_turn(&slot, &turn).await)
            .await
    }

    pub(super) async fn snapshot_in_turn(
        self: &Arc<Self>,
        slot: &Slot,
        turn: &Turn,
    ) -> Result<Arc<Snapshot>> {
        match slot.snapshot() {
            Some(snapshot) => Ok(snapshot),
            None => Ok(slot.install(self.load(slot).await?, turn)),
        }
    }

    /// Whether the corpus is in memory, or could be loaded without evicting another.
    pub(super) async fn is_at_hand(&self, slot: &Slot) -> Result<bool> {
        if slot.is_loaded() {
            return Ok(true);
        }
        let bytes = budget::for_index(self.corpus_in(slot).await?.tokens);
        Ok(self.budget.has_room(bytes.min(self.budget.limit)))
    }

    /// Reads and decodes the next files while the last ones are indexed.
    async fn load(self: &Arc<Self>, slot: &Slot) -> Result<Snapshot> {
        let tokens = self.corpus_in(slot).await?.tokens;
        let reserve = move |service: &Self| service.reserve_for_loading(tokens);
        let memory = self.blocking(reserve).await?;
        let (sender, mut batches) = mpsc::channel(BATCHES_AHEAD);
        let indexing = self.heavy(move |_| {
            let documents = std::iter::from_fn(move || batches.blocking_recv()).flatten();
            let batch = Batch::new(documents, tokens as usize)?;
            Ok(Corpus::default().changed(&[], batch)?)
        });
        let (corpus, skipped) = tokio::try_join!(indexing, self.read_documents(slot.id, sender))?;
        Ok(Snapshot::new(corpus, skipped, memory))
    }

    /// Sends the files of a corpus in batches. Returns those that no longer tokenize.
    async fn read_documents(
        self: &Arc<Self>,
        id: CorpusId,
        sender: mpsc::Sender<Vec<Arc<Document>>>,
    ) -> Result<Vec<Skipped>> {
        let encoding = self.intake().encoding_name();
        let mut last_path = String::new();
        let mut skipped = Vec::new();
        loop {
            let batch = self
                .store
                .streams(id, &last_path, BATCH_FILES, encoding)
                .await?;
            let Some(last) = batch.last() else {
                return Ok(skipped);
            };
            last_path.clone_from(&last.path);
            let Decoded {
                mut documents,
                stale,
            } = self.blocking(|_| Ok(decode(batch))).await?;
            if !stale.is_empty() {
                skipped.extend(self.retokenize(id, stale, &mut documents).await?);
            }
            // Only an error ends the indexing early, and that is reported from there.
            if sender.send(documents).await.is_err() {
                return Ok(skipped);
            }
        }
    }

    /// Tokenizes stored files anew, and adds them to `documents`. Returns those that fail.
    async fn retokenize(
        self: &Arc<Self>,
        id: CorpusId,
        paths: Vec<String>,
        documents: &mut Vec<Arc<Document>>,
    ) -> Result<Vec<Skipped>> {
        let mut files = Vec::new();
        for path in paths {
            if let Some(bytes) = self.store.file_bytes(id, &path).await? {
                files.push(RawFile { path, bytes });
            }
        }
        let (prepared, skipped) = self.heavy(|service| service.prepare(files)).await?;
        documents.extend(prepared.documents);
        let encoding = self.intake().encoding_name();
        if let Err(error) = self
            .store
            .refresh_tokens(id, &prepared.files, encoding)
            .await
        {
            tracing::warn!(%error, "cannot refresh the cached tokens");
        }
        Ok(skipped)
    }
}

#[derive(Default)]
struct Decoded {
    documents: Vec<Arc<Document>>,
    /// The paths whose cached tokens are missing or damaged.
    stale: Vec<String>,
}

fn decode(batch: Vec<StoredStream>) -> Decoded {
    let mut decoded = Decoded::default();
    for file in batch {
        match file.stream.as_deref().and_then(Tokens::from_stream) {
            Some(tokens) => decoded.documents.push(Arc::new(Document {
                path: file.path,
                language: file.language,
                tokens,
            })),
            None => decoded.stale.push(file.path),
        }
    }
    decoded
}
