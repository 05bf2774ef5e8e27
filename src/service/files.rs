//! The files of a corpus. A change is staged in the index, committed to the catalogue, and then
//! published; the parent module says why.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::live::SharedLive;
use super::slot::Slot;
use super::{Error, Result, Service, budget};
use crate::detect::{Staged, interrupt};
use crate::intake::{Document, RawFile, Skipped, Unpacked, Unpacker, content_hash, relative_path};
use crate::store::{FileInfo, LeftOut, NewFile, Page};

pub enum Delivery {
    /// Archives among them are unpacked as folders.
    Files(Vec<RawFile>),
    Archive(Vec<u8>),
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct UploadResult {
    /// The number of files stored.
    pub stored: usize,
    pub skipped: Vec<Skipped>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct FileList {
    pub total: u64,
    /// By path.
    pub files: Vec<FileInfo>,
}

/// Tokenized files, each in the form for the catalogue and in that for the index.
#[derive(Default)]
pub(super) struct Prepared {
    pub files: Vec<NewFile>,
    pub documents: Vec<Arc<Document>>,
}

impl Prepared {
    fn push(&mut self, file: RawFile, document: Document) {
        self.files.push(NewFile {
            path: file.path,
            language: document.language,
            sha256: content_hash(&file.bytes),
            bytes: file.bytes,
            tokens: document.whole().token_count(),
            stream: document.tokens.to_stream(),
        });
        self.documents.push(Arc::new(document));
    }
}

pub(super) fn checked_path(path: &str) -> Result<String> {
    relative_path(path).map_err(|error| Error::Invalid(format!("{path:?}: {error}")))
}

impl Service {
    /// Returns the stored file, and whether its path is new.
    pub async fn put_file(
        self: &Arc<Self>,
        corpus: &str,
        path: &str,
        bytes: Vec<u8>,
    ) -> Result<(FileInfo, bool)> {
        let slot = self.slot(corpus)?;
        let path = checked_path(path)?;
        let file = RawFile {
            path: path.clone(),
            bytes,
        };
        let prepared = self.blocking(|service| service.prepare_one(file)).await?;
        let new_paths = self
            .apply(slot.clone(), prepared, LeftOut::default())
            .await?;
        let stored = self.store.file(slot.id, &path).await?;
        let stored = stored.ok_or_else(|| Error::no_file(&path))?;
        Ok((stored, new_paths == 1))
    }

    /// Stores all files that are code, or on an error none.
    pub async fn upload(
        self: &Arc<Self>,
        corpus: &str,
        delivery: Delivery,
    ) -> Result<UploadResult> {
        let slot = self.slot(corpus)?;
        let (prepared, (skipped, manifests)) = self
            .heavy(|service| service.prepare_delivery(delivery))
            .await?;
        let stored = prepared.files.len();
        self.apply(slot, prepared, (skipped.clone(), manifests))
            .await?;
        Ok(UploadResult { stored, skipped })
    }

    fn prepare_delivery(&self, delivery: Delivery) -> Result<(Prepared, LeftOut)> {
        let unpacked = self.unpack(delivery)?;
        let (prepared, unloadable) = self.prepare(unpacked.files)?;
        let mut skipped = unpacked.skipped;
        skipped.extend(unloadable);
        skipped.sort();
        Ok((prepared, (skipped, unpacked.manifests)))
    }

    fn unpack(&self, delivery: Delivery) -> Result<Unpacked> {
        let mut unpacker = Unpacker::new(self.intake());
        match delivery {
            Delivery::Archive(bytes) => unpacker.add_archive(&bytes)?,
            Delivery::Files(files) if files.is_empty() => {
                return Err(Error::Invalid("the upload holds no file".into()));
            }
            Delivery::Files(files) => {
                for RawFile { path, bytes } in files {
                    unpacker.add_file(RawFile {
                        path: checked_path(&path)?,
                        bytes,
                    })?;
                }
            }
        }
        Ok(unpacker.finish())
    }

    /// A single file that cannot be tokenized is an error, not a file to skip.
    fn prepare_one(&self, file: RawFile) -> Result<Prepared> {
        let loaded = self.loader.load(&file);
        let document = loaded.map_err(|error| Error::unloadable(&file.path, error))?;
        let mut prepared = Prepared::default();
        prepared.push(file, document);
        Ok(prepared)
    }

    /// Tokenizes files, and gives up as soon as their index would not fit the budget.
    pub(super) fn prepare(&self, files: Vec<RawFile>) -> Result<(Prepared, Vec<Skipped>)> {
        let mut prepared = Prepared::default();
        let mut tokens = 0;
        let files = files.into_iter().map(Ok);
        let skipped = self.loader.load_files(files, |file, document| {
            interrupt::check();
            tokens += document.tokens.len() as u64;
            prepared.push(file, document);
            self.budget.check_fits(budget::for_index(tokens))
        })?;
        Ok((prepared, skipped))
    }

    /// Adds files to the catalogue and the index. Returns the number of new paths.
    async fn apply(
        self: &Arc<Self>,
        slot: Arc<Slot>,
        prepared: Prepared,
        left_out: LeftOut,
    ) -> Result<usize> {
        self.detached(async move |service| {
            let (live, turn) = service.live_for_change(&slot).await?;
            let outcome = service
                .stage_commit_publish(&slot, &live, prepared, left_out)
                .await;
            // Also after a failure, which leaves hidden files in the index.
            service.finish_change(slot, live, turn);
            outcome
        })
        .await
    }

    /// The caller must have the turn.
    async fn stage_commit_publish(
        self: &Arc<Self>,
        slot: &Slot,
        live: &SharedLive,
        prepared: Prepared,
        left_out: LeftOut,
    ) -> Result<usize> {
        let Prepared { files, documents } = prepared;
        let shared = live.clone();
        let staged = self
            .blocking(move |service| service.stage(&shared, documents))
            .await?;

        let encoding = self.intake().encoding_name();
        self.store
            .put_files(slot.id, files, left_out, encoding)
            .await
            .map_err(|error| slot.distrust(error))?;

        let shared = live.clone();
        self.blocking(move |_| Ok(shared.write().publish(staged)))
            .await
    }

    fn stage(&self, live: &SharedLive, documents: Vec<Arc<Document>>) -> Result<Vec<Staged>> {
        let held = live.read().memory.bytes();
        let growth = budget::for_index(budget::tokens_of(&documents));
        let _growth = self.reserve_more(growth, held)?;
        let staged = stage_each(live, documents);
        live.write().settle_memory();
        staged
    }

    pub async fn delete_file(self: &Arc<Self>, corpus: &str, path: &str) -> Result<()> {
        let slot = self.slot(corpus)?;
        let path = checked_path(path)?;
        self.detached(async move |service| {
            let (live, turn) = service.live_for_change(&slot).await?;
            let deleted = service.store.delete_file(slot.id, &path).await;
            let existed = deleted.map_err(|error| slot.distrust(error))?;
            if !existed {
                return Err(Error::no_file(&path));
            }
            let shared = live.clone();
            tokio::task::spawn_blocking(move || shared.write().remove(&path)).await?;
            service.finish_change(slot, live, turn);
            Ok(())
        })
        .await
    }

    /// The bytes as they were uploaded.
    pub async fn file_bytes(&self, corpus: &str, path: &str) -> Result<Vec<u8>> {
        self.store
            .file_bytes(self.slot(corpus)?.id, &checked_path(path)?)
            .await?
            .ok_or_else(|| Error::no_file(path))
    }

    pub async fn files(&self, corpus: &str, page: Page) -> Result<FileList> {
        Ok(FileList {
            total: self.corpus(corpus).await?.files,
            files: self.store.files(self.slot(corpus)?.id, page).await?,
        })
    }
}

/// Takes the lock for one file at a time, so that queries get in between.
fn stage_each(live: &SharedLive, documents: Vec<Arc<Document>>) -> Result<Vec<Staged>> {
    let mut staged = Vec::with_capacity(documents.len());
    for document in documents {
        let corpus = &mut live.write().corpus;
        staged.push(corpus.stage(document)?);
        corpus.prepare_queries();
    }
    Ok(staged)
}
