//! Changes to the files of a corpus: staged in the index, committed to the catalogue, then published.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::budget::{self, INDEX_BYTES_PER_TOKEN};
use super::slot::{Shared, Slot};
use super::{Error, Result, Service};
use crate::detect::Staged;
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

type Prepared = (NewFile, Arc<Document>);

pub(super) fn checked_path(path: &str) -> Result<String> {
    relative_path(path).map_err(|error| Error::Invalid(format!("{path:?}: {error}")))
}

fn prepared(RawFile { path, bytes }: RawFile, document: Document) -> Prepared {
    let (tokens, stream) = (document.whole().token_count(), document.tokens.to_stream());
    (
        NewFile {
            path,
            language: document.language,
            sha256: content_hash(&bytes),
            bytes,
            tokens,
            stream,
        },
        Arc::new(document),
    )
}

impl Service {
    /// Returns the stored file, and whether its path is new.
    pub async fn put_file(
        self: &Arc<Self>,
        corpus: &str,
        path: &str,
        bytes: Vec<u8>,
    ) -> Result<(FileInfo, bool)> {
        let (slot, path) = (self.slot(corpus)?, checked_path(path)?);
        let file = RawFile {
            path: path.clone(),
            bytes,
        };
        let file = self.blocking(|service| match service.loader.load(&file) {
            Ok(document) => Ok(prepared(file, document)),
            Err(error) => Err(Error::unloadable(&file.path, error)),
        });
        let created = self
            .commit(slot.clone(), vec![file.await?], LeftOut::default())
            .await?
            == 1;
        Ok((
            self.store
                .file(slot.id, &path)
                .await?
                .ok_or_else(|| Error::no_file(&path))?,
            created,
        ))
    }

    /// Stores all files that are code, or on an error none.
    pub async fn upload(
        self: &Arc<Self>,
        corpus: &str,
        delivery: Delivery,
    ) -> Result<UploadResult> {
        let slot = self.slot(corpus)?;
        let (files, skipped, manifests) = self
            .blocking(|service| {
                let Unpacked {
                    files,
                    mut skipped,
                    manifests,
                } = service.unpack(delivery)?;
                let (files, unloadable) = service.prepare(files)?;
                skipped.extend(unloadable);
                skipped.sort();
                Ok((files, skipped, manifests))
            })
            .await?;
        let stored = files.len();
        self.commit(slot, files, (skipped.clone(), manifests))
            .await?;
        Ok(UploadResult { stored, skipped })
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

    pub(super) fn prepare(&self, files: Vec<RawFile>) -> Result<(Vec<Prepared>, Vec<Skipped>)> {
        let (mut loaded, mut tokens) = (Vec::new(), 0);
        let skipped = self
            .loader
            .load_files(files.into_iter().map(Ok), |file, document| {
                tokens += document.tokens.len() as u64;
                loaded.push(prepared(file, document));
                self.budget.check_fits(tokens * INDEX_BYTES_PER_TOKEN)
            })?;
        Ok((loaded, skipped))
    }

    /// Returns the number of new paths.
    async fn commit(
        self: &Arc<Self>,
        slot: Arc<Slot>,
        files: Vec<Prepared>,
        left_out: LeftOut,
    ) -> Result<usize> {
        self.detached(async move |service| {
            let (live, turn) = service.live_for_change(&slot).await?;
            let (files, documents): (Vec<_>, Vec<_>) = files.into_iter().unzip();
            let result = async {
                let shared = live.clone();
                let staged = service
                    .blocking(move |service| service.stage(&shared, documents))
                    .await?;
                service
                    .store
                    .put_files(slot.id, files, left_out, service.intake().encoding_name())
                    .await
                    .map_err(|error| Self::distrust(&slot, error))?;
                let shared = live.clone();
                service
                    .blocking(move |_| Ok(shared.write().publish(staged)))
                    .await
            }
            .await;
            service.finish_change(slot, live, turn);
            result
        })
        .await
    }

    /// Takes the lock for one file at a time, so that queries get in between.
    fn stage(&self, live: &Shared, documents: Vec<Arc<Document>>) -> Result<Vec<Staged>> {
        let held = live.read().memory.bytes();
        let _growth = self.reserve(budget::for_index(&documents), held)?;
        let stage = |document| {
            let corpus = &mut live.write().corpus;
            let staged = corpus.stage(document)?;
            corpus.prepare_queries();
            Ok(staged)
        };
        let staged = documents.into_iter().map(stage).collect();
        live.write().measure();
        staged
    }

    pub async fn delete_file(self: &Arc<Self>, corpus: &str, path: &str) -> Result<()> {
        let (slot, path) = (self.slot(corpus)?, checked_path(path)?);
        self.detached(async move |service| {
            let (live, turn) = service.live_for_change(&slot).await?;
            if !service
                .store
                .delete_file(slot.id, &path)
                .await
                .map_err(|error| Self::distrust(&slot, error))?
            {
                return Err(Error::no_file(&path));
            }
            let shared = live.clone();
            service
                .blocking(move |_| {
                    shared.write().remove(&path);
                    Ok(())
                })
                .await?;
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
