//! Reports as background jobs: one runs at a time, shows its progress and can be cancelled.
//!
//! The catalogue has the status of a report. A job is only its part in memory, so a report that a
//! restart interrupts is marked as failed. `work` says what a job computes.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use parking_lot::Mutex;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::task::AbortHandle;

use super::slot::Slot;
use super::work::Work;
use super::{Error, Report, ReportRequest, Result, Service};
use crate::store::{ReportId, Step};

/// Dropping a job frees its place in the queue, and stops its work.
struct Job {
    files_done: Arc<AtomicU64>,
    task: AbortHandle,
    _place: OwnedSemaphorePermit,
}

impl Drop for Job {
    fn drop(&mut self) {
        self.task.abort();
    }
}

pub(super) struct Jobs {
    /// Those that wait or run.
    active: Mutex<HashMap<ReportId, Job>>,
    places: Arc<Semaphore>,
    /// Its one permit is held by the job that runs.
    running: Semaphore,
}

impl Jobs {
    pub fn new(limit: usize) -> Self {
        Self {
            active: Mutex::default(),
            places: Arc::new(Semaphore::new(limit.min(Semaphore::MAX_PERMITS))),
            running: Semaphore::new(1),
        }
    }

    pub fn len(&self) -> usize {
        self.active.lock().len()
    }

    pub fn files_done(&self, id: ReportId) -> Option<u64> {
        let active = self.active.lock();
        Some(active.get(&id)?.files_done.load(Ordering::Relaxed))
    }

    pub fn end(&self, id: ReportId) {
        self.active.lock().remove(&id);
    }

    pub fn end_all(&self) {
        self.active.lock().clear();
    }

    /// No job starts until the permit is dropped.
    #[cfg(test)]
    pub async fn pause(&self) -> tokio::sync::SemaphorePermit<'_> {
        self.running.acquire().await.unwrap()
    }

    fn take_place(&self) -> Result<OwnedSemaphorePermit> {
        let message =
            "too many reports are waiting (--max-queued-reports): try again when one is done";
        let place = self.places.clone().try_acquire_owned();
        place.map_err(|_| Error::TooMany(message.into()))
    }
}

impl Service {
    /// Queues a report on the corpus as it is now.
    pub async fn start_report(
        self: &Arc<Self>,
        corpus: &str,
        request: ReportRequest,
    ) -> Result<Report> {
        let slot = self.slot(corpus)?;
        let id = self
            .detached(|service| service.enqueue(slot, request))
            .await?;
        self.report(id).await
    }

    async fn enqueue(self: Arc<Self>, slot: Arc<Slot>, request: ReportRequest) -> Result<ReportId> {
        let place = self.jobs.take_place()?;
        // With the turn, the files that the catalogue notes for the report are those of the index.
        let turn = slot.take_turn().await?;
        let asked = serde_json::json!(request).to_string();
        let work = self.plan(&slot, &turn, request).await?;
        let id = self
            .store
            .create_report(&work.parts, work.kind(), &asked)
            .await?;

        // The lock is taken first, so that the job is listed before it can end.
        let mut active = self.jobs.active.lock();
        let files_done = Arc::<AtomicU64>::default();
        let task = tokio::spawn(self.clone().run_job(id, work, files_done.clone()));
        let job = Job {
            files_done,
            task: task.abort_handle(),
            _place: place,
        };
        active.insert(id, job);
        Ok(id)
    }

    async fn run_job(self: Arc<Self>, id: ReportId, work: Work, files_done: Arc<AtomicU64>) {
        let _running = self.jobs.running.acquire().await;
        if let Err(error) = self.run_to_end(id, work, files_done).await
            && let Err(error) = self
                .store
                .advance_report(id, Step::Fail(error.to_string()))
                .await
        {
            tracing::error!(report = %id, %error, "cannot record that the report failed");
        }
        self.jobs.end(id);
    }

    async fn run_to_end(
        self: &Arc<Self>,
        id: ReportId,
        work: Work,
        files_done: Arc<AtomicU64>,
    ) -> Result<()> {
        // It does not start if it was cancelled or deleted just before its job was listed.
        if self.store.advance_report(id, Step::Start).await? {
            let tick =
                move |files: usize| _ = files_done.fetch_add(files as u64, Ordering::Relaxed);
            let result = self.compute(id, work, tick).await?;
            self.store.advance_report(id, Step::Finish(result)).await?;
        }
        Ok(())
    }
}
