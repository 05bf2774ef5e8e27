//! The files of a corpus. An upload is unpacked and tokenized here, and `changes` stores it.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Error, Result, Service, budget};
use crate::detect::interrupt;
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
    /// The stored files that are gone, because their new versions were skipped. Absent if none is.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub removed: Vec<String>,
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
        let slot = self.slot(corpus).await?;
        let path = checked_path(path)?;
        let file = RawFile { path, bytes };
        let prepared = self.heavy(|service| service.prepare_one(file)).await?;
        let mut stored = self.add_files(slot, prepared, LeftOut::default()).await?;
        Ok((stored.files.remove(0), stored.new_paths == 1))
    }

    /// Stores all files that are code, or on an error none.
    pub async fn upload(
        self: &Arc<Self>,
        corpus: &str,
        delivery: Delivery,
    ) -> Result<UploadResult> {
        let slot = self.slot(corpus).await?;
        let (prepared, (skipped, manifests)) = self
            .heavy(|service| service.prepare_delivery(delivery))
            .await?;
        let left_out = (skipped.clone(), manifests);
        let stored = self.add_files(slot, prepared, left_out).await?;
        Ok(UploadResult {
            stored: stored.files.len(),
            skipped,
            removed: stored.removed,
        })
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
            tokens += document.whole().token_count() as u64;
            prepared.push(file, document);
            self.budget.check_fits(budget::for_index(tokens))
        })?;
        Ok((prepared, skipped))
    }

    pub async fn delete_file(self: &Arc<Self>, corpus: &str, path: &str) -> Result<()> {
        self.remove_file(self.slot(corpus).await?, checked_path(path)?)
            .await
    }

    /// The bytes as they were uploaded.
    pub async fn file_bytes(&self, corpus: &str, path: &str) -> Result<Vec<u8>> {
        self.store
            .file_bytes(self.slot(corpus).await?.id, &checked_path(path)?)
            .await?
            .ok_or_else(|| Error::no_file(path))
    }

    pub async fn files(&self, corpus: &str, page: Page) -> Result<FileList> {
        Ok(FileList {
            total: self.corpus(corpus).await?.files,
            files: self.store.files(self.slot(corpus).await?.id, page).await?,
        })
    }
}
