//! What a change is, according to git: which files it touches, and what they held before.
//!
//! A folder holds more than its project: ignored files, other checkouts, and for a commit also
//! untracked files and unstaged edits. It may also hold less, as in a sparse checkout.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use super::blobs::Blob;
use super::repository::{GitError, Repository, fields};
use crate::system::real_path;

/// Which files are the project after the change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// Those in the index, as they are there.
    Staged,
    /// Those on the disk that git does not ignore.
    Unignored,
    /// All those on the disk.
    All,
}

/// A changed, added or deleted file.
struct Edit {
    /// The id of its blob before, unless it was absent or no regular file.
    old: Option<String>,
    is_deleted: bool,
}

/// The files of a repository, beside the commit at which they left another line of history.
/// All paths are absolute.
pub struct Diff {
    repository: Repository,
    base: String,
    /// What the change is measured from, if `since` named no commit.
    pub stand_in: Option<String>,
    edits: BTreeMap<PathBuf, Edit>,
    /// With the files of submodules.
    tracked: HashSet<PathBuf>,
    untracked: HashSet<PathBuf>,
    /// The blobs of the files whose content is not on the disk.
    off_disk: BTreeMap<PathBuf, String>,
}

/// A changed or deleted file as it was at the base.
pub struct OldVersion {
    pub on_disk: PathBuf,
    pub bytes: Vec<u8>,
}

impl Diff {
    /// For the repository that holds `path`.
    pub fn since(path: &Path, since: &str, scope: Scope) -> Result<Self, GitError> {
        let real = real_path(path).map_err(|error| GitError::Unreadable(path.into(), error))?;
        let repository = Repository::holding(&real).ok_or(GitError::NoRepository)?;
        // Finding the untracked files takes as long as all the rest.
        std::thread::scope(|threads| {
            let untracked = threads.spawn(|| untracked(&repository, scope));
            let base = repository.base(since)?;
            let edits = match scope {
                Scope::Staged => staged_edits(&repository, &base.id)?,
                Scope::Unignored | Scope::All => edits(&repository, &[&base.id])?,
            };
            let tracked = repository.paths(&["ls-files", "-z", "--recurse-submodules"])?;
            Ok(Self {
                off_disk: off_disk(&repository, scope)?,
                repository: repository.clone(),
                base: base.id,
                stand_in: base.stand_in,
                edits,
                tracked: tracked.into_iter().collect(),
                untracked: untracked.join().expect("listing does not panic")?,
            })
        })
    }

    pub fn root(&self) -> &Path {
        &self.repository.root
    }

    /// Whether the file belongs to the project after the change.
    pub fn holds(&self, file: &Path) -> bool {
        let is_deleted = self.edits.get(file).is_some_and(|edit| edit.is_deleted);
        self.is_untracked(file) || (self.tracked.contains(file) && !is_deleted)
    }

    pub fn is_untracked(&self, file: &Path) -> bool {
        self.untracked.contains(file)
    }

    /// Files that git does not track yet count as changed.
    pub fn touches(&self, file: &Path) -> bool {
        self.edits.contains_key(file) || self.is_untracked(file)
    }

    pub fn touches_below(&self, folder: &Path) -> bool {
        self.edits.keys().any(|file| file.starts_with(folder))
    }

    /// Counts a file as new if git does not track it, even an ignored one.
    pub fn adopt(&mut self, file: PathBuf) {
        if file.starts_with(self.root()) && !self.tracked.contains(&file) {
            self.untracked.insert(file);
        }
    }

    /// The files whose content only git has: outside a sparse checkout, or edited since they were
    /// staged.
    pub fn off_disk(&self) -> Vec<PathBuf> {
        self.off_disk.keys().cloned().collect()
    }

    pub fn is_off_disk(&self, file: &Path) -> bool {
        self.off_disk.contains_key(file)
    }

    /// The contents of some of the files that are [`Self::off_disk`].
    ///
    /// Unchanged ones that a partial clone has not fetched are left out, since git would fetch
    /// them one by one.
    pub fn contents(&self, files: &[&Path]) -> Result<BTreeMap<PathBuf, Vec<u8>>, GitError> {
        let mut unfetched = HashSet::new();
        if files.iter().any(|file| !self.touches(file)) {
            unfetched = self.repository.unfetched()?;
        }
        let mut blobs = Vec::new();
        for &on_disk in files {
            let id = &self.off_disk[on_disk];
            if self.touches(on_disk) || !unfetched.contains(id) {
                blobs.push(Blob { on_disk, id });
            }
        }
        let mut contents = BTreeMap::new();
        for (blob, content) in blobs.iter().zip(self.repository.read(&blobs)?) {
            let missing = || GitError::MissingVersion(blob.on_disk.into());
            contents.insert(blob.on_disk.into(), content.ok_or_else(missing)?);
        }
        Ok(contents)
    }

