//! The table of `--authors`: a submission in one column, and its author in another.
//!
//! Spreadsheets save CSV in many ways, and teachers order the columns as they like. So the table
//! is read against the class: the right code page, delimiter and column are those that name most
//! submissions.

use std::collections::{BTreeMap, BTreeSet};

use encoding_rs::Encoding;

use super::Delivered;
use super::authors::{AuthorError, Declaration};
use super::cautions::some_of;
use super::owner::Clue;
use crate::intake::Intake;
use crate::intake::path::file_name;
use crate::intake::sheet::{self, Row, folded};

/// Headings, as [`Row::column_of`] takes them. The more telling come first.
const SUBMISSION: &[&str] = &[
    "submission",
    "submissions",
    "submissionname",
    "folder",
    "filename",
    "file",
    "path",
];
const AUTHOR: &[&str] = &[
    "author",
    "authors",
    "authorid",
    "team",
    "studentid",
    "userid",
    "sid",
    "email",
    "username",
    "student",
    "group",
    "id",
    "fullname",
    "name",
];

/// A table has too few letters for a safe guess of its code page, so these are tried as well.
const CODE_PAGES: &str = "windows-1252 windows-1250 windows-1251 windows-1253 windows-1254 \
    windows-1255 windows-1256 windows-1257 macintosh ibm866 gbk big5 shift_jis euc-kr";

#[derive(Clone, Debug)]
pub struct AuthorTable {
    /// The likeliest first.
    readings: Vec<Vec<Row>>,
}

impl AuthorTable {
    pub fn from_bytes(bytes: &[u8], intake: &Intake) -> Result<Self, AuthorError> {
        let text = intake.decode(bytes).map_err(|_| AuthorError::NoText)?;
        let mut table = Self::from_csv(&text);
        let is_unicode = Encoding::for_bom(bytes).is_some() || std::str::from_utf8(bytes).is_ok();
        if !is_unicode && intake.encoding.is_none() {
            let labels = CODE_PAGES.split(' ').map(str::as_bytes);
            for code_page in labels.filter_map(Encoding::for_label) {
                let (text, _) = code_page.decode_without_bom_handling(bytes);
                table.readings.extend(sheet::readings(&text));
            }
        }
        Ok(table)
    }

    pub fn from_csv(text: &str) -> Self {
        Self {
            readings: sheet::readings(text),
        }
    }

    /// From submissions to their authors.
    pub fn from_map(authors: &BTreeMap<String, String>) -> Self {
        let header = vec![SUBMISSION[0].to_owned(), AUTHOR[0].to_owned()];
        let pairs = authors.iter().map(|(a, b)| vec![a.clone(), b.clone()]);
        let rows = std::iter::once(header).chain(pairs).zip(0..);
        let rows = rows.map(|(cells, number)| Row { number, cells });
        Self {
            readings: vec![rows.collect()],
        }
    }

