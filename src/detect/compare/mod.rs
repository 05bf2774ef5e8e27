//! Ranks the pairs of a class of submissions by how much unusual code they share.

mod clusters;
mod evidence;
mod matching;
mod profile;
mod rare_words;
mod rarity;
mod report;
mod surface;
mod windows;

use std::cmp::Reverse;

use rayon::prelude::*;

pub use clusters::{Cluster, clusters};
pub use report::{PairReport, PlagiarismReport, PlagiarismSummary, SubmissionReport};

use crate::intake::{Coursework, Outlined, Submission};
use crate::pdawg;
use matching::{Matcher, Scored};
use profile::Profile;
use rare_words::RareWords;
use rarity::Authors;
use surface::{Measure, Surface};
use windows::{Windows, WindowsBuilder};

/// Takes submissions one by one, so that indexing overlaps with parsing.
pub struct Class {
    starter: Outlined,
    profiles: Vec<Profile>,
    windows: WindowsBuilder,
}

/// Which pairs a report lists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listed {
    /// The best, with evidence.
    Top,
    /// All that share anything, the best with evidence.
    All,
}

impl Listed {
    pub fn from_all_pairs(all_pairs: bool) -> Self {
        if all_pairs { Self::All } else { Self::Top }
    }
}

impl Class {
    pub fn new(starter: Outlined) -> Self {
        Self {
            starter,
            profiles: Vec::new(),
            windows: WindowsBuilder::default(),
        }
    }

    /// The part of adding a submission that can run on many threads.
    pub fn preparer(&self) -> impl Fn(Submission) -> Result<Prepared, pdawg::Error> + Sync + use<> {
        let starter = self.starter.documents.clone();
        move |submission| Profile::new(submission, &starter).map(Prepared)
    }

    pub fn add(&mut self, Prepared(profile): Prepared) -> Result<(), pdawg::Error> {
        self.windows.add(&profile)?;
        self.profiles.push(profile);
        Ok(())
    }

    pub fn finish(self, coursework: &Coursework, listed: Listed) -> PlagiarismReport {
        let profiles = self.profiles;
        let authors = Authors::new(&profiles);
        let windows = self.windows.finish(&profiles, &authors);
        let surfaces = Measure::ALL.map(|view| Surface::new(view, &profiles, &authors));
        let class = Analysis {
            profiles: &profiles,
            authors: &authors,
            windows: &windows,
            surfaces: &surfaces,
        };
        let mut scored = class.score_candidates(listed);
        scored.par_sort_unstable_by_key(|pair| (Reverse(pair.score.to_bits()), pair.a, pair.b));
        let starter_comments = self
            .starter
            .documents
            .iter()
            .flat_map(|document| &document.tokens.outline.comments)
            .map(String::as_str)
            .collect();
        let rare_words = RareWords::new(&profiles, &authors, &starter_comments);
        let mut report = class.report(&scored, listed, &rare_words);
        report.summary.layout = coursework.class.layout;
        report.summary.base_files = coursework.starter.len();
        report.skipped.extend(self.starter.skipped);
        report.skipped.extend(coursework.strays().cloned());
        report.skipped.sort();
        report
    }
}

pub struct Prepared(Profile);

fn distinct(values: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut values: Vec<u32> = values.collect();
    values.sort_unstable();
    values.dedup();
    values
}

/// All that is known of a class before any two submissions are matched.
#[derive(Clone, Copy)]
struct Analysis<'a> {
    profiles: &'a [Profile],
    windows: &'a Windows,
    authors: &'a Authors,
    surfaces: &'a [Surface; 3],
}

impl Analysis<'_> {
    /// In a larger class, a submission is matched only with so many others: those that share most rare windows with it.
    const CANDIDATES: usize = 16;
    const SMALL_CLASS: usize = 250;

    fn may_pair(&self, a: usize, b: usize) -> bool {
        self.authors.of[a] != self.authors.of[b]
            && !(self.profiles[a].submission.is_prior && self.profiles[b].submission.is_prior)
    }

    fn score_candidates(&self, listed: Listed) -> Vec<Scored> {
        let count = self.profiles.len();
        let mut partners: Vec<Vec<usize>> = vec![Vec::new(); count];
        if listed == Listed::All || count <= Self::SMALL_CLASS {
            partners.iter_mut().enumerate().for_each(|(a, partners)| {
                partners.extend((a + 1..count).filter(|&b| self.may_pair(a, b)))
            });
        } else {
            let likeliest =
                self.windows
                    .likeliest_partners(Self::CANDIDATES, self.authors, |a, b| self.may_pair(a, b));
            let mut by_identity: Vec<usize> = (0..count).collect();
            by_identity.sort_by_key(|&index| &self.profiles[index].identity);
            let twins =
                by_identity.chunk_by(|&a, &b| self.profiles[a].is_identical_to(&self.profiles[b]));
            let twins = twins.flat_map(|twins| {
                twins.iter().enumerate().flat_map(move |(i, &a)| {
                    twins[i + 1..]
                        .iter()
                        .take(Self::CANDIDATES)
                        .map(move |&b| (a, b))
                })
            });
            for (a, b) in likeliest
                .into_iter()
                .chain(twins.filter(|&(a, b)| self.may_pair(a, b)))
            {
                partners[a.min(b)].push(a.max(b));
            }
        }
        let score = |(a, mut partners): (usize, Vec<usize>)| {
            partners.sort_unstable();
            partners.dedup();
            let matcher = Matcher::new(*self, a);
            partners
                .into_iter()
                .map(move |b| matcher.score(b))
                .filter(|pair| pair.score > 0.0)
        };
        partners
            .into_par_iter()
            .enumerate()
            .flat_map_iter(score)
            .collect()
    }
}
