//! The globs of `--include` and `--exclude`.

use globset::{Glob, GlobBuilder, GlobSet, GlobSetBuilder};

/// Which files the user wants. What it excludes is not reported as skipped.
#[derive(Clone, Debug, Default)]
pub struct Filter {
    include: GlobSet,
    exclude: GlobSet,
    pub(super) use_gitignore: bool,
}

impl Filter {
    /// Globs read as in `.gitignore`: one without a `/` matches at any depth, and a folder stands for its contents.
    pub fn new(
        include: &[String],
        exclude: &[String],
        use_gitignore: bool,
    ) -> Result<Self, globset::Error> {
        let glob = |pattern: String| -> Result<Glob, _> {
            GlobBuilder::new(&pattern).literal_separator(true).build()
        };
        let set = |patterns: &[String]| {
            let mut set = GlobSetBuilder::new();
            for pattern in patterns.iter().map(|pattern| pattern.trim_end_matches('/')) {
                let depth = if pattern.contains('/') { "" } else { "**/" };
                let pattern = pattern.trim_start_matches("./").trim_start_matches('/');
                set.add(glob(format!("{depth}{pattern}"))?)
                    .add(glob(format!("{depth}{pattern}/**"))?);
            }
            set.build()
        };
        Ok(Self {
            include: set(include)?,
            exclude: set(exclude)?,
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
