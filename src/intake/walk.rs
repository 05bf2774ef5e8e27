//! Walks a folder on all cores, heeding git's ignore rules and passing over litter.
//!
//! As in git, those rules do not hold for tracked files.

use std::collections::HashSet;
use std::fs::FileType;
use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder, WalkState};
use parking_lot::Mutex;

use super::git::{GitError, Repository, is_linked_worktree};
use super::litter::Litter;
use crate::system::real_path;

/// What the walk came upon.
pub enum Found {
    Folder,
    File,
    /// A folder among it was not entered.
    Litter(Litter),
    /// With the reason.
    PassedOver(String),
    Unreadable(String),
}

impl Found {
    fn of(kind: Option<FileType>) -> Self {
        match kind {
            Some(kind) if kind.is_dir() => Self::Folder,
            Some(kind) if kind.is_file() => Self::File,
            Some(kind) if kind.is_symlink() => {
                Self::PassedOver("a link, which is not followed".into())
            }
            _ => Self::PassedOver("not a regular file".into()),
        }
    }
}

/// All at and below `root`, in no order. The files `off_disk` are found even if they are not there.
pub fn walk(root: &Path, use_gitignore: bool, off_disk: &[PathBuf]) -> Vec<(PathBuf, Found)> {
    let repository = Repository::holding(root).filter(|_| use_gitignore);
    let walked = Mutex::new(Vec::new());
    let nested = Mutex::new(Vec::new());
    let visit = |entry: Result<DirEntry, ignore::Error>| {
        let (path, found) = match entry {
            // Every repository has a `.git`, so that is not worth a note.
            Ok(entry) if entry.depth() > 0 && entry.file_name() == ".git" => {
                if use_gitignore && entry.depth() > 1 {
                    nested.lock().extend(Repository::holding(entry.path()));
                }
                return WalkState::Skip;
            }
            Ok(entry) => {
                let found = classify(&entry, repository.is_some());
                (entry.into_path(), found)
            }
            Err(error) => classify_error(&error, root),
        };
        let state = match found {
            Found::Litter(_) => WalkState::Skip,
            Found::PassedOver(_) if path != root => WalkState::Skip,
            _ => WalkState::Continue,
        };
        walked.lock().push((path, found));
        state
    };
    let mut builder = WalkBuilder::new(root);
    builder
        .standard_filters(false)
        .git_ignore(use_gitignore)
        .git_exclude(use_gitignore)
        .require_git(root.ancestors().any(|folder| folder.join(".git").exists()));
    // Outside a repository, a `.gitignore` further up belongs to something else.
    if let Some(repository) = &repository {
        builder
            .parents(true)
            .git_global(true)
            .current_dir(&repository.root);
    }
    builder.build_parallel().run(|| Box::new(visit));

    let mut walked = walked.into_inner();
    if root.is_dir() {
        let repositories = repository.into_iter().chain(nested.into_inner());
        add_tracked(&mut walked, root, repositories);
        for file in off_disk.iter().filter(|file| file.starts_with(root)) {
            walked.push(unless_litter(root, file.clone(), Found::File));
        }
    }
    walked
}

fn classify(entry: &DirEntry, in_repository: bool) -> Found {
    let found = Found::of(entry.file_type());
    // The root is read whatever it is, since the user gave it.
    if entry.depth() == 0 {
        return found;
    }
    if let Some(litter) = litter_of(entry.path()) {
        return Found::Litter(litter);
    }
    if in_repository && matches!(found, Found::Folder) && is_linked_worktree(entry.path()) {
        return Found::PassedOver("another worktree".into());
    }
    found
}

fn classify_error(error: &ignore::Error, root: &Path) -> (PathBuf, Found) {
    let found = match error.io_error() {
        Some(error) => Found::Unreadable(error.to_string()),
        None => Found::PassedOver(error.to_string()),
    };
    (error_path(error).unwrap_or(root).into(), found)
}

fn error_path(error: &ignore::Error) -> Option<&Path> {
    match error {
        ignore::Error::WithPath { path, .. } => Some(path),
        ignore::Error::WithDepth { err, .. } => error_path(err),
        _ => None,
    }
}

fn litter_of(path: &Path) -> Option<Litter> {
    let has_sibling = |name: &str| path.with_file_name(name).exists();
    Litter::of(&path.file_name()?.to_string_lossy(), has_sibling)
}

/// What the walk would have found on its way from `root` to `file`.
fn unless_litter(root: &Path, file: PathBuf, found: Found) -> (PathBuf, Found) {
    let way: Vec<_> = file.ancestors().take_while(|&path| path != root).collect();
    for path in way.into_iter().rev() {
        if let Some(litter) = litter_of(path) {
            return (path.into(), Found::Litter(litter));
        }
    }
    (file, found)
}

/// Adds the tracked files that an ignore rule hid.
fn add_tracked(
    walked: &mut Vec<(PathBuf, Found)>,
    root: &Path,
    repositories: impl Iterator<Item = Repository>,
) {
    let seen: HashSet<_> = walked.iter().map(|(path, _)| path.as_os_str()).collect();
    let mut hidden = Vec::new();
    for repository in repositories {
        let tracked = match repository.tracked() {
            Ok(tracked) => tracked,
            Err(GitError::NotInstalled(_)) => return,
            Err(error) => {
                let reason = format!("tracked files that are ignored were not read, as {error}");
                hidden.push((root.join(".git"), Found::PassedOver(reason)));
                continue;
            }
        };
        for file in tracked {
            if seen.contains(file.as_os_str()) || !file.starts_with(root) {
                continue;
            }
            match unless_litter(root, file, Found::File) {
                (file, Found::File) if !is_plain_file(&file) => {}
                (litter, Found::Litter(_)) if !litter.exists() => {}
                found => hidden.push(found),
            }
        }
    }
    walked.extend(hidden);
}

/// Whether the file is there, and no link leads to it.
fn is_plain_file(file: &Path) -> bool {
    file.is_file() && real_path(file).is_ok_and(|real| real == file)
}
