//! `check` against corpora on a server: picks what to send, and joins the answers.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use anyhow::Result;
use rayon::prelude::*;

use super::client::{Client, route};
use super::config::CloneFlags;
use crate::detect::clones::CloneReport;
use crate::intake::{self, Listing, RawFile, Skipped, content_hash};
use crate::service::{GateRequest, TextFile};

pub struct RemoteCheck<'a> {
    pub client: Client,
    pub flags: &'a CloneFlags,
    pub roots: &'a [PathBuf],
    pub own: &'a [String],
    pub foreign: &'a [String],
}

/// What stands before a stored path to make it a local one, as `push sub/folder` leaves out `sub/folder/`.
struct Prefix(String);

impl Prefix {
    /// The one under which the most local files are stored.
    fn find(local: &[&str], stored: &BTreeSet<&str>, fallback: &str) -> Self {
        let first = local.first().copied().unwrap_or_default();
        let prefixes = std::iter::once("").chain(first.match_indices('/').map(|(at, _)| &first[..=at]));
        let shared = prefixes.filter(|prefix| local.iter().all(|path| path.starts_with(prefix)));
        let hits = |prefix: &str| local.iter().filter(|path| stored.contains(&path[prefix.len()..])).count();
        Self(
            shared
                .min_by_key(|prefix| (std::cmp::Reverse(hits(prefix)), *prefix != fallback))
                .unwrap_or(fallback)
                .into(),
        )
    }

    fn strip<'a>(&self, path: &'a str) -> &'a str {
        path.strip_prefix(&self.0).unwrap_or(path)
    }
}

impl RemoteCheck<'_> {
    /// Git has said which files changed, and what they were.
    pub fn against_previous(&self, changed: Listing, previous: Vec<RawFile>) -> Result<CloneReport> {
        let prefix = Prefix(self.outside_prefix());
        let (files, skipped) = self.read(changed, |_| true);
        let previous = Some(self.texts(&previous, &prefix));
        Ok(self
            .ask(GateRequest { files: self.texts(&files, &prefix), previous, ..GateRequest::default() }, &prefix)?
            .with_skipped(skipped))
    }

    /// The change is whatever differs from the corpora.
    pub fn against_stored_versions(&self, listing: Listing) -> Result<CloneReport> {
        let corpora = self.own.iter().map(|corpus| self.client.files(corpus)).collect::<Result<Vec<_>>>()?;
        let versions: BTreeSet<(&str, &str)> =
            corpora.iter().flatten().map(|file| (&*file.path, &*file.sha256)).collect();
        let local: Vec<&str> = listing.entries.iter().map(|entry| &*entry.path).collect();
        let prefix = Prefix::find(&local, &versions.iter().map(|(path, _)| *path).collect(), &self.outside_prefix());

        // A stored file that is missing here has moved, but only if the corpus is this very project.
        let is_here = |path: &&String| PathBuf::from(format!("{}{path}", prefix.0)).exists();
        let mut removed = BTreeMap::new();
        for (corpus, files) in self.own.iter().zip(&corpora).filter(|_| self.roots.iter().all(|root| root.is_dir())) {
            let (present, missing): (Vec<_>, Vec<_>) = files.iter().map(|file| &file.path).partition(is_here);
            if present.len() >= missing.len() {
                removed.insert(corpus, missing);
            }
        }
        let removed = removed.into_values().flatten().cloned().collect();
        let (files, skipped) =
            self.read(listing, |file| !versions.contains(&(prefix.strip(&file.path), &content_hash(&file.bytes))));
        Ok(self
            .ask(GateRequest { files: self.texts(&files, &prefix), removed, ..GateRequest::default() }, &prefix)?
            .with_skipped(skipped))
    }

    /// Files outside the current folder are named from their own, since a stored path cannot leave its root.
    fn outside_prefix(&self) -> String {
        let root = &self.roots[0];
        let is_inside =
            std::fs::canonicalize(".").is_ok_and(|here| root.canonicalize().is_ok_and(|root| root.starts_with(here)));
        let folder = if root.is_dir() { root } else { root.parent().unwrap_or(root) };
        if is_inside { String::new() } else { intake::with_slashes(folder) + "/" }
    }

    fn read(&self, listing: Listing, is_changed: impl Fn(&RawFile) -> bool + Sync) -> (Vec<RawFile>, Vec<Skipped>) {
        let intake = &self.flags.reading.intake;
        let read = listing.entries.par_iter().map(|entry| {
            let Some(file) = Some(entry.read(intake)?).filter(&is_changed) else { return Ok(None) };
            intake
                .source(&file.path, &file.bytes)
                .map_err(|refusal| Skipped::new(&file.path, refusal))
                .map(|_| Some(file))
        });
        let (files, skipped): (Vec<_>, Vec<_>) =
            read.partition_map(|result| result.map_or_else(rayon::iter::Either::Right, rayon::iter::Either::Left));
        (files.into_iter().flatten().collect(), [listing.skipped, skipped].concat())
    }

    fn ask(&self, mut request: GateRequest, prefix: &Prefix) -> Result<CloneReport> {
        request.options = self.flags.options.clone();
        let mut report = CloneReport::default();
        for (corpus, foreign) in
            self.own.iter().map(|corpus| (corpus, false)).chain(self.foreign.iter().map(|corpus| (corpus, true)))
        {
            request.foreign = foreign;
            report = report.merge(self.client.post(&route(corpus, "/gate"), &request)?);
        }
        let submitted: BTreeSet<&str> = request.files.iter().map(|file| &*file.path).collect();
        let occurrences = report
            .clones
            .iter_mut()
            .flat_map(|clone| &mut clone.occurrences)
            .filter(|occurrence| occurrence.corpus.is_none());
        let paths = occurrences
            .map(|occurrence| &mut occurrence.location.path)
            .chain(report.files.iter_mut().map(|file| &mut file.path))
            .chain(
                report
                    .missed_renames
                    .iter_mut()
                    .flat_map(|missed| [&mut missed.location.path, &mut missed.original.path]),
            );
        paths.filter(|path| submitted.contains(&***path)).for_each(|path| path.insert_str(0, &prefix.0));
        Ok(report)
    }

    fn texts(&self, files: &[RawFile], prefix: &Prefix) -> Vec<TextFile> {
        let text = |file: &RawFile| {
            Some(TextFile {
                path: prefix.strip(&file.path).into(),
                content: self.flags.reading.intake.decode(&file.bytes).ok()?.into(),
            })
        };
        files.iter().filter_map(text).collect()
    }
}
