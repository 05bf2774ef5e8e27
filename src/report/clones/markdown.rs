//! Markdown, for a pull request comment or a job summary.
//!
//! Every path, name and line of code stands between backticks, so none can add markup of its own.

use std::io::{self, Write};

use super::wording::describe;
use super::{CloneWriter, differs_from_first, quoted_occurrence};
use crate::detect::clones::{CloneGroup, MissedRename, Occurrence};
use crate::intake::Skipped;
use crate::report::counted;
use crate::report::terminal::{self, differences, occurrence_place, place, printable};

const SHOWN_LINES: usize = 30;
const MIN_INLINE_FENCE: usize = 1;
const MIN_BLOCK_FENCE: usize = 3;

impl CloneWriter<'_> {
    pub(super) fn write_markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "## Clonehound\n\n{}", self.headline())?;
        for clone in self.report.clones.iter().take(self.top) {
            self.write_markdown_group(out, clone)?;
        }
        if let Some(note) = self.hidden_groups_note() {
            writeln!(out, "\n{note}")?;
        }
        write_missed_renames(out, &self.report.missed_renames)?;
        write_skipped(out, &self.report.skipped)
    }

    fn write_markdown_group(&self, out: &mut dyn Write, clone: &CloneGroup) -> io::Result<()> {
        writeln!(out, "\n### {}. {}\n", clone.rank, describe(clone))?;
        for occurrence in &clone.occurrences {
            write_occurrence(out, occurrence)?;
        }
        if let Some(quoted) = quoted_occurrence(clone) {
            let text = self.sources.text(&quoted.location);
            let lines: Vec<_> = text.lines().take(SHOWN_LINES).map(printable).collect();
            let code = lines.join("\n");
            let fence = fence(&code, MIN_BLOCK_FENCE);
            writeln!(out, "\n{fence}{}\n{code}\n{fence}", clone.language)?;
        }
        Ok(())
    }
}

fn write_occurrence(out: &mut dyn Write, occurrence: &Occurrence) -> io::Result<()> {
    write!(out, "- {}", inline_code(&occurrence_place(occurrence)))?;
    if occurrence.added == Some(true) {
        write!(out, " **added**")?;
    }
    if differs_from_first(occurrence) {
        let differences = differences(&occurrence.renaming, occurrence.literals_differ);
        write!(out, ": {}", inline_code(&differences))?;
    }
    writeln!(out)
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
    terminal::write_skipped(&mut uncoloured, skipped)?;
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
