//! The globs of `--include` and `--exclude`.

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};

/// Which files the user wants. What it excludes is not reported as skipped.
#[derive(Clone, Debug, Default)]
pub struct Filter {
    include: GlobSet,
    exclude: GlobSet,
    pub(super) use_gitignore: bool,
}

impl Filter {
    /// Globs read as in `.gitignore`: one without a `/` matches at any depth, and a folder stands
    /// for its contents.
    pub fn new(
        include: &[String],
        exclude: &[String],
        use_gitignore: bool,
    ) -> Result<Self, globset::Error> {
        Ok(Self {
            include: glob_set(include)?,
            exclude: glob_set(exclude)?,
            use_gitignore,
        })
    }

    pub(super) fn admits_all(&self) -> bool {
        self.include.is_empty() && self.exclude.is_empty()
    }

    /// Whether the globs admit a file that goes by these paths.
    pub fn admits(&self, paths: &[&str]) -> bool {
        (self.include.is_empty() || paths.iter().any(|path| self.include.is_match(path)))
            && !self.excludes(paths)
    }

    pub(super) fn excludes(&self, paths: &[&str]) -> bool {
        paths.iter().any(|path| self.exclude.is_match(path))
    }
}

/// `build` becomes `**/build` and `**/build/**`; `src/gen` becomes `src/gen` and `src/gen/**`.
fn glob_set(patterns: &[String]) -> Result<GlobSet, globset::Error> {
    let mut set = GlobSetBuilder::new();
    for pattern in patterns {
        let pattern = pattern.trim_end_matches('/');
        let depth = if pattern.contains('/') { "" } else { "**/" };
        let pattern = pattern.trim_start_matches("./").trim_start_matches('/');
        for glob in [format!("{depth}{pattern}"), format!("{depth}{pattern}/**")] {
            set.add(GlobBuilder::new(&glob).literal_separator(true).build()?);
        }
    }
    set.build()
}
