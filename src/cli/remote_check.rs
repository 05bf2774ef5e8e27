//! `check` against corpora on a server: picks what to send, and joins the answers.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::Result;
use rayon::prelude::*;

use super::client::{Client, route};
use super::clone_flags::CloneFlags;
use super::corpus_root::CorpusRoot;
use crate::detect::clones::CloneReport;
use crate::intake::{self, Inventory, RawFile, Skipped, content_hash};
use crate::service::{GateRequest, TextFile};
use crate::store::FileInfo;

pub struct RemoteCheck<'a> {
    pub client: Client,
    pub flags: &'a CloneFlags,
    pub roots: &'a [PathBuf],
    pub own: &'a [String],
    pub foreign: &'a [String],
}

impl RemoteCheck<'_> {
    /// Git says which files changed, and what they were.
    pub fn against_previous(
        &self,
        mut inventory: Inventory,
        is_changed: impl Fn(&Path) -> bool,
        previous: Vec<RawFile>,
    ) -> Result<CloneReport> {
        let root = self.root(&inventory, &previous, &self.stored_files()?);
        inventory.entries.retain(|entry| is_changed(&entry.on_disk));
        let (files, skipped) = self.read(inventory, |_| true);
        let previous = Some(self.texts(&previous, &root));
        let request = GateRequest {
            files: self.texts(&files, &root),
            previous,
            ..GateRequest::default()
        };
        Ok(self.ask(request, &root)?.with_skipped(skipped))
    }

    /// The change is whatever differs from the corpora.
    pub fn against_stored_versions(&self, inventory: Inventory) -> Result<CloneReport> {
        let corpora = self.stored_files()?;
        let root = self.root(&inventory, &[], &corpora);
        let versions: BTreeSet<(&str, &str)> = corpora
            .iter()
            .flatten()
            .map(|file| (&*file.path, &*file.sha256))
            .collect();

        // A stored file that is missing here has moved, but only if the corpus is this very project.
        let mut deleted = Vec::new();
        for files in corpora
            .iter()
            .filter(|_| self.roots.iter().all(|root| root.is_dir()))
        {
            let in_sight = files
                .iter()
                .filter_map(|file| Some((&file.path, root.to_local(&file.path)?)));
            let (present, missing): (Vec<_>, Vec<_>) =
                in_sight.partition(|(_, local)| Path::new(local).exists());
            if present.len() >= missing.len() {
                deleted.extend(missing.into_iter().map(|(stored, _)| stored.clone()));
            }
        }
        let (files, skipped) = self.read(inventory, |file| {
            !versions.contains(&(&root.to_stored(&file.path), &content_hash(&file.bytes)))
        });
        let request = GateRequest {
            files: self.texts(&files, &root),
            deleted,
            ..GateRequest::default()
        };
        Ok(self.ask(request, &root)?.with_skipped(skipped))
    }

    fn stored_files(&self) -> Result<Vec<Vec<FileInfo>>> {
        self.own
            .iter()
            .map(|corpus| self.client.files(corpus))
            .collect()
    }

    fn root(
        &self,
        inventory: &Inventory,
        previous: &[RawFile],
        corpora: &[Vec<FileInfo>],
    ) -> CorpusRoot {
        let local: Vec<&str> = inventory
            .entries
            .iter()
            .map(|entry| &*entry.path)
            .chain(previous.iter().map(|file| &*file.path))
            .collect();
        CorpusRoot::find(
            &local,
            &corpora.iter().flatten().map(|file| &*file.path).collect(),
            self.outside_prefix(),
        )
    }

    /// Files outside the current folder are named from their own, since a stored path cannot leave its root.
    fn outside_prefix(&self) -> String {
        let root = &self.roots[0];
        let is_inside = std::fs::canonicalize(".")
            .is_ok_and(|here| root.canonicalize().is_ok_and(|root| root.starts_with(here)));
        let folder = if root.is_dir() {
            root
        } else {
            root.parent().unwrap_or(root)
        };
        if is_inside {
            String::new()
        } else {
            intake::with_slashes(folder) + "/"
        }
    }

    fn read(
        &self,
        inventory: Inventory,
        is_changed: impl Fn(&RawFile) -> bool + Sync,
    ) -> (Vec<RawFile>, Vec<Skipped>) {
        let intake = &self.flags.reading.intake();
        let read = inventory.entries.par_iter().map(|entry| {
            let Some(file) = Some(entry.read(intake)?).filter(&is_changed) else {
                return Ok(None);
            };
            intake
                .source(&file.path, &file.bytes)
                .map_err(|refusal| Skipped::new(&file.path, refusal))
                .map(|_| Some(file))
        });
        let (files, skipped): (Vec<_>, Vec<_>) = read.partition_map(|result| {
            result.map_or_else(rayon::iter::Either::Right, rayon::iter::Either::Left)
        });
        (
            files.into_iter().flatten().collect(),
            [inventory.skipped, skipped].concat(),
        )
    }

    fn ask(&self, mut request: GateRequest, root: &CorpusRoot) -> Result<CloneReport> {
        request.options = self.flags.options.clone();
        let mut report = CloneReport::default();
        for (corpus, foreign) in self
            .own
            .iter()
            .map(|corpus| (corpus, false))
            .chain(self.foreign.iter().map(|corpus| (corpus, true)))
        {
            request.foreign = foreign;
            report = report.merge(self.client.post(&route(corpus, "/gate"), &request)?);
        }
        let submitted: BTreeSet<&str> = request.files.iter().map(|file| &*file.path).collect();
        for path in report
            .local_paths_mut()
            .filter(|path| submitted.contains(path.as_str()))
        {
            *path = root.to_local(path).unwrap_or(std::mem::take(path));
        }
        Ok(report)
    }

    fn texts(&self, files: &[RawFile], root: &CorpusRoot) -> Vec<TextFile> {
        let text = |file: &RawFile| {
            Some(TextFile {
                path: root.to_stored(&file.path),
                content: self.flags.reading.intake().decode(&file.bytes).ok()?.into(),
            })
        };
        files.iter().filter_map(text).collect()
    }
}
