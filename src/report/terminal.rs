//! Pieces of terminal output that all commands share.
//!
//! `{BOLD}` in a format string turns a style on, and `{BOLD:#}` turns it off. Colours are always
//! written, and stripped later if they are not wanted.

use std::collections::BTreeMap;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::counted;
use crate::detect::clones::Occurrence;
use crate::detect::{LeftOutCorpus, Location, Match, Renaming, SearchResult};
use crate::intake::Skipped;
use crate::lang::Language;

pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();
pub const PLACE: Style = AnsiColor::Cyan.on_default();

/// Makes text from users safe to print.
///
/// Control characters could drive a terminal. A CI runner that reads the log takes `##[`, and a
/// line that starts with `::`, for a command: a file named `::error::x` prints as `./::error::x`.
pub fn printable(text: &str) -> String {
    let text = text
        .replace('\t', "    ")
        .replace(char::is_control, "\u{fffd}")
        .replace("##[", "## [");
    if text.trim_start().starts_with("::") {
        format!("./{text}")
    } else {
        text
    }
}

/// `path:3-9`, which editors and terminals open. In a notebook, `path cell 2:3-9`.
pub fn place(location: &Location) -> String {
    let path = printable(&location.path);
    let start = location.start_line;
    let end = location.end_line;
    match location.cell.zip(location.end_cell) {
        None => format!("{path}:{start}-{end}"),
        Some((cell, last)) if cell == last => format!("{path} cell {cell}:{start}-{end}"),
        Some((cell, last)) => format!("{path} cell {cell}:{start} to cell {last}:{end}"),
    }
}

/// `path:3-9`, or `corpus: path:3-9` for a copy that lies in a corpus on a server.
pub fn occurrence_place(occurrence: &Occurrence) -> String {
    let place = place(&occurrence.location);
    match &occurrence.corpus {
        Some(corpus) => printable(&format!("{corpus}: {place}")),
        None => place,
    }
}

/// `i -> j, sum -> total`. A long renaming is cut.
pub fn renaming(renaming: &Renaming) -> String {
    const SHOWN: usize = 8;
    let mut pairs: Vec<_> = renaming
        .iter()
        .take(SHOWN)
        .map(|(from, to)| format!("{from} -> {to}"))
        .collect();
    if renaming.len() > SHOWN {
        pairs.push(format!("and {} more", renaming.len() - SHOWN));
    }
    pairs.join(", ")
}

/// How a copy differs, in a few words.
pub fn differences(names: &Renaming, literals_differ: bool) -> String {
    let mut parts = Vec::new();
    if !names.is_empty() {
        parts.push(renaming(names));
    }
    if literals_differ {
        parts.push("literals differ".into());
    }
    if parts.is_empty() {
        return "identical".into();
    }
    parts.join("; ")
}

/// One line for each reason, with the first few paths.
pub fn write_skipped(out: &mut dyn Write, skipped: &[Skipped]) -> io::Result<()> {
    for (reason, paths) in paths_by_reason(skipped) {
        write_skip_reason(out, reason, &paths)?;
    }
    Ok(())
}

/// Like [`write_skipped`], but for a few reasons only. Those that cost source files come first.
pub(super) fn write_skipped_briefly(out: &mut dyn Write, skipped: &[Skipped]) -> io::Result<()> {
    const SHOWN: usize = 4;
    let mut reasons = Vec::from_iter(paths_by_reason(skipped));
    let is_code = |path: &&str| Language::from_path(path).is_some();
    reasons.sort_by_cached_key(|(_, paths)| !paths.iter().any(is_code));
    for (reason, paths) in reasons.iter().take(SHOWN) {
        write_skip_reason(out, reason, paths)?;
    }
    let rest: usize = reasons
        .iter()
        .skip(SHOWN)
        .map(|(_, paths)| paths.len())
        .sum();
    if rest > 0 {
        let paths = counted(rest, "more path");
        writeln!(out, "{DIM}Skipped {paths}: --format json says why{DIM:#}")?;
    }
    Ok(())
}

fn paths_by_reason(skipped: &[Skipped]) -> BTreeMap<&str, Vec<&str>> {
    let mut by_reason: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for skip in skipped {
        by_reason.entry(&skip.reason).or_default().push(&skip.path);
    }
    by_reason
}

fn write_skip_reason(out: &mut dyn Write, reason: &str, paths: &[&str]) -> io::Result<()> {
    const SHOWN: usize = 3;
    let shown = paths[..paths.len().min(SHOWN)].join(", ");
    write!(out, "{DIM}Skipped {}", printable(&shown))?;
    if paths.len() > SHOWN {
        write!(out, " and {} more", paths.len() - SHOWN)?;
    }
    writeln!(out, ": {}{DIM:#}", printable(reason))
}

pub fn write_search(out: &mut dyn Write, result: &SearchResult) -> io::Result<()> {
    for found in &result.matches {
        let place = place_of_match(found);
        let differences = differences(&found.renaming, found.literals_differ);
        writeln!(out, "{PLACE}{place}{PLACE:#}  {differences}")?;
    }

    write!(out, "{BOLD}{}", counted(result.total, "match"))?;
    if result.truncated {
        write!(out, ", {} listed (--limit)", result.matches.len())?;
    }
    writeln!(out, "{BOLD:#}")?;

    for partial in &result.partial {
        let part = &partial.snippet;
        let start = format!("{}:{}", part.start_line, part.start_column);
        let end = format!("{}:{}", part.end_line, part.end_column);
        let place = place_of_match(&partial.stored);
        writeln!(
            out,
            "The snippet from {start} to {end} matches {PLACE}{place}{PLACE:#}"
        )?;
    }
    for LeftOutCorpus { corpus, reason } in &result.left_out {
        let (corpus, reason) = (printable(corpus), printable(reason));
        writeln!(out, "{BOLD}Not searched:{BOLD:#} {corpus}: {reason}")?;
    }
    write_skipped(out, &result.skipped)
}

/// After its corpus, if it has one.
pub(super) fn place_of_match(found: &Match) -> String {
    let place = place(&found.location);
    match &found.corpus {
        Some(corpus) => format!("[{}] {place}", printable(corpus)),
        None => place,
    }
}
