//! Markdown, for a pull request comment or a job summary.
//!
//! Every path, name and line of code stands between backticks, so none can add markup of its own.

use std::io::{self, Write};

use super::advice::Advice;
use super::columns::Room;
use super::finding::Place;
use super::wording::describe;
use super::{CloneWriter, LOG_COLUMNS};
use crate::detect::clones::{CloneGroup, MissedRename};
use crate::intake::Skipped;
use crate::report::copies::function_names;
use crate::report::counted;
use crate::report::terminal::{occurrence_place, place, printable, write_skipped_briefly};

const ROOM: Room = Room {
    columns: LOG_COLUMNS,
    lines: 30,
};
const MIN_INLINE_FENCE: usize = 1;
const MIN_BLOCK_FENCE: usize = 3;

impl CloneWriter<'_> {
    pub(super) fn write_markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "## Clonehound")?;
        let selection = self.selection();
        // A comment is read from the top, so a long one has its verdict at both ends.
        if !selection.listed.is_empty() {
            writeln!(out, "\n{}", self.headline())?;
        }
        for clone in selection.listed {
            self.write_markdown_group(out, clone)?;
        }
        write_missed_renames(out, &self.report.missed_renames)?;
        for omission in selection.omissions {
            writeln!(out, "\n{omission}")?;
        }
        write_skipped(out, &self.report.skipped)?;
        writeln!(out, "\n**{}**", self.headline())?;
        match self.advice() {
            Some(advice) => write_advice(out, advice),
            None => Ok(()),
        }
    }

    fn write_markdown_group(&self, out: &mut dyn Write, clone: &CloneGroup) -> io::Result<()> {
        let id = inline_code(&clone.id);
        writeln!(out, "\n### {}. {}, id {id}\n", clone.rank, describe(clone))?;
        let finding = self.finding(clone, ROOM);
        for place in finding.places {
            write_place(out, place)?;
        }
        if let Some(more) = finding.more_places {
            writeln!(out, "- {more}")?;
        }
        if !finding.code.is_empty() {
            let code = finding.code.join("\n");
            let fence = fence(&code, MIN_BLOCK_FENCE);
            writeln!(out, "\n{fence}{}\n{code}\n{fence}", clone.language)?;
        }
        Ok(())
    }
}

fn write_place(out: &mut dyn Write, place: Place) -> io::Result<()> {
    write!(
        out,
        "- {}",
        inline_code(&occurrence_place(place.occurrence))
    )?;
    if let Some(functions) = function_names(place.occurrence) {
        write!(out, " in {}", inline_code(&functions))?;
    }
    if let Some(role) = place.role {
        write!(out, " **{role}**")?;
    }
    if let Some(differences) = place.differences {
        write!(out, ": {}", inline_code(&differences))?;
    }
    writeln!(out)
}

fn write_advice(out: &mut dyn Write, advice: Advice) -> io::Result<()> {
    writeln!(out, "\n{}\n", advice.opening)?;
    for way in advice.ways {
        writeln!(out, "- {way}")?;
    }
    writeln!(out, "\n```toml\n{}\n```", advice.accept)
}

fn write_missed_renames(out: &mut dyn Write, missed_renames: &[MissedRename]) -> io::Result<()> {
    if missed_renames.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n### Missed renames\n")?;
    for missed in missed_renames {
        writeln!(
            out,
            "- {}: {} may be meant to be {}, in this copy of {}",
            inline_code(&place(&missed.location)),
            inline_code(&missed.name),
            inline_code(&missed.expected),
            inline_code(&place(&missed.original))
        )?;
    }
    Ok(())
}

/// The lines that the terminal shows, without their colours, and folded away.
fn write_skipped(out: &mut dyn Write, skipped: &[Skipped]) -> io::Result<()> {
    if skipped.is_empty() {
        return Ok(());
    }
    let mut uncoloured = anstream::StripStream::new(Vec::new());
    write_skipped_briefly(&mut uncoloured, skipped)?;
    let bytes = uncoloured.into_inner();
    let lines = String::from_utf8_lossy(&bytes);

    let paths = counted(skipped.len(), "path");
    let fence = fence(&lines, MIN_BLOCK_FENCE);
    writeln!(out, "\n<details><summary>{paths} skipped</summary>\n")?;
    writeln!(out, "{fence}\n{lines}{fence}\n\n</details>")
}

fn inline_code(text: &str) -> String {
    let fence = fence(text, MIN_INLINE_FENCE);
    // A backtick at the edge of the text would otherwise become part of the fence.
    let pad = if text.contains('`') { " " } else { "" };
    format!("{fence}{pad}{}{pad}{fence}", printable(text))
}

/// More backticks than `text` has in a row, so that it cannot end the fence, and at least `min`.
fn fence(text: &str, min: usize) -> String {
    let rows = text.split(|character| character != '`');
    let longest = rows.map(str::len).max().unwrap_or(0);
    "`".repeat(min.max(longest + 1))
}
