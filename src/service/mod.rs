//! Corpora and the work on them. Keeps the catalogue and the indexes in step.
//!
//! A corpus exists twice. The *catalogue* (`store`) has its files on disk, and is the truth. The
//! *index* (`detect::Corpus`) is in memory and answers queries. It is derived from the catalogue,
//! so it can be thrown away at any time.
//!
//! Each corpus has a `Slot`. That holds the latest `Snapshot` of its index, if it is loaded, and its
//! *turn*: a lock that whoever puts another snapshot there must have. A query takes the snapshot,
//! and no lock. `effort` says on which threads work runs, and when it stops.
//!
//! # How a change keeps them in step
//!
//! An upload is tokenized first. Then it goes through three steps (`changes`):
//!
//! 1. **Stage.** The files are indexed apart from the corpus. This can fail, as for lack of memory,
//!    and then nothing has been stored.
//! 2. **Commit.** With the turn, the catalogue takes all files in one transaction.
//! 3. **Publish.** The slot gets a snapshot with the new files, in which their old versions are
//!    hidden. Then the turn is free, and `merging` reclaims what is hidden in the background.
//!
//! A deletion has nothing to stage, and nor has a corpus that is not loaded. If the process dies
//! between two steps, the next start builds the index from the catalogue.
//!
//! # Invariants
//!
//! - While nobody has the turn, the latest snapshot shows exactly the files of the catalogue, except
//!   for those that no longer tokenize, which it lists as skipped.
//! - A query sees all of a change or none of it. It sees a change only after the commit, and always
//!   once the change has returned. It waits for nobody if the corpus is loaded.
//! - Once a change has begun to commit, it runs to its end even if its caller goes away.
//! - If a write fails and may still have taken effect, the index is dropped.
//! - An index is evicted only while nobody uses it, and is loaded again when it is asked for.
//! - Whether a corpus fits the budget, and who may read a report, follow from the catalogue alone.

mod access;
mod budget;
mod changes;
mod corpora;
mod demo;
mod effort;
mod error;
mod files;
mod gate;
mod jobs;
mod loading;
mod merging;
mod plagiarism;
mod queries;
mod reports;
mod reviews;
mod search;
mod slot;
mod snapshot;
mod stored_report;
#[cfg(test)]
mod tests;
mod work;

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::RwLock;
use tokio::sync::Semaphore;

pub use access::{Grant, create_token};
pub use corpora::CorpusList;
pub use demo::{DEMO_CORPUS, DEMO_SNIPPET};
pub use error::{Error, Result};
pub use files::{Delivery, FileList, UploadResult};
pub use gate::GateRequest;
pub use queries::{CheckRequest, TextFile};
pub use reports::{Report, ReportList, ReportResult};
pub use search::SearchRequest;
pub use stored_report::StoredReport;
pub use work::ReportRequest;

use crate::intake::{Intake, Loader};
use crate::parse::Duty;
use crate::store::{FolderLock, Store};
use budget::Budget;
use slot::Slot;

/// The error of a report that was queued or running when the service last stopped.
const INTERRUPTED: &str = "the service stopped before the report was done: start it again";

#[derive(Clone, Debug)]
pub struct Capacity {
    /// The memory for indexes and reports, or else half of the machine's
    pub max_memory_bytes: Option<u64>,
    /// Refuse new reports while so many wait or run
    pub max_queued_reports: usize,
}

pub struct Service {
    _lock: FolderLock,
    budget: Arc<Budget>,
    store: Store,
    /// For uploads, loading and reports.
    loader: Loader,
    /// Checks and pages have workers of their own, so that they do not queue behind an upload.
    query_loader: Loader,
    /// And so do snippets, so that they queue behind no file at all.
    snippet_loader: Loader,
    slots: RwLock<BTreeMap<String, Arc<Slot>>>,
    jobs: jobs::Jobs,
    /// Its one permit is held by the merge that runs.
    merging: Semaphore,
    recent: reports::RecentResults,
    ready: AtomicBool,
}

impl Service {
    /// Opens the data folder, and starts to load its corpora in the background.
    pub async fn open(folder: &Path, intake: Intake, capacity: Capacity) -> Result<Arc<Self>> {
        Self::open_with(folder, intake, capacity, Loader::new).await
    }

    async fn open_with(
        folder: &Path,
        mut intake: Intake,
        capacity: Capacity,
        new_loader: fn(Intake) -> io::Result<Loader>,
    ) -> Result<Arc<Self>> {
        let lock = FolderLock::take(folder)?;
        let budget = Budget::new(capacity.max_memory_bytes);
        // Unpacked code is in memory before anything is known of its tokens.
        intake.limits.max_unpacked_bytes = intake.limits.max_unpacked_bytes.min(budget.limit / 2);
        let store = Store::open(folder).await?;
        store.fail_unfinished_reports(INTERRUPTED).await?;
        let mut slots = BTreeMap::new();
        for (name, id) in store.corpus_ids().await? {
            slots.insert(name.clone(), Slot::new(id, name));
        }
        let loader = |duty| -> Result<Loader> {
            let mut loader = new_loader(intake.clone())
                .map_err(|error| Error::Internal(format!("cannot find this program: {error}")))?;
            loader.pool.duty = duty;
            Ok(loader)
        };
        let service = Arc::new(Self {
            _lock: lock,
            budget,
            snippet_loader: loader(Duty::Queries)?,
            store,
            loader: loader(Duty::Background)?,
            query_loader: loader(Duty::Checks)?,
            slots: RwLock::new(slots),
            jobs: jobs::Jobs::new(capacity.max_queued_reports),
            merging: Semaphore::new(1),
            recent: reports::RecentResults::default(),
            ready: AtomicBool::new(false),
        });
        tokio::spawn(service.clone().load_all());
        Ok(service)
    }

    /// Whether the corpora that were stored at the start have been loaded. Until then, a request
    /// waits for its own.
    pub fn is_ready(&self) -> bool {
        self.ready.load(Ordering::Acquire)
    }

    /// The name, meaning and value of each figure that an operator watches.
    pub fn gauges(&self) -> [(&'static str, &'static str, u64); 5] {
        let slots = self.slots.read();
        let loaded = slots.values().filter(|slot| slot.is_loaded()).count();
        [
            ("corpora", "Stored corpora", slots.len() as u64),
            ("corpora_loaded", "Corpora in memory", loaded as u64),
            (
                "memory_used_bytes",
                "The part of the memory budget in use",
                self.budget.used(),
            ),
            (
                "memory_budget_bytes",
                "The memory budget",
                self.budget.limit,
            ),
            (
                "reports_queued",
                "Reports that wait or run",
                self.jobs.len() as u64,
            ),
        ]
    }

    pub fn intake(&self) -> &Intake {
        &self.loader.intake
    }

    pub async fn close(&self) {
        self.jobs.end_all();
        self.store.close().await;
    }

    fn slot(&self, name: &str) -> Result<Arc<Slot>> {
        self.slots
            .read()
            .get(name)
            .cloned()
            .ok_or_else(|| Error::no_corpus(name))
    }

    fn all_slots(&self) -> Vec<Arc<Slot>> {
        self.slots.read().values().cloned().collect()
    }
}
