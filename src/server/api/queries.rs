//! The routes that ask about a corpus and store nothing: search, check and the gate.

use axum::Json;
use axum::extract::State;
use axum::http::HeaderMap;
use axum::response::Response;

use super::corpora::InCorpus;
use super::forms::{FileParts, form_files, form_type};
use crate::detect::clones::CloneReport;
use crate::detect::{CheckResult, Extension, SearchResult, Selection};
use crate::intake::{self, RawFile};
use crate::lang::LanguageList;
use crate::server::extract::{Body, JsonBody, Path, parse_json};
use crate::server::problem::Result;
use crate::server::{App, aside};
use crate::service::{CheckRequest, GateRequest, Grant, SearchRequest, TextFile};
use crate::store::Right;

/// The names in stored code are part of its source, so a token that may only check gets no
/// renamings of it, and no names of its functions.
fn may_see_stored_names(grant: &Grant) -> bool {
    grant.right >= Right::Read
}

/// Find a snippet under any names
#[utoipa::path(
    post,
    path = "/corpora/{name}/search",
    params(InCorpus),
    request_body = SearchRequest,
    responses((status = OK, body = SearchResult)),
)]
pub async fn search(
    State(app): State<App>,
    Path(at): Path<InCorpus>,
    JsonBody(request): JsonBody<SearchRequest>,
) -> Result<Json<SearchResult>> {
    Ok(Json(app.service.search(&at.name, request).await?))
}

/// Find a snippet in every corpus that the token may read
///
/// The closest match comes first, and each has its `corpus`. `left_out` names the corpora for which
/// there was no memory.
#[utoipa::path(
    post,
    path = "/search",
    request_body = SearchRequest,
    responses((status = OK, body = SearchResult)),
)]
pub async fn search_all(
    State(app): State<App>,
    axum::Extension(grant): axum::Extension<Grant>,
    JsonBody(request): JsonBody<SearchRequest>,
) -> Result<Json<SearchResult>> {
    Ok(Json(app.service.search_all(&grant, request).await?))
}

/// See how far the copies of a selection reach
#[utoipa::path(
    post,
    path = "/corpora/{name}/search/extend",
    params(InCorpus),
    request_body = Selection,
    responses((status = OK, body = Extension)),
)]
pub async fn extend(
    State(app): State<App>,
    Path(at): Path<InCorpus>,
    JsonBody(selection): JsonBody<Selection>,
) -> Result<Json<Extension>> {
    Ok(Json(app.service.extend(&at.name, selection).await?))
}

/// Find what new files share with the corpus
///
/// Nothing is stored. A stored file of a submitted path is that file's old version, not a copy.
#[utoipa::path(
    post,
    path = "/corpora/{name}/check",
    params(InCorpus),
    request_body = CheckRequest,
    responses((status = OK, body = CheckResult)),
)]
pub async fn check(
    State(app): State<App>,
    axum::Extension(grant): axum::Extension<Grant>,
    Path(at): Path<InCorpus>,
    JsonBody(request): JsonBody<CheckRequest>,
) -> Result<Response> {
    let mut result = app.service.check(&at.name, request).await?;
    if !may_see_stored_names(&grant) {
        for found in &mut result.matches {
            found.stored.renaming.clear();
        }
    }
    aside::json(result).await
}

/// Find the clones that a change adds
///
/// This is what `clonehound check` calls. Nothing is stored. `passed` says whether the change
/// passes. A form with the changed files serves as a body too.
#[utoipa::path(
    post,
    path = "/corpora/{name}/gate",
    params(InCorpus),
    request_body(content((GateRequest = "application/json"), (FileParts = "multipart/form-data"))),
    responses((status = OK, body = CloneReport)),
)]
pub async fn gate(
    State(app): State<App>,
    axum::Extension(grant): axum::Extension<Grant>,
    Path(at): Path<InCorpus>,
    headers: HeaderMap,
    Body(bytes): Body,
) -> Result<Response> {
    let request = match form_type(&headers) {
        Some(content_type) => {
            let files = form_files(content_type, bytes).await?;
            GateRequest {
                files: files.into_iter().map(as_text).collect(),
                ..GateRequest::default()
            }
        }
        None => parse_json(bytes).await?,
    };
    let mut report = app.service.gate(&at.name, request).await?;
    if !may_see_stored_names(&grant) {
        withhold_stored_names(&mut report);
    }
    aside::json(report).await
}

fn as_text(file: RawFile) -> TextFile {
    let text = intake::decode(&file.bytes).unwrap_or_else(|_| String::from_utf8_lossy(&file.bytes));
    TextFile {
        path: file.path,
        content: text.into(),
    }
}

fn withhold_stored_names(report: &mut CloneReport) {
    for clone in &mut report.clones {
        for occurrence in &mut clone.occurrences {
            if occurrence.corpus.is_some() {
                occurrence.renaming.clear();
                occurrence.functions.clear();
            }
        }
    }
}

/// List the supported languages
#[utoipa::path(get, path = "/languages", responses((status = OK, body = LanguageList)))]
pub async fn list_languages() -> Json<LanguageList> {
    Json(LanguageList::all())
}
