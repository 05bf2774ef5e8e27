//! The XML report of PMD's CPD, schema 1.0.0.

use std::io::{self, Write};
use std::time::{Duration, SystemTime};

use super::CloneWriter;
use crate::detect::Location;

/// Without the characters that XML 1.0 forbids even when escaped.
fn legal(text: &str) -> String {
    text.replace(|character| matches!(character, '\0'..='\u{8}' | '\u{b}' | '\u{c}' | '\u{e}'..='\u{1f}' | '\u{fffe}' | '\u{ffff}'), "")
}

fn attribute(text: &str) -> String {
    legal(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('"', "&quot;")
        .replace('\n', "&#10;")
        .replace('\t', "&#9;")
}

/// The schema requires a time. `SOURCE_DATE_EPOCH` fixes it, for reproducible output.
fn timestamp() -> impl std::fmt::Display {
    let fixed = std::env::var("SOURCE_DATE_EPOCH")
        .ok()
        .and_then(|seconds| seconds.parse::<u32>().ok());
    humantime::format_rfc3339_seconds(fixed.map_or_else(SystemTime::now, |seconds| {
        SystemTime::UNIX_EPOCH + Duration::from_secs(seconds.into())
    }))
}

impl CloneWriter<'_> {
    pub(super) fn write_cpd(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        let (schema, version) = (
            "https://pmd-code.org/schema/cpd-report",
            crate::report::VERSION,
        );
        writeln!(
            out,
            r#"<pmd-cpd xmlns="{schema}" version="1.0.0" pmdVersion="clonehound {version}" timestamp="{}">"#,
            timestamp()
        )?;
        for file in &self.report.files {
            writeln!(
                out,
                r#"  <file path="{}" totalNumberOfTokens="{}"/>"#,
                attribute(&file.path),
                file.tokens
            )?;
        }
        for clone in &self.report.clones {
            let first = &clone.occurrences[0].location;
            writeln!(
                out,
                r#"  <duplication lines="{}" tokens="{}">"#,
                self.sources.lines(first).len().max(1),
                clone.tokens
            )?;
            for occurrence in &clone.occurrences {
                let Location {
                    path,
                    start_line,
                    start_column,
                    end_line,
                    end_column,
                    ..
                } = &occurrence.location;
                let path = &occurrence
                    .corpus
                    .as_ref()
                    .map_or_else(|| path.clone(), |corpus| format!("{corpus}:{path}"));
                write!(
                    out,
                    r#"    <file path="{}" line="{start_line}" endline="{end_line}""#,
                    attribute(path)
                )?;
                write!(out, r#" column="{start_column}" endcolumn="{end_column}""#)?;
                writeln!(
                    out,
                    r#" begintoken="{}" endtoken="{}"/>"#,
                    occurrence.start_token,
                    occurrence.end_token - 1
                )?;
            }
            let code = legal(&self.sources.text(first)).replace("]]>", "]]]]><![CDATA[>");
            writeln!(
                out,
                "    <codefragment><![CDATA[{code}]]></codefragment>\n  </duplication>"
            )?;
        }
        // CPD's readers take an `error` for a failed analysis, which a file that is not code is not.
        for skip in self
            .report
            .skipped
            .iter()
            .filter(|skip| crate::lang::Language::from_path(&skip.path).is_some())
        {
            writeln!(
                out,
                r#"  <error filename="{}" msg="{}"/>"#,
                attribute(&skip.path),
                attribute(&skip.reason)
            )?;
        }
        writeln!(out, "</pmd-cpd>")
    }
}
