//! Which groups the visitor wants to see, and in which order.
//!
//! The offline file does the same in `web/static/filters.js`.

use std::cmp::Reverse;

use crate::detect::clones::{CloneGroup, CloneReport};
use crate::report::html::Choices;
use crate::report::levels::level_name;

/// An empty one lets all through.
pub struct Filters<'a> {
    /// A file, or a folder with its closing slash, as chosen on the map.
    pub within: &'a str,
    /// Any part of a path.
    pub path: &'a str,
    pub level: &'a str,
    /// `without` or `only`.
    pub tests: &'a str,
    pub language: &'a str,
    pub kind: &'a str,
    pub min_lines: &'a str,
    pub sort: &'a str,
}

impl<'a> Filters<'a> {
    pub fn of(choices: &'a Choices) -> Self {
        let chosen = |field: &'a Option<String>| field.as_deref().unwrap_or_default();
        Self {
            within: chosen(&choices.within),
            path: chosen(&choices.path),
            level: chosen(&choices.level),
            tests: chosen(&choices.tests),
            language: chosen(&choices.language),
            kind: chosen(&choices.kind),
            min_lines: chosen(&choices.min_lines),
            sort: chosen(&choices.sort),
        }
    }

    pub fn is_within(&self, path: &str) -> bool {
        let is_folder = self.within.is_empty() || self.within.ends_with('/');
        path == self.within || (is_folder && path.starts_with(self.within))
    }

    pub fn admits_path(&self, path: &str) -> bool {
        self.is_within(path) && path.contains(self.path)
    }

    fn admits(&self, group: &CloneGroup) -> bool {
        let is = |chosen: &str, value: &str| chosen.is_empty() || chosen == value;
        let mut places = group.occurrences.iter();
        is(self.level, level_name(group.level))
            && is(self.tests, tests_choice(group))
            && is(self.language, group.language.name())
            && is(self.kind, group.kind.name())
            && group.lines >= self.min_lines.parse().unwrap_or(0)
            && places.any(|place| self.admits_path(&place.location.path))
    }

    pub fn groups<'r>(&self, report: &'r CloneReport) -> Vec<&'r CloneGroup> {
        let mut groups: Vec<_> = report.clones.iter().filter(|it| self.admits(it)).collect();
        match self.sort {
            "size" => groups.sort_by_key(|group| Reverse(group.tokens)),
            "places" => groups.sort_by_key(|group| Reverse(group.occurrences.len())),
            "path" => groups.sort_by_key(|group| &group.occurrences[0].location),
            "kind" => groups.sort_by_key(|group| group.kind),
            _ => {}
        }
        groups
    }
}

/// The value of the filter `tests` that lets this group through.
pub fn tests_choice(group: &CloneGroup) -> &'static str {
    if group.in_tests { "only" } else { "without" }
}
