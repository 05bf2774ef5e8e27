//! Which parts of new files occur in a corpus: every long enough match, under any names.

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Corpus, Location, Match, Passage, interrupt};
use crate::intake::{Document, Skipped};
use crate::pdawg;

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
