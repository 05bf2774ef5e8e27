//! Unpacks zip, tar and tar.gz in memory. Nothing is written to disk, so no entry can escape.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Cursor, Read};

use encoding_rs::Encoding;
use flate2::read::MultiGzDecoder;

use super::class::MANIFEST;
use super::text::guess_code_page;
use super::{EMPTY_FOLDER, Intake, RawFile, Skipped, is_script, litter, relative_path};

#[derive(Debug, thiserror::Error)]
pub enum ArchiveError {
    #[error("not a zip, tar or tar.gz archive, or a damaged one ({0}): pack it again")]
    Damaged(String),
    #[error("the archive has more than {0} entries (--max-archive-entries)")]
    TooManyEntries(usize),
    #[error("the archive unpacks to more than {0} bytes (--max-unpacked-bytes)")]
    TooLarge(u64),
}

fn damaged(error: impl ToString) -> ArchiveError {
    ArchiveError::Damaged(error.to_string())
}

/// The path of an archive without its extension.
pub(super) fn archive_stem(path: &str) -> Option<&str> {
    let stem = |extension: &str| {
        path.split_at_checked(path.len().checked_sub(extension.len())?)
            .filter(|(_, end)| end.eq_ignore_ascii_case(extension))
    };
    [".zip", ".tar", ".tar.gz", ".tgz"]
        .into_iter()
        .find_map(stem)
        .map(|(stem, _)| stem)
}

pub(super) fn is_archive(path: &str) -> bool {
    archive_stem(path).is_some()
}

/// Each list is sorted by path.
#[derive(Debug, Default)]
pub struct Unpacked {
    pub files: Vec<RawFile>,
    pub skipped: Vec<Skipped>,
    /// Files that are not code, but say whose the code is.
    pub manifests: Vec<RawFile>,
}

pub(super) fn is_manifest(path: &str) -> bool {
    path.rsplit('/').next() == Some(MANIFEST)
}

/// Collects the files of one delivery. Its limits count across all archives in it.
pub struct Unpacker<'a> {
    intake: &'a Intake,
    files: BTreeMap<String, Vec<u8>>,
    skipped: Vec<Skipped>,
    folders: BTreeSet<String>,
    entries: usize,
    unpacked_bytes: u64,
}

impl<'a> Unpacker<'a> {
    pub fn new(intake: &'a Intake) -> Self {
        Self {
            intake,
            files: BTreeMap::new(),
            skipped: Vec::new(),
            folders: BTreeSet::new(),
            entries: 0,
            unpacked_bytes: 0,
        }
    }

    /// Adds a file, or an archive as a folder of its own name.
    pub fn add_file(&mut self, file: RawFile) -> Result<(), ArchiveError> {
        self.add(file, 0)
    }

    /// Adds the contents of an archive under their own paths.
    pub fn add_archive(&mut self, bytes: &[u8]) -> Result<(), ArchiveError> {
        self.unpack("", bytes, 1)
    }

    /// Notes a folder, to say so if nothing is in it.
    pub(super) fn add_folder(&mut self, path: String) {
        self.folders.insert(path);
    }

    pub fn finish(mut self) -> Unpacked {
        let paths = self
            .files
            .keys()
            .chain(self.skipped.iter().map(|skip| &skip.path));
        let paths: BTreeSet<String> = paths.cloned().collect();
        for folder in &self.folders {
            let inside = format!("{folder}/");
            let has_inside = |set: &BTreeSet<String>| {
                set.range(inside.clone()..)
                    .next()
                    .is_some_and(|path| path.starts_with(&inside))
            };
            self.skipped.extend(
                (!has_inside(&paths) && !has_inside(&self.folders))
                    .then(|| Skipped::new(folder, EMPTY_FOLDER)),
            );
        }
        let litter = |path: &str| find_litter(path, |sibling| paths.contains(sibling));
        let mut unpacked = Unpacked {
            skipped: self
                .skipped
                .into_iter()
                .map(|skip| litter(&skip.path).unwrap_or(skip))
                .collect(),
            ..Unpacked::default()
        };
        for (path, bytes) in self.files {
            match litter(&path) {
                Some(skip) => unpacked.skipped.push(skip),
                None if is_manifest(&path) => unpacked.manifests.push(RawFile { path, bytes }),
                None => unpacked.files.push(RawFile { path, bytes }),
            }
        }
        unpacked.skipped.sort();
        unpacked.skipped.dedup();
        unpacked
    }

