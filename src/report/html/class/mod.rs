//! The views of a plagiarism report: which there are, and what they share.

mod graph;
mod histogram;
mod layout;
mod lists;
mod overview;
mod pair;
mod people;
mod reviewing;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::io::{self, Write};

use askama::Template;

use super::header::{Header, Tab};
use super::offline::{self, MAX_BEST_PAIRS, MAX_ROWS};
use super::{Site, View, numbered, skipped};
use crate::detect::compare::{PairReport, PlagiarismReport};
use crate::intake::content_hash;
use crate::store::Review;
use people::People;

const SCRIPTS: &[&str] = &["class.js", "kept-reviews.js"];

pub struct ClassViews<'a> {
    site: &'a Site<'a>,
    report: &'a PlagiarismReport,
    /// The flagged pairs and then the others, each by rank.
    listed: Vec<&'a PairReport>,
    /// By the rank of the pair.
    reviews: BTreeMap<usize, Review>,
    groups: HashMap<&'a str, reviewing::Group>,
    people: People<'a>,
    /// The one that the visitor chose, or else the one that the report suggests.
    threshold: f64,
}

/// The tabs, with the switch for pseudonyms.
#[derive(Template)]
#[template(path = "report/class_header.html")]
struct ClassHeader<'a> {
    views: &'a ClassViews<'a>,
    header: Header<'a>,
}

impl<'a> ClassViews<'a> {
    pub fn new(
        site: &'a Site<'a>,
        report: &'a PlagiarismReport,
        reviews: BTreeMap<usize, Review>,
    ) -> Self {
        let threshold = match site.choices.threshold {
            Some(chosen) if (0.0..=1.0).contains(&chosen) => chosen,
            _ => report.summary.threshold,
        };
        let mut listed: Vec<_> = report.pairs.iter().collect();
        listed.sort_by_key(|pair| !report.is_flagged(pair));
        Self {
            site,
            report,
            listed,
            reviews,
            groups: reviewing::groups(report),
            people: People::new(site, report),
            threshold,
        }
    }

    /// `None` if there is no view at this path.
    pub fn view(&self, path: &str) -> Option<View> {
        let report = self.report;
        let view = match path.split_once('/').unwrap_or((path, "")) {
            ("", "") => self.overview(),
            ("pairs", rank) => self.pair_view(numbered(&report.pairs, rank)?),
            ("clusters", "") => self.clusters_view(path),
            ("submissions", "") => self.submissions_view(path),
            ("submissions", number) => self.submission_view(numbered(&report.submissions, number)?),
            ("skipped", "") => self.skipped_view(path),
            _ => return None,
        };
        Some(view)
    }

    pub fn write_offline(&self, out: &mut dyn Write) -> io::Result<()> {
        let tabs = ["", "clusters", "submissions", "skipped"];
        let mut paths = Vec::from(tabs.map(String::from));
        for pair in self.listed.iter().filter(|pair| self.has_view(pair)) {
            paths.push(format!("pairs/{}", pair.rank));
        }
        for number in 1..=self.report.submissions.len() {
            paths.push(format!("submissions/{number}"));
        }
        offline::write(out, &self.site.title, SCRIPTS, paths, |path| {
            self.view(path)
        })
    }

    /// Under this name a browser keeps the verdicts of the offline file. The same class gives the
    /// same name, so a verdict is stored with its two submissions, not by its rank. But a download
    /// with other verdicts of its own gives another, or those would be overruled.
    fn storage_key(&self) -> String {
        let all = self.report.submissions.iter();
        let identities: Vec<_> = all.map(|it| (&it.name, it.tokens)).collect();
        let hash = content_hash(
            serde_json::json!([identities, self.reviews])
                .to_string()
                .as_bytes(),
        );
        format!("clonehound-{}", &hash[..16])
    }

    fn skipped_view(&self, path: &str) -> View {
        let header = self.header("skipped").to_string();
        let label = |file: &str| self.people.path(file);
        skipped::view(self.site, path, header, &self.report.skipped, label)
    }

    fn header(&self, current: &'static str) -> ClassHeader<'_> {
        let skipped = self.report.skipped.len();
        let tabs = vec![
            Tab::new("", "Overview"),
            Tab::new("clusters", "Clusters"),
            Tab::new("submissions", "Submissions"),
            Tab::new("skipped", format!("Skipped ({skipped})")),
        ];
        let header = Header {
            site: self.site,
            current,
            tabs,
        };
        ClassHeader {
            views: self,
            header,
        }
    }

    /// By rank. A report of release 0.1 has none.
    fn flagged(&self) -> &[&'a PairReport] {
        &self.listed[..self.listed.partition_point(|pair| is_flagged(pair))]
    }

    fn flagged_names(&self) -> HashSet<&'a str> {
        let pairs = self.flagged().iter();
        pairs.flat_map(|pair| [&*pair.a, &*pair.b]).collect()
    }

    /// The pairs with at least this score. A report lists the best pair first.
    fn pairs_from(&self, score: f64) -> &'a [PairReport] {
        let pairs = &self.report.pairs;
        let count = pairs.partition_point(|pair| pair.score >= score);
        &pairs[..count]
    }

    fn pair_link(&self, pair: &PairReport) -> Option<String> {
        let path = format!("pairs/{}", pair.rank);
        self.has_view(pair).then(|| self.site.link(&path))
    }

    /// A low threshold can flag every pair, so the offline file stops where its list does.
    fn has_view(&self, pair: &PairReport) -> bool {
        if self.site.is_live() || pair.rank <= MAX_BEST_PAIRS {
            return true;
        }
        let is_past_list = self.report.summary.flagged_by_score && pair.rank > MAX_ROWS;
        is_flagged(pair) && !is_past_list
    }

    /// Reports of release 0.1 have no flags. There, what reaches the threshold stands out.
    fn has_flags(&self) -> bool {
        self.listed
            .first()
            .is_none_or(|pair| pair.flagged.is_some())
    }

    fn has_pseudonyms(&self) -> bool {
        self.site.choices.pseudonyms == Some(true)
    }
}

/// Never in a report of release 0.1.
fn is_flagged(pair: &PairReport) -> bool {
    pair.flagged == Some(true)
}
