//! Runs reports in the background, one at a time on each server.
//!
//! The queue is in the catalogue (`store/claims.rs`), so any server may run a report that another
//! was asked for. This side claims the next, renews the claim while `work` computes, and stores the
//! result. A renewal is also how it learns that the report was cancelled or deleted.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Weak};
use std::time::Duration;

use tokio::sync::{Notify, Semaphore};
use tokio::time::{sleep, timeout};

use super::{Error, Report, ReportRequest, Result, Service};
use crate::store::{Claim, NewReport};

/// How often a claim is renewed, and its progress stored.
const RENEWAL: Duration = Duration::from_millis(500);
/// How often an idle server looks for reports that others have queued or lost.
const POLL: Duration = Duration::from_secs(1);
/// After so many polls it also frees the corpora that others have deleted.
const POLLS_PER_SWEEP: u64 = 30;
/// A report that has lost so many servers may be what kills them.
const MAX_LAPSES: u64 = 3;
/// How long a server that stops waits to give its claim back.
const RELEASE_TIMEOUT: Duration = Duration::from_secs(3);

pub(super) struct Jobs {
    /// Its one permit is held by the task that works through the queue.
    running: Semaphore,
    /// Has the claim renewed at once.
    news: Notify,
    is_stopping: AtomicBool,
    max_queued: usize,
}

impl Jobs {
    pub fn new(max_queued: usize) -> Self {
        Self {
            running: Semaphore::new(1),
            news: Notify::new(),
            is_stopping: AtomicBool::new(false),
            max_queued,
        }
    }

    /// Call this when a report may have been cancelled or deleted, so that its work stops now.
    pub fn look_again(&self) {
        self.news.notify_one();
    }

    /// Stops the report that runs, and puts it back into the queue.
    pub async fn stop(&self) {
        self.is_stopping.store(true, Ordering::Release);
        self.look_again();
        let _ = timeout(RELEASE_TIMEOUT, self.running.acquire()).await;
    }

    fn is_stopping(&self) -> bool {
        self.is_stopping.load(Ordering::Acquire)
    }

    /// No job starts until the permit is dropped.
    #[cfg(test)]
    pub async fn pause(&self) -> tokio::sync::SemaphorePermit<'_> {
        self.running.acquire().await.unwrap()
    }
}

/// Does what no request asks for, until the service is dropped.
pub(super) async fn poll(service: Weak<Service>) {
    for round in 1.. {
        sleep(POLL).await;
        let Some(service) = service.upgrade() else {
            return;
        };
        if service.jobs.running.available_permits() > 0 {
            service.work_through_queue();
        }
        if round % POLLS_PER_SWEEP == 0 {
            let _ = service.all_slots().await;
        }
    }
}

impl Service {
    /// Queues a report on the corpus as it is now.
    pub async fn start_report(
        self: &Arc<Self>,
        corpus: &str,
        request: ReportRequest,
    ) -> Result<Report> {
        let parts = self.parts_of(corpus, &request).await?;
        let id = self.detached(async move |service| {
            let report = NewReport {
                parts: &parts,
                kind: request.kind(),
                request: &serde_json::json!(request).to_string(),
                max_unfinished: service.jobs.max_queued as u64,
            };
            let id = service.store.create_report(report).await?;
            service.work_through_queue();
            Ok(id)
        });
        self.report(id.await?).await
    }

    pub(super) fn work_through_queue(self: &Arc<Self>) {
        let service = self.clone();
        tokio::spawn(async move {
            let _running = service.jobs.running.acquire().await;
            // The next poll tries again, and a claim that could not be ended lapses.
            if let Err(error) = service.run_claims().await {
                tracing::warn!(%error, "cannot work through the queue of reports");
            }
        });
    }

    async fn run_claims(self: &Arc<Self>) -> Result<()> {
        while !self.jobs.is_stopping()
            && let Some(claim) = self.store.claim_report().await?
        {
            self.run_claim(&claim).await?;
        }
        Ok(())
    }

    async fn run_claim(self: &Arc<Self>, claim: &Claim) -> Result<()> {
        let Claim { id, lapses, .. } = *claim;
        tracing::info!(report = %id, corpus = claim.corpus, lapses, "report claimed");
        if lapses >= MAX_LAPSES {
            tracing::warn!(report = %id, "report given up: it has lost too many servers");
            let error = format!(
                "{MAX_LAPSES} servers went silent while they made this report: see their logs, \
                 and whether they ran out of memory"
            );
            self.store.finish_report(claim, Err(error)).await?;
            return Ok(());
        }
        let files_done = Arc::<AtomicU64>::default();
        let counter = files_done.clone();
        let tick = move |files: usize| _ = counter.fetch_add(files as u64, Ordering::Relaxed);
        let outcome = tokio::select! {
            outcome = self.compute(claim, tick) => outcome,
            () = self.hold(claim, &files_done) => {
                tracing::info!(report = %id, "report stopped, or handed back");
                return Ok(self.store.release_claim(claim).await?);
            }
        };
        let failure = match outcome {
            Ok(result) => match self.store.finish_report(claim, Ok(result)).await {
                Ok(is_kept) => {
                    tracing::info!(report = %id, is_kept, "report done");
                    return Ok(());
                }
                Err(error) => error.into(),
            },
            Err(error) => error,
        };
        // The reason may quote names from the corpus, so it goes only into the report.
        tracing::warn!(report = %id, "report failed");
        match failure {
            // That is no fault of the report's.
            Error::Unavailable(_) => self.store.release_claim(claim).await?,
            _ => {
                _ = self
                    .store
                    .finish_report(claim, Err(failure.to_string()))
                    .await?
            }
        }
        Ok(())
    }

    /// Renews the claim until it is lost, or the server stops. While the database is down the work
    /// goes on, since nobody else can claim the report either.
    async fn hold(&self, claim: &Claim, files_done: &AtomicU64) {
        loop {
            let _ = timeout(RENEWAL, self.jobs.news.notified()).await;
            if self.jobs.is_stopping() {
                return;
            }
            let renewed = self
                .store
                .renew_claim(claim, files_done.load(Ordering::Relaxed));
            if matches!(renewed.await, Ok(false)) {
                return;
            }
        }
    }
}
