//! The search page: a form for a snippet, and its matches with their code.

use askama::Template;
use axum::Extension;
use axum::extract::rejection::FormRejection;
use axum::extract::{Form, State};
use serde::{Deserialize, Serialize};

use super::{Page, file_link, languages};
use crate::detect::{LeftOutCorpus, Match, PartialMatch, SnippetPart};
use crate::report::html::Pager;
use crate::report::terminal::{differences, place};
use crate::report::{Highlight, Line, Listing, counted};
use crate::server::problem::Result;
use crate::server::{App, BasePath};
use crate::service::{self, Grant, SearchRequest};
use crate::store::{self, CorpusInfo};

const PAGE_SIZE: usize = 20;
const MAX_EXCERPT_LINES: usize = 60;
/// The lines that an excerpt shows before and after its match.
const CONTEXT_LINES: u32 = 2;
/// How much of the snippet is quoted to show where a partial match stops.
const MAX_QUOTED_CHARACTERS: usize = 60;

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct SearchForm {
    /// Empty for all.
    corpus: String,
    /// Empty for any.
    language: String,
    page: Option<usize>,
    code: String,
}

impl SearchForm {
    fn request(&self) -> SearchRequest {
        let pages_before = self.page.unwrap_or(1).saturating_sub(1);
        SearchRequest {
            code: self.code.clone(),
            language: self.language.parse().ok(),
            limit: Some(PAGE_SIZE),
            offset: Some(pages_before.saturating_mul(PAGE_SIZE)),
            order: None,
        }
    }

    /// The address of another page of the same search.
    fn link_to(&self, base: &BasePath, page: usize) -> Option<String> {
        let form = Self {
            page: Some(page),
            ..self.clone()
        };
        let query = serde_urlencoded::to_string(form).ok()?;
        Some(format!("{base}/search?{query}"))
    }
}

/// A match with its code.
struct Found {
    corpus: String,
    found: Match,
    /// The part of the snippet that matches, if not all does.
    part: Option<SnippetPart>,
    lines: Vec<Line>,
}

#[derive(Template)]
#[template(path = "search.html")]
struct SearchPage {
    base: BasePath,
    corpora: Vec<CorpusInfo>,
    form: SearchForm,
    error: Option<String>,
    /// `None` before a search.
    total: Option<usize>,
    matches: Vec<Found>,
    left_out: Vec<LeftOutCorpus>,
    pager: Option<Pager>,
}

impl SearchPage {
    /// What the snippet has where a partial match stops.
    fn after(&self, part: &SnippetPart) -> String {
        let mut lines = self.form.code.lines().skip(part.end_line as usize - 1);
        let last_line = lines.next().unwrap_or_default();
        let rest_of_line: String = last_line
            .chars()
            .skip(part.end_column as usize - 1)
            .collect();
        let next_code = std::iter::once(&*rest_of_line)
            .chain(lines)
            .map(str::trim)
            .find(|line| !line.is_empty())
            .unwrap_or_default();
        next_code.chars().take(MAX_QUOTED_CHARACTERS).collect()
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
        base: app.base.clone(),
        corpora,
        form,
        error: None,
        total: None,
        matches: Vec::new(),
        left_out: Vec::new(),
        pager: None,
    };
    if !page.form.code.is_empty() {
        match find(&app, &grant, &mut page).await {
            Err(service::Error::Invalid(message)) => page.error = Some(message),
            result => result?,
        }
    }
    Ok(Page::new(&app, "Search", page))
}

/// Runs the search of the page's form, and fills the page with the result.
async fn find(app: &App, grant: &Grant, page: &mut SearchPage) -> service::Result<()> {
    let form = &page.form;
    let result = if form.corpus.is_empty() {
        app.service.search_all(grant, form.request()).await?
    } else {
        grant.require_corpus(&form.corpus)?;
        app.service.search(&form.corpus, form.request()).await?
    };
    page.left_out = result.left_out;
    let link = |number| form.link_to(&app.base, number);
    page.total = Some(result.total);
    page.pager = Some(Pager::new(form.page, PAGE_SIZE, result.total, link));
    for found in result.matches {
        let whole = excerpt(app, &form.corpus, found, None).await?;
        page.matches.push(whole);
    }
    for PartialMatch { snippet, stored } in result.partial {
        let partial = excerpt(app, &form.corpus, stored, Some(snippet)).await?;
        page.matches.push(partial);
    }
    Ok(())
}

async fn excerpt(
    app: &App,
    corpus: &str,
    found: Match,
    part: Option<SnippetPart>,
) -> service::Result<Found> {
    let corpus = found.corpus.as_deref().unwrap_or(corpus).to_owned();
    let lines = match app.service.listing(&corpus, &found.location.path).await {
        // It was deleted just now.
        Err(service::Error::NotFound(_)) => Vec::new(),
        listing => lines_of(&found, &listing?),
    };
    Ok(Found {
        corpus,
        found,
        part,
        lines,
    })
}

fn lines_of(found: &Match, listing: &Listing) -> Vec<Line> {
    let highlight = Highlight {
        passage: 1,
        location: &found.location,
        renamed: found.renaming.values().collect(),
    };
    let shown = listing.around(&found.location, CONTEXT_LINES);
    let mut lines = listing.lines(shown, &[highlight], &[]);
    lines.truncate(MAX_EXCERPT_LINES);
    lines
}
