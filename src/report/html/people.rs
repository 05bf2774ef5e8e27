//! Names and paths, or the pseudonyms that stand for them.

use std::collections::HashMap;

use askama::Template;

use super::Site;
use crate::detect::compare::PlagiarismReport;
use crate::intake::content_hash;

/// Text that may name a person. The offline file also carries its pseudonym, to switch to without a server.
#[derive(Clone, Template)]
#[template(path = "report/label.html")]
pub struct Label {
    pub text: String,
    pub alias: Option<String>,
}

impl Label {
    pub fn plain(text: &str) -> Self {
        Self {
            text: text.into(),
            alias: None,
        }
    }
}

pub struct People<'a> {
    site: &'a Site<'a>,
    /// The place of each submission in the report, from 1, and its pseudonym.
    submissions: HashMap<&'a str, (usize, String)>,
    paths: HashMap<&'a str, String>,
}

/// A file's name may be its author's, so only a plain extension is kept.
fn neutral_name(number: usize, path: &str) -> String {
    let extension = path
        .rsplit_once('.')
        .map(|(_, extension)| extension)
        .filter(|extension| extension.len() <= 5 && !extension.contains('/'));
    format!(
        "file-{number}{}",
        extension.map_or_else(String::new, |extension| format!(".{extension}"))
    )
}

impl<'a> People<'a> {
    pub fn new(site: &'a Site<'a>, report: &'a PlagiarismReport) -> Self {
        // Numbering by the alphabet would give the names away.
        let mut shuffled: Vec<_> = report.submissions.iter().zip(1..).collect();
        shuffled.sort_by_cached_key(|(submission, _)| content_hash(submission.name.as_bytes()));
        let paths = report.skipped.iter().zip(1..).map(|(skip, number)| {
            (
                &*skip.path,
                format!("skipped {}", neutral_name(number, &skip.path)),
            )
        });
        let mut people = Self {
            site,
            submissions: HashMap::new(),
            paths: paths.collect(),
        };
        for ((submission, place), number) in shuffled.into_iter().zip(1..) {
            let alias = format!("Student {number}");
            people
                .paths
                .extend(submission.files.iter().zip(1..).map(|(path, number)| {
                    (&**path, format!("{alias}/{}", neutral_name(number, path)))
                }));
            people.submissions.insert(&submission.name, (place, alias));
        }
        people
    }

    fn label(&self, text: &str, alias: String) -> Label {
        match self.site.choices.pseudonyms {
            Some(true) => Label {
                text: alias,
                alias: None,
            },
            _ => Label {
                text: text.into(),
                alias: (!self.site.is_live()).then_some(alias),
            },
        }
    }

    pub fn name(&self, name: &str) -> Label {
        self.label(
            name,
            self.submissions
                .get(name)
                .map(|(_, alias)| alias.clone())
                .unwrap_or_default(),
        )
    }

    pub fn path(&self, path: &str) -> Label {
        self.label(path, self.paths.get(path).cloned().unwrap_or_default())
    }

    /// A note may start with a path.
    pub fn note(&self, note: &str) -> Label {
        let aliased = note.rmatch_indices(' ').find_map(|(end, _)| {
            Some(format!("{}{}", self.paths.get(&note[..end])?, &note[end..]))
        });
        self.label(note, aliased.unwrap_or_else(|| note.into()))
    }

    pub fn place(&self, name: &str) -> usize {
        self.submissions.get(name).map_or(0, |(place, _)| *place)
    }

    pub fn link(&self, name: &str) -> String {
        self.site.link_to("submissions", &self.place(name))
    }
}
