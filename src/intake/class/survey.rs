//! Finds the shape of a class from its paths.

use std::collections::BTreeSet;

use super::Layout;
use super::exports::{self, canvas, dolos};
use super::layout::nearly_all;
use super::place::{lies_in_entry, place_at};
use crate::intake::Unpacked;
use crate::intake::archive::is_archive;
use crate::intake::path::file_name;

/// What to make of a single folder that holds everything.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unwrap {
    /// It must wrap the class, or there would be no pair.
    Always,
    /// It may be one submission, and is unless its contents look like a class.
    IfClass,
    /// So many folders lie around each submission, single or not.
    Exactly(usize),
}

/// The folders of a project, which no student is named after.
pub const PROJECT_FOLDERS: &[&str] = &[
    "src", "source", "test", "tests", "lib", "include", "app", "main", "docs",
];

/// The words in the names of what a teacher keeps beside a class.
const PAPERWORK: &str = "assignment assignments brief description doc docs exam exercise exercises \
    feedback grade gradebook grades grading guide handout handouts homework hw index info \
    instructions lab license marking marks notes problem project readme results roster rubric \
    scheme set sheet spec specification statement syllabus task tasks week";

/// Whether an entry is named like `Task 2.pdf` or `README.md`, and unlike `ada-task2.pdf`.
pub fn is_paperwork(place: &str) -> bool {
    let name = file_name(place).to_lowercase();
    let stem = name.rsplit_once('.').map_or(&*name, |(stem, _)| stem);
    let words = stem.split(|c: char| !c.is_alphabetic());
    let mut words = words.filter(|word| !word.is_empty()).peekable();
    let is_listed = |word| PAPERWORK.split(' ').any(|listed| listed == word);
    words.peek().is_some() && words.all(is_listed)
}

/// Whether a file is text for the class, which only `--generic` made a file of code.
pub fn is_loose_paperwork(path: &str, depth: usize) -> bool {
    let is_text = [".md", ".txt", ".csv", ".html", ".rst"].map(|end| path.ends_with(end));
    is_text.contains(&true) && !lies_in_entry(path, depth) && is_paperwork(path)
}

pub struct Survey<'a>(pub &'a Unpacked);

impl<'a> Survey<'a> {
    /// The number of folders around each submission.
    pub fn depth(&self, unwrap: Unwrap) -> usize {
        if let Unwrap::Exactly(depth) = unwrap {
            return depth;
        }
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
        let places = self.places_of_work(depth);
        let Some(only) = places.first().filter(|_| places.len() == 1) else {
            return false;
        };
        let folder = format!("{only}/");
        let inner = self.plain_places(depth + 1);
        inner.iter().any(|place| place.starts_with(&folder))
            && self.recognise_names(depth).is_none()
    }

    /// Whether the entries look like the parts of a program, such as `main.py` or `src`.
    fn is_one_project(&self, depth: usize) -> bool {
        let files = &self.0.files;
        let has_loose_code = files.iter().any(|file| !lies_in_entry(&file.path, depth));
        let places = self.places_of_work(depth);
        let mut entries = places.into_iter().map(file_name);
        let has_project_folder = entries.any(|entry| PROJECT_FOLDERS.contains(&entry));
        (has_loose_code || has_project_folder) && self.recognise_names(depth).is_none()
    }

    /// The kind of export that nearly all entries fit.
    pub fn recognise(&self, depth: usize) -> Option<Layout> {
        let is_listed = || nearly_all(self.listed(), self.0.files.len());
        self.recognise_names(depth)
            .or_else(|| is_listed().then_some(Layout::Dolos))
    }

    fn recognise_names(&self, depth: usize) -> Option<Layout> {
        let entries = self.entries(depth);
        let work = self.places_of_work(depth);
        exports::LAYOUTS.into_iter().find(|&layout| {
            let fits = |entry: &str| exports::fits(layout, entry);
            let fitting = entries.iter().filter(|entry| fits(entry)).count();
            let misfits = work.iter().filter(|place| !fits(file_name(place)));
            nearly_all(fitting, fitting + misfits.count())
                && (layout != Layout::Canvas || canvas::has_ids(&entries))
        })
    }

    /// The number of files that an `info.csv` lists.
    pub fn listed(&self) -> usize {
        let info = dolos::Info::read(&self.0.manifests);
        let files = self.0.files.iter();
        files.filter_map(|file| info.place(&file.path)).count()
    }

    /// The name at each place, whatever it holds.
    pub fn entries(&self, depth: usize) -> Vec<&'a str> {
        let places = self.paths().filter_map(|path| place_at(path, depth));
        let places: BTreeSet<&str> = places.collect();
        places.into_iter().map(file_name).collect()
    }

    fn paths(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let Unpacked { files, skipped, .. } = self.0;
        let skipped = skipped.iter().filter(|skip| !skip.is_litter());
        let files = files.iter().map(|file| file.path.as_str());
        files.chain(skipped.map(|skip| skip.path.as_str()))
    }

    /// The places that show that somebody handed something in. A README or a task sheet does not,
    /// but a damaged archive or an empty folder does.
    pub fn places_of_work(&self, depth: usize) -> BTreeSet<&'a str> {
        let mut places = BTreeSet::new();
        for file in &self.0.files {
            if !is_loose_paperwork(&file.path, depth) {
                places.extend(place_at(&file.path, depth));
            }
        }
        for skip in self.0.skipped.iter().filter(|skip| !skip.is_litter()) {
            let Some(place) = place_at(&skip.path, depth) else {
                continue;
            };
            let is_lost_code = skip.may_hide_code() && !skip.is_document();
            let is_folder = skip.is_empty_folder() || place != skip.path;
            if is_lost_code || (is_folder && !is_paperwork(place)) {
                places.insert(place);
            }
        }
        places
    }

    /// The places of the submissions in a plain layout.
    ///
    /// Where students hand in single files or archives, `ada.pdf` is one of them. Where each has a
    /// folder, a document beside those is the teacher's.
    pub fn plain_places(&self, depth: usize) -> BTreeSet<&'a str> {
        let mut places = self.places_of_work(depth);
        let mut files = self.0.files.iter();
        let has_single_files = files.any(|file| places.contains(file.path.as_str()));
        if places.is_empty() || has_single_files || places.iter().any(|place| is_archive(place)) {
            for skip in self.0.skipped.iter().filter(|skip| skip.is_document()) {
                let place = place_at(&skip.path, depth);
                places.extend(place.filter(|place| !is_paperwork(place)));
            }
        }
        // A student who handed in only litter must still show.
        for skip in self.0.skipped.iter().filter(|skip| skip.is_litter()) {
            let place = place_at(&skip.path, depth);
            places.extend(place.filter(|place| *place != skip.path && !is_paperwork(place)));
        }
        places
    }
}
