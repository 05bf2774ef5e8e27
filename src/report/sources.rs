//! The source code that a report quotes, as plain text.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::detect::Location;
use crate::intake::Source;
use crate::lang::Cells;

/// Reads each file once. A file that is gone is quoted as nothing.
pub struct Sources<'a> {
    read: super::ReadByPath<'a, Source>,
    files: RefCell<HashMap<String, Rc<QuotedFile>>>,
}

#[derive(Default)]
struct QuotedFile {
    lines: Vec<String>,
    cells: Cells,
}

pub struct QuotedLine {
    /// From 1. A notebook counts anew in each cell.
    pub number: u32,
    pub text: String,
}

impl<'a> Sources<'a> {
    pub fn new(read: impl Fn(&str) -> Option<Source> + 'a) -> Self {
        Self {
            read: Box::new(read),
            files: RefCell::default(),
        }
    }

    /// The whole lines that `location` touches, as far as the file still has them.
    pub fn lines(&self, location: &Location) -> Vec<QuotedLine> {
        let file = self.file(&location.path);
        let mut lines = Vec::new();
        for line in location.lines(&file.cells) {
            let Some(text) = file.lines.get(line as usize - 1) else {
                break;
            };
            let (_cell, number) = file.cells.locate(line);
            let text = text.clone();
            lines.push(QuotedLine { number, text });
        }
        lines
    }

    /// Exactly the text of `location`, and the indentation before it.
    ///
    /// For `f(x)`, the line `    f(x) + 1` gives `    f(x)`, but `    y = f(x)` gives `f(x)`.
    pub fn text(&self, location: &Location) -> String {
        let mut lines: Vec<Vec<char>> = self
            .lines(location)
            .iter()
            .map(|line| line.text.chars().collect())
            .collect();
        // The end is cut first: on a single line, cutting the start would shift its column.
        if let Some(last) = lines.last_mut() {
            last.truncate(location.end_column as usize - 1);
        }
        if let Some(first) = lines.first_mut() {
            let start = first.len().min(location.start_column as usize - 1);
            let is_indentation = first[..start].iter().copied().all(char::is_whitespace);
            if !is_indentation {
                first.drain(..start);
            }
        }
        lines.join(&'\n').into_iter().collect()
    }

    fn file(&self, path: &str) -> Rc<QuotedFile> {
        let mut files = self.files.borrow_mut();
        let entry = files.entry(path.into());
        entry.or_insert_with(|| Rc::new(self.load(path))).clone()
    }

    fn load(&self, path: &str) -> QuotedFile {
        let Some(source) = (self.read)(path) else {
            return QuotedFile::default();
        };
        QuotedFile {
            lines: source.text.lines().map(String::from).collect(),
            cells: source.cells,
        }
    }
}
