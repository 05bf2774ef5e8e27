use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::{CloneWriter, describe, missed_message, place};
use crate::detect::Location;
use crate::detect::clones::{CloneGroup, CloneKind};
use crate::report::terminal::{self, BOLD, DIM, PLACE, differences, printable};

const ALERT: Style = AnsiColor::Red.on_default().bold();
const SHOWN_LINES: usize = 12;
const SHOWN_COLUMNS: usize = 140;

impl CloneWriter<'_> {
    pub(super) fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        for clone in self.report.clones.iter().take(self.top) {
            self.write_group(clone, out)?;
        }
        for missed in &self.report.missed_renames {
            writeln!(
                out,
                "{ALERT}Missed rename?{ALERT:#} {}",
                missed_message(missed)
            )?;
            for location in [&missed.original, &missed.location] {
                writeln!(out, "  {PLACE}{}{PLACE:#}", terminal::place(location))?;
                self.write_code(location, out)?;
            }
            writeln!(out)?;
        }
        self.rest()
            .iter()
            .try_for_each(|rest| writeln!(out, "{rest}"))?;
        writeln!(out, "{BOLD}{}{BOLD:#}", self.headline())?;
        terminal::write_skipped(out, &self.report.skipped)
    }

    fn write_group(&self, clone: &CloneGroup, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            "{BOLD}#{} {}{BOLD:#} {DIM}{}{DIM:#}",
            clone.rank,
            describe(clone),
            clone.id
        )?;
        for (index, occurrence) in clone.occurrences.iter().enumerate() {
            write!(out, "  {PLACE}{}{PLACE:#}", place(occurrence))?;
            if occurrence.added == Some(true) {
                write!(out, "  {ALERT}added{ALERT:#}")?;
            }
            let is_plain = occurrence.renaming.is_empty() && !occurrence.literals_differ;
            if index > 0 && !(is_plain && clone.kind == CloneKind::Near) {
                write!(
                    out,
                    "  {}",
                    differences(&occurrence.renaming, occurrence.literals_differ)
                )?;
            }
            writeln!(out)?;
        }
        let shown = clone
            .occurrences
            .iter()
            .find(|occurrence| occurrence.added != Some(false));
        shown
            .into_iter()
            .try_for_each(|shown| self.write_code(&shown.location, out))?;
        writeln!(out)
    }

    fn write_code(&self, location: &Location, out: &mut dyn Write) -> io::Result<()> {
        let lines = self.sources.lines(location);
        for (number, line) in lines.iter().take(SHOWN_LINES) {
            let cut = if line.chars().nth(SHOWN_COLUMNS).is_some() {
                "…"
            } else {
                ""
            };
            let line = printable(&format!(
                "│ {}{cut}",
                line.chars().take(SHOWN_COLUMNS).collect::<String>()
            ));
            writeln!(out, "  {DIM}{number:5}{DIM:#} {}", line.trim_end())?;
        }
        match lines.len().saturating_sub(SHOWN_LINES) {
            0 => Ok(()),
            more => writeln!(
                out,
                "  {DIM}      │ … {}{DIM:#}",
                crate::report::counted(more, "more line")
            ),
        }
    }
}
