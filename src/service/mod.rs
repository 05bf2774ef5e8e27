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
//! # Several servers
//!
//! Servers that share a catalogue know nothing of each other. Each change makes a *revision* of its
//! corpus, and logs its paths. A query first asks the catalogue for the latest revision (`slots`),
//! and if the snapshot is behind, indexes the logged paths anew (`loading`). Reports wait in the
//! catalogue for any server to claim them (`jobs`).
//!
//! # Invariants
//!
//! - A snapshot shows exactly the files of one revision, except for those that no longer tokenize,
//!   which it lists as skipped.
//! - A query sees all of a change or none of it. It sees a change only after the commit, and always
//!   once the change has returned, on any server. It waits for nobody if its snapshot is up to date.
//! - Once a change has begun to commit, it runs to its end even if its caller goes away.
//! - If a write fails and may still have taken effect, the index is dropped.
//! - An index is evicted only while nobody uses it, and is loaded again when it is asked for.
//! - Whether a corpus fits the budget, and who may read a report, follow from the catalogue alone.

mod access;
mod budget;
mod changes;
mod corpora;
mod demo;
mod documents;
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
mod slots;
mod snapshot;
mod stored_report;
#[cfg(test)]
mod tests;
mod work;

use std::collections::BTreeMap;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use parking_lot::RwLock;
use tokio::sync::Semaphore;

pub use access::{Grant, create_token};
pub use corpora::CorpusList;
pub use demo::{DEMO_CORPUS, DEMO_SNIPPET};
pub use error::{Error, Result};
pub use files::{Delivery, FileList, UploadResult};
pub use gate::GateRequest;
pub use plagiarism::PlagiarismOptions;
pub use queries::{CheckRequest, TextFile};
pub use reports::{Report, ReportList, ReportResult};
pub use search::SearchRequest;
pub use stored_report::StoredReport;
pub use work::ReportRequest;

use crate::intake::{Intake, Loader};
use crate::parse::Duty;
use crate::store::{Address, Store};
use budget::Budget;
use slot::Slot;

#[derive(Clone, Debug)]
pub struct Capacity {
    /// The memory for indexes and reports, or else half of the machine's
    pub max_memory_bytes: Option<u64>,
    /// Refuse new reports while so many wait or run
    pub max_queued_reports: usize,
}

pub struct Service {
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
    /// How often a whole corpus was loaded.
    loads: AtomicU64,
}

impl Service {
    /// Opens the catalogue. A server that has it to itself starts to load its corpora.
    pub async fn open(address: &Address, intake: Intake, capacity: Capacity) -> Result<Arc<Self>> {
        let store = Store::open_to_serve(address).await?;
        Self::open_with(store, intake, capacity, Loader::new).await
    }

    async fn open_with(
        store: Store,
        mut intake: Intake,
        capacity: Capacity,
        new_loader: fn(Intake) -> io::Result<Loader>,
    ) -> Result<Arc<Self>> {
        let budget = Budget::new(capacity.max_memory_bytes);
        // Unpacked code is in memory before anything is known of its tokens.
        intake.limits.max_unpacked_bytes = intake.limits.max_unpacked_bytes.min(budget.limit / 2);
        let loader = |duty| -> Result<Loader> {
            let mut loader = new_loader(intake.clone())
                .map_err(|error| Error::Internal(format!("cannot find this program: {error}")))?;
            loader.pool.duty = duty;
            Ok(loader)
        };
        let service = Arc::new(Self {
            budget,
            snippet_loader: loader(Duty::Queries)?,
            ready: AtomicBool::new(store.is_shared()),
            store,
            loader: loader(Duty::Background)?,
            query_loader: loader(Duty::Checks)?,
            slots: RwLock::default(),
            jobs: jobs::Jobs::new(capacity.max_queued_reports),
            merging: Semaphore::new(1),
            recent: reports::RecentResults::default(),
            loads: AtomicU64::new(0),
        });
        if !service.store.is_shared() {
            service.store.fail_unfinished_reports().await?;
            service.read_slots().await?;
            tokio::spawn(service.clone().load_all());
        }
        tokio::spawn(jobs::poll(Arc::downgrade(&service)));
        Ok(service)
    }

    /// Fails while the corpora that were stored at the start are loading, though a request only
    /// waits for its own then. Also fails while the database is down.
    pub async fn check_ready(&self) -> Result<()> {
        if !self.ready.load(Ordering::Acquire) {
            let advice = "the corpora are still loading: try again shortly";
            return Err(Error::Busy(advice.into()));
        }
        Ok(self.store.ping().await?)
    }

    /// The name, meaning and value of each figure that an operator watches.
    pub async fn gauges(&self) -> Result<[(&'static str, &'static str, u64); 6]> {
        let slots = self.all_slots().await?;
        let loaded = slots.iter().filter(|slot| slot.is_loaded()).count();
        Ok([
            ("corpora", "Stored corpora", slots.len() as u64),
            ("corpora_loaded", "Corpora in memory", loaded as u64),
            (
                "corpus_loads",
                "Loads of a whole corpus since the start",
                self.loads.load(Ordering::Relaxed),
            ),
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
                self.store.unfinished_reports().await?,
            ),
        ])
    }

    pub fn intake(&self) -> &Intake {
        &self.loader.intake
    }

    pub async fn close(&self) {
        self.jobs.stop().await;
        self.store.close().await;
    }
}
