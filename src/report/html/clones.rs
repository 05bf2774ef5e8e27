//! The views of a clone report.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

use askama::Template;

use super::offline::{self, MAX_DETAILS};
use super::panes::{Pane, PaneFile, Panes};
use super::people::Label;
use super::{Choices, Header, Pager, Site, SkippedView, View};
use crate::detect::Location;
use crate::detect::clones::{CloneGroup, CloneReport, MissedRename, Occurrence};
use crate::report::clones::place;
use crate::report::terminal::differences;
use crate::report::{Highlight, Line, Listing, counted};

const MAX_FOLDERS: usize = 12;

pub struct CloneViews<'a> {
    pub site: &'a Site<'a>,
    pub report: &'a CloneReport,
}

struct Folder<'a> {
    path: &'a str,
    lines: usize,
    duplicated: usize,
}

#[derive(Template)]
#[template(path = "report/groups.html")]
struct GroupsView<'a> {
    views: &'a CloneViews<'a>,
    folders: Vec<Folder<'a>>,
    groups: Vec<&'a CloneGroup>,
    pager: Pager,
}

#[derive(Template)]
#[template(path = "report/group.html")]
struct GroupView<'a> {
    views: &'a CloneViews<'a>,
    group: &'a CloneGroup,
    shown: [usize; 2],
    panes: Panes<'a>,
    occurrences: Vec<(usize, &'a Occurrence)>,
    pager: Pager,
}

/// A caption and its lines.
type Excerpt = (String, Vec<Line>);

#[derive(Template)]
#[template(path = "report/missed.html")]
struct MissedView<'a> {
    views: &'a CloneViews<'a>,
    findings: Vec<(&'a MissedRename, [Excerpt; 2])>,
    pager: Pager,
}

