//! A plagiarism report as text and CSV. It says how similar submissions are, never who is guilty.

use std::io::{self, Write};

use super::counted;
use super::terminal::{self, BOLD, DIM, PLACE, place, printable};
use crate::detect::compare::{PairReport, PlagiarismReport, PlagiarismSummary};
use crate::intake::Roster;

const SHOWN_PASSAGES: usize = 3;

pub fn percent(share: f64) -> String {
    format!("{:.0}%", share * 100.0)
}

/// What was compared, in one sentence.
pub fn headline(summary: &PlagiarismSummary) -> String {
    let prior = if summary.prior_submissions > 0 {
        format!(" and {} prior", summary.prior_submissions)
    } else {
        String::new()
    };
    let base = if summary.base_files > 0 {
        counted(summary.base_files, "file") + " of"
    } else {
        "no".into()
    };
    let (submissions, layout) = (
        counted(summary.submissions, "submission"),
        summary.layout.describe(),
    );
    format!("{submissions}{prior}, read as {layout}, with {base} starter code.")
}

pub fn write_text(out: &mut dyn Write, report: &PlagiarismReport, top: usize) -> io::Result<()> {
    let summary = &report.summary;
    writeln!(out, "{BOLD}{}{BOLD:#}\n", headline(summary))?;
    for pair in report.pairs.iter().take(top) {
        write_pair(out, pair, pair.score >= summary.threshold)?;
    }
    match report.pairs.len() {
        0 if report
            .submissions
            .iter()
            .all(|submission| submission.tokens == 0) =>
        {
            writeln!(out, "No submission has code to compare.")?
        }
        0 => writeln!(out, "No two submissions share a passage.")?,
        listed if listed > top => writeln!(
            out,
            "{} not shown (--top).",
            counted(listed - top, "less similar pair")
        )?,
        _ if summary.truncated => writeln!(out, "Less similar pairs are left out (--all-pairs).")?,
        _ => {}
    }

    writeln!(out, "\n{BOLD}Best score of each submission{BOLD:#}")?;
    let tenths: Vec<usize> = summary
        .histogram
        .chunks(2)
        .map(|bins| bins.iter().sum())
        .collect();
    let scale = tenths.iter().copied().fold(40, usize::max);
    for (tenth, count) in tenths.into_iter().enumerate() {
        writeln!(
            out,
            "  {:.1}-{:.1} {count:5} {}",
            tenth as f64 / 10.0,
            (tenth + 1) as f64 / 10.0,
            "#".repeat((40 * count).div_ceil(scale))
        )?;
    }
    writeln!(
        out,
        "\n{BOLD}{} at the suggested threshold of {:.2}{BOLD:#}",
        counted(report.clusters.len(), "cluster"),
        summary.threshold
    )?;
    for cluster in &report.clusters {
        writeln!(
            out,
            "  {:.2}  {}",
            cluster.score,
            printable(&cluster.members.join(", "))
        )?;
    }
    writeln!(out)?;
    for submission in &report.submissions {
        submission.notes.iter().try_for_each(|note| {
            writeln!(
                out,
                "Note on {}: {}",
                printable(&submission.name),
                printable(note)
            )
        })?;
    }
    terminal::write_skipped(out, &report.skipped)?;
    writeln!(
        out,
        "A high score means similar code. Read the passages before drawing any conclusion."
    )
}

fn write_pair(out: &mut dyn Write, pair: &PairReport, with_evidence: bool) -> io::Result<()> {
    let (a, b) = (
        printable(&pair.a),
        printable(&pair.b) + if pair.prior { " (prior)" } else { "" },
    );
    let (coverage_a, coverage_b, longest) = (
        percent(pair.coverage_a),
        percent(pair.coverage_b),
        counted(pair.longest_match, "token"),
    );
    writeln!(
        out,
        "{BOLD}{:.2}  {a}  {b}{BOLD:#}  {DIM}{coverage_a} and {coverage_b} covered, longest match {longest}{DIM:#}",
        pair.score
    )?;
    if !with_evidence {
        return Ok(());
    }
    let mut passages: Vec<_> = pair.passages.iter().collect();
    passages.sort_by_key(|passage| std::cmp::Reverse(passage.tokens));
    for passage in passages.iter().take(SHOWN_PASSAGES) {
        let others = counted(passage.shared_by, "other");
        writeln!(
            out,
            "      {PLACE}{}{PLACE:#}  {PLACE}{}{PLACE:#}  also in {others}",
            place(&passage.a),
            place(&passage.b)
        )?;
    }
    if !pair.renaming.is_empty() {
        writeln!(out, "      renamed: {}", terminal::renaming(&pair.renaming))?;
    }
    let rare: Vec<_> = pair
        .rare
        .iter()
        .take(4)
        .map(|thing| printable(&thing.text.chars().take(40).collect::<String>()))
        .collect();
    if rare.is_empty() {
        Ok(())
    } else {
        writeln!(out, "      rare in common: {}", rare.join(" | "))
    }
}

/// A spreadsheet runs a cell that starts like a formula, even after white space. An apostrophe makes it text.
fn inert(cell: &str) -> String {
    let is_formula = |part: &str| {
        part.trim_start()
            .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
    };
    // Under other import settings, each of these separators starts a new cell.
    let parts = cell.split_inclusive([';', '\t', '\r', '\n']);
    parts
        .map(|part| {
            if is_formula(part) || part.starts_with(['\t', '\r']) {
                format!("'{part}")
            } else {
                part.into()
            }
        })
        .collect()
}

pub fn write_csv(out: &mut dyn Write, report: &PlagiarismReport) -> io::Result<()> {
    let mut csv = csv::Writer::from_writer(out);
    csv.write_record([
        "a",
        "b",
        "score",
        "coverage_a",
        "coverage_b",
        "longest_match",
        "rank",
        "prior",
    ])
    .map_err(into_io)?;
    for pair in &report.pairs {
        csv.serialize((
            inert(&pair.a),
            inert(&pair.b),
            pair.score,
            pair.coverage_a,
            pair.coverage_b,
            pair.longest_match,
            pair.rank,
            pair.prior,
        ))
        .map_err(into_io)?;
    }
    csv.flush()
}

/// Keeps the kind of an error from the output, by which a closed pipe is known.
fn into_io(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}

/// Who was found, with which files.
pub fn write_roster(out: &mut dyn Write, roster: &Roster, is_prior: bool) -> io::Result<()> {
    writeln!(
        out,
        "{BOLD}{}{BOLD:#}, read as {}.",
        counted(
            roster.submissions.len(),
            if is_prior {
                "prior submission"
            } else {
                "submission"
            }
        ),
        roster.layout.describe()
    )?;
    for submission in &roster.submissions {
        writeln!(out, "\n{BOLD}{}{BOLD:#}", printable(&submission.name))?;
        submission
            .files
            .iter()
            .try_for_each(|file| writeln!(out, "  {}", printable(&file.path)))?;
        submission.skipped.iter().try_for_each(|skip| {
            writeln!(
                out,
                "  {DIM}{} is skipped: {}{DIM:#}",
                printable(&skip.path),
                printable(&skip.reason)
            )
        })?;
    }
    writeln!(out)?;
    terminal::write_skipped(out, &roster.skipped)
}
