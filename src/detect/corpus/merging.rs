//! Keeps the segments of a corpus few, and frees the memory of hidden files.
//!
//! A merge indexes the visible files of some sealed segments anew, as one. It is due when:
//!
//! - A fifth of a segment is hidden. So hidden files add at most a quarter to a corpus.
//! - Four small segments are of one *tier*, each tier being four times the size of the last. So a
//!   file is indexed only a few times on its way from the young segment into a full one.
//!
//! It has three steps, and only the last needs the corpus to stand still: [`Corpus::next_merge`]
//! plans it, [`Merge::run`] indexes, and [`Corpus::with_merged`] swaps the segments. A file that
//! was replaced or removed between the first and the last is hidden in the new segment too.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::segment::{Segment, SegmentId};
use super::{Corpus, YOUNG_LEN, full_segment_len};
use crate::intake::Document;
use crate::pdawg;

const SEGMENTS_IN_A_TIER: usize = 4;
/// A segment is merged once one part in so many is hidden.
const WASTED_PARTS: usize = 5;

pub struct Merge {
    sources: Vec<SegmentId>,
    pub documents: Vec<Arc<Document>>,
}

pub struct Merged {
    sources: Vec<SegmentId>,
    segment: Segment,
}

impl Merge {
    pub fn run(self) -> Result<Merged, pdawg::Error> {
        Ok(Merged {
            sources: self.sources,
            segment: Segment::of(self.documents)?,
        })
    }
}

fn is_wasteful(segment: &Segment) -> bool {
    WASTED_PARTS * segment.hidden_len() >= segment.hidden_len() + segment.visible_len()
}

fn tier(segment: &Segment) -> u32 {
    (segment.visible_len() / YOUNG_LEN)
        .max(1)
        .ilog(SEGMENTS_IN_A_TIER)
}

impl Corpus {
    pub fn is_merge_due(&self) -> bool {
        self.due().is_some()
    }

    pub fn next_merge(&self) -> Option<Merge> {
        let sources = self.due()?;
        let documents = sources.iter().flat_map(|segment| segment.documents());
        Some(Merge {
            documents: documents.cloned().collect(),
            sources: sources.iter().map(|segment| segment.id()).collect(),
        })
    }

    /// Each merge lowers the number of segments or of hidden files, so merging comes to an end.
    fn due(&self) -> Option<Vec<&Segment>> {
        let wasteful = self.sealed.iter().filter(|segment| is_wasteful(segment));
        if let Some(worst) = wasteful.max_by_key(|segment| segment.hidden_len()) {
            return Some(vec![worst]);
        }
        let full_len = full_segment_len(self.visible_len());
        let mut tiers: BTreeMap<u32, Vec<&Segment>> = BTreeMap::new();
        for segment in &self.sealed {
            if segment.visible_len() <= full_len / 2 {
                tiers.entry(tier(segment)).or_default().push(segment);
            }
        }
        let mut crowded = (tiers.into_values()).find(|tier| tier.len() >= SEGMENTS_IN_A_TIER)?;
        // None is more than half full, so at least two stay.
        let mut len = 0;
        crowded.retain(|segment| {
            len += segment.visible_len();
            len <= full_len
        });
        Some(crowded)
    }

    /// The same files as this corpus, which may have changed in any way since the merge was planned.
    pub fn with_merged(&self, merged: Merged) -> Self {
        let is_source = |segment: &&Segment| merged.sources.iter().any(|id| segment.is(id));
        let (sources, others): (Vec<&Segment>, Vec<&Segment>) =
            self.sealed.iter().partition(is_source);
        let mut segment = merged.segment.clone();
        for document in merged.segment.documents() {
            let path = &document.path;
            if !sources.iter().any(|source| source.document(path).is_some()) {
                segment.hide(path);
            }
        }
        let mut sealed: Vec<Segment> = others.into_iter().cloned().collect();
        if segment.visible_len() > 0 {
            sealed.push(segment);
        }
        Self {
            sealed,
            young: self.young.clone(),
        }
    }
}
