//! Lists the files below folders on disk.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use super::archive::{is_archive, is_manifest};
use super::walk::{Walked, error_path, walk};
use super::{Filter, Intake, NOT_INCLUDED, RawFile, Refusal, Skipped, Unpacked, Unpacker, is_script};

/// A file on disk that has not been read yet.
#[derive(Clone, Debug)]
pub struct Entry {
    /// The name in results.
    pub path: String,
    pub on_disk: PathBuf,
}

impl Entry {
    fn unreadable(&self, error: io::Error) -> Skipped {
        Skipped::new(&self.path, format!("cannot be read: {error}"))
    }

    fn admit(&self, intake: &Intake) -> Result<(), Refusal> {
        let mut start = Vec::new();
        let read_start = || {
            File::open(&self.on_disk).and_then(|file| file.take(8).read_to_end(&mut start)).is_err()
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
        intake.limits.check_size(&self.path, size).map_err(refused)?;
        Ok(RawFile { path: self.path.clone(), bytes: std::fs::read(&self.on_disk).map_err(unreadable)? })
    }
}

/// Files and what was left out are sorted by path.
#[derive(Debug, Default)]
pub struct Inventory {
    pub entries: Vec<Entry>,
    pub skipped: Vec<Skipped>,
    folders: Vec<String>,
}

/// Lists each file below `roots` once, named relative to `base` where it lies inside. Links are not followed.
pub fn list(roots: &[PathBuf], base: &Path, filter: &Filter) -> io::Result<Inventory> {
    let mut inventory = Inventory::default();
    let mut seen = HashSet::new();
    let base = base.canonicalize()?;
    for root in roots {
        let named = |error: io::Error| io::Error::new(error.kind(), format!("cannot read {}: {error}", root.display()));
        let real = root.canonicalize().map_err(named)?;
        let shown = real.strip_prefix(&base).unwrap_or(root);
        let below = |path: &Path| path.strip_prefix(&real).unwrap_or(path).to_owned();
        let name = |path: &Path| with_slashes(&shown.components().chain(below(path).components()).collect::<PathBuf>());

        let Walked { entries, litter } = walk(&real, filter.use_gitignore);
        for found in entries {
            let (path, problem) = match &found {
                Ok(entry) => match entry.file_type() {
                    Some(kind) if kind.is_dir() => {
                        inventory.folders.extend((entry.depth() > 0).then(|| name(entry.path())));
                        continue;
                    }
                    Some(kind) if kind.is_file() => (entry.path(), None),
                    Some(kind) if kind.is_symlink() => (entry.path(), Some("a link, which is not followed".into())),
                    _ => (entry.path(), Some("not a regular file".into())),
                },
                Err(error) => (error_path(error).unwrap_or(&real), Some(format!("cannot be read: {error}"))),
            };
            let name = name(path);
            let is_wanted = filter.admits_all() || filter.admits(&[&name, &with_slashes(&below(path))]);
            if is_wanted && seen.insert(path.as_os_str().to_owned()) {
                match problem {
                    None => inventory.entries.push(Entry { path: name, on_disk: path.into() }),
                    Some(reason) => inventory.skipped.push(Skipped { path: name, reason }),
                }
            }
        }
        let is_root = |path: &Path| roots.iter().any(|root| root.canonicalize().is_ok_and(|root| root == path));
        let is_news = |path: &Path| !filter.excludes(&[&name(path), &with_slashes(&below(path))]) && !is_root(path);
        let litter = litter.iter().filter(|(path, _)| is_news(path));
        inventory.skipped.extend(litter.map(|(path, reason)| Skipped::new(name(path), reason)));
    }
    inventory.entries.sort_by(|a, b| a.path.cmp(&b.path));
    inventory.folders.sort();
    inventory.skipped.sort();
    inventory.skipped.dedup();
    Ok(inventory)
}

/// Reads a folder with the archives in it, an archive or a file. Paths are relative to it. What lies in `outside` is left out.
pub fn unpack_path(path: &Path, outside: &[PathBuf], filter: &Filter, intake: &Intake) -> io::Result<Unpacked> {
    let mut unpacker = Unpacker::new(intake);
    let read = |path: &Path| match path.metadata()?.len() > intake.limits.max_unpacked_bytes {
        true => Err(io::Error::other(super::ArchiveError::TooLarge(intake.limits.max_unpacked_bytes))),
        false => std::fs::read(path),
    };
    let real = path.canonicalize()?;
    if real.is_file() && (is_archive(&with_slashes(path)) || real.extension().is_none()) {
        unpacker.add_archive(&read(&real)?).map_err(io::Error::other)?;
    } else {
        let base = if real.is_dir() { &real } else { real.parent().unwrap_or(&real) };
        let inventory = list(std::slice::from_ref(&real), base, &Filter::default())?;
        let is_inside =
            |path: &str| !outside.iter().any(|other| base.join(path).starts_with(other) && other.starts_with(&real));
        inventory.folders.into_iter().filter(|folder| is_inside(folder)).for_each(|folder| unpacker.add_folder(folder));
        inventory
            .skipped
            .into_iter()
            .filter(|skip| is_inside(&skip.path))
            .for_each(|skip| unpacker.skip(skip.path, skip.reason));
        for entry in inventory.entries.into_iter().filter(|entry| is_inside(&entry.path)) {
            let file = match is_archive(&entry.path) || is_manifest(&entry.path) {
                true => read(&entry.on_disk)
                    .map(|bytes| RawFile { path: entry.path.clone(), bytes })
                    .map_err(|error| entry.unreadable(error)),
                false => entry.read(intake),
            };
            match file {
                Ok(file) => {
                    unpacker.add_file(file).map_err(|error| io::Error::other(format!("{}: {error}", entry.path)))?
                }
                Err(skip) => unpacker.skip(skip.path, skip.reason),
            }
        }
    }
    let mut unpacked = unpacker.finish();
    unpacked.files.retain(|file| !filter.excludes(&[&file.path]));
    unpacked.skipped.retain(|skip| !filter.excludes(&[&skip.path]));
    // A student whose files are all of another kind must not vanish with them.
    let others = unpacked.files.extract_if(.., |file| !filter.admits(&[&file.path]));
    unpacked.skipped.extend(others.map(|file| Skipped::new(file.path, NOT_INCLUDED)));
    unpacked.skipped.sort();
    Ok(unpacked)
}

/// A path as results spell it.
pub fn with_slashes(path: &Path) -> String {
    let parts: PathBuf = path.components().filter(|part| *part != Component::CurDir).collect();
    parts.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
