//! Corpora and the work on them. Keeps the catalogue and the indexes in step.

mod corpora;
mod demo;
mod error;
mod files;
mod gate;
mod jobs;
mod plagiarism;
mod queries;
mod reports;
mod slot;
mod views;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::RwLock;

pub use corpora::CorpusList;
pub use demo::{DEMO_CORPUS, DEMO_SNIPPET};
pub use error::{Error, Result};
pub use files::{Delivery, FileList, UploadResult};
pub use gate::GateRequest;
pub use jobs::ReportRequest;
pub use queries::{CheckRequest, SearchRequest, TextFile};
pub use reports::{Report, ReportList, ReportResult};

use crate::detect::Loader;
use crate::intake::Intake;
use crate::store::Store;
use slot::Slot;

pub struct Service {
    store: Store,
    loader: Loader,
    /// Queries have workers of their own, so that they do not queue behind an upload.
    query_loader: Loader,
    slots: RwLock<BTreeMap<String, Arc<Slot>>>,
    jobs: jobs::Jobs,
    recent: reports::RecentResults,
    ready: AtomicBool,
}

impl Service {
    /// Opens the data folder, and starts to load its corpora in the background.
    pub async fn open(folder: &Path, intake: Intake) -> Result<Arc<Self>> {
        let store = Store::open(folder).await?;
        store.fail_unfinished_reports("the service stopped before the report was done: start it again").await?;
        let slots =
            store.corpus_ids().await?.into_iter().map(|(name, id)| (name.clone(), Slot::new(id, name))).collect();
        let loader = || {
            Loader::new(intake.clone()).map_err(|error| Error::Internal(format!("cannot find this program: {error}")))
        };
        let service = Arc::new(Self {
            store,
            loader: loader()?,
            query_loader: loader()?,
            slots: RwLock::new(slots),
            jobs: jobs::Jobs::new(),
            recent: reports::RecentResults::default(),
            ready: AtomicBool::new(false),
        });
        tokio::spawn(service.clone().load_all());
        Ok(service)
    }

    async fn load_all(self: Arc<Self>) {
        let slots: Vec<_> = self.slots.read().values().cloned().collect();
        for slot in slots {
            if let Err(error) = self.live(&slot).await {
                tracing::error!(corpus = slot.name, %error, "cannot load the corpus");
            }
        }
        self.ready.store(true, Ordering::Release);
    }

    /// Whether the corpora that were stored at the start have been loaded. Until then, a request waits for its own.
    pub fn is_ready(&self) -> bool {
        self.ready.load(Ordering::Acquire)
    }

    pub fn intake(&self) -> &Intake {
        &self.loader.intake
    }

    pub async fn close(&self) {
        self.jobs.cancel_all();
        self.store.close().await;
    }

    fn slot(&self, name: &str) -> Result<Arc<Slot>> {
        self.slots.read().get(name).cloned().ok_or_else(|| Error::no_corpus(name))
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
