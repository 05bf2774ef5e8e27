//! Makes documents of stored files: from their cached tokens, or else by tokenizing them again.

use std::sync::Arc;

use tokio::sync::mpsc;

use super::{Result, Service};
use crate::intake::{Document, RawFile, Skipped};
use crate::lang::Tokens;
use crate::store::{FileSet, Revision, StoredStream};

/// How many batches one stage may be ahead of the next.
pub(super) const BATCHES_AHEAD: usize = 2;
/// How many files are tokenized again at once.
const STALE_BATCH: usize = 256;

type Batches = mpsc::Sender<Vec<Arc<Document>>>;

/// What a reading found beside its documents.
#[derive(Default)]
pub(super) struct Reading {
    pub revision: Revision,
    pub deleted: Vec<String>,
    /// Files that this version cannot tokenize.
    pub skipped: Vec<Skipped>,
}

#[derive(Default)]
struct Decoded {
    documents: Vec<Arc<Document>>,
    deleted: Vec<String>,
    /// The paths whose cached tokens are missing or damaged.
    stale: Vec<String>,
}

fn decode(batch: Vec<StoredStream>) -> Decoded {
    let mut decoded = Decoded::default();
    for StoredStream {
        path,
        is_deleted,
        tokens,
    } in batch
    {
        match tokens.and_then(|(language, stream)| Some((language, Tokens::from_stream(&stream)?)))
        {
            Some((language, tokens)) => decoded.documents.push(Arc::new(Document {
                path,
                language,
                tokens,
            })),
            None if is_deleted => decoded.deleted.push(path),
            None => decoded.stale.push(path),
        }
    }
    decoded
}

impl Service {
    pub(super) async fn documents(
        self: &Arc<Self>,
        set: FileSet,
    ) -> Result<(Vec<Arc<Document>>, Reading)> {
        let (sender, mut batches) = mpsc::channel(BATCHES_AHEAD);
        let gather = async move {
            let mut documents = Vec::new();
            while let Some(batch) = batches.recv().await {
                documents.extend(batch);
            }
            Ok(documents)
        };
        tokio::try_join!(gather, self.send_documents(set, sender))
    }

    /// Sends each batch as soon as it is decoded, while the next is read.
    pub(super) async fn send_documents(
        self: &Arc<Self>,
        set: FileSet,
        documents: Batches,
    ) -> Result<Reading> {
        let (sender, mut batches) = mpsc::channel(BATCHES_AHEAD);
        let (mut reading, mut stale) = (Reading::default(), Vec::new());
        let encoding = self.intake().encoding_name();
        let read = async { Ok(self.store.read_streams(set, encoding, sender).await?) };
        let pass_on = async {
            while let Some(batch) = batches.recv().await {
                let decoded = self.blocking(|_| Ok(decode(batch))).await?;
                reading.deleted.extend(decoded.deleted);
                stale.extend(decoded.stale);
                // Only an error ends the receiver early, and that is reported from there.
                let _ = documents.send(decoded.documents).await;
            }
            Result::Ok(())
        };
        let (revision, ()) = tokio::try_join!(read, pass_on)?;
        reading.revision = revision;
        for paths in stale.chunks(STALE_BATCH) {
            let fresh = self.retokenize(set, paths, &mut reading).await?;
            let _ = documents.send(fresh).await;
        }
        Ok(reading)
    }

    /// A file that has changed since the reading comes as it is now. The next catch-up has it again.
    async fn retokenize(
        self: &Arc<Self>,
        set: FileSet,
        paths: &[String],
        reading: &mut Reading,
    ) -> Result<Vec<Arc<Document>>> {
        let mut files = Vec::new();
        for path in paths.iter().cloned() {
            let bytes = match set {
                FileSet::Corpus(id) | FileSet::ChangedSince(id, _) => {
                    self.store.file_bytes(id, &path).await?
                }
                FileSet::Report(id) => self.store.report_file(id, &path).await?,
            };
            match bytes {
                Some(bytes) => files.push(RawFile { path, bytes }),
                None => reading.deleted.push(path),
            }
        }
        let (prepared, skipped) = self.heavy(|service| service.prepare(files)).await?;
        reading.skipped.extend(skipped);
        let encoding = self.intake().encoding_name();
        if let FileSet::Corpus(id) = set
            && let Err(error) = self
                .store
                .refresh_tokens(id, prepared.files, encoding)
                .await
        {
            tracing::warn!(%error, "cannot refresh the cached tokens");
        }
        Ok(prepared.documents)
    }
}
