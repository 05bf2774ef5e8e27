//! GitLab Code Quality: a JSON list with one entry for each marked place.

use std::io::{self, Write};

use serde_json::json;

use super::CloneWriter;
use super::marks::annotations;
use crate::report::write_json;

impl CloneWriter<'_> {
    pub(super) fn write_gitlab(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut entries = Vec::new();
        for annotation in annotations(self.report) {
            let location = annotation.location;
            let fails = self.purpose != super::Purpose::Scan && annotation.fails_check();
            entries.push(json!({
                "description": annotation.message,
                "check_name": annotation.rule,
                "fingerprint": annotation.fingerprint,
                "severity": if fails { "major" } else { "minor" },
                "location": {
                    "path": location.path,
                    "lines": {"begin": location.start_line, "end": location.end_line},
                },
            }));
        }
        write_json(out, &entries)
    }
}
