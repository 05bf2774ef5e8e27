//! A record of accepted duplication, for a gate without version control.
//!
//! It holds a short hash for each statement in a clone. A clone is new when the baseline has no hashes
//! left for its statements, so shrinking, moving and renaming pass and one more copy does not.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::trim::starts_statement;
use super::{CloneOptions, CloneReport, Findings};
use crate::detect::tiling::ranges_where;
use crate::lang::{Kind, Tokens};

const VERSION: u32 = 1;
/// Statements alone are too alike, so each hash also takes in the start of what follows.
const CONTEXT: usize = 4;

#[derive(Serialize, Deserialize)]
pub struct Baseline {
    #[serde(deserialize_with = "known_version")]
    clonehound_baseline: u32,
    /// As flags. Other options find other clones, which would all look new.
    options: String,
    /// Hashes, separated by spaces.
    files: BTreeMap<String, String>,
}

#[derive(Debug, thiserror::Error)]
#[error(
    "it was written with `{written}`, and this check has `{given}`: give the same, or write it again"
)]
pub struct OtherOptions {
    written: String,
    given: String,
}

impl Baseline {
    pub fn check_options(&self, options: &CloneOptions) -> Result<(), OtherOptions> {
        let given = as_flags(options);
        if given == self.options {
            Ok(())
        } else {
            Err(OtherOptions {
                written: self.options.clone(),
                given,
            })
        }
    }
}

/// Stored baselines depend on this: a new option may show only when it is given.
fn as_flags(options: &CloneOptions) -> String {
    let switches = [
        ("--near", options.near),
        ("--same-literals", options.same_literals),
        ("--same-names", options.same_names),
    ];
    let switches = switches
        .into_iter()
        .filter(|(_, is_on)| *is_on)
        .map(|(flag, _)| flag.to_owned());
    let kept: BTreeSet<_> = options
        .keep
        .iter()
        .map(|noise| format!("--keep {noise:?}").to_lowercase())
        .collect();
    [format!("--min-tokens {}", options.min_tokens())]
        .into_iter()
        .chain(switches)
        .chain(kept)
        .collect::<Vec<_>>()
        .join(" ")
}

fn known_version<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        other => Err(serde::de::Error::custom(format!(
            "baseline format {other} is from a newer Clonehound: upgrade"
        ))),
    }
}

/// Stored baselines depend on this: it hashes spellings, never the numbers of letters or kinds.
fn hash(tokens: &Tokens, range: Range<usize>) -> String {
    let word = |index| match tokens.kind(index) {
        Kind::Name => "$",
        kind if kind.is_literal() => "#",
        _ => tokens.spelling(index),
    };
    let words: Vec<&str> = range.map(word).filter(|word| !word.is_empty()).collect();
    hex::encode(&Sha256::digest(words.join(" "))[..3])
}

impl Findings {
    /// The statements in clones and their hashes, file by file.
    fn duplicated_statements(&self) -> Vec<Vec<(Range<usize>, String)>> {
        let mut covered: Vec<Vec<bool>> = self
            .files
            .iter()
            .map(|file| vec![false; file.tokens().len()])
            .collect();
        self.duplicated
            .iter()
            .for_each(|span| covered[span.file][span.range()].fill(true));
        let statements = |(tokens, covered): (&Tokens, Vec<bool>)| {
            let mut statements = Vec::new();
            for region in ranges_where(0..covered.len(), |index| covered[index]) {
                let mut start = region.start;
                for end in (region.start + 1..=region.end)
                    .filter(|&end| end == region.end || starts_statement(tokens, end))
                {
                    statements.push((
                        start..end,
                        hash(tokens, start..region.end.min(end + CONTEXT)),
                    ));
                    start = end;
                }
            }
            statements
        };
        self.files
            .iter()
            .map(|file| file.tokens())
            .zip(covered)
            .map(statements)
            .collect()
    }

    pub fn baseline(&self) -> Baseline {
        let files = self
            .files
            .iter()
            .zip(self.duplicated_statements())
            .filter(|(_, statements)| !statements.is_empty());
        let hashes = |statements: Vec<(_, String)>| {
            statements
                .into_iter()
                .map(|(_, hash)| hash)
                .collect::<Vec<_>>()
                .join(" ")
        };
        Baseline {
            clonehound_baseline: VERSION,
            options: as_flags(&self.options),
            files: files
                .map(|(file, statements)| (file.document.path.clone(), hashes(statements)))
                .collect(),
        }
    }

    pub fn added_to(self, baseline: &Baseline) -> CloneReport {
        let mut statements = self.duplicated_statements();
        let mut own: HashMap<(String, String), usize> = HashMap::new();
        for (path, hashes) in &baseline.files {
            hashes
                .split_whitespace()
                .for_each(|hash| *own.entry((path.clone(), hash.into())).or_default() += 1);
        }
        let spend = |left: Option<&mut usize>| {
            left.filter(|left| **left > 0)
                .map(|left| *left -= 1)
                .is_some()
        };
        // A file's own hashes go first, so that the blame falls on the file that is new.
        let mut moved: HashMap<String, usize> = HashMap::new();
        for (file, statements) in self.files.iter().zip(&mut statements) {
            statements.retain(|(_, hash)| {
                !spend(own.get_mut(&(file.document.path.clone(), hash.clone())))
            });
        }
        own.into_iter()
            .for_each(|((_, hash), left)| *moved.entry(hash).or_default() += left);
        let mut added: Vec<Vec<bool>> = self
            .files
            .iter()
            .map(|file| vec![false; file.tokens().len()])
            .collect();
        for (added, statements) in added.iter_mut().zip(statements) {
            statements
                .into_iter()
                .filter(|(_, hash)| !spend(moved.get_mut(hash)))
                .for_each(|(range, _)| added[range].fill(true));
        }
        self.report_added(added)
    }
}
