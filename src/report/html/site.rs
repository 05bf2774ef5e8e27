//! What every view needs to know of its surroundings: how to link, how to page, where code is.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::offline::{MAX_DETAILS, MAX_ROWS};
use super::pager::Pager;
use crate::report::{Listing, ReadByPath};

const PAGE_SIZE: usize = 50;

/// What a visitor has chosen. It lives in the URL, so that every view can be linked and Back works.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Choices {
    pub threshold: Option<f64>,
    pub pseudonyms: Option<bool>,
    pub page: Option<usize>,
    pub path: Option<String>,
    pub within: Option<String>,
    pub level: Option<String>,
    pub tests: Option<String>,
    pub language: Option<String>,
    pub kind: Option<String>,
    /// Text, because a form sends an empty field as `min_lines=`.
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

/// Where a report is on the server.
pub struct Addresses {
    /// Its first page.
    pub report: String,
    /// The page of its corpus.
    pub corpus: String,
    /// Its route, below that of the API.
    pub in_api: String,
}

/// Where the views are, and where their code comes from.
pub struct Site<'a> {
    /// Without them, this is the offline file.
    pub addresses: Option<Addresses>,
    pub title: String,
    pub choices: Choices,
    read: ReadByPath<'a, Listing>,
    listings: RefCell<HashMap<String, Option<Rc<Listing>>>>,
}

/// The items of a list that one view shows.
pub(super) struct Paged<T> {
    pub items: Vec<T>,
    pub pager: Pager,
}

impl<'a> Site<'a> {
    pub fn new(
        addresses: Option<Addresses>,
        title: String,
        choices: Choices,
        read: impl Fn(&str) -> Option<Listing> + 'a,
    ) -> Self {
        Self {
            addresses,
            title,
            choices,
            read: Box::new(read),
            listings: RefCell::default(),
        }
    }

    /// Whether a server stands behind the views.
    pub(super) fn is_live(&self) -> bool {
        self.addresses.is_some()
    }

    /// Reads each file once. `None` if it is gone.
    pub(super) fn listing(&self, path: &str) -> Option<Rc<Listing>> {
        self.listings
            .borrow_mut()
            .entry(path.into())
            .or_insert_with(|| (self.read)(path).map(Rc::new))
            .clone()
    }

    /// A link that keeps the choices, but for those that hold in this view alone.
    pub(super) fn link(&self, view: &str) -> String {
        let shared = Choices {
            page: None,
            copy: None,
            ..self.choices.clone()
        };
        self.link_with(view, shared)
    }

    /// A link that changes the choices. The offline file has none, as only a server can heed them.
    pub(super) fn live_link(&self, view: &str, choices: Choices) -> Option<String> {
        self.is_live().then(|| self.link_with(view, choices))
    }

    /// A link to a group, side by side. The offline file holds only the first of those.
    pub(super) fn detail_link(&self, list: &str, rank: usize) -> Option<String> {
        let exists = self.is_live() || rank <= MAX_DETAILS;
        exists.then(|| self.link(&format!("{list}/{rank}")))
    }

    fn link_with(&self, view: &str, choices: Choices) -> String {
        match &self.addresses {
            Some(Addresses { report, .. }) => {
                choices.url(format!("{report}/{view}").trim_end_matches('/'))
            }
            None => format!("#/{view}"),
        }
    }

    /// The chosen page of `items`. The offline file has one long page.
    pub(super) fn page<T>(&self, view: &str, items: Vec<T>) -> Paged<T> {
        let size = if self.is_live() { PAGE_SIZE } else { MAX_ROWS };
        let link = |page| {
            let mut choices = self.choices.clone();
            choices.page = Some(page);
            self.live_link(view, choices)
        };
        let pager = Pager::new(self.choices.page, size, items.len(), link);
        let items = items.into_iter().skip(pager.offset).take(size).collect();
        Paged { items, pager }
    }
}
