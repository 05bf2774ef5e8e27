//! Sentences that several formats share.

use crate::detect::clones::{CloneGroup, MissedRename};
use crate::report::counted;
use crate::report::terminal::place;

/// `renamed, 3 places, 61 tokens, 18 lines to save`.
pub fn describe(clone: &CloneGroup) -> String {
    let kind = clone.kind.name();
    let places = counted(clone.occurrences.len(), "place");
    let tokens = counted(clone.tokens, "token");
    let lines = counted(clone.saved_lines, "line");
    format!("{kind}, {places}, {tokens}, {lines} to save")
}

pub fn missed_message(missed: &MissedRename) -> String {
    format!(
        "`{}` may be meant to be `{}`: this copy of {} renames it in {} other places",
        missed.name,
        missed.expected,
        place(&missed.original),
        missed.renamed_places
    )
}