    fn add(&mut self, file: RawFile, depth: usize) -> Result<(), ArchiveError> {
        if !is_archive(&file.path) {
            if let Err(refusal) = self.intake.admit(&file.path, || is_script(&file.bytes))
                && !is_manifest(&file.path)
            {
                self.skip(file.path, refusal);
            } else if self.files.insert(file.path.clone(), file.bytes).is_some() {
                self.skip(
                    file.path,
                    "an earlier file of the same path was replaced by this one",
                );
            }
        } else if depth >= self.intake.limits.max_archive_depth {
            self.skip(
                file.path,
                format!("nested in {depth} archives, which is the limit (--max-archive-depth)"),
            );
        } else {
            match self.unpack(&format!("{}/", file.path), &file.bytes, depth + 1) {
                Err(error @ ArchiveError::Damaged(_)) => self.skip(file.path, error),
                Err(error) => return Err(error),
                Ok(()) => self.add_folder(file.path),
            }
        }
        Ok(())
    }

    pub(super) fn skip(&mut self, path: String, reason: impl ToString) {
        self.skipped.push(Skipped::new(path, reason));
    }

    fn unpack(&mut self, prefix: &str, bytes: &[u8], depth: usize) -> Result<(), ArchiveError> {
        match bytes {
            [0x1f, 0x8b, ..] => self.unpack_tar(prefix, MultiGzDecoder::new(bytes), depth),
            _ if bytes.get(257..262) == Some(b"ustar") => self.unpack_tar(prefix, bytes, depth),
            _ => self.unpack_zip(prefix, bytes, depth),
        }
    }

    fn unpack_tar(
        &mut self,
        prefix: &str,
        reader: impl Read,
        depth: usize,
    ) -> Result<(), ArchiveError> {
        // Headers and skipped entries are inflated too, so the limit also applies to the whole stream.
        let limit = self.intake.limits.max_unpacked_bytes;
        let mut archive = tar::Archive::new(reader.take(limit.saturating_add(1)));
        let result = archive.entries().map_err(damaged)?.try_for_each(|entry| {
            let entry = entry.map_err(damaged)?;
            let kind = entry.header().entry_type();
            let name = entry.path_bytes();
            let name = std::str::from_utf8(&name)
                .map_or_else(|_| decode_name(&name, guess_code_page(&name)), String::from);
            if kind.is_dir() || kind.is_pax_global_extensions() {
                return self.folder_entry(prefix, if kind.is_dir() { &name } else { "" });
            }
            let size = entry.size();
            self.entry(
                prefix,
                &name,
                size,
                if kind.is_file() {
                    Ok(entry)
                } else {
                    Err(NO_FILE.into())
                },
                depth,
            )
        });
        if archive.into_inner().limit() == 0 {
            Err(ArchiveError::TooLarge(limit))
        } else {
            result
        }
    }

    fn unpack_zip(&mut self, prefix: &str, bytes: &[u8], depth: usize) -> Result<(), ArchiveError> {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let legacy: Vec<&[u8]> = archive
            .file_names_raw()
            .filter(|name| std::str::from_utf8(name).is_err())
            .collect();
        let code_page = legacy_code_page(&legacy.join(&b'\n'));
        for index in 0..archive.len() {
            let entry = archive.by_index_data(index).map_err(damaged)?;
            let name = match (std::str::from_utf8(entry.name_raw()), code_page) {
                (Ok(name), _) => name.into(),
                (Err(_), Some(code_page)) => decode_name(entry.name_raw(), code_page),
                (Err(_), None) => entry.name().map_err(damaged)?.into_owned(),
            };
            let size = entry.size();
            if name.ends_with(['/', '\\']) {
                self.folder_entry(prefix, &name)?;
                continue;
            }
            let content = if entry.encrypted() {
                Err("encrypted: hand in an archive without a password".into())
            } else if entry.is_symlink() {
                Err(NO_FILE.into())
            } else {
                archive.by_index(index).map_err(|error| {
                    format!("cannot be unpacked ({error}): pack it as a plain zip")
                })
            };
            self.entry(prefix, &name, size, content, depth)?;
        }
        Ok(())
    }

