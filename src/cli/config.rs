//! The options that `scan` and `check` share, from flags and from `clonehound.toml`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;

use super::input::{self, FileFlags, Reading};
use super::output::Output;
use crate::detect::clones::{self, CloneOptions, CloneReport, Findings};
use crate::detect::{Document, Loader};
use crate::intake::{Listing, RawFile, Skipped};
use crate::report::html::{Choices, Site};
use crate::report::{self, CloneFormat, CloneWriter, Sources};

const FILE_NAME: &str = "clonehound.toml";

#[derive(Default, Deserialize)]
#[serde(default)]
struct Config {
    include: Vec<String>,
    exclude: Vec<String>,
    no_gitignore: bool,
    fail_over: Option<f64>,
    #[serde(flatten)]
    options: CloneOptions,
    #[serde(flatten)]
    unknown: toml::Table,
}

impl Config {
    fn read(path: &Path) -> Result<Self> {
        let table: toml::Table = toml::from_str(&input::read_text(path)?)?;
        let mut config = toml::Table::new();
        // Each option is tried alone, because an error inside a flattened struct does not name its field.
        for (written, value) in table {
            let option = toml::Table::from_iter([(written.replace('-', "_"), value)]);
            match option.clone().try_into::<Self>() {
                Err(error) => bail!("{written}: {}", error.message()),
                Ok(alone) => ensure!(
                    alone.unknown.is_empty(),
                    "unknown option `{written}`: the options are the flags of `clonehound scan --help`"
                ),
            }
            config.extend(option);
        }
        Ok(config.try_into()?)
    }
}

#[derive(clap::Args)]
pub struct CloneFlags {
    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    pub format: CloneFormat,
    #[command(flatten)]
    output: Output,
    /// How many groups text and Markdown show
    #[arg(long, value_name = "COUNT", default_value_t = 50)]
    top: usize,
    /// Read options from this file [default: clonehound.toml here or in the first PATH]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    #[command(flatten)]
    pub options: CloneOptions,
    #[command(flatten)]
    pub files: FileFlags,
    #[command(flatten)]
    pub reading: Reading,
}

impl CloneFlags {
    /// Fills in what the flags leave open. Returns the file's `fail_over`.
    pub fn apply_config(&mut self, paths: &[PathBuf]) -> Result<Option<f64>> {
        let places = [PathBuf::from(FILE_NAME)].into_iter().chain(paths.first().map(|path| path.join(FILE_NAME)));
        let Some(path) = self.config.clone().or_else(|| places.into_iter().find(|path| path.is_file())) else {
            return Ok(None);
        };
        let config = Config::read(&path).with_context(|| format!("in {}", path.display()))?;
        self.options = std::mem::take(&mut self.options).or(config.options);
        if self.files.include.is_empty() {
            self.files.include = config.include;
        }
        self.files.exclude.extend(config.exclude);
        self.files.no_gitignore |= config.no_gitignore;
        Ok(config.fail_over)
    }

    /// Scans the listed files, showing each document to `observe`.
    pub fn scan(
        &self,
        loader: &Loader,
        listing: Listing,
        mut observe: impl FnMut(&Arc<Document>),
    ) -> Result<(Findings, Vec<Skipped>)> {
        let mut documents = Vec::new();
        let skipped = input::load(loader, listing, |document| {
            let document = Arc::new(document);
            observe(&document);
            documents.push(document);
            Ok(())
        })?;
        loader.pool.dismiss_idle();
        Ok((clones::scan(documents, self.options.clone())?, skipped))
    }

    pub fn write(&self, loader: &Loader, report: &CloneReport, is_check: bool) -> Result<()> {
        let sources = Sources::new(|path| self.reading.intake.source(path, &std::fs::read(path).ok()?).ok());
        let read = |path: &str| {
            report::Listing::load(loader, &RawFile { path: path.into(), bytes: std::fs::read(path).ok()? })
        };
        let site =
            Site::new(None, if is_check { "Added clones" } else { "Clone report" }.into(), Choices::default(), read);
        let writer = CloneWriter { report, sources, site, is_check, top: self.top };
        match self.format {
            CloneFormat::Text | CloneFormat::Github => self.output.write_styled(|out| writer.write(self.format, out)),
            _ => self.output.write(|out| writer.write(self.format, out)),
        }
    }
}
