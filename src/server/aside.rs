//! Reads and writes large documents away from the async threads, which all requests share.

use axum::Json;
use axum::response::{IntoResponse, Response};
use serde::Serialize;

use super::problem::{Problem, Result};
use crate::system;

/// Runs `work` at a low priority. That cannot be raised again, so it takes a thread of its own.
pub async fn run<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    let (sender, result) = tokio::sync::oneshot::channel();
    let thread = std::thread::Builder::new().spawn(move || {
        system::lower_thread_priority();
        let _ = sender.send(work());
    });
    thread.map_err(|_| Problem::busy("cannot start a thread: try again shortly"))?;
    result
        .await
        .map_err(|_| Problem::internal("a thread panicked"))
}

/// For an answer that may have many megabytes.
pub async fn json(value: impl Serialize + Send + 'static) -> Result<Response> {
    run(|| Json(value).into_response()).await
}
