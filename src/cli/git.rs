//! What a change is, according to git.

use std::collections::HashSet;
use std::io::{BufRead, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

/// The working tree of a repository, beside the commit at which it left another line of history.
pub struct Diff {
    pub root: PathBuf,
    base: String,
    /// From the root: changed, added or deleted since the base, committed or not.
    changed: Vec<String>,
    unchanged: HashSet<PathBuf>,
}

fn git(folder: &Path, arguments: &[&str], input: Stdio) -> Result<Vec<u8>> {
    let output = Command::new("git")
        .arg("-C")
        .arg(folder)
        .args(arguments)
        .stdin(input)
        .output()
        .context("--since needs git, which cannot be run")?;
    ensure!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr).trim()
    );
    Ok(output.stdout)
}

fn text(folder: &Path, arguments: &[&str]) -> Result<String> {
    Ok(
        String::from_utf8_lossy(&git(folder, arguments, Stdio::null())?)
            .trim_end_matches('\n')
            .into(),
    )
}

fn merge_base(root: &Path, since: &str) -> Result<String> {
    if let Ok(base) = text(root, &["merge-base", "--end-of-options", since, "HEAD"]) {
        return Ok(base);
    }
    if text(root, &["rev-parse", "--is-shallow-repository"])? == "true" {
        bail!(
            "this is a shallow clone, which lacks {since} or the commit that it shares with HEAD: fetch the history \
             (`git fetch --unshallow`, `fetch-depth: 0` on GitHub, `GIT_DEPTH: 0` on GitLab)"
        );
    }
    match text(
        root,
        &[
            "rev-parse",
            "--verify",
            "--end-of-options",
            &format!("{since}^{{commit}}"),
        ],
    ) {
        Ok(_) => bail!("{since} and HEAD have no commit in common"),
        Err(_) => bail!("git knows no commit {since:?}: check the name, or fetch it first"),
    }
}

impl Diff {
    /// For the repository that holds `path`.
    pub fn since(path: &Path, since: &str) -> Result<Self> {
        let path = path
            .canonicalize()
            .with_context(|| format!("cannot read {}", path.display()))?;
        let folder = if path.is_dir() {
            &path
        } else {
            path.parent().unwrap_or(&path)
        };
        let root = text(folder, &["rev-parse", "--show-toplevel"])
            .context("--since needs a git repository (without one, use --baseline)")?;
        let root = Path::new(&root).canonicalize()?;
        let base = merge_base(&root, since)?;
        let list = |arguments: &[&str]| {
            anyhow::Ok(
                text(&root, arguments)?
                    .split_terminator('\0')
                    .map(String::from)
                    .collect::<Vec<_>>(),
            )
        };
        let changed = list(&[
            "diff",
            "--name-only",
            "-z",
            "--no-renames",
            "--no-ext-diff",
            &base,
            "--",
        ])?;
        let mut unchanged: HashSet<_> = list(&["ls-files", "-z", "--recurse-submodules"])?
            .iter()
            .map(|path| root.join(path))
            .collect();
        changed
            .iter()
            .for_each(|path| _ = unchanged.remove(&root.join(path)));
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
    pub fn old_versions(&self, wanted: impl Fn(&str) -> bool) -> Result<Vec<(PathBuf, Vec<u8>)>> {
        let paths: Vec<_> = self
            .changed
            .iter()
            .filter(|path| wanted(path) && !path.contains(['\n', '\r']))
            .collect();
        let mut requests = tempfile::tempfile()?;
        paths
            .iter()
            .try_for_each(|path| writeln!(requests, "{}:{path}", self.base))?;
        requests.rewind()?;
        let answers = git(
            &self.root,
            &["cat-file", "--batch=%(objecttype) %(objectsize)"],
            requests.into(),
        )?;
        let (mut answers, mut files) = (&answers[..], Vec::new());
        for path in paths {
            let mut header = String::new();
            answers.read_line(&mut header)?;
            // A file that is new has the answer "NAME missing", and no content.
            if let Some((kind, Ok(size))) = header
                .trim_end()
                .split_once(' ')
                .map(|(kind, size)| (kind, size.parse::<usize>()))
            {
                let mut bytes = vec![0; size + 1];
                answers.read_exact(&mut bytes)?;
                bytes.pop();
                files.extend((kind == "blob").then(|| (self.root.join(path), bytes)));
            }
        }
        Ok(files)
    }
}
