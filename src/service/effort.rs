//! Where work runs, so that no request holds up another.
//!
//! | Work | Runs | When its caller goes away |
//! |---|---|---|
//! | `blocking`: short, such as a search | On a thread of the runtime's | It stops |
//! | `heavy`: gates, uploads, reports, merges | On low-priority threads of its own | It stops |
//! | `detached`: the steps that make a change | As a task | It goes on |
//!
//! A caller goes away by being dropped: its client has left, its time is up, or its report was
//! cancelled. Heavy work shares no pool of threads, so the system divides the processor among the
//! pieces, and a small gate never queues behind a large one.

use std::sync::Arc;
use std::time::Duration;

use super::{Error, Result, Service};
use crate::detect::interrupt::Interrupt;
use crate::system;

const PING_INTERVAL: Duration = Duration::from_secs(5);

struct RaiseOnDrop(Interrupt);

impl Drop for RaiseOnDrop {
    fn drop(&mut self) {
        self.0.raise();
    }
}

impl Service {
    pub(super) async fn blocking<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Self) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.while_wanted(|service, _| work(service)).await
    }

    pub(super) async fn heavy<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Self) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.while_wanted(|service, interrupt| {
            let prepare_thread = move |_| {
                system::lower_thread_priority();
                interrupt.heed_on_this_thread();
            };
            let threads = rayon::ThreadPoolBuilder::new()
                .start_handler(prepare_thread)
                .build()
                .map_err(|error| Error::Busy(format!("cannot start a thread: {error}")))?;
            threads.install(|| work(service))
        })
        .await
    }

    async fn while_wanted<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Self, Interrupt) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let service = self.clone();
        let interrupt = Interrupt::default();
        let _until_the_caller_goes = RaiseOnDrop(interrupt.clone());
        let watched = move || interrupt.watch(|| work(&service, interrupt.clone()));
        let outcome = tokio::task::spawn_blocking(watched).await?;
        outcome.expect("it is interrupted only once nobody waits here")
    }

    /// If the caller were dropped between commit and publish, the catalogue would have a file that
    /// the index does not show. With a shared catalogue it would catch up, so there the change is
    /// given up if the database hangs.
    pub(super) async fn detached<T, F>(
        self: &Arc<Self>,
        change: impl FnOnce(Arc<Self>) -> F,
    ) -> Result<T>
    where
        T: Send + 'static,
        F: Future<Output = Result<T>> + Send + 'static,
    {
        let (service, change) = (self.clone(), change(self.clone()));
        let watched = async move {
            tokio::select! {
                outcome = change => outcome,
                outage = service.outage(), if service.store.is_shared() => Err(outage),
            }
        };
        tokio::spawn(watched).await?
    }

    /// Resolves once the database has failed to answer twice in a row.
    async fn outage(&self) -> Error {
        loop {
            tokio::time::sleep(PING_INTERVAL).await;
            if self.store.ping().await.is_err()
                && let Err(error) = self.store.ping().await
            {
                return error.into();
            }
        }
    }
}
