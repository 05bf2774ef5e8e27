//! A clone report for the terminal: each group with its places and the start of its code.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::wording::{describe, missed_message};
use super::{CloneWriter, differs_from_first, quoted_occurrence};
use crate::detect::Location;
use crate::detect::clones::{CloneGroup, CloneKind, MissedRename};
use crate::report::counted;
use crate::report::terminal::{
    BOLD, DIM, PLACE, differences, occurrence_place, place, printable, write_skipped,
};

const ALERT: Style = AnsiColor::Red.on_default().bold();
const SHOWN_LINES: usize = 12;
const SHOWN_COLUMNS: usize = 140;

impl CloneWriter<'_> {
    pub(super) fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        for clone in self.report.clones.iter().take(self.top) {
            self.write_group(out, clone)?;
        }
        for missed in &self.report.missed_renames {
            self.write_missed_rename(out, missed)?;
        }
        if let Some(note) = self.hidden_groups_note() {
            writeln!(out, "{note}")?;
        }
        writeln!(out, "{BOLD}{}{BOLD:#}", self.headline())?;
        write_skipped(out, &self.report.skipped)
    }

    fn write_group(&self, out: &mut dyn Write, clone: &CloneGroup) -> io::Result<()> {
        let title = format!("#{} {}", clone.rank, describe(clone));
        writeln!(out, "{BOLD}{title}{BOLD:#} {DIM}{}{DIM:#}", clone.id)?;
        for (index, occurrence) in clone.occurrences.iter().enumerate() {
            write!(out, "  {PLACE}{}{PLACE:#}", occurrence_place(occurrence))?;
            if occurrence.added == Some(true) {
                write!(out, "  {ALERT}added{ALERT:#}")?;
            }
            // A near copy was edited, so "identical" would be wrong even with the same names.
            let is_only_edited = clone.kind == CloneKind::Near && !differs_from_first(occurrence);
            if index > 0 && !is_only_edited {
                let differences = differences(&occurrence.renaming, occurrence.literals_differ);
                write!(out, "  {differences}")?;
            }
            writeln!(out)?;
        }
        if let Some(quoted) = quoted_occurrence(clone) {
            self.write_code(out, &quoted.location)?;
        }
        writeln!(out)
    }

    fn write_missed_rename(&self, out: &mut dyn Write, missed: &MissedRename) -> io::Result<()> {
        let message = missed_message(missed);
        writeln!(out, "{ALERT}Missed rename?{ALERT:#} {message}")?;
        for location in [&missed.original, &missed.location] {
            writeln!(out, "  {PLACE}{}{PLACE:#}", place(location))?;
            self.write_code(out, location)?;
        }
        writeln!(out)
    }

    fn write_code(&self, out: &mut dyn Write, location: &Location) -> io::Result<()> {
        let lines = self.sources.lines(location);
        for line in lines.iter().take(SHOWN_LINES) {
            let code = printable(&format!("│ {}", shortened(&line.text)));
            writeln!(out, "  {DIM}{:5}{DIM:#} {}", line.number, code.trim_end())?;
        }
        if lines.len() > SHOWN_LINES {
            let more = counted(lines.len() - SHOWN_LINES, "more line");
            writeln!(out, "  {DIM}      │ … {more}{DIM:#}")?;
        }
        Ok(())
    }
}

fn shortened(line: &str) -> String {
    match line.char_indices().nth(SHOWN_COLUMNS) {
        Some((cut, _)) => format!("{}…", &line[..cut]),
        None => line.into(),
    }
}
