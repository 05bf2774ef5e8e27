//! The places that a CI system marks in the code: copies, and missed renames.
//!
//! A CI system tells a new problem from a known one by its fingerprint. That must stay the same
//! when lines are added above, so it holds no line numbers. It must also differ between marks, so
//! marks that are otherwise alike are counted. A clone with two copies in `a.py` and one in `b.py`
//! hashes its id with `a.py` and 0, with `a.py` and 1, and with `b.py` and 0.

use std::collections::HashMap;

use super::is_marked;
use super::wording::missed_message;
use crate::detect::Location;
use crate::detect::clones::{CloneGroup, CloneReport, MissedRename, Occurrence};
use crate::intake::content_hash;
use crate::report::counted;
use crate::report::terminal::occurrence_place;

pub const DUPLICATE_CODE: &str = "duplicate-code";
pub const MISSED_RENAME: &str = "missed-rename";

/// Naming every other copy in every mark would make the output quadratic.
const NAMED_COPIES: usize = 5;
const FINGERPRINT_DIGITS: usize = 32;

/// One copy of a clone.
pub struct CopyMark<'a> {
    clone: &'a CloneGroup,
    /// Which of the clone's occurrences it is.
    index: usize,
    pub fingerprint: String,
}

impl<'a> CopyMark<'a> {
    pub fn location(&self) -> &'a Location {
        &self.clone.occurrences[self.index].location
    }

    /// The first few of the other copies.
    pub fn others(&self) -> impl Iterator<Item = &Occurrence> {
        let before = &self.clone.occurrences[..self.index];
        let after = &self.clone.occurrences[self.index + 1..];
        before.iter().chain(after).take(NAMED_COPIES)
    }

    /// `names` says how the format refers to each of [`Self::others`].
    pub fn message(&self, mut names: Vec<String>) -> String {
        let unnamed = self.clone.occurrences.len() - 1 - names.len();
        if unnamed > 0 {
            names.push(counted(unnamed, "more place"));
        }
        let kind = self.clone.kind.name();
        let tokens = counted(self.clone.tokens, "token");
        let names = names.join(", ");
        format!("Duplicated code ({kind}, {tokens}), also in {names}")
    }
}

pub struct MissedMark<'a> {
    pub missed: &'a MissedRename,
    pub fingerprint: String,
}

/// A mark of either kind, for the formats whose messages are plain text.
pub struct Annotation<'a> {
    pub rule: &'static str,
    pub location: &'a Location,
    pub message: String,
    pub fingerprint: String,
}

impl Annotation<'_> {
    /// A copy fails a check. A missed rename is only a hint.
    pub fn fails_check(&self) -> bool {
        self.rule == DUPLICATE_CODE
    }
}

/// The copies, and then the missed renames.
pub fn annotations(report: &CloneReport) -> impl Iterator<Item = Annotation<'_>> {
    let copies = copy_marks(report).map(|mark| Annotation {
        rule: DUPLICATE_CODE,
        location: mark.location(),
        message: mark.message(mark.others().map(occurrence_place).collect()),
        fingerprint: mark.fingerprint,
    });
    let missed = missed_marks(report).into_iter().map(|mark| Annotation {
        rule: MISSED_RENAME,
        location: &mark.missed.location,
        message: missed_message(mark.missed),
        fingerprint: mark.fingerprint,
    });
    copies.chain(missed)
}

/// In a check the new copies, otherwise all.
pub fn copy_marks(report: &CloneReport) -> impl Iterator<Item = CopyMark<'_>> {
    report.clones.iter().flat_map(marks_of_group)
}

fn marks_of_group(clone: &CloneGroup) -> Vec<CopyMark<'_>> {
    let mut marks = Vec::new();
    // The copies in one file follow each other.
    let mut previous_path = "";
    let mut earlier_in_file = 0;
    for (index, occurrence) in clone.occurrences.iter().enumerate() {
        if !is_marked(occurrence) {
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
