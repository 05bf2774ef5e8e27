//! The first view of a clone report: where the duplication lies, and the list of groups.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use askama::Template;

use super::CloneViews;
use crate::detect::clones::{CloneGroup, FileSummary};
use crate::report::copies::function_names;
use crate::report::counted;
use crate::report::html::{Choices, Pager, View};
use crate::report::levels::{level_name, reason_name};
use crate::report::terminal::occurrence_place;

const MAX_FOLDERS: usize = 12;

#[derive(Template)]
#[template(path = "report/groups.html")]
struct GroupsView<'a> {
    views: &'a CloneViews<'a>,
    folders: Vec<Folder<'a>>,
    groups: Vec<&'a CloneGroup>,
    pager: Pager,
}

/// The lines of a folder with all that is in it, or of a single file.
struct Folder<'a> {
    path: &'a str,
    lines: usize,
    duplicated: usize,
}

impl<'a> CloneViews<'a> {
    pub(super) fn overview(&self) -> View {
        let page = self.site.page("", self.chosen_groups());
        let body = GroupsView {
            views: self,
            folders: self.folders(),
            groups: page.items,
            pager: page.pager,
        };
        View::new(&self.site.title, body)
    }

    /// The groups that pass the visitor's filters, in the chosen order.
    fn chosen_groups(&self) -> Vec<&'a CloneGroup> {
        let choices = &self.site.choices;
        let path = chosen(&choices.path);
        let kind = chosen(&choices.kind);
        let min_lines = chosen(&choices.min_lines).parse().unwrap_or(0);

        let mut groups = Vec::new();
        for group in &self.report.clones {
            let copies = &group.occurrences;
            let has_path = copies.iter().any(|copy| copy.location.path.contains(path));
            let has_kind = kind.is_empty() || kind == group.kind.name();
            if has_path && has_kind && group.lines >= min_lines {
                groups.push(group);
            }
        }
        match chosen(&choices.sort) {
            "size" => groups.sort_by_key(|group| Reverse(group.tokens)),
            "places" => groups.sort_by_key(|group| Reverse(group.occurrences.len())),
            "path" => groups.sort_by_key(|group| &group.occurrences[0].location),
            "kind" => groups.sort_by_key(|group| group.kind),
            _ => {}
        }
        groups
    }

    /// The entries of the deepest folder that holds all chosen files, the most duplicated first.
    ///
    /// For `src/a/x.py`, `src/a/y.py` and `src/b.py`, those are `src/a/` and `src/b.py`.
    fn folders(&self) -> Vec<Folder<'a>> {
        let filter = chosen(&self.site.choices.path);
        let mut files: Vec<_> = self.report.files.iter().collect();
        files.retain(|file| file.path.contains(filter));
        let parent = common_folder(&files);

        let mut by_path = BTreeMap::new();
        for file in files {
            let path = match file.path[parent.len()..].find('/') {
                Some(slash) => &file.path[..=parent.len() + slash],
                None => file.path.as_str(),
            };
            let folder = by_path.entry(path).or_insert(Folder {
                path,
                lines: 0,
                duplicated: 0,
            });
            folder.lines += file.lines;
            folder.duplicated += file.duplicated_lines;
        }

        let mut folders: Vec<_> = by_path.into_values().collect();
        folders.retain(|folder| folder.duplicated > 0);
        folders.sort_by_key(|folder| Reverse(folder.duplicated));
        folders.truncate(MAX_FOLDERS);
        folders
    }

    /// A link to this view again, narrowed to one folder.
    fn folder_link(&self, folder: &Folder) -> Option<String> {
        let choices = Choices {
            path: Some(folder.path.into()),
            ..Choices::default()
        };
        self.site.live_link("", choices)
    }

    fn group_link(&self, group: &CloneGroup) -> Option<String> {
        self.site.detail_link("groups", group.rank)
    }
}

/// What the visitor put in a field of the form, or nothing.
fn chosen(field: &Option<String>) -> &str {
    field.as_deref().unwrap_or_default()
}

/// The deepest folder that holds all `files`, with its closing slash. Empty if there is none.
fn common_folder<'a>(files: &[&'a FileSummary]) -> &'a str {
    let Some(first) = files.first() else {
        return "";
    };
    for (slash, _) in first.path.rmatch_indices('/') {
        let folder = &first.path[..=slash];
        if files.iter().all(|file| file.path.starts_with(folder)) {
            return folder;
        }
    }
    ""
}
