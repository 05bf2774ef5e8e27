//! Brightspace: `101-77120 - Ada Lee - Mar 3, 2026 911 PM`, once for each upload.
//!
//! That is a folder, or is followed by ` - main.py`. The first number is the user or the team.

use crate::intake::archive::archive_stem;
use crate::intake::class::owner::{Clue, Owner};

const SEPARATOR: &str = " - ";

pub struct Entry<'a> {
    id: &'a str,
    name: &'a str,
    time: &'a str,
    pub file: &'a str,
}

pub fn parse(entry: &str) -> Option<Entry<'_>> {
    let ids = pattern!(r"^([0-9]+)-[0-9]+ - (.+)$");
    let (_, [id, rest]) = ids.captures(entry)?.extract();
    // A name may hold the separator too. The time is in the user's format, but has a year and more.
    let is_time = pattern!(r"[0-9].*\b20[0-9]{2}\b|\b20[0-9]{2}[^0-9].*[0-9]");
    for (at, _) in rest.match_indices(SEPARATOR) {
        let after = &rest[at + SEPARATOR.len()..];
        let folder = archive_stem(after).unwrap_or(after);
        let (time, file) = after.split_once(SEPARATOR).unwrap_or((folder, ""));
        if is_time.is_match(time) {
            let name = rest[..at].trim();
            return Some(Entry {
                id,
                name,
                time,
                file,
            });
        }
    }
    None
}

impl Entry<'_> {
    pub fn owner(&self) -> Owner {
        let Self { id, name, time, .. } = *self;
        let account = Clue::Account(format!("brightspace {id}"));
        Owner::with_id(name, &format!("{id}, {time}"), vec![account])
    }
}
