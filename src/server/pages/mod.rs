//! The web application: pages rendered from `web/templates`, and the files of `web/static`.

mod corpus;

use askama::Template;
use axum::Router;
use axum::extract::Request;
use axum::http::{StatusCode, header};
use axum::middleware::Next;
use axum::response::{Html, IntoResponse, Response};
use axum::routing::get;
use include_dir::{Dir, include_dir};

use super::App;
use super::extract::Path;
use super::problem::{Problem, Result};

static ASSETS: Dir = include_dir!("$CARGO_MANIFEST_DIR/web/static");

pub(super) fn router() -> Router<App> {
    Router::new()
        .route("/", get(corpus::start))
        .route("/corpora/{name}", get(corpus::corpus))
        .route("/static/{file}", get(asset))
}

fn render(page: impl Template) -> Result<Html<String>> {
    page.render().map(Html).map_err(Problem::internal)
}

async fn asset(Path(file): Path<String>) -> Result<impl IntoResponse> {
    let asset = ASSETS.get_file(&file).ok_or_else(|| Problem::new(StatusCode::NOT_FOUND, "there is no such file"))?;
    let media_type = match file.rsplit('.').next() {
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        _ => "image/svg+xml",
    };
    Ok(([(header::CONTENT_TYPE, media_type)], asset.contents()))
}

#[derive(Template)]
#[template(path = "problem.html")]
struct ProblemPage {
    problem: Problem,
}

/// Turns a problem into a page for a browser that navigated outside the API.
pub(super) async fn show_problems(request: Request, next: Next) -> Response {
    let accepts_html =
        request.headers().get(header::ACCEPT).is_some_and(|accept| accept.as_bytes().starts_with(b"text/html"));
    let wants_page = accepts_html && !request.uri().path().starts_with("/api/");
    let mut response = next.run(request).await;
    match response.extensions_mut().remove::<Problem>() {
        Some(problem) if wants_page => (response.status(), render(ProblemPage { problem })).into_response(),
        _ => response,
    }
}
