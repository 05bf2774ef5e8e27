//! Reports as HTML.
//!
//! A report is a set of [`View`]s, each at a path such as `clusters` or `pairs/3`. [`CloneViews`]
//! and [`ClassViews`] turn a path into a view, with the templates in `web/templates/report`.
//!
//! The same views are shown in two ways, and a [`Site`] knows which:
//!
//! | | Live, on the server | In the offline file |
//! |---|---|---|
//! | A page holds | One view | All views |
//! | A link reads | `/reports/7/pairs/3` | `#/pairs/3` |
//! | A long list is | Paged | Cut |

mod class;
mod clones;
mod header;
mod label;
mod offline;
mod pager;
mod panes;
mod site;
mod skipped;

use askama::Template;
use include_dir::{Dir, include_dir};

pub use class::ClassViews;
pub use clones::CloneViews;
pub use pager::Pager;
pub use site::{Addresses, Choices, Site};

pub static ASSETS: Dir = include_dir!("$CARGO_MANIFEST_DIR/web/static");

/// One page of a report, without the frame around it.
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

/// The item that a path names by its number, from 1: the `3` of `pairs/3`.
fn numbered<'a, T>(items: &'a [T], number: &str) -> Option<&'a T> {
    let number: usize = number.parse().ok()?;
    items.get(number.checked_sub(1)?)
}
