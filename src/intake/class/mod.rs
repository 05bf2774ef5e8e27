//! Sorts the files of a class into submissions.

mod exports;
mod gradescope;

use std::collections::{BTreeMap, BTreeSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{RawFile, Skipped, Unpacked, content_hash};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Layout {
    Moodle,
    Canvas,
    Blackboard,
    Gradescope,
    /// One folder, archive or file for each submission
    #[default]
    Plain,
    /// Everything is one submission, to compare with prior ones
    Single,
}

impl Layout {
    pub fn describe(self) -> &'static str {
        match self {
            Self::Moodle => "a Moodle export",
            Self::Canvas => "a Canvas export",
            Self::Blackboard => "a Blackboard export",
            Self::Gradescope => "a Gradescope export",
            Self::Plain => "one folder, archive or file for each submission",
            Self::Single => "a single submission",
        }
    }
}

/// Whose a top-level file or folder is.
#[derive(Clone, Debug)]
struct Owner {
    /// Equal for all entries of one submission.
    key: String,
    /// Equal for all submissions of one person.
    author: String,
    name: String,
    /// What tells this submission from another of the same name.
    detail: String,
}

/// What one person handed in at one time.
#[derive(Debug, Default)]
pub struct Delivered {
    pub name: String,
    pub author: String,
    pub files: Vec<RawFile>,
    pub skipped: Vec<Skipped>,
}

#[derive(Debug)]
pub struct Roster {
    pub layout: Layout,
    /// By name. No two have the same.
    pub submissions: Vec<Delivered>,
    /// What belongs to nobody.
    pub skipped: Vec<Skipped>,
}

/// What to make of a single folder that holds everything.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unwrap {
    /// It must wrap the class, or there would be no pair.
    Always,
    /// It may be one submission, and is unless its contents look like a class.
    IfClass,
}

/// The folders of a project, which no student is named after.
const PROJECT_FOLDERS: &[&str] = &[
    "src", "source", "test", "tests", "lib", "include", "app", "main", "docs",
];

impl Delivered {
    /// Canvas keeps each upload of a file, and a second copy would only water the submission down.
    fn without_repeats(mut self) -> Self {
        let mut seen = BTreeSet::new();
        let is_repeat = |file: &mut RawFile| {
            !file.bytes.trim_ascii().is_empty() && !seen.insert(content_hash(&file.bytes))
        };
        self.skipped.extend(
            self.files
                .extract_if(.., is_repeat)
                .map(|file| Skipped::repeated(file.path)),
        );
        self
    }
}

/// Gives each submission a name of its own.
fn named(submissions: Vec<(Owner, Delivered)>) -> Vec<Delivered> {
    let mut uses: BTreeMap<String, usize> = BTreeMap::new();
    submissions
        .iter()
        .for_each(|(owner, _)| *uses.entry(owner.name.clone()).or_default() += 1);
    let name = |(
        Owner {
            author,
            name,
            detail,
            ..
        },
        delivered,
    ): (Owner, Delivered)| Delivered {
        name: if uses[&name] > 1 {
            format!("{name} ({detail})")
        } else {
            name
        },
        author,
        ..delivered.without_repeats()
    };
    let mut submissions: Vec<_> = submissions.into_iter().map(name).collect();
    submissions.sort_by(|a, b| a.name.cmp(&b.name));
    submissions
}

fn top(path: &str, depth: usize) -> Option<&str> {
    path.split('/').nth(depth)
}

