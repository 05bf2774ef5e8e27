//! Unpacks zip and tar in memory. Nothing is written to disk, so no entry can escape.
//!
//! An archive inside another becomes a folder of its own name: `ada.zip/src/main.py`. A bad entry
//! or a damaged inner archive is skipped. Passing the limit on entries or bytes ends everything.

mod formats;

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Read};

use super::litter::Litter;
use super::manifest::{is_manifest, may_be_manifest};
use super::reading::{code_name, is_script};
use super::{Intake, RawFile, Refusal, Skipped, relative_path};

const EXTENSIONS: [&str; 9] = [
    ".zip", ".tar", ".tar.gz", ".tgz", ".tar.bz2", ".tbz2", ".tbz", ".tar.xz", ".txz",
];

#[derive(Debug, thiserror::Error)]
pub enum ArchiveError {
    #[error("not a zip, tar or tar.gz archive, or a damaged one ({0}): pack it again")]
    Damaged(String),
    #[error("the archive has more than {0} entries (--max-archive-entries)")]
    TooManyEntries(usize),
    #[error("the archive unpacks to more than {0} bytes (--max-unpacked-bytes)")]
    TooLarge(u64),
}

/// Why one entry of a sound archive cannot be read.
#[derive(Debug, thiserror::Error)]
enum Unreadable {
    #[error("a link or special file, which is not followed")]
    NoFile,
    #[error("encrypted: hand in an archive without a password")]
    Encrypted,
    #[error("cannot be unpacked ({0}): pack it as a plain zip")]
    Zip(zip::result::ZipError),
}

fn damaged(error: impl ToString) -> ArchiveError {
    ArchiveError::Damaged(error.to_string())
}

