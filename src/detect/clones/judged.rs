//! A group with its level: in a scan as a whole, and in a check for the occurrences that it blames.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::file::File;
use super::group::{Group, Span};
use super::logic::Assessment;
use super::{CloneOptions, Reason, id};

/// Of a large group, only so many pairs of occurrences are judged.
pub const MAX_PAIRS: usize = 12;

pub struct Judged {
    pub group: Group,
    /// That of the group as the scan found it, even if a check has changed its extent.
    pub id: String,
    /// `None` for an error.
    pub reason: Option<Reason>,
    /// Of the pair that makes it an error.
    pub logic_share: f64,
    /// In a check: the occurrences that the change adds.
    pub copies: Option<Vec<Copied>>,
}

/// An added occurrence, and the one that it copies.
#[derive(Clone, Copy)]
pub struct Copied {
    pub span: Span,
    pub original: Span,
}

impl Judged {
    /// A group is an error if any two of its occurrences are copied logic. Test code takes part
    /// only where just one occurrence lies outside it.
    pub fn in_scan(group: Group, files: &[File], options: &CloneOptions) -> Self {
        let (tests, mut spans): (Vec<Span>, Vec<Span>) =
            group.spans.iter().partition(|&&span| is_test(span, files));
        if spans.len() == 1 {
            spans.push(tests[0]);
        }
        let mut judged = Self {
            id: id::of_group(&group, files),
            group,
            reason: Some(Reason::Tests),
            logic_share: 1.0,
            copies: None,
        };
        for (number, pair) in pairs_to_judge(spans, files).into_iter().enumerate() {
            let assessment = Assessment::of(pair.span, pair.original, files, options);
            let reason = assessment.reason_for_note();
            if number == 0 || reason.is_none() {
                judged.reason = reason;
                judged.logic_share = assessment.logic_share();
            }
            if reason.is_none() {
                break;
            }
        }
        judged
    }

    /// What `span` copies, if it is added.
    pub fn original_of(&self, span: Span) -> Option<Span> {
        let copy = self
            .copies
            .as_ref()?
            .iter()
            .find(|copy| copy.span == span)?;
        Some(copy.original)
    }
}

pub fn is_test(span: Span, files: &[File]) -> bool {
    files[span.file].is_test(span.range())
}

/// Neighbours in the group, and before them any two that are spelt the same.
fn pairs_to_judge(spans: Vec<Span>, files: &[File]) -> Vec<Copied> {
    let mut pairs = Vec::new();
    if spans.len() > 2 {
        let mut by_spelling: Vec<_> = spans
            .iter()
            .map(|&span| (spelling_hash(span, files), span))
            .collect();
        by_spelling.sort_unstable();
        let twins = by_spelling.windows(2).find(|pair| pair[0].0 == pair[1].0);
        pairs.extend(twins.map(|pair| Copied {
            span: pair[0].1,
            original: pair[1].1,
        }));
    }
    let neighbours = spans.windows(2).take(MAX_PAIRS);
    pairs.extend(neighbours.map(|pair| Copied {
        span: pair[0],
        original: pair[1],
    }));
    pairs
}

/// The first quarter is left out, since a pasted function often gets a new name and nothing else.
pub fn spelling_hash(span: Span, files: &[File]) -> u64 {
    let mut hasher = FxHasher::default();
    for index in span.start + span.len() / 4..span.end {
        files[span.file].tokens().spelling(index).hash(&mut hasher);
    }
    hasher.finish()
}
