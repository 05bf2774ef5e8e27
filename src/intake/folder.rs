//! Lists the files below folders on disk.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use super::walk::{Walked, error_path, walk};
use super::{Filter, Intake, RawFile, Refusal, Skipped, is_script};

/// A file on disk that has not been read yet.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The name in results.
    pub path: String,
    pub on_disk: PathBuf,
}

impl Entry {
    pub(super) fn unreadable(&self, error: io::Error) -> Skipped {
        Skipped::new(&self.path, format!("cannot be read: {error}"))
    }

    fn admit(&self, intake: &Intake) -> Result<(), Refusal> {
        let mut start = Vec::new();
        let read_start = || {
            File::open(&self.on_disk)
                .and_then(|file| file.take(8).read_to_end(&mut start))
                .is_err()
                || is_script(&start)
        };
        intake.admit(&self.path, read_start)
    }

    pub fn may_be_code(&self, intake: &Intake) -> bool {
        self.admit(intake).is_ok()
    }

    /// Reads the file if its name and size allow it to be code.
    pub fn read(&self, intake: &Intake) -> Result<RawFile, Skipped> {
        let unreadable = |error| self.unreadable(error);
        let refused = |refusal| Skipped::new(&self.path, refusal);
        self.admit(intake).map_err(refused)?;
        let size = self.on_disk.metadata().map_err(unreadable)?.len();
        intake
            .limits
            .check_size(&self.path, size)
            .map_err(refused)?;
        Ok(RawFile {
            path: self.path.clone(),
            bytes: std::fs::read(&self.on_disk).map_err(unreadable)?,
        })
    }
}

/// Files and what was left out are sorted by path.
#[derive(Debug, Default)]
pub struct Inventory {
    pub entries: Vec<Entry>,
    pub skipped: Vec<Skipped>,
    pub(super) folders: Vec<String>,
}

/// Lists each file below `roots` once, named relative to `base` where it lies inside. Links are not followed.
pub fn list(roots: &[PathBuf], base: &Path, filter: &Filter) -> io::Result<Inventory> {
    let mut inventory = Inventory::default();
    let mut seen = HashSet::new();
    let base = base.canonicalize()?;
    let resolve = |root: &PathBuf| {
        root.canonicalize().map_err(|error| {
            io::Error::new(
                error.kind(),
                format!("cannot read {}: {error}", root.display()),
            )
        })
    };
    let real_roots = roots.iter().map(resolve).collect::<io::Result<Vec<_>>>()?;
    for (root, real) in roots.iter().zip(&real_roots) {
        let shown = real.strip_prefix(&base).unwrap_or(root);
        let below = |path: &Path| path.strip_prefix(real).unwrap_or(path).to_owned();
        let name = |path: &Path| {
            with_slashes(
                &shown
                    .components()
                    .chain(below(path).components())
                    .collect::<PathBuf>(),
            )
        };

        let Walked { entries, litter } = walk(real, filter.use_gitignore);
        for found in entries {
            let (path, problem) = match &found {
                Ok(entry) => match entry.file_type() {
                    Some(kind) if kind.is_dir() => {
                        inventory
                            .folders
                            .extend((entry.depth() > 0).then(|| name(entry.path())));
                        continue;
                    }
                    Some(kind) if kind.is_file() => (entry.path(), None),
                    Some(kind) if kind.is_symlink() => {
                        (entry.path(), Some("a link, which is not followed".into()))
                    }
                    _ => (entry.path(), Some("not a regular file".into())),
                },
                Err(error) => (
                    error_path(error).unwrap_or(real),
                    Some(format!("cannot be read: {error}")),
                ),
            };
            let name = name(path);
            let is_wanted =
                filter.admits_all() || filter.admits(&[&name, &with_slashes(&below(path))]);
            if is_wanted && seen.insert(path.as_os_str().to_owned()) {
                match problem {
                    None => inventory.entries.push(Entry {
                        path: name,
                        on_disk: path.into(),
                    }),
                    Some(reason) => inventory.skipped.push(Skipped { path: name, reason }),
                }
            }
        }
        let is_news = |path: &PathBuf| {
            !filter.excludes(&[&name(path), &with_slashes(&below(path))])
                && !real_roots.contains(path)
        };
        let litter = litter.iter().filter(|(path, _)| is_news(path));
        inventory
            .skipped
            .extend(litter.map(|(path, reason)| Skipped::new(name(path), reason)));
    }
    inventory.entries.sort_by(|a, b| a.path.cmp(&b.path));
    inventory.folders.sort();
    inventory.skipped.sort();
    inventory.skipped.dedup();
    Ok(inventory)
}

/// A path as results spell it.
pub fn with_slashes(path: &Path) -> String {
    let parts: PathBuf = path
        .components()
        .filter(|part| *part != Component::CurDir)
        .collect();
    parts
        .to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/")
}
