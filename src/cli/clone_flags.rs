//! What `scan` and `check` share: their flags, the scan itself, and writing its report.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;

use super::config::Config;
use super::input;
use super::output::{Output, warn};
use super::project::Checkout;
use super::project_flags::ProjectFlags;
use crate::detect::clones::{self, CloneReport, Findings};
use crate::intake::{Document, Entry, Inventory, Loader, RawFile, Skipped};
use crate::report::html::{Choices, Site};
use crate::report::{CloneFormat, CloneWriter, Listing, Notebooks, Purpose, Sources};
use crate::system;

/// For more tokens than this, the speed of huge pages is worth the memory that they waste.
const LARGE_SCAN_TOKENS: usize = 2_000_000;

pub const NO_SOURCE: &str = "no source file was found; check the paths, --include and --exclude";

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
    pub project: ProjectFlags,
    /// Parse every file, even where the lexer is sure of it: slower, with the same findings
    #[arg(long, help_heading = "Input")]
    always_parse: bool,
    #[arg(skip)]
    checkout: Option<Checkout>,
    /// The files that a report cannot quote by opening their names.
    #[arg(skip)]
    elsewhere: HashMap<String, Entry>,
}

impl CloneFlags {
    /// Fills in what the flags leave open. Returns the file, for what only one command reads.
    pub fn apply_config(&mut self, paths: &[PathBuf]) -> Result<Config> {
        let config = self.project.apply_config(paths)?;
        self.checkout = Checkout::of_job(&paths[0]);
        Ok(config)
    }

    pub fn loader(&self) -> Result<Loader> {
        let mut loader = self.project.reading.loader()?;
        loader.lexes_first = !self.always_parse;
        Ok(loader)
    }

    /// A pre-commit hook may name only files that are no code, but a folder without any is a
    /// mistake.
    pub fn lacks_source(&self, paths: &[PathBuf], inventory: &Inventory) -> bool {
        let intake = self.project.reading.intake();
        let has_code = inventory
            .entries
            .iter()
            .any(|entry| entry.may_be_code(&intake));
        !has_code && paths.iter().any(|path| path.is_dir())
    }

    /// Has the report quote these files as they were read.
    pub fn quote_from(&mut self, inventory: &Inventory) {
        for entry in &inventory.entries {
            if entry.from_git.is_some() || entry.on_disk.to_str().is_none() {
                self.elsewhere.insert(entry.path.clone(), entry.clone());
            }
        }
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
        Ok((
            clones::scan(documents, self.project.options.clone())?,
            skipped,
        ))
    }

    /// Writes the report in the chosen format.
    pub fn write(&self, loader: &Loader, mut report: CloneReport, purpose: Purpose) -> Result<()> {
        let is_check = purpose != Purpose::Scan;
        let local_names = self.start_paths_at_checkout(&mut report);
        let intake = &loader.intake;
        let read = |path: &str| {
            let path = local_names.get(path).map_or(path, String::as_str);
            match self.elsewhere.get(path) {
                Some(entry) => Some(entry.read(intake).ok()?.bytes),
                None => std::fs::read(path).ok(),
            }
        };
        let sources = Sources::new(|path| intake.source(path, &read(path)?).ok());
        let notebooks = Notebooks::new(|path| Some(intake.decode(&read(path)?).ok()?.into()));
        let terminal = terminal_size::terminal_size_of(std::io::stdout());
        let terminal = terminal.filter(|_| !self.output.is_file());
        let read_listing = |path: &str| {
            let file = RawFile {
                path: path.into(),
                bytes: read(path)?,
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
        let written = match self.format {
            CloneFormat::Text | CloneFormat::Github => self
                .output
                .write_styled(|out| writer.write(self.format, out)),
            _ => self.output.write(|out| writer.write(self.format, out)),
        };
        // The process is about to end, which frees a large report much sooner.
        drop(writer);
        std::mem::forget(report);
        written
    }

    /// Renames the files for the formats of CI. Returns the old name of each new one.
    fn start_paths_at_checkout(&self, report: &mut CloneReport) -> HashMap<String, String> {
        use CloneFormat::{Github, Gitlab, Sarif};
        let mut local_names = HashMap::new();
        let (Some(checkout), Github | Gitlab | Sarif) = (&self.checkout, self.format) else {
            return local_names;
        };
        for path in report.local_paths_mut() {
            if let Some(name) = checkout.name(path) {
                local_names.insert(name.clone(), std::mem::replace(path, name));
            }
        }
        local_names
    }
}
