//! The HTTP front: a handler parses, calls the service and returns.

mod api;
mod extract;
mod pages;
mod problem;

use std::sync::Arc;

use axum::Router;
use axum::extract::{DefaultBodyLimit, Request};
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::response::IntoResponse;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::set_header::SetResponseHeaderLayer;
use tower_http::trace::{DefaultOnResponse, TraceLayer};

use crate::service::Service;
use problem::Problem;

const CONTENT_SECURITY_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
    connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct Settings {
    /// Refuse larger request bodies
    #[arg(long, value_name = "BYTES", env = "CLONEHOUND_MAX_BODY_BYTES", default_value_t = 128 << 20)]
    pub max_body_bytes: usize,
}

#[derive(Clone)]
struct App {
    service: Arc<Service>,
    settings: Arc<Settings>,
}

pub fn router(service: Arc<Service>, settings: Settings) -> Router {
    let header = |name, value| SetResponseHeaderLayer::overriding(name, HeaderValue::from_static(value));
    // The query is left out of the log: that of a search page holds source code.
    let span =
        |request: &Request| tracing::info_span!("request", method = %request.method(), path = request.uri().path());
    api::router()
        .merge(pages::router())
        .fallback(async || Problem::new(StatusCode::NOT_FOUND, "there is no such route: /openapi.json lists them"))
        .method_not_allowed_fallback(async |method: Method| {
            Problem::new(
                StatusCode::METHOD_NOT_ALLOWED,
                format!("this route does not take {method}: see /openapi.json"),
            )
        })
        // `extract::Body` enforces the configured limit.
        .layer(DefaultBodyLimit::disable())
        .layer(CatchPanicLayer::custom(|_| Problem::internal("the handler panicked").into_response()))
        .layer(axum::middleware::from_fn(pages::show_problems))
        .layer(header(header::CONTENT_SECURITY_POLICY, CONTENT_SECURITY_POLICY))
        .layer(header(header::X_CONTENT_TYPE_OPTIONS, "nosniff"))
        .layer(
            TraceLayer::new_for_http()
                .make_span_with(span)
                .on_response(DefaultOnResponse::new().level(tracing::Level::INFO)),
        )
        .with_state(App { service, settings: Arc::new(settings) })
}
