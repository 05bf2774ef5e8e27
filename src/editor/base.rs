//! What a change is measured from: the old versions of the files that differ on the disk.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Result;
use super::workspace::Workspace;
use crate::detect::clones::Shaped;
use crate::intake::{Diff, LoadError, OldVersion, RawFile, Scope, with_slashes};

/// The default one measures nothing.
#[derive(Default, PartialEq)]
pub struct Base {
    /// The changed and deleted files by their names. A new file has no old version.
    pub versions: BTreeMap<String, Option<Arc<Shaped>>>,
    /// The folders of which it knows.
    folders: Vec<PathBuf>,
}

impl Base {
    /// Whether it knows what the file held before.
    pub fn measures(&self, on_disk: &Path) -> bool {
        let mut folders = self.folders.iter();
        folders.any(|folder| on_disk.starts_with(folder))
    }

    /// Adds the changes of one repository since its merge base with `since`.
    ///
    /// The workspace must have been read first. Else a file that is saved in between would have
    /// its new text taken for the old one.
    pub fn add_repository(
        &mut self,
        workspace: &Workspace,
        root: &Path,
        since: &str,
    ) -> Result<()> {
        let settings = &workspace.settings;
        let diff = Diff::since(root, since, Scope::Unignored)?;
        let is_wanted = |file: &Path| {
            let is_inside = settings.folders.iter().any(|own| file.starts_with(own));
            let is_deleted_code =
                !diff.holds(file) && settings.intake.may_be_code(&with_slashes(file));
            workspace.name_of(file).is_some() || (is_inside && is_deleted_code)
        };
        let named = |OldVersion { on_disk, bytes }| {
            let name = workspace.name_of(&on_disk);
            let path = name.map_or_else(|| with_slashes(&on_disk), String::from);
            Ok(RawFile { path, bytes })
        };
        let old_versions = diff.old_versions(is_wanted)?.into_iter().map(named);

        for entry in workspace.entries() {
            if diff.touches(&entry.on_disk) {
                self.versions.insert(entry.path.clone(), None);
            }
        }
        settings.loader()?.load_files(old_versions, |file, old| {
            let old = Arc::new(Shaped::new(Arc::new(old)));
            self.versions.insert(file.path, Some(old));
            Ok::<_, LoadError>(())
        })?;
        self.folders.push(root.into());
        Ok(())
    }

    /// Adds the changes since `earlier`, for the files that no repository holds.
    pub fn add_earlier(&mut self, workspace: &Workspace, earlier: &Workspace) {
        for entry in workspace.entries().chain(earlier.entries()) {
            let old = earlier.content(&entry.path);
            if !self.measures(&entry.on_disk) && old != workspace.content(&entry.path) {
                self.versions.insert(entry.path.clone(), old.cloned());
            }
        }
        self.folders.extend(workspace.settings.folders.clone());
    }
}
