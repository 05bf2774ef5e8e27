//! A clone report in each format.
//!
//! [`CloneWriter::write`] picks the file that writes a format. The formats for people (text,
//! Markdown) go group by group: `selection.rs` chooses the groups, `finding.rs` says what to show
//! of each, `rows.rs` and `columns.rs` draw its code, and `advice.rs` has the ways out. Most of
//! those for CI go place by place, and share `marks.rs`.

mod advice;
mod columns;
mod cpd;
mod finding;
mod github;
mod gitlab;
mod markdown;
pub mod marks;
mod rows;
mod sarif;
mod selection;
#[cfg(test)]
mod tests;
mod text;
mod wording;

use std::io::{self, Write};

use super::html::{CloneViews, Site};
use super::{Notebooks, Sources, counted, write_json};
use crate::detect::clones::{CloneGroup, CloneReport, FailOn, Level};

/// The width of a pipe, a log or a comment, which cannot be asked for theirs.
const LOG_COLUMNS: usize = 120;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CloneFormat {
    Text,
    Json,
    /// One page that works offline
    Html,
    /// SARIF 2.1.0, for GitHub code scanning
    Sarif,
    /// GitLab Code Quality
    Gitlab,
    /// GitHub Actions annotations
    Github,
    /// The XML of PMD's CPD
    CpdXml,
    /// For a pull request comment or job summary
    Markdown,
}

/// What a report is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// It lists all clones.
    Scan,
    /// It holds only what a change adds, and these clones fail the change.
    Check(FailOn),
}

impl Purpose {
    /// Whether a clone asks for action: in a check if it fails the change, in a scan if it is an
    /// error.
    fn presses(self, clone: &CloneGroup) -> bool {
        match self {
            Self::Scan => clone.level == Level::Error,
            Self::Check(fail_on) => fail_on.fails(clone),
        }
    }
}

/// A report, and all that is needed to write it in any format.
pub struct CloneWriter<'a> {
    pub report: &'a CloneReport,
    /// The code that is quoted as plain text.
    pub sources: Sources<'a>,
    /// The lines of notebook files, which the formats for CI point at.
    pub notebooks: Notebooks<'a>,
    /// The title and the code of the HTML format.
    pub site: Site<'a>,
    pub purpose: Purpose,
    /// How many groups the formats for people show.
    pub top: usize,
    /// Whether they also list the notes that fail nothing.
    pub notes: bool,
    /// The width of the terminal, if the text goes to one.
    pub columns: Option<usize>,
}

impl CloneWriter<'_> {
    pub fn write(&self, format: CloneFormat, out: &mut dyn Write) -> io::Result<()> {
        match format {
            CloneFormat::Text => self.write_text(out),
            CloneFormat::Json => write_json(out, self.report),
            CloneFormat::Html => self.write_html(out),
            CloneFormat::Sarif => self.write_sarif(out),
            CloneFormat::Gitlab => self.write_gitlab(out),
            CloneFormat::Github => self.write_github(out),
            CloneFormat::CpdXml => self.write_cpd(out),
            CloneFormat::Markdown => self.write_markdown(out),
        }
    }

    /// The result in one sentence. That of a check counts only the clones that fail it.
    pub fn headline(&self) -> String {
        if self.purpose != Purpose::Scan {
            return match self.pressing().count() {
                0 => "The change adds no clones.".into(),
                count => format!("The change adds {}.", counted(count, "clone")),
            };
        }
        let summary = &self.report.summary;
        let mut clones = counted(summary.clones, "clone");
        if summary.notes > 0 {
            let errors = counted(summary.errors, "error");
            clones += &format!(" ({errors}, {})", counted(summary.notes, "note"));
        }
        let files = counted(summary.files, "file");
        let percent = summary.duplicated_percent;
        let lines = counted(summary.lines, "line");
        format!("{clones} in {files}: {percent}% of {lines} of code are duplicated.")
    }

    fn write_html(&self, out: &mut dyn Write) -> io::Result<()> {
        let views = CloneViews {
            site: &self.site,
            sources: &self.sources,
            report: self.report,
        };
        views.write_offline(out)
    }

    /// The clones that ask for action, by rank.
    fn pressing(&self) -> impl Iterator<Item = &CloneGroup> {
        let clones = self.report.clones.iter();
        clones.filter(|clone| self.purpose.presses(clone))
    }
}
