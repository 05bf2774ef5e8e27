//! Names and paths, or the pseudonyms that stand for them.
//!
//! With pseudonyms on, `ada` may read `Student 7`, and `ada/lovelace.py` then reads
//! `Student 7/file-1.py`.

use std::collections::HashMap;

use crate::detect::compare::PlagiarismReport;
use crate::intake::content_hash;
use crate::report::html::Site;
use crate::report::html::label::Label;

/// What is longer is not taken for an extension: it may be the surname in `ada.lovelace`.
const MAX_EXTENSION_BYTES: usize = 5;
/// How the warnings start that name nobody. Any other may hold a name or a path.
const NAMELESS_WARNINGS: [&str; 3] = [
    "The task is too small to judge: ",
    "The class is too small to tell common code from rare: ",
    "Nearly all submissions hold the same long passages: ",
];
const WITHHELD_WARNING: &str = "One that may name people shows only without pseudonyms.";

pub struct People<'a> {
    site: &'a Site<'a>,
    by_name: HashMap<&'a str, Person>,
    path_aliases: HashMap<&'a str, String>,
}

struct Person {
    /// The place of the submission in the report, from 1. It is not the number in the alias.
    number: usize,
    alias: String,
}

impl<'a> People<'a> {
    pub fn new(site: &'a Site<'a>, report: &'a PlagiarismReport) -> Self {
        let mut path_aliases = HashMap::new();
        for (skip, number) in report.skipped.iter().zip(1..) {
            let alias = format!("skipped {}", neutral_name(number, &skip.path));
            path_aliases.insert(skip.path.as_str(), alias);
        }

        // Numbering by the alphabet would give the names away.
        let mut shuffled: Vec<_> = report.submissions.iter().zip(1..).collect();
        shuffled.sort_by_cached_key(|(submission, _)| content_hash(submission.name.as_bytes()));

        let mut by_name = HashMap::new();
        for (position, (submission, number)) in shuffled.into_iter().enumerate() {
            let alias = format!("Student {}", position + 1);
            for (path, file_number) in submission.files.iter().zip(1..) {
                let file = neutral_name(file_number, path);
                path_aliases.insert(path.as_str(), format!("{alias}/{file}"));
            }
            by_name.insert(submission.name.as_str(), Person { number, alias });
        }
        Self {
            site,
            by_name,
            path_aliases,
        }
    }

    pub fn name(&self, name: &str) -> Label {
        let alias = self.by_name.get(name).map(|person| person.alias.clone());
        self.label(name, alias.unwrap_or_default())
    }

    pub fn path(&self, path: &str) -> Label {
        let alias = self.path_aliases.get(path).cloned();
        self.label(path, alias.unwrap_or_default())
    }

    /// A note may start with a path. As that may hold spaces, the longest start is tried first.
    pub fn note(&self, note: &str) -> Label {
        for (space, _) in note.rmatch_indices(' ') {
            let (start, rest) = note.split_at(space);
            if let Some(alias) = self.path_aliases.get(start) {
                return self.label(note, format!("{alias}{rest}"));
            }
        }
        self.label(note, note.into())
    }

    pub fn warning(&self, warning: &str) -> Label {
        if NAMELESS_WARNINGS.iter().any(|it| warning.starts_with(it)) {
            return Label::plain(warning);
        }
        self.label(warning, WITHHELD_WARNING.into())
    }

    /// The place of a submission in the report, from 1.
    pub fn number(&self, name: &str) -> usize {
        self.by_name.get(name).map_or(0, |person| person.number)
    }

    pub fn link(&self, name: &str) -> String {
        let number = self.number(name);
        self.site.link(&format!("submissions/{number}"))
    }

    fn label(&self, text: &str, alias: String) -> Label {
        if self.site.choices.pseudonyms == Some(true) {
            Label::plain(&alias)
        } else if self.site.is_live() {
            Label::plain(text)
        } else {
            Label {
                text: text.into(),
                alias: Some(alias),
            }
        }
    }
}

/// A file's name may be its author's, so only a plain extension is kept.
fn neutral_name(number: usize, path: &str) -> String {
    if let Some((_, extension)) = path.rsplit_once('.')
        && extension.len() <= MAX_EXTENSION_BYTES
        && !extension.contains('/')
    {
        return format!("file-{number}.{extension}");
    }
    format!("file-{number}")
}
