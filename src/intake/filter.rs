//! The globs of `--include` and `--exclude`, and those of a project's settings.

use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};

use crate::system::real_path;

/// Which files the user wants. What it excludes is not reported as skipped.
#[derive(Clone, Debug, Default)]
pub struct Filter {
    include: Vec<Globs>,
    exclude: Vec<Globs>,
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
        let mut filter = Self {
            use_gitignore,
            ..Self::default()
        };
        filter.add(None, include, exclude)?;
        Ok(filter)
    }

    /// For globs from a client of the server, which must not learn what is on its disk.
    pub fn of_uploads(include: &[String], exclude: &[String]) -> Result<Self, globset::Error> {
        let list = |patterns: &[String]| match patterns {
            [] => Ok(Vec::new()),
            _ => Globs::off_disk(patterns).map(|globs| vec![globs]),
        };
        Ok(Self {
            include: list(include)?,
            exclude: list(exclude)?,
            use_gitignore: false,
        })
    }

    /// Adds globs that count from `folder`, which is absolute and without links.
    pub fn add(
        &mut self,
        folder: Option<&Path>,
        include: &[String],
        exclude: &[String],
    ) -> Result<(), globset::Error> {
        for (patterns, lists) in [(include, &mut self.include), (exclude, &mut self.exclude)] {
            if !patterns.is_empty() {
                lists.push(Globs::new(folder, patterns)?);
            }
        }
        Ok(())
    }

    pub(super) fn admits_all(&self) -> bool {
        self.include.is_empty() && self.exclude.is_empty()
    }

    /// Whether the globs admit a file that goes by these names. One in an archive is not on disk.
    pub(super) fn admits(&self, on_disk: Option<&Path>, names: &[&str]) -> bool {
        let matches = |globs: &Globs| globs.matches(on_disk, names);
        self.include.iter().all(matches) && !self.excludes(on_disk, names)
    }

    pub(super) fn excludes(&self, on_disk: Option<&Path>, names: &[&str]) -> bool {
        let matches = |globs: &Globs| globs.matches(on_disk, names);
        self.exclude.iter().any(matches)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Globs {
    /// A file in this folder is matched by its path from there, and any other by its names.
    folder: Option<PathBuf>,
    relative: GlobSet,
    absolute: GlobSet,
}

impl Globs {
    pub fn new(folder: Option<&Path>, patterns: &[String]) -> Result<Self, globset::Error> {
        let start = folder.unwrap_or(Path::new("."));
        let start = real_path(start).unwrap_or_default();
        let mut relative = GlobSetBuilder::new();
        let mut absolute = GlobSetBuilder::new();
        for pattern in patterns {
            let pattern = pattern.trim_end_matches('/');
            let real = real_path(start.join(pattern)).ok();
            add_relative(&mut relative, pattern, real.is_some())?;
            if Path::new(pattern).is_absolute() || pattern.starts_with("../") {
                let path = real.as_deref().unwrap_or(Path::new(pattern));
                let path = path.to_string_lossy();
                let path = path.replace(std::path::MAIN_SEPARATOR, "/");
                for glob in readings(&path, real.is_some()) {
                    let mut alone = GlobSetBuilder::new();
                    add_with_contents(&mut alone, &glob)?;
                    // In a project at `/testbed`, the glob `/test*` means only its subfolders.
                    if !alone.build()?.is_match(&start) {
                        add_with_contents(&mut absolute, &glob)?;
                    }
                }
            }
        }
        Ok(Self {
            folder: folder.map(PathBuf::from),
            relative: relative.build()?,
            absolute: absolute.build()?,
        })
    }

    fn off_disk(patterns: &[String]) -> Result<Self, globset::Error> {
        let mut relative = GlobSetBuilder::new();
        for pattern in patterns {
            add_relative(&mut relative, pattern.trim_end_matches('/'), false)?;
        }
        Ok(Self {
            folder: None,
            relative: relative.build()?,
            absolute: GlobSet::empty(),
        })
    }

    pub fn matches(&self, on_disk: Option<&Path>, names: &[&str]) -> bool {
        if let Some(file) = on_disk {
            if self.absolute.is_match(file) {
                return true;
            }
            if let Some(folder) = &self.folder
                && let Ok(inner) = file.strip_prefix(folder)
            {
                return self.relative.is_match(inner);
            }
        }
        names.iter().any(|name| self.relative.is_match(name))
    }
}

fn add_relative(
    set: &mut GlobSetBuilder,
    pattern: &str,
    exists: bool,
) -> Result<(), globset::Error> {
    let depth = if pattern.contains('/') { "" } else { "**/" };
    let inner = pattern.trim_start_matches("./").trim_start_matches('/');
    for glob in readings(inner, exists) {
        add_with_contents(set, &format!("{depth}{glob}"))?;
    }
    Ok(())
}

/// The globs that a pattern stands for. A path that exists stands for itself alone. Otherwise, the
/// brackets in `app/[id]/*.js` may be a class of letters or part of a name.
fn readings(pattern: &str, exists: bool) -> Vec<String> {
    if exists {
        return vec![globset::escape(pattern)];
    }
    let mut readings = vec![pattern.to_owned()];
    if pattern.contains('[') && !pattern.contains('\\') {
        readings.push(pattern.replace('[', "[[]"));
    }
    readings
}

fn add_with_contents(set: &mut GlobSetBuilder, glob: &str) -> Result<(), globset::Error> {
    for glob in [glob, &format!("{glob}/**")] {
        set.add(GlobBuilder::new(glob).literal_separator(true).build()?);
    }
    Ok(())
}
