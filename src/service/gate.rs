//! The CI gate against a corpus: which clones would a change add?

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::snapshot::Snapshot;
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
        let snapshot = self.snapshot_of(corpus).await?;
        if let Some(field) = request.unknown.keys().next() {
            return Err(Error::Invalid(format!(
                "unknown field `{field}`: /openapi.json lists the fields"
            )));
        }
        let name = corpus.to_owned();
        self.heavy(move |service| service.run_gate(&name, snapshot, request))
            .await
    }

    fn run_gate(
        &self,
        name: &str,
        snapshot: Arc<Snapshot>,
        request: GateRequest,
    ) -> Result<CloneReport> {
        let (new, mut skipped) = self.load_texts(request.files)?;
        let mut previous = None;
        if let Some(files) = request.previous {
            let (documents, _skipped) = self.load_texts(files)?;
            previous = Some(documents);
        }

        // The stored paths that the change replaces or deletes. An edited file must not count as a
        // copy of its own old version.
        let mut outdated = BTreeSet::new();
        if !request.foreign {
            let touched = new.iter().chain(previous.iter().flatten());
            outdated.extend(touched.map(|document| document.path.clone()));
            outdated.extend(request.deleted);
        }

        let old = previous.unwrap_or_else(|| {
            let stored = outdated
                .iter()
                .filter_map(|path| snapshot.corpus.document(path));
            stored.cloned().collect()
        });
        let bytes = budget::for_scan(old.iter().chain(&new));
        let _memory = self.reserve_beside(bytes, snapshot.reserved_bytes())?;
        let change = Change::between(&old, new);
        let mut stored = snapshot.corpus.related(&change, &request.options);
        stored.retain(|document| !outdated.contains(&document.path));
        skipped.extend_from_slice(&snapshot.skipped);

        let more_bytes = budget::for_scan(&stored);
        self.budget.check_fits(bytes + more_bytes)?;
        let _more_memory = self.reserve_beside(more_bytes, snapshot.reserved_bytes())?;
        // The scan is the long part, and must not keep replaced segments in memory.
        drop(snapshot);
        let report = change.check_against(name, stored, request.options)?;
        Ok(report
            .with_skipped(skipped)
            .judged(request.fail_on.unwrap_or_default()))
    }
}