impl Roster {
    /// Recognises the layout unless one is given.
    pub fn new(unpacked: Unpacked, layout: Option<Layout>, unwrap: Unwrap) -> Self {
        let Unpacked {
            files,
            skipped,
            manifests,
        } = unpacked;
        let names = gradescope::names(&manifests);
        // A note beside the submissions is nobody's, but a damaged archive or an empty folder is somebody's.
        let is_work = |skip: &Skipped, depth: usize| {
            !skip.is_litter()
                && (skip.may_hide_code()
                    || skip.is_empty_folder()
                    || top(&skip.path, depth + 1).is_some())
        };
        let tops = |depth: usize| -> BTreeSet<&str> {
            let paths = files.iter().map(|file| &file.path).chain(
                skipped
                    .iter()
                    .filter(|skip| is_work(skip, depth))
                    .map(|skip| &skip.path),
            );
            paths.filter_map(|path| top(path, depth)).collect()
        };
        let recognise = |depth: usize| {
            let tops = tops(depth);
            let fits = |layout: &Layout| {
                2 * tops
                    .iter()
                    .filter(|entry| exports::owner(*layout, entry, &names).is_some())
                    .count()
                    > tops.len()
            };
            exports::LAYOUTS.into_iter().find(fits)
        };
        let mut depth = 0;
        while layout != Some(Layout::Single)
            && tops(depth).len() == 1
            && recognise(depth).is_none()
            && !tops(depth + 1).is_empty()
        {
            let has_loose_code = files
                .iter()
                .any(|file| top(&file.path, depth + 2).is_none());
            let is_project = has_loose_code
                || tops(depth + 1)
                    .iter()
                    .any(|entry| PROJECT_FOLDERS.contains(entry));
            if unwrap == Unwrap::IfClass && is_project && recognise(depth + 1).is_none() {
                break;
            }
            depth += 1;
        }
        let layout = layout.or_else(|| recognise(depth)).unwrap_or_default();
        let owner = |path: &str| exports::owner(layout, top(path, depth)?, &names);

        let mut by_key: BTreeMap<String, (Owner, Delivered)> = BTreeMap::new();
        let mut strays = Vec::new();
        for file in files {
            match owner(&file.path) {
                Some(owner) => by_key
                    .entry(owner.key.clone())
                    .or_insert((owner, Delivered::default()))
                    .1
                    .files
                    .push(file),
                None => strays.push(Skipped::new(
                    file.path,
                    format!("not named as in {} (--layout)", layout.describe()),
                )),
            }
        }
        for skip in skipped {
            let is_named = layout != Layout::Plain && !skip.is_litter();
            match owner(&skip.path).filter(|_| {
                is_named || is_work(&skip, depth) || top(&skip.path, depth + 1).is_some()
            }) {
                Some(owner) => by_key
                    .entry(owner.key.clone())
                    .or_insert((owner, Delivered::default()))
                    .1
                    .skipped
                    .push(skip),
                None => strays.push(skip),
            }
        }
        Self {
            layout,
            submissions: named(by_key.into_values().collect()),
            skipped: strays,
        }
    }

    /// What the paths of an earlier class start with. No path of the current one can.
    pub fn prior_prefix(index: usize) -> String {
        format!("../prior-{}/", index + 1)
    }

    /// Sets an earlier class apart from the current one: its paths always, and its names where they are `taken`.
    pub fn set_apart(&mut self, label: &str, index: usize, taken: &mut BTreeSet<String>) {
        let prefix = Self::prior_prefix(index);
        self.skipped
            .iter_mut()
            .for_each(|skip| skip.path.insert_str(0, &prefix));
        for submission in &mut self.submissions {
            let paths = submission
                .files
                .iter_mut()
                .map(|file| &mut file.path)
                .chain(submission.skipped.iter_mut().map(|skip| &mut skip.path));
            paths.for_each(|path| path.insert_str(0, &prefix));
            // Only an export's ids say that two names in different classes are one person.
            if matches!(self.layout, Layout::Plain | Layout::Single | Layout::Moodle) {
                submission.author.insert_str(0, &prefix);
            }
            while !taken.insert(submission.name.clone()) {
                submission.name = format!("{label}/{}", submission.name);
            }
        }
    }

    pub fn names(&self) -> BTreeSet<String> {
        self.submissions
            .iter()
            .map(|submission| submission.name.clone())
            .collect()
    }
}
