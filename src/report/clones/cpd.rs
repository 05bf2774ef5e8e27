//! The XML report of PMD's CPD, schema 1.0.0.

use std::io::{self, Write};
use std::time::{Duration, SystemTime};

use super::CloneWriter;
use crate::detect::clones::{CloneGroup, Occurrence};
use crate::lang::Language;
use crate::report::terminal::occurrence_place;
use crate::report::{VERSION, notebooks};

const SCHEMA: &str = "https://pmd-code.org/schema/cpd-report";

impl CloneWriter<'_> {
    pub(super) fn write_cpd(&self, out: &mut dyn Write) -> io::Result<()> {
        let time = humantime::format_rfc3339_seconds(report_time());
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        write!(out, r#"<pmd-cpd xmlns="{SCHEMA}" version="1.0.0""#)?;
        writeln!(
            out,
            r#" pmdVersion="clonehound {VERSION}" timestamp="{time}">"#
        )?;
        for file in &self.report.files {
            let path = escape_attribute(&file.path);
            let tokens = file.tokens;
            writeln!(
                out,
                r#"  <file path="{path}" totalNumberOfTokens="{tokens}"/>"#
            )?;
        }
        for clone in &self.report.clones {
            self.write_duplication(out, clone)?;
        }
        for skip in &self.report.skipped {
            // CPD's readers take an `error` for a failed analysis. Skipping a README is none.
            if Language::from_path(&skip.path).is_none() {
                continue;
            }
            let path = escape_attribute(&skip.path);
            let reason = escape_attribute(&skip.reason);
            writeln!(out, r#"  <error filename="{path}" msg="{reason}"/>"#)?;
        }
        writeln!(out, "</pmd-cpd>")
    }

    fn write_duplication(&self, out: &mut dyn Write, clone: &CloneGroup) -> io::Result<()> {
        // A copy in a corpus is no file at hand, even if a file here has the same path.
        let local = clone.occurrences.iter().find(|copy| copy.corpus.is_none());
        let quoted = local.map(|copy| &copy.location);
        let lines = quoted.map_or(0, |at| self.sources.lines(at).len()).max(1);
        let tokens = clone.tokens;
        writeln!(out, r#"  <duplication lines="{lines}" tokens="{tokens}">"#)?;
        for occurrence in &clone.occurrences {
            self.write_occurrence(out, occurrence)?;
        }
        let code = escape_cdata(&quoted.map(|at| self.sources.text(at)).unwrap_or_default());
        writeln!(out, "    <codefragment><![CDATA[{code}]]></codefragment>")?;
        writeln!(out, "  </duplication>")
    }

    fn write_occurrence(&self, out: &mut dyn Write, occurrence: &Occurrence) -> io::Result<()> {
        if occurrence.location.cell.is_some() {
            // The schema has no field for a cell. A comment must not hold two hyphens in a row.
            let place = occurrence_place(occurrence).replace(is_forbidden, "");
            writeln!(
                out,
                "    <!-- {} -->",
                place.replace("--", "\u{2010}\u{2010}")
            )?;
        }
        let at = match occurrence.corpus {
            Some(_) => notebooks::file_start(&occurrence.location),
            None => self.notebooks.in_file(&occurrence.location),
        };
        let path = match &occurrence.corpus {
            Some(corpus) => format!("{corpus}:{}", at.path),
            None => at.path.clone(),
        };
        let first_token = occurrence.start_token;
        let last_token = occurrence.end_token - 1;
        write!(out, r#"    <file path="{}""#, escape_attribute(&path))?;
        write!(
            out,
            r#" line="{}" endline="{}""#,
            at.start_line, at.end_line
        )?;
        write!(
            out,
            r#" column="{}" endcolumn="{}""#,
            at.start_column, at.end_column
        )?;
        writeln!(
            out,
            r#" begintoken="{first_token}" endtoken="{last_token}"/>"#
        )
    }
}

/// The schema requires a time. `SOURCE_DATE_EPOCH` fixes it, for reproducible output.
fn report_time() -> SystemTime {
    let fixed = std::env::var("SOURCE_DATE_EPOCH").unwrap_or_default();
    match fixed.parse::<u32>() {
        Ok(seconds) => SystemTime::UNIX_EPOCH + Duration::from_secs(seconds.into()),
        Err(_) => SystemTime::now(),
    }
}

fn escape_attribute(text: &str) -> String {
    text.replace(is_forbidden, "")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('"', "&quot;")
        .replace('\n', "&#10;")
        .replace('\t', "&#9;")
}

/// The `]]>` in `a[b[0]]>1` would end the CDATA section, so it is split over two sections.
fn escape_cdata(text: &str) -> String {
    text.replace(is_forbidden, "")
        .replace("]]>", "]]]]><![CDATA[>")
}

/// XML 1.0 forbids these characters even when they are escaped.
fn is_forbidden(character: char) -> bool {
    matches!(
        character,
        '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}'
    )
}
