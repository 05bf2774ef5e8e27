//! The words for a clone's level, and for the reasons that make it a note.

use super::{counted, grouped};
use crate::detect::clones::{CloneGroup, Level, Reason};

pub fn level_name(level: Level) -> &'static str {
    match level {
        Level::Error => "error",
        Level::Note => "note",
    }
}

pub fn reason_name(reason: Reason) -> &'static str {
    match reason {
        Reason::Tests => "in tests",
        Reason::Declarations => "declarations",
        Reason::Table => "table",
        Reason::Translation => "translation",
        Reason::Wrapper => "wrapper",
        Reason::Markup => "markup",
        Reason::Lookalike => "lookalike",
        Reason::Accepted => "accepted",
    }
}

/// `error`, or `note (in tests)`.
pub fn level_with_reason(clone: &CloneGroup) -> String {
    let level = level_name(clone.level);
    match clone.reason {
        Some(reason) => format!("{level} ({})", reason_name(reason)),
        None => level.into(),
    }
}

/// `9 in tests`, `3 wrappers`.
pub fn counted_reason(count: usize, reason: Reason) -> String {
    let name = reason_name(reason);
    match reason {
        Reason::Tests | Reason::Accepted => format!("{} {name}", grouped(count)),
        Reason::Declarations | Reason::Markup => format!("{} in {name}", grouped(count)),
        Reason::Table | Reason::Translation | Reason::Wrapper | Reason::Lookalike => {
            counted(count, name)
        }
    }
}
