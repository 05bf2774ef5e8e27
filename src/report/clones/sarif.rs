//! SARIF 2.1.0, within what GitHub code scanning takes.
//!
//! Each marked place is a result. Its message links to other places as `[text](1)`, where the
//! number is the `id` of one of the result's related locations.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::CloneWriter;
use super::marks::{CopyMark, DUPLICATE_CODE, MISSED_RENAME, MissedMark, copy_marks, missed_marks};
use super::wording::missed_message;
use crate::detect::Location;
use crate::report::terminal::occurrence_place;
use crate::report::{VERSION, url_path, write_json};

/// GitHub refuses a file with more.
const MAX_RESULTS: usize = 25_000;

impl CloneWriter<'_> {
    pub(super) fn write_sarif(&self, out: &mut dyn Write) -> io::Result<()> {
        // Missed renames come first, so that a flood of copies cannot push them over the limit.
        let missed = missed_marks(self.report).into_iter().map(missed_result);
        let copies = copy_marks(self.report).map(copy_result);
        let mut remaining = missed.chain(copies);
        let results: Vec<_> = remaining.by_ref().take(MAX_RESULTS).collect();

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
                "text": "Move it into one shared place, or put it between \
                    `clonehound:ignore-start` and `clonehound:ignore-end` comments.",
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

fn copy_result(mark: CopyMark) -> Value {
    let mut names = Vec::new();
    let mut related = Vec::new();
    for (other, id) in mark.others().zip(1..) {
        let name = escape(&occurrence_place(other));
        if other.corpus.is_some() {
            // A copy in a corpus is no file of this repository, so it cannot be linked.
            names.push(name);
        } else {
            names.push(format!("[{name}]({id})"));
            related.push(related_location(id, &other.location));
        }
    }
    let message = mark.message(names);
    result(
        DUPLICATE_CODE,
        &message,
        mark.location(),
        &related,
        &mark.fingerprint,
    )
}

fn missed_result(mark: MissedMark) -> Value {
    let missed = mark.missed;
    let message = format!("{} ([original](1))", escape(&missed_message(missed)));
    let related = [related_location(1, &missed.original)];
    result(
        MISSED_RENAME,
        &message,
        &missed.location,
        &related,
        &mark.fingerprint,
    )
}

fn result(rule: &str, message: &str, at: &Location, related: &[Value], fingerprint: &str) -> Value {
    json!({
        "ruleId": rule,
        "level": "warning",
        "message": {"text": message},
        "locations": [{"physicalLocation": physical_location(at)}],
        "relatedLocations": related,
        "partialFingerprints": {"primaryLocationLineHash": fingerprint},
    })
}

fn related_location(id: usize, at: &Location) -> Value {
    json!({"id": id, "physicalLocation": physical_location(at)})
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
