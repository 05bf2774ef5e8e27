//! Finds a snippet in one corpus, or in all that a token may read.

use std::collections::BTreeSet;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::queries::checked_limit;
use super::slot::Slot;
use super::snapshot::Snapshot;
use super::{Error, Grant, Result, Service};
use crate::detect::{LeftOutCorpus, Order, Search, SearchResult};
use crate::lang::Language;

const DEFAULT_LIMIT: usize = 100;
const NO_ROOM: &str = "it is not in memory, and loading it would evict another \
    (--max-memory-bytes): search it on its own";

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct SearchRequest {
    /// Any run of lines.
    pub code: String,
    /// Without it, every language that is searched is tried.
    pub language: Option<Language>,
    /// The most matches to list.
    #[schemars(range(max = 10000), extend("default" = 100))]
    pub limit: Option<usize>,
    /// The number of matches to pass over.
    pub offset: Option<usize>,
    /// Without it, `path` in one corpus and `closest` over all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<Order>,
}

/// A corpus to search, with the name that its matches carry.
type Searched = (Option<String>, Arc<Snapshot>);

impl Service {
    pub async fn search(
        self: &Arc<Self>,
        corpus: &str,
        request: SearchRequest,
    ) -> Result<SearchResult> {
        let snapshot = self.snapshot_of(corpus).await?;
        let order = request.order.unwrap_or(Order::Path);
        self.blocking(move |service| service.search_in(&[(None, snapshot)], order, &request))
            .await
    }

    /// It never evicts a corpus: otherwise each such search would load them all in turn. Nor does
    /// it count as a use, so what it has loaded is the first to be evicted.
    pub async fn search_all(
        self: &Arc<Self>,
        grant: &Grant,
        request: SearchRequest,
    ) -> Result<SearchResult> {
        let (mut corpora, mut left_out) = (Vec::new(), Vec::new());
        for slot in self.all_slots().await? {
            if !grant.covers(&slot.name) {
                continue;
            }
            let corpus = slot.name.clone();
            match self.snapshot_if_at_hand(&slot).await {
                Ok(snapshot) => corpora.push((Some(corpus), snapshot)),
                // It was deleted just now.
                Err(Error::NotFound(_)) => {}
                Err(error @ Error::Unavailable(_)) => return Err(error),
                Err(error) => {
                    let reason = error.to_string();
                    left_out.push(LeftOutCorpus { corpus, reason });
                }
            }
        }
        let order = request.order.unwrap_or(Order::Closest);
        let result = self.blocking(move |service| service.search_in(&corpora, order, &request));
        Ok(SearchResult {
            left_out,
            ..result.await?
        })
    }

    async fn snapshot_if_at_hand(self: &Arc<Self>, slot: &Arc<Slot>) -> Result<Arc<Snapshot>> {
        if !self.is_at_hand(slot).await? {
            return Err(Error::Busy(NO_ROOM.into()));
        }
        self.snapshot(slot).await
    }

    fn search_in(
        &self,
        corpora: &[Searched],
        order: Order,
        request: &SearchRequest,
    ) -> Result<SearchResult> {
        let limit = checked_limit(request.limit, DEFAULT_LIMIT)?;
        let mut languages = BTreeSet::from_iter(request.language);
        if languages.is_empty() {
            let snapshots = corpora.iter().map(|(_, snapshot)| snapshot);
            languages.extend(snapshots.flat_map(|snapshot| snapshot.corpus.languages()));
        }
        let languages = Vec::from_iter(languages);
        let snippet = self
            .snippet_loader
            .load_snippet(&languages, &request.code)?;
        let snippet = snippet.ok_or_else(|| {
            Error::Invalid("the snippet is empty: give some code, not only comments".into())
        })?;

        let named = corpora
            .iter()
            .map(|(name, snapshot)| (name.as_deref(), &snapshot.corpus));
        let search = Search {
            corpora: named.collect(),
            order,
        };
        let mut result = search.run(&snippet, request.offset.unwrap_or(0), limit);
        for (name, snapshot) in corpora {
            for mut skip in snapshot.skipped.iter().cloned() {
                if let Some(name) = name {
                    skip.path = format!("{name}/{}", skip.path);
                }
                result.skipped.push(skip);
            }
        }
        Ok(result)
    }
}
