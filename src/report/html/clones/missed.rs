//! The view of missed renames: each suspicious line beside the line that it was copied from.

use askama::Template;

use super::CloneViews;
use crate::detect::Location;
use crate::detect::clones::MissedRename;
use crate::report::copies::has_local_original;
use crate::report::html::{Pager, View};
use crate::report::terminal::place;
use crate::report::{Highlight, Line};

const CONTEXT_LINES: u32 = 2;

#[derive(Template)]
#[template(path = "report/missed.html")]
struct MissedView<'a> {
    views: &'a CloneViews<'a>,
    findings: Vec<Finding<'a>>,
    pager: Pager,
}

struct Finding<'a> {
    missed: &'a MissedRename,
    /// From left to right: the original, then the copy.
    excerpts: [Excerpt; 2],
}

struct Excerpt {
    place: String,
    /// Empty if the source is gone.
    lines: Vec<Line>,
}

impl CloneViews<'_> {
    pub(super) fn missed_view(&self, path: &str) -> View {
        let all = self.report.missed_renames.iter().collect();
        let page = self.site.page(path, all);
        let mut findings = Vec::new();
        for missed in page.items {
            let mut excerpts = [
                self.excerpt(&missed.original, missed),
                self.excerpt(&missed.location, missed),
            ];
            if !has_local_original(self.report, missed) {
                excerpts[0].lines.clear();
            }
            findings.push(Finding { missed, excerpts });
        }
        let body = MissedView {
            views: self,
            findings,
            pager: page.pager,
        };
        View::new("Missed renames", body)
    }

    /// The lines around `location`, with the name that was left behind marked.
    fn excerpt(&self, location: &Location, missed: &MissedRename) -> Excerpt {
        let highlight = Highlight {
            passage: 1,
            location,
            renamed: vec![&missed.name],
        };
        let lines = match self.site.listing(&location.path) {
            Some(code) => code.lines(code.around(location, CONTEXT_LINES), &[highlight], &[]),
            None => Vec::new(),
        };
        Excerpt {
            place: place(location),
            lines,
        }
    }
}
