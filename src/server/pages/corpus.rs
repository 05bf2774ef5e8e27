//! The start page, a corpus, and a stored file.

use askama::Template;
use axum::Extension;
use axum::extract::State;
use axum::http::HeaderMap;
use serde::Deserialize;

use super::{Page, file_link, languages};
use crate::report::html::{Choices, Pager};
use crate::report::{Line, counted};
use crate::server::extract::{Path, Query};
use crate::server::problem::Result;
use crate::server::{App, access};
use crate::service::{Grant, Report};
use crate::store::{self, CorpusInfo, FileInfo};

const PAGE_SIZE: u32 = 100;

#[derive(Template)]
#[template(path = "start.html")]
struct StartPage {
    is_signed_in: bool,
    corpora: Vec<CorpusInfo>,
}

pub async fn start(
    State(app): State<App>,
    Extension(grant): Extension<Grant>,
    headers: HeaderMap,
) -> Result<Page> {
    Ok(Page::new(
        "Find copied code",
        StartPage {
            corpora: app.service.corpora(&grant, store::Page::ALL).await?.corpora,
            is_signed_in: access::cookie(&headers).is_some(),
        },
    ))
}

#[derive(Template)]
#[template(path = "corpus.html")]
struct CorpusPage {
    corpus: CorpusInfo,
    reports: Vec<Report>,
    files: Vec<FileInfo>,
    pager: Pager,
    /// The corpora that were uploaded with this one, or nothing.
    starter: String,
    prior: String,
}

pub async fn corpus(
    State(app): State<App>,
    Extension(grant): Extension<Grant>,
    Path(name): Path<String>,
    Query(choices): Query<Choices>,
) -> Result<Page> {
    let corpus = app.service.corpus(&name).await?;
    let pager = Pager::new(
        choices.page,
        PAGE_SIZE as usize,
        corpus.files as usize,
        |page| Some(format!("?page={page}")),
    );
    let files = app
        .service
        .files(
            &name,
            store::Page {
                offset: pager.offset as u32,
                limit: PAGE_SIZE,
            },
        )
        .await?
        .files;
    let reports = app.service.reports(&name, store::Page::ALL).await?.reports;
    let companion = |role| {
        Some(format!("{name}-{role}"))
            .filter(|other| grant.covers(other) && app.service.has_corpus(other))
    };
    let [starter, prior] = ["starter", "prior"].map(|role| companion(role).unwrap_or_default());
    Ok(Page::new(
        name,
        CorpusPage {
            corpus,
            reports,
            files,
            pager,
            starter,
            prior,
        },
    ))
}

#[derive(Deserialize)]
pub struct FileChoice {
    path: String,
}

#[derive(Template)]
#[template(path = "file.html")]
struct FilePage {
    corpus: String,
    path: String,
    lines: Vec<Line>,
}

pub async fn file(
    State(app): State<App>,
    Path(corpus): Path<String>,
    Query(FileChoice { path }): Query<FileChoice>,
) -> Result<Page> {
    let listing = app.service.listing(&corpus, &path).await?;
    let render = move || {
        Page::new(
            path.clone(),
            FilePage {
                corpus,
                path,
                lines: listing.lines(1..=u32::MAX, &[], &[]),
            },
        )
    };
    tokio::task::spawn_blocking(render)
        .await
        .map_err(crate::server::problem::Problem::internal)
}
