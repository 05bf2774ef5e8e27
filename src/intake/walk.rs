//! Walks a folder on all cores, heeding `.gitignore` and passing over litter.

use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder, WalkState};
use parking_lot::Mutex;

use super::litter::Litter;

/// In no order.
#[derive(Default)]
pub struct Walked {
    pub entries: Vec<Result<DirEntry, ignore::Error>>,
    /// Folders among it were not entered.
    pub litter: Vec<(PathBuf, Litter)>,
}

fn litter_of(entry: &DirEntry) -> Option<Litter> {
    // The root is read whatever its name, since the user gave it.
    if entry.depth() == 0 {
        return None;
    }
    let has_sibling = |name: &str| entry.path().with_file_name(name).exists();
    Litter::of(&entry.file_name().to_string_lossy(), has_sibling)
}

pub fn walk(root: &Path, use_gitignore: bool) -> Walked {
    let walked = Mutex::new(Walked::default());
    let visit = |found: Result<DirEntry, ignore::Error>| {
        if let Ok(entry) = &found
            && let Some(litter) = litter_of(entry)
        {
            // Every repository has a `.git`, so that is not worth a note.
            if entry.file_name() != ".git" {
                walked.lock().litter.push((entry.path().into(), litter));
            }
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
