//! Which folder was pushed to a corpus, as seen from the current one.
//!
//! A corpus names its files from the folder that was pushed, and `check` names them from the
//! current folder. The two may differ in either direction:
//!
//! | Pushed with | Checked in | Local path | Stored path |
//! |-------------|------------|------------|-------------|
//! | `push .`    | `.`        | `sub/a.py` | `sub/a.py`  |
//! | `push sub`  | `.`        | `sub/a.py` | `a.py`      |
//! | `push .`    | `sub`      | `a.py`     | `sub/a.py`  |
//!
//! The server does not know which it was. So every possible root is tried, and the one that finds
//! the most local files in the corpus wins.

use std::cmp::Reverse;
use std::collections::HashSet;

/// What local and stored paths of the same file differ in. Each is empty or ends with a slash.
#[derive(Default, PartialEq)]
pub struct CorpusRoot {
    /// After `push sub`, local paths start with `sub/`.
    local: String,
    /// After `push . && cd sub`, stored paths do.
    stored: String,
}

impl CorpusRoot {
    /// The root under which the most local files are stored.
    ///
    /// In a tie, the one with `fallback` as its local part wins. That is empty unless the checked
    /// folder lies outside the current one.
    pub fn find(local: &[&str], stored: &HashSet<&str>, fallback: String) -> Self {
        let mut candidates = Self::at_or_below_here(local);
        if fallback.is_empty() {
            candidates.extend(Self::above_here());
        }
        let fallback = Self {
            local: fallback,
            ..Self::default()
        };
        let hits = |root: &Self| {
            local
                .iter()
                .filter(|path| stored.contains(&*root.to_stored(path)))
                .count()
        };
        candidates
            .into_iter()
            .min_by_key(|root| (Reverse(hits(root)), *root != fallback))
            .unwrap_or(fallback)
    }

    /// Each folder that holds all the paths. For `a/b/x.py` and `a/y.py`: this one, and `a/`.
    fn at_or_below_here(paths: &[&str]) -> Vec<Self> {
        let first = paths.first().copied().unwrap_or_default();
        let mut roots = vec![Self::default()];
        for (slash, _) in first.match_indices('/') {
            let folder = &first[..=slash];
            if paths.iter().all(|path| path.starts_with(folder)) {
                roots.push(Self {
                    local: folder.into(),
                    ..Self::default()
                });
            }
        }
        roots
    }

    /// Each folder above the current one. In `/a/b`, stored paths may start with `b/` or `a/b/`.
    fn above_here() -> Vec<Self> {
        let Ok(here) = std::env::current_dir() else {
            return Vec::new();
        };
        let here = crate::intake::with_slashes(&here) + "/";
        let mut roots = Vec::new();
        for (slash, _) in here.rmatch_indices('/').skip(1) {
            roots.push(Self {
                stored: here[slash + 1..].into(),
                ..Self::default()
            });
        }
        roots
    }

    /// The path in the corpus of a local file.
    pub fn to_stored(&self, local: &str) -> String {
        let rest = local.strip_prefix(&self.local).unwrap_or(local);
        format!("{}{rest}", self.stored)
    }

    /// `None` for a file outside the current folder.
    pub fn to_local(&self, stored: &str) -> Option<String> {
        let rest = stored.strip_prefix(&self.stored)?;
        Some(format!("{}{rest}", self.local))
    }
}
