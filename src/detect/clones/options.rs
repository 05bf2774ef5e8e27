//! The settings of a scan: how long a clone must be, how alike, and which noise is kept.

use std::collections::HashSet;
use std::num::NonZeroUsize;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Root, TestGlob};
use crate::detect::DEFAULT_MIN_TOKENS;
use crate::lang::Language;

/// Kinds of duplication that are not reported unless asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Noise {
    /// Imports, re-exports, package lines and attributes
    Imports,
    /// Tables of literals
    Tables,
    /// Runs that repeat one short shape, and so overlap themselves
    Repetition,
    /// Files whose header says that a program wrote them
    Generated,
    /// Minified files
    Minified,
}

/// What counts as a clone. The same names serve as flags, in `clonehound.toml` and in the API.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct CloneOptions {
    /// The shortest clone, in tokens [default: 50]
    pub min_tokens: Option<NonZeroUsize>,
    /// Also find copies with inserted, removed or changed statements
    pub near: bool,
    /// Also list places where a copy renames a name everywhere but once
    pub missed_renames: bool,
    /// Count only copies with the same strings, numbers and booleans
    pub same_literals: bool,
    /// Count only copies with the same names
    pub same_names: bool,
    /// Turn noise filters off
    pub keep: Vec<Noise>,
    /// More globs of test code, as in `.gitignore`; `!GLOB` for code that only looks like tests
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tests: Vec<TestGlob>,
    /// The ids of clones that were agreed to
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub accept: Vec<String>,
    /// The paths that the command line was given. A corpus has none.
    #[serde(skip)]
    pub roots: Vec<Root>,
    /// Keep only the clones that lie in more than one of the roots.
    #[serde(skip)]
    pub across: bool,
    /// In a check: the paths of the changed files. Clones among the others may be left out.
    #[serde(skip)]
    pub focus: Option<HashSet<String>>,
    /// Find only what release 0.1 found: with optional tokens and attributes, and with its
    /// coarser trimming. Anything more would look new beside a baseline of version 1.
    #[serde(skip)]
    pub for_old_baseline: bool,
    /// Match no language with another of its family, as baselines before version 3 expect.
    #[serde(skip)]
    pub keeps_languages_apart: bool,
}

impl CloneOptions {
    pub fn min_tokens(&self) -> usize {
        self.min_tokens.unwrap_or(DEFAULT_MIN_TOKENS).get()
    }

    /// Files can match if their languages are indexed as the same.
    pub(super) fn indexed_as(&self, language: Language) -> Language {
        if self.keeps_languages_apart {
            language
        } else {
            language.family()
        }
    }

    /// The fewest tokens that can weigh `min_tokens`. Where semicolons count although they were
    /// taken out, one token in five may be one.
    pub(super) fn shortest_match(&self, language: Language) -> usize {
        let min_tokens = self.min_tokens();
        if language.has_customary_semicolons() && !self.for_old_baseline {
            min_tokens - min_tokens / 5
        } else {
            min_tokens
        }
    }

    /// A difference in extent of up to so many tokens does not make another finding.
    pub(super) fn slack(&self) -> usize {
        self.min_tokens() / 3
    }

    /// Whether short matches are grown across edits.
    pub(super) fn aligns(&self) -> bool {
        self.near || self.missed_renames
    }

    pub(super) fn keeps(&self, noise: Noise) -> bool {
        self.keep.contains(&noise)
    }

    /// These options, and those of `fallback` where they say nothing.
    pub fn or(self, fallback: Self) -> Self {
        Self {
            min_tokens: self.min_tokens.or(fallback.min_tokens),
            near: self.near || fallback.near,
            missed_renames: self.missed_renames || fallback.missed_renames,
            same_literals: self.same_literals || fallback.same_literals,
            same_names: self.same_names || fallback.same_names,
            keep: [self.keep, fallback.keep].concat(),
            // Of two globs that match, the later one decides.
            tests: [fallback.tests, self.tests].concat(),
            accept: [self.accept, fallback.accept].concat(),
            ..self
        }
    }
}
