//! Bounds on how much the server takes on at once.
//!
//! A request needs a *place* to run, a permit for each byte of its body, and an answer before its
//! deadline. Nothing queues: without a place or a permit the answer is 503, and the client tries
//! again. Changes to files have places of their own, so that slow uploads cannot crowd out
//! searches.

use std::sync::Arc;
use std::time::Duration;

use axum::extract::{MatchedPath, Request, State};
use axum::middleware::Next;
use axum::response::Response;
use parking_lot::Mutex;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::timeout;

use super::problem::{Problem, Result};
use super::{App, BasePath};

/// There is one place for a change to files for every so many places for other requests.
const QUERIES_PER_CHANGE: usize = 4;

/// All bodies in memory together may be as large as so many of the largest.
const LARGEST_BODIES_AT_ONCE: usize = 4;

#[derive(Clone, Debug)]
pub struct Settings {
    /// The size of the largest request body.
    pub max_body_bytes: usize,
    /// How many requests may be in progress, apart from changes to files.
    pub max_requests: u16,
    /// How long to wait for a request's body and its answer.
    pub max_request_seconds: u32,
    pub base_path: BasePath,
}

pub(super) struct Limits {
    pub settings: Settings,
    queries: Arc<Semaphore>,
    changes: Arc<Semaphore>,
    /// One permit for each byte of the bodies in memory.
    body_bytes: Arc<Semaphore>,
}

impl Limits {
    pub fn new(settings: Settings) -> Self {
        let permits = |count: usize| Arc::new(Semaphore::new(count.min(Semaphore::MAX_PERMITS)));
        let requests = usize::from(settings.max_requests);
        let body_bytes = settings
            .max_body_bytes
            .saturating_mul(LARGEST_BODIES_AT_ONCE);
        Self {
            queries: permits(requests),
            changes: permits(requests.div_ceil(QUERIES_PER_CHANGE)),
            body_bytes: permits(body_bytes),
            settings,
        }
    }

    fn request_time(&self) -> Duration {
        Duration::from_secs(self.settings.max_request_seconds.into())
    }

    /// The place is free again when the permit is dropped.
    fn take_place(&self, request: &Request, route: &str) -> Result<OwnedSemaphorePermit> {
        let is_file_route = route.ends_with("/uploads") || route.ends_with("{*path}");
        let places = if is_file_route && !request.method().is_safe() {
            &self.changes
        } else {
            &self.queries
        };
        places.clone().try_acquire_owned().map_err(|_| {
            Problem::busy("too many requests are in progress (--max-requests): try again shortly")
        })
    }
}

/// The permits for a request's body. They last as long as the request.
#[derive(Clone, Default)]
pub(super) struct BodyPermits(Arc<Mutex<Vec<OwnedSemaphorePermit>>>);

impl BodyPermits {
    /// Claims memory for so many more bytes of the body.
    pub fn reserve(&self, limits: &Limits, bytes: usize) -> Result<()> {
        let memory = limits.body_bytes.clone();
        let permit = memory.try_acquire_many_owned(bytes as u32).map_err(|_| {
            Problem::busy("too many large bodies are in progress: try again shortly")
        })?;
        self.0.lock().push(permit);
        Ok(())
    }
}

/// The middleware: runs a request if there is a place for it, and answers by its deadline.
pub(super) async fn admit(
    State(app): State<App>,
    route: MatchedPath,
    mut request: Request,
    next: Next,
) -> Result<Response> {
    // A busy server must still be able to say that it is alive.
    if matches!(route.as_str(), "/healthz" | "/readyz" | "/metrics") {
        return Ok(next.run(request).await);
    }
    let _place = app.limits.take_place(&request, route.as_str())?;
    let body_permits = BodyPermits::default();
    request.extensions_mut().insert(body_permits.clone());

    // At the deadline the handler is dropped, as it is when the client leaves. That stops its work.
    let answer = timeout(app.limits.request_time(), next.run(request)).await;
    answer.map_err(|_| {
        Problem::busy(
            "the request took too long (--max-request-seconds); a change may still be stored: \
             try again, or send less",
        )
    })
}
