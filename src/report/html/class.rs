//! The views of a plagiarism report.

use std::collections::BTreeMap;
use std::io::{self, Write};

use askama::Template;

use super::graph::Graph;
use super::offline::{self, MAX_DETAILS};
use super::panes::{Pane, PaneFile, Panes};
use super::people::People;
use super::{Header, Pager, Site, SkippedView, View};
use crate::detect::Location;
use crate::detect::compare::{PairReport, PlagiarismReport, SubmissionReport, clusters};
use crate::report::plagiarism::percent;
use crate::report::{Highlight, counted};
use crate::store::{Review, Verdict};

/// A pane shows no more of a submission than this.
const MAX_PANE_LINES: usize = 6000;

pub struct ClassViews<'a> {
    site: &'a Site<'a>,
    report: &'a PlagiarismReport,
    /// By the rank of the pair.
    reviews: BTreeMap<usize, Review>,
    people: People<'a>,
    threshold: f64,
}

#[derive(Template)]
#[template(path = "report/class_header.html")]
struct ClassHeader<'a> {
    views: &'a ClassViews<'a>,
    header: Header<'a>,
}

#[derive(Template)]
#[template(path = "report/pairs.html")]
struct PairsView<'a> {
    views: &'a ClassViews<'a>,
    pairs: Vec<&'a PairReport>,
    pager: Pager,
}

#[derive(Template)]
#[template(path = "report/clusters.html")]
struct ClustersView<'a> {
    views: &'a ClassViews<'a>,
    graphs: Vec<Graph<'a>>,
    pager: Pager,
}

#[derive(Template)]
#[template(path = "report/submissions.html")]
struct SubmissionsView<'a> {
    views: &'a ClassViews<'a>,
    submissions: Vec<&'a SubmissionReport>,
    pager: Pager,
}

#[derive(Template)]
#[template(path = "report/submission.html")]
struct SubmissionView<'a> {
    views: &'a ClassViews<'a>,
    submission: &'a SubmissionReport,
    pairs: Vec<&'a PairReport>,
}

#[derive(Template)]
#[template(path = "report/pair.html")]
struct PairView<'a> {
    views: &'a ClassViews<'a>,
    pair: &'a PairReport,
    review: Review,
    panes: Panes<'a>,
}

fn lines(location: &Location) -> String {
    let Location {
        start_line,
        end_line,
        ..
    } = location;
    match location.cell.zip(location.end_cell) {
        None => format!("{start_line}–{end_line}"),
        Some((cell, last)) => format!("cell {cell}:{start_line} – cell {last}:{end_line}"),
    }
}

impl<'a> ClassViews<'a> {
    pub fn new(
        site: &'a Site<'a>,
        report: &'a PlagiarismReport,
        reviews: BTreeMap<usize, Review>,
    ) -> Self {
        let threshold = site
            .choices
            .threshold
            .filter(|chosen| (0.0..=1.0).contains(chosen))
            .unwrap_or(report.summary.threshold);
        Self {
            site,
            report,
            reviews,
            people: People::new(site, report),
            threshold,
        }
    }

    /// `None` if there is no view at this path.
    pub fn view(&self, path: &str) -> Option<View> {
        let (site, report) = (self.site, self.report);
        let index = |number: &str| number.parse::<usize>().ok()?.checked_sub(1);
        Some(match path.split_once('/').unwrap_or((path, "")) {
            ("", "") => {
                let (pairs, pager) = site.page("", report.pairs.iter().collect());
                View::new(
                    &site.title,
                    PairsView {
                        views: self,
                        pairs,
                        pager,
                    },
                )
            }
            ("clusters", "") => {
                let linked = self.pairs_from(self.lowest_threshold());
                let clusters = clusters(linked, 0.0);
                let (clusters, pager) = site.page(path, clusters.iter().collect());
                View::new(
                    "Clusters",
                    ClustersView {
                        views: self,
                        graphs: clusters
                            .into_iter()
                            .map(|cluster| Graph::new(cluster, linked))
                            .collect(),
                        pager,
                    },
                )
            }
            ("submissions", "") => {
                let mut submissions: Vec<_> = report.submissions.iter().collect();
                submissions.sort_by(|a, b| b.best_score.total_cmp(&a.best_score));
                let (submissions, pager) = site.page(path, submissions);
                View::new(
                    "Submissions",
                    SubmissionsView {
                        views: self,
                        submissions,
                        pager,
                    },
                )
            }
            ("submissions", number) => {
                let submission = report.submissions.get(index(number)?)?;
                let pairs = report
                    .pairs
                    .iter()
                    .filter(|pair| pair.a == submission.name || pair.b == submission.name)
                    .take(20)
                    .collect();
                View::new(
                    "Submission",
                    SubmissionView {
                        views: self,
                        submission,
                        pairs,
                    },
                )
            }
            ("pairs", rank) => self.pair(report.pairs.get(index(rank)?)?),
            ("skipped", "") => {
                let (rows, pager) = site.page(
                    path,
                    report
                        .skipped
                        .iter()
                        .map(|skip| (self.people.path(&skip.path), &*skip.reason))
                        .collect(),
                );
                View::new(
                    "Skipped",
                    SkippedView {
                        header: self.header("skipped").to_string(),
                        rows,
                        pager,
                    },
                )
            }
            _ => return None,
        })
    }

