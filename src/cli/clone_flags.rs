//! What `scan` and `check` share: their flags, the scan itself, and writing its report.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;

use super::config::{Config, ConfigFlag};
use super::flags::DetectionFlags;
use super::input::{self, FileFlags, Reading};
use super::output::{Output, warn};
use crate::detect::clones::{self, CloneOptions, CloneReport, Findings};
use crate::intake::{self, Document, Inventory, Loader, RawFile, Skipped};
use crate::report::html::{Choices, Site};
use crate::report::{CloneFormat, CloneWriter, Listing, Notebooks, Purpose, Sources};
use crate::system;

/// For more tokens than this, the speed of huge pages is worth the memory that they waste.
const LARGE_SCAN_TOKENS: usize = 2_000_000;

#[derive(clap::Args)]
pub struct CloneFlags {
    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    pub format: CloneFormat,
    #[command(flatten)]
    output: Output,
    /// How many clones text and Markdown show; with --notes, as many notes again
    #[arg(long, value_name = "COUNT", default_value_t = 10)]
    top: usize,
    /// List the notes in text and Markdown, instead of only counting them
    #[arg(long)]
    notes: bool,
    #[command(flatten)]
    config: ConfigFlag,
    #[command(flatten)]
    detection: DetectionFlags,
    /// The flags' options, and after `apply_config` also the file's.
    #[arg(skip)]
    pub options: CloneOptions,
    #[command(flatten)]
    pub files: FileFlags,
    #[command(flatten)]
    pub reading: Reading,
}

impl CloneFlags {
    /// Fills in what the flags leave open. Returns the file, for what only one command reads.
    pub fn apply_config(&mut self, paths: &[PathBuf]) -> Result<Config> {
        let config = self.config.apply(&paths[0], &mut self.files)?;
        self.options = self.detection.options().or(config.options.clone());
        Ok(config)
    }

    /// A pre-commit hook may name only files that are no code, but a folder without any is a
    /// mistake.
    pub fn list(&self, paths: &[PathBuf]) -> Result<Inventory> {
        let inventory = self.files.list(paths)?;
        let intake = self.reading.intake();
        let has_code = inventory
            .entries
            .iter()
            .any(|entry| entry.may_be_code(&intake));
        if !has_code && paths.iter().any(|path| path.is_dir()) {
            warn(format_args!(
                "warning: no source file was found; check the paths, --include and --exclude"
            ));
        }
        Ok(inventory)
    }

    /// Scans the listed files, showing each document to `observe`.
    pub fn scan(
        &self,
        loader: &Loader,
        inventory: Inventory,
        mut observe: impl FnMut(&Arc<Document>),
    ) -> Result<(Findings, Vec<Skipped>)> {
        let mut documents = Vec::new();
        let skipped = input::load(loader, inventory, |document| {
            let document = Arc::new(document);
            observe(&document);
            documents.push(document);
            Ok(())
        })?;
        loader.pool.dismiss_idle();
        let tokens: usize = documents.iter().map(|document| document.tokens.len()).sum();
        system::use_huge_pages(tokens > LARGE_SCAN_TOKENS);
        Ok((clones::scan(documents, self.options.clone())?, skipped))
    }

    /// Writes the report in the chosen format.
    pub fn write(&self, loader: &Loader, mut report: CloneReport, purpose: Purpose) -> Result<()> {
        let is_check = purpose != Purpose::Scan;
        let paths_here: Vec<_> = report.local_paths_mut().map(|path| path.clone()).collect();
        if matches!(
            self.format,
            CloneFormat::Github | CloneFormat::Gitlab | CloneFormat::Sarif
        ) {
            start_paths_at_checkout(&mut report);
        }
        let intake = self.reading.intake();
        let sources = Sources::new(|path| {
            let bytes = std::fs::read(path).ok()?;
            intake.source(path, &bytes).ok()
        });
        // The report may now name a file by another path than the one that opens it.
        let reported_paths = report.local_paths_mut().map(|path| path.clone());
        let on_disk: HashMap<_, _> = reported_paths.zip(paths_here).collect();
        let notebooks = Notebooks::new(|path| {
            let bytes = std::fs::read(on_disk.get(path)?).ok()?;
            Some(intake.decode(&bytes).ok()?.into())
        });
        let terminal = terminal_size::terminal_size_of(std::io::stdout());
        let terminal = terminal.filter(|_| !self.output.is_file());
        let read_listing = |path: &str| {
            let file = RawFile {
                path: path.into(),
                bytes: std::fs::read(path).ok()?,
            };
            Listing::load(loader, &file)
        };
        let title = if is_check {
            "Added clones"
        } else {
            "Clone report"
        };
        let site = Site::new(None, title.into(), Choices::default(), read_listing);
        let writer = CloneWriter {
            report: &report,
            sources,
            notebooks,
            site,
            purpose,
            top: self.top,
            notes: self.notes,
            columns: terminal.map(|(width, _)| width.0.into()),
        };
        // A failing job's log should say why it fails.
        if is_check && self.output.is_file() {
            warn(format_args!("{}", writer.headline()));
        }
        match self.format {
            CloneFormat::Text | CloneFormat::Github => self
                .output
                .write_styled(|out| writer.write(self.format, out)),
            _ => self.output.write(|out| writer.write(self.format, out)),
        }
    }
}

/// GitHub and GitLab want paths from the root of the checkout: when a job runs in `backend`,
/// `app.py` must be reported as `backend/app.py`.
fn start_paths_at_checkout(report: &mut CloneReport) {
    let Some(folder) = place_in_checkout() else {
        return;
    };
    for path in report.local_paths_mut() {
        if Path::new(path).is_relative() && !path.starts_with("../") {
            *path = intake::with_slashes(&folder.join(&path));
        }
    }
}

/// In a job on GitHub or GitLab, the way from the root of the checkout to the current folder.
fn place_in_checkout() -> Option<PathBuf> {
    let checkout = ["GITHUB_WORKSPACE", "CI_PROJECT_DIR"]
        .into_iter()
        .find_map(std::env::var_os)?;
    let checkout = std::fs::canonicalize(checkout).ok()?;
    let here = std::fs::canonicalize(".").ok()?;
    Some(here.strip_prefix(checkout).ok()?.into())
}
