//! Reports as background jobs: one runs at a time, shows its progress and can be cancelled.
//!
//! The catalogue has the status of a report. A job is only its part in memory, so a report that a
//! restart interrupts is marked as failed. `work` says what a job computes.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use parking_lot::Mutex;
use tokio::sync::Semaphore;

use super::slot::Slot;
use super::work::{Stop, Work};
use super::{Error, Report, ReportRequest, Result, Service};
use crate::store::{ReportId, Step};

#[derive(Default)]
struct Job {
    files_done: AtomicU64,
    cancelled: AtomicBool,
}

impl Job {
    /// Counts files, and stops the work if nobody wants it any more.
    fn tick(&self, files: usize) -> std::result::Result<(), Stop> {
        self.files_done.fetch_add(files as u64, Ordering::Relaxed);
        if self.is_cancelled() {
            return Err(Stop::Cancelled);
        }
        Ok(())
    }

    fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }
}

pub(super) struct Jobs {
    /// Those that wait or run.
    active: Mutex<HashMap<ReportId, Arc<Job>>>,
    /// Its one permit is held by the job that runs.
    running: Semaphore,
    limit: usize,
}

impl Jobs {
    pub fn new(limit: usize) -> Self {
        Self {
            active: Mutex::default(),
            running: Semaphore::new(1),
            limit,
        }
    }

    pub fn len(&self) -> usize {
        self.active.lock().len()
    }

    pub fn files_done(&self, id: ReportId) -> Option<u64> {
        let active = self.active.lock();
        Some(active.get(&id)?.files_done.load(Ordering::Relaxed))
    }

    pub fn cancel(&self, id: ReportId) {
        if let Some(job) = self.active.lock().get(&id) {
            job.cancel();
        }
    }

    pub fn cancel_all(&self) {
        for job in self.active.lock().values() {
            job.cancel();
        }
    }

    /// No job starts until the permit is dropped.
    #[cfg(test)]
    pub async fn pause(&self) -> tokio::sync::SemaphorePermit<'_> {
        self.running.acquire().await.unwrap()
    }

    fn check_room(&self) -> Result<()> {
        if self.len() < self.limit {
            return Ok(());
        }
        let message =
            "too many reports are waiting (--max-queued-reports): try again when one is done";
        Err(Error::TooMany(message.into()))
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
        // With the turn, the files that the catalogue notes for the report are those of the index.
        let (live, _turn) = self.live_for_change(&slot).await?;
        self.jobs.check_room()?;
        let asked = serde_json::json!(request).to_string();
        let work = self.plan(slot.id, &live, request).await?;
        let id = self
            .store
            .create_report(&work.parts, work.kind(), &asked)
            .await?;
        let job = Arc::new(Job::default());
        self.jobs.active.lock().insert(id, job.clone());
        tokio::spawn(self.run_job(id, job, work));
        Ok(id)
    }

    async fn run_job(self: Arc<Self>, id: ReportId, job: Arc<Job>, work: Work) {
        let _running = self.jobs.running.acquire().await;
        match self.run_to_end(id, job.clone(), work).await {
            Ok(()) | Err(Stop::Cancelled) => {}
            // Such as a write to a catalogue that is closing.
            Err(Stop::Failed(_)) if job.is_cancelled() => {}
            Err(Stop::Failed(error)) => self.record_failure(id, &error).await,
        }
        self.jobs.active.lock().remove(&id);
    }

    async fn run_to_end(
        self: &Arc<Self>,
        id: ReportId,
        job: Arc<Job>,
        work: Work,
    ) -> std::result::Result<(), Stop> {
        let started = self.store.advance_report(id, Step::Start).await?;
        if !started {
            // It was cancelled or deleted while it waited.
            return Err(Stop::Cancelled);
        }
        let result = self.compute(id, work, move |files| job.tick(files)).await?;
        self.store.advance_report(id, Step::Finish(result)).await?;
        Ok(())
    }

    async fn record_failure(&self, id: ReportId, error: &Error) {
        let step = Step::Fail(error.to_string());
        if let Err(error) = self.store.advance_report(id, step).await {
            tracing::error!(report = %id, %error, "cannot record that the report failed");
        }
    }
}
