//! Where a snippet occurs, and which parts of new files occur.

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Corpus, Location, Passage, Renaming};
use crate::intake::{Document, Skipped, Snippet};
use crate::pdawg::{self, Letter};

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

impl Corpus {
    /// Every p-match of the whole snippet, of which `limit` are listed from `offset` on.
    pub fn search(&self, snippet: &Snippet, offset: usize, limit: usize) -> SearchResult {
        let mut found: Vec<(&Document, Passage)> = Vec::new();
        for reading in &snippet.readings {
            found.extend(
                self.occurrences(&reading.whole())
                    .map(|passage| (reading, passage)),
            );
        }
        found.sort_by_key(|(_, passage)| (&passage.document.path, passage.range.start));
        found.dedup_by_key(|(_, passage)| (&passage.document.path, passage.range.start));
        let listed = found.iter().skip(offset).take(limit);
        SearchResult {
            total: found.len(),
            partial: if found.is_empty() {
                self.partial_matches(snippet)
            } else {
                Vec::new()
            },
            matches: listed
                .map(|(reading, passage)| Match::new(&reading.whole(), passage))
                .collect(),
            truncated: found.len() > offset.saturating_add(limit),
            skipped: Vec::new(),
        }
    }

    fn partial_matches(&self, snippet: &Snippet) -> Vec<PartialMatch> {
        const MIN_TOKENS: usize = 8;
        const LISTED: usize = 5;
        /// The longest parts may occur only in hidden files, so more are tried than are listed.
        const TRIED: usize = 50;
        let mut parts = Vec::new();
        for reading in &snippet.readings {
            let letters: Vec<_> = reading.tokens.letters().collect();
            let mut lengths = vec![0; letters.len()];
            for index in self.indexes(reading.language) {
                let found = index.pdawg().longest_matches(&letters);
                lengths
                    .iter_mut()
                    .zip(found)
                    .for_each(|(longest, locus)| *longest = locus.len().max(*longest));
            }
            let stops = |&end: &usize| {
                lengths[end - 1] >= MIN_TOKENS
                    && lengths
                        .get(end)
                        .is_none_or(|&next| next <= lengths[end - 1])
            };
            parts.extend(
                (1..=lengths.len())
                    .filter(stops)
                    .map(|end| reading.passage(end - lengths[end - 1]..end)),
            );
        }
        parts.sort_by_key(|part| std::cmp::Reverse(part.range.len()));
        let mut listed: Vec<PartialMatch> = Vec::new();
        for part in parts.iter().take(TRIED) {
            let Location {
                start_line,
                start_column,
                end_line,
                end_column,
                ..
            } = part.location();
            let snippet = SnippetPart {
                start_line,
                start_column,
                end_line,
                end_column,
            };
            let is_news = listed.iter().all(|known| {
                start_line < known.snippet.start_line || known.snippet.end_line < end_line
            });
            if is_news && listed.len() < LISTED {
                let first = self
                    .occurrences(part)
                    .min_by_key(|found| (&found.document.path, found.range.start));
                listed.extend(first.map(|found| PartialMatch {
                    snippet,
                    stored: Match::new(part, &found),
                }));
            }
        }
        listed
    }

    /// The visible passages that p-match `pattern`, in no particular order.
    pub(super) fn occurrences(
        &self,
        pattern: &Passage,
    ) -> impl Iterator<Item = Passage<'_>> + use<'_> {
        let letters: Vec<Letter> = pattern
            .range
            .clone()
            .map(|index| pattern.document.tokens.letter(index))
            .collect();
        let found = self
            .indexes(pattern.document.language)
            .filter_map(move |index| Some((index, index.pdawg().find(&letters)?)));
        found.flat_map(move |(index, locus)| {
            index
                .pdawg()
                .starts(locus)
                .filter_map(move |start| self.passage(index, start, locus.len()))
        })
    }

    /// The maximal p-matches of `submitted` with this corpus, as it would be if they replaced their old versions.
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
        let pairs = submitted.iter().flat_map(|document| {
            let unchanged = self
                .maximal_matches(document, min_tokens)
                .filter(|(_, found)| !paths.contains(&*found.document.path));
            let changed = new_versions
                .maximal_matches(document, min_tokens)
                .filter(|(_, found)| found.document.path != document.path);
            unchanged.chain(changed)
        });
        let mut long = pairs.filter(|(query, _)| query.token_count() >= min_tokens.get());
        let listed = long.by_ref().take(limit);
        let mut matches: Vec<_> = listed
            .map(|(query, found)| CheckMatch {
                submitted: query.location(),
                stored: Match::new(&query, &found),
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

    /// Pairs of a passage of `query` and a visible one. Layout tokens count towards `min_len`.
    pub(super) fn maximal_matches<'a>(
        &'a self,
        query: &'a Document,
        min_len: NonZeroUsize,
    ) -> impl Iterator<Item = (Passage<'a>, Passage<'a>)> {
        self.indexes(query.language).flat_map(move |index| {
            index
                .pdawg()
                .maximal_matches(&query.tokens.letters().collect::<Vec<_>>(), min_len)
                .filter_map(move |found| {
                    let ours = query.passage(found.query_start..found.query_start + found.len);
                    Some((ours, self.passage(index, found.text_start, found.len)?))
                })
        })
    }
}
