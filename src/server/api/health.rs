//! The routes for whoever runs the server: probes and metrics.

use axum::extract::State;
use axum::http::header;
use axum::response::IntoResponse;

use crate::server::App;
use crate::server::problem::{Problem, Result};

const OPEN_METRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

/// Whether the process is alive
#[utoipa::path(get, path = "/healthz", tag = "operation", responses((status = OK, body = str)))]
pub async fn healthz() -> &'static str {
    "ok\n"
}

/// Whether every corpus is loaded
#[utoipa::path(get, path = "/readyz", tag = "operation", responses((status = OK, body = str)))]
pub async fn readyz(State(app): State<App>) -> Result<&'static str> {
    if !app.service.is_ready() {
        return Err(Problem::busy(
            "the corpora are still loading: try again shortly",
        ));
    }
    Ok("ready\n")
}

/// Metrics for Prometheus
#[utoipa::path(
    get,
    path = "/metrics",
    tag = "operation",
    responses((status = OK, body = str, content_type = "application/openmetrics-text")),
)]
pub async fn metrics(State(app): State<App>) -> impl IntoResponse {
    let text = app.metrics.render(&app.service);
    ([(header::CONTENT_TYPE, OPEN_METRICS)], text)
}
