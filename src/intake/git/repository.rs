//! Finds the repository that holds a path, and runs git in it.
//!
//! Git tells a hook about its repository through the environment, in a way that is right only in
//! the folder where the hook starts. With `GIT_DIR` alone, git takes any current folder for the
//! root, and `GIT_INDEX_FILE` may be relative. So no command inherits these variables. Each gets
//! absolute ones, and only in the repository that they are meant for.

use std::ffi::OsString;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::system::real_path;

const LOCATING_VARIABLES: [&str; 4] = [
    "GIT_DIR",
    "GIT_WORK_TREE",
    "GIT_INDEX_FILE",
    "GIT_COMMON_DIR",
];

#[derive(Debug, thiserror::Error)]
pub enum GitError {
    #[error("cannot read {}", .0.display())]
    Unreadable(PathBuf, #[source] io::Error),
    #[error("--since and --staged need git, which cannot be run")]
    NotInstalled(#[source] io::Error),
    #[error("--since and --staged need a git repository (without one, use --baseline)")]
    NoRepository,
    #[error(
        "this is a shallow clone, which lacks {0} or the commit that it shares with HEAD: fetch \
         the history (`git fetch --unshallow`, `fetch-depth: 0` on GitHub, `GIT_DEPTH: 0` on \
         GitLab)"
    )]
    Shallow(String),
    #[error("{0} and HEAD have no commit in common")]
    Unrelated(String),
    #[error(
        "git knows no commit {0:?}: check the name, or fetch it first; if a force push removed \
         it, an empty --since measures from the default branch"
    )]
    UnknownCommit(String),
    #[error(
        "--since names no commit, and no default branch was found: name a branch in --since or \
         in CI_DEFAULT_BRANCH"
    )]
    NoDefaultBranch,
    #[error("git lacks a version of the changed file {}: fetch it first", .0.display())]
    MissingVersion(PathBuf),
    #[error("{} has a merge conflict: resolve it first", .0.display())]
    Conflict(PathBuf),
    /// What git wrote to its standard error.
    #[error("git failed: {0}")]
    Failed(String),
    #[error(transparent)]
    Io(#[from] io::Error),
}

#[derive(Clone)]
pub struct Repository {
    /// The top of the working tree: absolute, and without links.
    pub root: PathBuf,
    variables: Vec<(&'static str, OsString)>,
}

/// The top of the innermost working tree that holds `real`, an absolute path without links.
pub fn repository_root(real: &Path) -> Option<PathBuf> {
    Some(Repository::holding(real)?.root)
}

/// Whether `git worktree add` made this folder.
pub fn is_linked_worktree(folder: &Path) -> bool {
    let Ok(link) = std::fs::read_to_string(folder.join(".git")) else {
        return false;
    };
    // A submodule has such a link too, but shares its objects with no other checkout.
    link.strip_prefix("gitdir:")
        .is_some_and(|target| folder.join(target.trim()).join("commondir").exists())
}

impl Repository {
    /// `real` is absolute and without links. This runs no git.
    pub fn holding(real: &Path) -> Option<Self> {
        let found = Self::discover(real);
        let Some(current) = Self::from_environment() else {
            return found;
        };
        let is_elsewhere = found
            .as_ref()
            .is_some_and(|found| !current.root.starts_with(&found.root));
        if is_elsewhere || !real.starts_with(&current.root) {
            return found;
        }
        Some(current)
    }

    fn discover(real: &Path) -> Option<Self> {
        let is_root =
            |folder: &&Path| folder.join(".git").is_file() || folder.join(".git/HEAD").exists();
        Some(Self {
            root: real.ancestors().find(is_root)?.into(),
            variables: Vec::new(),
        })
    }

