//! The heading and the tabs above every view.

use askama::Template;

use super::site::Site;

#[derive(Template)]
#[template(path = "report/header.html")]
pub struct Header<'a> {
    pub site: &'a Site<'a>,
    /// The path of the tab to show as chosen.
    pub current: &'a str,
    pub tabs: Vec<Tab>,
}

pub struct Tab {
    path: &'static str,
    name: String,
}

impl Tab {
    pub fn new(path: &'static str, name: impl Into<String>) -> Self {
        let name = name.into();
        Self { path, name }
    }
}
