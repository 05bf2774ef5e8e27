//! The view of one pair: both submissions side by side, the evidence, and the teacher's review.

use askama::Template;

use super::{ClassViews, is_flagged};
use crate::detect::Location;
use crate::detect::compare::PairReport;
use crate::report::html::View;
use crate::report::html::panes::{Pane, PaneFile, Panes, Side};
use crate::report::plagiarism::{percent, score};
use crate::report::{Highlight, counted};
use crate::store::{Review, Verdict};

/// A file without a passage is left out if it would make its pane longer than this.
const MAX_PANE_LINES: usize = 6000;

#[derive(Template)]
#[template(path = "report/pair.html")]
struct PairView<'a> {
    views: &'a ClassViews<'a>,
    pair: &'a PairReport,
    review: Review,
    panes: Panes<'a>,
}

impl ClassViews<'_> {
    pub(super) fn pair_view(&self, pair: &PairReport) -> View {
        let panes = Panes {
            panes: [self.pane(pair, Side::Left), self.pane(pair, Side::Right)],
            renamings: pair.passages.iter().map(|it| &it.renaming).collect(),
            renaming: &pair.renaming,
            is_deferred: !self.site.is_live(),
        };
        let review = self.reviews.get(&pair.rank).cloned().unwrap_or_default();
        let body = PairView {
            views: self,
            pair,
            review,
            panes,
        };
        let a = self.people.name(&pair.a).text;
        let b = self.people.name(&pair.b).text;
        View::new(format!("{a} and {b}"), body)
    }

    /// The files of one side's submission, each in full.
    fn pane(&self, pair: &PairReport, side: Side) -> Pane {
        let name = side.pick(&pair.a, &pair.b);
        let submission = &self.report.submissions[self.people.number(name) - 1];
        let mut files = Vec::new();
        let mut room = MAX_PANE_LINES;
        for path in &submission.files {
            let highlights = highlights(pair, side, path);
            let listing = self.site.listing(path);
            let length = listing.as_ref().map_or(0, |listing| listing.line_count());
            if highlights.is_empty() && length > room {
                continue;
            }
            room = room.saturating_sub(length);

            let all_starter = submission.starter_code.iter();
            let starter: Vec<_> = all_starter.filter(|at| at.path == *path).collect();
            let lines = match listing {
                Some(listing) => listing.lines(1..=u32::MAX, &highlights, &starter),
                None => Vec::new(),
            };
            let path = self.people.path(path);
            files.push(PaneFile { path, lines });
        }
        let title = self.people.name(name);
        Pane { title, files }
    }

    /// A link to the pair before (a step of -1) or after (1) in the list.
    fn neighbour(&self, pair: &PairReport, step: isize) -> Option<String> {
        let index = self.listed.iter().position(|it| it.rank == pair.rank)?;
        self.pair_link(self.listed.get(index.checked_add_signed(step)?)?)
    }
}

/// The passages that lie in one file of one side.
fn highlights<'a>(pair: &'a PairReport, side: Side, path: &str) -> Vec<Highlight<'a>> {
    let mut highlights = Vec::new();
    for (shared, passage) in pair.passages.iter().zip(1..) {
        let location = side.pick(&shared.a, &shared.b);
        if location.path == path {
            let renamed = side.names(&shared.renaming);
            highlights.push(Highlight {
                passage,
                location,
                renamed,
            });
        }
    }
    // A line goes to the first highlight that has it. With the shortest first, a short passage
    // inside a long one still shows.
    highlights.sort_by_key(|it| it.location.end_line.abs_diff(it.location.start_line));
    highlights
}

/// `3–9`, or in a notebook `cell 1:3 – cell 2:9`.
fn line_range(location: &Location) -> String {
    let start = location.start_line;
    let end = location.end_line;
    match location.cell.zip(location.end_cell) {
        None => format!("{start}–{end}"),
        Some((cell, last)) => format!("cell {cell}:{start} – cell {last}:{end}"),
    }
}
