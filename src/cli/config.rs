//! `clonehound.toml`: a project's options for `scan`, `check` and `push`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;

use super::input::{self, FileFlags};
use super::output::warn;
use crate::detect::clones::{CloneOptions, FailOn};

const FILE_NAME: &str = "clonehound.toml";

#[derive(clap::Args)]
pub struct ConfigFlag {
    /// Read options from this file [default: clonehound.toml here, or else in the first PATH]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

impl ConfigFlag {
    /// Adds the file's choice of files to that of the flags, and returns all that it says.
    pub fn apply(&self, first_path: &Path, files: &mut FileFlags) -> Result<Config> {
        let Some(path) = self.config.clone().or_else(|| find(first_path)) else {
            return Ok(Config::default());
        };
        let config = Config::read(&path).with_context(|| format!("in {}", path.display()))?;
        if self.config.is_none() {
            warn(format_args!("Using the options in {}", path.display()));
        }
        if files.include.is_empty() {
            files.include.clone_from(&config.include);
        }
        files.exclude.extend_from_slice(&config.exclude);
        files.no_gitignore |= config.no_gitignore;
        Ok(config)
    }
}

fn find(first_path: &Path) -> Option<PathBuf> {
    [PathBuf::from(FILE_NAME), first_path.join(FILE_NAME)]
        .into_iter()
        .find(|path| path.is_file())
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Config {
    include: Vec<String>,
    exclude: Vec<String>,
    no_gitignore: bool,
    pub fail_over: Option<f64>,
    pub fail_on: Option<FailOn>,
    #[serde(flatten)]
    pub options: CloneOptions,
    /// Whatever no other field takes.
    #[serde(flatten)]
    unknown: toml::Table,
}

impl Config {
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
            "unknown option `{written}`: use fail_over, fail_on, or a flag that \
             `clonehound scan --help` lists under Detection or Files"
        );
        Ok(())
    }
}
