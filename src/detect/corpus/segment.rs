//! Some files with their PDAWGs, and which of the files one corpus hides.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Weak};

use crate::detect::Passage;
use crate::detect::index::{Index, Place};
use crate::intake::Document;
use crate::lang::Language;
use crate::pdawg::{self, Pdawg};

/// The positions that a file takes in an index: its tokens, and a separator.
pub fn len_of(document: &Document) -> usize {
    document.tokens.len() + 1
}

/// Each half is shared with the segment's clones, until one of them changes it.
#[derive(Clone, Debug, Default)]
pub struct Segment {
    contents: Arc<Contents>,
    /// By the number of the file.
    hidden: Arc<Vec<bool>>,
    hidden_len: usize,
}

#[derive(Clone, Debug, Default)]
struct Contents {
    /// A file's number is its place here.
    files: Vec<Arc<Document>>,
    /// The numbers of the files, by their paths.
    by_path: Vec<usize>,
    languages: BTreeSet<Language>,
    /// One for each family of languages.
    indexes: BTreeMap<Language, Index>,
    len: usize,
    /// What the files take beside the indexes.
    file_bytes: usize,
}

/// Names a sealed segment, whatever is hidden of it, without keeping it in memory.
pub struct SegmentId(Weak<Contents>);

impl Contents {
    fn push(&mut self, document: Arc<Document>) -> Result<(), pdawg::Error> {
        let file = self.files.len();
        self.languages.insert(document.language);
        let index = self.indexes.entry(document.language.family()).or_default();
        index.add(Place { file, token: 0 }, document.tokens.letters())?;
        self.len += len_of(&document);
        self.file_bytes += document.tokens.heap_bytes() + document.path.len();
        self.files.push(document);
        Ok(())
    }

    /// Where `path` starts in `by_path`, or would.
    fn rank(&self, path: &str) -> usize {
        self.by_path
            .partition_point(|&file| *self.files[file].path < *path)
    }

    /// Does now what the first query would have to do.
    fn prepare_queries(&self) {
        for index in self.indexes.values() {
            index.pdawg().prepare_queries();
        }
    }
}

impl Segment {
    /// Of two files with one path, the later counts.
    pub fn of(mut documents: Vec<Arc<Document>>) -> Result<Self, pdawg::Error> {
        documents.reverse();
        documents.sort_by(|a, b| a.path.cmp(&b.path));
        documents.dedup_by(|a, b| a.path == b.path);

        let mut lengths: BTreeMap<Language, usize> = BTreeMap::new();
        for document in &documents {
            *lengths.entry(document.language.family()).or_default() += len_of(document);
        }
        let mut contents = Contents {
            by_path: (0..documents.len()).collect(),
            ..Contents::default()
        };
        for (language, len) in lengths {
            contents.indexes.insert(language, Index::with_capacity(len));
        }
        for document in documents {
            contents.push(document)?;
        }
        contents.prepare_queries();
        Ok(Self {
            hidden: Arc::new(vec![false; contents.files.len()]),
            contents: Arc::new(contents),
            hidden_len: 0,
        })
    }

    /// Extends the PDAWG online, after copying it if a clone shares it. Any other file of that path
    /// must be hidden.
    pub fn append(&mut self, document: Arc<Document>) -> Result<(), pdawg::Error> {
        let contents = Arc::make_mut(&mut self.contents);
        let rank = contents.rank(&document.path);
        contents.push(document)?;
        contents.by_path.insert(rank, contents.files.len() - 1);
        contents.prepare_queries();
        Arc::make_mut(&mut self.hidden).push(false);
        Ok(())
    }

    /// The number of the visible file at `path`. A later version stands before an earlier one.
    fn find(&self, path: &str) -> Option<usize> {
        let &file = self.contents.by_path.get(self.contents.rank(path))?;
        (self.visible(file)?.path == path).then_some(file)
    }

    fn visible(&self, file: usize) -> Option<&Arc<Document>> {
        (!self.hidden[file]).then(|| &self.contents.files[file])
    }

    pub fn hide(&mut self, path: &str) {
        if let Some(file) = self.find(path) {
            Arc::make_mut(&mut self.hidden)[file] = true;
            self.hidden_len += len_of(&self.contents.files[file]);
        }
    }

    pub fn document(&self, path: &str) -> Option<&Arc<Document>> {
        self.visible(self.find(path)?)
    }

    pub fn documents(&self) -> impl Iterator<Item = &Arc<Document>> {
        (0..self.hidden.len()).filter_map(|file| self.visible(file))
    }

    pub fn languages(&self) -> impl Iterator<Item = Language> {
        self.contents.languages.iter().copied()
    }

    pub fn visible_len(&self) -> usize {
        self.contents.len - self.hidden_len
    }

    pub fn hidden_len(&self) -> usize {
        self.hidden_len
    }

    pub fn heap_bytes(&self) -> usize {
        let indexes = self.contents.indexes.values().map(Index::heap_bytes);
        indexes.sum::<usize>() + self.contents.file_bytes
    }

    pub fn id(&self) -> SegmentId {
        SegmentId(Arc::downgrade(&self.contents))
    }

    pub fn is(&self, id: &SegmentId) -> bool {
        std::ptr::eq(id.0.as_ptr(), Arc::as_ptr(&self.contents))
    }

    pub fn shard(&self, language: Language) -> Option<Shard<'_>> {
        Some(Shard {
            segment: self,
            index: self.contents.indexes.get(&language.family())?,
        })
    }
}

/// The PDAWG of one family of languages in one segment, and the way back to its visible files.
#[derive(Clone, Copy)]
pub struct Shard<'a> {
    segment: &'a Segment,
    index: &'a Index,
}

impl<'a> Shard<'a> {
    pub fn pdawg(self) -> &'a Pdawg {
        self.index.pdawg()
    }

    /// The file at `position` of the PDAWG's text, unless it is hidden.
    pub fn document_at(self, position: usize) -> Option<&'a Arc<Document>> {
        self.segment.visible(self.index.place(position).file)
    }

    /// The `len` tokens from `position`, unless their file is hidden.
    pub fn passage(self, position: usize, len: usize) -> Option<Passage<'a>> {
        let Place { file, token } = self.index.place(position);
        Some(self.segment.visible(file)?.passage(token..token + len))
    }
}
