//! Sentences that several formats share.

use crate::detect::clones::{CloneGroup, MissedRename};
use crate::report::counted;
use crate::report::levels::level_with_reason;
use crate::report::terminal::{place, printable};

/// `error: renamed, 3 places, 61 tokens, 18 lines to save`.
pub fn describe(clone: &CloneGroup) -> String {
    let level = level_with_reason(clone);
    let kind = clone.kind.name();
    let places = counted(clone.occurrences.len(), "place");
    let tokens = counted(clone.tokens, "token");
    let mut words = format!("{level}: {kind}, {places}, {tokens}");
    if clone.saved_lines > 0 {
        words += &format!(", {} to save", counted(clone.saved_lines, "line"));
    }
    words
}

pub fn missed_message(missed: &MissedRename) -> String {
    format!(
        "`{}` may be meant to be `{}`: this copy of {} renames it in {} other places",
        printable(&missed.name),
        printable(&missed.expected),
        place(&missed.original),
        missed.renamed_places
    )
}
