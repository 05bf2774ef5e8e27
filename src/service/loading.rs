//! Building the index of a corpus: from the catalogue when it is not in memory, and from itself
//! when replaced and deleted files pile up in it.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use tokio::sync::mpsc;

use super::live::{Live, SharedLive};
use super::slot::{Slot, Turn};
use super::{Result, Service, budget};
use crate::detect::Corpus;
use crate::intake::{Document, RawFile, Skipped};
use crate::lang::Tokens;
use crate::store::{CorpusId, StoredStream};
use crate::system;

/// How many files are read from the catalogue at once.
const BATCH_FILES: u32 = 256;
/// How many batches the reading may be ahead of the indexing.
const BATCHES_AHEAD: usize = 2;

impl Service {
    /// Loads the stored corpora at the start. What does not fit now is loaded when it is asked for.
    pub(super) async fn load_all(self: Arc<Self>) {
        system::use_huge_pages(true);
        for slot in self.all_slots() {
            if let Ok(corpus) = self.corpus(&slot.name).await
                && !self.budget.has_room(budget::for_index(corpus.tokens))
            {
                continue;
            }
            if let Err(error) = self.live(&slot).await {
                tracing::error!(corpus = slot.name, %error, "cannot load the corpus");
            }
        }
        // From here on, one lasting block would keep a whole page of a past upload.
        system::use_huge_pages(false);
        self.ready.store(true, Ordering::Release);
    }

    /// The corpus, for queries. It is loaded if need be.
    pub(super) async fn live(self: &Arc<Self>, slot: &Arc<Slot>) -> Result<SharedLive> {
        if let Some(live) = slot.live() {
            return Ok(live);
        }
        let slot = slot.clone();
        self.detached(async move |service| {
            let (live, _turn) = service.live_for_change(&slot).await?;
            Ok(live)
        })
        .await
    }

    /// The corpus, and the sole right to change it.
    pub(super) async fn live_for_change(
        self: &Arc<Self>,
        slot: &Slot,
    ) -> Result<(SharedLive, Turn)> {
        let turn = slot.take_turn().await?;
        let live = match slot.live() {
            Some(live) => live,
            None => slot.install(self.load(slot.id).await?),
        };
        Ok((live, turn))
    }

    /// Reads and decodes the next batch while the last one is indexed.
    async fn load(self: &Arc<Self>, id: CorpusId) -> Result<Live> {
        let by_language = self.store.tokens_by_language(id).await?;
        let tokens = by_language.iter().map(|(_, tokens)| tokens).sum();
        let memory = self.reserve(budget::for_index(tokens))?;
        let (sender, mut batches) = mpsc::channel(BATCHES_AHEAD);
        let indexing = self.blocking(move |_| {
            let documents = std::iter::from_fn(|| batches.blocking_recv()).flatten();
            Ok(Corpus::with_capacity(&by_language).filled(documents)?)
        });
        let (corpus, skipped) = tokio::try_join!(indexing, self.read_documents(id, sender))?;
        Ok(Live {
            corpus,
            skipped,
            memory,
        })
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
        let (prepared, skipped) = self.blocking(|service| service.prepare(files)).await?;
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

    /// Ends a change. A rebuild that is due keeps the turn, and runs in the background while
    /// queries go on.
    pub(super) fn finish_change(self: Arc<Self>, slot: Arc<Slot>, live: SharedLive, turn: Turn) {
        tokio::task::spawn_blocking(move || {
            live.write().settle_memory();
            let old = live.read();
            if old.corpus.needs_rebuild() {
                self.rebuild(&slot, &old);
            }
            drop(turn);
        });
    }

    fn rebuild(&self, slot: &Slot, old: &Live) {
        let rebuilt = self.without_hidden_files(old);
        let in_place = rebuilt.is_err();
        tracing::debug!(corpus = slot.name, in_place, "index rebuilt");
        match rebuilt {
            Ok(live) => {
                slot.install(live);
            }
            // Without room for both, the old one goes first, and queries wait for the new.
            Err(_) => slot.unload(),
        }
    }

    fn without_hidden_files(&self, old: &Live) -> Result<Live> {
        let bytes = budget::for_index(budget::tokens_of(old.corpus.documents()));
        let memory = self.reserve_more(bytes, old.memory.bytes())?;
        Ok(Live {
            corpus: Corpus::from_documents(old.corpus.documents().cloned())?,
            skipped: old.skipped.clone(),
            memory,
        })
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
