//! `clonehound compare`: ranks the pairs of a class that lies on disk.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde_json::json;

use super::input::Reading;
use super::output::{Output, progress};
use crate::detect::compare::{Class, Listed, PlagiarismReport};
use crate::intake::{Coursework, Filter, Layout, Loader, PriorClass, Unpacked, unpack_path};
use crate::report::html::{Choices, ClassViews, Site};
use crate::report::{self, Listing, plagiarism};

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
  clonehound compare submissions.zip --base starter --prior last-year \
--format html --output report.html")]
pub struct Compare {
    /// A folder or archive with one folder, archive or file for each submission, or a course export
    #[arg(value_name = "DIR_OR_ARCHIVE")]
    path: PathBuf,
    /// Starter code, which counts on neither side; may be repeated
    #[arg(long, value_name = "PATH")]
    base: Vec<PathBuf>,
    /// Earlier submissions, which are compared only with the current ones; may be repeated
    #[arg(long, value_name = "PATH")]
    prior: Vec<PathBuf>,
    /// List every pair that shares anything, not only the best
    #[arg(long)]
    all_pairs: bool,
    /// How the submissions are named [default: recognised]
    #[arg(long, value_enum)]
    layout: Option<Layout>,
    /// Only list who was found, with which files
    #[arg(long)]
    dry_run: bool,
    /// Read only files that match; may be repeated
    #[arg(long, value_name = "GLOB")]
    include: Vec<String>,
    /// Leave out files that match; may be repeated
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// How many pairs text shows [default: 20, or all with --all-pairs]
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
            Format::Csv => self.output.write(|out| plagiarism::write_csv(out, &report)),
            Format::Html => self.write_html(&report, &coursework, &loader),
        }
    }

    fn gather(&self) -> Result<Coursework> {
        let class = self.unpack(&self.path)?;
        let mut prior = Vec::new();
        for path in &self.prior {
            let name = path.file_name().unwrap_or(path.as_os_str());
            prior.push(PriorClass {
                label: name.to_string_lossy().into_owned(),
                unpacked: self.unpack(path)?,
            });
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
        Ok(Coursework::new(class, self.layout, prior, starter)?)
    }

    /// Leaves out the starter code and prior classes where they lie inside `path`.
    fn unpack(&self, path: &Path) -> Result<Unpacked> {
        // A submission's own .gitignore must not hide its code.
        let use_gitignore = false;
        let filter = Filter::new(&self.include, &self.exclude, use_gitignore)?;
        let others: Vec<_> = self
            .base
            .iter()
            .chain(&self.prior)
            .filter(|other| *other != path)
            .filter_map(|other| other.canonicalize().ok())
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
        Ok(class.finish(coursework, Listed::from_all_pairs(self.all_pairs)))
    }

    fn write_text(&self, report: &PlagiarismReport) -> Result<()> {
        let default = if self.all_pairs {
            usize::MAX
        } else {
            DEFAULT_TOP
        };
        let top = self.top.unwrap_or(default);
        self.output
            .write_styled(|out| plagiarism::write_text(out, report, top))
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

fn rosters_as_json(coursework: &Coursework) -> serde_json::Value {
    let mut submissions = Vec::new();
    for (roster, is_prior) in coursework.rosters() {
        for submission in &roster.submissions {
            let files: Vec<_> = submission.files.iter().map(|file| &file.path).collect();
            submissions.push(json!({
                "name": submission.name,
                "prior": is_prior,
                "files": files,
                "skipped": submission.skipped,
            }));
        }
    }
    json!({
        "summary": {"layout": coursework.class.layout},
        "submissions": submissions,
        "skipped": coursework.strays().collect::<Vec<_>>(),
    })
}
