//! The first view of a class: who is flagged and why, and then the other pairs.

use askama::Template;

use super::histogram::Histogram;
use super::{ClassViews, is_flagged};
use crate::detect::compare::PairReport;
use crate::report::html::{Pager, View};
use crate::report::plagiarism::{flag_count, headline, percent, score};
use crate::report::{counted, grouped};
use crate::store::Verdict;

#[derive(Template)]
#[template(path = "report/pairs.html")]
struct Overview<'a> {
    views: &'a ClassViews<'a>,
    /// One page of the list, in two parts.
    flagged: Vec<&'a PairReport>,
    others: Vec<&'a PairReport>,
    pager: Pager,
    histogram: Histogram,
}

impl ClassViews<'_> {
    pub(super) fn overview(&self) -> View {
        let page = self.site.page("", self.listed.clone());
        let (flagged, others) = page.items.into_iter().partition(|pair| is_flagged(pair));
        let body = Overview {
            views: self,
            flagged,
            others,
            pager: page.pager,
            histogram: Histogram::of(self),
        };
        View::new(&self.site.title, body)
    }

    fn without_code(&self) -> usize {
        let all = self.report.submissions.iter();
        all.filter(|it| !it.prior && it.tokens == 0).count()
    }

    /// `That involves 7 of the 300 submissions, in 2 groups. The largest has 5.`
    fn involved(&self) -> String {
        let names = self.flagged_names();
        let all = self.report.submissions.iter();
        let involved = all.filter(|it| !it.prior && names.contains(it.name.as_str()));
        let involved = grouped(involved.count());
        let class = counted(self.report.summary.submissions, "submission");
        let clusters = &self.report.clusters;
        let groups = match clusters.iter().map(|it| it.members.len()).max() {
            Some(largest @ 3..) if clusters.len() > 1 => {
                format!(", in {} groups. The largest has {largest}", clusters.len())
            }
            Some(3..) => ", in one group".into(),
            _ => String::new(),
        };
        format!("That involves {involved} of the {class}{groups}.")
    }
}
