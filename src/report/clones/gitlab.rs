//! GitLab Code Quality: a JSON list with one entry for each marked place.

use std::io::{self, Write};

use serde_json::json;

use super::CloneWriter;
use super::marks::{Severity, annotations};
use crate::report::write_json;

impl CloneWriter<'_> {
    pub(super) fn write_gitlab(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut entries = Vec::new();
        for annotation in annotations(self.report, self.purpose) {
            let location = self.notebooks.in_file(annotation.location);
            let severity = match annotation.severity {
                Severity::Failure => "major",
                Severity::Warning => "minor",
                Severity::Note => "info",
            };
            entries.push(json!({
                "description": annotation.message,
                "check_name": annotation.rule,
                "fingerprint": annotation.fingerprint,
                "severity": severity,
                "location": {
                    "path": location.path,
                    "lines": {"begin": location.start_line, "end": location.end_line},
                },
            }));
        }
        write_json(out, &entries)
    }
}
