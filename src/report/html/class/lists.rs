//! The views that list a class: its clusters, its submissions, and one submission.

use std::collections::HashSet;

use askama::Template;

use super::graph::Graph;
use super::{ClassViews, is_flagged};
use crate::detect::compare::{PairReport, SubmissionReport};
use crate::report::counted;
use crate::report::html::offline::deferred;
use crate::report::html::{Choices, Pager, View};
use crate::report::plagiarism::{percent, score};
use crate::store::Verdict;

/// The view of a submission lists no more of its pairs than this, unless they are flagged.
const MAX_PAIRS_OF_SUBMISSION: usize = 20;
/// How far below the threshold the offline file still draws clusters.
const OFFLINE_MARGIN: f64 = 0.15;

#[derive(Template)]
#[template(path = "report/clusters.html")]
struct ClustersView<'a> {
    views: &'a ClassViews<'a>,
    of_flagged: Option<Graphs<'a>>,
    by_score: Option<Graphs<'a>>,
}

#[derive(Template)]
#[template(path = "report/graphs.html")]
struct Graphs<'a> {
    views: &'a ClassViews<'a>,
    graphs: Vec<Graph<'a>>,
    /// Whether the slider hides what is below it.
    follows_slider: bool,
    pager: Pager,
}

#[derive(Template)]
#[template(path = "report/submissions.html")]
struct SubmissionsView<'a> {
    views: &'a ClassViews<'a>,
    submissions: Vec<&'a SubmissionReport>,
    /// The names in flagged pairs.
    flagged: HashSet<&'a str>,
    pager: Pager,
}

#[derive(Template)]
#[template(path = "report/submission.html")]
struct SubmissionView<'a> {
    views: &'a ClassViews<'a>,
    submission: &'a SubmissionReport,
    pairs: Vec<&'a PairReport>,
}

impl ClassViews<'_> {
    /// The clusters of the flagged pairs, until the visitor moves the slider. The offline file
    /// holds both kinds.
    pub(super) fn clusters_view(&self, path: &str) -> View {
        let is_live = self.site.is_live();
        let explores = !self.has_flags() || (is_live && self.site.choices.threshold.is_some());
        let lowest = self.lowest_drawn_score();
        let of_flagged = || self.graphs(path, is_flagged);
        let by_score = || Graphs {
            follows_slider: true,
            ..self.graphs(path, |pair| pair.score >= lowest)
        };
        let body = ClustersView {
            views: self,
            of_flagged: (!explores).then(of_flagged),
            by_score: (explores || !is_live).then(by_score),
        };
        View::new("Clusters", body)
    }

    fn graphs(&self, path: &str, is_link: impl Fn(&PairReport) -> bool) -> Graphs<'_> {
        let linked: Vec<_> = self.report.pairs.iter().filter(|it| is_link(it)).collect();
        let page = self.site.page(path, self.report.clusters_by(is_link));
        let graphs = page
            .items
            .into_iter()
            .map(|it| Graph::new(it, &linked, &self.people));
        Graphs {
            views: self,
            graphs: graphs.collect(),
            follows_slider: false,
            pager: page.pager,
        }
    }

    /// A link to the clusters that forgets the slider.
    fn flagged_clusters_link(&self) -> Option<String> {
        let choices = Choices {
            pseudonyms: self.site.choices.pseudonyms,
            ..Choices::default()
        };
        self.site.live_link("clusters", choices)
    }

    pub(super) fn submissions_view(&self, path: &str) -> View {
        let mut submissions: Vec<_> = self.report.submissions.iter().collect();
        submissions.sort_by(|a, b| b.best_score.total_cmp(&a.best_score));
        let page = self.site.page(path, submissions);
        let body = SubmissionsView {
            views: self,
            flagged: self.flagged_names(),
            submissions: page.items,
            pager: page.pager,
        };
        View::new("Submissions", body)
    }

    pub(super) fn submission_view(&self, submission: &SubmissionReport) -> View {
        let all_pairs = self.listed.iter().copied();
        let pairs = all_pairs
            .filter(|pair| pair.a == submission.name || pair.b == submission.name)
            .enumerate()
            .take_while(|(index, pair)| *index < MAX_PAIRS_OF_SUBMISSION || is_flagged(pair))
            .map(|(_, pair)| pair)
            .collect();
        let body = SubmissionView {
            views: self,
            submission,
            pairs,
        };
        let mut view = View::new("Submission", body);
        if !self.site.is_live() {
            view.body = deferred(&view.body);
        }
        view
    }

    /// A server lays the clusters out anew when the slider moves. The offline file cannot, so it
    /// draws them once for a lower threshold, rounded to a step of the slider.
    fn lowest_drawn_score(&self) -> f64 {
        if self.site.is_live() {
            return self.threshold;
        }
        let lowest = (self.threshold - OFFLINE_MARGIN).max(0.0);
        (lowest * 100.0).round() / 100.0
    }
}
