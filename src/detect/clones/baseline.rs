//! A record of accepted duplication, for a gate without version control.
//!
//! It holds a short hash for each statement in a clone, with names and literals left out. In a
//! later check, each statement in a clone spends one equal hash. Those that find none left are
//! added, and the gate judges them as it would a change. So shrinking, moving and renaming pass,
//! but a third copy of a function that was recorded twice does not.
//!
//! The hashes and the string of options are a stored format, and must not change. There are three
//! versions:
//!
//! 1. Hashes the tokens as written, and is checked with the rules that wrote it.
//! 2. Leaves optional tokens out, and follows each hash with one of its function's name. When a
//!    file gains a copy of its own function, that tells which of the two was recorded.
//! 3. Is laid out as 2. It also covers the languages without a grammar, code inside pages, and
//!    clones across a family of languages.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::file::File;
use super::trim::starts_statement;
use super::{CloneOptions, CloneReport, Findings};
use crate::detect::added::AddedTokens;
use crate::detect::tiling::ranges_where;
use crate::lang::{Function, Kind, Tokens};

const VERSION: u32 = 3;
/// Statements alone are too alike, so each hash also takes in the start of what follows.
const CONTEXT: usize = 4;
const HASH_BYTES: usize = 3;
const NAME_HASH_BYTES: usize = 1;

#[derive(Serialize, Deserialize)]
pub struct Baseline {
    #[serde(deserialize_with = "known_version")]
    clonehound_baseline: u32,
    /// As flags. Other options find other clones, which would all look new.
    options: String,
    /// For each path its hashes, separated by spaces.
    files: BTreeMap<String, String>,
}

#[derive(Debug, thiserror::Error)]
#[error(
    "it was written with `{written}`, and this check has `{given}`: \
     give the same, or write it again"
)]
pub struct OtherOptions {
    written: String,
    given: String,
}

impl Baseline {
    /// Whether it knows only [the first kinds](crate::intake::is_of_first_kinds) of file.
    pub fn has_only_first_kinds(&self) -> bool {
        self.clonehound_baseline < 3
    }

    /// Makes `options` those to check with, or says that they would find other clones.
    pub fn fit(&self, options: &mut CloneOptions) -> Result<(), OtherOptions> {
        options.for_old_baseline = self.clonehound_baseline == 1;
        options.keeps_languages_apart = self.has_only_first_kinds();
        let given = as_flags(options);
        if given == self.options {
            return Ok(());
        }
        Err(OtherOptions {
            written: self.options.clone(),
            given,
        })
    }
}

/// Stored baselines depend on this: a new option may show only when it is given.
fn as_flags(options: &CloneOptions) -> String {
    let mut flags = vec![format!("--min-tokens {}", options.min_tokens())];
    if options.near {
        flags.push("--near".into());
    }
    if options.same_literals {
        flags.push("--same-literals".into());
    }
    if options.same_names {
        flags.push("--same-names".into());
    }
    let kept: BTreeSet<_> = options
        .keep
        .iter()
        .map(|noise| format!("--keep {noise:?}").to_lowercase())
        .collect();
    flags.extend(kept);
    flags.join(" ")
}

fn known_version<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        version @ 1..=VERSION => Ok(version),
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
    hex::encode(&Sha256::digest(words.join(" "))[..HASH_BYTES])
}

fn function_hash(tokens: &Tokens, index: usize) -> String {
    let name = Function::around(tokens, index).find_map(|function| function.name(tokens));
    hex::encode(&Sha256::digest(name.unwrap_or_default())[..NAME_HASH_BYTES])
}

/// A statement that lies in a clone.
struct Statement {
    file: usize,
    tokens: Range<usize>,
    hash: String,
    /// The hash of the name of its function.
    function: String,
}

/// Cuts the `duplicated` tokens of a file into statements.
fn statements_of(number: usize, file: &File, duplicated: &[bool]) -> Vec<Statement> {
    let tokens = file.tokens();
    let mut statements = Vec::new();
    for region in ranges_where(0..duplicated.len(), |index| duplicated[index]) {
        let mut start = region.start;
        for end in region.start + 1..=region.end {
            if end == region.end || starts_statement(tokens, end) {
                statements.push(Statement {
                    file: number,
                    tokens: start..end,
                    hash: hash(tokens, start..region.end.min(end + CONTEXT)),
                    function: function_hash(tokens, start),
                });
                start = end;
            }
        }
    }
    statements
}

/// A recorded statement, or with some fields left empty, any of several.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key<'a> {
    hash: &'a str,
    path: &'a str,
    function: &'a str,
}

impl Key<'_> {
    /// From the exact place to any place. Statements that stayed where they were go first, so that
    /// the blame falls on the function or file that is new.
    const ROUNDS: [fn(Key) -> Key; 3] = [
        |key| key,
        |key| Key {
            function: "",
            ..key
        },
        |key| Key {
            function: "",
            path: "",
            ..key
        },
    ];
}

impl Findings {
    /// The baseline that accepts all of these clones.
    pub fn baseline(&self) -> Baseline {
        let mut files = BTreeMap::new();
        for statements in self
            .duplicated_statements()
            .chunk_by(|x, y| x.file == y.file)
        {
            let path = self.files[statements[0].file].document().path.clone();
            let entry = |each: &Statement| format!("{}{}", each.hash, each.function);
            let hashes: Vec<String> = statements.iter().map(entry).collect();
            files.insert(path, hashes.join(" "));
        }
        Baseline {
            clonehound_baseline: VERSION,
            options: as_flags(&self.options),
            files,
        }
    }

    /// The report of the clones that `baseline` does not accept.
    pub fn added_to(self, baseline: &Baseline) -> CloneReport {
        let added = self.tokens_beyond(baseline);
        self.report_added(&added)
    }

    /// The tokens of the statements for which `baseline` has no hash left.
    fn tokens_beyond(&self, baseline: &Baseline) -> AddedTokens {
        let mut left: HashMap<Key, usize> = HashMap::new();
        for (path, entries) in &baseline.files {
            for entry in entries.split_whitespace() {
                let (hash, function) = entry
                    .split_at_checked(2 * HASH_BYTES)
                    .unwrap_or((entry, ""));
                *left
                    .entry(Key {
                        hash,
                        path,
                        function,
                    })
                    .or_default() += 1;
            }
        }
        let statements = self.duplicated_statements();
        let mut unpaid: Vec<&Statement> = statements.iter().collect();
        for widen in Key::ROUNDS {
            for (key, count) in std::mem::take(&mut left) {
                *left.entry(widen(key)).or_default() += count;
            }
            for statement in std::mem::take(&mut unpaid) {
                let path = &self.files[statement.file].document().path;
                let key = Key {
                    hash: &statement.hash,
                    path,
                    function: &statement.function,
                };
                match left.get_mut(&widen(key)) {
                    Some(count) if *count > 0 => *count -= 1,
                    _ => unpaid.push(statement),
                }
            }
        }
        let mut added = AddedTokens::none(self.files.iter().map(|file| file.tokens().len()));
        for statement in unpaid {
            added.add(statement.file, statement.tokens.clone());
        }
        added
    }

    /// The statements in clones, by file and position.
    fn duplicated_statements(&self) -> Vec<Statement> {
        let mut duplicated: Vec<_> = self
            .files
            .iter()
            .map(|file| vec![false; file.tokens().len()])
            .collect();
        for span in &self.duplicated {
            duplicated[span.file][span.range()].fill(true);
        }
        let files = self.files.iter().enumerate();
        files
            .flat_map(|(number, file)| statements_of(number, file, &duplicated[number]))
            .collect()
    }
}
