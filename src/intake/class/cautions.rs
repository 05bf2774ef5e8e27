//! Signs that a class was read wrongly, each as a sentence that names the flag to try.
//!
//! These only warn. Paths cannot prove that `mon/ada` is a student in a section, and not a task
//! in the folder of a student called Mon.

use std::collections::{BTreeMap, BTreeSet};

use super::exports;
use super::owner::Clue;
use super::place::{lies_in_entry, place_at};
use super::survey::PROJECT_FOLDERS;
use super::{Delivered, Layout, Roster, Sorting};
use crate::intake::archive::is_archive;
use crate::intake::path::file_name;

/// So few submissions with so many files are suspect.
const FEW_SUBMISSIONS: usize = 3;
const MANY_FILES: usize = 40;
/// So many files in the only submission are suspect, unless they look like a project.
const SEVERAL_FILES: usize = 4;
/// A folder with so many entries like submissions may be a section.
const MIN_SECTION: usize = 3;

/// The files of a project, without their extensions, which no student is named after.
const PROJECT_FILES: &[&str] = &[
    "main", "__init__", "__main__", "setup", "util", "utils", "helpers", "index", "app", "program",
];

/// `a, b, c and 4 more`
pub fn some_of(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const SHOWN: usize = 3;
    let names: Vec<_> = names.into_iter().collect();
    let shown: Vec<&str> = names.iter().take(SHOWN).map(AsRef::as_ref).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// For one root of the current class. The shape is not doubted once the user has stated it.
pub fn on_root(roster: &Roster, sorting: &Sorting) -> Vec<String> {
    let mut cautions = Vec::from_iter(misfits(roster));
    if roster.submissions.is_empty() {
        cautions.push("No submission was found. Check the path, --depth and --layout.".into());
    }
    if sorting.layout.is_some() {
        return cautions;
    }
    if sorting.depth.is_none() {
        cautions.extend(too_coarse(roster));
    }
    if roster.layout == Layout::Plain {
        cautions.extend(partly_an_export(roster).or_else(|| partly_listed(roster)));
        if sorting.author_pattern.is_none() && sorting.authors.is_none() {
            cautions.extend(one_project(roster).or_else(|| several_files_each(roster)));
        }
    }
    cautions
}

pub fn on_prior(roster: &Roster, label: &str) -> Option<String> {
    let (section, _) = find_section(roster)?;
    Some(format!(
        "In the prior class {label}, {section} was read as one submission but seems to hold \
         several. If so, give each such folder its own --prior."
    ))
}

/// For the whole current class, once the authors are known.
pub fn on_authors(class: &Roster, has_prior: bool) -> Vec<String> {
    let mut cautions = Vec::new();
    let authors = class
        .submissions
        .iter()
        .map(|submission| &submission.author);
    let count = class.submissions.len();
    if count > 1 && !has_prior && BTreeSet::from_iter(authors).len() == 1 {
        cautions.push(format!(
            "All {count} submissions have one author, so none are paired. Check --author-pattern, \
             --authors and --layout."
        ));
    }

    // Only where no id decides.
    let mut guessed: BTreeMap<&str, Vec<&Delivered>> = BTreeMap::new();
    for submission in &class.submissions {
        if matches!(submission.owner.clues[..], [Clue::Guess(_), ..]) {
            let namesakes = guessed.entry(&submission.owner.name).or_default();
            namesakes.push(submission);
        }
    }
    let (mut apart, mut joined) = (Vec::new(), Vec::new());
    for (name, namesakes) in guessed {
        let first = &namesakes[0].author;
        if namesakes.iter().any(|other| other.author != *first) {
            apart.push(name);
        } else if namesakes.len() > 1 && class.layout == Layout::Dolos {
            joined.push(name);
        }
    }
    if !apart.is_empty() {
        cautions.push(format!(
            "Submissions of the same name in different folders count as different authors: {}. \
             If they are one, try --author-pattern '(.+)'.",
            some_of(apart)
        ));
    }
    if !joined.is_empty() {
        cautions.push(format!(
            "info.csv has no id for a student, so files under the same name count as one \
             author's: {}. If they are namesakes, try --authors.",
            some_of(joined)
        ));
    }
    cautions
}

fn misfits(roster: &Roster) -> Option<String> {
    if roster.misfits.is_empty() {
        return None;
    }
    let places = some_of(&roster.misfits);
    let is_misfit = |submission: &Delivered| roster.misfits.contains(&submission.place);
    let layout = roster.layout.describe();
    Some(if roster.submissions.iter().any(is_misfit) {
        format!(
            "Some code is not named as in {layout}, and counts as a submission of its own: \
             {places}. If it is none, try --exclude. Give starter code as --base, and a model \
             solution as --prior, which shows who copied it."
        )
    } else {
        format!(
            "Some code belongs to no submission, and was left out: {places}. If it should count, \
             try another --depth or --layout."
        )
    })
}

/// Several students were taken for one.
fn too_coarse(roster: &Roster) -> Option<String> {
    let submissions = roster.submissions.len();
    let files: usize = roster.submissions.iter().map(|one| one.files.len()).sum();
    let found = match submissions {
        1 => format!("Only 1 submission was found in {files} files"),
        _ => format!("Only {submissions} submissions were found in {files} files"),
    };
    if let Some((section, depth)) = find_section(roster) {
        let depth = depth + 1;
        return Some(format!(
            "{found}, and {section} seems to hold several. If so, try --depth {depth}."
        ));
    }
    let first = roster.submissions.first()?;
    let inside = Inside::of(first, roster.depth + 1);
    let is_all_in_one = submissions == 1 && files >= SEVERAL_FILES && !inside.is_project();
    if !is_all_in_one && (submissions > FEW_SUBMISSIONS || files < MANY_FILES) {
        return None;
    }
    let flag = match roster.layout {
        Layout::Plain if inside.entries.is_empty() => format!("--depth {}", roster.depth + 2),
        Layout::Plain => format!("--depth {}", inside.depth + 1),
        _ => "--layout plain".into(),
    };
    Some(format!("{found}. If there are more, try {flag}."))
}

/// A submission whose entries look like submissions themselves, and their depth.
///
/// Tasks such as `ada/task1` and `ada/task2` do not, since other students have those too.
fn find_section(roster: &Roster) -> Option<(&str, usize)> {
    if roster.layout != Layout::Plain {
        return None;
    }
    let insides: Vec<Inside> = roster
        .submissions
        .iter()
        .map(|submission| Inside::of(submission, roster.depth + 1))
        .collect();
    let mut uses: BTreeMap<&str, usize> = BTreeMap::new();
    for entry in insides.iter().flat_map(|inside| inside.entries.keys()) {
        *uses.entry(entry).or_default() += 1;
    }
    for (submission, inside) in std::iter::zip(&roster.submissions, &insides) {
        let is_own = |entry: &str| uses[entry] == 1 && !PROJECT_FOLDERS.contains(&entry);
        let like_students = inside.like_students().into_iter().filter(|e| is_own(e));
        let count = like_students.count();
        // In a large class, one student's odd folders say nothing.
        if count >= MIN_SECTION && 2 * count > inside.entries.len() && 2 * count >= insides.len() {
            return Some((&submission.name, inside.depth));
        }
    }
    None
}

/// The contents of a submission, below any folders that wrap all of it.
struct Inside<'a> {
    depth: usize,
    /// With the names of the files in each.
    entries: BTreeMap<&'a str, BTreeSet<&'a str>>,
}

