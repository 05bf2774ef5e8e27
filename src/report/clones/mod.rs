//! A clone report in each format.

mod ci;
mod cpd;
mod markdown;
mod sarif;
mod text;

use std::io::{self, Write};

use super::html::{CloneViews, Site};
use super::{Sources, counted, write_json};
use crate::detect::Location;
use crate::detect::clones::{CloneGroup, CloneReport, MissedRename, Occurrence};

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

pub struct CloneWriter<'a> {
    pub report: &'a CloneReport,
    pub sources: Sources<'a>,
    pub site: Site<'a>,
    /// Whether the report holds only what a change adds.
    pub is_check: bool,
    /// How many groups the formats for people show.
    pub top: usize,
}

impl CloneWriter<'_> {
    pub fn write(&self, format: CloneFormat, out: &mut dyn Write) -> io::Result<()> {
        match format {
            CloneFormat::Text => self.write_text(out),
            CloneFormat::Json => write_json(out, self.report),
            CloneFormat::Html => CloneViews {
                site: &self.site,
                report: self.report,
            }
            .write_offline(out),
            CloneFormat::Sarif => write_json(out, &self.sarif()),
            CloneFormat::Gitlab => write_json(out, &self.gitlab()),
            CloneFormat::Github => self.write_github(out),
            CloneFormat::CpdXml => self.write_cpd(out),
            CloneFormat::Markdown => self.write_markdown(out),
        }
    }

    pub fn headline(&self) -> String {
        let summary = &self.report.summary;
        match (self.is_check, summary.clones) {
            (true, 0) => "The change adds no clones.".into(),
            (true, clones) => format!("The change adds {}.", counted(clones, "clone")),
            (false, clones) => format!(
                "{} in {}: {}% of {} of code are duplicated.",
                counted(clones, "clone"),
                counted(summary.files, "file"),
                summary.duplicated_percent,
                counted(summary.lines, "line"),
            ),
        }
    }

    /// What to say if the formats for people leave groups out.
    fn rest(&self) -> Option<String> {
        let rest = self
            .report
            .clones
            .len()
            .checked_sub(self.top)
            .filter(|&rest| rest > 0)?;
        Some(format!(
            "{} not shown (--top).",
            counted(rest, "smaller clone")
        ))
    }

    /// One for each place that a CI system should mark: in a check the new copies, otherwise all.
    fn findings(&self) -> impl Iterator<Item = Finding<'_>> {
        self.report.clones.iter().flat_map(|clone| {
            let marked = clone
                .occurrences
                .iter()
                .enumerate()
                .filter(|(_, occurrence)| occurrence.added != Some(false));
            marked.scan(("", 0), move |(path, repeats), (index, occurrence)| {
                *repeats = if std::mem::replace(path, &occurrence.location.path)
                    == occurrence.location.path
                {
                    *repeats + 1
                } else {
                    0
                };
                Some(Finding {
                    clone,
                    index,
                    fingerprint: fingerprint(&[&clone.id, path, &repeats.to_string()]),
                })
            })
        })
    }
}

fn fingerprint(parts: &[&str]) -> String {
    crate::intake::content_hash(parts.join("\0").as_bytes())[..32].into()
}

struct Finding<'a> {
    clone: &'a CloneGroup,
    index: usize,
    /// Differs between occurrences, and does not depend on line numbers.
    fingerprint: String,
}

impl Finding<'_> {
    /// Naming every other copy in every finding would make the output quadratic.
    const NAMED_COPIES: usize = 5;

    fn location(&self) -> &Location {
        &self.clone.occurrences[self.index].location
    }

    fn others(&self) -> impl Iterator<Item = &Occurrence> {
        let others = self
            .clone
            .occurrences
            .iter()
            .enumerate()
            .filter(|(index, _)| *index != self.index);
        others.take(Self::NAMED_COPIES).map(|(_, other)| other)
    }

    fn message(&self, name: impl Fn(usize, &Occurrence) -> String) -> String {
        let mut names: Vec<_> = self
            .others()
            .enumerate()
            .map(|(index, other)| name(index, other))
            .collect();
        let more = self.clone.occurrences.len() - 1 - names.len();
        names.extend((more > 0).then(|| counted(more, "more place")));
        format!(
            "Duplicated code ({}, {}), also in {}",
            self.clone.kind.name(),
            counted(self.clone.tokens, "token"),
            names.join(", ")
        )
    }
}

/// `path:3-9`, after the corpus if it lies in one.
pub(super) fn place(occurrence: &Occurrence) -> String {
    let corpus = occurrence
        .corpus
        .as_ref()
        .map_or_else(String::new, |corpus| format!("{corpus}: "));
    corpus + &super::terminal::place(&occurrence.location)
}

fn describe(clone: &CloneGroup) -> String {
    let (places, tokens) = (
        counted(clone.occurrences.len(), "place"),
        counted(clone.tokens, "token"),
    );
    format!(
        "{}, {places}, {tokens}, {} to save",
        clone.kind.name(),
        counted(clone.saved_lines, "line")
    )
}

fn missed_message(missed: &MissedRename) -> String {
    let MissedRename {
        name,
        expected,
        renamed_places,
        original,
        ..
    } = missed;
    let original = super::terminal::place(original);
    format!(
        "`{name}` may be meant to be `{expected}`: this copy of {original} renames it in {renamed_places} other places"
    )
}

fn missed_fingerprints(report: &CloneReport) -> impl Iterator<Item = (&MissedRename, String)> {
    let mut seen = std::collections::HashMap::new();
    report.missed_renames.iter().map(move |missed| {
        let key = [&*missed.location.path, &missed.name, &missed.expected];
        let repeats: usize = *seen
            .entry(key)
            .and_modify(|repeats| *repeats += 1)
            .or_default();
        (
            missed,
            fingerprint(&[&key.join("\0"), &repeats.to_string()]),
        )
    })
}
