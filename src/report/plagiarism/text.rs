//! A plagiarism report for the terminal: the top pairs, a histogram, the clusters and the notes.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::{headline, percent};
use crate::detect::compare::{PairReport, PlagiarismReport};
use crate::report::counted;
use crate::report::terminal::{self, BOLD, DIM, PLACE, place, printable};

const SHOWN_PASSAGES: usize = 3;
const SHOWN_RARE_THINGS: usize = 4;
const SHOWN_RARE_CHARACTERS: usize = 40;
/// A bar has one `#` for each submission, unless the longest would then be wider than this.
const MAX_BAR_WIDTH: usize = 40;

const CAUTION: &str =
    "A high score means similar code. Read the passages before drawing any conclusion.";

pub fn write_text(out: &mut dyn Write, report: &PlagiarismReport, top: usize) -> io::Result<()> {
    let summary = &report.summary;
    writeln!(out, "{BOLD}{}{BOLD:#}\n", headline(summary))?;
    for pair in report.pairs.iter().take(top) {
        write_pair(out, pair)?;
        if pair.score >= summary.threshold {
            write_evidence(out, pair)?;
        }
    }
    write_missing_pairs(out, report, top)?;
    write_histogram(out, &summary.histogram)?;
    write_clusters(out, report)?;
    writeln!(out)?;
    for submission in &report.submissions {
        for note in &submission.notes {
            let name = printable(&submission.name);
            writeln!(out, "Note on {name}: {}", printable(note))?;
        }
    }
    terminal::write_skipped(out, &report.skipped)?;
    writeln!(out, "{CAUTION}")
}

fn write_pair(out: &mut dyn Write, pair: &PairReport) -> io::Result<()> {
    let a = printable(&pair.a);
    let b = printable(&pair.b);
    let prior = if pair.prior { " (prior)" } else { "" };
    write!(out, "{BOLD}{:.2}  {a}  {b}{prior}{BOLD:#}  ", pair.score)?;

    let coverage_a = percent(pair.coverage_a);
    let coverage_b = percent(pair.coverage_b);
    let longest = counted(pair.longest_match, "token");
    writeln!(
        out,
        "{DIM}{coverage_a} and {coverage_b} covered, longest match {longest}{DIM:#}"
    )
}

/// The longest passages of a pair, its renaming, and the rare things that both sides have.
fn write_evidence(out: &mut dyn Write, pair: &PairReport) -> io::Result<()> {
    let mut passages: Vec<_> = pair.passages.iter().collect();
    passages.sort_by_key(|passage| Reverse(passage.tokens));
    for passage in passages.iter().take(SHOWN_PASSAGES) {
        let a = place(&passage.a);
        let b = place(&passage.b);
        let others = counted(passage.shared_by, "other");
        writeln!(
            out,
            "      {PLACE}{a}{PLACE:#}  {PLACE}{b}{PLACE:#}  also in {others}"
        )?;
    }

    if !pair.renaming.is_empty() {
        writeln!(out, "      renamed: {}", terminal::renaming(&pair.renaming))?;
    }

    let mut rare = Vec::new();
    for thing in pair.rare.iter().take(SHOWN_RARE_THINGS) {
        let start: String = thing.text.chars().take(SHOWN_RARE_CHARACTERS).collect();
        rare.push(printable(&start));
    }
    if !rare.is_empty() {
        writeln!(out, "      rare in common: {}", rare.join(" | "))?;
    }
    Ok(())
}

/// Says why the list of pairs is empty or incomplete, if it is.
fn write_missing_pairs(
    out: &mut dyn Write,
    report: &PlagiarismReport,
    top: usize,
) -> io::Result<()> {
    if report.pairs.is_empty() {
        if report.submissions.iter().all(|it| it.tokens == 0) {
            writeln!(out, "No submission has code to compare.")?;
        } else {
            writeln!(out, "No two submissions share a passage.")?;
        }
    } else if report.pairs.len() > top {
        let hidden = counted(report.pairs.len() - top, "less similar pair");
        writeln!(out, "{hidden} not shown (--top).")?;
    } else if report.summary.truncated {
        writeln!(out, "Less similar pairs are left out (--all-pairs).")?;
    }
    Ok(())
}

/// The report counts scores in twenty bins. Each bar here joins two, and so covers a tenth.
fn write_histogram(out: &mut dyn Write, bins: &[usize]) -> io::Result<()> {
    writeln!(out, "\n{BOLD}Best score of each submission{BOLD:#}")?;
    let tenths: Vec<usize> = bins.chunks(2).map(|two| two.iter().sum()).collect();
    let full_bar = tenths.iter().copied().fold(MAX_BAR_WIDTH, usize::max);
    for (tenth, count) in tenths.into_iter().enumerate() {
        let low = tenth as f64 / 10.0;
        let high = (tenth + 1) as f64 / 10.0;
        let bar = "#".repeat((MAX_BAR_WIDTH * count).div_ceil(full_bar));
        writeln!(out, "  {low:.1}-{high:.1} {count:5} {bar}")?;
    }
    Ok(())
}

fn write_clusters(out: &mut dyn Write, report: &PlagiarismReport) -> io::Result<()> {
    let clusters = counted(report.clusters.len(), "cluster");
    let threshold = report.summary.threshold;
    writeln!(
        out,
        "\n{BOLD}{clusters} at the suggested threshold of {threshold:.2}{BOLD:#}"
    )?;
    for cluster in &report.clusters {
        let members = printable(&cluster.members.join(", "));
        writeln!(out, "  {:.2}  {members}", cluster.score)?;
    }
    Ok(())
}
