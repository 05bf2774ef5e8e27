//! Which clones are new in a project as it is being edited. The gate of `check` decides.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::Result;
use super::base::Base;
use super::workspace::Workspace;
use crate::detect::clones::{AddedWindows, Change, CloneGroup, CloneReport, Occurrence, Shaped};
use crate::intake::Document;
use crate::report::Purpose;

pub struct Draft<'a> {
    pub workspace: &'a Workspace,
    pub base: &'a Base,
    /// What an editor holds in place of some files, by their names. `None` for what is no code.
    pub unsaved: BTreeMap<&'a str, Option<&'a Arc<Shaped>>>,
}

impl<'a> Draft<'a> {
    /// What the whole change adds.
    pub fn added(&self) -> Result<CloneReport> {
        self.check(self.change(&self.touched()))
    }

    /// What is new in one file. If the base does not know it, that is every clone in it.
    ///
    /// The file is first checked as if nothing else had changed, which is quick. What that finds
    /// must also be in a finding of the wider change, which excuses code that has moved here, and
    /// one fix in two copies. The wider check alone would not do: of two new copies it blames one,
    /// and that may not be the one at hand.
    pub fn added_in(&self, name: &'a str) -> Result<(CloneReport, Purpose)> {
        let settings = &self.workspace.settings;
        let entry = self.workspace.entry(name);
        if !entry.is_some_and(|entry| self.base.measures(&entry.on_disk)) {
            let change = Change::between(&[], documents(self.current(name)));
            return Ok((self.check(change)?, Purpose::Scan));
        }
        let purpose = Purpose::Check(settings.fail_on);
        if self.old(name) == self.current(name) {
            return Ok((CloneReport::default(), purpose));
        }

        let change = self.change(&BTreeSet::from([name]));
        let windows = AddedWindows::of(&change, &settings.options);
        let mut report = self.check_by(change, &windows)?;
        if report.clones.is_empty() {
            return Ok((report, purpose));
        }
        let mut involved = self.touched();
        involved.retain(|other| {
            let mut versions = self.old(other).into_iter().chain(self.current(other));
            versions.any(|version| windows.occur_in(version))
        });
        if involved.len() > 1 {
            let wider = self.check(self.change(&involved))?;
            report.clones.retain(|clone| is_confirmed(clone, &wider));
            for clone in &mut report.clones {
                prefer_old_original(clone, &wider);
            }
        }
        Ok((report, purpose))
    }

    fn current(&self, name: &str) -> Option<&'a Arc<Shaped>> {
        let unsaved = self.unsaved.get(name).copied();
        unsaved.unwrap_or_else(|| self.workspace.content(name))
    }

    fn old(&self, name: &str) -> Option<&'a Arc<Shaped>> {
        let changed = self.base.versions.get(name).map(Option::as_ref);
        changed.unwrap_or_else(|| self.workspace.content(name))
    }

    fn touched(&self) -> BTreeSet<&'a str> {
        let saved = self.base.versions.keys().map(String::as_str);
        let mut names: BTreeSet<_> = saved.chain(self.unsaved.keys().copied()).collect();
        names.retain(|name| self.old(name) != self.current(name));
        names
    }

    fn change(&self, names: &BTreeSet<&str>) -> Change {
        let old = documents(names.iter().filter_map(|name| self.old(name)));
        let new = documents(names.iter().filter_map(|name| self.current(name)));
        Change::between(&old, new)
    }

    fn check(&self, change: Change) -> Result<CloneReport> {
        let windows = AddedWindows::of(&change, &self.workspace.settings.options);
        self.check_by(change, &windows)
    }

    fn check_by(&self, change: Change, windows: &AddedWindows) -> Result<CloneReport> {
        let entries = self.workspace.entries();
        let files = entries.filter_map(|entry| self.current(&entry.path));
        let files: Vec<&Shaped> = files.map(Arc::as_ref).collect();
        Ok(change.check_among(&files, windows)?)
    }
}

fn documents<'a>(files: impl IntoIterator<Item = &'a Arc<Shaped>>) -> Vec<Arc<Document>> {
    let files = files.into_iter();
    files.map(|file| file.document.clone()).collect()
}

fn overlapping<'a>(
    copy: &Occurrence,
    report: &'a CloneReport,
) -> impl Iterator<Item = &'a Occurrence> {
    let places = report.clones.iter().flat_map(|clone| &clone.occurrences);
    places.filter(|place| {
        place.location.path == copy.location.path
            && place.start_token < copy.end_token
            && copy.start_token < place.end_token
    })
}

fn is_added(place: &Occurrence) -> bool {
    place.added == Some(true)
}

/// Whether an added copy of the clone overlaps any place in the other report.
fn is_confirmed(clone: &CloneGroup, other: &CloneReport) -> bool {
    let mut added = clone.occurrences.iter().filter(|copy| is_added(copy));
    added.any(|copy| overlapping(copy, other).next().is_some())
}

/// To the check of one file, a new copy in another looks old. The wider report knows better.
fn prefer_old_original(clone: &mut CloneGroup, wider: &CloneReport) {
    let is_new = |place: &Occurrence| is_added(place) || overlapping(place, wider).any(is_added);
    let are_new: Vec<bool> = clone.occurrences.iter().map(is_new).collect();
    let Some(old) = are_new.iter().position(|is_new| !is_new) else {
        return;
    };
    for place in &mut clone.occurrences {
        if place.copy_of.is_some_and(|original| are_new[original]) {
            place.copy_of = Some(old);
        }
    }
}
