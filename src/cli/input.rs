//! Which files a command reads, and how it turns them into documents.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::builder::FalseyValueParser;

use super::flags::IntakeFlags;
use super::output::progress;
use crate::intake::{self, Document, Filter, Intake, Inventory, Loader, ReadAs, Skipped};

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Files")]
pub struct FileFlags {
    /// Read only files that match; may be repeated
    #[arg(long, value_name = "GLOB")]
    pub include: Vec<String>,
    /// Leave out files that match; may be repeated
    #[arg(long, value_name = "GLOB")]
    pub exclude: Vec<String>,
    /// Also read what .gitignore lists
    #[arg(long)]
    pub no_gitignore: bool,
    #[arg(skip)]
    pub project: ProjectGlobs,
}

/// The globs of `clonehound.toml`.
#[derive(Clone, Default)]
pub struct ProjectGlobs {
    /// The folder of that file, from which they count: absolute, and without links.
    pub folder: Option<PathBuf>,
    pub include: Vec<String>,
    pub exclude: Vec<String>,
}

impl FileFlags {
    pub fn filter(&self) -> Result<Filter> {
        let use_gitignore = !self.no_gitignore;
        let mut filter = Filter::new(&self.include, &self.exclude, use_gitignore)?;
        let project = &self.project;
        filter.add(
            project.folder.as_deref(),
            &project.include,
            &project.exclude,
        )?;
        Ok(filter)
    }

    /// The files below `roots`, named from the current folder.
    pub fn list(&self, roots: &[PathBuf]) -> Result<Inventory> {
        Ok(intake::list(roots, Path::new("."), &self.filter()?)?)
    }
}

/// How a command reads code on this machine.
#[derive(Clone, clap::Args)]
pub struct Reading {
    #[command(flatten)]
    input: IntakeFlags,
    /// Neither read nor write the token cache
    #[arg(
        long,
        env = "CLONEHOUND_NO_CACHE",
        value_parser = FalseyValueParser::new(),
        help_heading = "Input",
    )]
    no_cache: bool,
    /// Where to cache tokens [default: clonehound in the user's cache folder]
    #[arg(
        long,
        value_name = "DIR",
        env = "CLONEHOUND_CACHE_DIR",
        help_heading = "Input"
    )]
    cache_dir: Option<PathBuf>,
}

impl Reading {
    pub fn intake(&self) -> Intake {
        self.input.intake()
    }

    /// Adds rules that yield to those of the flags.
    pub fn fall_back_on(&mut self, rules: Vec<ReadAs>) {
        self.input.read_as.splice(..0, rules);
    }

    pub fn loader(&self) -> Result<Loader> {
        let mut loader = Loader::new(self.intake())?;
        loader.cache_in(self.cache_folder());
        Ok(loader)
    }

    pub fn cache_folder(&self) -> Option<PathBuf> {
        if self.no_cache {
            return None;
        }
        match &self.cache_dir {
            Some(folder) => Some(folder.clone()),
            None => Some(dirs::cache_dir()?.join("clonehound")),
        }
    }
}

/// Gives the listed files to `consume` in order, showing progress. Returns all that was left out.
pub fn load(
    loader: &Loader,
    inventory: Inventory,
    mut consume: impl FnMut(Document) -> Result<()>,
) -> Result<Vec<Skipped>> {
    let bar = progress("Reading", inventory.entries.len());
    let mut skipped = inventory.skipped;
    for loaded in loader.load_entries(&inventory.entries, || bar.inc(1))? {
        match loaded {
            Ok(document) => consume(document)?,
            Err(skip) => skipped.push(skip),
        }
    }
    skipped.sort();
    Ok(skipped)
}

/// The bytes of a file, or of standard input for `-`.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = if path == "-" {
        std::io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        std::fs::read(path)
    };
    read.with_context(|| format!("cannot read {}", path.display()))
}

/// The text of a file in any encoding, or of standard input for `-`.
pub fn read_text(path: &Path) -> Result<String> {
    let bytes = read_bytes(path)?;
    let text = intake::decode(&bytes).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(text.into_owned())
}