impl<'a> Inside<'a> {
    fn of(submission: &'a Delivered, mut depth: usize) -> Self {
        loop {
            let mut entries: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
            for file in &submission.files {
                if let Some(place) = place_at(&file.path, depth) {
                    let files = entries.entry(file_name(place)).or_default();
                    files.insert(file_name(&file.path));
                }
            }
            if entries.len() != 1 {
                return Self { depth, entries };
            }
            depth += 1;
        }
    }

    fn is_project(&self) -> bool {
        self.entries.keys().any(|entry| {
            let stem = entry.split('.').next().unwrap_or(entry).to_lowercase();
            PROJECT_FOLDERS.contains(&&*stem) || PROJECT_FILES.contains(&&*stem)
        })
    }

    /// Archives, entries of an export, and folders that have a file name in common with another.
    fn like_students(&self) -> Vec<&'a str> {
        let mut uses: BTreeMap<&str, usize> = BTreeMap::new();
        for file in self.entries.values().flatten() {
            *uses.entry(file).or_default() += 1;
        }
        let mut found = Vec::new();
        for (&entry, files) in &self.entries {
            let is_usual = |file: &&str| uses[file] > 1 && *file != "__init__.py";
            if is_archive(entry) || export_of(entry).is_some() || files.iter().any(is_usual) {
                found.push(entry);
            }
        }
        found
    }
}

