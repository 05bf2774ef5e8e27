//! A plagiarism report for the terminal: warnings, pairs, a histogram, clusters and notes.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::{flag_count, headline, percent, score};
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

/// Which pairs are written.
#[derive(Clone, Copy)]
pub enum Shown {
    Best(usize),
    BestAndFlagged(usize),
}

pub fn write_text(out: &mut dyn Write, report: &PlagiarismReport, shown: Shown) -> io::Result<()> {
    let summary = &report.summary;
    for warning in &summary.warnings {
        writeln!(out, "{BOLD}Warning:{BOLD:#} {}", printable(warning))?;
    }
    if !summary.warnings.is_empty() {
        writeln!(out)?;
    }
    writeln!(out, "{BOLD}{}{BOLD:#}\n", headline(summary))?;
    let (listed, hidden): (Vec<_>, Vec<_>) = report.pairs.iter().partition(|pair| match shown {
        Shown::Best(count) => pair.rank <= count,
        Shown::BestAndFlagged(count) => pair.rank <= count || report.is_flagged(pair),
    });
    for pair in listed {
        let is_flagged = report.is_flagged(pair);
        write_pair(out, pair, is_flagged)?;
        if is_flagged {
            write_evidence(out, pair)?;
        }
    }
    write_missing_pairs(out, report, &hidden)?;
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
    writeln!(out, "{CAUTION}")?;
    writeln!(out, "{BOLD}{}{BOLD:#}", flag_count(report))
}

fn write_pair(out: &mut dyn Write, pair: &PairReport, is_flagged: bool) -> io::Result<()> {
    let a = printable(&pair.a);
    let b = printable(&pair.b);
    let prior = if pair.prior { " (prior)" } else { "" };
    let score = score(pair.score);
    if is_flagged {
        write!(out, "{BOLD}{score}  {a}  {b}{prior}  FLAGGED{BOLD:#}  ")?;
    } else {
        write!(out, "{score}  {a}  {b}{prior}  ")?;
    }

    if pair.passages.is_empty() {
        return writeln!(out, "{DIM}short phrases in common, but no passage{DIM:#}");
    }
    let coverage_a = percent(pair.coverage_a);
    let coverage_b = percent(pair.coverage_b);
    let longest = counted(pair.longest_match, "token");
    writeln!(
        out,
        "{DIM}{coverage_a} and {coverage_b} covered, longest match {longest}{DIM:#}"
    )
}

/// Why a pair is flagged, its longest passages, its renaming, and the rare things that both have.
fn write_evidence(out: &mut dyn Write, pair: &PairReport) -> io::Result<()> {
    if let Some(reason) = &pair.reason {
        writeln!(out, "      {}", printable(reason))?;
    }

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
    if passages.len() > SHOWN_PASSAGES {
        let more = counted(passages.len() - SHOWN_PASSAGES, "shorter passage");
        writeln!(out, "      and {more}, which the other formats list")?;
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
    hidden: &[&PairReport],
) -> io::Result<()> {
    if report.pairs.is_empty() {
        if report.submissions.iter().all(|it| it.tokens == 0) {
            writeln!(out, "No submission has code to compare.")?;
        } else {
            writeln!(out, "No two submissions share a passage.")?;
        }
    } else if !hidden.is_empty() {
        let pairs = counted(hidden.len(), "less similar pair");
        match hidden.iter().filter(|pair| report.is_flagged(pair)).count() {
            0 => writeln!(out, "{pairs} not shown (--top).")?,
            flagged => writeln!(out, "{pairs} not shown (--top), {flagged} of them flagged.")?,
        }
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
    if report.clusters.is_empty() {
        return Ok(());
    }
    let clusters = counted(report.clusters.len(), "cluster");
    writeln!(out, "\n{BOLD}{clusters} of flagged pairs{BOLD:#}")?;
    for cluster in &report.clusters {
        let members = printable(&cluster.members.join(", "));
        writeln!(out, "  {}  {members}", score(cluster.score))?;
    }
    Ok(())
}
