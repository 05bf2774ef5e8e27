//! Levels, originals and advice in each format, on reports that are made by hand.

use serde_json::{Value, json};

use super::{CloneFormat, CloneWriter, Purpose};
use crate::detect::clones::{CloneReport, FailOn};
use crate::intake::{Skipped, Source};
use crate::lang::{Cells, Language};
use crate::report::html::{Choices, Site};
use crate::report::{Notebooks, Sources};

const CHECK: Purpose = Purpose::Check(FailOn::Errors);
const STRICT_CHECK: Purpose = Purpose::Check(FailOn::Any);

/// Lines 1 and 2 of `{name}.py`, in the function `name`.
fn place(name: &str, added: bool) -> Value {
    json!({
        "path": format!("{name}.py"), "functions": [name], "added": added,
        "start_line": 1, "start_column": 1, "end_line": 2, "end_column": 13,
        "start_token": 0, "end_token": 9, "renaming": {}, "literals_differ": false,
    })
}

/// An error, or with a reason a note, in which `new` copies `old`.
fn clone(id: &str, reason: Option<&str>) -> Value {
    json!({
        "id": id, "kind": "renamed", "language": "python", "reason": reason,
        "level": if reason.is_some() { "note" } else { "error" },
        "tokens": 60, "lines": 2, "saved_lines": 0, "rank": 0,
        "occurrences": [place("new", true), place("old", false)],
    })
}

fn report(clones: Vec<Value>) -> CloneReport {
    let report = CloneReport {
        clones: serde_json::from_value(clones.into()).unwrap(),
        ..CloneReport::default()
    };
    report.complete()
}

fn mixed() -> CloneReport {
    report(vec![
        clone("n1", Some("accepted")),
        clone("n2", Some("wrapper")),
        clone("n3", Some("tests")),
        clone("n4", Some("tests")),
        clone("e1", None),
    ])
}

fn writer(report: &CloneReport, purpose: Purpose) -> CloneWriter<'_> {
    let sources = Sources::new(|path| {
        Some(Source {
            path: path.into(),
            language: Language::GENERIC,
            text: format!("def {}():\n    return 1\n", path.trim_end_matches(".py")),
            cells: Cells::default(),
        })
    });
    CloneWriter {
        report,
        sources,
        notebooks: Notebooks::new(|_| None),
        site: Site::new(None, String::new(), Choices::default(), |_| None),
        purpose,
        top: 10,
        notes: false,
        columns: None,
    }
}

fn written(writer: &CloneWriter, format: CloneFormat) -> String {
    let mut out = Vec::new();
    writer.write(format, &mut out).unwrap();
    anstream::adapter::strip_str(str::from_utf8(&out).unwrap()).to_string()
}

fn text(report: &CloneReport, purpose: Purpose) -> String {
    written(&writer(report, purpose), CloneFormat::Text)
}

#[test]
fn a_failed_check_ends_with_its_verdict_and_the_ways_out() {
    let report = mixed().with_skipped(vec![Skipped::new("big.py", "too large")]);
    let writer = writer(&report, CHECK);
    insta::assert_snapshot!("text", written(&writer, CloneFormat::Text));
    insta::assert_snapshot!("markdown", written(&writer, CloneFormat::Markdown));
}

#[test]
fn notes_are_counted_unless_they_fail_or_are_asked_for() {
    let report = report(vec![
        clone("n1", Some("table")),
        clone("n2", Some("accepted")),
    ]);
    assert_eq!(
        text(&report, CHECK),
        "2 notes not shown: 1 table, 1 accepted (--notes).\nThe change adds no clones.\n"
    );

    let strict = text(&report, STRICT_CHECK);
    assert!(strict.contains("#1 note (table)") && !strict.contains("#2"));
    assert!(strict.contains("The change adds 1 clone.") && strict.ends_with("[\"n1\"]\n"));

    let mut asked = writer(&report, CHECK);
    asked.notes = true;
    let asked = written(&asked, CloneFormat::Text);
    assert!(asked.contains("#2 note (accepted)") && asked.ends_with("adds no clones.\n"));
}

