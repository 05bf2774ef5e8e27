//! A clone report in each format.
//!
//! [`CloneWriter::write`] picks the file that writes a format. The formats for people (text,
//! Markdown) go group by group. Most of those for CI go place by place, and share `marks.rs`.

mod columns;
mod cpd;
mod github;
mod gitlab;
mod markdown;
mod marks;
mod rows;
mod sarif;
mod text;
mod wording;

use std::io::{self, Write};

use super::html::{CloneViews, Site};
use super::{Sources, counted, write_json};
use crate::detect::clones::{CloneGroup, CloneReport, FailOn, Occurrence};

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

/// A report, and all that is needed to write it in any format.
pub struct CloneWriter<'a> {
    pub report: &'a CloneReport,
    /// The code that the text, Markdown and XML formats quote.
    pub sources: Sources<'a>,
    /// The title and the code of the HTML format.
    pub site: Site<'a>,
    pub purpose: Purpose,
    /// How many groups the formats for people show.
    pub top: usize,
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

    /// The result in one sentence.
    pub fn headline(&self) -> String {
        let summary = &self.report.summary;
        if self.purpose != Purpose::Scan && summary.clones == 0 {
            return "The change adds no clones.".into();
        }
        let clones = counted(summary.clones, "clone");
        if self.purpose != Purpose::Scan {
            return format!("The change adds {clones}.");
        }
        let files = counted(summary.files, "file");
        let percent = summary.duplicated_percent;
        let lines = counted(summary.lines, "line");
        format!("{clones} in {files}: {percent}% of {lines} of code are duplicated.")
    }

    fn write_html(&self, out: &mut dyn Write) -> io::Result<()> {
        let views = CloneViews {
            site: &self.site,
            report: self.report,
        };
        views.write_offline(out)
    }

    /// What to say if the formats for people leave groups out.
    fn hidden_groups_note(&self) -> Option<String> {
        let hidden = self.report.clones.len().saturating_sub(self.top);
        if hidden == 0 {
            return None;
        }
        let clones = counted(hidden, "smaller clone");
        Some(format!("{clones} not shown (--top)."))
    }
}

/// Whether to point the reader at this copy: in a check only if it is new, in a scan always.
fn is_marked(occurrence: &Occurrence) -> bool {
    occurrence.added != Some(false)
}

/// The copy whose code stands for its group in the formats for people.
fn quoted_occurrence(clone: &CloneGroup) -> Option<&Occurrence> {
    clone.occurrences.iter().find(|copy| is_marked(copy))
}

/// Whether a copy has other names or literals than the first of its group.
fn differs_from_first(occurrence: &Occurrence) -> bool {
    !occurrence.renaming.is_empty() || occurrence.literals_differ
}