    fn folder_entry(&mut self, prefix: &str, name: &str) -> Result<(), ArchiveError> {
        self.folders
            .extend(relative_path(name).map(|path| format!("{prefix}{path}")));
        self.count_entry()
    }

    fn count_entry(&mut self) -> Result<(), ArchiveError> {
        let limit = self.intake.limits.max_archive_entries;
        self.entries += 1;
        if self.entries > limit {
            Err(ArchiveError::TooManyEntries(limit))
        } else {
            Ok(())
        }
    }

    fn entry(
        &mut self,
        prefix: &str,
        name: &str,
        size: u64,
        content: Result<impl Read, String>,
        depth: usize,
    ) -> Result<(), ArchiveError> {
        self.count_entry()?;
        let path = match relative_path(name) {
            Ok(path) => format!("{prefix}{path}"),
            Err(error) => {
                self.skip(
                    format!("{prefix}{}", name.replace(char::is_control, "?")),
                    error,
                );
                return Ok(());
            }
        };
        let content = match self.refusal(&path, size).map_or(content, Err) {
            Ok(content) => content,
            Err(reason) => {
                self.skip(path, reason);
                return Ok(());
            }
        };
        self.unpacked_bytes = self.unpacked_bytes.saturating_add(size);
        if self.unpacked_bytes > self.intake.limits.max_unpacked_bytes {
            return Err(ArchiveError::TooLarge(
                self.intake.limits.max_unpacked_bytes,
            ));
        }
        match read_exactly(content, size) {
            Ok(bytes) => return self.add(RawFile { path, bytes }, depth),
            Err(error) => self.skip(path, damaged(error)),
        }
        Ok(())
    }

    /// Why an entry is not even unpacked.
    fn refusal(&self, path: &str, size: u64) -> Option<String> {
        if let Some(skip) = find_litter(path, |_| false) {
            Some(skip.reason)
        } else if is_archive(path) {
            None
        } else {
            let admitted = if is_manifest(path) {
                Ok(())
            } else {
                self.intake
                    .admit(path, || size <= self.intake.limits.max_file_bytes)
            };
            admitted
                .and_then(|()| self.intake.limits.check_size(path, size))
                .err()
                .map(|refusal| refusal.to_string())
        }
    }
}

const NO_FILE: &str = "a link or special file, which is not followed";

/// The outermost part of `path` that is litter.
fn find_litter(path: &str, exists: impl Fn(&str) -> bool) -> Option<Skipped> {
    let mut start = 0;
    path.split('/').find_map(|name| {
        let folder = &path[..start];
        start += name.len() + 1;
        let reason = litter::reason(name, |sibling| exists(&format!("{folder}{sibling}")))?;
        Some(Skipped::new(format!("{folder}{name}"), reason))
    })
}

/// A header can lie about the size, which is what the limits were checked against.
fn read_exactly(content: impl Read, size: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    content
        .take(size.saturating_add(1))
        .read_to_end(&mut bytes)?;
    if bytes.len() as u64 == size {
        Ok(bytes)
    } else {
        Err(io::Error::other("an entry does not have its stated size"))
    }
}

fn decode_name(bytes: &[u8], code_page: &'static Encoding) -> String {
    code_page.decode_without_bom_handling(bytes).0.into_owned()
}

/// The code page of a zip's names, or `None` for the format's own, CP437, which the detector does not know.
/// That is told by its accented letters standing between plain ones.
fn legacy_code_page(names: &[u8]) -> Option<&'static Encoding> {
    let is_accent = |byte: &u8| matches!(byte, 0x80..=0xa5 | 0xe1);
    (!names
        .split(u8::is_ascii)
        .all(|run| run.len() <= 2 && run.iter().all(is_accent)))
    .then(|| guess_code_page(names))
}
