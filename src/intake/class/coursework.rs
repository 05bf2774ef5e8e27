//! Gathers all that goes into one comparison, and loads it as documents.

use std::num::NonZeroUsize;
use std::sync::Arc;

use super::{AuthorError, AuthorPattern, AuthorTable, Delivered, Layout, Roster, Unwrap};
use super::{authors, baggage, cautions};
use crate::intake::{Document, Loader, RawFile, Skipped, Unpacked};
use crate::lang::Mode;
use crate::parse::ParseError;

/// The files of a class, of earlier classes and of the starter code, not yet parsed.
pub struct Coursework {
    pub class: Roster,
    pub prior: Vec<Roster>,
    pub starter: Vec<RawFile>,
    warnings: Vec<String>,
}

/// A folder, archive or corpus that holds submissions.
pub struct Root {
    /// Tells its submissions from others of the same name.
    pub label: String,
    /// What its paths start with in a report, so that no two roots have a path in common.
    pub prefix: String,
    pub unpacked: Unpacked,
}

impl Root {
    /// An earlier class. `index` counts those from 0.
    pub fn prior(index: usize, label: String, unpacked: Unpacked) -> Self {
        Self {
            label,
            prefix: Roster::prior_prefix(index),
            unpacked,
        }
    }
}

/// What the user says about who is who. The layout and depth hold only for the current class.
#[derive(Default)]
pub struct Sorting {
    pub layout: Option<Layout>,
    /// At 1, the submissions lie directly inside each root.
    pub depth: Option<NonZeroUsize>,
    pub author_pattern: Option<AuthorPattern>,
    pub authors: Option<AuthorTable>,
    /// The user has said which files count, so none is left out as [baggage].
    pub files_are_chosen: bool,
}

/// Parsed files, and those that could not be parsed. The documents have their outlines.
#[derive(Default)]
pub struct Outlined {
    pub documents: Vec<Arc<Document>>,
    pub skipped: Vec<Skipped>,
}

/// What one person handed in, parsed. The documents have their outlines.
pub struct Submission {
    pub name: String,
    /// Submissions of one author are not paired, and count once in the class.
    pub author: String,
    /// From an earlier class, and so compared only with current submissions.
    pub is_prior: bool,
    pub documents: Vec<Arc<Document>>,
    pub skipped: Vec<Skipped>,
}

#[derive(Debug, thiserror::Error)]
pub enum NoPairs {
    #[error(
        "{0} submission(s) found, which makes no pair: each needs its own folder, archive or \
         file, or else try --depth or --layout"
    )]
    TooFew(usize),
    #[error("no pair can be made: {} was skipped: {}", .0.path, .0.reason)]
    Unread(Skipped),
    #[error("the prior class {0} holds no submission")]
    EmptyPrior(String),
    #[error(transparent)]
    Authors(#[from] AuthorError),
}

impl Coursework {
    /// The roots of `class` are sorted one by one, and make one class.
    pub fn new(
        class: Vec<Root>,
        prior: Vec<Root>,
        starter: Vec<RawFile>,
        sorting: &Sorting,
    ) -> Result<Self, NoPairs> {
        let mut warnings = Vec::new();
        let mut class = sort_class(class, !prior.is_empty(), sorting, &mut warnings);
        let mut taken = class.names();
        let mut rosters = Vec::new();
        for root in prior {
            let mut roster = Roster::new(root.unpacked, None, Unwrap::IfClass);
            if roster.submissions.is_empty() {
                return Err(NoPairs::EmptyPrior(root.label));
            }
            warnings.extend(cautions::on_prior(&roster, &root.label));
            roster.move_below(&root.prefix);
            roster.avoid_names(&root.label, &mut taken);
            rosters.push(roster);
        }

        let all = std::iter::once(&mut class).chain(&mut rosters);
        let mut all: Vec<_> = all.flat_map(|roster| &mut roster.submissions).collect();
        warnings.extend(authors::assign(&mut all, sorting)?);
        if !sorting.files_are_chosen {
            warnings.extend(baggage::leave_out(&mut all));
        }
        warnings.extend(cautions::on_authors(&class, !rosters.is_empty()));
        Ok(Self {
            class,
            prior: rosters,
            starter,
            warnings,
        })
    }

