//! A set of files that can be searched, and that never changes.
//!
//! A change gives a new corpus, which shares nearly all with the old. So whoever holds a corpus
//! sees one state for as long as they like, and holds nobody up.
//!
//! The files lie in *segments*, each with its own PDAWGs, and a query asks them all:
//!
//! ```text
//! sealed                                                 young
//! [a.py  b.py  (c.py)  d.py …]  [(e.py)  f.py …]  …      [c.py  g.py]       (hidden)
//! ```
//!
//! - A large upload is indexed apart, as a [`Batch`] of sealed segments, which then join the list.
//! - A small one is appended to a copy of the *young* segment, which is sealed once it is full.
//! - A replaced or removed file is *hidden*. Its segment stays as it is.
//! - `merging` builds one segment of several, without their hidden files.
//!
//! # Invariants
//!
//! - A path has at most one visible file.
//! - Each sealed segment has a visible file.
//! - The matches of a query depend on the visible files alone, and not on how they lie.

mod batch;
mod merging;
mod segment;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::sync::Arc;

pub use batch::Batch;
pub use merging::{Merge, Merged};
use segment::Segment;
pub(super) use segment::Shard;

use crate::intake::Document;
use crate::lang::Language;
use crate::pdawg;

/// The young segment is sealed at so many tokens. Each small change copies it, which takes about
/// 0.1 ms. In tests it is tiny, so that a few files go through every kind of merge.
const YOUNG_LEN: usize = if cfg!(test) { 64 } else { 16_384 };

/// The tokens that a sealed segment should have, in a corpus of `len`. Larger ones take more memory
/// while they are merged, and smaller ones make more to ask.
fn full_segment_len(len: usize) -> usize {
    const SEGMENTS: usize = 16;
    (len / SEGMENTS).max(32 * YOUNG_LEN)
}

/// Cloning one is cheap.
#[derive(Clone, Debug, Default)]
pub struct Corpus {
    sealed: Vec<Segment>,
    young: Segment,
}

impl Corpus {
    /// In one segment, on this thread. Of two files with one path, the later counts.
    pub fn from_documents(
        documents: impl IntoIterator<Item = Arc<Document>>,
    ) -> Result<Self, pdawg::Error> {
        let mut corpus = Self::default();
        corpus.add_sealed(Segment::of(documents.into_iter().collect())?);
        Ok(corpus)
    }

    /// This corpus without the files at `removed`, and with the batch's in place of any others of
    /// their paths.
    pub fn changed(&self, removed: &[String], batch: Batch) -> Result<Self, pdawg::Error> {
        let mut corpus = self.clone();
        for path in removed {
            corpus.hide(path);
        }
        for segment in batch.sealed {
            corpus.add_sealed(segment);
        }
        corpus.add_young(batch.young)?;
        corpus.sealed.retain(|segment| segment.visible_len() > 0);
        Ok(corpus)
    }

    fn hide(&mut self, path: &str) {
        for segment in self.sealed.iter_mut().chain([&mut self.young]) {
            segment.hide(path);
        }
    }

    fn add_sealed(&mut self, segment: Segment) {
        for document in segment.documents() {
            self.hide(&document.path);
        }
        if segment.visible_len() > 0 {
            self.sealed.push(segment);
        }
    }

    fn add_young(&mut self, documents: Vec<Arc<Document>>) -> Result<(), pdawg::Error> {
        for document in documents {
            self.hide(&document.path);
            self.young.append(document)?;
        }
        // It is too small to be worth a merge.
        if self.young.hidden_len() > self.young.visible_len() {
            self.young = Segment::of(self.young.documents().cloned().collect())?;
        }
        if self.young.visible_len() + self.young.hidden_len() >= YOUNG_LEN {
            self.sealed.push(std::mem::take(&mut self.young));
        }
        Ok(())
    }

    fn segments(&self) -> impl Iterator<Item = &Segment> {
        self.sealed.iter().chain([&self.young])
    }

    pub fn document(&self, path: &str) -> Option<&Arc<Document>> {
        self.segments().find_map(|segment| segment.document(path))
    }

    /// The visible files, in no particular order.
    pub fn documents(&self) -> impl Iterator<Item = &Arc<Document>> {
        self.segments().flat_map(Segment::documents)
    }

    /// The languages of its files, hidden ones included.
    pub fn languages(&self) -> BTreeSet<Language> {
        self.segments().flat_map(Segment::languages).collect()
    }

    /// The tokens of the visible files, with one more for the end of each.
    pub fn visible_len(&self) -> usize {
        self.segments().map(Segment::visible_len).sum()
    }

    /// The bytes in use for the indexes, and the tokens with their locations.
    pub fn heap_bytes(&self) -> usize {
        self.segments().map(Segment::heap_bytes).sum()
    }

    /// What a query in this language must ask.
    pub(super) fn shards(&self, language: Language) -> impl Iterator<Item = Shard<'_>> {
        self.segments()
            .filter_map(move |segment| segment.shard(language))
    }
}
