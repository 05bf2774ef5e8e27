//! The pairs of a plagiarism report as CSV that is safe to open in a spreadsheet.

use std::io::{self, Write};

use crate::detect::compare::PlagiarismReport;

const COLUMNS: [&str; 11] = [
    "a",
    "b",
    "score",
    "coverage_a",
    "coverage_b",
    "longest_match",
    "rank",
    "prior",
    "flagged",
    "reason",
    "warnings",
];
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
/// Under other import settings than ours, each of these starts a new cell.
const OTHER_SEPARATORS: [char; 4] = [';', '\t', '\r', '\n'];

pub fn write_csv(out: &mut dyn Write, report: &PlagiarismReport) -> io::Result<()> {
    let mut csv = csv::Writer::from_writer(out);
    csv.write_record(COLUMNS).map_err(into_io)?;
    // In every row, so that sorting and filtering cannot lose them.
    let warnings = without_formulas(&report.summary.warnings.join(" "));
    for pair in &report.pairs {
        let row = (
            without_formulas(&pair.a),
            without_formulas(&pair.b),
            pair.score,
            pair.coverage_a,
            pair.coverage_b,
            pair.longest_match,
            pair.rank,
            pair.prior,
            report.is_flagged(pair),
            without_formulas(pair.reason.as_deref().unwrap_or_default()),
            &warnings,
        );
        csv.serialize(row).map_err(into_io)?;
    }
    csv.flush()
}

/// What a person made of a pair, with what they were shown.
pub struct VerdictRow {
    pub a: String,
    pub b: String,
    pub verdict: &'static str,
    pub note: String,
    pub score: String,
    pub flagged: bool,
    pub reason: String,
    pub rank: usize,
}

/// `web/static/kept-reviews.js` writes the same for the offline file.
pub fn write_verdicts(out: &mut dyn Write, rows: Vec<VerdictRow>) -> io::Result<()> {
    // Without this mark, Excel does not read a name as UTF-8.
    write!(out, "\u{feff}")?;
    let mut csv = csv::Writer::from_writer(out);
    let columns = [
        "a", "b", "verdict", "note", "score", "flagged", "reason", "rank",
    ];
    csv.write_record(columns).map_err(into_io)?;
    for row in rows {
        let [a, b, note, reason] =
            [row.a, row.b, row.note, row.reason].map(|it| without_formulas(&it));
        let cells = (
            a,
            b,
            row.verdict,
            note,
            row.score,
            row.flagged,
            reason,
            row.rank,
        );
        csv.serialize(cells).map_err(into_io)?;
    }
    csv.flush()
}

/// A spreadsheet runs a cell that starts like a formula, even after white space, and students
/// choose their folders' names. An apostrophe makes it text: `=1+1;-c` becomes `'=1+1;'-c`.
fn without_formulas(cell: &str) -> String {
    let mut safe = String::new();
    for part in cell.split_inclusive(OTHER_SEPARATORS) {
        if part.trim_start().starts_with(FORMULA_STARTS) || part.starts_with(['\t', '\r']) {
            safe.push('\'');
        }
        safe.push_str(part);
    }
    safe
}

/// Keeps the kind of an I/O error, so that the caller can still tell a closed pipe from a failure.
fn into_io(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
