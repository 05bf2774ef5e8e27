//! Joins the files on the disk with what git says of them, for `check --since` and `--staged`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::output::warn;
use super::project;
use super::project_flags::ProjectFlags;
use crate::intake::{self, Diff, Entry, Intake, Inventory, OldVersion, RawFile, Scope, Skipped};
use crate::report::counted;
use crate::report::terminal::printable;

const UNFETCHED: &str = "outside the sparse checkout, and not fetched by this partial clone";

pub struct ChangedFiles {
    pub diff: Diff,
    /// The paths on the command line, absolute and without links.
    asked: Vec<PathBuf>,
    /// Those of them that lie in another repository, or in none. They only hold originals.
    foreign: Vec<PathBuf>,
    /// Whether code may have moved in from a deleted file outside the asked paths.
    traces_all: bool,
}

impl ChangedFiles {
    pub fn since(paths: &[PathBuf], since: &str, scope: Scope) -> Result<Self> {
        let mut diff = Diff::since(&paths[0], since, scope)?;
        if let Some(stand_in) = &diff.stand_in {
            warn(format_args!(
                "--since names no commit, so the change is measured from {}",
                printable(stand_in)
            ));
        }
        let mut asked = Vec::new();
        let mut foreign = Vec::new();
        for path in paths {
            let real = project::real(path)?;
            if intake::repository_root(&real).as_deref() != Some(diff.root()) {
                warn(format_args!(
                    "warning: {} is not in the repository of the first path, so it counts as \
                     unchanged",
                    printable(&path.to_string_lossy())
                ));
                foreign.push(real.clone());
            } else if real.is_file() && scope != Scope::Staged {
                diff.adopt(real.clone());
            }
            asked.push(real);
        }
        Ok(Self {
            diff,
            asked,
            foreign,
            traces_all: true,
        })
    }

    /// For a caller that must read nothing outside the asked paths.
    pub fn without_deletions_elsewhere(self) -> Self {
        Self {
            traces_all: false,
            ..self
        }
    }

    /// For the settings, which are read from the disk while all else is read from git's index.
    pub fn warn_if_unstaged(&self, config: &Path) -> Result<()> {
        let file = project::real(config)?;
        let is_staged = self.diff.holds(&file) && !self.diff.is_off_disk(&file);
        if file.starts_with(self.diff.root()) && !is_staged {
            warn(format_args!(
                "warning: {} is not staged as it is, so a check of the commit may end otherwise",
                printable(&config.to_string_lossy())
            ));
        }
        Ok(())
    }

    /// Whether the file has changed, and lies at or below a path on the command line.
    pub fn is_judged(&self, file: &Path) -> bool {
        self.diff.touches(file) && self.asked.iter().any(|path| file.starts_with(path))
    }

    /// The files of the project below `roots`, with git's content where the disk has another.
    pub fn list(&self, flags: &ProjectFlags, roots: &[PathBuf]) -> Result<Inventory> {
        let filter = flags.files.filter()?;
        let off_disk = self.diff.off_disk();
        let mut inventory = intake::list_with(roots, Path::new("."), &filter, &off_disk)?;
        inventory.entries.retain(|Entry { on_disk, .. }| {
            self.diff.holds(on_disk) || self.foreign.iter().any(|path| on_disk.starts_with(path))
        });
        self.read_from_git(&mut inventory, &flags.reading.intake())?;
        Ok(inventory)
    }

    fn read_from_git(&self, inventory: &mut Inventory, intake: &Intake) -> Result<()> {
        let is_wanted = |entry: &mut Entry| {
            self.diff.is_off_disk(&entry.on_disk) && intake.may_be_code(&entry.path)
        };
        let wanted: Vec<_> = inventory.entries.extract_if(.., is_wanted).collect();
        let files: Vec<_> = wanted.iter().map(|entry| &*entry.on_disk).collect();
        let mut contents = self.diff.contents(&files)?;
        let mut unfetched = 0;
        for mut entry in wanted {
            if let Some(bytes) = contents.remove(&entry.on_disk) {
                entry.from_git = Some(bytes.into());
                inventory.entries.push(entry);
            } else {
                inventory.skipped.push(Skipped::new(entry.path, UNFETCHED));
                unfetched += 1;
            }
        }
        inventory.entries.sort_by(|a, b| a.path.cmp(&b.path));
        if unfetched > 0 {
            let files = counted(unfetched, "file");
            warn(format_args!(
                "warning: copies of {files} cannot be found: {UNFETCHED}"
            ));
        }
        Ok(())
    }

    /// The changed and deleted files as they were, under the names that the inventory gives their
    /// new versions. A file that is still there but not listed is left out: its code has not moved
    /// away, so it cannot account for a copy.
    pub fn old_versions(&self, inventory: &Inventory, intake: &Intake) -> Result<Vec<RawFile>> {
        let entries = inventory.entries.iter();
        let names: HashMap<_, _> = entries.map(|file| (&*file.on_disk, &file.path)).collect();
        let is_wanted = |file: &Path| {
            let may_be_code = intake.may_be_code(&intake::with_slashes(file));
            let is_deleted = !self.diff.holds(file) && (self.traces_all || self.is_judged(file));
            may_be_code && (names.contains_key(file) || is_deleted)
        };
        let here = project::here()?;
        let mut files = Vec::new();
        for OldVersion { on_disk, bytes } in self.diff.old_versions(is_wanted)? {
            let path = match names.get(&*on_disk) {
                Some(&name) => name.clone(),
                None => {
                    let inside = on_disk.strip_prefix(&here);
                    let inside = inside.or(on_disk.strip_prefix(self.diff.root()));
                    intake::with_slashes(inside.unwrap_or(&on_disk))
                }
            };
            files.push(RawFile { path, bytes });
        }
        Ok(files)
    }
}