/// The path of an archive without its extension.
pub(super) fn archive_stem(path: &str) -> Option<&str> {
    EXTENSIONS.into_iter().find_map(|extension| {
        let (stem, end) = path.split_at_checked(path.len().checked_sub(extension.len())?)?;
        end.eq_ignore_ascii_case(extension).then_some(stem)
    })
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

impl Unpacked {
    /// Takes out what lies in `folder`, and names it from there.
    pub fn take_folder(&mut self, folder: &str) -> Self {
        let prefix = format!("{folder}/");
        let strip = |path: &mut String| {
            let is_inside = path.starts_with(&prefix);
            if is_inside {
                path.drain(..prefix.len());
            }
            is_inside
        };
        let take = |files: &mut Vec<RawFile>| {
            let inside = files.extract_if(.., |file| strip(&mut file.path));
            inside.collect()
        };
        let skipped = self.skipped.extract_if(.., |skip| strip(&mut skip.path));
        Self {
            skipped: skipped.collect(),
            files: take(&mut self.files),
            manifests: take(&mut self.manifests),
        }
    }
}

/// Where the entries of an archive lie.
#[derive(Clone, Copy)]
struct Nesting<'a> {
    /// What their paths start with, such as `ada.zip/`.
    prefix: &'a str,
    /// The number of archives around them.
    depth: usize,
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
        self.unpack(
            bytes,
            Nesting {
                prefix: "",
                depth: 1,
            },
        )
    }

    /// Notes a folder, to say so if nothing is in it.
    pub(super) fn add_folder(&mut self, path: String) {
        self.folders.insert(path);
    }

    pub(super) fn skip(&mut self, skip: Skipped) {
        self.skipped.push(skip);
    }

    pub fn finish(mut self) -> Unpacked {
        let mut paths: BTreeSet<String> = self.files.keys().cloned().collect();
        paths.extend(self.skipped.iter().map(|skip| skip.path.clone()));
        for folder in &self.folders {
            if !any_inside(folder, &paths) && !any_inside(folder, &self.folders) {
                self.skipped.push(Skipped::empty_folder(folder));
            }
        }

        // Only now is it known whether, say, a `target` has a `Cargo.toml` beside it.
        let exists = |path: &str| match path.strip_suffix('/') {
            Some(folder) => any_inside(folder, &paths),
            None => paths.contains(path),
        };
        let litter = |path: &str| find_litter(path, exists);
        let mut unpacked = Unpacked::default();
        for skip in self.skipped {
            unpacked.skipped.push(litter(&skip.path).unwrap_or(skip));
        }
        for (path, bytes) in self.files {
            let file = RawFile { path, bytes };
            match litter(&file.path) {
                Some(skip) => unpacked.skipped.push(skip),
                None if is_manifest(&file) => unpacked.manifests.push(file),
                None => unpacked.files.push(file),
            }
        }
        unpacked.skipped.sort();
        unpacked.skipped.dedup();
        unpacked
    }

    /// `depth` is the number of archives around the file.
    fn add(&mut self, file: RawFile, depth: usize) -> Result<(), ArchiveError> {
        if is_archive(&file.path) {
            return self.add_inner_archive(file, depth);
        }
        if let Err(refusal) = self
            .intake
            .admit(code_name(&file.path), || is_script(&file.bytes))
            && !is_manifest(&file)
        {
            self.skip(Skipped::refused(file.path, refusal));
            return Ok(());
        }
        let earlier = self.files.insert(file.path.clone(), file.bytes);
        if earlier.is_some() {
            let reason = "an earlier file of the same path was replaced by this one";
            self.skip(Skipped::new(file.path, reason));
        }
        Ok(())
    }

    fn add_inner_archive(&mut self, file: RawFile, depth: usize) -> Result<(), ArchiveError> {
        if depth >= self.intake.limits.max_archive_depth {
            let reason =
                format!("nested in {depth} archives, which is the limit (--max-archive-depth)");
            self.skip(Skipped::new(file.path, reason));
            return Ok(());
        }
        let nesting = Nesting {
            prefix: &format!("{}/", file.path),
            depth: depth + 1,
        };
        match self.unpack(&file.bytes, nesting) {
            Ok(()) => self.add_folder(file.path),
            Err(error @ ArchiveError::Damaged(_)) => self.skip(Skipped::new(file.path, error)),
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn add_folder_entry(&mut self, name: &str, nesting: Nesting) -> Result<(), ArchiveError> {
        if let Ok(path) = relative_path(name) {
            self.add_folder(format!("{}{path}", nesting.prefix));
        }
        self.count_entry()
    }

    fn add_entry(
        &mut self,
        name: &str,
        size: u64,
        content: Result<impl Read, Unreadable>,
        nesting: Nesting,
    ) -> Result<(), ArchiveError> {
        self.count_entry()?;
        let path = match self.admit_entry(nesting.prefix, name, size) {
            Ok(path) => path,
            Err(skip) => {
                self.skip(skip);
                return Ok(());
            }
        };
        let content = match content {
            Ok(content) => content,
            Err(unreadable) => {
                self.skip(Skipped::new(path, unreadable));
                return Ok(());
            }
        };
        self.count_bytes(size)?;
        match read_exactly(content, size) {
            Ok(bytes) => self.add(RawFile { path, bytes }, nesting.depth)?,
            Err(error) => self.skip(Skipped::new(path, damaged(error))),
        }
        Ok(())
    }

    /// The path of an entry, unless its name or size shows that it is not worth unpacking.
    fn admit_entry(&self, prefix: &str, name: &str, size: u64) -> Result<String, Skipped> {
        let path = match relative_path(name) {
            Ok(path) => format!("{prefix}{path}"),
            Err(error) => {
                let printable = name.replace(char::is_control, "?");
                return Err(Skipped::new(format!("{prefix}{printable}"), error));
            }
        };
        if let Some(mut skip) = find_litter(&path, |_| false) {
            // `finish` shortens the path. Until then, it shows that its folders are not empty.
            skip.path = path;
            return Err(skip);
        }
        match self.check_name_and_size(&path, size) {
            Ok(()) => Ok(path),
            Err(refusal) => Err(Skipped::refused(path, refusal)),
        }
    }

    fn check_name_and_size(&self, path: &str, size: u64) -> Result<(), Refusal> {
        if is_archive(path) {
            return Ok(());
        }
        let limits = &self.intake.limits;
        if !may_be_manifest(path) {
            // Until it is unpacked, any file that is small enough may be a script.
            self.intake
                .admit(code_name(path), || size <= limits.max_file_bytes)?;
        }
        limits.check_size(path, size)
    }

    fn count_entry(&mut self) -> Result<(), ArchiveError> {
        let limit = self.intake.limits.max_archive_entries;
        self.entries += 1;
        if self.entries > limit {
            return Err(ArchiveError::TooManyEntries(limit));
        }
        Ok(())
    }

    fn count_bytes(&mut self, size: u64) -> Result<(), ArchiveError> {
        let limit = self.intake.limits.max_unpacked_bytes;
        self.unpacked_bytes = self.unpacked_bytes.saturating_add(size);
        if self.unpacked_bytes > limit {
            return Err(ArchiveError::TooLarge(limit));
        }
        Ok(())
    }
}

fn any_inside(folder: &str, paths: &BTreeSet<String>) -> bool {
    let prefix = format!("{folder}/");
    let first = paths.range(prefix.clone()..).next();
    first.is_some_and(|path| path.starts_with(&prefix))
}

/// The outermost part of `path` that is litter: `ada/venv`, for `ada/venv/lib/a.py`.
fn find_litter(path: &str, exists: impl Fn(&str) -> bool) -> Option<Skipped> {
    let mut start = 0;
    for name in path.split('/') {
        let folder = &path[..start];
        if let Some(litter) = Litter::of(name, |sibling| exists(&format!("{folder}{sibling}"))) {
            return Some(Skipped::litter(format!("{folder}{name}"), litter));
        }
        start += name.len() + 1;
    }
    None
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
