use askama::Template;
use axum::Extension;
use axum::extract::rejection::FormRejection;
use axum::extract::{Form, State};
use serde::{Deserialize, Serialize};

use super::{Page, file_link, languages};
use crate::detect::{Match, PartialMatch, SnippetPart};
use crate::report::html::Pager;
use crate::report::terminal::{differences, place};
use crate::report::{Highlight, Line, counted};
use crate::server::App;
use crate::server::problem::Result;
use crate::service::{self, Grant, SearchRequest};
use crate::store::{self, CorpusInfo};

const PAGE_SIZE: usize = 20;
const MAX_EXCERPT_LINES: usize = 60;

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct SearchForm {
    corpus: String,
    /// Empty for any.
    language: String,
    page: Option<usize>,
    code: String,
}

struct Found {
    found: Match,
    /// The part of the snippet that matches, if not all does.
    part: Option<SnippetPart>,
    lines: Vec<Line>,
}

#[derive(Template)]
#[template(path = "search.html")]
struct SearchPage {
    corpora: Vec<CorpusInfo>,
    form: SearchForm,
    error: Option<String>,
    /// `None` before a search.
    total: Option<usize>,
    matches: Vec<Found>,
    pager: Option<Pager>,
}

impl SearchPage {
    /// What the snippet has where a partial match stops.
    fn after(&self, part: &SnippetPart) -> String {
        let mut lines = self.form.code.lines().skip(part.end_line as usize - 1);
        let rest: String = lines
            .next()
            .unwrap_or_default()
            .chars()
            .skip(part.end_column as usize - 1)
            .collect();
        std::iter::once(&*rest)
            .chain(lines)
            .map(str::trim)
            .find(|line| !line.is_empty())
            .unwrap_or_default()
            .chars()
            .take(60)
            .collect()
    }
}

/// A snippet comes in the URL, or in the body if it is too long for that.
pub async fn search(
    State(app): State<App>,
    Extension(grant): Extension<Grant>,
    form: std::result::Result<Form<SearchForm>, FormRejection>,
) -> Result<Page> {
    let Form(form) = form?;
    let corpora = app.service.corpora(&grant, store::Page::ALL).await?.corpora;
    let mut page = SearchPage {
        corpora,
        form,
        error: None,
        total: None,
        matches: Vec::new(),
        pager: None,
    };
    if !page.form.code.is_empty() {
        grant.require_corpus(&page.form.corpus)?;
        match find(&app, &mut page).await {
            Err(service::Error::Invalid(message)) => page.error = Some(message),
            result => result?,
        }
    }
    Ok(Page::new("Search", page))
}

async fn find(app: &App, page: &mut SearchPage) -> service::Result<()> {
    let form = &page.form;
    let offset = Some(
        form.page
            .unwrap_or(1)
            .saturating_sub(1)
            .saturating_mul(PAGE_SIZE),
    );
    let request = SearchRequest {
        code: form.code.clone(),
        language: form.language.parse().ok(),
        limit: Some(PAGE_SIZE),
        offset,
    };
    let result = app.service.search(&form.corpus, request).await?;
    let link = |page| {
        Some(format!(
            "/search?{}",
            serde_urlencoded::to_string(SearchForm {
                page: Some(page),
                ..form.clone()
            })
            .ok()?
        ))
    };
    (page.total, page.pager) = (
        Some(result.total),
        Some(Pager::new(form.page, PAGE_SIZE, result.total, link)),
    );
    let partial = result
        .partial
        .into_iter()
        .map(|PartialMatch { snippet, stored }| (stored, Some(snippet)));
    for (found, part) in result
        .matches
        .into_iter()
        .map(|found| (found, None))
        .chain(partial)
    {
        let code = app
            .service
            .listing(&form.corpus, &found.location.path)
            .await?;
        let highlight = Highlight {
            passage: 1,
            location: &found.location,
            renamed: found.renaming.values().collect(),
        };
        let mut lines = code.lines(code.around(&found.location, 2), &[highlight], &[]);
        lines.truncate(MAX_EXCERPT_LINES);
        page.matches.push(Found { found, part, lines });
    }
    Ok(())
}
