use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use serde_json::json;

use super::input::Reading;
use super::output::{Output, progress};
use crate::detect::compare::{Comparison, Listed};
use crate::intake::{Filter, Layout, Roster, Unpacked, Unwrap, unpack_path};
use crate::report::html::{Choices, ClassViews, Site};
use crate::report::{self, Listing, plagiarism};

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
  clonehound compare submissions.zip --base starter --prior last-year --format html --output report.html")]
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
        let comparison = self.gather()?;
        if self.dry_run {
            return self.write_rosters(&comparison);
        }
        comparison
            .check_pairs()
            .map_err(|error| anyhow!("{error}; --dry-run shows what was found"))?;
        crate::system::use_huge_pages(true);
        let bar = progress("Reading", comparison.files().count());
        let loader = self.reading.loader()?;
        let report = comparison.run(&loader, |files| {
            bar.inc(files as u64);
            anyhow::Ok(())
        })?;
        drop(bar);
        let top = self
            .top
            .unwrap_or(if self.all_pairs { usize::MAX } else { 20 });
        match self.format {
            Format::Text => self
                .output
                .write_styled(|out| plagiarism::write_text(out, &report, top)),
            Format::Json => self.output.write(|out| report::write_json(out, &report)),
            Format::Html => {
                let files: HashMap<_, _> =
                    comparison.files().map(|file| (&*file.path, file)).collect();
                let site = Site::new(
                    None,
                    "Similarity report".into(),
                    Choices::default(),
                    |path| Listing::load(&loader, files.get(path)?),
                );
                self.output.write(|out| {
                    ClassViews::new(&site, &report, BTreeMap::new()).write_offline(out)
                })
            }
            Format::Csv => self.output.write(|out| plagiarism::write_csv(out, &report)),
        }
    }

    /// Leaves out the starter code and prior classes where they lie inside `path`.
    fn unpack(&self, path: &Path) -> Result<Unpacked> {
        // A submission's own .gitignore must not hide its code.
        let filter = Filter::new(&self.include, &self.exclude, false)?;
        let others = self
            .base
            .iter()
            .chain(&self.prior)
            .filter(|other| *other != path)
            .filter_map(|other| other.canonicalize().ok());
        unpack_path(
            path,
            &others.collect::<Vec<_>>(),
            &filter,
            &self.reading.intake(),
        )
        .with_context(|| format!("in {}", path.display()))
    }

    fn gather(&self) -> Result<Comparison> {
        let unwrap = if self.prior.is_empty() {
            Unwrap::Always
        } else {
            Unwrap::IfClass
        };
        let class = Roster::new(self.unpack(&self.path)?, self.layout, unwrap);
        let label = |path: &Path| {
            path.file_name()
                .unwrap_or(path.as_os_str())
                .to_string_lossy()
                .into_owned()
        };
        let prior = self
            .prior
            .iter()
            .map(|path| Ok((label(path), self.unpack(path)?)))
            .collect::<Result<Vec<_>>>()?;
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
        Ok(Comparison::new(
            class,
            prior,
            starter,
            if self.all_pairs {
                Listed::All
            } else {
                Listed::Top
            },
        )?)
    }

    fn write_rosters(&self, comparison: &Comparison) -> Result<()> {
        let rosters = || {
            std::iter::once((&comparison.class, false))
                .chain(comparison.prior.iter().map(|roster| (roster, true)))
        };
        ensure!(
            matches!(self.format, Format::Text | Format::Json),
            "--dry-run writes only text or json"
        );
        if matches!(self.format, Format::Text) {
            return self.output.write_styled(|out| {
                rosters()
                    .try_for_each(|(roster, prior)| plagiarism::write_roster(out, roster, prior))
            });
        }
        let submissions = rosters().flat_map(|(roster, prior)| {
            roster.submissions.iter().map(move |submission| {
                let files: Vec<_> = submission.files.iter().map(|file| &file.path).collect();
                json!({"name": submission.name, "prior": prior, "files": files, "skipped": submission.skipped})
            })
        });
        let skipped: Vec<_> = rosters().flat_map(|(roster, _)| &roster.skipped).collect();
        let listing = json!({"summary": {"layout": comparison.class.layout}, "submissions": submissions.collect::<Vec<_>>(), "skipped": skipped});
        self.output.write(|out| report::write_json(out, &listing))
    }
}
