//! The view of the files that were not read, for both kinds of report.

use askama::Template;

use super::View;
use super::label::Label;
use super::pager::Pager;
use super::site::Site;
use crate::intake::Skipped;

#[derive(Template)]
#[template(path = "report/skipped.html")]
struct SkippedView<'a> {
    header: String,
    rows: Vec<Row<'a>>,
    pager: Pager,
}

struct Row<'a> {
    path: Label,
    reason: &'a str,
}

/// The view at `path`. `header` is HTML, and `label` says how to show the path of a file.
pub fn view(
    site: &Site,
    path: &str,
    header: String,
    skipped: &[Skipped],
    label: impl Fn(&str) -> Label,
) -> View {
    let page = site.page(path, skipped.iter().collect());
    let rows = page.items.into_iter().map(|skip| Row {
        path: label(&skip.path),
        reason: &skip.reason,
    });
    let body = SkippedView {
        header,
        rows: rows.collect(),
        pager: page.pager,
    };
    View::new("Skipped", body)
}
