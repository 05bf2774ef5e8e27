//! `clonehound compare`: ranks the pairs of a class that lies on disk.

use std::collections::{BTreeMap, HashMap};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde_json::json;

use super::input::{Reading, read_bytes};
use super::output::{Output, progress, warn};
use crate::detect::compare::{Class, CompareOptions, Listed, PlagiarismReport};
use crate::intake::{
    AuthorPattern, AuthorTable, Coursework, Filter, Layout, Loader, Root, Sorting, Unpacked,
    unpack_path, with_slashes,
};
use crate::lang::Language;
use crate::report::html::{Choices, ClassViews, Site};
use crate::report::plagiarism::Shown;
use crate::report::terminal::printable;
use crate::report::{self, Listing, plagiarism};
use crate::system::real_path;

/// How many pairs text shows, unless told otherwise.
const DEFAULT_TOP: usize = 20;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
    /// One page that works offline
    Html,
}

/// Rank the pairs of a class's submissions by similarity
#[derive(clap::Args)]
#[command(after_help = "Examples:
  clonehound compare submissions.zip --dry-run
  clonehound compare monday tuesday --authors teams.csv
  clonehound compare submissions.zip --base starter --prior last-year \
--format html --output report.html")]
pub struct Compare {
    /// A folder or archive with one folder, archive or file for each submission, or a course
    /// export; several make one class
    #[arg(value_name = "DIR_OR_ARCHIVE", required = true)]
    paths: Vec<PathBuf>,
    /// Starter code, which counts on neither side; may be repeated
    #[arg(long, value_name = "PATH")]
    base: Vec<PathBuf>,
    /// Earlier submissions, which are compared only with the current ones; may be repeated
    #[arg(long, value_name = "PATH")]
    prior: Vec<PathBuf>,
    /// List every pair that shares anything, not only the best
    #[arg(long)]
    all_pairs: bool,
    /// Flag the pairs that reach this score, in place of those that share enough rare code
    #[arg(long, value_name = "SCORE", value_parser = score)]
    threshold: Option<f64>,
    /// How the submissions are named [default: recognised]
    #[arg(long, value_enum)]
    layout: Option<Layout>,
    /// The submissions lie so many levels down, where 1 is directly inside [default: recognised]
    #[arg(long, value_name = "LEVELS")]
    depth: Option<NonZeroUsize>,
    /// Submissions have one author if the first group of this matches the same in their names
    #[arg(long, value_name = "REGEX")]
    author_pattern: Option<AuthorPattern>,
    /// A CSV file with a submission and its author or team in each row
    #[arg(long, value_name = "FILE")]
    authors: Option<PathBuf>,
    /// Only list who was found, with which files
    #[arg(long)]
    dry_run: bool,
    /// Read only files that match, from any folder of a submission; may be repeated
    #[arg(long, value_name = "GLOB")]
    include: Vec<String>,
    /// Leave out files that match; may be repeated
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// How many pairs text shows [default: 20 and all flagged, or all with --all-pairs]
    #[arg(long, value_name = "COUNT")]
    top: Option<usize>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

impl Compare {
    pub fn run(self) -> Result<()> {
        let coursework = self.gather()?;
        if self.dry_run {
            return self.write_rosters(&coursework);
        }
        coursework
            .check_pairs()
            .map_err(|error| anyhow!("{error}; --dry-run shows what was found"))?;
        crate::system::use_huge_pages(true);
        let loader = self.reading.loader()?;
        let report = self.compare(&coursework, &loader)?;
        match self.format {
            Format::Text => self.write_text(&report),
            Format::Json => self.output.write(|out| report::write_json(out, &report)),
            Format::Csv => self.write_csv(&report),
            Format::Html => self.write_html(&report, &coursework, &loader),
        }
    }

    fn gather(&self) -> Result<Coursework> {
        let sorting = self.sorting()?;
        let class = self.roots()?;
        let mut prior = Vec::new();
        for (index, path) in self.prior.iter().enumerate() {
            let name = path.file_name().unwrap_or(path.as_os_str());
            let label = name.to_string_lossy().into_owned();
            prior.push(Root::prior(index, label, self.unpack(path)?));
        }
        let mut starter = Vec::new();
        for path in &self.base {
            let files = self.unpack(path)?.files;
            ensure!(
                !files.is_empty(),
                "--base {} holds no source file",
                path.display()
            );
            starter.extend(files);
        }
        Ok(Coursework::new(class, prior, starter, &sorting)?)
    }

    fn sorting(&self) -> Result<Sorting> {
        let mut authors = None;
        if let Some(path) = &self.authors {
            let table = AuthorTable::from_bytes(&read_bytes(path)?, &self.reading.intake());
            authors = Some(table.with_context(|| format!("in {}", path.display()))?);
        }
        Ok(Sorting {
            layout: self.layout,
            depth: self.depth,
            author_pattern: self.author_pattern.clone(),
            authors,
            files_are_chosen: !self.include.is_empty(),
        })
    }

