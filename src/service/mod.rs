//! Corpora and the work on them. Keeps the catalogue and the indexes in step.

mod access;
mod budget;
mod corpora;
mod demo;
mod error;
mod files;
mod gate;
mod jobs;
mod plagiarism;
mod queries;
mod reports;
mod reviews;
mod slot;
mod stored_report;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::RwLock;

pub use access::{Grant, create_token};
pub use corpora::CorpusList;
pub use demo::{DEMO_CORPUS, DEMO_SNIPPET};
pub use error::{Error, Result};
pub use files::{Delivery, FileList, UploadResult};
pub use gate::GateRequest;
pub use jobs::ReportRequest;
pub use queries::{CheckRequest, SearchRequest, TextFile};
pub use reports::{Report, ReportList, ReportResult};
pub use stored_report::StoredReport;

use crate::intake::{Intake, Loader};
use crate::parse::Duty;
use crate::store::{FolderLock, Store};
use crate::system;
use budget::{Budget, INDEX_BYTES_PER_TOKEN};
use slot::Slot;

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
    loader: Loader,
    /// Checks and pages have workers of their own, so that they do not queue behind an upload.
    query_loader: Loader,
    /// And so do snippets, so that they queue behind no file at all.
    snippet_loader: Loader,
    slots: RwLock<BTreeMap<String, Arc<Slot>>>,
    jobs: jobs::Jobs,
    recent: reports::RecentResults,
    ready: AtomicBool,
}

impl Service {
    /// Opens the data folder, and starts to load its corpora in the background.
    pub async fn open(folder: &Path, mut intake: Intake, capacity: Capacity) -> Result<Arc<Self>> {
        let (lock, budget) = (
            FolderLock::take(folder)?,
            Budget::new(capacity.max_memory_bytes),
        );
        // Unpacked code is in memory before anything is known of its tokens.
        intake.limits.max_unpacked_bytes = intake.limits.max_unpacked_bytes.min(budget.limit / 2);
        let store = Store::open(folder).await?;
        store
            .fail_unfinished_reports(
                "the service stopped before the report was done: start it again",
            )
            .await?;
        let slots = store
            .corpus_ids()
            .await?
            .into_iter()
            .map(|(name, id)| (name.clone(), Slot::new(id, name)))
            .collect();
        let loader = |duty| {
            let mut loader = Loader::new(intake.clone())
                .map_err(|error| Error::Internal(format!("cannot find this program: {error}")))?;
            loader.pool.duty = duty;
            Ok::<_, Error>(loader)
        };
        let service = Arc::new(Self {
            _lock: lock,
            budget,
            snippet_loader: loader(Duty::Queries)?,
            store,
            loader: loader(Duty::Background)?,
            query_loader: loader(Duty::Queries)?,
            slots: RwLock::new(slots),
            jobs: jobs::Jobs::new(capacity.max_queued_reports),
            recent: reports::RecentResults::default(),
            ready: AtomicBool::new(false),
        });
        tokio::spawn(service.clone().load_all());
        Ok(service)
    }

    async fn load_all(self: Arc<Self>) {
        system::use_huge_pages(true);
        let slots: Vec<_> = self.slots.read().values().cloned().collect();
        for slot in slots {
            // What does not fit now is loaded when it is asked for.
            if self
                .corpus(&slot.name)
                .await
                .is_ok_and(|corpus| !self.budget.has_room(corpus.tokens * INDEX_BYTES_PER_TOKEN))
            {
                continue;
            }
            if let Err(error) = self.live(&slot).await {
                tracing::error!(corpus = slot.name, %error, "cannot load the corpus");
            }
        }
        // From here on, one lasting block would keep a whole page of a past upload.
        system::use_huge_pages(false);
        self.ready.store(true, Ordering::Release);
    }

    /// Whether the corpora that were stored at the start have been loaded. Until then, a request waits for its own.
    pub fn is_ready(&self) -> bool {
        self.ready.load(Ordering::Acquire)
    }

    /// The name, meaning and value of each figure that an operator watches.
    pub fn gauges(&self) -> [(&'static str, &'static str, u64); 5] {
        let slots = self.slots.read();
        [
            ("corpora", "Stored corpora", slots.len() as u64),
            (
                "corpora_loaded",
                "Corpora in memory",
                slots.values().filter(|slot| slot.is_loaded()).count() as u64,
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
                self.jobs.len() as u64,
            ),
        ]
    }

    pub fn intake(&self) -> &Intake {
        &self.loader.intake
    }

    pub async fn close(&self) {
        self.jobs.cancel_all();
        self.store.close().await;
    }

    fn slot(&self, name: &str) -> Result<Arc<Slot>> {
        self.slots
            .read()
            .get(name)
            .cloned()
            .ok_or_else(|| Error::no_corpus(name))
    }

    /// Runs heavy work off the async threads.
    async fn blocking<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Self) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let service = self.clone();
        tokio::task::spawn_blocking(move || work(&service)).await?
    }

    /// Runs a change to its end even if the caller goes away, or the catalogue could get ahead of the index.
    async fn detached<T: Send + 'static, F: Future<Output = Result<T>> + Send + 'static>(
        self: &Arc<Self>,
        change: impl FnOnce(Arc<Self>) -> F,
    ) -> Result<T> {
        tokio::spawn(change(self.clone())).await?
    }
}
