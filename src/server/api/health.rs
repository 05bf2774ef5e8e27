use axum::extract::State;
use axum::http::header;
use axum::response::IntoResponse;

use crate::server::App;
use crate::server::problem::{Problem, Result};

/// Whether the process is alive
#[utoipa::path(get, path = "/healthz", tag = "operation", responses((status = OK, body = str)))]
pub async fn healthz() -> &'static str {
    "ok\n"
}

/// Whether every corpus is loaded
#[utoipa::path(get, path = "/readyz", tag = "operation", responses((status = OK, body = str)))]
pub async fn readyz(State(app): State<App>) -> Result<&'static str> {
    let loading = || Problem::busy("the corpora are still loading: try again shortly");
    app.service
        .is_ready()
        .then_some("ready\n")
        .ok_or_else(loading)
}

/// Metrics for Prometheus
#[utoipa::path(get, path = "/metrics", tag = "operation", responses((status = OK, body = str, content_type = "application/openmetrics-text")))]
pub async fn metrics(State(app): State<App>) -> impl IntoResponse {
    (
        [(
            header::CONTENT_TYPE,
            "application/openmetrics-text; version=1.0.0; charset=utf-8",
        )],
        app.metrics.render(&app.service),
    )
}