    /// Signs that the files were sorted wrongly, as sentences that say what to try.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }

    /// Fails unless there are two submissions to compare.
    pub fn check_pairs(&self) -> Result<(), NoPairs> {
        let found = self.class.submissions.len();
        if found > 1 || (found == 1 && !self.prior.is_empty()) {
            return Ok(());
        }
        // If nothing at all was read, a skip such as a damaged archive is the better explanation.
        if self.files().next().is_none() {
            let owned = self.class.submissions.iter().flat_map(|only| &only.skipped);
            let mut skipped = owned.chain(&self.class.skipped);
            if let Some(skip) = skipped.find(|skip| skip.may_hide_code()) {
                return Err(NoPairs::Unread(skip.clone()));
            }
        }
        Err(NoPairs::TooFew(found))
    }

    /// The current class first. Each comes with whether it is a prior one.
    pub fn rosters(&self) -> impl Iterator<Item = (&Roster, bool)> {
        let prior = self.prior.iter().map(|roster| (roster, true));
        std::iter::once((&self.class, false)).chain(prior)
    }

    /// The files of all submissions, current and prior.
    pub fn files(&self) -> impl Iterator<Item = &RawFile> {
        self.rosters()
            .flat_map(|(roster, _)| &roster.submissions)
            .flat_map(|delivered| &delivered.files)
    }

    /// What was left out and belongs to no submission.
    pub fn strays(&self) -> impl Iterator<Item = &Skipped> {
        self.rosters().flat_map(|(roster, _)| &roster.skipped)
    }

    pub fn load_starter(&self, loader: &Loader) -> Result<Outlined, ParseError> {
        outline(loader, &self.starter)
    }

    /// Parses the submissions, and has `prepare` work on each, on many threads.
    ///
    /// `consume` gets the results in order, the current class first, each with the submission's
    /// number of files. Its first error stops the work.
    pub fn load_submissions<T: Send, E>(
        &self,
        loader: &Loader,
        prepare: impl Fn(Submission) -> T + Sync,
        mut consume: impl FnMut(T, usize) -> Result<(), E>,
    ) -> Result<(), E>
    where
        E: From<ParseError> + Send,
    {
        let all = self.rosters().flat_map(|(roster, is_prior)| {
            roster
                .submissions
                .iter()
                .map(move |delivered| (delivered, is_prior))
        });
        let load = |(delivered, is_prior): (&Delivered, bool)| -> Result<_, E> {
            let outlined = outline(loader, &delivered.files)?;
            let submission = Submission {
                name: delivered.name.clone(),
                author: delivered.author.clone(),
                is_prior,
                documents: outlined.documents,
                skipped: [delivered.skipped.clone(), outlined.skipped].concat(),
            };
            Ok((prepare(submission), delivered.files.len()))
        };
        loader.pool.pipeline(all, load, |loaded| {
            let (prepared, files) = loaded?;
            consume(prepared, files)
        })
    }
}

fn sort_class(
    roots: Vec<Root>,
    has_prior: bool,
    sorting: &Sorting,
    warnings: &mut Vec<String>,
) -> Roster {
    let is_alone = roots.len() == 1;
    let unwrap = match sorting.depth {
        Some(depth) => Unwrap::Exactly(depth.get() - 1),
        None if is_alone && !has_prior => Unwrap::Always,
        None => Unwrap::IfClass,
    };
    let mut parts = Vec::new();
    for root in roots {
        let mut roster = Roster::new(root.unpacked, sorting.layout, unwrap);
        for caution in cautions::on_root(&roster, sorting) {
            if is_alone {
                warnings.push(caution);
            } else {
                warnings.push(format!("In {}: {caution}", root.label));
            }
        }
        if !is_alone && roster.layout == Layout::Single {
            roster.name_all(&root.label);
        }
        roster.move_below(&root.prefix);
        parts.push((root.label, roster));
    }
    Roster::join(parts)
}

fn outline(loader: &Loader, files: &[RawFile]) -> Result<Outlined, ParseError> {
    let mut outlined = Outlined::default();
    for file in files {
        match loader.load_as(Mode::Outline, file) {
            Ok(document) => outlined.documents.push(Arc::new(document)),
            Err(error) => outlined.skipped.push(error.into_skipped(&file.path)?),
        }
    }
    Ok(outlined)
}
