//! Two pieces of code side by side, for both kinds of report.

use askama::Template;

use super::people::Label;
use crate::detect::Renaming;
use crate::report::Line;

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

    /// The overview strip: each stretch of a passage as its first line, its length and the passage.
    fn strip(&self) -> Vec<(usize, usize, usize)> {
        let passages: Vec<_> = self.lines().map(|line| line.passage).enumerate().collect();
        passages
            .chunk_by(|a, b| a.1 == b.1)
            .filter_map(|run| Some((run[0].0, run.len(), run[0].1?)))
            .collect()
    }
}

#[derive(Template)]
#[template(path = "report/panes.html")]
pub struct Panes<'a> {
    pub panes: [Pane; 2],
    /// For each passage, from the names on the left to those on the right.
    pub renamings: Vec<&'a Renaming>,
    pub renaming: &'a Renaming,
}

impl Panes<'_> {
    fn renamings_json(&self) -> String {
        serde_json::json!(self.renamings).to_string()
    }
}
