//! GitHub Actions annotations: lines such as `::warning file=a.py,line=1,…::message`, which the
//! runner picks out of the job's log.

use std::io::{self, Write};

use super::CloneWriter;
use super::marks::{Severity, annotations};

impl CloneWriter<'_> {
    pub(super) fn write_github(&self, out: &mut dyn Write) -> io::Result<()> {
        for annotation in annotations(self.report, self.purpose) {
            let location = self.notebooks.in_file(annotation.location);
            let level = match annotation.severity {
                Severity::Failure => "error",
                Severity::Warning => "warning",
                Severity::Note => "notice",
            };
            writeln!(
                out,
                "::{level} file={},line={},endLine={},title=Clonehound {}::{}",
                escape_property(&location.path),
                location.start_line,
                location.end_line,
                annotation.rule,
                escape_message(&annotation.message)
            )?;
        }
        self.write_ending(out)
    }
}

/// A line break would end the message.
fn escape_message(text: &str) -> String {
    text.replace('%', "%25")
        .replace('\r', "%0D")
        .replace('\n', "%0A")
}

/// A colon or a comma would end a property too.
fn escape_property(text: &str) -> String {
    escape_message(text).replace(':', "%3A").replace(',', "%2C")
}