impl<'a> CloneViews<'a> {
    /// `None` if there is no view at this path.
    pub fn view(&self, path: &str) -> Option<View> {
        let (site, report) = (self.site, self.report);
        Some(match path.split_once('/').unwrap_or((path, "")) {
            ("", "") => {
                let (groups, pager) = site.page("", self.chosen_groups());
                View::new(
                    &site.title,
                    GroupsView {
                        views: self,
                        folders: self.folders(),
                        groups,
                        pager,
                    },
                )
            }
            ("groups", rank) => self.group(
                path,
                report
                    .clones
                    .get(rank.parse::<usize>().ok()?.checked_sub(1)?)?,
            ),
            ("missed", "") => {
                let (missed, pager) = site.page(path, report.missed_renames.iter().collect());
                let lines = |at: &Location, name| {
                    let highlight = Highlight {
                        passage: 1,
                        location: at,
                        renamed: vec![name],
                    };
                    (
                        crate::report::terminal::place(at),
                        site.listing(&at.path)
                            .map(|code| code.lines(code.around(at, 2), &[highlight], &[]))
                            .unwrap_or_default(),
                    )
                };
                let finding = |missed: &'a MissedRename| {
                    (
                        missed,
                        [&missed.original, &missed.location].map(|at| lines(at, &missed.name)),
                    )
                };
                View::new(
                    "Missed renames",
                    MissedView {
                        views: self,
                        findings: missed.into_iter().map(finding).collect(),
                        pager,
                    },
                )
            }
            ("skipped", "") => {
                let (rows, pager) = site.page(
                    path,
                    report
                        .skipped
                        .iter()
                        .map(|skip| (Label::plain(&skip.path), &*skip.reason))
                        .collect(),
                );
                View::new(
                    "Skipped",
                    SkippedView {
                        header: self.header("skipped").to_string(),
                        rows,
                        pager,
                    },
                )
            }
            _ => return None,
        })
    }

    pub fn write_offline(&self, out: &mut dyn Write) -> io::Result<()> {
        let groups =
            (1..=self.report.clones.len().min(MAX_DETAILS)).map(|rank| format!("groups/{rank}"));
        let paths = ["", "missed", "skipped"]
            .map(String::from)
            .into_iter()
            .chain(groups);
        offline::write(
            out,
            &self.site.title,
            paths
                .filter_map(|path| self.view(&path).map(|view| (path, view)))
                .collect(),
        )
    }

    fn header(&self, current: &'static str) -> Header<'_> {
        let missed = format!("Missed renames ({})", self.report.missed_renames.len());
        Header {
            site: self.site,
            current,
            tabs: vec![
                ("", "Clones".into()),
                ("missed", missed),
                (
                    "skipped",
                    format!("Skipped ({})", self.report.skipped.len()),
                ),
            ],
        }
    }

    fn chosen(&self, choice: &'a Option<String>) -> &'a str {
        choice.as_deref().unwrap_or_default()
    }

    fn chosen_groups(&self) -> Vec<&'a CloneGroup> {
        let choices = &self.site.choices;
        let (path, kind, min_lines) = (
            self.chosen(&choices.path),
            self.chosen(&choices.kind),
            self.chosen(&choices.min_lines).parse().unwrap_or(0),
        );
        let is_chosen = |group: &&CloneGroup| {
            let is_there = group
                .occurrences
                .iter()
                .any(|occurrence| occurrence.location.path.contains(path));
            is_there && group.lines >= min_lines && (kind.is_empty() || kind == group.kind.name())
        };
        let mut groups: Vec<_> = self.report.clones.iter().filter(is_chosen).collect();
        match self.chosen(&choices.sort) {
            "size" => groups.sort_by_key(|group| Reverse(group.tokens)),
            "places" => groups.sort_by_key(|group| Reverse(group.occurrences.len())),
            "path" => groups.sort_by_key(|group| &group.occurrences[0].location),
            "kind" => groups.sort_by_key(|group| group.kind),
            _ => {}
        }
        groups
    }

    /// The entries of the folder that holds all chosen files, the most duplicated first.
    fn folders(&self) -> Vec<Folder<'a>> {
        let files: Vec<_> = self
            .report
            .files
            .iter()
            .filter(|file| file.path.contains(self.chosen(&self.site.choices.path)))
            .collect();
        let Some(first) = files.first() else {
            return Vec::new();
        };
        let parents = first
            .path
            .rmatch_indices('/')
            .map(|(at, _)| &first.path[..=at]);
        let parent = parents
            .into_iter()
            .find(|parent| files.iter().all(|file| file.path.starts_with(parent)))
            .map_or(0, str::len);
        let mut folders = BTreeMap::new();
        for file in files {
            let path = file.path[parent..]
                .find('/')
                .map_or(&*file.path, |slash| &file.path[..=parent + slash]);
            let folder = folders.entry(path).or_insert(Folder {
                path,
                lines: 0,
                duplicated: 0,
            });
            (folder.lines, folder.duplicated) = (
                folder.lines + file.lines,
                folder.duplicated + file.duplicated_lines,
            );
        }
        let mut folders: Vec<_> = folders
            .into_values()
            .filter(|folder| folder.duplicated > 0)
            .collect();
        folders.sort_by_key(|folder| Reverse(folder.duplicated));
        folders.truncate(MAX_FOLDERS);
        folders
    }

    fn folder_link(&self, folder: &Folder) -> Option<String> {
        self.site.is_live().then(|| {
            self.site.link_with(
                "",
                Choices {
                    path: Some(folder.path.into()),
                    ..Choices::default()
                },
            )
        })
    }

    fn group_link(&self, group: &CloneGroup) -> Option<String> {
        (self.site.is_live() || group.rank <= MAX_DETAILS)
            .then(|| self.site.link_to("groups", &group.rank))
    }

    fn occurrence_link(&self, group: &CloneGroup, index: &usize) -> Option<String> {
        let choices = Choices {
            copy: Some(*index),
            ..self.site.choices.clone()
        };
        (self.site.is_live() && *index > 0).then(|| {
            self.site
                .link_with(&format!("groups/{}", group.rank), choices)
        })
    }

    /// The first occurrence beside the chosen one.
    fn group(&self, path: &str, group: &'a CloneGroup) -> View {
        let chosen = self
            .site
            .choices
            .copy
            .filter(|chosen| (1..group.occurrences.len()).contains(chosen))
            .unwrap_or(1);
        let (left, right) = (&group.occurrences[0], &group.occurrences[chosen]);
        // A copy in a corpus is no file at hand.
        let [ours, theirs] = [left, right].map(|side| {
            side.corpus
                .is_none()
                .then(|| self.site.listing(&side.location.path))
                .flatten()
        });
        let passages = match (&ours, &theirs) {
            (Some(ours), Some(theirs)) => {
                left.aligned_with(&ours.document, right, &theirs.document)
            }
            _ => vec![[left.location.clone(), right.location.clone()]],
        };
        let pane = |side: usize, occurrence: &Occurrence, listing: Option<&Listing>| {
            let renamed: Vec<_> = right
                .renaming
                .iter()
                .map(|names| <[_; 2]>::from(names)[side])
                .collect();
            let highlights = passages.iter().zip(1..).map(|(places, passage)| Highlight {
                passage,
                location: &places[side],
                renamed: renamed.clone(),
            });
            let context = if self.site.is_live() { 40 } else { 3 };
            let lines = listing.map(|code| {
                code.lines(
                    code.around(&occurrence.location, context),
                    &highlights.collect::<Vec<_>>(),
                    &[],
                )
            });
            Pane {
                title: Label::plain(&place(occurrence)),
                files: vec![PaneFile {
                    path: Label::plain(""),
                    lines: lines.unwrap_or_default(),
                }],
            }
        };
        let panes = [
            pane(0, left, ours.as_deref()),
            pane(1, right, theirs.as_deref()),
        ];
        let panes = Panes {
            panes,
            renamings: vec![&right.renaming; passages.len()],
            renaming: &right.renaming,
        };
        let (occurrences, pager) = self
            .site
            .page(path, group.occurrences.iter().enumerate().collect());
        View::new(
            format!("Clone {}", group.rank),
            GroupView {
                views: self,
                group,
                shown: [0, chosen],
                panes,
                occurrences,
                pager,
            },
        )
    }
}