    /// The repository that the environment speaks of, or else that of the current folder.
    fn from_environment() -> Option<Self> {
        let here = real_path(".").ok()?;
        let real = |name| real_path(std::env::var_os(name)?).ok();
        let apart = |git_dir: PathBuf, root: PathBuf| Self {
            variables: vec![
                ("GIT_DIR", git_dir.into()),
                ("GIT_WORK_TREE", root.clone().into()),
            ],
            root,
        };
        let mut repository = match (real("GIT_DIR"), real("GIT_WORK_TREE")) {
            (Some(git_dir), Some(root)) => apart(git_dir, root),
            (Some(git_dir), None) => Self::discover(&here).unwrap_or_else(|| apart(git_dir, here)),
            (None, _) => Self::discover(&here)?,
        };
        // `git commit -a` and `git commit FILE` stage into an index of their own.
        if let Some(index) = std::env::var_os("GIT_INDEX_FILE").filter(|path| !path.is_empty()) {
            let index = repository.root.join(index);
            repository.variables.push(("GIT_INDEX_FILE", index.into()));
        }
        Some(repository)
    }

    /// The same repository, with the `.gitattributes` of another tree. Git before 2.41 ignores it.
    pub(super) fn with_attributes_of(&self, tree: &str) -> Self {
        let mut repository = self.clone();
        repository.variables.push(("GIT_ATTR_SOURCE", tree.into()));
        repository
    }

    /// Every file in the index.
    pub fn tracked(&self) -> Result<Vec<PathBuf>, GitError> {
        self.paths(&["ls-files", "-z"])
    }

    /// The output of a command that ends each path with a NUL, made absolute.
    pub(super) fn paths(&self, arguments: &[&str]) -> Result<Vec<PathBuf>, GitError> {
        let output = self.run(arguments)?;
        Ok(fields(&output).map(|path| self.on_disk(path)).collect())
    }

    pub(super) fn on_disk(&self, path: &[u8]) -> PathBuf {
        self.root.join(os_string(path))
    }

    pub(super) fn text(&self, arguments: &[&str]) -> Result<String, GitError> {
        let output = self.run(arguments)?;
        Ok(String::from_utf8_lossy(&output).trim_end().into())
    }

    pub(super) fn run(&self, arguments: &[&str]) -> Result<Vec<u8>, GitError> {
        output(self.command().args(arguments))
    }

    pub(super) fn run_on(&self, arguments: &[&str], input: &[u8]) -> Result<Vec<u8>, GitError> {
        // With a pipe, git and this process could each wait for the other to read.
        let mut file = tempfile::tempfile()?;
        file.write_all(input)?;
        file.rewind()?;
        output(self.command().args(arguments).stdin(file))
    }

    pub(super) fn command(&self) -> Command {
        let mut command = Command::new("git");
        for name in LOCATING_VARIABLES {
            command.env_remove(name);
        }
        // Listing the files of a downloaded folder must not run a program that its settings name.
        command.args(["-c", "core.fsmonitor="]);
        command.envs(self.variables.iter().cloned());
        command.current_dir(&self.root).stdin(Stdio::null());
        command
    }
}

pub(super) fn output(command: &mut Command) -> Result<Vec<u8>, GitError> {
    let output = command.output().map_err(GitError::NotInstalled)?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    let message = String::from_utf8_lossy(&output.stderr);
    Err(GitError::Failed(match message.trim() {
        "" => output.status.to_string(),
        message => message.into(),
    }))
}

/// The parts of an output of `-z`.
pub(super) fn fields(output: &[u8]) -> impl Iterator<Item = &[u8]> {
    let parts = output.split_inclusive(|&byte| byte == 0);
    parts.map(|part| part.strip_suffix(&[0]).unwrap_or(part))
}

#[cfg(unix)]
pub(super) fn os_string(bytes: &[u8]) -> OsString {
    std::os::unix::ffi::OsStringExt::from_vec(bytes.into())
}

#[cfg(not(unix))]
pub(super) fn os_string(bytes: &[u8]) -> OsString {
    let path = String::from_utf8_lossy(bytes);
    path.replace('/', std::path::MAIN_SEPARATOR_STR).into()
}
