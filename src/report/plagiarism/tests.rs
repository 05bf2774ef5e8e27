//! A made-up report in each format.

use std::collections::BTreeMap;

use super::*;
use crate::detect::compare::{PairReport, SubmissionReport};
use crate::report::html::{Choices, ClassViews, Site};

const NAMING: &str = "=<b>ada</b> was read twice.";

/// Of 500 pairs with high scores, only that of rank 400 is flagged.
fn report_with_a_late_flag() -> PlagiarismReport {
    let mut report = PlagiarismReport::default();
    for number in 0..=500 {
        report.submissions.push(SubmissionReport {
            name: format!("s{number}"),
            author: None,
            prior: false,
            files: Vec::new(),
            tokens: 100,
            starter_code: Vec::new(),
            best_score: 0.9,
            notes: Vec::new(),
        });
    }
    for rank in 1..=500 {
        report.pairs.push(PairReport {
            rank,
            a: "s0".into(),
            b: format!("s{rank}"),
            score: 0.9,
            flagged: Some(rank == 400),
            reason: (rank == 400).then(|| "They share much.".into()),
            ..PairReport::default()
        });
    }
    report.summary.threshold = 0.7;
    report.summary.warnings = vec![NAMING.into()];
    report
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut out = Vec::new();
    write(&mut out).unwrap();
    String::from_utf8(out).unwrap()
}

fn offline(report: &PlagiarismReport, pseudonyms: bool) -> String {
    let choices = Choices {
        pseudonyms: Some(pseudonyms),
        ..Choices::default()
    };
    let site = Site::new(None, "Class".into(), choices, |_| None);
    written(|out| ClassViews::new(&site, report, BTreeMap::new()).write_offline(out))
}

#[test]
fn a_flag_far_down_shows_in_every_format_and_a_high_score_is_none() {
    let report = report_with_a_late_flag();
    let text = written(|out| write_text(out, &report, Shown::BestAndFlagged(20)));
    assert!(text.lines().next().unwrap().ends_with(NAMING), "{text}");
    assert_eq!(text.matches("FLAGGED").count(), 1);
    assert!(text.contains("They share much."), "{text}");

    let csv = written(|out| write_csv(out, &report));
    assert!(csv.contains(&format!(",1,false,false,,'{NAMING}\n")));
    assert!(csv.contains(&format!(",400,false,true,They share much.,'{NAMING}\n")));

    let html = offline(&report, false);
    assert!(html.contains("1 pair is flagged.") && html.contains("They share much."));
    let has_view = |rank| html.contains(&format!("id=\"/pairs/{rank}\""));
    assert_eq!([1, 399, 400].map(has_view), [true, false, true]);
    assert!(html.contains("was read twice") && !html.contains("<b>ada"));
    assert!(!offline(&report, true).contains("was read twice"));
}

#[test]
fn a_report_without_flags_goes_by_its_threshold() {
    let mut report = report_with_a_late_flag();
    for pair in &mut report.pairs {
        (pair.flagged, pair.reason) = (None, None);
    }
    let html = offline(&report, false);
    assert!(html.contains("Pairs in bold reach the threshold."));
    assert!(html.contains("class=\"by-score\"") && !html.contains("is flagged"));
}

#[test]
fn only_one_is_shown_as_one() {
    assert_eq!([0.256, 0.9999, 1.0].map(score), ["0.26", "0.99", "1.00"]);
    assert_eq!([0.256, 0.9999, 1.0].map(percent), ["26%", "99%", "100%"]);
}
