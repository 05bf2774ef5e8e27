//! One submission as a single sequence of normalised letters, without its starter code.
//!
//! The sequence holds the live code of the first file, then its unused code, then the same of the
//! second file, and so on. Each letter knows its token, which leads back to the source.

use std::ops::Range;
use std::sync::Arc;

use crate::detect::added::AddedTokens;
use crate::detect::carried::own_tokens;
use crate::intake::{Document, Submission};
use crate::normalize::{Unit, normalise};

/// Live code is a stub if it is shorter than this, about ten short statements, and also less than
/// one part in [`STUB_PARTS`] of the submission.
const STUB_LETTERS: usize = 60;
const STUB_PARTS: usize = 4;
/// What unused code weighs, where live code weighs 1.
const UNUSED_WEIGHT: f32 = 0.1;

/// The live or the unused code of one file.
pub struct Segment {
    pub units: Range<usize>,
    pub document: usize,
    pub is_live: bool,
}

pub struct Profile {
    pub submission: Submission,
    pub units: Vec<Unit>,
    /// Two for each document: the live code, then the unused.
    pub segments: Vec<Segment>,
    /// What is not starter code. `None` if there is no starter code.
    own: Option<AddedTokens>,
    is_stub: bool,
    /// Equal for submissions that differ only in names, layout, comments and the order of their
    /// files. `None` without code of its own.
    pub identity: Option<[u8; 32]>,
}

impl Profile {
    pub fn new(submission: Submission, starter: &[Arc<Document>]) -> Self {
        let own = if starter.is_empty() {
            None
        } else {
            Some(own_tokens(starter, &submission.documents))
        };
        let documents = submission.documents.iter();
        let files = normalise(
            &documents
                .map(|document| &document.tokens)
                .collect::<Vec<_>>(),
        );
        let mut profile = Self {
            submission,
            units: Vec::new(),
            segments: Vec::new(),
            own,
            is_stub: false,
            identity: None,
        };
        for (document, file) in files.into_iter().enumerate() {
            for (mut units, is_live) in [(file.live, true), (file.unused, false)] {
                units.retain(|unit| profile.is_own(document, unit.token as usize));
                let start = profile.units.len();
                profile.units.append(&mut units);
                profile.segments.push(Segment {
                    units: start..profile.units.len(),
                    document,
                    is_live,
                });
            }
        }
        let live: usize = profile
            .segments
            .iter()
            .filter(|segment| segment.is_live)
            .map(|segment| segment.units.len())
            .sum();
        profile.is_stub = live < STUB_LETTERS && STUB_PARTS * live < profile.units.len();
        profile.units.shrink_to_fit();
        profile
    }

    pub fn has_code(&self) -> bool {
        self.identity.is_some()
    }

    /// Whether a token is not starter code.
    pub fn is_own(&self, document: usize, token: usize) -> bool {
        self.own
            .as_ref()
            .is_none_or(|own| own.contains(document, token))
    }

    /// The tokens of a document that have text and are not starter code.
    pub fn own_tokens(&self, document: usize) -> impl Iterator<Item = usize> {
        let tokens = &self.submission.documents[document].tokens;
        (0..tokens.len())
            .filter(move |&index| !tokens.kind(index).is_layout() && self.is_own(document, index))
    }

    /// For each token of a document, whether it lies in unused code.
    pub fn unused_tokens(&self, document: usize) -> Vec<bool> {
        let mut marks = vec![None; self.submission.documents[document].tokens.len()];
        for segment in &self.segments[2 * document..][..2] {
            for unit in &self.units[segment.units.clone()] {
                marks[unit.token as usize] = Some(!segment.is_live);
            }
        }
        // A token without a letter, such as `;`, goes with what it follows.
        let mut is_unused = Vec::with_capacity(marks.len());
        let mut last = false;
        for mark in marks {
            last = mark.unwrap_or(last);
            is_unused.push(last);
        }
        is_unused
    }

    /// Unused code is padding or a personal template, and weighs little. But if `main` is a mere
    /// stub, the functions that nothing calls are the work itself.
    pub fn unused_weight(&self) -> f32 {
        if self.is_stub { 1.0 } else { UNUSED_WEIGHT }
    }

    /// The segment that holds a letter.
    pub fn segment(&self, unit: usize) -> &Segment {
        let before = self
            .segments
            .partition_point(|segment| segment.units.end <= unit);
        &self.segments[before]
    }

    pub fn is_identical_to(&self, other: &Self) -> bool {
        self.has_code() && self.identity == other.identity
    }
}
