//! SARIF 2.1.0, within what GitHub code scanning takes.

use serde_json::{Value, json};

use super::{CloneWriter, Finding, missed_fingerprints, missed_message, place};
use crate::detect::Location;
use crate::report::url_path;

const MAX_RESULTS: usize = 25_000;

fn artifact(path: &str) -> Value {
    let scheme = if path.starts_with('/') { "file://" } else { "" };
    json!({"uri": format!("{scheme}{}", url_path(path))})
}

fn physical(at: &Location) -> Value {
    let region = json!({"startLine": at.start_line, "startColumn": at.start_column, "endLine": at.end_line, "endColumn": at.end_column});
    json!({"artifactLocation": artifact(&at.path), "region": region})
}

/// Braces are placeholders in a message, and brackets make links.
fn literal(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('[', "\\[")
        .replace(']', "\\]")
        .replace('{', "{{")
        .replace('}', "}}")
}

fn rule(id: &str, short: &str, full: &str, help: &str) -> Value {
    json!({"id": id, "shortDescription": {"text": short}, "fullDescription": {"text": full}, "help": {"text": help}})
}

fn result<'a>(
    rule: &str,
    message: String,
    at: &Location,
    related: impl Iterator<Item = (usize, &'a Location)>,
    fingerprint: &str,
) -> Value {
    json!({
        "ruleId": rule,
        "level": "warning",
        "message": {"text": message},
        "locations": [{"physicalLocation": physical(at)}],
        "relatedLocations": related.map(|(index, at)| json!({"id": index + 1, "physicalLocation": physical(at)})).collect::<Vec<_>>(),
        "partialFingerprints": {"primaryLocationLineHash": fingerprint},
    })
}

fn clone_result(finding: Finding) -> Value {
    // A copy in a corpus is no file of this repository, so it cannot be linked.
    let message = finding.message(|index, other| match other.corpus {
        None => format!("[{}]({})", literal(&place(other)), index + 1),
        Some(_) => literal(&place(other)),
    });
    let related = finding
        .others()
        .enumerate()
        .filter(|(_, other)| other.corpus.is_none())
        .map(|(index, other)| (index, &other.location));
    result(
        "duplicate-code",
        message,
        finding.location(),
        related,
        &finding.fingerprint,
    )
}

impl CloneWriter<'_> {
    pub(super) fn sarif(&self) -> Value {
        let missed = missed_fingerprints(self.report).map(|(missed, fingerprint)| {
            let message = format!("{} ([original](1))", literal(&missed_message(missed)));
            result(
                "missed-rename",
                message,
                &missed.location,
                [(0, &missed.original)].into_iter(),
                &fingerprint,
            )
        });
        let mut all = missed.chain(self.findings().map(clone_result));
        let results: Vec<_> = all.by_ref().take(MAX_RESULTS).collect();
        let note = |text: String| json!({"level": "note", "message": {"text": literal(&text)}});
        let cut = all
            .next()
            .map(|_| note(format!("Only the first {MAX_RESULTS} results are listed.")));
        let skipped = self
            .report
            .skipped
            .iter()
            .map(|skip| note(format!("Skipped {}: {}", skip.path, skip.reason)));
        let rules = [
            rule(
                "duplicate-code",
                "Duplicated code",
                "This code also stands elsewhere, perhaps under other names.",
                "Move it into one shared place, or put it between `clonehound:ignore-start` and `clonehound:ignore-end` comments.",
            ),
            rule(
                "missed-rename",
                "Possibly missed rename",
                "This copy renames a name everywhere but here.",
                "Compare the line with its original, and rename the name if it was left behind by mistake.",
            ),
        ];
        json!({
            "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
            "version": "2.1.0",
            "runs": [{
                "tool": {"driver": {"name": "Clonehound", "version": crate::report::VERSION, "rules": rules}},
                "columnKind": "unicodeCodePoints",
                "invocations": [{"executionSuccessful": true, "toolExecutionNotifications": cut.into_iter().chain(skipped).collect::<Vec<_>>()}],
                "results": results,
            }],
        })
    }
}
