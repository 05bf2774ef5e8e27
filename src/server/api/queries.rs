use axum::Json;
use axum::extract::State;

use super::corpora::InCorpus;
use crate::detect::{CheckResult, Extension, SearchResult, Selection};
use crate::server::App;
use crate::server::extract::{JsonBody, Path};
use crate::server::problem::Result;
use crate::service::{CheckRequest, SearchRequest};

/// Find a snippet under any names
#[utoipa::path(
    post, path = "/corpora/{name}/search", params(InCorpus), request_body = SearchRequest,
    responses((status = OK, body = SearchResult)),
)]
pub async fn search(
    State(app): State<App>,
    Path(at): Path<InCorpus>,
    JsonBody(request): JsonBody<SearchRequest>,
) -> Result<Json<SearchResult>> {
    Ok(Json(app.service.search(&at.name, request).await?))
}

/// See how far the copies of a selection reach
#[utoipa::path(
    post, path = "/corpora/{name}/search/extend", params(InCorpus), request_body = Selection,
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
    post, path = "/corpora/{name}/check", params(InCorpus), request_body = CheckRequest,
    responses((status = OK, body = CheckResult)),
)]
pub async fn check(
    State(app): State<App>,
    Path(at): Path<InCorpus>,
    JsonBody(request): JsonBody<CheckRequest>,
) -> Result<Json<CheckResult>> {
    Ok(Json(app.service.check(&at.name, request).await?))
}