    /// What the changed and deleted files that `wanted` picks held at the base.
    pub fn old_versions(
        &self,
        wanted: impl Fn(&Path) -> bool,
    ) -> Result<Vec<OldVersion>, GitError> {
        let mut blobs = Vec::new();
        for (on_disk, edit) in &self.edits {
            if let Some(id) = &edit.old
                && wanted(on_disk)
            {
                blobs.push(Blob { on_disk, id });
            }
        }
        let repository = self.repository.with_attributes_of(&self.base);
        let mut versions = Vec::new();
        for (blob, content) in blobs.iter().zip(repository.read(&blobs)?) {
            let on_disk = blob.on_disk.to_owned();
            match content {
                Some(bytes) => versions.push(OldVersion { on_disk, bytes }),
                None if self.holds(&on_disk) => return Err(GitError::MissingVersion(on_disk)),
                // A deleted file could only excuse a copy, so no copy passes for lack of it.
                None => {}
            }
        }
        Ok(versions)
    }
}

fn untracked(repository: &Repository, scope: Scope) -> Result<HashSet<PathBuf>, GitError> {
    let paths = match scope {
        Scope::Staged => Vec::new(),
        Scope::Unignored => {
            repository.paths(&["ls-files", "-z", "--others", "--exclude-standard"])?
        }
        Scope::All => repository.paths(&["ls-files", "-z", "--others"])?,
    };
    Ok(paths.into_iter().collect())
}

/// While a merge is being committed, a file that comes whole from the other side is no change.
fn staged_edits(repository: &Repository, base: &str) -> Result<BTreeMap<PathBuf, Edit>, GitError> {
    let mut ours = edits(repository, &["--cached", base])?;
    if let Some(merged) = repository.commit("MERGE_HEAD")
        && repository.commit("HEAD").as_deref() == Some(base)
    {
        let theirs = edits(repository, &["--cached", &merged])?;
        ours.retain(|file, edit| edit.is_deleted || theirs.contains_key(file));
    }
    Ok(ours)
}

/// What `git diff` says of these sides.
fn edits(repository: &Repository, sides: &[&str]) -> Result<BTreeMap<PathBuf, Edit>, GitError> {
    let diff = ["diff", "--raw", "-z", "--no-abbrev", "--no-renames"];
    let arguments = [&diff[..], &["--ignore-submodules"], sides, &["--"]].concat();
    let output = repository.run(&arguments)?;
    let output: Vec<_> = fields(&output).collect();
    let mut edits = BTreeMap::new();
    for &[header, path] in output.as_chunks().0 {
        let header = String::from_utf8_lossy(header);
        let words: Vec<_> = header.trim_start_matches(':').split(' ').collect();
        let [old_mode, _new_mode, old_id, _new_id, status] = words[..] else {
            return Err(unexpected(&header));
        };
        let edit = Edit {
            old: is_regular(old_mode).then(|| old_id.into()),
            is_deleted: status == "D",
        };
        edits.insert(repository.on_disk(path), edit);
    }
    Ok(edits)
}

fn off_disk(repository: &Repository, scope: Scope) -> Result<BTreeMap<PathBuf, String>, GitError> {
    let mut unstaged = BTreeMap::new();
    if scope == Scope::Staged {
        unstaged = edits(repository, &[])?;
    }
    let index = repository.run(&["ls-files", "-z", "--stage", "-v"])?;
    let mut blobs = BTreeMap::new();
    for record in fields(&index) {
        let mut parts = record.splitn(2, |&byte| byte == b'\t');
        let header = String::from_utf8_lossy(parts.next().unwrap_or_default());
        let file = repository.on_disk(parts.next().unwrap_or_default());
        let [tag, mode, id, stage] = header.split(' ').collect::<Vec<_>>()[..] else {
            return Err(unexpected(&header));
        };
        // `S` marks a file that git leaves off the disk, and `h` one whose edits it overlooks.
        let is_off_disk = match scope {
            Scope::Staged if stage != "0" => return Err(GitError::Conflict(file)),
            Scope::Staged => tag != "H" || unstaged.contains_key(&file),
            _ => tag.eq_ignore_ascii_case("S") && !file.exists(),
        };
        if is_off_disk && is_regular(mode) {
            blobs.insert(file, id.into());
        }
    }
    Ok(blobs)
}

/// Unlike a link or a submodule.
fn is_regular(mode: &str) -> bool {
    mode.starts_with("100")
}

fn unexpected(line: &str) -> GitError {
    GitError::Failed(format!("it wrote the unexpected line {line:?}"))
}
