//! The CI gate against a corpus: which clones would a change add?

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::live::SharedLive;
use super::{Error, Result, Service, TextFile, budget};
use crate::detect::clones::{Change, CloneOptions, CloneReport, FailOn};

#[derive(Default, Serialize, Deserialize, JsonSchema)]
pub struct GateRequest {
    /// The changed and new files.
    pub files: Vec<TextFile>,
    /// The changed and deleted files as they were.
    /// Without this, the stored files of their paths serve.
    pub previous: Option<Vec<TextFile>>,
    /// Stored paths that the change deletes, so that code from them counts as moved.
    #[serde(default)]
    pub deleted: Vec<String>,
    /// Whether the corpus is another project, where an equal path does not mean an old version.
    #[serde(default)]
    pub foreign: bool,
    /// Which clones fail the change: `errors` unless it says otherwise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fail_on: Option<FailOn>,
    #[serde(flatten)]
    pub options: CloneOptions,
    #[serde(flatten, skip_serializing)]
    #[schemars(skip)]
    pub unknown: BTreeMap<String, serde::de::IgnoredAny>,
}

impl Service {
    pub async fn gate(self: &Arc<Self>, corpus: &str, request: GateRequest) -> Result<CloneReport> {
        let live = self.live(&self.slot(corpus)?).await?;
        if let Some(field) = request.unknown.keys().next() {
            return Err(Error::Invalid(format!(
                "unknown field `{field}`: /openapi.json lists the fields"
            )));
        }
        let name = corpus.to_owned();
        self.heavy(move |service| service.run_gate(&name, &live, request))
            .await
    }

    fn run_gate(&self, name: &str, live: &SharedLive, request: GateRequest) -> Result<CloneReport> {
        let (new, mut skipped) = self.load_texts(request.files)?;
        let mut previous = None;
        if let Some(files) = request.previous {
            let (documents, _skipped) = self.load_texts(files)?;
            previous = Some(documents);
        }

        // The stored paths that the change replaces or deletes. An edited file must not count as a
        // copy of its own old version.
        let mut outdated = HashSet::new();
        if !request.foreign {
            let touched = new.iter().chain(previous.iter().flatten());
            outdated.extend(touched.map(|document| document.path.clone()));
            outdated.extend(request.deleted);
        }

        // One state of the corpus gives both the old versions and the files to compare with.
        let live = live.read();
        let old = previous.unwrap_or_else(|| {
            live.corpus
                .documents()
                .filter(|document| outdated.contains(&document.path))
                .cloned()
                .collect()
        });
        let memory = self.reserve(budget::for_scan(old.iter().chain(&new)))?;
        let change = Change::between(&old, new);
        let mut stored = live.corpus.related(&change, &request.options);
        stored.retain(|document| !outdated.contains(&document.path));
        skipped.extend_from_slice(&live.skipped);
        drop(live);

        let _more_memory = self.reserve_more(budget::for_scan(&stored), memory.bytes())?;
        let report = change.check_against(name, stored, request.options)?;
        Ok(report
            .with_skipped(skipped)
            .judged(request.fail_on.unwrap_or_default()))
    }
}
