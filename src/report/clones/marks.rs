//! The places that a CI system or an editor marks in the code: copies, and missed renames.
//!
//! A CI system tells a new problem from a known one by its fingerprint. That must stay the same
//! when lines are added above, so it holds no line numbers. It must also differ between marks, so
//! marks that are otherwise alike are counted. A clone with two copies in `a.py` and one in `b.py`
//! hashes its id with `a.py` and 0, with `a.py` and 1, and with `b.py` and 0.

use std::collections::HashMap;

use super::Purpose;
use super::wording::missed_message;
use crate::detect::Location;
use crate::detect::clones::{CloneGroup, CloneReport, MissedRename, Occurrence};
use crate::intake::content_hash;
use crate::report::copies::{function_names, original_of};
use crate::report::counted;
use crate::report::levels::reason_name;
use crate::report::terminal::{occurrence_place, place};

pub const DUPLICATE_CODE: &str = "duplicate-code";
pub const MISSED_RENAME: &str = "missed-rename";

/// Naming every other copy in every mark would make the output quadratic.
const NAMED_COPIES: usize = 5;
const FINGERPRINT_DIGITS: usize = 32;

/// The gravest is the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// It fails a check.
    Failure,
    /// An error in a scan, or a missed rename.
    Warning,
    Note,
}

impl Severity {
    fn of(clone: &CloneGroup, purpose: Purpose) -> Self {
        match purpose {
            _ if !purpose.presses(clone) => Self::Note,
            Purpose::Scan => Self::Warning,
            Purpose::Check(_) => Self::Failure,
        }
    }
}

/// One copy of a clone.
pub struct CopyMark<'a> {
    pub clone: &'a CloneGroup,
    /// Which of the clone's occurrences it is.
    index: usize,
    pub severity: Severity,
    pub fingerprint: String,
}

impl<'a> CopyMark<'a> {
    pub fn location(&self) -> &'a Location {
        &self.clone.occurrences[self.index].location
    }

    /// The first few of the other copies, starting with the original.
    pub fn others(&self) -> impl Iterator<Item = &Occurrence> {
        let original = original_of(self.clone, self.index);
        let rest = (0..self.clone.occurrences.len())
            .filter(move |&other| other != self.index && Some(other) != original);
        let named = original.into_iter().chain(rest).take(NAMED_COPIES);
        named.map(|other| &self.clone.occurrences[other])
    }

    /// `places` says how the format refers to each of [`Self::others`]. All other text from users
    /// goes through `escape`.
    pub fn message(&self, places: Vec<String>, escape: fn(&str) -> String) -> String {
        let mut names = Vec::new();
        for (place, other) in places.into_iter().zip(self.others()) {
            names.push(match function_names(other) {
                Some(functions) => format!("{place} ({})", escape(&functions)),
                None => place,
            });
        }
        let unnamed = self.clone.occurrences.len() - 1 - names.len();
        if unnamed > 0 {
            names.push(counted(unnamed, "more place"));
        }

        let mut message = escape(&self.subject());
        if original_of(self.clone, self.index).is_some() {
            message += &format!(", copied from {}", names.remove(0));
        }
        if !names.is_empty() {
            message += &format!(", also in {}", names.join(", "));
        }
        if let Some(reason) = self.clone.reason {
            message += &format!(". A note: {}", reason_name(reason));
        }
        let id = escape(&self.clone.id);
        match self.severity {
            Severity::Note => format!("{message} (id {id})."),
            _ => format!(
                "{message}. Share the code, or add \"{id}\" to `accept` in clonehound.toml."
            ),
        }
    }

    /// `Duplicated code (exact, 61 tokens) in total`.
    fn subject(&self) -> String {
        let kind = self.clone.kind.name();
        let tokens = counted(self.clone.tokens, "token");
        let mut subject = format!("Duplicated code ({kind}, {tokens})");
        if let Some(functions) = function_names(&self.clone.occurrences[self.index]) {
            subject += &format!(" in {functions}");
        }
        subject + &cell_hint(self.location())
    }
}

