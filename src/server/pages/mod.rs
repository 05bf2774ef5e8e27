//! The web application: pages rendered from `web/templates`, and the files of `web/static`.

mod class;
mod corpus;
mod prose;
mod reference;
mod report;
mod schema;
mod search;
mod session;

use std::sync::Arc;

use askama::Template;
use axum::extract::{DefaultBodyLimit, Request, State};
use axum::http::{Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Extension, Router};

use super::extract::Path;
use super::problem::{Problem, Result};
use super::{App, BasePath};
use crate::lang::Language;
use crate::report::html::{ASSETS, Choices, View};

use prose::Prose;

const MAX_FORM_BYTES: usize = 4 << 20;

/// `document` is the OpenAPI document.
pub(super) fn router(document: serde_json::Value) -> Router<App> {
    let reference = get(reference::reference).layer(Extension(Arc::new(document)));
    Router::new()
        .route("/", get(corpus::start))
        .route("/api", reference)
        .route("/search", get(search::search).post(search::search))
        .route("/corpora/{name}", get(corpus::corpus))
        .route("/corpora/{name}/class", get(class::class))
        .route("/corpora/{name}/file", get(corpus::file))
        .route("/reports/{id}", get(report::view))
        .route("/reports/{id}/download", get(report::download))
        .route("/reports/{id}/verdicts.csv", get(report::verdicts))
        .route("/reports/{id}/{*view}", get(report::view))
        .route("/sign-in", post(session::sign_in))
        .route("/sign-out", post(session::sign_out))
        .route("/static/{file}", get(asset))
        .layer(DefaultBodyLimit::max(MAX_FORM_BYTES))
}

/// Some content inside the frame that all pages share.
#[derive(Template)]
#[template(path = "page.html")]
pub struct Page {
    base: BasePath,
    view: View,
}

impl Page {
    fn new(app: &App, title: impl Into<String>, body: impl Template) -> Self {
        Self::around(app, View::new(title, body))
    }

    fn around(app: &App, view: View) -> Self {
        let base = app.base.clone();
        Self { base, view }
    }
}

impl IntoResponse for Page {
    fn into_response(self) -> Response {
        Html(self.to_string()).into_response()
    }
}

/// For templates: the choices of a language menu.
fn languages() -> impl Iterator<Item = Language> {
    Language::all()
}

/// For templates: the address of a stored file's page, below the base path.
fn file_link(corpus: &str, path: &str) -> String {
    let choices = Choices {
        path: Some(path.into()),
        ..Choices::default()
    };
    choices.url(&format!("/corpora/{corpus}/file"))
}

async fn asset(Path(file): Path<String>) -> Result<impl IntoResponse> {
    let asset = ASSETS
        .get_file(&file)
        .ok_or_else(|| Problem::new(StatusCode::NOT_FOUND, "there is no such file"))?;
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
    base: BasePath,
    detail: Prose,
    problem: Problem,
    /// Where signing in leads back to, below the base path.
    wanted: String,
}

/// Turns a problem into a page for a browser that navigated outside the API.
pub(super) async fn show_problems(
    State(app): State<App>,
    request: Request,
    next: Next,
) -> Response {
    let accepts_html = request
        .headers()
        .get(header::ACCEPT)
        .is_some_and(|accept| accept.as_bytes().starts_with(b"text/html"));
    let wants_page = accepts_html && !request.uri().path().starts_with("/api/");
    let wanted = request
        .uri()
        .path_and_query()
        .filter(|_| request.method() == Method::GET);
    let wanted = wanted.map_or("/", |target| target.as_str()).to_owned();
    let mut response = next.run(request).await;
    match response.extensions_mut().remove::<Problem>() {
        Some(problem) if wants_page => {
            let base = app.base.clone();
            let page = Page::new(
                &app,
                problem.title,
                ProblemPage {
                    base,
                    detail: Prose(problem.detail.clone()),
                    problem,
                    wanted,
                },
            );
            (response.status(), [(header::CONNECTION, "close")], page).into_response()
        }
        _ => response,
    }
}
