//! `check` against corpora on a server: picks what to send, and joins the answers.
//!
//! Only changed files are sent. With `--since`, git says which those are and what they were before.
//! Without it, a file has changed if no corpus of the project holds its path with its hash.
//!
//! The server knows a file by its path in the corpus. So paths are translated on the way there and
//! on the way back, by a [`CorpusRoot`].

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use anyhow::Result;
use rayon::iter::Either;
use rayon::prelude::*;

use super::client::{Client, route};
use super::corpus_root::CorpusRoot;
use super::newer_kinds;
use super::project_flags::ProjectFlags;
use crate::detect::clones::{CloneReport, FailOn};
use crate::intake::{self, Intake, Inventory, RawFile, Skipped, content_hash};
use crate::service::{GateRequest, TextFile};
use crate::store::FileInfo;
use crate::system::real_path;

pub struct RemoteCheck<'a> {
    pub client: &'a Client,
    pub flags: &'a ProjectFlags,
    /// The paths on the command line.
    pub roots: &'a [PathBuf],
    /// Corpora of this project, where a file of the same path is the old version.
    pub own: &'a [String],
    /// Corpora of other projects, where it is just another file.
    pub foreign: &'a [String],
    pub fail_on: FailOn,
}

/// The files to send, and those that cannot be sent.
struct Changed {
    files: Vec<RawFile>,
    skipped: Vec<Skipped>,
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
        let intake = self.flags.reading.intake();
        let changed = read_changed(&intake, inventory, |_| true);
        let request = GateRequest {
            files: texts(&intake, &changed.files, &root),
            previous: Some(texts(&intake, &previous, &root)),
            ..GateRequest::default()
        };
        Ok(self.ask(request, &root)?.with_skipped(changed.skipped))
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
        let is_changed = |file: &RawFile| {
            let path = root.to_stored(&file.path);
            !versions.contains(&(&path, &content_hash(&file.bytes)))
        };
        let deleted = self.deleted(&corpora, &root);
        let intake = self.flags.reading.intake();
        let mut changed = read_changed(&intake, inventory, is_changed);
        if !self.own.is_empty() {
            newer_kinds::drop_unpushed(&mut changed.files, &corpora, &intake);
        }
        let request = GateRequest {
            files: texts(&intake, &changed.files, &root),
            deleted,
            ..GateRequest::default()
        };
        Ok(self.ask(request, &root)?.with_skipped(changed.skipped))
    }

    /// The stored files that are gone from the disk. Code from them has moved, and is no copy.
    ///
    /// A corpus of which most files are missing is some other project, so none of them counts.
    /// Nor does any when single files are checked.
    fn deleted(&self, corpora: &[Vec<FileInfo>], root: &CorpusRoot) -> Vec<String> {
        if !self.roots.iter().all(|path| path.is_dir()) {
            return Vec::new();
        }
        let mut deleted = Vec::new();
        for files in corpora {
            let mut present = 0;
            let mut missing = Vec::new();
            for file in files {
                match root.to_local(&file.path) {
                    Some(local) if Path::new(&local).exists() => present += 1,
                    Some(_) => missing.push(file.path.clone()),
                    None => {}
                }
            }
            if present >= missing.len() {
                deleted.extend(missing);
            }
        }
        deleted
    }

    /// The files of each of the project's own corpora.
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
        let current = inventory.entries.iter().map(|entry| &*entry.path);
        let previous = previous.iter().map(|file| &*file.path);
        let local: Vec<&str> = current.chain(previous).collect();
        let stored: HashSet<&str> = corpora.iter().flatten().map(|file| &*file.path).collect();
        CorpusRoot::find(&local, &stored, self.outside_prefix())
    }

    /// `../lib/` for `check ../lib`, and nothing for a path inside the current folder.
    ///
    /// A stored path cannot start with `..` or `/`, so that part must not be sent.
    fn outside_prefix(&self) -> String {
        let root = &self.roots[0];
        let is_inside = real_path(".")
            .is_ok_and(|here| real_path(root).is_ok_and(|root| root.starts_with(here)));
        if is_inside {
            return String::new();
        }
        let folder = if root.is_dir() {
            root
        } else {
            root.parent().unwrap_or(root)
        };
        intake::with_slashes(folder) + "/"
    }

    /// Sends the change to the gate of every corpus, and merges the answers.
    fn ask(&self, mut request: GateRequest, root: &CorpusRoot) -> Result<CloneReport> {
        request.options = self.flags.options.clone();
        // A server of release 0.1 refuses the field.
        request.fail_on = Some(self.fail_on).filter(|&which| which != FailOn::default());
        let mut report = CloneReport::default();
        for (corpora, foreign) in [(self.own, false), (self.foreign, true)] {
            request.foreign = foreign;
            for corpus in corpora {
                let answer = self.client.post(&route(corpus, "/gate"), &request)?;
                report = report.merge(answer);
            }
        }
        let submitted: BTreeSet<&str> = request.files.iter().map(|file| &*file.path).collect();
        let localize = |path: &mut String| {
            if submitted.contains(path.as_str())
                && let Some(local) = root.to_local(path)
            {
                *path = local;
            }
        };
        report.local_paths_mut().for_each(localize);
        for skip in &mut report.skipped {
            localize(&mut skip.path);
        }
        Ok(report)
    }
}

/// Reads the listed files in parallel, and keeps those that have changed and are code.
fn read_changed(
    intake: &Intake,
    inventory: Inventory,
    is_changed: impl Fn(&RawFile) -> bool + Sync,
) -> Changed {
    let outcomes = inventory.entries.par_iter().filter_map(|entry| {
        let file = match entry.read(intake) {
            Ok(file) => file,
            Err(skip) => return Some(Either::Right(skip)),
        };
        if !is_changed(&file) {
            return None;
        }
        match intake.source(&file.path, &file.bytes) {
            Ok(_) => Some(Either::Left(file)),
            Err(refusal) => Some(Either::Right(Skipped::refused(&file.path, refusal))),
        }
    });
    let (files, unusable): (Vec<RawFile>, Vec<Skipped>) = outcomes.collect();
    let mut skipped = inventory.skipped;
    skipped.extend(unusable);
    Changed { files, skipped }
}

/// The files as a request carries them: decoded, and under their paths in the corpus.
fn texts(intake: &Intake, files: &[RawFile], root: &CorpusRoot) -> Vec<TextFile> {
    let text = |file: &RawFile| {
        Some(TextFile {
            path: root.to_stored(&file.path),
            content: intake.decode(&file.bytes).ok()?.into(),
        })
    };
    files.iter().filter_map(text).collect()
}
