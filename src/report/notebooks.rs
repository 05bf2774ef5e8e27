//! Where the lines of a notebook's cells stand in its file.
//!
//! A location in a notebook counts lines within a cell, but a CI system marks lines of the file,
//! which is JSON. There a cell's code is a list of strings, usually one for each line, or a single
//! string. So line 2 of this cell is line 4 of the file:
//!
//! ```text
//! 1  {"cells": [{
//! 2    "source": [
//! 3      "x = 1\n",
//! 4      "y = 2"
//! ```

use std::cell::RefCell;
use std::collections::HashMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::detect::Location;
use crate::lang::{Position, unify_newlines};

const FILE_START: Position = Position { line: 1, column: 1 };

/// Reads each notebook once.
pub struct Notebooks<'a> {
    read: super::ReadByPath<'a, String>,
    /// The pieces of each cell, by path.
    files: RefCell<HashMap<String, Vec<Vec<Piece>>>>,
}

/// One JSON string of a cell's code.
struct Piece {
    /// The last line of the cell that it holds a part of.
    last_line: u32,
    start: Position,
    end: Position,
}

#[derive(Deserialize)]
struct Notebook<'a> {
    #[serde(borrow)]
    cells: Option<Vec<Cell<'a>>>,
    /// Where format 3 keeps the cells.
    #[serde(borrow, default)]
    worksheets: Vec<Notebook<'a>>,
}

#[derive(Deserialize)]
struct Cell<'a> {
    #[serde(borrow, alias = "input")]
    source: Option<&'a RawValue>,
}

impl<'a> Notebooks<'a> {
    /// `read` gives the JSON text of a notebook.
    pub fn new(read: impl Fn(&str) -> Option<String> + 'a) -> Self {
        Self {
            read: Box::new(read),
            files: RefCell::default(),
        }
    }

    /// `location` in lines and columns of its file. For a cell that cannot be found, the start of
    /// the file.
    pub fn in_file(&self, location: &Location) -> Location {
        if location.cell.is_none() {
            return location.clone();
        }
        let mut files = self.files.borrow_mut();
        let cells = files.entry(location.path.clone()).or_insert_with(|| {
            let json = (self.read)(&location.path).unwrap_or_default();
            cells_of(&unify_newlines(&json)).unwrap_or_default()
        });
        let first = piece_at(cells, location.cell, location.start_line);
        let last = piece_at(cells, location.end_cell, location.end_line);
        match first.zip(last) {
            Some((first, last)) => between(location, first.start, last.end),
            None => file_start(location),
        }
    }
}

/// For a notebook that is not at hand, the start of its file. Any other location stays as it is.
pub fn file_start(location: &Location) -> Location {
    match location.cell {
        Some(_) => between(location, FILE_START, FILE_START),
        None => location.clone(),
    }
}

fn between(location: &Location, start: Position, end: Position) -> Location {
    Location {
        path: location.path.clone(),
        cell: None,
        start_line: start.line,
        start_column: start.column,
        end_cell: None,
        end_line: end.line,
        end_column: end.column,
    }
}

fn piece_at(cells: &[Vec<Piece>], cell: Option<u32>, line: u32) -> Option<&Piece> {
    let pieces = cells.get(cell?.checked_sub(1)? as usize)?;
    pieces.iter().find(|piece| piece.last_line >= line)
}

fn cells_of(json: &str) -> Option<Vec<Vec<Piece>>> {
    let notebook: Notebook = serde_json::from_str(json).ok()?;
    let cells = match notebook.cells {
        Some(cells) => cells,
        None => notebook.worksheets.into_iter().next()?.cells?,
    };
    let mut cursor = Cursor {
        json,
        offset: 0,
        position: FILE_START,
    };
    let mut pieces = Vec::new();
    for cell in cells {
        pieces.push(pieces_of(cell, &mut cursor).unwrap_or_default());
    }
    Some(pieces)
}

fn pieces_of(cell: Cell, cursor: &mut Cursor) -> Option<Vec<Piece>> {
    let source = cell.source?;
    let strings: Vec<&RawValue> = serde_json::from_str(source.get()).unwrap_or(vec![source]);
    let mut pieces = Vec::new();
    let mut next_line = 1;
    for string in strings {
        let code: String = serde_json::from_str(string.get()).ok()?;
        let code = unify_newlines(&code);
        next_line += code.matches('\n').count() as u32;
        // A raw value is a slice of the text that it was read from.
        let offset = string.get().as_ptr().addr() - cursor.json.as_ptr().addr();
        pieces.push(Piece {
            last_line: next_line - u32::from(code.ends_with('\n')),
            start: cursor.advance_to(offset),
            end: cursor.advance_to(offset + string.get().len()),
        });
    }
    Some(pieces)
}

/// Turns rising byte offsets into lines and columns.
struct Cursor<'a> {
    json: &'a str,
    offset: usize,
    position: Position,
}

impl Cursor<'_> {
    fn advance_to(&mut self, offset: usize) -> Position {
        for character in self.json[self.offset..offset].chars() {
            if character == '\n' {
                self.position.line += 1;
                self.position.column = 1;
            } else {
                self.position.column += 1;
            }
        }
        self.offset = offset;
        self.position
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The start and the end in the file of lines 2 and 3 of cell 2.
    fn found_in(json: &str) -> [(u32, u32); 2] {
        let location = Location {
            path: "n.ipynb".into(),
            cell: Some(2),
            start_line: 2,
            start_column: 1,
            end_cell: Some(2),
            end_line: 3,
            end_column: 2,
        };
        let at = Notebooks::new(|_| Some(json.into())).in_file(&location);
        [
            (at.start_line, at.start_column),
            (at.end_line, at.end_column),
        ]
    }

    #[test]
    fn a_line_is_found_however_the_code_is_cut_into_strings() {
        let listed = r#"{"cells": [{}, {"source": [
"a\n",
"b\n",
"c"]}]}"#;
        assert_eq!(found_in(listed), [(3, 1), (4, 4)]);
        assert_eq!(found_in(&listed.replace('\n', "\r\n")), [(3, 1), (4, 4)]);
        let whole = r#"{"worksheets": [{"cells": [{"source": "é"},
{"input": "a\nb\nc"}]}]}"#;
        assert_eq!(found_in(whole), [(2, 11), (2, 20)]);
        let one_line = r#"{"cells":[{"source":"é"},{"source":["a\n","b\nc"]}]}"#;
        assert_eq!(found_in(one_line), [(1, 43), (1, 49)]);
    }

    #[test]
    fn a_cell_that_is_gone_is_put_at_the_start_of_the_file() {
        for json in ["", r#"{"cells": []}"#, r#"{"cells": [{}, {"source": 1}]}"#] {
            assert_eq!(found_in(json), [(1, 1), (1, 1)]);
        }
    }
}
