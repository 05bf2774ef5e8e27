//! Lists the files below folders on disk.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use ignore::DirEntry;

use super::reading::{SCRIPT_MARK_BYTES, is_script};
use super::walk::{Walked, error_path, walk};
use super::{Filter, Intake, RawFile, Refusal, Skipped};

/// A file on disk that has not been read yet.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The name in results.
    pub path: String,
    pub on_disk: PathBuf,
}

impl Entry {
    pub(super) fn unreadable(&self, error: io::Error) -> Skipped {
        Skipped::unreadable(&self.path, error)
    }

    fn admit(&self, intake: &Intake) -> Result<(), Refusal> {
        // A file that cannot be opened passes, so that reading it reports the true reason.
        intake.admit(&self.path, || self.is_script().unwrap_or(true))
    }

    fn is_script(&self) -> io::Result<bool> {
        let mut start = Vec::new();
        let file = File::open(&self.on_disk)?;
        file.take(SCRIPT_MARK_BYTES as u64)
            .read_to_end(&mut start)?;
        Ok(is_script(&start))
    }

    pub fn may_be_code(&self, intake: &Intake) -> bool {
        self.admit(intake).is_ok()
    }

    /// Reads the file if its name and size allow it to be code.
    pub fn read(&self, intake: &Intake) -> Result<RawFile, Skipped> {
        let unreadable = |error| self.unreadable(error);
        let refused = |refusal| Skipped::refused(&self.path, refusal);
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

/// A file or folder that the user named.
struct Root {
    /// Absolute, and without links.
    real: PathBuf,
    /// What the names of its files start with.
    shown: PathBuf,
}

impl Root {
    fn resolve(given: &Path, base: &Path) -> io::Result<Self> {
        let real = given.canonicalize().map_err(|error| {
            let message = format!("cannot read {}: {error}", given.display());
            io::Error::new(error.kind(), message)
        })?;
        let shown = real.strip_prefix(base).unwrap_or(given).to_owned();
        Ok(Self { real, shown })
    }

    fn below<'a>(&self, path: &'a Path) -> &'a Path {
        path.strip_prefix(&self.real).unwrap_or(path)
    }

    /// The name of `path` in results.
    fn name(&self, path: &Path) -> String {
        let parts = self.shown.components().chain(self.below(path).components());
        with_slashes(&parts.collect::<PathBuf>())
    }

    /// The other name that a glob may match: `a.py`, for `src/a.py` under the root `src`.
    fn inner_name(&self, path: &Path) -> String {
        with_slashes(self.below(path))
    }
}

/// What the walk came upon.
enum Found {
    Folder,
    File,
    /// With the reason.
    Unreadable(String),
}

fn classify<'a>(walked: &'a Result<DirEntry, ignore::Error>, root: &'a Path) -> (&'a Path, Found) {
    let entry = match walked {
        Ok(entry) => entry,
        Err(error) => {
            let path = error_path(error).unwrap_or(root);
            return (path, Found::Unreadable(format!("cannot be read: {error}")));
        }
    };
    let found = match entry.file_type() {
        Some(kind) if kind.is_dir() => Found::Folder,
        Some(kind) if kind.is_file() => Found::File,
        Some(kind) if kind.is_symlink() => {
            Found::Unreadable("a link, which is not followed".into())
        }
        _ => Found::Unreadable("not a regular file".into()),
    };
    (entry.path(), found)
}

/// Lists each file below `roots` once, named relative to `base` where it lies inside.
///
/// Links are not followed.
pub fn list(roots: &[PathBuf], base: &Path, filter: &Filter) -> io::Result<Inventory> {
    let base = base.canonicalize()?;
    let roots = roots.iter().map(|root| Root::resolve(root, &base));
    let roots = roots.collect::<io::Result<Vec<_>>>()?;

    let mut inventory = Inventory::default();
    // Roots may overlap.
    let mut seen = HashSet::new();
    for root in &roots {
        let Walked { entries, litter } = walk(&root.real, filter.use_gitignore);
        for walked in &entries {
            let (path, found) = classify(walked, &root.real);
            let name = root.name(path);
            if matches!(found, Found::Folder) {
                if path != root.real {
                    inventory.folders.push(name);
                }
                continue;
            }
            let is_wanted =
                filter.admits_all() || filter.admits(Some(path), &[&name, &root.inner_name(path)]);
            if !is_wanted || !seen.insert(path.as_os_str().to_owned()) {
                continue;
            }
            if let Found::Unreadable(reason) = found {
                inventory.skipped.push(Skipped::new(name, reason));
            } else {
                inventory.entries.push(Entry {
                    path: name,
                    on_disk: path.into(),
                });
            }
        }
        for (path, litter) in litter {
            let name = root.name(&path);
            let is_root = roots.iter().any(|other| other.real == path);
            if !is_root && !filter.excludes(Some(&path), &[&name, &root.inner_name(&path)]) {
                inventory.skipped.push(Skipped::litter(name, litter));
            }
        }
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
