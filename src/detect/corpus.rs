//! A set of files that can be searched while it changes.
//!
//! The index only grows. A new file is first *staged*, which indexes it unseen, and then
//! *published* together with others. A replaced or removed file is hidden, and its space waits for
//! a rebuild.
//!
//! One index is built on one core, so a large corpus deals its files out to a few *shards*. A query
//! asks each.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroUsize;
use std::sync::{Arc, mpsc};

use super::Passage;
use super::index::{Index, Place};
use crate::intake::Document;
use crate::lang::Language;
use crate::pdawg;

/// A file that is in the index, but not yet in any answer.
#[must_use]
pub struct Staged {
    file: usize,
    document: Arc<Document>,
}

const MIN_SHARD_TOKENS: u64 = 1_000_000;
const MAX_SHARDS: usize = 4;

#[derive(Debug, Default)]
struct Shard {
    indexes: BTreeMap<Language, Index>,
}

impl Shard {
    /// One of `shard_count` shards that together hold so many `tokens`.
    fn with_capacity(tokens: &[(Language, u64)], shard_count: usize) -> Self {
        let mut indexes = BTreeMap::new();
        for &(language, tokens) in tokens {
            let share = tokens as usize / shard_count;
            // A quarter more, for layout tokens, separators and the next uploads.
            indexes.insert(language, Index::with_capacity(share / 4 * 5));
        }
        Self { indexes }
    }

    fn add(&mut self, file: usize, document: &Document) -> Result<(), pdawg::Error> {
        let index = self.indexes.entry(document.language).or_default();
        index.add(Place { file, token: 0 }, document.tokens.letters())
    }

    /// Adds files until their sender is dropped.
    fn fill(&mut self, files: mpsc::Receiver<Staged>) -> Result<(), pdawg::Error> {
        for Staged { file, document } in files {
            self.add(file, &document)?;
        }
        self.prepare_queries();
        Ok(())
    }

    fn prepare_queries(&self) {
        for index in self.indexes.values() {
            index.pdawg().prepare_queries();
        }
    }
}

#[derive(Debug)]
pub struct Corpus {
    /// At least one. A file's number decides which has it.
    shards: Vec<Shard>,
    /// Every file that was ever staged. It is here while it is visible.
    files: Vec<Option<Arc<Document>>>,
    by_path: BTreeMap<String, usize>,
    /// The positions in the indexes that belong to visible files.
    live_len: usize,
}

impl Default for Corpus {
    fn default() -> Self {
        Self::with_shards(1, &[])
    }
}

impl Corpus {
    pub fn from_documents(
        documents: impl IntoIterator<Item = Arc<Document>>,
    ) -> Result<Self, pdawg::Error> {
        let mut corpus = Self::default();
        for document in documents {
            corpus.put(document)?;
        }
        corpus.prepare_queries();
        Ok(corpus)
    }

    /// For about so many tokens in each language.
    pub fn with_capacity(tokens: &[(Language, u64)]) -> Self {
        let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let wanted = tokens.iter().map(|(_, tokens)| tokens).sum::<u64>() / MIN_SHARD_TOKENS;
        Self::with_shards((wanted as usize).clamp(1, cores.min(MAX_SHARDS)), tokens)
    }

    pub(super) fn with_shards(count: usize, tokens: &[(Language, u64)]) -> Self {
        let shards = (0..count)
            .map(|_| Shard::with_capacity(tokens, count))
            .collect();
        Self {
            shards,
            files: Vec::new(),
            by_path: BTreeMap::new(),
            live_len: 0,
        }
    }

    /// Puts many files, with a thread for each shard.
    pub fn filled(
        mut self,
        documents: impl IntoIterator<Item = Arc<Document>>,
    ) -> Result<Self, pdawg::Error> {
        let mut shards = std::mem::take(&mut self.shards);
        std::thread::scope(|scope| {
            let mut senders = Vec::new();
            let mut builders = Vec::new();
            for shard in &mut shards {
                let (sender, receiver) = mpsc::channel();
                senders.push(sender);
                builders.push(scope.spawn(move || shard.fill(receiver)));
            }
            self.deal_out(documents, senders);
            for builder in builders {
                match builder.join() {
                    Ok(result) => result?,
                    Err(panic) => std::panic::resume_unwind(panic),
                }
            }
            Ok::<(), pdawg::Error>(())
        })?;
        Ok(Self { shards, ..self })
    }

