//! What a search answers.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::detect::{Location, Passage, Renaming};
use crate::intake::Skipped;

/// Stored code that equals the query up to a renaming.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Match {
    /// Only in a search over all corpora.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub corpus: Option<String>,
    #[serde(flatten)]
    pub location: Location,
    pub tokens: usize,
    /// From the query's names to the match's. Names that stay the same are left out.
    pub renaming: Renaming,
    /// Whether some string, number or boolean has another value than in the query.
    pub literals_differ: bool,
}

impl Match {
    pub(in crate::detect) fn new<'a>(query: &Passage<'a>, found: &Passage<'a>) -> Self {
        Self {
            corpus: None,
            location: found.location(),
            tokens: found.token_count(),
            renaming: query.renaming(found),
            literals_differ: query.literals_differ(found),
        }
    }
}

#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
pub struct SearchResult {
    /// The number of matches, listed or not.
    pub total: usize,
    /// In the order that was asked for.
    pub matches: Vec<Match>,
    /// If there is no match: the longest parts of the snippet that have one, each with its first.
    pub partial: Vec<PartialMatch>,
    /// Whether more matches follow the listed ones.
    pub truncated: bool,
    /// Files that were not searched. Over all corpora, each path starts with its corpus.
    pub skipped: Vec<Skipped>,
    /// Corpora that were not searched. Absent if all were.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub left_out: Vec<LeftOutCorpus>,
}

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub struct LeftOutCorpus {
    pub corpus: String,
    pub reason: String,
}

/// Its own location is the one in the corpus.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub struct PartialMatch {
    pub snippet: SnippetPart,
    #[serde(flatten)]
    pub stored: Match,
}

/// Counted as in a location.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
pub struct SnippetPart {
    pub start_line: u32,
    pub start_column: u32,
    pub end_line: u32,
    pub end_column: u32,
}

impl SnippetPart {
    pub(super) fn of(part: &Passage) -> Self {
        let location = part.location();
        Self {
            start_line: location.start_line,
            start_column: location.start_column,
            end_line: location.end_line,
            end_column: location.end_column,
        }
    }

    pub(super) fn has_all_lines_of(&self, other: &Self) -> bool {
        self.start_line <= other.start_line && other.end_line <= self.end_line
    }
}
