//! Ranks the pairs of a class of submissions by how much unusual code they share.
//!
//! # Steps
//!
//! 1. **Normalise** (`profile`). A submission becomes one sequence of letters, in the form that
//!    survives disguises, without its starter code.
//! 2. **Group** (`windows`). A *window* is 16 letters in a row, or 8 in a small task. One index over
//!    the class puts windows that are equal up to a renaming into one group.
//! 3. **Weigh** (`rarity`). What few authors have weighs much, and what all have next to nothing.
//! 4. **Tile** (`candidates`, `matching`, `bridges`). For a pair, chains of shared windows become
//!    *tiles*, which cover no letter twice, and go on across inserted statements.
//! 5. **Score** (`score`, with `constants`). The tiles are one measure of likeness. Two more look
//!    at the code as it was written (`surface`).
//! 6. **Flag** (`flags`). A pair is flagged if it also shares a large amount of rare code.
//! 7. **Report** (`reporting`). Each listed pair gets its `evidence`, `renaming` and `rare_words`,
//!    and the class its `warnings` and `clusters`. None of that changes a score.
//!
//! # Formula
//!
//! Something that `k` of the `n` authors with code have weighs
//!
//! ```text
//! rarity = (ln((n + 2) / k) / ln((n + 2) / 2))²        with k at least 2
//! ```
//!
//! A measure sums the weight that a pair shares, and the totals `A` and `B` of each side. That
//! gives a likeness from 0 to 1:
//!
//! ```text
//! measure      compares                         likeness
//! tiles        normalised letters               shared / (√(A·B) + 3)
//! form         8 tokens in a row, any names     shared / (2·A·B / (A + B) + 3)
//! wording      5 tokens in a row, as spelled    shared / (2·A·B / (A + B) + 3)
//!
//! score = 1 − ∏(1 − 0.95 · likeness²)
//! ```
//!
//! # Example
//!
//! Among 30 authors, what 2 have weighs 1, what 8 have 0.25, and what all have 0.0005. The tiles of
//! Ada and Bob cover 40 letters that only they have, and 80 that six others have too. So they
//! share 40 · 1 + 80 · 0.25 = 60.
//!
//! ```text
//!              shared    A     B    likeness           1 − 0.95 · likeness²
//! tiles          60     80   125    60 / 103 = 0.58    0.68
//! form           30     60    90    30 / 75  = 0.4     0.85
//! wording        16     70   105    16 / 87  = 0.18    0.97
//! ```
//!
//! The product of the last column is 0.56, and the score is 0.44. The tiles alone would give 0.32.
//!
//! # Invariants
//!
//! - A score lies from 0 to 1. Submissions that differ only in names, layout, comments and the
//!   order of their files score exactly 1. The formula never gets there: they are known by their
//!   equal `Profile::identity`.
//! - Dead and uncalled code weighs a tenth, unless hardly any other code is left. One side's
//!   uncalled code counts in full if that makes the pair more alike.
//! - A greater likeness in any measure never lowers the score.
//! - Starter code counts on neither side: it is neither shared nor part of a total.
//! - An author counts once in `k` and `n`, and is never paired with themselves. Nor are two prior
//!   submissions paired.
//! - A submission is known by its position, in the order of [`Class::add`]. In a pair, `a < b`.
//! - The result does not depend on the number of threads.

mod analysis;
mod as_written;
mod bridges;
mod candidates;
mod clusters;
mod constants;
mod evidence;
mod flags;
mod identity;
mod matching;
mod profile;
mod rare_words;
mod rarity;
mod renaming;
mod report;
mod reporting;
mod score;
mod surface;
mod warnings;
mod windows;

pub use constants::Constants;
pub use report::{Cluster, PairReport, PlagiarismReport, PlagiarismSummary, SubmissionReport};
pub use score::{Measures, Overlap};

use crate::intake::{Coursework, Outlined, Submission};
use crate::pdawg;
use analysis::Analysis;
use matching::Matcher;
use profile::Profile;
use rare_words::RareWords;
use windows::WindowsBuilder;

/// Takes submissions one by one, so that indexing overlaps with parsing.
pub struct Class {
    constants: Constants,
    starter: Outlined,
    profiles: Vec<Profile>,
    windows: WindowsBuilder,
}

#[derive(Clone, Copy)]
pub struct CompareOptions {
    pub listed: Listed,
    /// Flag the pairs that reach this score, whatever their evidence.
    pub threshold: Option<f64>,
}

/// Which pairs a report lists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listed {
    /// The best, and all that are flagged.
    Top,
    /// All that share anything.
    All,
}

impl Listed {
    pub fn from_all_pairs(all_pairs: bool) -> Self {
        if all_pairs { Self::All } else { Self::Top }
    }
}

impl Class {
    pub fn new(starter: Outlined) -> Self {
        Self::with_constants(starter, Constants::CHOSEN)
    }

    pub fn with_constants(starter: Outlined, constants: Constants) -> Self {
        Self {
            constants,
            starter,
            profiles: Vec::new(),
            windows: WindowsBuilder::default(),
        }
    }

    /// The part of adding a submission that can run on many threads.
    pub fn preparer(&self) -> impl Fn(Submission) -> Prepared + Sync + use<> {
        let starter = self.starter.documents.clone();
        move |submission| {
            let mut profile = Profile::new(submission, &starter);
            profile.identity = identity::fingerprint(&profile);
            Prepared(profile)
        }
    }

    /// The current submissions must come before the prior ones.
    pub fn add(&mut self, Prepared(profile): Prepared) -> Result<(), pdawg::Error> {
        self.windows.add(&profile)?;
        self.profiles.push(profile);
        Ok(())
    }

    /// What these pairs of submissions share, for trying other constants on it. `None` for two that
    /// are identical, and so score 1.
    pub fn measure(self, pairs: &[(usize, usize)]) -> Vec<Option<Measures<Overlap>>> {
        let class = Analysis::new(self.profiles, self.windows, self.constants);
        let measure = |&(a, b): &(usize, usize)| {
            let matcher = Matcher::new(&class, a);
            let is_identical = class.profiles[a].is_identical_to(&class.profiles[b]);
            (!is_identical).then(|| matcher.overlaps(&matcher.tiles(b), b))
        };
        pairs.iter().map(measure).collect()
    }

    pub fn finish(self, coursework: &Coursework, options: CompareOptions) -> PlagiarismReport {
        let class = Analysis::new(self.profiles, self.windows, self.constants);
        let ranked = candidates::rank(&class, options.listed);
        let rare_words = RareWords::new(&class.profiles, &class.authors, &self.starter.documents);
        let mut report = reporting::report(&class, &ranked, options, &rare_words);
        report.summary.warnings = coursework.warnings();
        report
            .summary
            .warnings
            .extend(warnings::warnings(&class, !coursework.starter.is_empty()));
        report.summary.layout = coursework.class.layout;
        report.summary.base_files = coursework.starter.len();
        report.skipped.extend(self.starter.skipped);
        report.skipped.extend(coursework.strays().cloned());
        report.skipped.sort();
        report
    }
}

/// A submission that is normalised, and ready for [`Class::add`].
pub struct Prepared(Profile);

/// Sorted, and each once.
fn distinct(values: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut values: Vec<u32> = values.collect();
    values.sort_unstable();
    values.dedup();
    values
}
