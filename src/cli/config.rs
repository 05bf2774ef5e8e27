//! `clonehound.toml`: a project's options for `scan`, `check`, `push`, `lsp` and `mcp`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;

use super::input::{self, FileFlags, ProjectGlobs};
use super::output::warn;
use super::project;
use crate::detect::clones::{CloneOptions, FailOn};
use crate::intake::{ReadAs, repository_root};
use crate::report::terminal::printable;

pub const FILE_NAME: &str = "clonehound.toml";

#[derive(Clone, clap::Args)]
pub struct ConfigFlag {
    /// Read options from this file [default: clonehound.toml here, or else in the first PATH
    /// or above it in its repository]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

impl ConfigFlag {
    pub fn naming(config: Option<PathBuf>) -> Self {
        Self { config }
    }

    pub fn make_absolute(&mut self) -> Result<()> {
        self.config = self.config.as_deref().map(project::real).transpose()?;
        Ok(())
    }

    /// The file that counts, if there is one.
    pub fn path(&self, first_path: &Path) -> Option<PathBuf> {
        self.config.clone().or_else(|| find(first_path))
    }

    /// Adds the file's choice of files to that of the flags, and returns all that it says.
    pub fn apply(&self, first_path: &Path, files: &mut FileFlags) -> Result<Config> {
        let Some(path) = self.path(first_path) else {
            return Ok(Config::default());
        };
        let config = Config::read(&path).with_context(|| format!("in {}", path.display()))?;
        if self.config.is_none() {
            let path = printable(&path.to_string_lossy());
            warn(format_args!("Using the options in {path}"));
        }
        let folder = path.parent().filter(|folder| *folder != "");
        files.project = ProjectGlobs {
            folder: Some(project::real(folder.unwrap_or(Path::new(".")))?),
            include: Vec::new(),
            exclude: config.exclude.clone(),
        };
        if files.include.is_empty() {
            files.project.include.clone_from(&config.include);
        }
        files.no_gitignore |= config.no_gitignore;
        Ok(config)
    }
}

fn find(first_path: &Path) -> Option<PathBuf> {
    [PathBuf::from(FILE_NAME), first_path.join(FILE_NAME)]
        .into_iter()
        .find(|path| path.is_file())
        .or_else(|| find_above(first_path))
}

/// Outside a repository, a file further up belongs to something else.
fn find_above(first_path: &Path) -> Option<PathBuf> {
    let mut start = project::real(first_path).ok()?;
    let root = repository_root(&start)?;
    // Which file a hook happens to name first must not decide the options.
    let here = project::here().ok()?;
    if start.is_file() && here.starts_with(&root) {
        start = here;
    }
    let mut folders = start.ancestors().take_while(|up| up.starts_with(&root));
    let folder = folders.find(|folder| folder.join(FILE_NAME).is_file())?;
    Some(
        project::way_up(folder)
            .unwrap_or(folder.into())
            .join(FILE_NAME),
    )
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Config {
    include: Vec<String>,
    exclude: Vec<String>,
    no_gitignore: bool,
    read_as: Vec<String>,
    pub fail_over: Option<f64>,
    pub all_languages: bool,
    pub fail_on: Option<FailOn>,
    #[serde(flatten)]
    pub options: CloneOptions,
    /// Whatever no other field takes.
    #[serde(flatten)]
    unknown: toml::Table,
}

impl Config {
    /// The rules of `read_as`, counting from the file's `folder`.
    pub fn read_as(&self, folder: Option<&Path>) -> Result<Vec<ReadAs>> {
        let read = |rule: &String| {
            ReadAs::new(rule, folder).with_context(|| format!("read_as in {FILE_NAME}: {rule:?}"))
        };
        self.read_as.iter().map(read).collect()
    }

    fn read(path: &Path) -> Result<Self> {
        let table: toml::Table = toml::from_str(&input::read_text(path)?)?;
        let mut config = toml::Table::new();
        for (written, value) in table {
            // Both `min-tokens` and `min_tokens` are allowed.
            let option = toml::Table::from_iter([(written.replace('-', "_"), value)]);
            Self::check_alone(&written, option.clone())?;
            config.extend(option);
        }
        Ok(config.try_into()?)
    }

    /// Tries one option on its own, since an error inside a flattened struct names no field.
    fn check_alone(written: &str, option: toml::Table) -> Result<()> {
        let alone: Self = match option.try_into() {
            Ok(alone) => alone,
            Err(error) => bail!("{written}: {}", error.message()),
        };
        ensure!(
            alone.unknown.is_empty(),
            "unknown option `{written}`: use fail_over, fail_on, all_languages, read_as, or a \
             flag that `clonehound scan --help` lists under Detection or Files"
        );
        Ok(())
    }
}
