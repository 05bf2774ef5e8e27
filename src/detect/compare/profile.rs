//! One submission as a single sequence of normalised letters, without its starter code.
//!
//! The sequence holds the logic of each file, then what prints, and then the dead code. Each letter
//! knows its token, which leads back to the source.

use std::ops::Range;
use std::sync::Arc;

use super::bridges::Statements;
use super::clusters::median;
use crate::detect::added::AddedTokens;
use crate::detect::carried::own_tokens;
use crate::intake::{Document, Submission};
use crate::normalize::{Unit, Usage, normalise};

/// Live code is a stub if it is shorter than this, about ten short statements, and also less than
/// one part in [`STUB_PARTS`] of the submission.
const STUB_LETTERS: usize = 60;
const STUB_PARTS: usize = 4;

/// A token of a submission.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin {
    pub document: usize,
    pub token: usize,
}

pub struct Profile {
    pub submission: Submission,
    pub units: Vec<Unit>,
    /// The stretches of `units` that belong together. No window crosses the end of one.
    pub segments: Vec<Range<usize>>,
    pub statements: Statements,
    /// For each document, the number of tokens in those before it.
    starts: Vec<usize>,
    /// What is not starter code. `None` if there is no starter code.
    own: Option<AddedTokens>,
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
        let mut files = Vec::new();
        let mut starts = Vec::new();
        let mut start = 0;
        for document in &submission.documents {
            files.push((document.language, &document.tokens));
            starts.push(start);
            start += document.tokens.len();
        }
        let form = normalise(&files);
        let mut profile = Self {
            submission,
            units: Vec::with_capacity(form.units.len()),
            segments: Vec::new(),
            statements: Statements::default(),
            starts,
            own,
            identity: None,
        };
        for segment in form.segments {
            let start = profile.units.len();
            for unit in &form.units[segment] {
                let Origin { document, token } = profile.origin_of(unit);
                if profile.is_own(document, token) {
                    profile.units.push(*unit);
                }
            }
            profile.segments.push(start..profile.units.len());
        }
        profile.units.shrink_to_fit();
        profile.statements = Statements::new(&profile.units);
        count_all_if_stub(&mut profile.units);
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

    /// The usage of each token, by document.
    pub fn usage_of_tokens(&self) -> Vec<Vec<Usage>> {
        let documents = self.submission.documents.iter();
        let mut known: Vec<_> = documents
            .map(|file| vec![None; file.tokens.len()])
            .collect();
        for unit in &self.units {
            let Origin { document, token } = self.origin_of(unit);
            known[document][token] = Some(unit.usage);
        }
        // A token without a letter, such as `;`, goes with what it follows.
        let fill = |known: Vec<Option<Usage>>| {
            let mut last = Usage::Live;
            let next = |usage: Option<Usage>| {
                last = usage.unwrap_or(last);
                last
            };
            known.into_iter().map(next).collect()
        };
        known.into_iter().map(fill).collect()
    }

    /// The token that a letter stands for.
    pub fn origin_of(&self, unit: &Unit) -> Origin {
        let token = unit.token as usize;
        let document = self.starts.partition_point(|&start| start <= token) - 1;
        Origin {
            document,
            token: token - self.starts[document],
        }
    }

    pub fn is_identical_to(&self, other: &Self) -> bool {
        self.has_code() && self.identity == other.identity
    }
}

/// If `main` is a mere stub, the code that nothing uses is the work itself.
fn count_all_if_stub(units: &mut [Unit]) {
    let live = units
        .iter()
        .filter(|unit| unit.usage == Usage::Live)
        .count();
    if live >= STUB_LETTERS || STUB_PARTS * live >= units.len() {
        return;
    }
    let has_uncalled = units.iter().any(|unit| unit.usage == Usage::Uncalled);
    for unit in units {
        if unit.usage == Usage::Uncalled || !has_uncalled {
            unit.usage = Usage::Live;
        }
    }
}

/// The median size of the current submissions that have code. `size` takes an index.
pub fn typical(profiles: &[Profile], size: impl Fn(usize) -> usize) -> f64 {
    let takes_part =
        |&index: &usize| profiles[index].has_code() && !profiles[index].submission.is_prior;
    let sizes = (0..profiles.len()).filter(takes_part).map(size);
    median(&mut sizes.map(|size| size as f64).collect::<Vec<_>>())
}
