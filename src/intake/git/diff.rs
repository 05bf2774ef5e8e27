//! What a change is, according to git: which files it touches, and what they held before.

use std::collections::HashSet;
use std::io::{self, BufRead, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

#[derive(Debug, thiserror::Error)]
pub enum GitError {
    #[error("cannot read {}", .0.display())]
    Unreadable(PathBuf, #[source] io::Error),
    #[error("--since needs git, which cannot be run")]
    NotInstalled(#[source] io::Error),
    #[error("--since needs a git repository (without one, use --baseline)")]
    NoRepository(#[source] Box<GitError>),
    #[error(
        "this is a shallow clone, which lacks {0} or the commit that it shares with HEAD: fetch \
         the history (`git fetch --unshallow`, `fetch-depth: 0` on GitHub, `GIT_DEPTH: 0` on \
         GitLab)"
    )]
    Shallow(String),
    #[error("{0} and HEAD have no commit in common")]
    Unrelated(String),
    #[error("git knows no commit {0:?}: check the name, or fetch it first")]
    UnknownCommit(String),
    /// What git wrote to its standard error.
    #[error("{0}")]
    Failed(String),
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// The working tree of a repository, beside the commit at which it left another line of history.
pub struct Diff {
    pub root: PathBuf,
    base: String,
    /// From the root: changed, added or deleted since the base, committed or not.
    changed: Vec<String>,
    unchanged: HashSet<PathBuf>,
}

/// A changed or deleted file as it was at the base.
pub struct OldVersion {
    pub on_disk: PathBuf,
    pub bytes: Vec<u8>,
}

impl Diff {
    /// For the repository that holds `path`.
    pub fn since(path: &Path, since: &str) -> Result<Self, GitError> {
        let root = repository_root(path)?;
        let base = merge_base(&root, since)?;
        let diff = [
            "diff",
            "--name-only",
            "-z",
            "--no-renames",
            "--no-ext-diff",
            &base,
            "--",
        ];
        let changed = paths(&root, &diff)?;
        let tracked = paths(&root, &["ls-files", "-z", "--recurse-submodules"])?;
        let mut unchanged: HashSet<_> = tracked.iter().map(|path| root.join(path)).collect();
        for path in &changed {
            unchanged.remove(&root.join(path));
        }
        Ok(Self {
            root,
            base,
            changed,
            unchanged,
        })
    }

    /// Files that git does not track yet count as changed.
    pub fn touches(&self, file: &Path) -> bool {
        !self.unchanged.contains(file) && file.starts_with(&self.root)
    }

    /// What the changed and deleted files that `wanted` picks held at the base.
    pub fn old_versions(&self, wanted: impl Fn(&str) -> bool) -> Result<Vec<OldVersion>, GitError> {
        let is_asked = |path: &&String| wanted(path) && !path.contains(['\n', '\r']);
        let paths: Vec<_> = self.changed.iter().filter(is_asked).collect();
        let mut requests = tempfile::tempfile()?;
        for path in &paths {
            writeln!(requests, "{}:{path}", self.base)?;
        }
        requests.rewind()?;
        let batch = ["cat-file", "--batch=%(objecttype) %(objectsize)"];
        let answers = git(&self.root, &batch, requests.into())?;

        let mut answers = &answers[..];
        let mut versions = Vec::new();
        for path in paths {
            if let Some(bytes) = read_blob(&mut answers)? {
                let on_disk = self.root.join(path);
                versions.push(OldVersion { on_disk, bytes });
            }
        }
        Ok(versions)
    }
}

/// Reads one answer of `cat-file`: `TYPE SIZE` and the content, or `NAME missing` for a new file.
fn read_blob(answers: &mut &[u8]) -> io::Result<Option<Vec<u8>>> {
    let mut header = String::new();
    answers.read_line(&mut header)?;
    let (kind, size) = header.trim_end().split_once(' ').unwrap_or_default();
    let Ok(size) = size.parse::<usize>() else {
        return Ok(None);
    };
    // A line end follows the content.
    let mut bytes = vec![0; size + 1];
    answers.read_exact(&mut bytes)?;
    bytes.pop();
    Ok((kind == "blob").then_some(bytes))
}

fn repository_root(path: &Path) -> Result<PathBuf, GitError> {
    let path = path
        .canonicalize()
        .map_err(|error| GitError::Unreadable(path.into(), error))?;
    let folder = if path.is_dir() {
        &path
    } else {
        path.parent().unwrap_or(&path)
    };
    let root = text(folder, &["rev-parse", "--show-toplevel"])
        .map_err(|error| GitError::NoRepository(error.into()))?;
    Ok(Path::new(&root).canonicalize()?)
}

fn merge_base(root: &Path, since: &str) -> Result<String, GitError> {
    if let Ok(base) = text(root, &["merge-base", "--end-of-options", since, "HEAD"]) {
        return Ok(base);
    }
    if text(root, &["rev-parse", "--is-shallow-repository"])? == "true" {
        return Err(GitError::Shallow(since.into()));
    }
    let commit = format!("{since}^{{commit}}");
    match text(
        root,
        &["rev-parse", "--verify", "--end-of-options", &commit],
    ) {
        Ok(_) => Err(GitError::Unrelated(since.into())),
        Err(_) => Err(GitError::UnknownCommit(since.into())),
    }
}

/// The output of a command that ends each path with a NUL.
fn paths(root: &Path, arguments: &[&str]) -> Result<Vec<String>, GitError> {
    Ok(text(root, arguments)?
        .split_terminator('\0')
        .map(String::from)
        .collect())
}

fn text(folder: &Path, arguments: &[&str]) -> Result<String, GitError> {
    let output = git(folder, arguments, Stdio::null())?;
    Ok(String::from_utf8_lossy(&output)
        .trim_end_matches('\n')
        .into())
}

fn git(folder: &Path, arguments: &[&str], input: Stdio) -> Result<Vec<u8>, GitError> {
    let mut command = Command::new("git");
    command.arg("-C").arg(folder).args(arguments).stdin(input);
    let output = command.output().map_err(GitError::NotInstalled)?;
    if !output.status.success() {
        let message = String::from_utf8_lossy(&output.stderr);
        return Err(GitError::Failed(message.trim().into()));
    }
    Ok(output.stdout)
}
