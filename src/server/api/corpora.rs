//! The routes that create, list, describe and delete corpora.

use axum::extract::State;
use axum::http::StatusCode;
use axum::{Extension, Json};
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};

use crate::server::App;
use crate::server::extract::{JsonBody, Paging, Path, Query};
use crate::server::problem::Result;
use crate::service::{CorpusList, Grant};
use crate::store::CorpusInfo;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub struct InCorpus {
    /// The name of the corpus.
    #[param(example = "demo")]
    pub name: String,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewCorpus {
    #[schema(pattern = "^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$")]
    name: String,
}

/// Create a corpus
#[utoipa::path(
    post,
    path = "/corpora",
    request_body = NewCorpus,
    responses((status = CREATED, body = CorpusInfo)),
)]
pub async fn create_corpus(
    State(app): State<App>,
    Extension(grant): Extension<Grant>,
    JsonBody(new): JsonBody<NewCorpus>,
) -> Result<(StatusCode, Json<CorpusInfo>)> {
    grant.require_corpus(&new.name)?;
    let corpus = app.service.create_corpus(&new.name).await?;
    Ok((StatusCode::CREATED, Json(corpus)))
}

/// List the corpora
#[utoipa::path(get, path = "/corpora", params(Paging), responses((status = OK, body = CorpusList)))]
pub async fn list_corpora(
    State(app): State<App>,
    Extension(grant): Extension<Grant>,
    Query(paging): Query<Paging>,
) -> Result<Json<CorpusList>> {
    Ok(Json(app.service.corpora(&grant, paging.page()?).await?))
}

/// Describe a corpus
#[utoipa::path(
    get,
    path = "/corpora/{name}",
    params(InCorpus),
    responses((status = OK, body = CorpusInfo)),
)]
pub async fn get_corpus(
    State(app): State<App>,
    Path(at): Path<InCorpus>,
) -> Result<Json<CorpusInfo>> {
    Ok(Json(app.service.corpus(&at.name).await?))
}

/// Delete a corpus with everything in it
#[utoipa::path(
    delete,
    path = "/corpora/{name}",
    params(InCorpus),
    responses((status = NO_CONTENT)),
)]
pub async fn delete_corpus(State(app): State<App>, Path(at): Path<InCorpus>) -> Result<StatusCode> {
    app.service.delete_corpus(&at.name).await?;
    Ok(StatusCode::NO_CONTENT)
}
