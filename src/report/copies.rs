//! The occurrences of a clone as a reader meets them: which is the original, which the copy, and
//! how they differ. Occurrences are given by their index in the group.

use super::terminal::{differences, printable};
use crate::detect::Renaming;
use crate::detect::clones::{CloneGroup, CloneKind, CloneReport, MissedRename, Occurrence};
use crate::intake::some_of;

/// Two occurrences to compare.
#[derive(Clone, Copy)]
pub struct Pair {
    pub original: usize,
    pub copy: usize,
}

/// The occurrence that an added one copies. `None` if it is not added, or the first of a group
/// that is all new.
pub fn original_of(clone: &CloneGroup, index: usize) -> Option<usize> {
    let all = &clone.occurrences;
    if all[index].added != Some(true) {
        return None;
    }
    let is_other = |other: &usize| *other != index && *other < all.len();
    if let Some(original) = all[index].copy_of.filter(is_other) {
        return Some(original);
    }
    let first_old = all.iter().position(|other| other.added != Some(true));
    first_old.or(Some(0)).filter(is_other)
}

/// The added occurrences with their originals. Those whose original is certain come first.
fn added_pairs(clone: &CloneGroup) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for copy in 0..clone.occurrences.len() {
        if let Some(original) = original_of(clone, copy) {
            pairs.push(Pair { original, copy });
        }
    }
    pairs.sort_by_key(|pair| clone.occurrences[pair.copy].copy_of.is_none());
    pairs
}

/// The two that stand for their group: a new copy with its original, or in a scan the first two.
pub fn shown_pair(clone: &CloneGroup) -> Pair {
    let first_two = Pair {
        original: 0,
        copy: 1,
    };
    added_pairs(clone).first().copied().unwrap_or(first_two)
}

/// At most `limit` occurrences: added ones, each after its original, and then the others.
pub fn foremost(clone: &CloneGroup, limit: usize) -> Vec<usize> {
    let pairs = added_pairs(clone);
    let involved = pairs.iter().flat_map(|pair| [pair.original, pair.copy]);
    let mut chosen = Vec::new();
    for index in involved.chain(0..clone.occurrences.len()) {
        if chosen.len() == limit {
            break;
        }
        if !chosen.contains(&index) {
            chosen.push(index);
        }
    }
    chosen
}

/// How the copy differs from the original in names and literals, if there is anything to say.
///
/// A report compares each occurrence with the first, which may be neither of these. If the first
/// has `a`, the original `b` and the copy `c`, that gives `b -> c`.
pub fn differences_of(clone: &CloneGroup, pair: Pair) -> Option<String> {
    let original = &clone.occurrences[pair.original];
    let copy = &clone.occurrences[pair.copy];
    let mut renaming = Renaming::new();
    for name in original.renaming.keys().chain(copy.renaming.keys()) {
        let from = original.renaming.get(name).unwrap_or(name);
        let to = copy.renaming.get(name).unwrap_or(name);
        if from != to {
            renaming.insert(from.clone(), to.clone());
        }
    }
    let literals_differ = original.literals_differ != copy.literals_differ;
    // "Identical" is wrong after edits, and unknown if both have other literals than the first.
    let may_differ = clone.kind == CloneKind::Near || copy.literals_differ;
    if renaming.is_empty() && !literals_differ && may_differ {
        return None;
    }
    Some(printable(&differences(&renaming, literals_differ)))
}

/// `total`, or `get, put, clear and 4 more`. `None` outside of any function.
pub fn function_names(occurrence: &Occurrence) -> Option<String> {
    // Methods of several classes may have one name.
    let mut all = occurrence.functions.clone();
    all.dedup();
    (!all.is_empty()).then(|| printable(&some_of(all)))
}

/// Whether the original of a missed rename is sure to be a file at hand. It names no corpus, so
/// its path must be that of a checked file, and of no copy in a corpus.
pub fn has_local_original(report: &CloneReport, missed: &MissedRename) -> bool {
    let path = &missed.original.path;
    let is_stored = |copy: &Occurrence| copy.corpus.is_some() && copy.location.path == *path;
    let mut copies = report.clones.iter().flat_map(|clone| &clone.occurrences);
    report.files.iter().any(|file| file.path == *path) && !copies.any(is_stored)
}
