//! The view of one clone group: its first occurrence beside a chosen one, and all its places.

use std::rc::Rc;

use askama::Template;

use super::CloneViews;
use super::filters::Filters;
use crate::detect::clones::{Alignment, CloneGroup, Occurrence};
use crate::detect::{Location, Renaming};
use crate::report::copies::{function_names, shown_pair};
use crate::report::html::label::Label;
use crate::report::html::panes::{Pane, PaneFile, Panes, Side};
use crate::report::html::{Pager, View};
use crate::report::levels::{level_name, reason_name};
use crate::report::terminal::{differences, occurrence_place};
use crate::report::{Highlight, Listing, counted};

const LIVE_CONTEXT_LINES: u32 = 40;
/// The offline file holds many groups at once, so it shows less around each.
const OFFLINE_CONTEXT_LINES: u32 = 3;

#[derive(Template)]
#[template(path = "report/group.html")]
struct GroupView<'a> {
    views: &'a CloneViews<'a>,
    group: &'a CloneGroup,
    /// The indexes of the occurrences in the panes.
    shown: [usize; 2],
    panes: Panes<'a>,
    /// One page of the occurrences, each with its index in the group.
    occurrences: Vec<(usize, &'a Occurrence)>,
    pager: Pager,
}

impl CloneViews<'_> {
    pub(super) fn group_view(&self, path: &str, group: &CloneGroup) -> View {
        let copies = &group.occurrences;
        let pair = shown_pair(group);
        let chosen = match self.site.choices.copy {
            Some(chosen) if (1..copies.len()).contains(&chosen) => chosen,
            _ if pair.copy > 0 => pair.copy,
            _ => pair.original,
        };
        let page = self.site.page(path, copies.iter().enumerate().collect());
        let body = GroupView {
            views: self,
            group,
            shown: [0, chosen],
            panes: self.panes(&copies[0], &copies[chosen]),
            occurrences: page.items,
            pager: page.pager,
        };
        View::new(format!("Clone {}", group.rank), body)
    }

    fn panes<'o>(&self, first: &Occurrence, other: &'o Occurrence) -> Panes<'o> {
        let both = self.listing_of(first).zip(self.listing_of(other));
        let aligned = both
            .and_then(|(left, right)| first.aligned_with(&left.document, other, &right.document));
        // Without both files as they were, there is nothing to align: the whole is one passage.
        let Alignment {
            passages,
            differing,
        } = aligned.unwrap_or_else(|| Alignment {
            passages: vec![[first.location.clone(), other.location.clone()]],
            differing: Default::default(),
        });
        let renaming = &other.renaming;
        let marked = |side| highlights(&passages, renaming, side);
        let left = self.pane(first, &marked(Side::Left), &differing[0]);
        let right = self.pane(other, &marked(Side::Right), &differing[1]);
        Panes {
            panes: [left, right],
            renamings: vec![renaming; passages.len()],
            renaming,
            is_deferred: !self.site.is_live(),
        }
    }

    fn pane(&self, occurrence: &Occurrence, highlights: &[Highlight], differing: &[usize]) -> Pane {
        let context = if self.site.is_live() {
            LIVE_CONTEXT_LINES
        } else {
            OFFLINE_CONTEXT_LINES
        };
        let lines = match self.listing_of(occurrence) {
            Some(code) => {
                let shown = code.around(&occurrence.location, context);
                code.lines_with_edits(shown, highlights, &[], differing)
            }
            None => Vec::new(),
        };
        let mut title = occurrence_place(occurrence);
        if let Some(functions) = function_names(occurrence) {
            title += &format!(" in {functions}");
        }
        // The title names the file already.
        let path = Label::plain("");
        Pane {
            title: Label::plain(&title),
            files: vec![PaneFile { path, lines }],
        }
    }

    fn listing_of(&self, occurrence: &Occurrence) -> Option<Rc<Listing>> {
        // A copy in a corpus is no file at hand, even if a file here has the same path.
        if occurrence.corpus.is_some() {
            return None;
        }
        self.site.listing(&occurrence.location.path)
    }

    /// A link to the group before (a step of -1) or after (1), in the filtered list.
    fn neighbour(&self, group: &CloneGroup, step: isize) -> Option<String> {
        let listed = Filters::of(&self.site.choices).groups(self.report);
        let index = listed.iter().position(|it| it.rank == group.rank)?;
        let neighbour = listed.get(index.checked_add_signed(step)?)?;
        self.site.detail_link("groups", neighbour.rank)
    }

    /// A link that puts this occurrence beside the first.
    fn occurrence_link(&self, group: &CloneGroup, index: &usize) -> Option<String> {
        if *index == 0 {
            return None;
        }
        let mut choices = self.site.choices.clone();
        choices.copy = Some(*index);
        let view = format!("groups/{}", group.rank);
        self.site.live_link(&view, choices)
    }
}

/// One side of each passage.
fn highlights<'a>(
    passages: &'a [[Location; 2]],
    renaming: &'a Renaming,
    side: Side,
) -> Vec<Highlight<'a>> {
    let mut highlights = Vec::new();
    for ([left, right], passage) in passages.iter().zip(1..) {
        highlights.push(Highlight {
            passage,
            location: side.pick(left, right),
            renamed: side.names(renaming),
        });
    }
    highlights
}
