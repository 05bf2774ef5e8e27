//! Canvas: one flat entry for each upload.
//!
//! | Kind | Entry |
//! |---|---|
//! | Assignment | `leeada_101_5005_main.py`, `leeada_LATE_101_5005_main.py` |
//! | Text or link | `leeada_101_text.html` |
//! | Anonymous | `anon_x7Kq_5005_main.py`, `LATE_anon_x7Kq_5005_main.py` |
//! | Quiz | `lee_ada101_question_70_5005_main.py` |
//!
//! Here 101 is the user, and 5005 numbers the upload. A name that the user has uploaded before
//! becomes `main-1.py`.

use std::collections::{BTreeMap, BTreeSet};

use crate::intake::archive::archive_stem;
use crate::intake::class::Delivered;
use crate::intake::class::owner::{Clue, Owner};
use crate::intake::class::place::place_at;
use crate::intake::path::file_name;
use crate::intake::{RawFile, Skipped};

const ANONYMOUS: &str = "anon";
/// An id of so many digits is no task number.
const LONG_ID: usize = 3;

pub struct Entry<'a> {
    name: &'a str,
    user: &'a str,
    /// Empty outside a quiz.
    question: &'a str,
    upload: u64,
    pub file: &'a str,
}

pub fn parse(entry: &str) -> Option<Entry<'_>> {
    let anonymous = pattern!(concat!(
        r"^(?:LATE_)?(?<name>anon)(?:_LATE)?_(?<user>[0-9A-Za-z]+)",
        r"_(?:(?<upload>[0-9]+)_)?(?<file>.+)$",
    ));
    // The name is as short as can be, since that of the file may hold numbers too.
    let named = pattern!(concat!(
        r"^(?:LATE_)?(?<name>.*?)(?:_LATE|_late)?",
        r"(?:_?(?<taker>[0-9]+)_question_(?<question>[0-9]+)|_(?<user>[0-9]+))",
        r"_(?:(?<upload>[0-9]+)_(?<file>.+)|(?:text|link)\.html)$",
    ));
    let found = anonymous
        .captures(entry)
        .or_else(|| named.captures(entry))?;
    let part = |name| found.name(name).map_or("", |part| part.as_str());
    Some(Entry {
        name: part("name"),
        user: found.name("user").or(found.name("taker"))?.as_str(),
        question: part("question"),
        upload: part("upload").parse().unwrap_or_default(),
        file: part("file"),
    })
}

impl Entry<'_> {
    pub fn owner(&self) -> Owner {
        let Self { name, user, .. } = *self;
        let letters = name.replace(|c: char| !c.is_alphanumeric(), "");
        let mut clues = vec![Clue::Account(format!("canvas name {letters}{user}"))];
        let mut key = user.to_owned();
        if self.question.is_empty() {
            clues.push(Clue::Account(format!("canvas user {user}")));
        } else {
            // In a quiz, digits at the end of a name run into the id.
            key.insert_str(0, name);
        }
        Owner {
            key,
            name: match name {
                ANONYMOUS => format!("{name}_{user}"),
                "" => user.into(),
                _ => name.into(),
            },
            detail: user.into(),
            clues,
        }
    }
}

/// Whether the numbers in these entries behave as ids.
///
/// They do not in `ada_1_2_main.py` beside `bob_1_2_main.py`, where one id has two names, nor in
/// `task_1_2_main.py` beside `task_2_1_main.py`, where small ids all have one name.
pub fn has_ids(entries: &[&str]) -> bool {
    let entries: Vec<Entry> = entries.iter().filter_map(|entry| parse(entry)).collect();
    let mut names = BTreeMap::new();
    for entry in &entries {
        if *names.entry(entry.owner().key).or_insert(entry.name) != entry.name {
            return false;
        }
    }
    let distinct: BTreeSet<&str> = names.into_values().collect();
    let is_telling = |entry: &Entry| {
        entry.user.len() >= LONG_ID || entry.name == ANONYMOUS || !entry.question.is_empty()
    };
    let has_file = entries.iter().any(|entry| entry.file.contains('.'));
    has_file && (distinct.len() > 1 || entries.iter().all(is_telling))
}

/// Of a file that was handed in several times, keeps the last upload that holds code.
pub fn skip_earlier_uploads(submission: &mut Delivered, depth: usize) {
    let mut by_place: BTreeMap<&str, Vec<&RawFile>> = BTreeMap::new();
    for file in &submission.files {
        if let Some(place) = place_at(&file.path, depth) {
            by_place.entry(place).or_default().push(file);
        }
    }
    let uploads: Vec<Upload> = by_place
        .iter()
        .filter_map(|(place, files)| Upload::new(place, files))
        .collect();
    let mut earlier = BTreeSet::new();
    for upload in &uploads {
        if uploads.iter().any(|other| other.replaces(upload, &uploads)) {
            earlier.insert(upload.place.to_owned());
        }
    }
    let is_earlier = |file: &mut RawFile| {
        place_at(&file.path, depth).is_some_and(|place| earlier.contains(place))
    };
    for file in submission.files.extract_if(.., is_earlier) {
        submission.skipped.push(Skipped::superseded(file.path));
    }
}

struct Upload<'a> {
    place: &'a str,
    entry: Entry<'a>,
    /// `main.py`, for `main-1.py`.
    unnumbered: String,
    lines: BTreeSet<&'a [u8]>,
}

impl<'a> Upload<'a> {
    fn new(place: &'a str, files: &[&'a RawFile]) -> Option<Self> {
        let entry = parse(file_name(place))?;
        let lines = files
            .iter()
            .flat_map(|file| file.bytes.split(|&byte| byte == b'\n'))
            .map(<[u8]>::trim_ascii)
            .filter(|line| line.iter().any(u8::is_ascii_alphanumeric));
        Some(Self {
            place,
            unnumbered: without_number(entry.file),
            entry,
            lines: lines.collect(),
        })
    }

    /// `part-1.py` and `part-2.py` may well be two files. They are one only if there is a
    /// `part.py` too, or if they have half their lines in common.
    fn replaces(&self, other: &Self, all: &[Self]) -> bool {
        let (new, old) = (&self.entry, &other.entry);
        if new.question != old.question || new.upload <= old.upload || self.lines.is_empty() {
            return false;
        }
        if new.file == old.file || self.unnumbered == old.file {
            return true;
        }
        if self.unnumbered != other.unnumbered {
            return false;
        }
        let common = self.lines.intersection(&other.lines).count();
        all.iter().any(|first| first.entry.file == self.unnumbered)
            || 2 * common >= self.lines.len().max(other.lines.len())
    }
}

pub fn without_number(file: &str) -> String {
    let stem = archive_stem(file).or_else(|| Some(file.rsplit_once('.')?.0));
    let (stem, extension) = file.split_at(stem.unwrap_or(file).len());
    let stem = pattern!(r"-[0-9]{1,3}$").replace(stem, "");
    format!("{stem}{extension}")
}
