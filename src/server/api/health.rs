//! The routes for whoever runs the server: probes and metrics.

use axum::extract::State;
use axum::http::header;
use axum::response::IntoResponse;

use crate::server::App;
use crate::server::problem::Result;

const OPEN_METRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

/// Whether the process is alive
#[utoipa::path(get, path = "/healthz", tag = "operation", responses((status = OK, body = str)))]
pub async fn healthz() -> &'static str {
    "ok\n"
}

/// Whether the corpora are loaded, and the database answers
#[utoipa::path(get, path = "/readyz", tag = "operation", responses((status = OK, body = str)))]
pub async fn readyz(State(app): State<App>) -> Result<&'static str> {
    app.service.check_ready().await?;
    Ok("ready\n")
}

/// Metrics for Prometheus
#[utoipa::path(
    get,
    path = "/metrics",
    tag = "operation",
    responses((status = OK, body = str, content_type = "application/openmetrics-text")),
)]
pub async fn metrics(State(app): State<App>) -> Result<impl IntoResponse> {
    let text = app.metrics.render(&app.service.gauges().await?);
    Ok(([(header::CONTENT_TYPE, OPEN_METRICS)], text))
}
