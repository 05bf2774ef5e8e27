//! Where a snippet occurs in some corpora, under any names.
//!
//! A search wants the whole snippet, and falls back on its longest parts. It passes each match
//! once, to count it, and `ranking` keeps only those that may be on the page.

mod ranking;
mod result;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

pub use ranking::Order;
use ranking::{Hit, Query, Ranking};
pub use result::{LeftOutCorpus, Match, PartialMatch, SearchResult, SnippetPart};

use super::{Corpus, Passage, interrupt};
use crate::intake::{Document, Snippet};
use crate::lang::Kind;

/// A shorter part of a snippet would match by chance.
const MIN_PART_TOKENS: usize = 8;
const LISTED_PARTS: usize = 5;
/// The longest parts may occur only in hidden files, so more are tried than are listed.
const TRIED_PARTS: usize = 50;

pub struct Search<'a> {
    /// With the name that its matches carry. Among equals, an earlier corpus comes first.
    pub corpora: Vec<(Option<&'a str>, &'a Corpus)>,
    pub order: Order,
}

impl<'a> Search<'a> {
    /// Every p-match of the whole snippet, of which `limit` are listed from `offset` on.
    pub fn run(&self, snippet: &'a Snippet, offset: usize, limit: usize) -> SearchResult {
        let readings = snippet.readings.iter().map(Document::whole).collect();
        let (total, best) = self.best(readings, offset.saturating_add(limit));
        SearchResult {
            total,
            truncated: total > best.len(),
            matches: best
                .iter()
                .skip(offset)
                .map(|hit| self.describe(hit))
                .collect(),
            partial: if total == 0 {
                self.partial_matches(snippet)
            } else {
                Vec::new()
            },
            ..SearchResult::default()
        }
    }

    /// The number of places that match any of the patterns, and the best `count` of them in order.
    fn best(&self, patterns: Vec<Passage<'a>>, count: usize) -> (usize, Vec<Hit<'a>>) {
        let queries = patterns
            .into_iter()
            .map(|pattern| Query::new(pattern, self.order));
        let queries: Vec<_> = queries.collect();
        let mut ranking = Ranking::new(count);
        let mut total = 0;
        for (number, &(_, corpus)) in self.corpora.iter().enumerate() {
            // Two readings of a snippet may match at the same place.
            let mut seen = FxHashSet::default();
            for query in &queries {
                let has_rival = queries.iter().any(|other| query.may_coincide_with(other));
                for stored in corpus.occurrences(&query.pattern) {
                    if has_rival && !seen.insert(stored.path_and_start()) {
                        continue;
                    }
                    total += 1;
                    ranking.offer(query, number, stored);
                }
            }
        }
        (total, ranking.into_hits())
    }

    fn describe(&self, hit: &Hit<'a>) -> Match {
        Match {
            corpus: self.corpora[hit.corpus].0.map(String::from),
            ..Match::new(&hit.pattern, &hit.stored)
        }
    }

    fn partial_matches(&self, snippet: &'a Snippet) -> Vec<PartialMatch> {
        let mut parts: Vec<Passage> = snippet
            .readings
            .iter()
            .flat_map(|reading| self.matching_parts(reading))
            .collect();
        parts.sort_by_key(|part| Reverse(part.range.len()));
        let mut listed: Vec<PartialMatch> = Vec::new();
        for part in parts.into_iter().take(TRIED_PARTS) {
            if listed.len() == LISTED_PARTS {
                break;
            }
            let snippet = SnippetPart::of(&part);
            if listed
                .iter()
                .any(|known| known.snippet.has_all_lines_of(&snippet))
            {
                continue;
            }
            let (_, best) = self.best(vec![part], 1);
            if let Some(first) = best.first() {
                let stored = self.describe(first);
                listed.push(PartialMatch { snippet, stored });
            }
        }
        listed
    }

    /// The parts of `reading` that occur in an index, and would not with one more token.
    fn matching_parts(&self, reading: &'a Document) -> Vec<Passage<'a>> {
        let letters: Vec<_> = reading.tokens.letters().collect();
        // For each token, the length of the longest match that ends with it.
        let mut lengths = vec![0; letters.len()];
        for (_, corpus) in &self.corpora {
            for shard in corpus.shards(reading.language) {
                interrupt::check();
                let found = shard.pdawg().longest_matches(&letters);
                for (longest, locus) in lengths.iter_mut().zip(found) {
                    *longest = locus.len().max(*longest);
                }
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
}

impl Corpus {
    /// A [`Search`] of this corpus alone, by path.
    pub fn search(&self, snippet: &Snippet, offset: usize, limit: usize) -> SearchResult {
        let search = Search {
            corpora: vec![(None, self)],
            order: Order::Path,
        };
        search.run(snippet, offset, limit)
    }

    /// The visible passages that p-match `pattern`, in no particular order.
    pub(super) fn occurrences(
        &self,
        pattern: &Passage,
    ) -> impl Iterator<Item = Passage<'_>> + use<'_> {
        let letters = pattern.letters();
        let parameters = parameters_to_tell_apart(pattern);
        let found = self
            .shards(pattern.document.language)
            .filter_map(move |shard| Some((shard, shard.pdawg().find(&letters)?)));
        let passages = found.flat_map(move |(shard, locus)| {
            shard.pdawg().starts(locus).filter_map(move |start| {
                interrupt::check();
                shard.passage(start, locus.len())
            })
        });
        passages.filter(move |stored| {
            let kind_at = |offset| stored.document.tokens.kind(stored.range.start + offset);
            parameters
                .iter()
                .all(|&(offset, kind)| kind_at(offset) == kind)
        })
    }
}

/// Where indentation makes blocks, those are parameters as names are. So the index takes `max(a, b)`
/// to match a line that starts with `(a, b)`. Returns the first place and the kind of each parameter.
fn parameters_to_tell_apart(pattern: &Passage) -> Vec<(usize, Kind)> {
    let mut parameters = Vec::new();
    if pattern.document.language.is_indented() {
        let (tokens, mut seen) = (&pattern.document.tokens, FxHashSet::default());
        for (offset, token) in pattern.range.clone().enumerate() {
            let letter = tokens.letter(token);
            if letter.is_parameter() && seen.insert(letter.id()) {
                parameters.push((offset, tokens.kind(token)));
            }
        }
    }
    parameters
}
