//! Walks a folder on all cores, heeding `.gitignore` and passing over litter.

use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder, WalkState};
use parking_lot::Mutex;

use super::litter;

/// In no order.
#[derive(Default)]
pub struct Walked {
    pub entries: Vec<Result<DirEntry, ignore::Error>>,
    /// With the reason for each. Folders among it were not entered.
    pub litter: Vec<(PathBuf, &'static str)>,
}

/// The root is read whatever its name, since the user gave it.
fn litter_reason(entry: &DirEntry) -> Option<&'static str> {
    let has_sibling = |name: &str| entry.path().with_file_name(name).exists();
    litter::reason(&entry.file_name().to_string_lossy(), has_sibling).filter(|_| entry.depth() > 0)
}

pub fn walk(root: &Path, use_gitignore: bool) -> Walked {
    let walked = Mutex::new(Walked::default());
    let visit = |found: Result<DirEntry, ignore::Error>| {
        if let Ok(entry) = &found
            && let Some(reason) = litter_reason(entry)
        {
            walked
                .lock()
                .litter
                .extend((entry.file_name() != ".git").then(|| (entry.path().into(), reason)));
            return WalkState::Skip;
        }
        walked.lock().entries.push(found);
        WalkState::Continue
    };
    // Outside a repository, a `.gitignore` further up belongs to something else.
    let in_repository = root.ancestors().any(|folder| folder.join(".git").exists());
    WalkBuilder::new(root)
        .standard_filters(false)
        .git_ignore(use_gitignore)
        .git_exclude(use_gitignore)
        .parents(use_gitignore && in_repository)
        .require_git(in_repository)
        .build_parallel()
        .run(|| Box::new(visit));
    walked.into_inner()
}

pub fn error_path(error: &ignore::Error) -> Option<&Path> {
    match error {
        ignore::Error::WithPath { path, .. } => Some(path),
        ignore::Error::WithDepth { err, .. } => error_path(err),
        _ => None,
    }
}
