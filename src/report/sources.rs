//! The source code that a report quotes.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::detect::Location;
use crate::intake::Source;
use crate::lang::Cells;

#[derive(Default)]
struct Quoted {
    lines: Vec<String>,
    cells: Cells,
}

/// Reads each file once. A file that is gone is quoted as nothing.
pub struct Sources<'a> {
    read: super::ReadByPath<'a, Source>,
    files: RefCell<HashMap<String, Rc<Quoted>>>,
}

impl<'a> Sources<'a> {
    pub fn new(read: impl Fn(&str) -> Option<Source> + 'a) -> Self {
        Self {
            read: Box::new(read),
            files: RefCell::default(),
        }
    }

    /// The whole lines that `location` touches, with their numbers.
    pub fn lines(&self, location: &Location) -> Vec<(u32, String)> {
        let quote = |source: Source| Quoted {
            lines: source.text.lines().map(String::from).collect(),
            cells: source.cells,
        };
        let read = || Rc::new((self.read)(&location.path).map(quote).unwrap_or_default());
        let file = self
            .files
            .borrow_mut()
            .entry(location.path.clone())
            .or_insert_with(read)
            .clone();
        location
            .lines(&file.cells)
            .map_while(|line| {
                Some((
                    file.cells.locate(line).1,
                    file.lines.get(line as usize - 1)?.clone(),
                ))
            })
            .collect()
    }

    /// Exactly the text of `location`, and the indentation before it.
    pub fn text(&self, location: &Location) -> String {
        let mut lines: Vec<Vec<char>> = self
            .lines(location)
            .into_iter()
            .map(|(_, line)| line.chars().collect())
            .collect();
        lines
            .last_mut()
            .into_iter()
            .for_each(|last| last.truncate(location.end_column as usize - 1));
        if let Some(first) = lines.first_mut() {
            let before = ..first.len().min(location.start_column as usize - 1);
            if !first[before]
                .iter()
                .all(|character| character.is_whitespace())
            {
                first.drain(before);
            }
        }
        lines.join(&'\n').into_iter().collect()
    }
}
