//! Where a file lies in its project, which decides whether it holds tests.
//!
//! A result names a file as the user reached it, such as `../shop/tests/a.py`, or `a.py` from
//! inside `tests`. Only the path from the project's root, `tests/a.py`, says what the file is.

use std::str::FromStr;

use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::intake::Document;

/// A folder or file that was given to a scan. Neither path ends with a slash, and an empty one is
/// the folder from which it counts.
#[derive(Clone, Debug)]
pub struct Root {
    /// What the paths of its files start with in results.
    pub shown: String,
    /// Its path from the root of its project.
    pub in_project: String,
}

impl Root {
    /// The number of the innermost root that holds `path`.
    pub(super) fn of(path: &str, roots: &[Self]) -> Option<usize> {
        let holders = (0..roots.len()).filter(|&number| roots[number].below(path).is_some());
        holders.max_by_key(|&number| roots[number].shown.len())
    }

    /// The rest of `path`, if it lies in this root.
    fn below<'a>(&self, path: &'a str) -> Option<&'a str> {
        if self.shown.is_empty() {
            let is_outside = path.starts_with('/') || path.starts_with("../");
            return (!is_outside).then_some(path);
        }
        let rest = path.strip_prefix(&self.shown)?;
        (rest.is_empty() || rest.starts_with('/')).then_some(rest)
    }
}

/// A line as in `.gitignore`, which names test code. With a `!` in front, it names code that only
/// looks like tests.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "String")]
#[schemars(inline)]
pub struct TestGlob(String);

impl FromStr for TestGlob {
    type Err = ignore::Error;

    fn from_str(glob: &str) -> Result<Self, ignore::Error> {
        let glob = glob.replacen(
            "./",
            "/",
            usize::from(glob.trim_start_matches('!').starts_with("./")),
        );
        let mut builder = GitignoreBuilder::new("");
        builder
            .allow_unclosed_class(false)
            .add_line(None, &glob)?
            .build()?;
        Ok(Self(glob))
    }
}

impl TryFrom<String> for TestGlob {
    type Error = ignore::Error;

    fn try_from(glob: String) -> Result<Self, ignore::Error> {
        glob.parse()
    }
}

/// Tells test files from others.
pub struct TestFiles<'a> {
    roots: &'a [Root],
    globs: Gitignore,
}

impl<'a> TestFiles<'a> {
    pub fn new(roots: &'a [Root], globs: &[TestGlob]) -> Self {
        let mut builder = GitignoreBuilder::new("");
        for TestGlob(glob) in globs {
            builder
                .add_line(None, glob)
                .expect("each glob was tried when it was read");
        }
        let globs = builder.build().unwrap_or_else(|_| Gitignore::empty());
        Self { roots, globs }
    }

    /// The user's globs go before the conventions of the language.
    pub fn contains(&self, document: &Document) -> bool {
        let path = self.path_in_project(&document.path);
        match self.globs.matched_path_or_any_parents(&path, false) {
            Match::Ignore(_) => true,
            Match::Whitelist(_) => false,
            Match::None => document.language.is_test_path(&path),
        }
    }

    fn path_in_project(&self, path: &str) -> String {
        let root = Root::of(path, self.roots).map(|number| &self.roots[number]);
        let parts = match root {
            Some(root) => [&root.in_project, root.below(path).unwrap_or(path)],
            None => ["", path],
        };
        let parts = parts.map(|part| part.trim_matches('/'));
        parts.join("/").trim_matches('/').into()
    }
}
