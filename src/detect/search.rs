//! Where a snippet occurs, and which parts of new files occur.
//!
//! A search wants the whole snippet, and falls back on its longest parts. A check wants every long
//! enough match between whole files and the corpus. Both find code under any names.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Corpus, Location, Passage, Renaming, interrupt};
use crate::intake::{Document, Skipped, Snippet};
use crate::pdawg;

/// A shorter part of a snippet would match by chance.
const MIN_PART_TOKENS: usize = 8;
const LISTED_PARTS: usize = 5;
/// The longest parts may occur only in hidden files, so more are tried than are listed.
const TRIED_PARTS: usize = 50;

/// Stored code that equals the query up to a renaming.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Match {
    #[serde(flatten)]
    pub location: Location,
    pub tokens: usize,
    /// From the query's names to the match's. Names that stay the same are left out.
    pub renaming: Renaming,
    /// Whether some string, number or boolean has another value than in the query.
    pub literals_differ: bool,
}

impl Match {
    pub(super) fn new<'a>(query: &Passage<'a>, found: &Passage<'a>) -> Self {
        Self {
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
    /// By path and position.
    pub matches: Vec<Match>,
    /// If there is no match: the longest parts of the snippet that have one, each with its first.
    pub partial: Vec<PartialMatch>,
    /// Whether more matches follow the listed ones.
    pub truncated: bool,
    /// Files that were not searched.
    pub skipped: Vec<Skipped>,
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
    fn of(part: &Passage) -> Self {
        let location = part.location();
        Self {
            start_line: location.start_line,
            start_column: location.start_column,
            end_line: location.end_line,
            end_column: location.end_column,
        }
    }

    fn has_all_lines_of(&self, other: &Self) -> bool {
        self.start_line <= other.start_line && other.end_line <= self.end_line
    }
}

/// A maximal p-match. Its own location is the one in the corpus.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub struct CheckMatch {
    pub submitted: Location,
    #[serde(flatten)]
    pub stored: Match,
}

#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
pub struct CheckResult {
    /// By their place in the submitted files.
    pub matches: Vec<CheckMatch>,
    /// Whether the limit was reached before all matches were found.
    pub truncated: bool,
    /// Files that were not checked.
    pub skipped: Vec<Skipped>,
}

/// A passage of a query, and one in the corpus that p-matches it.
struct Hit<'a> {
    query: Passage<'a>,
    stored: Passage<'a>,
}

impl Hit<'_> {
    fn to_match(&self) -> Match {
        Match::new(&self.query, &self.stored)
    }
}

impl Corpus {
    /// Every p-match of the whole snippet, of which `limit` are listed from `offset` on.
    pub fn search(&self, snippet: &Snippet, offset: usize, limit: usize) -> SearchResult {
        let mut hits = Vec::new();
        for reading in &snippet.readings {
            let found = self.occurrences(&reading.whole());
            hits.extend(found.map(|stored| Hit {
                query: reading.whole(),
                stored,
            }));
        }
        // Two readings of the snippet may match at the same place.
        hits.sort_by_key(|hit| hit.stored.path_and_start());
        hits.dedup_by_key(|hit| hit.stored.path_and_start());
        let partial = if hits.is_empty() {
            self.partial_matches(snippet)
        } else {
            Vec::new()
        };
        let listed = hits.iter().skip(offset).take(limit);
        SearchResult {
            total: hits.len(),
            matches: listed.map(Hit::to_match).collect(),
            partial,
            truncated: hits.len() > offset.saturating_add(limit),
            skipped: Vec::new(),
        }
    }

    fn partial_matches(&self, snippet: &Snippet) -> Vec<PartialMatch> {
        let mut parts: Vec<Passage> = snippet
            .readings
            .iter()
            .flat_map(|reading| self.matching_parts(reading))
            .collect();
        parts.sort_by_key(|part| Reverse(part.range.len()));
        let mut listed: Vec<PartialMatch> = Vec::new();
        for part in parts.iter().take(TRIED_PARTS) {
            if listed.len() == LISTED_PARTS {
                break;
            }
            let snippet = SnippetPart::of(part);
            if listed
                .iter()
                .any(|known| known.snippet.has_all_lines_of(&snippet))
            {
                continue;
            }
            if let Some(first) = self.occurrences(part).min_by_key(Passage::path_and_start) {
                let stored = Match::new(part, &first);
                listed.push(PartialMatch { snippet, stored });
            }
        }
        listed
    }

