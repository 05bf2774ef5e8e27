//! The CI gate against a corpus.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Error, Result, Service, TextFile, budget};
use crate::detect::clones::{Change, CloneOptions, CloneReport};

#[derive(Default, Serialize, Deserialize, JsonSchema)]
pub struct GateRequest {
    /// The changed and new files.
    pub files: Vec<TextFile>,
    /// The changed and deleted files as they were. Without this, the stored files of their paths serve.
    pub previous: Option<Vec<TextFile>>,
    /// Stored paths that the change deletes, so that code from them counts as moved.
    #[serde(default)]
    pub deleted: Vec<String>,
    /// Whether the corpus is another project, where an equal path does not mean an old version.
    #[serde(default)]
    pub foreign: bool,
    #[serde(flatten)]
    pub options: CloneOptions,
    #[serde(flatten, skip_serializing)]
    #[schemars(skip)]
    pub unknown: BTreeMap<String, serde::de::IgnoredAny>,
}

impl Service {
    pub async fn gate(self: &Arc<Self>, corpus: &str, request: GateRequest) -> Result<CloneReport> {
        let (live, name) = (self.live(&self.slot(corpus)?).await?, corpus.to_owned());
        let GateRequest {
            files,
            previous,
            deleted,
            foreign,
            options,
            unknown,
        } = request;
        if let Some(field) = unknown.keys().next() {
            return Err(Error::Invalid(format!(
                "unknown field `{field}`: /openapi.json lists the fields"
            )));
        }
        self.blocking(move |service| {
            let (new, mut skipped) = service.load_texts(files)?;
            let previous = previous
                .map(|previous| service.load_texts(previous))
                .transpose()?
                .map(|(documents, _)| documents);
            let touched = new
                .iter()
                .chain(previous.iter().flatten())
                .map(|document| document.path.clone());
            let outdated: HashSet<String> = touched.chain(deleted).filter(|_| !foreign).collect();

            // One view of the corpus gives both the old versions and the files to compare with.
            let live = live.read();
            let old = previous.unwrap_or_else(|| {
                live.corpus
                    .documents()
                    .filter(|document| outdated.contains(&document.path))
                    .cloned()
                    .collect()
            });
            let memory = service.reserve(budget::for_scan(old.iter().chain(&new)), 0)?;
            let change = Change::between(&old, new)?;
            let mut stored = live.corpus.related(&change, &options);
            stored.retain(|document| !outdated.contains(&document.path));
            skipped.extend_from_slice(&live.skipped);
            drop(live);
            let _more_memory = service.reserve(budget::for_scan(&stored), memory.bytes())?;
            Ok(change
                .check_against(&name, stored, options)?
                .with_skipped(skipped))
        })
        .await
    }
}
