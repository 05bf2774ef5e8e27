//! Files that are indexed apart from a corpus, so that they can join it in an instant.

use std::sync::Arc;

use rayon::prelude::*;

use super::segment::{Segment, len_of};
use super::{YOUNG_LEN, full_segment_len};
use crate::intake::Document;
use crate::pdawg;

#[derive(Default)]
pub struct Batch {
    pub(super) sealed: Vec<Segment>,
    /// The last files, if they are too few for a segment of their own.
    pub(super) young: Vec<Arc<Document>>,
}

impl Batch {
    /// Indexes on all cores, while later files still arrive. `corpus_len` is roughly the number of
    /// tokens in the corpus that they are for. Of two files with one path, the later counts.
    pub fn new(
        documents: impl Iterator<Item = Arc<Document>> + Send,
        corpus_len: usize,
    ) -> Result<Self, pdawg::Error> {
        let mut documents = documents.fuse();
        let mut young = Vec::new();
        let chunks = std::iter::from_fn(|| {
            let (chunk, len) = take_len(&mut documents, full_segment_len(corpus_len));
            if len < YOUNG_LEN {
                young.extend(chunk);
                return None;
            }
            Some(chunk)
        });
        let mut numbered = (chunks.enumerate().par_bridge())
            .map(|(number, chunk)| Ok((number, Segment::of(chunk)?)))
            .collect::<Result<Vec<_>, pdawg::Error>>()?;
        numbered.sort_by_key(|&(number, _)| number);
        Ok(Self {
            sealed: numbered.into_iter().map(|(_, segment)| segment).collect(),
            young,
        })
    }
}

/// The next files, until they have `wanted` tokens or run out, and how many they have.
fn take_len(
    documents: &mut impl Iterator<Item = Arc<Document>>,
    wanted: usize,
) -> (Vec<Arc<Document>>, usize) {
    let (mut taken, mut len) = (Vec::new(), 0);
    while len < wanted
        && let Some(document) = documents.next()
    {
        len += len_of(&document);
        taken.push(document);
    }
    (taken, len)
}
