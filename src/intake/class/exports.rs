//! How each course system names the entries of its bulk download.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use regex::Regex;

use super::{Layout, Owner};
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

/// `names` are those of a Gradescope manifest.
pub fn owner(layout: Layout, entry: &str, names: &BTreeMap<String, String>) -> Option<Owner> {
    let by_id = |name: &str, id: &str| Owner {
        key: id.into(),
        author: id.into(),
        name: name.into(),
        detail: id.into(),
    };
    match layout {
        Layout::Moodle => {
            let (_, [name, id]) = pattern!(r"^(.+?)_([0-9]+)_assignsubmission_(?:file|onlinetext)")
                .captures(entry)?
                .extract();
            Some(by_id(name, id))
        }
        Layout::Canvas => {
            // Ids have three digits or more, unlike the numbers in `task_1_2_main.py`.
            let (_, [name, id]) =
                pattern!(r"^(?:LATE_)?(.+?)(?:_LATE|_late)?_([0-9]{3,})_[0-9]{3,}_.")
                    .captures(entry)
                    .or_else(|| pattern!(r"^(?:LATE_)?(anon)_([0-9A-Za-z]+)_.").captures(entry))?
                    .extract();
            Some(by_id(
                &if name == "anon" {
                    format!("anon_{id}")
                } else {
                    name.into()
                },
                id,
            ))
        }
        Layout::Blackboard => {
            let (_, [user, time]) =
                pattern!(r"_([^_]+)_attempt_([0-9]{4}(?:-[0-9]{2}){5})(?:_|\.txt$)")
                    .captures(entry)?
                    .extract();
            Some(Owner {
                key: format!("{user} {time}"),
                author: user.into(),
                name: user.into(),
                detail: time.into(),
            })
        }
        Layout::Gradescope => {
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
        Layout::Single => Some(by_id("submission", "")),
        Layout::Plain => {
            let name = archive_stem(entry).unwrap_or(entry);
            let author = pattern!(r"(?i)^(.+?)[ ._-]+\(?attempt[ ._-]*[0-9]+\)?(?:\.\w+)?$")
                .captures(name)
                .map_or(name, |found| found.extract::<1>().1[0]);
            Some(Owner {
                key: entry.into(),
                author: author.into(),
                name: name.into(),
                detail: entry.into(),
            })
        }
    }
}
