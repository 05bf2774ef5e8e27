//! The files of an export that are not code, but say whose the code is.

use std::collections::BTreeSet;

use super::path::file_name;
use super::sheet::{self, Row};
use super::{RawFile, decode};

pub const GRADESCOPE: &str = "submission_metadata.yml";
const DOLOS: &str = "info.csv";

/// The headings of an `info.csv`, as [`Row::column_of`] takes them.
const FILE: &[&str] = &["filename"];
const ACCOUNT: &[&str] = &[
    "userid",
    "studentid",
    "authorid",
    "username",
    "email",
    "login",
];
const NAME: &[&str] = &["fullname", "author", "student", "name", "user"];

/// Judges by the name alone.
pub fn may_be_manifest(path: &str) -> bool {
    file_name(path) == GRADESCOPE || file_name(path).eq_ignore_ascii_case(DOLOS)
}

pub fn is_manifest(file: &RawFile) -> bool {
    file_name(&file.path) == GRADESCOPE || InfoTable::read(file).is_some()
}

/// The `info.csv` of Dolos and Dodona, with the columns that matter.
pub struct InfoTable {
    pub rows: Vec<Row>,
    pub file: usize,
    pub name: Option<usize>,
    pub account: Option<usize>,
}

impl InfoTable {
    /// `None` unless it names files and authors: students have data files of this name too.
    pub fn read(file: &RawFile) -> Option<Self> {
        if !file_name(&file.path).eq_ignore_ascii_case(DOLOS) {
            return None;
        }
        let text = decode(&file.bytes).ok()?;
        sheet::readings(&text).into_iter().find_map(Self::new)
    }

    fn new(mut rows: Vec<Row>) -> Option<Self> {
        let at = rows.iter().position(|row| row.column_of(FILE).is_some())?;
        let header = rows.drain(..=at).next_back()?;
        let table = Self {
            file: header.column_of(FILE)?,
            name: header.column_of(NAME),
            account: account_column(&header, &rows),
            rows,
        };
        table.name.or(table.account).map(|_| table)
    }
}

/// `id` is the user in Dodona's exports, and merely numbers the rows in others. So it counts only
/// beside a `submission_id`, or where it repeats.
fn account_column(header: &Row, rows: &[Row]) -> Option<usize> {
    if let Some(column) = header.column_of(ACCOUNT) {
        return Some(column);
    }
    let column = header.column_of(&["id"])?;
    let mut seen = BTreeSet::new();
    let mut ids = rows.iter().map(|row| row.cell(column));
    let repeats = ids.any(|id| !id.is_empty() && !seen.insert(id));
    (repeats || header.column_of(&["submissionid"]).is_some()).then_some(column)
}
