//! Works out who handed in which file.
//!
//! In `export/week1/ada/main.py` and `export/week1/bob.py`, the first two folders only wrap the
//! class. The owners are named by the *entries* at depth 2, which are `ada` and `bob.py`. So a
//! roster first finds that depth, then the layout that most entries fit, and then the owner of
//! each file.

use std::collections::{BTreeMap, BTreeSet};

use super::exports::{self, Owner};
use super::{Layout, gradescope};
use crate::intake::{RawFile, Skipped, Unpacked, content_hash};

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

impl Roster {
    /// Recognises the layout unless one is given.
    pub fn new(unpacked: Unpacked, layout: Option<Layout>, unwrap: Unwrap) -> Self {
        let names = gradescope::names(&unpacked.manifests);
        let survey = Survey {
            unpacked: &unpacked,
            names: &names,
        };
        let depth = match layout {
            Some(Layout::Single) => 0,
            _ => survey.depth_of_submissions(unwrap),
        };
        let layout = layout
            .or_else(|| survey.recognise(depth))
            .unwrap_or_default();
        let owner_of = |path: &str| exports::owner(layout, entry_at(path, depth)?, &names);

        let mut piles = Piles::default();
        let mut strays = Vec::new();
        for file in unpacked.files {
            if let Some(owner) = owner_of(&file.path) {
                piles.of(owner).files.push(file);
            } else {
                let reason = format!("not named as in {} (--layout)", layout.describe());
                strays.push(Skipped::new(file.path, reason));
            }
        }
        for skip in unpacked.skipped {
            let is_named_by_export = layout != Layout::Plain && !skip.is_litter();
            let is_somebodys =
                is_named_by_export || is_work(&skip, depth) || lies_in_entry(&skip.path, depth);
            match owner_of(&skip.path) {
                Some(owner) if is_somebodys => piles.of(owner).skipped.push(skip),
                _ => strays.push(skip),
            }
        }
        Self {
            layout,
            submissions: piles.into_submissions(),
            skipped: strays,
        }
    }

    /// What the paths of an earlier class start with. No path of the current one can.
    pub fn prior_prefix(index: usize) -> String {
        format!("../prior-{}/", index + 1)
    }

    /// Sets an earlier class apart from the current one: its paths always, and its names where
    /// they are `taken`.
    pub fn set_apart(&mut self, label: &str, index: usize, taken: &mut BTreeSet<String>) {
        let prefix = Self::prior_prefix(index);
        for skip in &mut self.skipped {
            skip.path.insert_str(0, &prefix);
        }
        for submission in &mut self.submissions {
            for file in &mut submission.files {
                file.path.insert_str(0, &prefix);
            }
            for skip in &mut submission.skipped {
                skip.path.insert_str(0, &prefix);
            }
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

fn entry_at(path: &str, depth: usize) -> Option<&str> {
    path.split('/').nth(depth)
}

/// Whether the entry at `depth` is a folder around `path`, and not `path` itself.
fn lies_in_entry(path: &str, depth: usize) -> bool {
    entry_at(path, depth + 1).is_some()
}

/// Whether a skip shows that somebody handed something in. A README beside the submissions is
/// nobody's, but a damaged archive or an empty folder is somebody's.
fn is_work(skip: &Skipped, depth: usize) -> bool {
    !skip.is_litter()
        && (skip.may_hide_code() || skip.is_empty_folder() || lies_in_entry(&skip.path, depth))
}

/// Looks at all paths to find the shape of a class.
struct Survey<'a> {
    unpacked: &'a Unpacked,
    names: &'a gradescope::Names,
}

impl Survey<'_> {
    /// The number of folders that only wrap the class.
    fn depth_of_submissions(&self, unwrap: Unwrap) -> usize {
        let mut depth = 0;
        while self.has_single_folder(depth) {
            if unwrap == Unwrap::IfClass && self.is_one_project(depth + 1) {
                break;
            }
            depth += 1;
        }
        depth
    }

    /// Whether there is just one entry, which holds more and is no student's folder in an export.
    fn has_single_folder(&self, depth: usize) -> bool {
        self.entries(depth).len() == 1
            && self.recognise(depth).is_none()
            && !self.entries(depth + 1).is_empty()
    }

    /// Whether the entries look like the parts of a program, such as `main.py` or `src`.
    fn is_one_project(&self, depth: usize) -> bool {
        let files = &self.unpacked.files;
        let has_loose_code = files.iter().any(|file| !lies_in_entry(&file.path, depth));
        let entries = self.entries(depth);
        let has_project_folder = entries.iter().any(|entry| PROJECT_FOLDERS.contains(entry));
        (has_loose_code || has_project_folder) && self.recognise(depth).is_none()
    }

    /// The kind of export that more than half of the entries fit.
    fn recognise(&self, depth: usize) -> Option<Layout> {
        let entries = self.entries(depth);
        exports::LAYOUTS.into_iter().find(|&layout| {
            let owners = entries
                .iter()
                .filter_map(|entry| exports::owner(layout, entry, self.names));
            2 * owners.count() > entries.len()
        })
    }

    fn entries(&self, depth: usize) -> BTreeSet<&str> {
        let Unpacked { files, skipped, .. } = self.unpacked;
        let work = skipped.iter().filter(|skip| is_work(skip, depth));
        let paths = files
            .iter()
            .map(|file| &file.path)
            .chain(work.map(|skip| &skip.path));
        paths.filter_map(|path| entry_at(path, depth)).collect()
    }
}

/// Submissions while their files are handed out, by the key of their owner.
#[derive(Default)]
struct Piles(BTreeMap<String, (Owner, Delivered)>);

impl Piles {
    fn of(&mut self, owner: Owner) -> &mut Delivered {
        let pile = self.0.entry(owner.key.clone());
        let (_, delivered) = pile.or_insert((owner, Delivered::default()));
        delivered
    }

    /// Gives each a name of its own: two of `Ada Lee` become `Ada Lee (101)` and `Ada Lee (102)`.
    fn into_submissions(self) -> Vec<Delivered> {
        let mut uses: BTreeMap<String, usize> = BTreeMap::new();
        for (owner, _) in self.0.values() {
            *uses.entry(owner.name.clone()).or_default() += 1;
        }
        let mut submissions = Vec::new();
        for (owner, mut delivered) in self.0.into_values() {
            delivered.name = if uses[&owner.name] > 1 {
                format!("{} ({})", owner.name, owner.detail)
            } else {
                owner.name
            };
            delivered.author = owner.author;
            delivered.skip_repeats();
            submissions.push(delivered);
        }
        submissions.sort_by(|a, b| a.name.cmp(&b.name));
        submissions
    }
}

impl Delivered {
    /// Canvas keeps each upload of a file, and a second copy would only water the submission down.
    fn skip_repeats(&mut self) {
        let mut seen = BTreeSet::new();
        for file in std::mem::take(&mut self.files) {
            let is_blank = file.bytes.trim_ascii().is_empty();
            if is_blank || seen.insert(content_hash(&file.bytes)) {
                self.files.push(file);
            } else {
                self.skipped.push(Skipped::repeated(file.path));
            }
        }
    }
}
