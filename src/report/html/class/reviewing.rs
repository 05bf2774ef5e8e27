//! Working through the flagged pairs: how many are left, which comes next, and the verdicts.
//!
//! The offline file does the same in `web/static/kept-reviews.js`.

use std::collections::HashMap;
use std::io::{self, Write};

use super::{ClassViews, is_flagged};
use crate::detect::compare::{PairReport, PlagiarismReport};
use crate::report::grouped;
use crate::report::plagiarism::{VerdictRow, score, write_verdicts};
use crate::store::{Review, Verdict};

/// A cluster of more than two, whose pairs can get one verdict at once.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Group {
    pub number: usize,
    pub members: usize,
}

/// The group of each submission that has one.
pub(super) fn groups(report: &PlagiarismReport) -> HashMap<&str, Group> {
    let mut groups = HashMap::new();
    for (number, cluster) in report.clusters.iter().enumerate() {
        let members = cluster.members.len();
        if members > 2 {
            let names = cluster.members.iter().map(String::as_str);
            groups.extend(names.map(|name| (name, Group { number, members })));
        }
    }
    groups
}

impl ClassViews<'_> {
    /// Only a flagged pair has one.
    pub(super) fn group_of(&self, pair: &PairReport) -> Option<Group> {
        let [a, b] = [&pair.a, &pair.b].map(|name| self.groups.get(name.as_str()).copied());
        a.filter(|_| a == b && is_flagged(pair))
    }

    /// A pair with a verdict or a note of its own keeps those.
    fn goes_with(&self, group: &Group, pair: &PairReport) -> bool {
        self.group_of(pair) == Some(*group)
            && self.reviews.get(&pair.rank).is_none_or(Review::is_blank)
    }

    /// The ranks of the others that a verdict on the group goes to, with spaces between them.
    pub(super) fn open_in(&self, group: &Group, pair: &PairReport) -> String {
        let others = self.flagged().iter().filter(|it| it.rank != pair.rank);
        let ranks = others
            .filter(|it| self.goes_with(group, it))
            .map(|it| it.rank.to_string());
        ranks.collect::<Vec<_>>().join(" ")
    }

    pub(super) fn after_group(&self, group: &Group, pair: &PairReport) -> String {
        let others = self.flagged().iter().filter(|it| it.rank != pair.rank);
        let next = self.open_among(others.filter(|it| !self.goes_with(group, it)));
        next.unwrap_or_else(|| self.site.link(""))
    }

    pub(super) fn verdict(&self, pair: &PairReport) -> Verdict {
        let review = self.reviews.get(&pair.rank);
        review.map(|review| review.verdict).unwrap_or_default()
    }

    pub(super) fn reviewed(&self) -> usize {
        let flagged = self.flagged().iter();
        flagged
            .filter(|it| self.verdict(it) != Verdict::Open)
            .count()
    }

    /// `3 of 12 left to review`
    pub(super) fn left_to_review(&self) -> String {
        let all = self.flagged().len();
        match all - self.reviewed() {
            0 => format!("All {} reviewed", grouped(all)),
            left => format!("{} of {} left to review", grouped(left), grouped(all)),
        }
    }

    /// Its place among the flagged pairs, from 1.
    pub(super) fn flag_number(&self, pair: &PairReport) -> Option<usize> {
        let index = self.flagged().iter().position(|it| it.rank == pair.rank);
        index.map(|index| index + 1)
    }

    /// A link to the first open flagged pair.
    pub(super) fn first_open(&self) -> Option<String> {
        self.open_among(self.flagged().iter())
    }

    /// Where a verdict leads: on to the next open flagged pair, round to the first, or else to the
    /// overview. From a pair that is not flagged it leads nowhere.
    pub(super) fn after_verdict(&self, pair: &PairReport) -> Option<String> {
        let number = self.flag_number(pair)?;
        let (before, after) = (&self.flagged()[..number - 1], &self.flagged()[number..]);
        let next = self.open_among(after.iter().chain(before));
        Some(next.unwrap_or_else(|| self.site.link("")))
    }

    fn open_among<'p>(
        &self,
        mut pairs: impl Iterator<Item = &'p &'p PairReport>,
    ) -> Option<String> {
        self.pair_link(pairs.find(|pair| self.verdict(pair) == Verdict::Open)?)
    }

    /// The flagged pairs, and then the others that have a verdict or a note.
    pub fn write_verdicts(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut rows = Vec::new();
        for pair in &self.listed {
            let review = self.reviews.get(&pair.rank).cloned().unwrap_or_default();
            if is_flagged(pair) || !review.is_blank() {
                rows.push(VerdictRow {
                    a: self.people.name(&pair.a).text,
                    b: self.people.name(&pair.b).text,
                    verdict: review.verdict.name(),
                    note: review.note,
                    score: score(pair.score),
                    flagged: is_flagged(pair),
                    reason: pair.reason.clone().unwrap_or_default(),
                    rank: pair.rank,
                });
            }
        }
        write_verdicts(out, rows)
    }
}
