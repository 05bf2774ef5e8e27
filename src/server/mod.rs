//! The HTTP front: a handler parses, calls the service and returns.
//!
//! `api` holds the JSON routes and `pages` those for a browser. On its way to either, a request is
//! read from one of the `connections`, freed of the `base_path`,
//! given an id and logged, counted (`metrics`), checked for its right (`access`) and given a place
//! to run (`limits`). Whatever fails becomes a `Problem`, which a browser gets as a page.

mod access;
mod api;
mod aside;
mod base_path;
mod connections;
mod extract;
mod limits;
mod metrics;
mod pages;
mod problem;

use std::sync::Arc;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::{HeaderName, HeaderValue, Method, StatusCode, header};
use axum::middleware::from_fn_with_state;
use axum::response::IntoResponse;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::request_id::{
    MakeRequestUuid, PropagateRequestIdLayer, RequestId, SetRequestIdLayer,
};
use tower_http::set_header::SetResponseHeaderLayer;
use tower_http::trace::{DefaultOnResponse, TraceLayer};

pub use base_path::BasePath;
pub use connections::serve_until;
pub use limits::Settings;

use crate::service::Service;
use limits::Limits;
use metrics::Metrics;
use problem::Problem;

const CONTENT_SECURITY_POLICY: &str = "default-src 'none'; script-src 'self'; \
    style-src 'self'; img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; \
    frame-ancestors 'none'";

/// What all handlers share.
#[derive(Clone)]
struct App {
    service: Arc<Service>,
    limits: Arc<Limits>,
    metrics: Arc<Metrics>,
    /// Whether the server can be reached from this machine only.
    is_loopback: bool,
    base: BasePath,
}

/// The query is left out of the log: that of a search page holds source code.
fn span(request: &Request) -> tracing::Span {
    let id = request
        .extensions()
        .get::<RequestId>()
        .and_then(|id| id.header_value().to_str().ok());
    tracing::info_span!("request", id, method = %request.method(), path = request.uri().path())
}

/// A request passes the layers from the last to the first.
pub fn router(service: Arc<Service>, settings: Settings, is_loopback: bool) -> Router {
    let app = App {
        service,
        base: settings.base_path.clone(),
        limits: Arc::new(Limits::new(settings)),
        metrics: Arc::new(Metrics::new()),
        is_loopback,
    };
    let log = TraceLayer::new_for_http()
        .make_span_with(span)
        .on_response(DefaultOnResponse::new().level(tracing::Level::INFO))
        .on_failure(());
    let (api, document) = api::router(&app.base);
    api.merge(pages::router(document))
        .route_layer(from_fn_with_state(app.clone(), limits::admit))
        .route_layer(from_fn_with_state(app.clone(), access::guard))
        .route_layer(from_fn_with_state(app.clone(), metrics::record))
        .fallback(no_such_route)
        .method_not_allowed_fallback(no_such_method)
        .layer(CatchPanicLayer::custom(|_| {
            Problem::internal("the handler panicked").into_response()
        }))
        .layer(from_fn_with_state(app.clone(), pages::show_problems))
        .layer(set_header(
            header::CONTENT_SECURITY_POLICY,
            CONTENT_SECURITY_POLICY,
        ))
        .layer(set_header(header::X_CONTENT_TYPE_OPTIONS, "nosniff"))
        .layer(set_header(header::CACHE_CONTROL, "private, no-cache"))
        .layer(log)
        .layer(PropagateRequestIdLayer::x_request_id())
        .layer(SetRequestIdLayer::x_request_id(MakeRequestUuid))
        .with_state(app)
}

fn set_header(name: HeaderName, value: &'static str) -> SetResponseHeaderLayer<HeaderValue> {
    SetResponseHeaderLayer::overriding(name, HeaderValue::from_static(value))
}

async fn no_such_route(State(app): State<App>) -> Problem {
    Problem::new(
        StatusCode::NOT_FOUND,
        format!("there is no such route: {}/api lists them", app.base),
    )
}

async fn no_such_method(State(app): State<App>, method: Method) -> Problem {
    Problem::new(
        StatusCode::METHOD_NOT_ALLOWED,
        format!("this route does not take {method}: see {}/api", app.base),
    )
}
