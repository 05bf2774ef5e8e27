//! A comparison of the submissions in a corpus.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Error, Result, Service};
use crate::detect::compare::{Class, Listed, PlagiarismReport};
use crate::intake::{Coursework, Layout, Loader, NoPairs, PriorClass, Roster, Unpacked};
use crate::parse::ParseError;
use crate::pdawg;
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

/// A comparison whose files have been fetched from the catalogue.
pub(super) struct Comparison {
    coursework: Coursework,
    listed: Listed,
}

impl Comparison {
    /// `corpora` are in the order of [`Service::parts`].
    fn new(mut corpora: Vec<Unpacked>, options: PlagiarismOptions) -> Result<Self> {
        let class = corpora.remove(0);
        let bases = corpora.split_off(options.prior.len());
        let starter = bases.into_iter().flat_map(|base| base.files).collect();
        let prior = std::iter::zip(options.prior, corpora)
            .map(|(label, unpacked)| PriorClass { label, unpacked })
            .collect();
        let coursework = Coursework::new(class, options.layout, prior, starter)
            .map_err(|error| Error::Invalid(error.to_string()))?;
        Ok(Self {
            coursework,
            listed: Listed::from_all_pairs(options.all_pairs),
        })
    }

    pub fn check_pairs(&self) -> std::result::Result<(), NoPairs> {
        self.coursework.check_pairs()
    }

    /// `progress` hears of each submission's number of files, and can stop the work.
    pub fn run<E>(
        &self,
        loader: &Loader,
        mut progress: impl FnMut(usize) -> std::result::Result<(), E>,
    ) -> std::result::Result<PlagiarismReport, E>
    where
        E: From<ParseError> + From<pdawg::Error> + Send,
    {
        let coursework = &self.coursework;
        let mut class = Class::new(coursework.load_starter(loader)?);
        coursework.load_submissions(loader, class.preparer(), |prepared, files| {
            class.add(prepared)?;
            progress(files)
        })?;
        Ok(class.finish(coursework, self.listed))
    }
}

impl Service {
    /// The class first, then the prior classes, then the starter code.
    pub(super) fn parts(&self, class: CorpusId, options: &PlagiarismOptions) -> Result<Parts> {
        let other = |name: &String| {
            let id = self.slot(name)?.id;
            if id == class {
                return Err(Error::Invalid(format!(
                    "{name:?} cannot be its own base or prior: name another corpus"
                )));
            }
            Ok(id)
        };
        let mut parts = vec![(class, String::new())];
        for (index, name) in options.prior.iter().enumerate() {
            parts.push((other(name)?, Roster::prior_prefix(index)));
        }
        for (index, name) in options.base.iter().enumerate() {
            parts.push((other(name)?, format!("../base-{}/", index + 1)));
        }
        Ok(parts)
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
        self.blocking(move |_| Comparison::new(unpacked, options))
            .await
    }
}
