//! Text that may name a person.

use askama::Template;

#[derive(Clone, Template)]
#[template(path = "report/label.html")]
pub struct Label {
    pub text: String,
    /// Its pseudonym. The offline file carries it, to switch to without a server.
    pub alias: Option<String>,
}

impl Label {
    pub fn plain(text: &str) -> Self {
        Self {
            text: text.into(),
            alias: None,
        }
    }
}
