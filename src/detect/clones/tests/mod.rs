//! Scans and checks of texts in memory, and what their tests share.

mod blame;
mod brute_force;
mod levels;
mod pasting;

use std::sync::Arc;

use super::{Change, CloneOptions, CloneReport, FailOn};
use crate::intake::Document;
use crate::lang::{Language, Mode, Tokenizer};

/// Each file is a path and a text.
type Files<'a> = &'a [(&'a str, &'a str)];

fn documents(files: Files) -> Vec<Arc<Document>> {
    let mut tokenizer = Tokenizer::default();
    let document = |&(path, text): &(&str, &str)| {
        let language = Language::detect(path, text).unwrap();
        let tokens = tokenizer.tokenize(language, Mode::File, text).remove(0);
        Arc::new(Document {
            path: path.into(),
            language,
            tokens,
        })
    };
    files.iter().map(document).collect()
}

fn scan(files: Files) -> CloneReport {
    super::scan(documents(files), CloneOptions::default())
        .unwrap()
        .report()
}

fn check_with(before: Files, after: Files, options: CloneOptions) -> CloneReport {
    let after = documents(after);
    let change = Change::between(&documents(before), after.clone());
    let findings = super::scan(after, options).unwrap();
    findings.added_by(change).judged(FailOn::Errors)
}

fn check(before: Files, after: Files) -> CloneReport {
    check_with(before, after, CloneOptions::default())
}

/// The added occurrences, like `a.py:1-9`.
fn blamed(report: &CloneReport) -> Vec<String> {
    let occurrences = report.clones.iter().flat_map(|clone| &clone.occurrences);
    let added = occurrences.filter(|occurrence| occurrence.added == Some(true));
    let places = added.map(|occurrence| &occurrence.location);
    places
        .map(|at| format!("{}:{}-{}", at.path, at.start_line, at.end_line))
        .collect()
}