    /// Publishes each document, and sends it to the builder of its shard.
    fn deal_out(
        &mut self,
        documents: impl IntoIterator<Item = Arc<Document>>,
        builders: Vec<mpsc::Sender<Staged>>,
    ) {
        for document in documents {
            let file = self.files.len();
            let sent = builders[file % builders.len()].send(Staged {
                file,
                document: document.clone(),
            });
            // Only an error ends a builder early, and joining it reports that.
            if sent.is_err() {
                return;
            }
            self.files.push(None);
            self.publish(Staged { file, document });
        }
    }

    /// Does now what the first query after adding many files would have to do.
    pub fn prepare_queries(&self) {
        for shard in &self.shards {
            shard.prepare_queries();
        }
    }

    /// Indexes a file without showing it.
    pub fn stage(&mut self, document: Arc<Document>) -> Result<Staged, pdawg::Error> {
        let file = self.files.len();
        let shard = file % self.shards.len();
        self.shards[shard].add(file, &document)?;
        self.files.push(None);
        Ok(Staged { file, document })
    }

    /// Shows a staged file in place of any other of its path.
    pub fn publish(&mut self, Staged { file, document }: Staged) {
        self.remove(&document.path);
        self.live_len += document.tokens.len() + 1;
        self.by_path.insert(document.path.clone(), file);
        self.files[file] = Some(document);
    }

    pub fn put(&mut self, document: Arc<Document>) -> Result<(), pdawg::Error> {
        let staged = self.stage(document)?;
        self.publish(staged);
        Ok(())
    }

    pub fn remove(&mut self, path: &str) {
        let Some(file) = self.by_path.remove(path) else {
            return;
        };
        if let Some(document) = self.files[file].take() {
            self.live_len -= document.tokens.len() + 1;
        }
    }

    pub fn document(&self, path: &str) -> Option<&Arc<Document>> {
        self.files[*self.by_path.get(path)?].as_ref()
    }

    /// The languages of its files, hidden ones included.
    pub fn languages(&self) -> Vec<Language> {
        let in_shards = self.shards.iter().flat_map(|shard| shard.indexes.keys());
        let distinct: BTreeSet<Language> = in_shards.copied().collect();
        distinct.into_iter().collect()
    }

    /// The number of visible files.
    pub fn len(&self) -> usize {
        self.by_path.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The visible files, by path.
    pub fn documents(&self) -> impl Iterator<Item = &Arc<Document>> {
        self.by_path
            .values()
            .filter_map(|&file| self.files[file].as_ref())
    }

    /// Whether hidden files fill so much of the index that a rebuild pays.
    pub fn needs_rebuild(&self) -> bool {
        const SLACK: usize = 10_000;
        let total_len: usize = self.all_indexes().map(Index::len).sum();
        total_len > self.live_len + self.live_len / 2 + SLACK
    }

    /// The bytes in use for the indexes, and the tokens with their locations.
    pub fn heap_bytes(&self) -> usize {
        let documents = self
            .documents()
            .map(|document| document.tokens.heap_bytes() + 2 * document.path.len());
        self.all_indexes()
            .map(Index::heap_bytes)
            .chain(documents)
            .sum()
    }

    fn all_indexes(&self) -> impl Iterator<Item = &Index> {
        self.shards.iter().flat_map(|shard| shard.indexes.values())
    }

    pub(super) fn indexes(&self, language: Language) -> impl Iterator<Item = &Index> {
        self.shards
            .iter()
            .filter_map(move |shard| shard.indexes.get(&language))
    }

    /// The visible file at `position` in `index`.
    pub(super) fn document_at(&self, index: &Index, position: usize) -> Option<&Arc<Document>> {
        self.files[index.place(position).file].as_ref()
    }

    /// The `len` tokens from `position` in `index`, unless their file is hidden.
    pub(super) fn passage(
        &self,
        index: &Index,
        position: usize,
        len: usize,
    ) -> Option<Passage<'_>> {
        let Place { file, token } = index.place(position);
        Some(self.files[file].as_ref()?.passage(token..token + len))
    }
}
