//! A class as it lies on disk: a folder with archives in it, an archive, or one file.

use std::io;
use std::path::{Path, PathBuf};

use super::archive::{is_archive, is_manifest};
use super::{
    ArchiveError, Filter, Intake, NOT_INCLUDED, RawFile, Skipped, Unpacked, Unpacker, list,
    with_slashes,
};

/// Paths are relative to `path`. What lies in `outside` is left out.
pub fn unpack_path(
    path: &Path,
    outside: &[PathBuf],
    filter: &Filter,
    intake: &Intake,
) -> io::Result<Unpacked> {
    let mut unpacker = Unpacker::new(intake);
    let read = |path: &Path| match path.metadata()?.len() > intake.limits.max_unpacked_bytes {
        true => Err(io::Error::other(ArchiveError::TooLarge(
            intake.limits.max_unpacked_bytes,
        ))),
        false => std::fs::read(path),
    };
    let real = path.canonicalize()?;
    if real.is_file() && (is_archive(&with_slashes(path)) || real.extension().is_none()) {
        unpacker
            .add_archive(&read(&real)?)
            .map_err(io::Error::other)?;
    } else {
        let base = if real.is_dir() {
            &real
        } else {
            real.parent().unwrap_or(&real)
        };
        let inventory = list(std::slice::from_ref(&real), base, &Filter::default())?;
        let is_inside = |path: &str| {
            !outside
                .iter()
                .any(|other| base.join(path).starts_with(other) && other.starts_with(&real))
        };
        inventory
            .folders
            .into_iter()
            .filter(|folder| is_inside(folder))
            .for_each(|folder| unpacker.add_folder(folder));
        inventory
            .skipped
            .into_iter()
            .filter(|skip| is_inside(&skip.path))
            .for_each(|skip| unpacker.skip(skip.path, skip.reason));
        for entry in inventory
            .entries
            .into_iter()
            .filter(|entry| is_inside(&entry.path))
        {
            let file = match is_archive(&entry.path) || is_manifest(&entry.path) {
                true => read(&entry.on_disk)
                    .map(|bytes| RawFile {
                        path: entry.path.clone(),
                        bytes,
                    })
                    .map_err(|error| entry.unreadable(error)),
                false => entry.read(intake),
            };
            match file {
                Ok(file) => unpacker
                    .add_file(file)
                    .map_err(|error| io::Error::other(format!("{}: {error}", entry.path)))?,
                Err(skip) => unpacker.skip(skip.path, skip.reason),
            }
        }
    }
    let mut unpacked = unpacker.finish();
    unpacked
        .files
        .retain(|file| !filter.excludes(&[&file.path]));
    unpacked
        .skipped
        .retain(|skip| !filter.excludes(&[&skip.path]));
    // A student whose files are all of another kind must not vanish with them.
    let others = unpacked
        .files
        .extract_if(.., |file| !filter.admits(&[&file.path]));
    unpacked
        .skipped
        .extend(others.map(|file| Skipped::new(file.path, NOT_INCLUDED)));
    unpacked.skipped.sort();
    Ok(unpacked)
}
