//! A clone report for the terminal: the findings, what was left out, the verdict and the ways out.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::columns::{self, Excerpt, Room};
use super::finding::Place;
use super::wording::{describe, missed_message};
use super::{CloneWriter, LOG_COLUMNS};
use crate::detect::clones::{CloneGroup, MissedRename};
use crate::report::copies::{function_names, has_local_original};
use crate::report::terminal::{BOLD, DIM, PLACE, occurrence_place, place, write_skipped_briefly};

const ALERT: Style = AnsiColor::Red.on_default().bold();
const SHOWN_LINES: usize = 12;
const CODE_INDENT: &str = "    ";

impl CloneWriter<'_> {
    pub(super) fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let selection = self.selection();
        for clone in selection.listed {
            self.write_group(out, clone)?;
        }
        for missed in &self.report.missed_renames {
            self.write_missed_rename(out, missed)?;
        }
        for omission in selection.omissions {
            writeln!(out, "{omission}")?;
        }
        self.write_ending(out)
    }

    /// The end of a log is what gets read, so the verdict and the ways out come last.
    pub(super) fn write_ending(&self, out: &mut dyn Write) -> io::Result<()> {
        write_skipped_briefly(out, &self.report.skipped)?;
        writeln!(out, "{BOLD}{}{BOLD:#}", self.headline())?;
        let Some(advice) = self.advice() else {
            return Ok(());
        };
        writeln!(out, "{}", advice.opening)?;
        for way in advice.ways {
            writeln!(out, "  - {way}")?;
        }
        writeln!(out, "    {}", advice.accept)
    }

    fn write_group(&self, out: &mut dyn Write, clone: &CloneGroup) -> io::Result<()> {
        let title = format!("#{} {}", clone.rank, describe(clone));
        writeln!(out, "{BOLD}{title}{BOLD:#}  {DIM}id {}{DIM:#}", clone.id)?;
        let finding = self.finding(clone, self.room());
        for place in finding.places {
            write_place(out, place)?;
        }
        if let Some(more) = finding.more_places {
            writeln!(out, "  {more}")?;
        }
        write_code(out, &finding.code)
    }

    fn write_missed_rename(&self, out: &mut dyn Write, missed: &MissedRename) -> io::Result<()> {
        let message = missed_message(missed);
        writeln!(out, "{ALERT}Missed rename?{ALERT:#} {message}")?;
        writeln!(out, "  {PLACE}{}{PLACE:#}", place(&missed.location))?;
        let [mut original, copy] = [&missed.original, &missed.location].map(|location| Excerpt {
            title: place(location),
            lines: self.sources.lines(location),
        });
        if !has_local_original(self.report, missed) {
            original.lines.clear();
        }
        write_code(out, &columns::draw(original, copy, self.room()))
    }

    fn room(&self) -> Room {
        let columns = self.columns.unwrap_or(LOG_COLUMNS);
        Room {
            columns: columns.saturating_sub(CODE_INDENT.len()),
            lines: SHOWN_LINES,
        }
    }
}

fn write_place(out: &mut dyn Write, place: Place) -> io::Result<()> {
    let occurrence = place.occurrence;
    write!(out, "  {PLACE}{}{PLACE:#}", occurrence_place(occurrence))?;
    if let Some(functions) = function_names(occurrence) {
        write!(out, " in {functions}")?;
    }
    if let Some(role) = place.role {
        let is_added = occurrence.added == Some(true);
        let style = if is_added { ALERT } else { BOLD };
        write!(out, "  {style}{role}{style:#}")?;
    }
    if let Some(differences) = place.differences {
        write!(out, "  {differences}")?;
    }
    writeln!(out)
}

fn write_code(out: &mut dyn Write, lines: &[String]) -> io::Result<()> {
    if !lines.is_empty() {
        writeln!(out)?;
    }
    for line in lines {
        writeln!(out, "{CODE_INDENT}{line}")?;
    }
    writeln!(out)
}
