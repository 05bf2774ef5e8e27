//! SARIF 2.1.0, within what GitHub code scanning takes.
//!
//! Each marked place is a result. Its message links to other places as `[text](1)`, where the
//! number is the `id` of one of the result's related locations.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::CloneWriter;
use super::marks::{
    CopyMark, DUPLICATE_CODE, MISSED_RENAME, MissedMark, Severity, copy_marks, missed_marks,
};
use crate::detect::Location;
use crate::report::copies::has_local_original;
use crate::report::terminal::occurrence_place;
use crate::report::{VERSION, url_path, write_json};

/// GitHub refuses a file with more.
const MAX_RESULTS: usize = 25_000;

/// A marked place, with its message escaped.
struct Entry {
    rule: &'static str,
    severity: Severity,
    message: String,
    location: Location,
    related: Vec<Value>,
    fingerprint: String,
}

impl CloneWriter<'_> {
    pub(super) fn write_sarif(&self, out: &mut dyn Write) -> io::Result<()> {
        // Missed renames are taken first, so that a flood of copies cannot push them out.
        let missed = missed_marks(self.report).into_iter();
        let missed = missed.map(|mark| self.missed_entry(mark));
        let copies = copy_marks(self.report, self.purpose).map(|mark| self.copy_entry(mark));
        let mut remaining = missed.chain(copies);
        let mut entries: Vec<_> = remaining.by_ref().take(MAX_RESULTS).collect();
        entries.sort_by_key(|entry| (entry.severity, entry.rule));
        let results: Vec<_> = entries.into_iter().map(result).collect();

        let mut notes = Vec::new();
        if remaining.next().is_some() {
            notes.push(note(&format!(
                "Only the first {MAX_RESULTS} results are listed."
            )));
        }
        for skip in &self.report.skipped {
            notes.push(note(&format!("Skipped {}: {}", skip.path, skip.reason)));
        }

        let log = json!({
            "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
            "version": "2.1.0",
            "runs": [{
                "tool": {"driver": {"name": "Clonehound", "version": VERSION, "rules": rules()}},
                "columnKind": "unicodeCodePoints",
                "invocations": [{"executionSuccessful": true, "toolExecutionNotifications": notes}],
                "results": results,
            }],
        });
        write_json(out, &log)
    }

    fn copy_entry(&self, mark: CopyMark) -> Entry {
        let mut places = Vec::new();
        let mut related = Vec::new();
        for (other, id) in mark.others().zip(1..) {
            let place = escape(&occurrence_place(other));
            if other.corpus.is_some() {
                // A copy in a corpus is no file of this repository, so it cannot be linked.
                places.push(place);
            } else {
                places.push(format!("[{place}]({id})"));
                related.push(self.related_location(id, &other.location));
            }
        }
        Entry {
            rule: DUPLICATE_CODE,
            severity: mark.severity,
            message: mark.message(places, escape),
            location: self.notebooks.in_file(mark.location()),
            related,
            fingerprint: mark.fingerprint,
        }
    }

    fn missed_entry(&self, mark: MissedMark) -> Entry {
        let mut message = escape(&mark.message());
        let mut related = Vec::new();
        if has_local_original(self.report, mark.missed) {
            message += " ([original](1))";
            related.push(self.related_location(1, &mark.missed.original));
        }
        Entry {
            rule: MISSED_RENAME,
            severity: Severity::Warning,
            message,
            location: self.notebooks.in_file(&mark.missed.location),
            related,
            fingerprint: mark.fingerprint,
        }
    }

    fn related_location(&self, id: usize, at: &Location) -> Value {
        json!({"id": id, "physicalLocation": physical_location(&self.notebooks.in_file(at))})
    }
}

fn rules() -> Value {
    json!([
        {
            "id": DUPLICATE_CODE,
            "shortDescription": {"text": "Duplicated code"},
            "fullDescription": {
                "text": "This code also stands elsewhere, perhaps under other names.",
            },
            "help": {
                "text": "Move it into one shared place, put it between \
                    `clonehound:ignore-start` and `clonehound:ignore-end` comments, \
                    or add its id to `accept` in clonehound.toml.",
            },
        },
        {
            "id": MISSED_RENAME,
            "shortDescription": {"text": "Possibly missed rename"},
            "fullDescription": {"text": "This copy renames a name everywhere but here."},
            "help": {
                "text": "Compare the line with its original, \
                    and rename the name if it was left behind by mistake.",
            },
        },
    ])
}

fn result(entry: Entry) -> Value {
    let level = match entry.severity {
        Severity::Failure => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    };
    json!({
        "ruleId": entry.rule,
        "level": level,
        "message": {"text": entry.message},
        "locations": [{"physicalLocation": physical_location(&entry.location)}],
        "relatedLocations": entry.related,
        "partialFingerprints": {"primaryLocationLineHash": entry.fingerprint},
    })
}

fn physical_location(at: &Location) -> Value {
    let scheme = if at.path.starts_with('/') {
        "file://"
    } else {
        ""
    };
    json!({
        "artifactLocation": {"uri": format!("{scheme}{}", url_path(&at.path))},
        "region": {
            "startLine": at.start_line,
            "startColumn": at.start_column,
            "endLine": at.end_line,
            "endColumn": at.end_column,
        },
    })
}

fn note(text: &str) -> Value {
    json!({"level": "note", "message": {"text": escape(text)}})
}

/// Braces are placeholders in a message, and brackets make links.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('[', "\\[")
        .replace(']', "\\]")
        .replace('{', "{{")
        .replace('}', "}}")
}