fn export_of(entry: &str) -> Option<Layout> {
    let mut layouts = exports::LAYOUTS.into_iter();
    layouts.find(|&layout| exports::fits(layout, entry))
}

/// Many entries fit an export, but too few for it to be recognised.
fn partly_an_export(roster: &Roster) -> Option<String> {
    let places = roster.submissions.iter().map(|one| file_name(&one.place));
    let entries: Vec<&str> = places.collect();
    for layout in exports::LAYOUTS {
        let fitting = entries.iter().filter(|entry| exports::fits(layout, entry));
        let fitting = fitting.count();
        let is_chance = layout == Layout::Canvas && !exports::canvas::has_ids(&entries);
        if 3 * fitting >= entries.len() && fitting > 1 && !is_chance {
            let flag = format!("{layout:?}").to_lowercase();
            return Some(format!(
                "Only {fitting} of {} entries are named as in {}, so each entry counts as one \
                 student. If it is such an export, try --layout {flag}.",
                entries.len(),
                layout.describe(),
            ));
        }
    }
    None
}

fn partly_listed(roster: &Roster) -> Option<String> {
    let listed = roster.listed;
    (listed > 1).then(|| {
        format!(
            "info.csv was not used, as it lists only {listed} of the files. To compare just \
             those, try --layout dolos."
        )
    })
}

/// The names of the submissions that are one file each, without their extensions.
fn loose_stems(roster: &Roster) -> impl Iterator<Item = &str> {
    let files = roster.submissions.iter().flat_map(|one| &one.files);
    let loose = files.filter(|file| !lies_in_entry(&file.path, roster.depth));
    let names = loose.map(|file| file_name(&file.path));
    names.map(|name| name.rsplit_once('.').map_or(name, |(stem, _)| stem))
}

/// The parts of one program were taken for students.
fn one_project(roster: &Roster) -> Option<String> {
    let names = roster.submissions.iter().map(|one| one.owner.name.as_str());
    let mut parts: BTreeSet<&str> = names
        .filter(|name| PROJECT_FOLDERS.contains(name))
        .collect();
    let mut seen = BTreeSet::new();
    for stem in loose_stems(roster) {
        // A stem occurs twice in `list.c` and `list.h`.
        if PROJECT_FILES.contains(&&*stem.to_lowercase()) || !seen.insert(stem) {
            parts.insert(stem);
        }
    }
    if parts.is_empty() || roster.submissions.len() < 2 {
        return None;
    }
    Some(format!(
        "Some submissions look like parts of a project, not like students: {}. If this is one \
         student's work, try --layout single; otherwise --depth, --author-pattern or --exclude.",
        some_of(parts)
    ))
}

/// In `ada_list.py`, `ada_tree.py`, `bob_list.py` and `bob_tree.py`, both halves of a name recur.
fn several_files_each(roster: &Roster) -> Option<String> {
    let halves = loose_stems(roster).filter_map(|stem| stem.split_once(['_', '-', ' ']));
    let halves: Vec<(&str, &str)> = halves.collect();
    let starts: BTreeSet<&str> = halves.iter().map(|(start, _)| *start).collect();
    let ends: BTreeSet<&str> = halves.iter().map(|(_, end)| *end).collect();
    let recurs = |kinds: usize| kinds > 1 && 3 * kinds <= 2 * halves.len();
    let is_usual = 2 * halves.len() > roster.submissions.len();
    (is_usual && recurs(starts.len()) && recurs(ends.len())).then(|| {
        "Each file counts as one student, but the names suggest that students have several. \
         If so, try --author-pattern, such as '^([^_ -]+)'."
            .into()
    })
}
