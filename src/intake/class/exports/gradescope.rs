//! Gradescope: a folder such as `submission_101`, whose submitters stand in a file of their own.
//!
//! ```yaml
//! submission_101:
//!   :submitters:
//!   - :name: Ada Lee
//!     :sid: '4100'
//!     :email: ada@example.edu
//! ```

use std::collections::{BTreeMap, BTreeSet};

use yaml_rust2::parser::{Event, Parser};

use crate::intake::archive::archive_stem;
use crate::intake::class::owner::{Clue, Owner};
use crate::intake::manifest::GRADESCOPE;
use crate::intake::path::file_name;
use crate::intake::sheet::folded;
use crate::intake::{RawFile, decode};

/// A student id under more names than this is a placeholder.
const NAMES_PER_SID: usize = 2;

pub fn id(entry: &str) -> Option<&str> {
    let folder = archive_stem(entry).unwrap_or(entry);
    let found = pattern!(r"^submission_([0-9]+)$").captures(folder)?;
    Some(found.get(1)?.as_str())
}

/// What is not known is empty.
#[derive(Default)]
struct Person {
    name: String,
    sid: String,
    email: String,
}

pub struct Submitters {
    by_folder: BTreeMap<String, Vec<Person>>,
    names_by_sid: BTreeMap<String, BTreeSet<String>>,
}

impl Submitters {
    /// Where a manifest is damaged, the folders keep their own names.
    pub fn read(manifests: &[RawFile]) -> Self {
        let mut reader = Reader::default();
        for manifest in manifests {
            // One inside a submission was written by its student.
            let is_handed_in = manifest.path.split('/').any(|part| id(part).is_some());
            if file_name(&manifest.path) == GRADESCOPE
                && !is_handed_in
                && let Ok(yaml) = decode(&manifest.bytes)
            {
                reader.read(&yaml);
            }
        }
        let mut names_by_sid: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for person in reader.submitters.values().flatten() {
            let names = names_by_sid.entry(person.sid.clone()).or_default();
            names.insert(person.name.clone());
        }
        Self {
            by_folder: reader.submitters,
            names_by_sid,
        }
    }

    pub fn owner(&self, entry: &str) -> Option<Owner> {
        let id = id(entry)?;
        let folder = format!("submission_{id}");
        let mut names = Vec::new();
        let mut clues = Vec::new();
        for person in self.by_folder.get(&folder).into_iter().flatten() {
            if !person.name.is_empty() {
                names.push(person.name.as_str());
            }
            clues.extend(self.accounts(person).into_iter().map(Clue::Account));
        }
        if names.is_empty() {
            names.push(&folder);
        }
        Some(Owner::with_id(&names.join(", "), id, clues))
    }

    /// The address is the account. A student id is typed in by hand, so it needs the name to
    /// agree, unless there is nothing else.
    fn accounts(&self, Person { name, sid, email }: &Person) -> Vec<String> {
        let mut accounts = Vec::new();
        if !email.is_empty() {
            accounts.push(format!("gradescope email {email}"));
        }
        if !sid.is_empty() {
            accounts.push(format!("gradescope sid {sid} of {name}"));
            if email.is_empty() && self.names_by_sid[sid].len() <= NAMES_PER_SID {
                accounts.push(format!("gradescope sid {sid}"));
            }
        }
        accounts
    }
}

/// A collection that has begun and not yet ended.
enum Open {
    Sequence,
    /// A mapping whose next item is a key.
    AtKey,
    /// A mapping whose next item is the value of this key.
    AtValue(String),
}

/// Reads events and builds no tree, so that aliases cannot multiply the input.
#[derive(Default)]
struct Reader {
    /// The outermost first.
    open: Vec<Open>,
    submitters: BTreeMap<String, Vec<Person>>,
}

impl Reader {
    /// Reads up to the end, or to the first error.
    fn read(&mut self, yaml: &str) {
        self.open.clear();
        let mut parser = Parser::new_from_str(yaml);
        while let Ok((event, _)) = parser.next_token() {
            match event {
                Event::StreamEnd => break,
                Event::MappingStart(..) => {
                    if let Some(folder) = listing_folder(&self.open) {
                        let people = self.submitters.entry(folder.into()).or_default();
                        people.push(Person::default());
                    }
                    self.open.push(Open::AtKey);
                }
                Event::SequenceStart(..) => self.open.push(Open::Sequence),
                Event::MappingEnd | Event::SequenceEnd => {
                    self.open.pop();
                    self.end_value();
                }
                Event::Scalar(text, ..) => self.read_scalar(text),
                _ => self.end_value(),
            }
        }
    }

    fn read_scalar(&mut self, text: String) {
        use Open::{AtKey, AtValue};
        if let Some(mapping @ AtKey) = self.open.last_mut() {
            *mapping = AtValue(text);
            return;
        }
        if let [outer @ .., AtValue(key)] = &self.open[..]
            && let Some(people) = listing_folder(outer).and_then(|at| self.submitters.get_mut(at))
            && let Some(person) = people.last_mut()
            && !matches!(text.trim(), "~" | "null")
        {
            match key.trim_start_matches(':') {
                "name" => person.name = text,
                "sid" => person.sid = folded(&text),
                "email" => person.email = folded(&text),
                _ => {}
            }
        }
        self.end_value();
    }

    fn end_value(&mut self) {
        if let Some(mapping @ Open::AtValue(_)) = self.open.last_mut() {
            *mapping = Open::AtKey;
        }
    }
}

/// The folder whose list of submitters is the innermost of `open`.
fn listing_folder(open: &[Open]) -> Option<&str> {
    match open {
        [Open::AtValue(folder), Open::AtValue(list), Open::Sequence]
            if list.trim_start_matches(':') == "submitters" =>
        {
            Some(folder)
        }
        _ => None,
    }
}
