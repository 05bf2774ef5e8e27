//! One submission as a single sequence of normalised letters, without its starter code.

use std::ops::Range;
use std::sync::Arc;

use sha2::{Digest, Sha256};

use super::Submission;
use crate::detect::carried::own_tokens;
use crate::intake::Document;
use crate::lang::Kind;
use crate::normalize::{Unit, normalise};
use crate::pdawg;

/// About ten short statements.
const STUB_LETTERS: usize = 60;

/// The live or the unused code of one file.
pub struct Segment {
    pub units: Range<usize>,
    pub document: usize,
    pub is_live: bool,
}

pub struct Profile {
    pub submission: Submission,
    pub units: Vec<Unit>,
    /// Two for each document.
    pub segments: Vec<Segment>,
    /// For each token of each document, whether it is not starter code. Empty without starter code.
    own: Vec<Vec<bool>>,
    is_stub: bool,
    /// Equal for submissions that differ only in names, layout, comments and the order of their files.
    pub identity: Option<[u8; 32]>,
}

impl Profile {
    pub fn new(submission: Submission, starter: &[Arc<Document>]) -> Result<Self, pdawg::Error> {
        let own = if starter.is_empty() {
            Vec::new()
        } else {
            own_tokens(starter, &submission.documents)?
        };
        let views = normalise(
            &submission
                .documents
                .iter()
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
        for (document, view) in views.into_iter().enumerate() {
            for (mut units, is_live) in [(view.live, true), (view.unused, false)] {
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
        profile.is_stub = live < STUB_LETTERS && 4 * live < profile.units.len();
        profile.units.shrink_to_fit();
        profile.identity = profile.fingerprint();
        Ok(profile)
    }

    pub fn is_own(&self, document: usize, token: usize) -> bool {
        self.own.get(document).is_none_or(|own| own[token])
    }

    /// The tokens of a document that have text and are not starter code.
    pub fn own_tokens(&self, document: usize) -> impl Iterator<Item = usize> {
        let tokens = &self.submission.documents[document].tokens;
        (0..tokens.len())
            .filter(move |&index| !tokens.kind(index).is_layout() && self.is_own(document, index))
    }

    /// For each token of a document, whether it lies in unused code. Punctuation goes with what it follows.
    pub fn unused_tokens(&self, document: usize) -> Vec<bool> {
        let mut marks = vec![None; self.submission.documents[document].tokens.len()];
        for segment in &self.segments[2 * document..][..2] {
            self.units[segment.units.clone()]
                .iter()
                .for_each(|unit| marks[unit.token as usize] = Some(!segment.is_live));
        }
        let mut last = false;
        marks
            .into_iter()
            .map(|mark| mark.inspect(|&mark| last = mark).unwrap_or(last))
            .collect()
    }

    /// Unused code is padding or a personal template, and weighs little. But if `main` is a mere stub, it is the work itself.
    pub fn unused_weight(&self) -> f32 {
        if self.is_stub { 1.0 } else { 0.1 }
    }

    pub fn segment(&self, unit: usize) -> &Segment {
        &self.segments[self
            .segments
            .partition_point(|segment| segment.units.end <= unit)]
    }

    pub fn is_identical_to(&self, other: &Self) -> bool {
        self.identity.is_some() && self.identity == other.identity
    }

    fn fingerprint(&self) -> Option<[u8; 32]> {
        let of_document = |(number, document): (usize, &Arc<Document>)| {
            let (tokens, mut names) = (&document.tokens, rustc_hash::FxHashMap::default());
            let mut bytes = Vec::new();
            for index in self.own_tokens(number) {
                let fresh = names.len() as u32;
                match tokens.kind(index) {
                    Kind::Name => bytes.extend(
                        names
                            .entry(tokens.letter(index))
                            .or_insert(fresh)
                            .to_le_bytes(),
                    ),
                    _ => bytes.extend(tokens.spelling(index).bytes()),
                }
                bytes.push(0xff);
            }
            (!bytes.is_empty()).then(|| Sha256::digest(bytes))
        };
        let mut digests: Vec<_> = self
            .submission
            .documents
            .iter()
            .enumerate()
            .filter_map(of_document)
            .collect();
        digests.sort_unstable();
        (!digests.is_empty()).then(|| Sha256::digest(digests.concat()).into())
    }
}
