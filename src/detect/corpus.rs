//! A set of files that can be searched while it changes.
//!
//! The index only grows. A new file is first *staged*, which indexes it unseen, and then *published*
//! together with others. A replaced or removed file is hidden, and its space waits for a rebuild.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::index::{Index, Place};
use super::{Document, Passage};
use crate::lang::Language;
use crate::pdawg;

/// A file that is in the index, but not yet in any answer.
#[must_use]
pub struct Staged {
    file: usize,
    document: Arc<Document>,
}

#[derive(Debug, Default)]
pub struct Corpus {
    indexes: BTreeMap<Language, Index>,
    /// Every file that was ever staged. It is here while it is visible.
    files: Vec<Option<Arc<Document>>>,
    by_path: BTreeMap<String, usize>,
    /// The positions in the indexes that belong to visible files.
    live_len: usize,
}

impl Corpus {
    pub fn from_documents(documents: impl IntoIterator<Item = Arc<Document>>) -> Result<Self, pdawg::Error> {
        Self::default().filled(documents)
    }

    /// With room for about so many tokens in each language.
    pub fn with_capacity(tokens: impl IntoIterator<Item = (Language, u64)>) -> Self {
        // Layout tokens, separators and the next uploads come on top.
        let index = |(language, tokens)| (language, Index::with_capacity(tokens as usize / 4 * 5));
        Self { indexes: tokens.into_iter().map(index).collect(), ..Self::default() }
    }

    pub fn filled(mut self, documents: impl IntoIterator<Item = Arc<Document>>) -> Result<Self, pdawg::Error> {
        documents.into_iter().try_for_each(|document| self.put(document))?;
        self.prepare_queries();
        Ok(self)
    }

    /// Does now what the first query after adding many files would have to do.
    pub fn prepare_queries(&self) {
        self.indexes.values().for_each(|index| index.pdawg().prepare_queries());
    }

    pub fn stage(&mut self, document: Arc<Document>) -> Result<Staged, pdawg::Error> {
        let file = self.files.len();
        self.indexes.entry(document.language).or_default().add(Place { file, token: 0 }, document.tokens.letters())?;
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
        self.stage(document).map(|staged| self.publish(staged))
    }

    pub fn remove(&mut self, path: &str) {
        if let Some(document) = self.by_path.remove(path).and_then(|file| self.files[file].take()) {
            self.live_len -= document.tokens.len() + 1;
        }
    }

    pub fn document(&self, path: &str) -> Option<&Arc<Document>> {
        self.files[*self.by_path.get(path)?].as_ref()
    }

    /// The languages of its files, hidden ones included.
    pub fn languages(&self) -> Vec<Language> {
        self.indexes.keys().copied().collect()
    }

    /// The number of visible files.
    pub fn len(&self) -> usize {
        self.by_path.len()
    }

    /// The visible files, by path.
    pub fn documents(&self) -> impl Iterator<Item = &Arc<Document>> {
        self.by_path.values().filter_map(|&file| self.files[file].as_ref())
    }

    /// Whether hidden files fill so much of the index that a rebuild pays.
    pub fn needs_rebuild(&self) -> bool {
        const SLACK: usize = 10_000;
        self.indexes.values().map(Index::len).sum::<usize>() > self.live_len + self.live_len / 2 + SLACK
    }

    /// The bytes in use for the indexes, and the tokens with their locations.
    pub fn heap_bytes(&self) -> usize {
        let documents = self.documents().map(|document| document.tokens.heap_bytes() + 2 * document.path.len());
        self.indexes.values().map(Index::heap_bytes).chain(documents).sum()
    }

    pub(super) fn index(&self, language: Language) -> Option<&Index> {
        self.indexes.get(&language)
    }

    /// The visible file at `position` in `index`.
    pub(super) fn document_at(&self, index: &Index, position: usize) -> Option<&Arc<Document>> {
        self.files[index.place(position).file].as_ref()
    }

    /// The `len` tokens from `position` in `index`, unless their file is hidden.
    pub(super) fn passage(&self, index: &Index, position: usize, len: usize) -> Option<Passage<'_>> {
        let Place { file, token } = index.place(position);
        Some(self.files[file].as_ref()?.passage(token..token + len))
    }
}
