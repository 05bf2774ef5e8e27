//! The views that list a class: its pairs, its clusters, its submissions, and one submission.

use askama::Template;

use super::ClassViews;
use super::graph::Graph;
use crate::detect::compare::{PairReport, SubmissionReport};
use crate::report::counted;
use crate::report::html::{Pager, View};
use crate::report::plagiarism::percent;
use crate::store::Verdict;

/// The view of a submission lists no more of its pairs than this.
const MAX_PAIRS_OF_SUBMISSION: usize = 20;
/// How far below the threshold the offline file still draws clusters.
const OFFLINE_MARGIN: f64 = 0.15;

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

impl ClassViews<'_> {
    pub(super) fn pairs_view(&self) -> View {
        let page = self.site.page("", self.report.pairs.iter().collect());
        let body = PairsView {
            views: self,
            pairs: page.items,
            pager: page.pager,
        };
        View::new(&self.site.title, body)
    }

    pub(super) fn clusters_view(&self, path: &str) -> View {
        let linked = self.pairs_from(self.lowest_drawn_score());
        // The pairs are chosen already, so all of them count.
        let clusters = self.report.clusters_by(|pair| pair.rank <= linked.len());
        let page = self.site.page(path, clusters.iter().collect());
        let graphs = page.items.iter().map(|cluster| Graph::new(cluster, linked));
        let body = ClustersView {
            views: self,
            graphs: graphs.collect(),
            pager: page.pager,
        };
        View::new("Clusters", body)
    }

    pub(super) fn submissions_view(&self, path: &str) -> View {
        let mut submissions: Vec<_> = self.report.submissions.iter().collect();
        submissions.sort_by(|a, b| b.best_score.total_cmp(&a.best_score));
        let page = self.site.page(path, submissions);
        let body = SubmissionsView {
            views: self,
            submissions: page.items,
            pager: page.pager,
        };
        View::new("Submissions", body)
    }

    pub(super) fn submission_view(&self, submission: &SubmissionReport) -> View {
        let all_pairs = self.report.pairs.iter();
        let pairs = all_pairs
            .filter(|pair| pair.a == submission.name || pair.b == submission.name)
            .take(MAX_PAIRS_OF_SUBMISSION)
            .collect();
        let body = SubmissionView {
            views: self,
            submission,
            pairs,
        };
        View::new("Submission", body)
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
