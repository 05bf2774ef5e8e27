//! A class as it lies on disk: a folder with archives in it, an archive, or one file.

use std::io;
use std::path::{Path, PathBuf};

use super::archive::is_archive;
use super::class::{first_uploaded_name, uploaded_name};
use super::folder::Entry;
use super::manifest::may_be_manifest;
use super::reading::code_name;
use super::{
    ArchiveError, Filter, Intake, RawFile, Skipped, Unpacked, Unpacker, list, with_slashes,
};
use crate::system::real_path;

/// Reads all that lies at `path`, and names it relative to `path`.
///
/// What lies in `outside` is left out, such as a folder of starter code among the submissions.
pub fn unpack_path(
    path: &Path,
    outside: &[PathBuf],
    filter: &Filter,
    intake: &Intake,
) -> io::Result<Unpacked> {
    let mut unpacker = Unpacker::new(intake);
    let real = real_path(path)?;
    if real.is_file() && (is_archive(&with_slashes(path)) || real.extension().is_none()) {
        let bytes = read_whole(&real, intake)?;
        unpacker.add_archive(&bytes).map_err(io::Error::other)?;
    } else {
        add_from_disk(&mut unpacker, &real, outside, intake)?;
    }
    let mut unpacked = unpacker.finish();
    apply_filter(&mut unpacked, filter);
    Ok(unpacked)
}

/// Adds the contents of the folder `root`, or the single file.
fn add_from_disk(
    unpacker: &mut Unpacker,
    root: &Path,
    outside: &[PathBuf],
    intake: &Intake,
) -> io::Result<()> {
    let base = if root.is_dir() {
        root
    } else {
        root.parent().unwrap_or(root)
    };
    let inventory = list(&[root.into()], base, &Filter::default())?;
    let is_outside = |path: &str| {
        outside
            .iter()
            .any(|other| base.join(path).starts_with(other) && other.starts_with(root))
    };
    for folder in inventory.folders {
        if !is_outside(&folder) {
            unpacker.add_folder(folder);
        }
    }
    for skip in inventory.skipped {
        if !is_outside(&skip.path) {
            unpacker.skip(skip);
        }
    }
    for entry in inventory.entries {
        if is_outside(&entry.path) {
            continue;
        }
        match read_entry(&entry, intake) {
            Ok(file) => unpacker
                .add_file(file)
                .map_err(|error| io::Error::other(format!("{}: {error}", entry.path)))?,
            Err(skip) => unpacker.skip(skip),
        }
    }
    Ok(())
}

/// Archives and manifests are not code, but are read all the same.
fn read_entry(entry: &Entry, intake: &Intake) -> Result<RawFile, Skipped> {
    if code_name(&entry.path) != entry.path {
        return entry.read_any(intake);
    }
    if !is_archive(&entry.path) && !may_be_manifest(&entry.path) {
        return entry.read(intake);
    }
    Ok(RawFile {
        path: entry.path.clone(),
        bytes: read_whole(&entry.on_disk, intake).map_err(|error| entry.unreadable(error))?,
    })
}

/// Reads under the limit for a whole archive, not that for one file.
fn read_whole(path: &Path, intake: &Intake) -> io::Result<Vec<u8>> {
    let limit = intake.limits.max_unpacked_bytes;
    if path.metadata()?.len() > limit {
        return Err(io::Error::other(ArchiveError::TooLarge(limit)));
    }
    std::fs::read(path)
}

/// What is excluded goes silently. What is merely not included gets a note, or a student whose
/// files are all of another kind would vanish with them.
pub fn apply_filter(unpacked: &mut Unpacked, filter: &Filter) {
    let Unpacked { files, skipped, .. } = unpacked;
    if filter.admits_all() {
        return;
    }
    let excludes = |path: &str| with_names(path, |names| filter.excludes(None, names));
    let admits = |path: &str| with_names(path, |names| filter.admits(None, names));
    files.retain(|file| !excludes(&file.path));
    skipped.retain(|skip| !excludes(&skip.path));
    for file in files.extract_if(.., |file| !admits(&file.path)) {
        skipped.push(Skipped::not_included(file.path));
    }
    skipped.sort();
}

/// Gives `judge` all that a glob may call a file of a class.
///
/// Students wrap their work as they like, so `src/*.py` counts from any folder. A glob also sees
/// the name that the student gave a file, without what an export or an editor added.
fn with_names(path: &str, judge: impl Fn(&[&str]) -> bool) -> bool {
    let (mut uploaded, mut first) = (Vec::new(), Vec::new());
    for part in code_name(path).split('/') {
        uploaded.push(uploaded_name(part).unwrap_or(part));
        first.push(first_uploaded_name(part).unwrap_or_else(|| part.into()));
    }
    let (uploaded, first) = (uploaded.join("/"), first.join("/"));
    let mut names = Vec::new();
    for path in [path, &uploaded, &first] {
        names.push(path);
        names.extend(path.match_indices('/').map(|(at, _)| &path[at + 1..]));
    }
    judge(&names)
}
