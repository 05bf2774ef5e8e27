//! The start page, a corpus, and a stored file.

use askama::Template;
use axum::Extension;
use axum::extract::State;
use axum::http::HeaderMap;
use serde::Deserialize;

use super::class::ClassForm;
use super::{Page, file_link, languages};
use crate::report::html::{Choices, Pager};
use crate::report::{Line, counted};
use crate::server::extract::{Path, Query};
use crate::server::problem::Result;
use crate::server::{App, BasePath, access, aside};
use crate::service::{Grant, Report};
use crate::store::{self, CorpusInfo, FileInfo};

const PAGE_SIZE: u32 = 100;

#[derive(Template)]
#[template(path = "start.html")]
struct StartPage {
    base: BasePath,
    is_signed_in: bool,
    corpora: Vec<CorpusInfo>,
}

pub async fn start(
    State(app): State<App>,
    Extension(grant): Extension<Grant>,
    headers: HeaderMap,
) -> Result<Page> {
    let page = StartPage {
        base: app.base.clone(),
        corpora: app.service.corpora(&grant, store::Page::ALL).await?.corpora,
        is_signed_in: access::cookie(&headers).is_some(),
    };
    Ok(Page::new(&app, "Find copied code", page))
}

#[derive(Template)]
#[template(path = "corpus.html")]
struct CorpusPage {
    base: BasePath,
    corpus: CorpusInfo,
    reports: Vec<Report>,
    files: Vec<FileInfo>,
    pager: Pager,
    /// The step before a comparison, with the starter code and earlier class that came with this.
    class_link: String,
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
    let shown = store::Page {
        offset: pager.offset as u32,
        limit: PAGE_SIZE,
    };
    let files = app.service.files(&name, shown).await?.files;
    let reports = app.service.reports(&grant, &name, store::Page::ALL);
    let reports = reports.await?.reports;
    let form = ClassForm::with(
        companion(&app, &grant, &name, "starter").await,
        companion(&app, &grant, &name, "prior").await,
    );
    let page = CorpusPage {
        base: app.base.clone(),
        corpus,
        reports,
        files,
        pager,
        class_link: form.link(&app.base, &name),
    };
    Ok(Page::new(&app, name, page))
}

/// A corpus that was uploaded with another, such as `lab1-starter` with `lab1`, if it exists and
/// the caller may see it.
async fn companion(app: &App, grant: &Grant, corpus: &str, role: &str) -> Option<String> {
    let name = format!("{corpus}-{role}");
    let is_visible = grant.covers(&name) && app.service.has_corpus(&name).await;
    is_visible.then_some(name)
}

#[derive(Deserialize)]
pub struct FileChoice {
    path: String,
}

#[derive(Template)]
#[template(path = "file.html")]
struct FilePage {
    base: BasePath,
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
        let title = path.clone();
        let lines = listing.lines(1..=u32::MAX, &[], &[]);
        let page = FilePage {
            base: app.base.clone(),
            corpus,
            path,
            lines,
        };
        Page::new(&app, title, page)
    };
    aside::run(render).await
}
