//! How each course system names the entries of its bulk download.

use std::sync::LazyLock;

use regex::Regex;

use super::Layout;
use super::gradescope::Names;
use crate::intake::archive::archive_stem;

/// The most distinctive first.
pub const LAYOUTS: [Layout; 4] = [
    Layout::Moodle,
    Layout::Blackboard,
    Layout::Gradescope,
    Layout::Canvas,
];

macro_rules! pattern {
    ($pattern:literal) => {{
        static PATTERN: LazyLock<Regex> =
            LazyLock::new(|| Regex::new($pattern).expect("the pattern is valid"));
        &PATTERN
    }};
}

/// Whose an entry is.
#[derive(Clone, Debug)]
pub struct Owner {
    /// Equal for all entries of one submission.
    pub key: String,
    /// Equal for all submissions of one person.
    pub author: String,
    pub name: String,
    /// What tells this submission from another of the same name.
    pub detail: String,
}

impl Owner {
    /// Where an id stands for both the person and their one submission.
    fn with_id(name: &str, id: &str) -> Self {
        Self {
            key: id.into(),
            author: id.into(),
            name: name.into(),
            detail: id.into(),
        }
    }
}

/// `None` if the entry is not named as the layout demands.
pub fn owner(layout: Layout, entry: &str, names: &Names) -> Option<Owner> {
    match layout {
        Layout::Moodle => moodle(entry),
        Layout::Canvas => canvas(entry),
        Layout::Blackboard => blackboard(entry),
        Layout::Gradescope => gradescope(entry, names),
        Layout::Plain => Some(plain(entry)),
        Layout::Single => Some(Owner::with_id("submission", "")),
    }
}

/// `Ada Lee_101_assignsubmission_file`
fn moodle(entry: &str) -> Option<Owner> {
    let pattern = pattern!(r"^(.+?)_([0-9]+)_assignsubmission_(?:file|onlinetext)");
    let (_, [name, id]) = pattern.captures(entry)?.extract();
    Some(Owner::with_id(name, id))
}

/// `leeada_LATE_101_5005_main.py`, or `anon_x7Kq_main.py`
fn canvas(entry: &str) -> Option<Owner> {
    // Ids have three digits or more, unlike the numbers in `task_1_2_main.py`.
    let named = pattern!(r"^(?:LATE_)?(.+?)(?:_LATE|_late)?_([0-9]{3,})_[0-9]{3,}_.");
    let anonymous = pattern!(r"^(?:LATE_)?(anon)_([0-9A-Za-z]+)_.");
    let found = named
        .captures(entry)
        .or_else(|| anonymous.captures(entry))?;
    let (_, [name, id]) = found.extract();
    if name == "anon" {
        return Some(Owner::with_id(&format!("anon_{id}"), id));
    }
    Some(Owner::with_id(name, id))
}

/// `Task 1_alee_attempt_2024-03-01-12-30-00_main.py`
fn blackboard(entry: &str) -> Option<Owner> {
    let pattern = pattern!(r"_([^_]+)_attempt_([0-9]{4}(?:-[0-9]{2}){5})(?:_|\.txt$)");
    let (_, [user, time]) = pattern.captures(entry)?.extract();
    Some(Owner {
        key: format!("{user} {time}"),
        author: user.into(),
        name: user.into(),
        detail: time.into(),
    })
}

/// `submission_101`, whose submitters the manifest names
fn gradescope(entry: &str, names: &Names) -> Option<Owner> {
    let (_, [id]) = pattern!(r"^submission_([0-9]+)$")
        .captures(entry)?
        .extract();
    let name = names.get(entry).map_or(entry, String::as_str);
    Some(Owner {
        key: id.into(),
        author: name.into(),
        name: name.into(),
        detail: id.into(),
    })
}

/// Any name. `ada.zip` and `ada (attempt 2)` are two submissions of one author.
fn plain(entry: &str) -> Owner {
    let name = archive_stem(entry).unwrap_or(entry);
    let attempt = pattern!(r"(?i)^(.+?)[ ._-]+\(?attempt[ ._-]*[0-9]+\)?(?:\.\w+)?$");
    let author = match attempt.captures(name) {
        Some(found) => found[1].into(),
        None => name.into(),
    };
    Owner {
        key: entry.into(),
        author,
        name: name.into(),
        detail: entry.into(),
    }
}
