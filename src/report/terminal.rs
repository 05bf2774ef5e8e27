//! Pieces of terminal output that all commands share. Colours are stripped later if they are not wanted.

use std::collections::BTreeMap;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::counted;
use crate::detect::{Location, PartialMatch, Renaming, SearchResult, SnippetPart};
use crate::intake::Skipped;

pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();
pub const PLACE: Style = AnsiColor::Cyan.on_default();

/// Users' text, made unable to drive a terminal or to form a command for a CI runner that reads the log.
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

/// `path:3-9`, which editors and terminals open.
pub fn place(location: &Location) -> String {
    let Location {
        path,
        start_line,
        end_line,
        ..
    } = location;
    match location.cell.zip(location.end_cell) {
        None => format!("{}:{start_line}-{end_line}", printable(path)),
        Some((cell, last)) if cell == last => {
            format!("{} cell {cell}:{start_line}-{end_line}", printable(path))
        }
        Some((cell, last)) => format!(
            "{} cell {cell}:{start_line} to cell {last}:{end_line}",
            printable(path)
        ),
    }
}

pub fn renaming(renaming: &Renaming) -> String {
    const SHOWN: usize = 8;
    let mut pairs: Vec<_> = renaming
        .iter()
        .take(SHOWN)
        .map(|(from, to)| format!("{from} -> {to}"))
        .collect();
    pairs.extend((renaming.len() > SHOWN).then(|| format!("and {} more", renaming.len() - SHOWN)));
    pairs.join(", ")
}

/// How a copy differs, in a few words.
pub fn differences(names: &Renaming, literals_differ: bool) -> String {
    match (names.is_empty(), literals_differ) {
        (true, false) => "identical".into(),
        (true, true) => "literals differ".into(),
        (false, false) => renaming(names),
        (false, true) => format!("{}; literals differ", renaming(names)),
    }
}

/// One line for each reason, with the first few paths.
pub fn write_skipped(out: &mut dyn Write, skipped: &[Skipped]) -> io::Result<()> {
    const SHOWN: usize = 3;
    let mut by_reason: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    skipped
        .iter()
        .for_each(|skip| by_reason.entry(&skip.reason).or_default().push(&skip.path));
    for (reason, paths) in by_reason {
        let more = paths
            .get(SHOWN..)
            .filter(|more| !more.is_empty())
            .map(|more| format!(" and {} more", more.len()));
        let shown = printable(&paths[..paths.len().min(SHOWN)].join(", "));
        writeln!(
            out,
            "{DIM}Skipped {shown}{}: {}{DIM:#}",
            more.unwrap_or_default(),
            printable(reason)
        )?;
    }
    Ok(())
}

pub fn write_search(out: &mut dyn Write, result: &SearchResult) -> io::Result<()> {
    for found in &result.matches {
        writeln!(
            out,
            "{PLACE}{}{PLACE:#}  {}",
            place(&found.location),
            differences(&found.renaming, found.literals_differ)
        )?;
    }
    let cut = if result.truncated {
        format!(", {} listed (--limit)", result.matches.len())
    } else {
        String::new()
    };
    writeln!(out, "{BOLD}{}{cut}{BOLD:#}", counted(result.total, "match"))?;
    for PartialMatch {
        snippet:
            SnippetPart {
                start_line,
                start_column,
                end_line,
                end_column,
            },
        stored,
    } in &result.partial
    {
        let (part, place) = (
            format!("{start_line}:{start_column} to {end_line}:{end_column}"),
            place(&stored.location),
        );
        writeln!(
            out,
            "The snippet from {part} matches {PLACE}{place}{PLACE:#}"
        )?;
    }
    write_skipped(out, &result.skipped)
}
