//! How each course system names the entries of its bulk download.

/// A regular expression that is compiled once.
macro_rules! pattern {
    ($pattern:expr) => {{
        static PATTERN: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new($pattern).expect("the pattern is valid"));
        &PATTERN
    }};
}

mod blackboard;
mod brightspace;
pub mod canvas;
pub mod dolos;
mod gradescope;
pub mod moodle;

use super::Layout;
use super::owner::{Clue, Owner};
use crate::intake::RawFile;
use crate::intake::archive::archive_stem;
use crate::intake::path::file_name;

/// Those that the names of the entries show, the most distinctive first.
pub const LAYOUTS: [Layout; 5] = [
    Layout::Moodle,
    Layout::Blackboard,
    Layout::Brightspace,
    Layout::Gradescope,
    Layout::Canvas,
];

/// Whether an entry is named as one of the [`LAYOUTS`] demands.
pub fn fits(layout: Layout, entry: &str) -> bool {
    match layout {
        Layout::Moodle => moodle::parse(entry).is_some(),
        Layout::Canvas => canvas::parse(entry).is_some(),
        Layout::Blackboard => blackboard::parse(entry).is_some(),
        Layout::Brightspace => brightspace::parse(entry).is_some(),
        Layout::Gradescope => gradescope::id(entry).is_some(),
        Layout::Dolos | Layout::Plain | Layout::Single => false,
    }
}

/// What the student called a file of a flat export: `main.py`, for `leeada_101_5005_main.py`.
pub fn uploaded_name(entry: &str) -> Option<&str> {
    let name = moodle::parse(entry)
        .map(|found| found.file)
        .or_else(|| Some(blackboard::parse(entry)?.file))
        .or_else(|| Some(brightspace::parse(entry)?.file))
        .or_else(|| Some(canvas::parse(entry)?.file))?;
    (!name.is_empty()).then_some(name)
}

/// Like [`uploaded_name`], but without the number that Canvas adds to a later upload.
pub fn first_uploaded_name(entry: &str) -> Option<String> {
    let name = uploaded_name(entry)?;
    match canvas::parse(entry) {
        Some(found) if found.file == name => Some(canvas::without_number(name)),
        _ => Some(name.into()),
    }
}

/// A layout, with what must be known of the whole export to read one of its entries.
pub enum Naming {
    Moodle,
    Canvas,
    Blackboard(blackboard::Assignment),
    Brightspace,
    Gradescope(gradescope::Submitters),
    Dolos(dolos::Info),
    Plain,
    Single,
}

impl Naming {
    pub fn new(layout: Layout, entries: &[&str], manifests: &[RawFile]) -> Self {
        match layout {
            Layout::Moodle => Self::Moodle,
            Layout::Canvas => Self::Canvas,
            Layout::Blackboard => Self::Blackboard(blackboard::Assignment::of(entries)),
            Layout::Brightspace => Self::Brightspace,
            Layout::Gradescope => Self::Gradescope(gradescope::Submitters::read(manifests)),
            Layout::Dolos => Self::Dolos(dolos::Info::read(manifests)),
            Layout::Plain => Self::Plain,
            Layout::Single => Self::Single,
        }
    }

    /// `place` is the path of an entry. `None` if it is not named as the layout demands.
    pub fn owner(&self, place: &str) -> Option<Owner> {
        let entry = file_name(place);
        match self {
            Self::Moodle => Some(moodle::parse(entry)?.owner()),
            Self::Canvas => Some(canvas::parse(entry)?.owner()),
            Self::Blackboard(assignment) => Some(assignment.owner(&blackboard::parse(entry)?)),
            Self::Brightspace => Some(brightspace::parse(entry)?.owner()),
            Self::Gradescope(submitters) => submitters.owner(entry),
            Self::Dolos(info) => info.owner(place),
            Self::Plain => Some(plain(place)),
            Self::Single => Some(Owner::with_id("submission", "", Vec::new())),
        }
    }
}

/// Any name. `ada.zip` and `ada (attempt 2)` are two submissions of one author.
pub fn plain(place: &str) -> Owner {
    let entry = file_name(place);
    let folder = &place[..place.len() - entry.len()];
    let name = archive_stem(entry).unwrap_or(entry);
    let attempt = pattern!(r"(?i)^(.+?)[ ._-]+\(?attempt[ ._-]*[0-9]+\)?(\.\w+)?$");
    let author = match attempt.captures(name) {
        Some(found) => {
            let extension = found.get(2).map_or("", |extension| extension.as_str());
            vec![found[1].to_owned(), format!("{}{extension}", &found[1])]
        }
        None => vec![name.to_owned()],
    };
    let guess = |author| Clue::Guess(format!("{folder}{author}"));
    Owner {
        key: place.into(),
        name: name.into(),
        detail: entry.into(),
        clues: author.into_iter().map(guess).collect(),
    }
}
