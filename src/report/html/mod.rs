//! The views of a report. The service wraps one in a page; the offline file holds them all.

mod class;
mod clones;
mod graph;
mod offline;
mod panes;
mod people;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use askama::Template;
use include_dir::{Dir, include_dir};
use serde::{Deserialize, Serialize};

pub use class::ClassViews;
pub use clones::CloneViews;

use super::Listing;

pub static ASSETS: Dir = include_dir!("$CARGO_MANIFEST_DIR/web/static");

const PAGE_SIZE: usize = 50;

/// What a visitor has chosen. It lives in the URL, so that every view can be linked and Back works.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Choices {
    pub threshold: Option<f64>,
    pub pseudonyms: Option<bool>,
    pub page: Option<usize>,
    pub path: Option<String>,
    pub kind: Option<String>,
    pub min_lines: Option<String>,
    pub sort: Option<String>,
    /// The occurrence that stands beside the first.
    pub copy: Option<usize>,
}

impl Choices {
    pub fn url(&self, path: &str) -> String {
        let query = serde_urlencoded::to_string(self).expect("choices are flat");
        if query.is_empty() {
            path.into()
        } else {
            format!("{path}?{query}")
        }
    }
}

/// A view, without the page around it.
pub struct View {
    pub title: String,
    pub body: String,
}

impl View {
    pub fn new(title: impl Into<String>, body: impl Template) -> Self {
        Self {
            title: title.into(),
            body: body.render().expect("writing to a string cannot fail"),
        }
    }
}

/// Where the views are, and where their code comes from.
pub struct Site<'a> {
    /// The path of the report on the service. Without one, this is the offline file.
    pub root: Option<String>,
    pub title: String,
    pub choices: Choices,
    read: super::ReadByPath<'a, Listing>,
    listings: RefCell<HashMap<String, Option<Rc<Listing>>>>,
}

impl<'a> Site<'a> {
    pub fn new(
        root: Option<String>,
        title: String,
        choices: Choices,
        read: impl Fn(&str) -> Option<Listing> + 'a,
    ) -> Self {
        Self {
            root,
            title,
            choices,
            read: Box::new(read),
            listings: RefCell::default(),
        }
    }

    fn is_live(&self) -> bool {
        self.root.is_some()
    }

    fn listing(&self, path: &str) -> Option<Rc<Listing>> {
        self.listings
            .borrow_mut()
            .entry(path.into())
            .or_insert_with(|| (self.read)(path).map(Rc::new))
            .clone()
    }

    /// A link that keeps the choices that all views share.
    fn link(&self, view: &str) -> String {
        self.link_with(
            view,
            Choices {
                threshold: self.choices.threshold,
                pseudonyms: self.choices.pseudonyms,
                ..Choices::default()
            },
        )
    }

    fn link_with(&self, view: &str, choices: Choices) -> String {
        match &self.root {
            Some(root) => choices.url(format!("{root}/{view}").trim_end_matches('/')),
            None => format!("#/{view}"),
        }
    }

    fn link_to(&self, list: &str, number: &usize) -> String {
        self.link(&format!("{list}/{number}"))
    }

    /// The chosen page of `items`. The offline file has one long page.
    fn page<T>(&self, view: &str, items: Vec<T>) -> (Vec<T>, Pager) {
        let size = if self.is_live() {
            PAGE_SIZE
        } else {
            offline::MAX_ROWS
        };
        let link = |page| {
            self.is_live().then(|| {
                self.link_with(
                    view,
                    Choices {
                        page: Some(page),
                        ..self.choices.clone()
                    },
                )
            })
        };
        let pager = Pager::new(self.choices.page, size, items.len(), link);
        (
            items.into_iter().skip(pager.offset).take(size).collect(),
            pager,
        )
    }
}

#[derive(Template)]
#[template(path = "pager.html")]
pub struct Pager {
    pub offset: usize,
    end: usize,
    total: usize,
    previous: Option<String>,
    next: Option<String>,
}

impl Pager {
    /// Pages count from 1.
    pub fn new(
        page: Option<usize>,
        size: usize,
        total: usize,
        link: impl Fn(usize) -> Option<String>,
    ) -> Self {
        let page = page.unwrap_or(1).clamp(1, total.div_ceil(size).max(1));
        let (offset, end) = ((page - 1) * size, total.min(page * size));
        Self {
            offset,
            end,
            total,
            previous: (page > 1).then(|| link(page - 1)).flatten(),
            next: (end < total).then(|| link(page + 1)).flatten(),
        }
    }
}

/// The heading and tabs of a report.
#[derive(Template)]
#[template(path = "report/header.html")]
struct Header<'a> {
    site: &'a Site<'a>,
    current: &'a str,
    tabs: Vec<(&'static str, String)>,
}

#[derive(Template)]
#[template(path = "report/skipped.html")]
struct SkippedView<'a> {
    header: String,
    rows: Vec<(people::Label, &'a str)>,
    pager: Pager,
}