/// A mark in a notebook lies on lines of JSON, so its message says where that is in the cells.
fn cell_hint(location: &Location) -> String {
    match location.cell {
        Some(_) => format!(" at {}", place(location)),
        None => String::new(),
    }
}

pub struct MissedMark<'a> {
    pub missed: &'a MissedRename,
    pub fingerprint: String,
}

impl MissedMark<'_> {
    pub fn message(&self) -> String {
        let hint = cell_hint(&self.missed.location);
        if hint.is_empty() {
            return missed_message(self.missed);
        }
        format!("Missed rename{hint}? {}", missed_message(self.missed))
    }
}

/// A mark of either kind, for the formats whose messages are plain text.
pub struct Annotation<'a> {
    pub rule: &'static str,
    pub severity: Severity,
    pub location: &'a Location,
    pub message: String,
    pub fingerprint: String,
}

/// The gravest come first, since GitHub shows only ten.
pub fn annotations(report: &CloneReport, purpose: Purpose) -> Vec<Annotation<'_>> {
    let copies = copy_marks(report, purpose).map(|mark| Annotation {
        rule: DUPLICATE_CODE,
        severity: mark.severity,
        location: mark.location(),
        message: mark.message(mark.others().map(occurrence_place).collect(), str::to_owned),
        fingerprint: mark.fingerprint,
    });
    let missed = missed_marks(report).into_iter().map(|mark| Annotation {
        rule: MISSED_RENAME,
        severity: Severity::Warning,
        location: &mark.missed.location,
        message: mark.message(),
        fingerprint: mark.fingerprint,
    });
    let mut annotations: Vec<_> = copies.chain(missed).collect();
    annotations.sort_by_key(|annotation| annotation.severity);
    annotations
}

/// In a check the new copies, otherwise all. The gravest come first.
pub fn copy_marks(report: &CloneReport, purpose: Purpose) -> impl Iterator<Item = CopyMark<'_>> {
    let mut clones: Vec<_> = report.clones.iter().collect();
    clones.sort_by_key(|clone| Severity::of(clone, purpose));
    let marks = move |clone| marks_of_group(clone, Severity::of(clone, purpose));
    clones.into_iter().flat_map(marks)
}

fn marks_of_group(clone: &CloneGroup, severity: Severity) -> Vec<CopyMark<'_>> {
    let mut marks = Vec::new();
    // The copies in one file follow each other.
    let mut previous_path = "";
    let mut earlier_in_file = 0;
    for (index, occurrence) in clone.occurrences.iter().enumerate() {
        if occurrence.added == Some(false) {
            continue;
        }
        let path = occurrence.location.path.as_str();
        if path == previous_path {
            earlier_in_file += 1;
        } else {
            earlier_in_file = 0;
        }
        previous_path = path;
        let fingerprint = fingerprint(&[&clone.lasting_id(), path], earlier_in_file);
        marks.push(CopyMark {
            clone,
            index,
            severity,
            fingerprint,
        });
    }
    marks
}

pub fn missed_marks(report: &CloneReport) -> Vec<MissedMark<'_>> {
    let mut marks = Vec::new();
    let mut times_seen = HashMap::new();
    for missed in &report.missed_renames {
        let key = [&*missed.location.path, &missed.name, &missed.expected];
        let earlier = times_seen.entry(key).or_insert(0);
        let fingerprint = fingerprint(&key, *earlier);
        *earlier += 1;
        marks.push(MissedMark {
            missed,
            fingerprint,
        });
    }
    marks
}

/// `earlier` is how many marks with the same key came before.
fn fingerprint(key: &[&str], earlier: usize) -> String {
    let text = format!("{}\0{earlier}", key.join("\0"));
    content_hash(text.as_bytes())[..FINGERPRINT_DIGITS].into()
}
