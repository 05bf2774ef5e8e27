use axum::extract::State;
use axum::http::StatusCode;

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
    let loading = || Problem::new(StatusCode::SERVICE_UNAVAILABLE, "the corpora are still loading: try again shortly");
    app.service.is_ready().then_some("ready\n").ok_or_else(loading)
}
