//! The pages of a stored report, and the same views as one file to download.

use std::io;

use askama::Template;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use serde::Deserialize;

use super::Page;
use crate::report::Sources;
use crate::report::html::{Addresses, Choices, ClassViews, CloneViews, Site, View};
use crate::server::extract::{Path, Query};
use crate::server::problem::{Problem, Result};
use crate::server::{App, BasePath, aside};
use crate::service::{self, Report, ReportResult, StoredReport};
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
    base: BasePath,
    report: Report,
}

pub async fn view(
    State(app): State<App>,
    Path(at): Path<AtView>,
    Query(choices): Query<Choices>,
) -> Result<Page> {
    let report = app.service.report(at.id).await?;
    if report.info.status != Status::Done {
        let base = app.base.clone();
        return Ok(Page::new(&app, "Report", ProgressPage { base, report }));
    }
    let addresses = Addresses {
        report: format!("{}/reports/{}", app.base, at.id),
        corpus: format!("{}/corpora/{}", app.base, report.info.corpus),
        in_api: format!("/reports/{}", at.id),
    };
    let stored = app.service.stored_report(report.info).await?;
    let draw = move |views: Views| views.view(&at.view);
    let view = render(stored, Some(addresses), choices, draw).await?;
    view.map(|view| Page::around(&app, view))
        .ok_or_else(|| Problem::new(StatusCode::NOT_FOUND, "the report has no such page"))
}

pub async fn download(
    State(app): State<App>,
    Path(id): Path<ReportId>,
    Query(choices): Query<Choices>,
) -> Result<impl IntoResponse> {
    let written = render_file(&app, id, choices, |views| views.offline_file()).await?;
    attachment(&format!("report-{id}.html"), "text/html", written)
}

/// The flagged and the reviewed pairs of a class, for a spreadsheet.
pub async fn verdicts(
    State(app): State<App>,
    Path(id): Path<ReportId>,
    Query(choices): Query<Choices>,
) -> Result<impl IntoResponse> {
    let written = render_file(&app, id, choices, |views| views.verdicts()).await?;
    let Some(written) = written else {
        let reason = "only a comparison of submissions has verdicts";
        return Err(Problem::new(StatusCode::NOT_FOUND, reason));
    };
    attachment(&format!("verdicts-{id}.csv"), "text/csv", written)
}

/// For a download, whose links cannot lead to this server.
async fn render_file<T: Send + 'static>(
    app: &App,
    id: ReportId,
    choices: Choices,
    draw: impl FnOnce(Views) -> T + Send + 'static,
) -> Result<T> {
    let report = app.service.report(id).await?;
    let stored = app.service.stored_report(report.info).await?;
    render(stored, None, choices, draw).await
}

fn attachment(
    name: &str,
    media_type: &str,
    written: io::Result<Vec<u8>>,
) -> Result<impl IntoResponse + use<>> {
    let file = written.map_err(|error| service::Error::Internal(error.to_string()))?;
    let disposition = format!("attachment; filename=\"clonehound-{name}\"");
    let headers = [
        (header::CONTENT_TYPE, format!("{media_type}; charset=utf-8")),
        (header::CONTENT_DISPOSITION, disposition),
    ];
    Ok((headers, file))
}

/// The views of a report, by its kind.
enum Views<'a> {
    Clones(CloneViews<'a>),
    Class(ClassViews<'a>),
}

impl Views<'_> {
    /// The page at this path below the report's own.
    fn view(self, path: &str) -> Option<View> {
        match self {
            Self::Clones(views) => views.view(path),
            Self::Class(views) => views.view(path),
        }
    }

    fn verdicts(self) -> Option<io::Result<Vec<u8>>> {
        let Self::Class(views) = self else {
            return None;
        };
        let mut file = Vec::new();
        Some(views.write_verdicts(&mut file).map(|()| file))
    }

    /// All pages in one file that works without a server.
    fn offline_file(self) -> io::Result<Vec<u8>> {
        let mut file = Vec::new();
        match self {
            Self::Clones(views) => views.write_offline(&mut file)?,
            Self::Class(views) => views.write_offline(&mut file)?,
        }
        Ok(file)
    }
}

/// Runs `draw` off the async threads. Without `addresses`, links stay in the page.
async fn render<T: Send + 'static>(
    stored: StoredReport,
    addresses: Option<Addresses>,
    choices: Choices,
    draw: impl FnOnce(Views) -> T + Send + 'static,
) -> Result<T> {
    let work = move || {
        let title = stored.info.corpus.clone();
        let site = Site::new(addresses, title, choices, |path| stored.listing(path));
        let sources = Sources::new(|path| stored.source(path));
        let views = match &*stored.result {
            ReportResult::Clones(report) => Views::Clones(CloneViews {
                site: &site,
                sources: &sources,
                report,
            }),
            ReportResult::Plagiarism(report) => {
                Views::Class(ClassViews::new(&site, report, stored.reviews.clone()))
            }
        };
        draw(views)
    };
    aside::run(work).await
}
