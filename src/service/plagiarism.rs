//! A comparison of the submissions in a corpus.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::budget::{self, Reservation};
use super::files::checked_path;
use super::{Error, Result, Service};
use crate::detect::compare::{Class, CompareOptions, Listed, PlagiarismReport};
use crate::detect::interrupt;
use crate::intake::{
    AuthorTable, Coursework, Filter, Layout, Loader, NoPairs, Root, Roster, Sorting, apply_filter,
};
use crate::store::{CorpusId, ReportId};

/// Bounds the work that one request can ask for: each glob is tried on every file.
const MAX_GLOB_BYTES: usize = 1000;

#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct PlagiarismOptions {
    /// Corpora with starter code, which counts on neither side.
    pub base: Vec<String>,
    /// Corpora with earlier submissions, which are compared only with the current ones.
    pub prior: Vec<String>,
    /// List every pair that shares anything, not only the best.
    pub all_pairs: bool,
    /// Flag the pairs that reach this score, in place of those with enough evidence.
    #[schemars(range(min = 0, max = 1))]
    pub threshold: Option<f64>,
    /// How the submissions are named. Without it, that is recognised.
    pub layout: Option<Layout>,
    /// Further corpora, which make one class with this one.
    pub corpora: Vec<String>,
    /// The folders of this corpus that hold the class. Each is sorted into submissions on its own.
    pub folders: Vec<String>,
    /// The submissions lie so many levels down, where 1 is directly inside.
    pub depth: Option<NonZeroUsize>,
    /// Submissions have one author if the first group of this regular expression matches the same
    /// in their names.
    pub author_pattern: Option<String>,
    /// Who wrote which submission.
    pub authors: Option<Authors>,
    /// Globs: only these files of a submission count, whatever their kind.
    // Left out if empty, so that a replica which lacks the option can still make the report.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub include: Vec<String>,
    /// Globs: these files or submissions are left out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub exclude: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[serde(
    untagged,
    expecting = "CSV text, or an object from submissions to their authors"
)]
#[schemars(inline)]
pub enum Authors {
    /// The text of a CSV file with a submission and its author in each row.
    Csv(String),
    /// From the name of a submission to its author.
    Map(BTreeMap<String, String>),
}

fn invalid(error: impl ToString) -> Error {
    Error::Invalid(error.to_string())
}

impl PlagiarismOptions {
    /// Finds the mistakes that show without the files, before a job is made.
    pub(super) fn check(&self) -> Result<()> {
        self.sorting()?;
        self.checked_folders()?;
        self.filter()?;
        Ok(())
    }

    fn filter(&self) -> Result<Filter> {
        let globs = self.include.iter().chain(&self.exclude);
        if globs.map(|glob| 1 + glob.len()).sum::<usize>() > MAX_GLOB_BYTES {
            let reason = format!("include and exclude: use at most {MAX_GLOB_BYTES} bytes");
            return Err(invalid(reason));
        }
        Filter::of_uploads(&self.include, &self.exclude).map_err(invalid)
    }

    fn sorting(&self) -> Result<Sorting> {
        let pattern = self.author_pattern.as_deref().map(str::parse);
        let table = |authors: &Authors| match authors {
            Authors::Csv(text) => AuthorTable::from_csv(text),
            Authors::Map(map) => AuthorTable::from_map(map),
        };
        Ok(Sorting {
            layout: self.layout,
            depth: self.depth,
            author_pattern: pattern.transpose().map_err(invalid)?,
            authors: self.authors.as_ref().map(table),
            files_are_chosen: !self.include.is_empty(),
        })
    }

    /// Each once, and an inner one before the folder around it.
    fn checked_folders(&self) -> Result<Vec<String>> {
        let folders = self.folders.iter().map(|folder| checked_path(folder));
        let mut folders = folders.collect::<Result<Vec<_>>>()?;
        folders.sort_by(|a, b| b.cmp(a));
        folders.dedup();
        Ok(folders)
    }
}

/// Makes a root of each of the `folders`.
fn split(mut corpus: Root, folders: Vec<String>) -> Result<Vec<Root>> {
    if folders.is_empty() {
        return Ok(vec![corpus]);
    }
    let mut roots = Vec::new();
    for folder in folders {
        let unpacked = corpus.unpacked.take_folder(&folder);
        if unpacked.files.is_empty() && unpacked.skipped.is_empty() {
            return Err(invalid(format!("the corpus has no folder {folder:?}")));
        }
        roots.push(Root {
            prefix: format!("{}{folder}/", corpus.prefix),
            label: folder,
            unpacked,
        });
    }
    roots.reverse();
    Ok(roots)
}

/// The corpora of a comparison, each with what its paths start with in the report.
pub(super) type Parts = Vec<(CorpusId, String)>;

/// A comparison whose files have been fetched from the catalogue.
pub(super) struct Comparison {
    coursework: Coursework,
    options: CompareOptions,
}

