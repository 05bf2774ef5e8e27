//! The step before a comparison: who was found, with which files, and what was skipped.
//!
//! The options live in the URL. The button starts a report with exactly those that were shown.

use askama::Template;
use axum::Extension;
use axum::extract::State;
use serde::{Deserialize, Serialize};

use super::Page;
use crate::intake::{Coursework, Layout, Skipped, file_name, some_of};
use crate::report::counted;
use crate::report::html::Pager;
use crate::server::extract::{Path, Query};
use crate::server::problem::Result;
use crate::server::{App, BasePath};
use crate::service::{self, Grant, PlagiarismOptions, ReportRequest};
use crate::store::{self, CorpusInfo};

const PAGE_SIZE: usize = 100;
/// Of one submission's files, or of what belongs to nobody, no more are named.
const MAX_NAMED: usize = 100;

/// All is text, as a form sends it. Lists are separated by commas.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ClassForm {
    base: String,
    prior: String,
    layout: String,
    depth: String,
    author_pattern: String,
    include: String,
    exclude: String,
    page: Option<usize>,
}

/// A comma inside braces belongs to a glob, as in `*.{c,h}`.
fn list(field: &str) -> Vec<String> {
    let mut depth = 0;
    let items = field.split(|sign| {
        depth += i32::from(sign == '{') - i32::from(sign == '}');
        sign == ',' && depth <= 0
    });
    let items = items.map(str::trim).filter(|item| !item.is_empty());
    items.map(String::from).collect()
}

impl ClassForm {
    pub fn with(base: Option<String>, prior: Option<String>) -> Self {
        Self {
            base: base.unwrap_or_default(),
            prior: prior.unwrap_or_default(),
            ..Self::default()
        }
    }

    pub fn link(&self, base: &BasePath, corpus: &str) -> String {
        let query = serde_urlencoded::to_string(self).expect("the form is flat");
        format!("{base}/corpora/{corpus}/class?{query}")
    }

    fn options(&self) -> service::Result<PlagiarismOptions> {
        let invalid = |reason: &str| service::Error::Invalid(reason.into());
        let layout = Layout::ALL.iter().find(|(_, name)| *name == self.layout);
        if layout.is_none() && !self.layout.is_empty() {
            return Err(invalid("there is no such layout: choose one from the list"));
        }
        let depth = (!self.depth.is_empty()).then(|| self.depth.parse());
        let depth = depth.transpose();
        Ok(PlagiarismOptions {
            base: list(&self.base),
            prior: list(&self.prior),
            layout: layout.map(|(layout, _)| *layout),
            depth: depth.map_err(|_| invalid("the depth is a whole number from 1"))?,
            author_pattern: Some(self.author_pattern.clone()).filter(|it| !it.is_empty()),
            include: list(&self.include),
            exclude: list(&self.exclude),
            ..PlagiarismOptions::default()
        })
    }
}

#[derive(Template)]
#[template(path = "class.html")]
struct ClassPage {
    base: BasePath,
    corpus: String,
    /// The others, which may serve as starter code or as an earlier class.
    corpora: Vec<CorpusInfo>,
    form: ClassForm,
    /// Why nothing can be compared as it is.
    error: Option<String>,
    found: Option<Found>,
}

struct Found {
    layout: Layout,
    submissions: usize,
    without_code: usize,
    files: usize,
    prior_submissions: usize,
    starter_files: usize,
    warnings: Vec<String>,
    rows: Vec<Row>,
    pager: Pager,
    /// What belongs to nobody.
    strays: Vec<Skipped>,
    /// The JSON that starts the report.
    request: String,
}

struct Row {
    name: String,
    /// The name of its author's first submission, if that is another.
    author: Option<String>,
    is_prior: bool,
    files: Vec<String>,
    skipped: Vec<Skipped>,
}

pub async fn class(
    State(app): State<App>,
    Extension(grant): Extension<Grant>,
    Path(corpus): Path<String>,
    Query(form): Query<ClassForm>,
) -> Result<Page> {
    app.service.corpus(&corpus).await?;
    let mut corpora = app.service.corpora(&grant, store::Page::ALL).await?.corpora;
    corpora.retain(|other| other.name != corpus);
    let mut page = ClassPage {
        base: app.base.clone(),
        corpus,
        corpora,
        form,
        error: None,
        found: None,
    };
    match page.sort(&app, &grant).await {
        Err(service::Error::Invalid(reason) | service::Error::NotFound(reason)) => {
            page.error = Some(reason);
        }
        result => result?,
    }
    Ok(Page::new(&app, "Who was found", page))
}

impl ClassPage {
    async fn sort(&mut self, app: &App, grant: &Grant) -> service::Result<()> {
        let options = self.form.options()?;
        let request = ReportRequest::Plagiarism(options.clone());
        for other in request.other_corpora() {
            grant.require_corpus(other)?;
        }
        let (coursework, _memory) = app.service.coursework(&self.corpus, options).await?;
        self.error = coursework.check_pairs().err().map(|it| it.to_string());
        self.found = Some(self.describe(&coursework, &request));
        Ok(())
    }

    fn describe(&self, coursework: &Coursework, request: &ReportRequest) -> Found {
        let mut rows = rows(coursework);
        let link = |page| {
            let mut form = self.form.clone();
            form.page = Some(page);
            Some(form.link(&self.base, &self.corpus))
        };
        let pager = Pager::new(self.form.page, PAGE_SIZE, rows.len(), link);
        let class = &coursework.class.submissions;
        Found {
            layout: coursework.class.layout,
            submissions: class.len(),
            without_code: class.iter().filter(|one| one.files.is_empty()).count(),
            files: class.iter().map(|one| one.files.len()).sum(),
            prior_submissions: rows.len() - class.len(),
            starter_files: coursework.starter.len(),
            warnings: coursework.warnings(),
            rows: rows.drain(pager.offset..).take(PAGE_SIZE).collect(),
            pager,
            strays: coursework.strays().cloned().collect(),
            request: serde_json::json!(request).to_string(),
        }
    }
}

/// Those that need a look come first: without code, or with a file that may hide some.
fn rows(coursework: &Coursework) -> Vec<Row> {
    let mut rows = Vec::new();
    for (roster, is_prior) in coursework.rosters() {
        for one in &roster.submissions {
            rows.push(Row {
                name: one.name.clone(),
                author: (one.author != one.name).then(|| one.author.clone()),
                is_prior,
                files: one.files.iter().map(|file| file.path.clone()).collect(),
                skipped: one.skipped.clone(),
            });
        }
    }
    rows.sort_by_key(|row| (row.is_prior, !row.files.is_empty(), !row.may_lack_code()));
    rows
}

impl Row {
    fn may_lack_code(&self) -> bool {
        self.files.is_empty() || self.skipped.iter().any(Skipped::may_hide_code)
    }

    /// `Main.java, List.java and 3 more`
    fn file_names(&self) -> String {
        some_of(self.files.iter().map(|path| file_name(path)))
    }
}

#[cfg(test)]
mod tests {
    use super::list;

    #[test]
    fn commas_separate_but_not_inside_braces() {
        assert_eq!(list(" a b, *.{c,h},,x"), ["a b", "*.{c,h}", "x"]);
    }
}
