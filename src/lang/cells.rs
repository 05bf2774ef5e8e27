//! The code cells of a notebook within the one text that they are joined to.

use serde::{Deserialize, Serialize};

/// The number of each cell, and the line of the text on which it starts. Empty for other files.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cells(pub Vec<(u32, u32)>);

impl Cells {
    /// The cell that holds a line of the text, and the line's number in it.
    pub fn locate(&self, line: u32) -> (Option<u32>, u32) {
        let begun = self.0.partition_point(|&(_, first)| first <= line);
        match self.0[..begun].last() {
            Some(&(cell, first)) => (Some(cell), line - first + 1),
            None => (None, line),
        }
    }

    /// The reverse of [`Cells::locate`]. A cell without code lies past the end.
    pub fn line(&self, cell: Option<u32>, line: u32) -> u32 {
        let Some(cell) = cell else { return line };
        match self.0.iter().find(|&&(number, _)| number == cell) {
            Some(&(_, first)) => line.saturating_add(first - 1),
            None => u32::MAX,
        }
    }
}