    pub(super) fn declare(
        &self,
        submissions: &[&Delivered],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Declaration>, AuthorError> {
        let directory = Directory::new(submissions);
        let tables = self.readings.iter().rev();
        let tables = tables.filter_map(|rows| Columns::find(rows, &directory));
        let Some(table) = tables.max_by_key(|table| table.named) else {
            let names = submissions.iter().map(|submission| &submission.name);
            return Err(AuthorError::TableMatchesNone(some_of(names)));
        };

        let mut declared = Vec::new();
        let mut faults: BTreeMap<&str, Vec<String>> = BTreeMap::new();
        for row in table.rows {
            let (name, author) = (row.cell(table.submission), row.cell(table.author));
            let found = directory.find(name);
            let fault = if found.is_empty() {
                "name no submission"
            } else if author.is_empty() {
                "name no author"
            } else if author.contains(char::REPLACEMENT_CHARACTER) {
                "have a damaged letter in the author"
            } else if are_namesakes(found, submissions) {
                "fit several students, so write the name as --dry-run shows it"
            } else {
                declared.extend(found.iter().map(|&submission| Declaration {
                    submission,
                    author: author.into(),
                }));
                continue;
            };
            let rows = faults.entry(fault).or_default();
            rows.push(format!("{name} (row {})", row.number));
        }
        for (fault, rows) in faults {
            let rows = some_of(rows);
            warnings.push(format!(
                "Rows of --authors are unused as they {fault}: {rows}."
            ));
        }
        Ok(declared)
    }
}

/// Whether a course system knows these as different people.
fn are_namesakes(found: &[usize], submissions: &[&Delivered]) -> bool {
    let account = |&index: &usize| {
        let mut clues = submissions[index].owner.clues.iter();
        clues.rfind(|clue| matches!(clue, Clue::Account(_)))
    };
    BTreeSet::from_iter(found.iter().filter_map(account)).len() > 1
}

/// The submissions by all that a teacher may call them. The more exact names come first.
struct Directory([BTreeMap<String, Vec<usize>>; 5]);

impl Directory {
    fn new(submissions: &[&Delivered]) -> Self {
        let mut forms: [BTreeMap<String, Vec<usize>>; 5] = Default::default();
        for (index, submission) in submissions.iter().enumerate() {
            let entry = file_name(&submission.place);
            let stem = entry.rsplit_once('.').map_or(entry, |(stem, _)| stem);
            let names: [&[&str]; 5] = [
                &[&submission.name],
                &[&submission.place],
                &[&submission.owner.name, entry],
                &[&submission.owner.detail],
                &[stem],
            ];
            for (form, names) in std::iter::zip(&mut forms, names) {
                for name in names.iter().filter(|name| !name.is_empty()) {
                    form.entry(folded(name)).or_default().push(index);
                }
            }
        }
        Self(forms)
    }

    /// Folders before a name are dropped one by one: `class/ada/` finds `ada`.
    fn find(&self, cell: &str) -> &[usize] {
        let cell = folded(&cell.replace('\\', "/"));
        let mut name = cell.trim_end_matches('/');
        loop {
            if let Some(found) = self.0.iter().find_map(|form| form.get(name)) {
                return found;
            }
            match name.split_once('/') {
                Some((_, rest)) => name = rest,
                None => return &[],
            }
        }
    }
}

/// One reading of the table.
struct Columns<'a> {
    /// Without the header, and any title above it.
    rows: &'a [Row],
    submission: usize,
    author: usize,
    /// The number of submissions that it names.
    named: usize,
}

impl<'a> Columns<'a> {
    fn find(all: &'a [Row], directory: &Directory) -> Option<Self> {
        let names_one = |row: &Row| {
            row.cells
                .iter()
                .any(|cell| !directory.find(cell).is_empty())
        };
        let above = &all[..all.iter().position(names_one)?];
        let has_heading = |row: &Row| {
            row.column_of(SUBMISSION)
                .or(row.column_of(AUTHOR))
                .is_some()
        };
        let header_at = above.iter().rposition(has_heading);
        let header = header_at.map(|at| &all[at]);
        let rows = &all[header_at.map_or(0, |at| at + 1)..];

        let named = |column: usize| {
            let found = rows.iter().flat_map(|row| directory.find(row.cell(column)));
            BTreeSet::from_iter(found).len()
        };
        let columns = 0..rows.iter().map(|row| row.cells.len()).max()?;
        let submission = header
            .and_then(|header| header.column_of(SUBMISSION))
            .filter(|&column| named(column) > 0)
            .or_else(|| columns.clone().rev().max_by_key(|&column| named(column)))?;

        let is_usable = |&column: &usize| {
            column != submission && rows.iter().any(|row| !row.cell(column).is_empty())
        };
        let headed = AUTHOR
            .iter()
            .filter_map(|heading| header?.column_of(&[heading]));
        let others = (submission..columns.end).chain(0..submission);
        let author = headed.chain(others).find(is_usable)?;
        Some(Self {
            rows,
            submission,
            author,
            named: named(submission),
        })
    }
}
