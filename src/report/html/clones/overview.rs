//! The first view of a clone report: where the duplication lies, and the list of groups.

use std::collections::BTreeMap;

use askama::Template;

use super::filters::{Filters, tests_choice};
use super::{CloneViews, map};
use crate::detect::clones::{CloneGroup, Occurrence};
use crate::report::copies::{foremost, function_names};
use crate::report::html::{Pager, View};
use crate::report::levels::{level_name, reason_name};
use crate::report::terminal::occurrence_place;
use crate::report::{counted, grouped};

const SHOWN_PLACES: usize = 3;
const QUOTED_LINES: usize = 5;
const QUOTED_COLUMNS: usize = 120;

#[derive(Template)]
#[template(path = "report/groups.html")]
struct GroupsView<'a> {
    views: &'a CloneViews<'a>,
    filters: Filters<'a>,
    map: String,
    /// The name and title of each language that has a group.
    languages: BTreeMap<&'static str, &'static str>,
    /// How many groups pass the filters.
    count: usize,
    rows: Vec<Row<'a>>,
    pager: Pager,
}

struct Row<'a> {
    group: &'a CloneGroup,
    link: Option<String>,
    /// The first few are shown. The offline file keeps the others for its filters.
    places: Vec<&'a Occurrence>,
    quote: String,
}

impl<'a> CloneViews<'a> {
    pub(super) fn overview(&self) -> View {
        let filters = Filters::of(&self.site.choices);
        let groups = filters.groups(self.report);
        let count = groups.len();
        let page = self.site.page("", groups);
        let languages = self.report.clones.iter().map(|group| group.language);
        let body = GroupsView {
            views: self,
            map: map::entries(&self.report.files, &filters, self.site.is_live()),
            languages: languages.map(|it| (it.name(), it.title())).collect(),
            count,
            rows: page.items.iter().map(|it| self.row(it, &filters)).collect(),
            pager: page.pager,
            filters,
        };
        View::new(&self.site.title, body)
    }

    fn row(&self, group: &'a CloneGroup, filters: &Filters) -> Row<'a> {
        let mut order = foremost(group, SHOWN_PLACES);
        let others: Vec<_> = (0..group.occurrences.len())
            .filter(|it| !order.contains(it))
            .collect();
        order.extend(others);
        let mut places: Vec<_> = order.iter().map(|&it| &group.occurrences[it]).collect();
        places.sort_by_key(|place| !filters.admits_path(&place.location.path));
        let at_hand = places.iter().find(|place| place.corpus.is_none());
        let quote = at_hand.map(|place| self.quote(place)).unwrap_or_default();
        if self.site.is_live() {
            places.truncate(SHOWN_PLACES);
        }
        Row {
            group,
            link: self.site.detail_link("groups", group.rank),
            places,
            quote,
        }
    }

    fn quote(&self, place: &Occurrence) -> String {
        let lines = self.sources.lines(&place.location);
        first_lines(lines.iter().map(|line| line.text.as_str()))
    }
}

/// The first few that are not blank, without the indentation that all of them have.
fn first_lines<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let lines = lines.filter(|line| !line.trim().is_empty());
    let lines: Vec<_> = lines.take(QUOTED_LINES).collect();
    let indent = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = lines.iter().map(indent).min().unwrap_or(0);
    let cut = |line: &&str| line[shared..].chars().take(QUOTED_COLUMNS).collect();
    lines.iter().map(cut).collect::<Vec<String>>().join("\n")
}
