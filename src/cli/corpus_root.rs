//! Which folder was pushed to a corpus, as seen from the current one.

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
    /// The one under which the most local files are stored, and in a tie the one with `fallback` as its local part.
    pub fn find(local: &[&str], stored: &HashSet<&str>, fallback: String) -> Self {
        let first = local.first().copied().unwrap_or_default();
        let prefixes =
            std::iter::once("").chain(first.match_indices('/').map(|(at, _)| &first[..=at]));
        let shared = prefixes.filter(|prefix| local.iter().all(|path| path.starts_with(prefix)));
        let below = shared.map(|prefix| Self {
            local: prefix.into(),
            ..Self::default()
        });

        let here = std::env::current_dir().map_or_else(
            |_| String::new(),
            |here| crate::intake::with_slashes(&here) + "/",
        );
        let suffixes = here
            .rmatch_indices('/')
            .skip(1)
            .map(|(at, _)| &here[at + 1..])
            .filter(|_| fallback.is_empty());
        let above = suffixes.map(|suffix| Self {
            stored: suffix.into(),
            ..Self::default()
        });

        let fallback = Self {
            local: fallback.clone(),
            ..Self::default()
        };
        let hits = |root: &Self| {
            local
                .iter()
                .filter(|path| stored.contains(&*root.to_stored(path)))
                .count()
        };
        below
            .chain(above)
            .min_by_key(|root| (Reverse(hits(root)), *root != fallback))
            .unwrap_or(fallback)
    }

    pub fn to_stored(&self, local: &str) -> String {
        format!(
            "{}{}",
            self.stored,
            local.strip_prefix(&self.local).unwrap_or(local)
        )
    }

    /// `None` for a file outside the current folder.
    pub fn to_local(&self, stored: &str) -> Option<String> {
        Some(format!(
            "{}{}",
            self.local,
            stored.strip_prefix(&self.stored)?
        ))
    }
}
