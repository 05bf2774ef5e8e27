//! A comparison of the submissions in a corpus.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Error, Result, Service};
use crate::detect::compare::{Comparison, Listed};
use crate::intake::{Layout, Roster, Unpacked, Unwrap};
use crate::store::{CorpusId, LeftOut, ReportId};

#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct PlagiarismOptions {
    /// Corpora with starter code, which counts on neither side.
    pub base: Vec<String>,
    /// Corpora with earlier submissions, which are compared only with the current ones.
    pub prior: Vec<String>,
    /// List every pair that shares anything, not only the best.
    pub all_pairs: bool,
    /// How the submissions are named. Without it, that is recognised.
    pub layout: Option<Layout>,
}

/// The corpora of a comparison, each with what its paths start with in the report.
pub(super) type Parts = Vec<(CorpusId, String)>;

impl Service {
    /// The class first, then the prior classes, then the starter code.
    pub(super) fn parts(&self, class: CorpusId, options: &PlagiarismOptions) -> Result<Parts> {
        let prior = options
            .prior
            .iter()
            .enumerate()
            .map(|(index, name)| (name, Roster::prior_prefix(index)));
        let base = options
            .base
            .iter()
            .zip(1..)
            .map(|(name, number)| (name, format!("../base-{number}/")));
        let others = prior
            .chain(base)
            .map(|(name, prefix)| match self.slot(name)?.id {
                id if id == class => Err(Error::Invalid(format!(
                    "{name:?} cannot be its own base or prior: name another corpus"
                ))),
                id => Ok((id, prefix)),
            });
        std::iter::once(Ok((class, String::new())))
            .chain(others)
            .collect()
    }

    pub(super) async fn comparison(
        self: &Arc<Self>,
        id: ReportId,
        parts: Parts,
        left_out: Vec<LeftOut>,
        options: PlagiarismOptions,
    ) -> Result<Comparison> {
        let mut unpacked = Vec::new();
        for ((corpus, prefix), (skipped, manifests)) in parts.into_iter().zip(left_out) {
            unpacked.push(Unpacked {
                files: self.store.report_files(id, corpus, &prefix).await?,
                skipped,
                manifests,
            });
        }
        self.blocking(move |_| {
            let starter = unpacked
                .split_off(1 + options.prior.len())
                .into_iter()
                .flat_map(|base| base.files)
                .collect();
            let class = Roster::new(
                unpacked.remove(0),
                options.layout,
                if unpacked.is_empty() {
                    Unwrap::Always
                } else {
                    Unwrap::IfClass
                },
            );
            let listed = if options.all_pairs {
                Listed::All
            } else {
                Listed::Top
            };
            Comparison::new(
                class,
                options.prior.into_iter().zip(unpacked),
                starter,
                listed,
            )
            .map_err(|error| Error::Invalid(error.to_string()))
        })
        .await
    }
}
