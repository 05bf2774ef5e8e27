//! The routes of reports, which are computed in the background, and of their reviews.

use std::collections::BTreeMap;

use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::{Extension, Json};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::corpora::InCorpus;
use crate::server::extract::{JsonBody, Paging, Path, Query};
use crate::server::problem::Result;
use crate::server::{App, aside};
use crate::service::{Grant, Report, ReportList, ReportRequest, ReportResult};
use crate::store::{ReportId, Review, Status};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub struct AtReport {
    #[param(value_type = i64, example = 1)]
    pub id: ReportId,
}

#[derive(Serialize, ToSchema)]
pub struct ReportWithResult {
    #[serde(flatten)]
    report: Report,
    /// Once the status is `done`. `offset` and `limit` page its lists.
    result: Option<ReportResult>,
}

/// Start a report on the corpus as it is now
#[utoipa::path(
    post,
    path = "/corpora/{name}/reports",
    params(InCorpus),
    request_body = ReportRequest,
    responses((status = ACCEPTED, body = Report)),
)]
pub async fn start_report(
    State(app): State<App>,
    Extension(grant): Extension<Grant>,
    Path(at): Path<InCorpus>,
    JsonBody(request): JsonBody<ReportRequest>,
) -> Result<impl IntoResponse> {
    for corpus in request.other_corpora() {
        grant.require_corpus(corpus)?;
    }
    let report = app.service.start_report(&at.name, request).await?;
    let location = format!("{}/api/v1/reports/{}", app.base, report.info.id);
    let headers = [(header::LOCATION, location)];
    Ok((StatusCode::ACCEPTED, headers, Json(report)))
}

/// List the reports of a corpus that the token may read
#[utoipa::path(
    get,
    path = "/corpora/{name}/reports",
    params(InCorpus, Paging),
    responses((status = OK, body = ReportList)),
)]
pub async fn list_reports(
    State(app): State<App>,
    Extension(grant): Extension<Grant>,
    Path(at): Path<InCorpus>,
    Query(paging): Query<Paging>,
) -> Result<Json<ReportList>> {
    let page = paging.page()?;
    Ok(Json(app.service.reports(&grant, &at.name, page).await?))
}

/// Get the progress of a report, and then its result
#[utoipa::path(
    get,
    path = "/reports/{id}",
    params(AtReport, Paging),
    responses((status = OK, body = ReportWithResult)),
)]
pub async fn get_report(
    State(app): State<App>,
    Path(at): Path<AtReport>,
    Query(paging): Query<Paging>,
) -> Result<Response> {
    let report = app.service.report(at.id).await?;
    let page = paging.page()?;
    let result = match report.info.status {
        Status::Done => Some(app.service.report_result(&report.info).await?.page(page)),
        _ => None,
    };
    aside::json(ReportWithResult { report, result }).await
}

/// Stop a report that has not ended
#[utoipa::path(
    post,
    path = "/reports/{id}/cancel",
    params(AtReport),
    responses((status = OK, body = Report)),
)]
pub async fn cancel_report(
    State(app): State<App>,
    Path(at): Path<AtReport>,
) -> Result<Json<Report>> {
    Ok(Json(app.service.cancel_report(at.id).await?))
}

/// Delete a report
#[utoipa::path(delete, path = "/reports/{id}", params(AtReport), responses((status = NO_CONTENT)))]
pub async fn delete_report(State(app): State<App>, Path(at): Path<AtReport>) -> Result<StatusCode> {
    app.service.delete_report(at.id).await?;
    Ok(StatusCode::NO_CONTENT)
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub struct AtPair {
    #[param(value_type = i64, example = 2)]
    id: ReportId,
    /// The rank of the pair.
    #[param(example = 1)]
    rank: usize,
}

#[derive(Serialize, ToSchema)]
pub struct ReviewList {
    /// By the rank of the pair.
    #[schema(value_type = BTreeMap<String, Review>)]
    reviews: BTreeMap<usize, Review>,
}

/// List the reviews of a plagiarism report
#[utoipa::path(
    get,
    path = "/reports/{id}/reviews",
    params(AtReport),
    responses((status = OK, body = ReviewList)),
)]
pub async fn list_reviews(
    State(app): State<App>,
    Path(at): Path<AtReport>,
) -> Result<Json<ReviewList>> {
    let reviews = app.service.reviews(at.id).await?;
    Ok(Json(ReviewList { reviews }))
}

/// Confirm or dismiss a pair, with a note
#[utoipa::path(
    put,
    path = "/reports/{id}/reviews/{rank}",
    params(AtPair),
    request_body = Review,
    responses((status = OK, body = Review)),
)]
pub async fn put_review(
    State(app): State<App>,
    Path(at): Path<AtPair>,
    JsonBody(review): JsonBody<Review>,
) -> Result<Json<Review>> {
    app.service.put_review(at.id, at.rank, &review).await?;
    Ok(Json(review))
}
