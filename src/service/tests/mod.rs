//! The service without a server. It tokenizes in this process, and keeps a temporary catalogue.

mod effort;
mod files;
mod memory;
mod model;
mod replicas;
mod reports;
mod rights;

use std::time::{Duration, Instant};

use super::*;
use crate::parse::WorkerPool;
use crate::store::Page;
use crate::store::testing::Scratch;

const MAIN: &str = "main";
const AMPLE_BYTES: u64 = 1 << 30;

/// A statement that matches another, whatever the names, only if `operator` is the same.
fn statement(name: &str, operator: char) -> String {
    format!("{name} = {name} {operator} step({name})\n")
}

/// A function that is long enough to count as a clone.
fn function(name: &str) -> String {
    format!(
        "def total_{name}(rows, limit):
    {name} = 0
    for row in rows:
        if row.price > limit and not row.free:
            {name} += row.price * row.amount
        else:
            {name} -= discount(row, limit)
    while {name} > limit:
        {name} = shrink({name}, rows[0])
    return round({name} / len(rows), 2)
"
    )
}

async fn wait_until(condition: impl Fn() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !condition() {
        assert!(Instant::now() < deadline, "the wait did not end");
        tokio::time::sleep(Duration::from_millis(1)).await;
    }
}

struct Fixture {
    service: Arc<Service>,
    scratch: Arc<Scratch>,
}

impl Fixture {
    /// With the empty corpus [`MAIN`].
    async fn new() -> Self {
        let fixture = Self::open(Arc::new(Scratch::new()), AMPLE_BYTES).await;
        fixture.service.create_corpus(MAIN).await.unwrap();
        fixture
    }

    async fn open(scratch: Arc<Scratch>, memory_bytes: u64) -> Self {
        let store = Store::open_to_serve(&scratch.address).await.unwrap();
        Self::on(store, scratch, memory_bytes).await
    }

    /// One of several that share a catalogue. Without its lock, an SQLite file serves for that too.
    async fn replica(scratch: &Arc<Scratch>) -> Self {
        let store = Store::open(&scratch.address).await.unwrap();
        Self::on(store, scratch.clone(), AMPLE_BYTES).await
    }

    async fn on(store: Store, scratch: Arc<Scratch>, memory_bytes: u64) -> Self {
        let capacity = Capacity {
            max_memory_bytes: Some(memory_bytes),
            max_queued_reports: 2,
        };
        let new_loader = |intake| Ok(Loader::with_pool(intake, WorkerPool::in_process()));
        let opening = Service::open_with(store, Intake::default(), capacity, new_loader);
        let service = opening.await.unwrap();
        wait_until(|| service.ready.load(Ordering::Acquire)).await;
        Self { service, scratch }
    }

    /// Waits for all work in the background, each piece of which holds the service.
    async fn settle(&self) {
        wait_until(|| Arc::strong_count(&self.service) == 1).await;
    }

    async fn restart(self, memory_bytes: u64) -> Self {
        self.settle().await;
        self.service.close().await;
        let old = Arc::downgrade(&self.service);
        drop(self.service);
        wait_until(|| old.strong_count() == 0).await;
        Self::open(self.scratch, memory_bytes).await
    }

    /// Whether the path is new.
    async fn put(&self, corpus: &str, path: &str, code: &str) -> bool {
        let stored = self.service.put_file(corpus, path, code.into()).await;
        let (_, is_new) = stored.unwrap();
        is_new
    }

    async fn search(&self, corpus: &str, code: &str) -> Result<crate::detect::SearchResult> {
        let request = serde_json::json!({ "code": code, "language": "python" });
        let request = serde_json::from_value(request).unwrap();
        self.service.search(corpus, request).await
    }

    /// The path of each match.
    async fn find(&self, corpus: &str, code: &str) -> Vec<String> {
        let matches = self.search(corpus, code).await.unwrap().matches;
        matches
            .into_iter()
            .map(|found| found.location.path)
            .collect()
    }
}
