//! GitLab Code Quality and GitHub Actions annotations.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{CloneWriter, missed_fingerprints, missed_message, place};
use crate::detect::Location;
use crate::report::terminal::write_skipped;

struct Annotation<'a> {
    rule: &'static str,
    location: &'a Location,
    message: String,
    fingerprint: String,
    fails: bool,
}

fn escape_data(text: &str) -> String {
    text.replace('%', "%25")
        .replace('\r', "%0D")
        .replace('\n', "%0A")
}

fn escape_property(text: &str) -> String {
    escape_data(text).replace(':', "%3A").replace(',', "%2C")
}

impl CloneWriter<'_> {
    fn annotations(&self) -> impl Iterator<Item = Annotation<'_>> {
        let clones = self.findings().map(|finding| Annotation {
            rule: "duplicate-code",
            location: &finding.clone.occurrences[finding.index].location,
            message: finding.message(|_, other| place(other)),
            fingerprint: finding.fingerprint,
            fails: self.is_check,
        });
        let missed = missed_fingerprints(self.report).map(|(missed, fingerprint)| Annotation {
            rule: "missed-rename",
            location: &missed.location,
            message: missed_message(missed),
            fingerprint,
            fails: false,
        });
        clones.chain(missed)
    }

    pub(super) fn gitlab(&self) -> Vec<Value> {
        let entry = |Annotation {
                         rule,
                         location,
                         message,
                         fingerprint,
                         fails,
                     }: Annotation| {
            json!({
                "description": message,
                "check_name": rule,
                "fingerprint": fingerprint,
                "severity": if fails { "major" } else { "minor" },
                "location": {"path": location.path, "lines": {"begin": location.start_line, "end": location.end_line}},
            })
        };
        self.annotations().map(entry).collect()
    }

    pub(super) fn write_github(&self, out: &mut dyn Write) -> io::Result<()> {
        for Annotation {
            rule,
            location,
            message,
            fails,
            ..
        } in self.annotations()
        {
            let Location {
                path,
                start_line,
                end_line,
                ..
            } = location;
            let (path, message) = (escape_property(path), escape_data(&message));
            let level = if fails { "error" } else { "warning" };
            writeln!(
                out,
                "::{level} file={path},line={start_line},endLine={end_line},title=Clonehound {rule}::{message}"
            )?;
        }
        writeln!(out, "{}", self.headline())?;
        write_skipped(out, &self.report.skipped)
    }
}