#[test]
fn a_large_group_leads_with_the_copy_and_the_original_that_it_names() {
    let mut places: Vec<_> = (0..9).map(|n| place(&format!("f{n}"), n == 8)).collect();
    places[8]["copy_of"] = json!(6);
    places[6]["renaming"] = json!({"a": "b"});
    places[8]["renaming"] = json!({"a": "c"});
    let mut group = clone("e1", None);
    group["occurrences"] = places.into();
    let report = report(vec![group]);

    let text = text(&report, CHECK);
    let lines: Vec<_> = text.lines().map(str::trim).collect();
    assert_eq!(lines[1], "f6.py:1-2 in f6  original");
    assert_eq!(lines[2], "f8.py:1-2 in f8  added  b -> c");
    assert_eq!(lines[6], "and 4 more places");
    assert!(text.contains("1 ~ def f6():     1 ~ def f8():"), "{text}");
    let github = written(&writer(&report, CHECK), CloneFormat::Github);
    assert!(github.contains("in f8, copied from f6.py:1-2 (f6), also in f0.py"));
}

#[test]
fn a_local_file_is_not_quoted_for_one_in_a_corpus() {
    let mut group = clone("e1", None);
    group["occurrences"] = json!([place("old", false), place("new", true)]);
    group["occurrences"][0]["corpus"] = json!("lib\n::error::");
    let report = report(vec![group]);
    for format in [
        CloneFormat::Text,
        CloneFormat::Markdown,
        CloneFormat::CpdXml,
    ] {
        let text = written(&writer(&report, CHECK), format);
        assert!(
            text.contains("def new") && !text.contains("def old"),
            "{text}"
        );
        assert!(!text.contains("\n::"), "{text}");
    }
}

#[test]
fn the_ignore_comment_is_in_the_language_of_the_clone() {
    let advice = |language: &str| {
        let mut group = clone("e1", None);
        group["language"] = json!(language);
        text(&report(vec![group]), Purpose::Scan)
    };
    assert!(advice("rust").contains("`// clonehound:ignore-start`"));
    assert!(advice("haskell").contains("`-- clonehound:ignore-end`"));
    assert!(!advice("generic").contains("ignore-start"));
}

#[test]
fn severities_follow_the_level_and_the_gravest_come_first() {
    let report = mixed();
    let error = ["error", "error", "major"];
    let warning = ["warning", "warning", "minor"];
    let note = ["note", "notice", "info"];
    for (purpose, expected) in [
        (Purpose::Scan, [warning, note, note, note, note]),
        (CHECK, [error, note, note, note, note]),
        (STRICT_CHECK, [error, error, error, error, note]),
    ] {
        let writer = writer(&report, purpose);
        let parsed = |format| serde_json::from_str::<Value>(&written(&writer, format)).unwrap();
        let sarif = parsed(CloneFormat::Sarif);
        let gitlab = parsed(CloneFormat::Gitlab);
        let github = written(&writer, CloneFormat::Github);
        for (index, [level, command, severity]) in expected.into_iter().enumerate() {
            assert_eq!(sarif["runs"][0]["results"][index]["level"], level);
            let line = github.lines().nth(index).unwrap();
            assert!(line.starts_with(&format!("::{command} ")), "{line}");
            assert_eq!(gitlab[index]["severity"], severity);
        }
    }
}

#[test]
fn pages_show_levels_reasons_and_functions() {
    let report = mixed();
    let page = written(&writer(&report, CHECK), CloneFormat::Html);
    for part in [">error<", ">note<", "in tests", "in <code>new</code>"] {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("0 lines to save"));
}

#[test]
fn many_reasons_to_skip_take_few_lines() {
    let skips = (0..30).map(|n| Skipped::new(format!("{n}.py"), format!("reason {n}")));
    let text = text(&report(Vec::new()).with_skipped(skips.collect()), CHECK);
    assert_eq!(text.lines().count(), 6, "{text}");
    assert!(text.contains("26 more paths"), "{text}");
}
