//! The rows of a CSV file, however a spreadsheet saved it.

use unicode_normalization::UnicodeNormalization;

use crate::lang::unify_newlines;

const DELIMITERS: [u8; 4] = *b",;\t|";

#[derive(Clone, Debug)]
pub struct Row {
    /// As a spreadsheet numbers it, from 1.
    pub number: u64,
    pub cells: Vec<String>,
}

impl Row {
    /// Empty if the row is shorter.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// The column of the first of `headings` that this row has. They are in lower case and
    /// without spaces or signs: `fullname` stands for `Full name` and for `full_name`.
    pub fn column_of(&self, headings: &[&str]) -> Option<usize> {
        let letters = |cell: &String| folded(cell).replace(|c: char| !c.is_alphanumeric(), "");
        let cells: Vec<String> = self.cells.iter().map(letters).collect();
        headings
            .iter()
            .find_map(|heading| cells.iter().position(|cell| cell == heading))
    }
}

/// The rows under each delimiter. Only the caller can tell which of these makes sense.
pub fn readings(text: &str) -> Vec<Vec<Row>> {
    let text = unify_newlines(text.trim_start_matches('\u{feff}'));
    DELIMITERS.map(|delimiter| rows(&text, delimiter)).into()
}

/// Without empty rows, and without space around a cell.
fn rows(text: &str, delimiter: u8) -> Vec<Row> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut rows = Vec::new();
    // With valid text and rows of any length, no record is an error.
    for record in reader.records().flatten() {
        let cells: Vec<String> = record.iter().map(trimmed).collect();
        if cells.iter().any(|cell| !cell.is_empty()) {
            let number = record.position().map_or(0, csv::Position::line);
            rows.push(Row { number, cells });
        }
    }
    rows
}

/// The reader leaves the quotes of `a, "b"`, because of the space.
fn trimmed(cell: &str) -> String {
    let cell = cell.trim();
    let inner = cell
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    inner.unwrap_or(cell).trim().into()
}

/// A name without what typing it again may change: letter case, spacing, and how accents are coded.
pub fn folded(name: &str) -> String {
    let name: String = name.nfc().filter(|c| !is_invisible(*c)).collect();
    let words: Vec<&str> = name.split_whitespace().collect();
    words.join(" ").to_lowercase()
}

fn is_invisible(character: char) -> bool {
    matches!(character, '\0' | '\u{200b}'..='\u{200f}' | '\u{feff}')
}