    /// The parts of `reading` that occur in the index, and would not with one more token.
    fn matching_parts<'a>(&self, reading: &'a Document) -> Vec<Passage<'a>> {
        let letters: Vec<_> = reading.tokens.letters().collect();
        // For each token, the length of the longest match that ends with it.
        let mut lengths = vec![0; letters.len()];
        for shard in self.shards(reading.language) {
            let found = shard.pdawg().longest_matches(&letters);
            for (longest, locus) in lengths.iter_mut().zip(found) {
                *longest = locus.len().max(*longest);
            }
        }
        let mut parts = Vec::new();
        for (last, &len) in lengths.iter().enumerate() {
            let end = last + 1;
            let goes_on = lengths.get(end).is_some_and(|&next| next > len);
            if len >= MIN_PART_TOKENS && !goes_on {
                parts.push(reading.passage(end - len..end));
            }
        }
        parts
    }

    /// The visible passages that p-match `pattern`, in no particular order.
    pub(super) fn occurrences(
        &self,
        pattern: &Passage,
    ) -> impl Iterator<Item = Passage<'_>> + use<'_> {
        let letters = pattern.letters();
        let found = self
            .shards(pattern.document.language)
            .filter_map(move |shard| Some((shard, shard.pdawg().find(&letters)?)));
        found.flat_map(move |(shard, locus)| {
            shard.pdawg().starts(locus).filter_map(move |start| {
                interrupt::check();
                shard.passage(start, locus.len())
            })
        })
    }

    /// The maximal p-matches of `submitted` with this corpus, as it would be if they replaced
    /// their old versions.
    pub fn check(
        &self,
        submitted: &[Arc<Document>],
        min_tokens: NonZeroUsize,
        limit: usize,
    ) -> Result<CheckResult, pdawg::Error> {
        let paths: HashSet<&str> = submitted.iter().map(|document| &*document.path).collect();
        let replacing = submitted
            .iter()
            .filter(|document| self.document(&document.path).is_some());
        let new_versions = Corpus::from_documents(replacing.cloned())?;
        // Lazy, so that the search ends when the limit is reached.
        let hits = submitted.iter().flat_map(|document| {
            let in_unchanged = self
                .maximal_matches(document, min_tokens)
                .filter(|hit| !paths.contains(&*hit.stored.document.path));
            let in_changed = new_versions
                .maximal_matches(document, min_tokens)
                .filter(|hit| hit.stored.document.path != document.path);
            in_unchanged.chain(in_changed)
        });
        let mut long = hits.filter(|hit| hit.query.token_count() >= min_tokens.get());
        let listed = long.by_ref().take(limit);
        let mut matches: Vec<_> = listed
            .map(|hit| CheckMatch {
                submitted: hit.query.location(),
                stored: hit.to_match(),
            })
            .collect();
        matches.sort_by(|a, b| {
            (&a.submitted, &a.stored.location).cmp(&(&b.submitted, &b.stored.location))
        });
        Ok(CheckResult {
            matches,
            truncated: long.next().is_some(),
            skipped: Vec::new(),
        })
    }

    /// The matches of `query` with visible files. Layout tokens count towards `min_len`.
    fn maximal_matches<'a>(
        &'a self,
        query: &'a Document,
        min_len: NonZeroUsize,
    ) -> impl Iterator<Item = Hit<'a>> {
        let letters: Vec<_> = query.tokens.letters().collect();
        self.shards(query.language).flat_map(move |shard| {
            interrupt::check();
            let matches = shard.pdawg().maximal_matches(&letters, min_len);
            matches.filter_map(move |found| {
                interrupt::check();
                Some(Hit {
                    query: query.passage(found.query_start..found.query_start + found.len),
                    stored: shard.passage(found.text_start, found.len)?,
                })
            })
        })
    }
}