    /// With several roots, each path in the report starts with the label of its root.
    fn roots(&self) -> Result<Vec<Root>> {
        let mut real = Vec::new();
        for path in &self.paths {
            let shown = path.display();
            let found = real_path(path).with_context(|| format!("in {shown}"))?;
            ensure!(!real.contains(&found), "{shown} is given twice");
            real.push(found);
        }
        let mut roots = Vec::new();
        for (path, own) in std::iter::zip(&self.paths, &real) {
            let unpacked = self.unpack(path)?;
            let mut label = label(own, &real);
            let is_itself = |file: &str| own.is_file() && own.ends_with(file);
            // The name of a single file is part of its path already.
            if self.layout != Some(Layout::Single)
                && matches!(&unpacked.files[..], [only] if is_itself(&only.path))
            {
                label.truncate(label.rfind('/').unwrap_or(0));
            }
            let prefix = if real.len() == 1 || label.is_empty() {
                String::new()
            } else {
                format!("{label}/")
            };
            roots.push(Root {
                label,
                prefix,
                unpacked,
            });
        }
        Ok(roots)
    }

    /// Leaves out the starter code, prior classes and other roots where they lie inside `path`.
    fn unpack(&self, path: &Path) -> Result<Unpacked> {
        // A submission's own .gitignore must not hide its code.
        let use_gitignore = false;
        let mut filter = Filter::new(&self.include, &self.exclude, use_gitignore)?;
        // A model solution may be excluded from the class, and named as what to compare it with.
        let is_beside_class = !self.paths.iter().any(|own| own == path);
        if is_beside_class
            && path.is_file()
            && Language::from_path(&path.to_string_lossy()).is_some()
        {
            filter = Filter::default();
        }
        let others: Vec<_> = self
            .base
            .iter()
            .chain(&self.prior)
            .chain(&self.paths)
            .filter(|other| *other != path)
            .filter_map(|other| real_path(other).ok())
            .collect();
        unpack_path(path, &others, &filter, &self.reading.intake())
            .with_context(|| format!("in {}", path.display()))
    }

    fn compare(&self, coursework: &Coursework, loader: &Loader) -> Result<PlagiarismReport> {
        let bar = progress("Reading", coursework.files().count());
        let mut class = Class::new(coursework.load_starter(loader)?);
        coursework.load_submissions(loader, class.preparer(), |prepared, files| {
            class.add(prepared)?;
            bar.inc(files as u64);
            anyhow::Ok(())
        })?;
        let options = CompareOptions {
            listed: Listed::from_all_pairs(self.all_pairs),
            threshold: self.threshold,
        };
        Ok(class.finish(coursework, options))
    }

    fn write_text(&self, report: &PlagiarismReport) -> Result<()> {
        let shown = match self.top {
            Some(count) => Shown::Best(count),
            None if self.all_pairs => Shown::Best(usize::MAX),
            None => Shown::BestAndFlagged(DEFAULT_TOP),
        };
        self.output
            .write_styled(|out| plagiarism::write_text(out, report, shown))
    }

    fn write_csv(&self, report: &PlagiarismReport) -> Result<()> {
        // Warnings stand in the rows, if there are any.
        if report.pairs.is_empty() {
            for warning in &report.summary.warnings {
                warn(format_args!("warning: {}", printable(warning)));
            }
        }
        self.output.write(|out| plagiarism::write_csv(out, report))
    }

    fn write_html(
        &self,
        report: &PlagiarismReport,
        coursework: &Coursework,
        loader: &Loader,
    ) -> Result<()> {
        let files: HashMap<_, _> = coursework.files().map(|file| (&*file.path, file)).collect();
        let site = Site::new(
            None,
            "Similarity report".into(),
            Choices::default(),
            |path| Listing::load(loader, files.get(path)?),
        );
        self.output
            .write(|out| ClassViews::new(&site, report, BTreeMap::new()).write_offline(out))
    }

    fn write_rosters(&self, coursework: &Coursework) -> Result<()> {
        match self.format {
            Format::Text => self.output.write_styled(|out| {
                for (roster, is_prior) in coursework.rosters() {
                    plagiarism::write_roster(out, roster, is_prior)?;
                }
                for warning in coursework.warnings() {
                    writeln!(out, "Warning: {}", printable(&warning))?;
                }
                Ok(())
            }),
            Format::Json => {
                let rosters = rosters_as_json(coursework);
                self.output.write(|out| report::write_json(out, &rosters))
            }
            Format::Csv | Format::Html => bail!("--dry-run writes only text or json"),
        }
    }
}

/// The shortest end of a path that no other root has: `mon/lab`, beside `tue/lab`.
fn label(path: &Path, all: &[PathBuf]) -> String {
    let mut end = PathBuf::new();
    for folder in path.ancestors() {
        let Some(name) = folder.file_name() else {
            break;
        };
        end = Path::new(name).join(end);
        if all.iter().filter(|other| other.ends_with(&end)).count() == 1 {
            break;
        }
    }
    with_slashes(&end)
}

fn rosters_as_json(coursework: &Coursework) -> serde_json::Value {
    let mut submissions = Vec::new();
    for (roster, is_prior) in coursework.rosters() {
        for submission in &roster.submissions {
            let files: Vec<_> = submission.files.iter().map(|file| &file.path).collect();
            submissions.push(json!({
                "name": submission.name,
                "author": submission.author,
                "prior": is_prior,
                "files": files,
                "skipped": submission.skipped,
            }));
        }
    }
    json!({
        "summary": {"layout": coursework.class.layout, "warnings": coursework.warnings()},
        "submissions": submissions,
        "skipped": coursework.strays().collect::<Vec<_>>(),
    })
}

fn score(text: &str) -> Result<f64, &'static str> {
    let score = text
        .parse()
        .ok()
        .filter(|score| (0.0..=1.0).contains(score));
    score.ok_or("give a score from 0 to 1, such as 0.6")
}
