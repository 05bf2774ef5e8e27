//! Turns what is new in a file into what the editor shows.

use std::collections::HashMap;

use gen_lsp_types as lsp;

use super::buffers::Buffers;
use super::folders::Folders;
use super::positions::Encoding;
use crate::detect::Location;
use crate::detect::clones::{CloneReport, Reason};
use crate::editor::workspace::Workspace;
use crate::report::Purpose;
use crate::report::marks::{self, CopyMark, MissedMark, Severity};
use crate::report::terminal::{occurrence_place, place};

/// An editor is slow with more for one file, and nobody reads them.
const MAX_FINDINGS: usize = 100;

#[derive(PartialEq)]
pub struct Finding {
    pub diagnostic: lsp::Diagnostic,
    /// What `accept` would list. A missed rename has none.
    pub id: Option<String>,
    /// As in `a.py:3-9`. It is the first of the diagnostic's related places.
    pub original: String,
}

pub struct Describer<'a> {
    pub workspace: &'a Workspace,
    pub buffers: &'a Buffers,
    pub folders: &'a Folders,
    pub encoding: Encoding,
    /// The files that were read from the disk so far, to count their columns.
    pub texts: HashMap<String, String>,
}

impl Describer<'_> {
    /// The gravest first. An accepted clone is none.
    pub fn findings(&mut self, name: &str, report: &CloneReport, purpose: Purpose) -> Vec<Finding> {
        let is_here = |location: &Location| location.path == name && location.cell.is_none();
        let copies = marks::copy_marks(report, purpose)
            .filter(|mark| is_here(mark.location()) && mark.clone.reason != Some(Reason::Accepted));
        let mut findings = Vec::new();
        for mark in copies.take(MAX_FINDINGS) {
            findings.extend(self.of_copy(&mark));
        }
        let missed = marks::missed_marks(report).into_iter();
        let missed = missed.filter(|mark| is_here(&mark.missed.location));
        for mark in missed.take(MAX_FINDINGS - findings.len()) {
            findings.extend(self.of_missed_rename(&mark));
        }
        findings
    }

    fn of_copy(&mut self, mark: &CopyMark) -> Option<Finding> {
        let places: Vec<String> = mark.others().map(occurrence_place).collect();
        let mut related = Vec::new();
        for (number, other) in mark.others().enumerate() {
            let role = if number == 0 {
                "The original"
            } else {
                "Another copy"
            };
            related.extend(self.related(&other.location, role));
        }
        let diagnostic = lsp::Diagnostic {
            code: Some(marks::DUPLICATE_CODE.to_owned().into()),
            message: mark.message(places.clone(), str::to_owned).into(),
            related_information: Some(related),
            ..self.diagnostic(mark.location(), mark.severity)?
        };
        Some(Finding {
            diagnostic,
            id: Some(mark.clone.id.clone()),
            original: places.into_iter().next()?,
        })
    }

    fn of_missed_rename(&mut self, mark: &MissedMark) -> Option<Finding> {
        let original = &mark.missed.original;
        let diagnostic = lsp::Diagnostic {
            code: Some(marks::MISSED_RENAME.to_owned().into()),
            message: mark.message().into(),
            related_information: Some(Vec::from_iter(self.related(original, "The original"))),
            ..self.diagnostic(&mark.missed.location, Severity::Warning)?
        };
        Some(Finding {
            diagnostic,
            id: None,
            original: place(original),
        })
    }

    fn diagnostic(&mut self, location: &Location, severity: Severity) -> Option<lsp::Diagnostic> {
        Some(lsp::Diagnostic {
            range: self.locate(location)?.range,
            severity: Some(match severity {
                Severity::Failure => lsp::DiagnosticSeverity::Error,
                Severity::Warning => lsp::DiagnosticSeverity::Warning,
                Severity::Note => lsp::DiagnosticSeverity::Hint,
            }),
            source: Some("clonehound".into()),
            ..Default::default()
        })
    }

    fn related(&mut self, at: &Location, role: &str) -> Option<lsp::DiagnosticRelatedInformation> {
        Some(lsp::DiagnosticRelatedInformation {
            location: self.locate(at)?,
            message: format!("{role}, {}", place(at)),
        })
    }

    fn locate(&mut self, location: &Location) -> Option<lsp::Location> {
        let entry = self.workspace.entry(&location.path)?;
        if let Some(buffer) = self.buffers.get(&entry.on_disk) {
            return Some(lsp::Location {
                uri: buffer.uri.clone(),
                range: self.encoding.range(&buffer.text, location),
            });
        }
        let intake = &self.workspace.settings.intake;
        let read = || Some(intake.decode(&entry.read(intake).ok()?.bytes).ok()?.into());
        let text = self.texts.entry(entry.path.clone());
        let text = text.or_insert_with(|| read().unwrap_or_default());
        Some(lsp::Location {
            uri: self.folders.uri(&entry.on_disk)?,
            range: self.encoding.range(text, location),
        })
    }
}
