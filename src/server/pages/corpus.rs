use askama::Template;
use axum::extract::State;
use axum::response::Html;
use serde::Deserialize;

use super::render;
use crate::detect::Match;
use crate::lang::Language;
use crate::report::{Line, Listing};
use crate::server::App;
use crate::server::extract::{Path, Query};
use crate::server::problem::Result;
use crate::service::{self, SearchRequest};
use crate::store::{CorpusInfo, Page};

#[derive(Template)]
#[template(path = "start.html")]
struct StartPage {
    corpora: Vec<CorpusInfo>,
}

pub async fn start(State(app): State<App>) -> Result<Html<String>> {
    render(StartPage { corpora: app.service.corpora(Page::ALL).await?.corpora })
}

#[derive(Deserialize)]
pub struct SearchForm {
    #[serde(default)]
    code: String,
    language: Option<Language>,
}

#[derive(Template)]
#[template(path = "corpus.html")]
struct CorpusPage {
    corpus: CorpusInfo,
    form: SearchForm,
    error: Option<String>,
    total: Option<usize>,
    matches: Vec<(Match, Vec<Line>)>,
}

pub async fn corpus(
    State(app): State<App>,
    Path(name): Path<String>,
    Query(form): Query<SearchForm>,
) -> Result<Html<String>> {
    let mut page =
        CorpusPage { corpus: app.service.corpus(&name).await?, form, error: None, total: None, matches: Vec::new() };
    let Some(language) = page.form.language else { return render(page) };
    match app
        .service
        .search(
            &name,
            SearchRequest { code: page.form.code.clone(), language: Some(language), limit: Some(50), offset: None },
        )
        .await
    {
        Err(service::Error::Invalid(message)) => page.error = Some(message),
        result => {
            let result = result?;
            page.total = Some(result.total);
            for found in result.matches {
                let (text, document) = app.service.source(&name, &found.location.path).await?;
                let lines = Listing::new(&text, &document).excerpt(&found.location, found.renaming.values(), 2);
                page.matches.push((found, lines));
            }
        }
    }
    render(page)
}
