use std::io::{self, Write};

use super::{CloneWriter, describe, place};
use crate::report::counted;
use crate::report::terminal::{self, differences, printable};

const SHOWN_LINES: usize = 30;

/// More backticks than `text` has in a row, and at least `min`.
fn fence(text: &str, min: usize) -> String {
    "`".repeat(
        text.split(|character| character != '`')
            .map(|run| run.len() + 1)
            .fold(min, usize::max),
    )
}

fn code(text: &str) -> String {
    let (fence, pad) = (fence(text, 1), if text.contains('`') { " " } else { "" });
    format!("{fence}{pad}{}{pad}{fence}", printable(text))
}

impl CloneWriter<'_> {
    pub(super) fn write_markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "## Clonehound\n\n{}", self.headline())?;
        for clone in self.report.clones.iter().take(self.top) {
            writeln!(out, "\n### {}. {}\n", clone.rank, describe(clone))?;
            for occurrence in &clone.occurrences {
                let added = if occurrence.added == Some(true) {
                    " **added**"
                } else {
                    ""
                };
                let differs = !occurrence.renaming.is_empty() || occurrence.literals_differ;
                let how = differs.then(|| {
                    format!(
                        ": {}",
                        code(&differences(
                            &occurrence.renaming,
                            occurrence.literals_differ
                        ))
                    )
                });
                writeln!(
                    out,
                    "- {}{added}{}",
                    code(&place(occurrence)),
                    how.unwrap_or_default()
                )?;
            }
            if let Some(shown) = clone
                .occurrences
                .iter()
                .find(|occurrence| occurrence.added != Some(false))
            {
                let lines: Vec<_> = self
                    .sources
                    .text(&shown.location)
                    .lines()
                    .take(SHOWN_LINES)
                    .map(printable)
                    .collect();
                let text = lines.join("\n");
                writeln!(
                    out,
                    "\n{0}{1}\n{text}\n{0}",
                    fence(&text, 3),
                    clone.language
                )?;
            }
        }
        self.rest()
            .iter()
            .try_for_each(|rest| writeln!(out, "\n{rest}"))?;
        if !self.report.missed_renames.is_empty() {
            writeln!(out, "\n### Missed renames\n")?;
        }
        for missed in &self.report.missed_renames {
            let (at, original) = (
                code(&terminal::place(&missed.location)),
                code(&terminal::place(&missed.original)),
            );
            writeln!(
                out,
                "- {at}: {} may be meant to be {}, in this copy of {original}",
                code(&missed.name),
                code(&missed.expected)
            )?;
        }
        if !self.report.skipped.is_empty() {
            let mut skipped = anstream::StripStream::new(Vec::new());
            terminal::write_skipped(&mut skipped, &self.report.skipped)?;
            let skipped = String::from_utf8_lossy(&skipped.into_inner()).into_owned();
            let title = counted(self.report.skipped.len(), "path");
            writeln!(
                out,
                "\n<details><summary>{title} skipped</summary>\n\n{0}\n{skipped}{0}\n\n</details>",
                fence(&skipped, 3)
            )?;
        }
        Ok(())
    }
}
