//! Lists the files below folders on disk.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use super::reading::{SCRIPT_MARK_BYTES, is_script};
use super::walk::{Found, walk};
use super::{Filter, Intake, RawFile, Refusal, Skipped};
use crate::system::real_path;

/// A file on disk that has not been read yet.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The name in results.
    pub path: String,
    pub on_disk: PathBuf,
    /// The content, if that on the disk is missing or not the one to read.
    pub from_git: Option<Arc<[u8]>>,
}

/// While it stays the same, so does a file's content.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp {
    modified: SystemTime,
    len: u64,
}

/// The coarsest tick of a file system's clock, that of FAT.
const CLOCK_TICK: Duration = Duration::from_secs(2);

impl Entry {
    /// `None` if the file cannot be seen, or is so fresh that a write might leave its time as it is.
    pub fn stamp(&self) -> Option<Stamp> {
        let metadata = self.on_disk.metadata().ok()?;
        let modified = metadata.modified().ok()?;
        let age = modified.elapsed().unwrap_or_else(|ahead| ahead.duration());
        let len = metadata.len();
        (age > CLOCK_TICK).then_some(Stamp { modified, len })
    }

    pub(super) fn unreadable(&self, error: io::Error) -> Skipped {
        Skipped::unreadable(&self.path, error)
    }

    fn admit(&self, intake: &Intake) -> Result<(), Refusal> {
        // A file that cannot be opened passes, so that reading it reports the true reason.
        intake.admit(&self.path, || self.is_script().unwrap_or(true))
    }

    fn is_script(&self) -> io::Result<bool> {
        Ok(is_script(&self.start(SCRIPT_MARK_BYTES)?))
    }

    /// Up to so many of its first bytes.
    pub fn start(&self, len: usize) -> io::Result<Vec<u8>> {
        if let Some(bytes) = &self.from_git {
            return Ok(bytes[..len.min(bytes.len())].into());
        }
        let mut start = Vec::new();
        let file = File::open(&self.on_disk)?;
        file.take(len as u64).read_to_end(&mut start)?;
        Ok(start)
    }

    pub fn may_be_code(&self, intake: &Intake) -> bool {
        self.admit(intake).is_ok()
    }

    /// Reads the file if its name and size allow it to be code.
    pub fn read(&self, intake: &Intake) -> Result<RawFile, Skipped> {
        let refused = |refusal| Skipped::refused(&self.path, refusal);
        self.admit(intake).map_err(refused)?;
        self.read_any(intake)
    }

    /// Reads the file if its size allows it, whatever its name.
    pub(super) fn read_any(&self, intake: &Intake) -> Result<RawFile, Skipped> {
        let unreadable = |error| self.unreadable(error);
        let refused = |refusal| Skipped::refused(&self.path, refusal);
        if let Some(bytes) = &self.from_git {
            return Ok(RawFile {
                path: self.path.clone(),
                bytes: bytes.to_vec(),
            });
        }
        let file = File::open(&self.on_disk).map_err(unreadable)?;
        let size = file.metadata().map_err(unreadable)?.len();
        intake
            .limits
            .check_size(&self.path, size)
            .map_err(refused)?;
        let mut bytes = Vec::with_capacity(size as usize + 1);
        // A bare file would ask the system for its size and position again.
        let mut file = file.take(u64::MAX);
        file.read_to_end(&mut bytes).map_err(unreadable)?;
        Ok(RawFile {
            path: self.path.clone(),
            bytes,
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

impl Inventory {
    fn add(&mut self, path: String, on_disk: PathBuf, found: Found) {
        match found {
            Found::Folder => self.folders.push(path),
            Found::File => self.entries.push(Entry {
                path,
                on_disk,
                from_git: None,
            }),
            Found::Litter(litter) => self.skipped.push(Skipped::litter(path, litter)),
            Found::PassedOver(reason) => self.skipped.push(Skipped::new(path, reason)),
            Found::Unreadable(error) => self.skipped.push(Skipped::unreadable(path, error)),
        }
    }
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
        let real = real_path(given).map_err(|error| {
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

/// Lists each file below `roots` once, named relative to `base` where it lies inside.
///
/// Links are not followed.
pub fn list(roots: &[PathBuf], base: &Path, filter: &Filter) -> io::Result<Inventory> {
    list_with(roots, base, filter, &[])
}

/// Also lists those of the files `off_disk` that [`list`] would if they were there.
pub fn list_with(
    roots: &[PathBuf],
    base: &Path,
    filter: &Filter,
    off_disk: &[PathBuf],
) -> io::Result<Inventory> {
    let base = real_path(base)?;
    let roots = roots.iter().map(|root| Root::resolve(root, &base));
    let roots = roots.collect::<io::Result<Vec<_>>>()?;

    let mut inventory = Inventory::default();
    // Roots may overlap.
    let mut seen = HashSet::new();
    for root in &roots {
        for (path, found) in walk(&root.real, filter.use_gitignore, off_disk) {
            let name = root.name(&path);
            let is_wanted = match found {
                Found::Folder => path != root.real,
                Found::Litter(_) => {
                    let is_root = roots.iter().any(|other| other.real == path);
                    !is_root && !filter.excludes(Some(&path), &[&name, &root.inner_name(&path)])
                }
                _ => {
                    let is_admitted = filter.admits_all()
                        || filter.admits(Some(&path), &[&name, &root.inner_name(&path)]);
                    is_admitted && seen.insert(path.as_os_str().to_owned())
                }
            };
            if is_wanted {
                inventory.add(name, path, found);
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
