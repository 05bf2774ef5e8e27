//! What `scan` and `check` share: their flags, the scan itself, and writing its report.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;

use super::config::ConfigFlag;
use super::flags::DetectionFlags;
use super::input::{self, FileFlags, Reading};
use super::output::{Output, warn};
use crate::detect::clones::{self, CloneOptions, CloneReport, Findings};
use crate::intake::{self, Document, Inventory, Loader, RawFile, Skipped};
use crate::report::html::{Choices, Site};
use crate::report::{CloneFormat, CloneWriter, Listing, Sources};
use crate::system;

/// From here on, the speed of huge pages is worth the memory that they waste.
const LARGE_SCAN_TOKENS: usize = 2_000_000;

#[derive(clap::Args)]
pub struct CloneFlags {
    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    pub format: CloneFormat,
    #[command(flatten)]
    output: Output,
    /// How many clones text and Markdown show
    #[arg(long, value_name = "COUNT", default_value_t = 50)]
    top: usize,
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
    /// Fills in what the flags leave open. Returns the file's `fail_over`.
    pub fn apply_config(&mut self, paths: &[PathBuf]) -> Result<Option<f64>> {
        let config = self.config.apply(&paths[0], &mut self.files)?;
        self.options = self.detection.options().or(config.options);
        Ok(config.fail_over)
    }

    /// A pre-commit hook may name only files that are no code, but a folder without any is a mistake.
    pub fn list(&self, paths: &[PathBuf]) -> Result<Inventory> {
        let inventory = self.files.list(paths)?;
        let has_code = inventory
            .entries
            .iter()
            .any(|entry| entry.may_be_code(&self.reading.intake()));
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
        system::use_huge_pages(
            documents
                .iter()
                .map(|document| document.tokens.len())
                .sum::<usize>()
                > LARGE_SCAN_TOKENS,
        );
        Ok((clones::scan(documents, self.options.clone())?, skipped))
    }

    pub fn write(&self, loader: &Loader, mut report: CloneReport, is_check: bool) -> Result<()> {
        if matches!(
            self.format,
            CloneFormat::Github | CloneFormat::Gitlab | CloneFormat::Sarif
        ) && let Some(folder) = place_in_checkout()
        {
            let inside = report
                .local_paths_mut()
                .filter(|path| Path::new(path).is_relative() && !path.starts_with("../"));
            inside.for_each(|path| *path = intake::with_slashes(&folder.join(&path)));
        }
        let sources = Sources::new(|path| {
            self.reading
                .intake()
                .source(path, &std::fs::read(path).ok()?)
                .ok()
        });
        let read = |path: &str| {
            Listing::load(
                loader,
                &RawFile {
                    path: path.into(),
                    bytes: std::fs::read(path).ok()?,
                },
            )
        };
        let site = Site::new(
            None,
            if is_check {
                "Added clones"
            } else {
                "Clone report"
            }
            .into(),
            Choices::default(),
            read,
        );
        let writer = CloneWriter {
            report: &report,
            sources,
            site,
            is_check,
            top: self.top,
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

/// On GitHub and GitLab, the way from the root of the checkout to the current folder. Both want paths from there.
fn place_in_checkout() -> Option<PathBuf> {
    let root = ["GITHUB_WORKSPACE", "CI_PROJECT_DIR"]
        .into_iter()
        .find_map(std::env::var_os)?;
    Some(
        std::fs::canonicalize(".")
            .ok()?
            .strip_prefix(std::fs::canonicalize(root).ok()?)
            .ok()?
            .into(),
    )
}
