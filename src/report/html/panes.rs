//! Two pieces of code side by side, for both kinds of report.

use askama::Template;

use super::label::Label;
use super::offline::deferred;
use crate::detect::Renaming;
use crate::report::Line;

#[derive(Clone, Copy)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub fn pick<T>(self, left: T, right: T) -> T {
        match self {
            Self::Left => left,
            Self::Right => right,
        }
    }

    /// The names that differ, as this side spells them: of `i -> j`, the left has `i`.
    pub fn names(self, renaming: &Renaming) -> Vec<&String> {
        match self {
            Self::Left => renaming.keys().collect(),
            Self::Right => renaming.values().collect(),
        }
    }
}

pub struct PaneFile {
    pub path: Label,
    /// Empty if the source is gone.
    pub lines: Vec<Line>,
}

pub struct Pane {
    pub title: Label,
    pub files: Vec<PaneFile>,
}

impl Pane {
    fn lines(&self) -> impl Iterator<Item = &Line> {
        self.files.iter().flat_map(|file| &file.lines)
    }

    fn height(&self) -> usize {
        self.lines().count().max(1)
    }

    /// The strip beside the pane, which shows at a glance where its passages lie.
    fn strip(&self) -> Vec<Band> {
        let passages: Vec<_> = self.lines().map(|line| line.passage).collect();
        let mut bands = Vec::new();
        let mut first_line = 0;
        for alike in passages.chunk_by(|a, b| a == b) {
            if let Some(passage) = alike[0] {
                bands.push(Band {
                    first_line,
                    lines: alike.len(),
                    passage,
                });
            }
            first_line += alike.len();
        }
        bands
    }
}

/// Lines in a row that belong to one passage.
struct Band {
    /// From 0, through all files of the pane.
    first_line: usize,
    lines: usize,
    passage: usize,
}

#[derive(Template)]
#[template(path = "report/panes.html")]
pub struct Panes<'a> {
    pub panes: [Pane; 2],
    /// For each passage, from the names on the left to those on the right.
    pub renamings: Vec<&'a Renaming>,
    /// For all passages together.
    pub renaming: &'a Renaming,
    /// Whether the code is [`deferred`].
    pub is_deferred: bool,
}

#[derive(Template)]
#[template(path = "report/pane_code.html")]
struct Code<'a> {
    panes: &'a [Pane; 2],
}

impl Panes<'_> {
    fn code(&self) -> String {
        let html = Code { panes: &self.panes }.to_string();
        if self.is_deferred {
            deferred(&html)
        } else {
            html
        }
    }

    fn renamings_json(&self) -> String {
        serde_json::json!(self.renamings).to_string()
    }
}
