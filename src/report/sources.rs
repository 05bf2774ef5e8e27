//! The source code that a report quotes.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use crate::detect::Location;
use crate::intake::Source;

/// Reads each file once. A file that is gone is quoted as nothing.
pub struct Sources<'a> {
    read: Box<dyn Fn(&str) -> Option<Source> + 'a>,
    lines: RefCell<HashMap<String, Rc<Vec<String>>>>,
}

impl<'a> Sources<'a> {
    pub fn new(read: impl Fn(&str) -> Option<Source> + 'a) -> Self {
        Self { read: Box::new(read), lines: RefCell::default() }
    }

    /// The whole lines that `location` touches, with their numbers.
    pub fn lines(&self, location: &Location) -> Vec<(u32, String)> {
        let read = || {
            Rc::new(
                (self.read)(&location.path)
                    .map_or_else(Vec::new, |source| source.text.lines().map(String::from).collect()),
            )
        };
        let lines = self.lines.borrow_mut().entry(location.path.clone()).or_insert_with(read).clone();
        (location.start_line..=location.end_line)
            .map_while(|number| Some((number, lines.get(number as usize - 1)?.clone())))
            .collect()
    }

    /// Exactly the text of `location`, and the indentation before it.
    pub fn text(&self, location: &Location) -> String {
        let cut = |(number, line): (u32, String)| {
            let end = if number == location.end_line { location.end_column as usize - 1 } else { usize::MAX };
            let start = if number == location.start_line { location.start_column as usize - 1 } else { 0 };
            let is_indent = line.chars().take(start).all(char::is_whitespace);
            line.chars().take(end).skip(if is_indent { 0 } else { start }).collect::<String>()
        };
        self.lines(location).into_iter().map(cut).collect::<Vec<_>>().join("\n")
    }
}
