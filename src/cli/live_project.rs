//! What `lsp` and `mcp` share: flags that are joined with `clonehound.toml` again and again.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use toml_edit::{Array, DocumentMut};

use super::config::{ConfigFlag, FILE_NAME};
use super::input;
use super::project_flags::ProjectFlags;
use crate::detect::clones::FailOn;
use crate::editor::{self, Project, Settings};
use crate::intake::repository_root;

#[derive(clap::Args)]
pub struct LiveProject {
    /// Which added clones would fail a check [default: errors]
    #[arg(long, value_enum, value_name = "WHICH")]
    fail_on: Option<FailOn>,
    #[command(flatten)]
    flags: ProjectFlags,
}

pub fn refused(error: anyhow::Error) -> editor::Error {
    editor::Error::Refused(format!("{error:#}"))
}

impl LiveProject {
    /// Makes `folder` the current one. `--config` still names the file that it did.
    pub fn enter(&mut self, folder: &Path) -> Result<()> {
        self.flags.config.make_absolute()?;
        Ok(std::env::set_current_dir(folder)?)
    }

    /// The flags with the file as it is now.
    pub fn now(&self, folders: &[PathBuf]) -> Result<(ProjectFlags, FailOn)> {
        let mut flags = self.flags.clone();
        // A file that is named is used without a word.
        flags.config = ConfigFlag::naming(flags.config.path(&folders[0]));
        let config = flags.apply_config(folders)?;
        Ok((flags, self.fail_on.or(config.fail_on).unwrap_or_default()))
    }

    fn read_settings(&self, folders: &[PathBuf]) -> Result<Settings> {
        let file = self.flags.config.path(&folders[0]);
        let written = file.map(|file| input::read_text(&file)).transpose()?;
        let (flags, fail_on) = self.now(folders)?;
        Ok(Settings {
            folders: folders.into(),
            filter: flags.files.filter()?,
            intake: flags.reading.intake(),
            cache: flags.reading.cache_folder(),
            options: flags.options,
            fail_on,
            written: written.unwrap_or_default(),
        })
    }
}

impl Project for LiveProject {
    fn settings(&self, folders: &[PathBuf]) -> editor::Result<Settings> {
        self.read_settings(folders).map_err(refused)
    }

    /// A new file goes to the repository's root, where a check in CI finds it too.
    fn accept(&self, folders: &[PathBuf], id: &str) -> editor::Result<PathBuf> {
        let first = &folders[0];
        let root = repository_root(first).unwrap_or(first.clone());
        let file = self.flags.config.path(first);
        let file = file.unwrap_or(root.join(FILE_NAME));
        let written = add_accepted(&file, id);
        let written = written.with_context(|| format!("cannot accept it in {}", file.display()));
        written.map(|()| file).map_err(refused)
    }
}

/// Keeps the file's comments and layout.
fn add_accepted(file: &Path, id: &str) -> Result<()> {
    let is_id = !id.is_empty() && id.chars().all(|it| it.is_ascii_alphanumeric() || it == '-');
    ensure!(is_id, "{id:?} is no id of a clone");
    let text = if file.exists() {
        input::read_text(file)?
    } else {
        String::new()
    };
    let mut document: DocumentMut = text.parse()?;
    let accept = document
        .entry("accept")
        .or_insert(toml_edit::value(Array::new()));
    let ids = accept.as_array_mut().context("`accept` is no list")?;
    if !ids.iter().any(|listed| listed.as_str() == Some(id)) {
        ids.push(id);
    }
    let mut edited = document.to_string();
    if text.contains("\r\n") {
        edited = edited.replace("\r\n", "\n").replace('\n', "\r\n");
    }
    Ok(std::fs::write(file, edited)?)
}
