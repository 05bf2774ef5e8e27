//! From sorted deliveries to a report.

use std::sync::Arc;

use super::{Class, Listed, PlagiarismReport, Submission};
use crate::intake::{Delivered, Document, Loader, RawFile, Roster, Skipped, Unpacked, Unwrap};
use crate::lang::Mode;
use crate::parse::ParseError;
use crate::pdawg;

/// All that goes into one comparison.
pub struct Comparison {
    pub class: Roster,
    pub prior: Vec<Roster>,
    pub starter: Vec<RawFile>,
    pub listed: Listed,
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

impl Comparison {
    /// Each prior class comes with a label, which tells its submissions from current ones of the same name.
    pub fn new(
        class: Roster,
        prior: impl IntoIterator<Item = (String, Unpacked)>,
        starter: Vec<RawFile>,
        listed: Listed,
    ) -> Result<Self, NoPairs> {
        let mut taken = class.names();
        let mut comparison = Self {
            class,
            prior: Vec::new(),
            starter,
            listed,
        };
        for (index, (label, unpacked)) in prior.into_iter().enumerate() {
            let mut roster = Roster::new(unpacked, None, Unwrap::IfClass);
            if roster.submissions.is_empty() {
                return Err(NoPairs::EmptyPrior(label));
            }
            roster.set_apart(&label, index, &mut taken);
            comparison.prior.push(roster);
        }
        Ok(comparison)
    }

    pub fn check_pairs(&self) -> Result<(), NoPairs> {
        let found = self.class.submissions.len();
        if found > 1 || (found == 1 && !self.prior.is_empty()) {
            return Ok(());
        }
        let mut skipped = self
            .class
            .submissions
            .iter()
            .flat_map(|only| &only.skipped)
            .chain(&self.class.skipped);
        let cause = skipped.find(|skip| skip.may_hide_code() && self.files().next().is_none());
        Err(cause
            .cloned()
            .map_or(NoPairs::TooFew(found), NoPairs::Unread))
    }

    pub fn files(&self) -> impl Iterator<Item = &RawFile> {
        std::iter::once(&self.class)
            .chain(&self.prior)
            .flat_map(|roster| &roster.submissions)
            .flat_map(|delivered| &delivered.files)
    }

    /// `progress` hears of each submission's number of files, and can stop the work.
    pub fn run<E>(
        &self,
        loader: &Loader,
        mut progress: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<PlagiarismReport, E>
    where
        E: From<ParseError> + From<pdawg::Error> + Send,
    {
        let (starter, mut skipped) = outlines(loader, &self.starter)?;
        let mut class = Class::new(starter);
        let prepare = class.preparer();
        let current = self
            .class
            .submissions
            .iter()
            .map(|delivered| (delivered, false));
        let all = current.chain(
            self.prior
                .iter()
                .flat_map(|roster| &roster.submissions)
                .map(|delivered| (delivered, true)),
        );
        let load = |(delivered, is_prior): (&Delivered, bool)| {
            let (documents, unloadable) = outlines(loader, &delivered.files)?;
            let (name, author) = (delivered.name.clone(), delivered.author.clone());
            let submission = Submission {
                name,
                author,
                is_prior,
                documents,
                skipped: [delivered.skipped.clone(), unloadable].concat(),
            };
            Ok::<_, E>((prepare(submission)?, delivered.files.len()))
        };
        loader.pool.pipeline(all, load, |loaded| {
            let (prepared, files) = loaded?;
            class.add(prepared)?;
            progress(files)
        })?;

        let mut report = class.finish(self.listed);
        skipped.extend(
            std::iter::once(&self.class)
                .chain(&self.prior)
                .flat_map(|roster| roster.skipped.iter().cloned()),
        );
        report.skipped.append(&mut skipped);
        report.skipped.sort();
        report.summary.layout = self.class.layout;
        report.summary.base_files = self.starter.len();
        Ok(report)
    }
}

fn outlines(
    loader: &Loader,
    files: &[RawFile],
) -> Result<(Vec<Arc<Document>>, Vec<Skipped>), ParseError> {
    let (mut documents, mut skipped) = (Vec::new(), Vec::new());
    for file in files {
        match loader.load_as(Mode::Outline, file) {
            Ok(document) => documents.push(Arc::new(document)),
            Err(error) => skipped.push(error.into_skipped(&file.path)?),
        }
    }
    Ok((documents, skipped))
}
