//! Gathers all that goes into one comparison, and loads it as documents.

use std::sync::Arc;

use super::{Delivered, Layout, Roster, Unwrap};
use crate::intake::{Document, Loader, RawFile, Skipped, Unpacked};
use crate::lang::Mode;
use crate::parse::ParseError;

/// The files of a class, of earlier classes and of the starter code, not yet parsed.
pub struct Coursework {
    pub class: Roster,
    pub prior: Vec<Roster>,
    pub starter: Vec<RawFile>,
}

/// An earlier class.
pub struct PriorClass {
    /// Tells its submissions from current ones of the same name.
    pub label: String,
    pub unpacked: Unpacked,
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
        "{0} submission(s) found, which makes no pair: each needs its own folder, archive or file"
    )]
    TooFew(usize),
    #[error("no pair can be made: {} was skipped: {}", .0.path, .0.reason)]
    Unread(Skipped),
    #[error("the prior class {0} holds no submission")]
    EmptyPrior(String),
}

impl Coursework {
    /// Recognises the layout of `class` unless one is given.
    pub fn new(
        class: Unpacked,
        layout: Option<Layout>,
        prior: Vec<PriorClass>,
        starter: Vec<RawFile>,
    ) -> Result<Self, NoPairs> {
        let unwrap = if prior.is_empty() {
            Unwrap::Always
        } else {
            Unwrap::IfClass
        };
        let class = Roster::new(class, layout, unwrap);
        let mut taken = class.names();
        let mut rosters = Vec::new();
        for (index, PriorClass { label, unpacked }) in prior.into_iter().enumerate() {
            let mut roster = Roster::new(unpacked, None, Unwrap::IfClass);
            if roster.submissions.is_empty() {
                return Err(NoPairs::EmptyPrior(label));
            }
            roster.set_apart(&label, index, &mut taken);
            rosters.push(roster);
        }
        Ok(Self {
            class,
            prior: rosters,
            starter,
        })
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