impl Comparison {
    /// `corpora` are in the order of [`Service::parts`].
    fn new(mut corpora: Vec<Root>, options: PlagiarismOptions) -> Result<Self> {
        let filter = options.filter()?;
        for (index, root) in corpora.iter_mut().enumerate() {
            // A model solution may be excluded from the class, and given as what to compare it with.
            if index <= options.corpora.len() || root.unpacked.files.len() > 1 {
                apply_filter(&mut root.unpacked, &filter);
            }
        }
        let bases = corpora.split_off(corpora.len() - options.base.len());
        let starter = bases.into_iter().flat_map(|base| base.unpacked.files);
        let mut prior = corpora.split_off(corpora.len() - options.prior.len());
        for (root, name) in std::iter::zip(&mut prior, &options.prior) {
            root.label.clone_from(name);
        }
        let mut class = split(corpora.remove(0), options.checked_folders()?)?;
        class.extend(corpora);
        let coursework = Coursework::new(class, prior, starter.collect(), &options.sorting()?)
            .map_err(invalid)?;
        Ok(Self {
            coursework,
            options: CompareOptions {
                listed: Listed::from_all_pairs(options.all_pairs),
                threshold: options.threshold,
            },
        })
    }

    pub fn check_pairs(&self) -> std::result::Result<(), NoPairs> {
        self.coursework.check_pairs()
    }

    /// `progress` hears of each submission's number of files.
    pub fn run(&self, loader: &Loader, progress: impl Fn(usize)) -> Result<PlagiarismReport> {
        let coursework = &self.coursework;
        let mut class = Class::new(coursework.load_starter(loader)?);
        coursework.load_submissions(loader, class.preparer(), |prepared, files| {
            interrupt::check();
            progress(files);
            class.add(prepared).map_err(Error::from)
        })?;
        Ok(class.finish(coursework, self.options))
    }
}

impl Service {
    pub(super) async fn count_tokens(&self, parts: &Parts) -> Result<u64> {
        let mut tokens = 0;
        for &(id, _) in parts {
            if let Some(corpus) = self.store.corpus(id).await? {
                tokens += corpus.tokens;
            }
        }
        Ok(tokens)
    }

    /// The corpora of the class first, then the prior classes, then the starter code.
    pub(super) async fn parts(
        &self,
        class: CorpusId,
        options: &PlagiarismOptions,
    ) -> Result<Parts> {
        if options
            .threshold
            .is_some_and(|score| !(0.0..=1.0).contains(&score))
        {
            return Err(Error::Invalid("threshold: give a score from 0 to 1".into()));
        }
        let other = async |name: &String| {
            let id = self.slot(name).await?.id;
            if id == class {
                return Err(Error::Invalid(format!(
                    "{name:?} cannot be its own base or prior: name another corpus"
                )));
            }
            Ok(id)
        };
        let mut parts = vec![(class, String::new())];
        if !options.corpora.is_empty()
            && let Some(own) = self.store.corpus(class).await?
        {
            parts[0].1 = format!("{}/", own.name);
        }
        for name in &options.corpora {
            let id = self.slot(name).await?.id;
            if parts.iter().any(|(known, _)| *known == id) {
                return Err(invalid(format!("{name:?} is part of the class already")));
            }
            parts.push((id, format!("{name}/")));
        }
        for (index, name) in options.prior.iter().enumerate() {
            parts.push((other(name).await?, Roster::prior_prefix(index)));
        }
        for (index, name) in options.base.iter().enumerate() {
            parts.push((other(name).await?, format!("../base-{}/", index + 1)));
        }
        Ok(parts)
    }

    /// Who is in a class, with which files, as a report with these options would find it now.
    pub async fn coursework(
        self: &Arc<Self>,
        corpus: &str,
        options: PlagiarismOptions,
    ) -> Result<(Coursework, Reservation)> {
        options.check()?;
        let parts = self.parts(self.slot(corpus).await?.id, &options).await?;
        let memory = self.reserve(budget::for_report(self.count_tokens(&parts).await?))?;
        let comparison = self.comparison(None, parts, options).await?;
        Ok((comparison.coursework, memory))
    }

    /// Of the files that `report` has noted, or else of those that the corpora have now.
    pub(super) async fn comparison(
        self: &Arc<Self>,
        report: Option<ReportId>,
        parts: Parts,
        options: PlagiarismOptions,
    ) -> Result<Comparison> {
        let mut corpora = Vec::new();
        for (corpus, prefix) in parts {
            let unpacked = match report {
                Some(id) => self.store.report_delivery(id, corpus, &prefix).await?,
                None => self.store.delivery(corpus).await?,
            };
            corpora.push(Root {
                label: prefix.trim_end_matches('/').into(),
                prefix,
                unpacked,
            });
        }
        self.heavy(move |_| Comparison::new(corpora, options)).await
    }
}
