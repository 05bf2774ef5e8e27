use askama::Template;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use serde::Deserialize;

use super::Page;
use crate::report::html::Choices;
use crate::server::App;
use crate::server::extract::{Path, Query};
use crate::server::problem::{Problem, Result};
use crate::service::Report;
use crate::store::{ReportId, Status};

#[derive(Deserialize)]
pub struct AtView {
    id: ReportId,
    #[serde(default)]
    view: String,
}

#[derive(Template)]
#[template(path = "progress.html")]
struct ProgressPage {
    report: Report,
}

pub async fn view(
    State(app): State<App>,
    Path(at): Path<AtView>,
    Query(choices): Query<Choices>,
) -> Result<Page> {
    let report = app.service.report(at.id).await?;
    if report.info.status != Status::Done {
        return Ok(Page::new("Report", ProgressPage { report }));
    }
    let view = app
        .service
        .report_view(report.info, at.view, choices)
        .await?;
    view.map(Page)
        .ok_or_else(|| Problem::new(StatusCode::NOT_FOUND, "the report has no such page"))
}

pub async fn download(
    State(app): State<App>,
    Path(id): Path<ReportId>,
    Query(choices): Query<Choices>,
) -> Result<impl IntoResponse> {
    let file = app
        .service
        .offline_report(app.service.report(id).await?.info, choices)
        .await?;
    let disposition = format!("attachment; filename=\"clonehound-report-{id}.html\"");
    Ok((
        [
            (header::CONTENT_TYPE, "text/html; charset=utf-8".into()),
            (header::CONTENT_DISPOSITION, disposition),
        ],
        file,
    ))
}
