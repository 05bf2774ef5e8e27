//! Which clones the formats for people list, and what they say of the rest.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::CloneWriter;
use crate::detect::clones::CloneGroup;
use crate::report::counted;
use crate::report::levels::counted_reason;

pub struct Selection<'a> {
    pub listed: Vec<&'a CloneGroup>,
    /// Sentences that count what is not listed.
    pub omissions: Vec<String>,
}

impl<'a> CloneWriter<'a> {
    /// `top` holds for pressing clones and for the notes after them alike, so that many errors
    /// cannot crowd out the notes that were asked for.
    pub(super) fn selection(&self) -> Selection<'a> {
        let clones = self.report.clones.iter();
        let (mut listed, notes): (Vec<_>, Vec<_>) =
            clones.partition(|clone| self.purpose.presses(clone));
        let mut omissions = Vec::new();
        if listed.len() > self.top {
            let clones = counted(listed.len() - self.top, "more clone");
            omissions.push(format!("{clones} not shown (--top)."));
            listed.truncate(self.top);
        }

        let wanted = if self.notes { self.top } else { 0 };
        let (shown, hidden) = notes.split_at(notes.len().min(wanted));
        listed.extend(shown);
        if !hidden.is_empty() {
            let count = counted(hidden.len(), "note");
            let reasons = by_reason(hidden);
            let flag = if self.notes { "--top" } else { "--notes" };
            omissions.push(format!("{count} not shown: {reasons} ({flag})."));
        }
        Selection { listed, omissions }
    }
}

/// `9 in tests, 3 wrappers`.
fn by_reason(notes: &[&CloneGroup]) -> String {
    let mut counts = BTreeMap::new();
    for note in notes {
        *counts.entry(note.reason).or_insert(0) += 1;
    }
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(_, count)| Reverse(count));
    let mut parts = Vec::new();
    for (reason, count) in counts {
        parts.push(match reason {
            Some(reason) => counted_reason(count, reason),
            None => counted(count, "other"),
        });
    }
    parts.join(", ")
}