    pub fn write_offline(&self, out: &mut dyn Write) -> io::Result<()> {
        let pairs =
            (1..=self.report.pairs.len().min(MAX_DETAILS)).map(|rank| format!("pairs/{rank}"));
        let submissions =
            (1..=self.report.submissions.len()).map(|place| format!("submissions/{place}"));
        let paths = ["", "clusters", "submissions", "skipped"]
            .map(String::from)
            .into_iter()
            .chain(pairs)
            .chain(submissions);
        offline::write(
            out,
            &self.site.title,
            paths
                .filter_map(|path| self.view(&path).map(|view| (path, view)))
                .collect(),
        )
    }

    fn header(&self, current: &'static str) -> ClassHeader<'_> {
        let tabs = [
            ("", "Pairs"),
            ("clusters", "Clusters"),
            ("submissions", "Submissions"),
        ]
        .map(|(path, name)| (path, name.into()));
        let tabs = tabs
            .into_iter()
            .chain([(
                "skipped",
                format!("Skipped ({})", self.report.skipped.len()),
            )])
            .collect();
        ClassHeader {
            views: self,
            header: Header {
                site: self.site,
                current,
                tabs,
            },
        }
    }

    /// The offline file cannot lay clusters out anew, so it draws them once for the lowest setting of its slider.
    fn lowest_threshold(&self) -> f64 {
        if self.site.is_live() {
            self.threshold
        } else {
            ((self.threshold - 0.15).max(0.0) * 100.0).round() / 100.0
        }
    }

    fn pairs_from(&self, score: f64) -> &'a [PairReport] {
        &self.report.pairs[..self
            .report
            .pairs
            .partition_point(|pair| pair.score >= score)]
    }

    /// Each bar's lowest score, count, and height out of 60.
    fn bars(&self) -> Vec<(f64, usize, usize)> {
        let counts = &self.report.summary.histogram;
        let most = counts.iter().copied().fold(1, usize::max);
        counts
            .iter()
            .enumerate()
            .map(|(bin, &count)| {
                (
                    bin as f64 / counts.len() as f64,
                    count,
                    (60 * count).div_ceil(most),
                )
            })
            .collect()
    }

    fn pair_link(&self, pair: &PairReport) -> Option<String> {
        (self.site.is_live() || pair.rank <= MAX_DETAILS)
            .then(|| self.site.link_to("pairs", &pair.rank))
    }

    fn neighbour(&self, pair: &PairReport, step: isize) -> Option<String> {
        self.pair_link(
            self.report
                .pairs
                .get((pair.rank - 1).checked_add_signed(step)?)?,
        )
    }

    fn verdict(&self, pair: &PairReport) -> Verdict {
        self.reviews
            .get(&pair.rank)
            .map(|review| review.verdict)
            .unwrap_or_default()
    }

    fn has_pseudonyms(&self) -> bool {
        self.site.choices.pseudonyms == Some(true)
    }

    fn pair(&self, pair: &'a PairReport) -> View {
        let panes = [
            self.pane(pair, &pair.a, true),
            self.pane(pair, &pair.b, false),
        ];
        let panes = Panes {
            panes,
            renamings: pair
                .passages
                .iter()
                .map(|passage| &passage.renaming)
                .collect(),
            renaming: &pair.renaming,
        };
        let review = self.reviews.get(&pair.rank).cloned().unwrap_or_default();
        View::new(
            format!(
                "{} and {}",
                self.people.name(&pair.a).text,
                self.people.name(&pair.b).text
            ),
            PairView {
                views: self,
                pair,
                review,
                panes,
            },
        )
    }

    fn pane(&self, pair: &PairReport, name: &str, is_left: bool) -> Pane {
        let submission = &self.report.submissions[self.people.place(name) - 1];
        let highlights = |path: &str| -> Vec<Highlight> {
            let sides = pair
                .passages
                .iter()
                .zip(1..)
                .map(|(shared, passage)| match is_left {
                    true => Highlight {
                        passage,
                        location: &shared.a,
                        renamed: shared.renaming.keys().collect(),
                    },
                    false => Highlight {
                        passage,
                        location: &shared.b,
                        renamed: shared.renaming.values().collect(),
                    },
                });
            let mut highlights: Vec<_> = sides
                .filter(|highlight| highlight.location.path == path)
                .collect();
            // A short passage inside a long one would never show otherwise.
            highlights.sort_by_key(|highlight| {
                highlight
                    .location
                    .end_line
                    .abs_diff(highlight.location.start_line)
            });
            highlights
        };
        let mut room = MAX_PANE_LINES;
        let file = |path: &String| {
            let highlights = highlights(path);
            let listing = self.site.listing(path);
            let length = listing.as_ref().map_or(0, |listing| listing.line_count());
            if highlights.is_empty() && length > room {
                return None;
            }
            room = room.saturating_sub(length);
            let starter: Vec<_> = submission
                .starter_code
                .iter()
                .filter(|location| location.path == *path)
                .collect();
            let lines = listing.map(|listing| listing.lines(1..=u32::MAX, &highlights, &starter));
            Some(PaneFile {
                path: self.people.path(path),
                lines: lines.unwrap_or_default(),
            })
        };
        Pane {
            title: self.people.name(name),
            files: submission.files.iter().filter_map(file).collect(),
        }
    }
}
