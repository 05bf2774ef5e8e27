//! Bounds on how much the server takes on at once.

use std::sync::Arc;
use std::time::Duration;

use axum::body::Body;
use axum::extract::{MatchedPath, Request, State};
use axum::middleware::Next;
use axum::response::Response;
use tokio::sync::Semaphore;
use tower_http::timeout::DeadlineBody;
use tracing::Instrument;

use super::App;
use super::problem::{Problem, Result};

#[derive(Clone, Debug)]
pub struct Settings {
    /// Refuse larger request bodies; all in progress together may be four times as large
    pub max_body_bytes: usize,
    /// Refuse requests while so many are in progress; changes to files have a quarter as many places of their own
    pub max_requests: u16,
    /// Stop waiting for a request's body, or for its answer
    pub max_request_seconds: u32,
}

pub(super) struct Limits {
    pub settings: Settings,
    queries: Arc<Semaphore>,
    changes: Arc<Semaphore>,
    /// One permit for each byte of the bodies in memory.
    pub body_bytes: Arc<Semaphore>,
}

impl Limits {
    pub fn new(settings: Settings) -> Self {
        let permits = |count: usize| Arc::new(Semaphore::new(count.min(Semaphore::MAX_PERMITS)));
        let requests = usize::from(settings.max_requests);
        Self {
            queries: permits(requests),
            changes: permits(requests.div_ceil(4)),
            body_bytes: permits(settings.max_body_bytes.saturating_mul(4)),
            settings,
        }
    }

    pub fn request_time(&self) -> Duration {
        Duration::from_secs(self.settings.max_request_seconds.into())
    }
}

/// The permits for a request's body. They last as long as the work on it.
#[derive(Clone, Default)]
pub(super) struct BodyPermits(pub Arc<parking_lot::Mutex<Vec<tokio::sync::OwnedSemaphorePermit>>>);

pub(super) async fn admit(
    State(app): State<App>,
    route: MatchedPath,
    mut request: Request,
    next: Next,
) -> Result<Response> {
    if matches!(route.as_str(), "/healthz" | "/readyz" | "/metrics") {
        return Ok(next.run(request).await);
    }
    let changes_files = !request.method().is_safe()
        && (route.as_str().ends_with("/uploads") || route.as_str().ends_with("{*path}"));
    let places = if changes_files {
        &app.limits.changes
    } else {
        &app.limits.queries
    };
    let place = places.clone().try_acquire_owned().map_err(|_| {
        Problem::busy("too many requests are in progress (--max-requests): try again shortly")
    })?;
    let deadline = tokio::time::Instant::now() + app.limits.request_time();
    // A stalled body gives its place back just after its request has been answered.
    request = request.map(|body| {
        Body::new(DeadlineBody::new(
            app.limits.request_time() + Duration::from_secs(1),
            body,
        ))
    });
    let body = BodyPermits::default();
    request.extensions_mut().insert(body.clone());
    // Work that outlasts its request still takes the machine, so it keeps its place until it ends.
    let work = tokio::spawn(
        async move {
            let _held = (place, body);
            next.run(request).await
        }
        .in_current_span(),
    );
    let late = |_| {
        Problem::busy(
            "the request took too long (--max-request-seconds); a change may still be stored: try again, or send less",
        )
    };
    tokio::time::timeout_at(deadline, work)
        .await
        .map_err(late)?
        .map_err(Problem::internal)
}
