//! Whom `compare` flags, what it says why, and what it warns of.

use serde_json::{Value, json};

use crate::classes::{Style, Tongue, handed_in, honest_class, own_seeds, program};
use crate::support::{Folder, column, function};

type Files = Vec<(String, String)>;

fn compare(files: Files, flags: &str) -> Value {
    Folder::with(files).json(&format!("compare class {flags}"))
}

fn flagged(report: &Value) -> Vec<String> {
    let pairs = report["pairs"].as_array().unwrap().iter();
    let names = |pair: &Value| {
        format!(
            "{} {}",
            pair["a"].as_str().unwrap(),
            pair["b"].as_str().unwrap()
        )
    };
    pairs
        .filter(|pair| pair["flagged"] == true)
        .map(names)
        .collect()
}

fn warns_of(report: &Value, words: &str) -> bool {
    report["summary"]["warnings"].to_string().contains(words)
}

fn renamed_copy(name: &str, seeds: &[u64]) -> Files {
    let style = Style {
        renamed: true,
        other_literals: true,
        ..Style::default()
    };
    handed_in(
        &format!("class/{name}"),
        program(Tongue::Python, seeds, style),
    )
}

fn python(texts: &[&str]) -> Files {
    let file =
        |(number, text): (usize, &&str)| (format!("class/s{number:02}/m.py"), text.to_string());
    texts.iter().enumerate().map(file).collect()
}

#[test]
fn a_copy_is_flagged_with_a_reason_whether_or_not_others_form_a_ring() {
    let mut files = honest_class(Tongue::Python, 10, &[]);
    files.extend(renamed_copy("copy", &own_seeds(1)));
    let report = compare(files.clone(), "");
    assert_eq!(flagged(&report), ["copy s01"]);
    let reason = report["pairs"][0]["reason"].as_str().unwrap();
    assert!(reason.contains("none of the 9 others has"), "{reason}");
    assert_eq!(report["summary"]["warnings"], json!([]));

    for member in 0..12 {
        files.extend(renamed_copy(&format!("ring{member}"), &own_seeds(40)));
    }
    let report = compare(files, "");
    assert!(flagged(&report).contains(&"copy s01".into()));
    assert_eq!(flagged(&report).len(), 1 + 12 * 11 / 2);
    assert_eq!(report["clusters"].as_array().unwrap().len(), 2);
}

#[test]
fn starter_code_that_was_not_given_flags_only_those_who_share_more() {
    let starter: Vec<u64> = (900..912).collect();
    let mut files = honest_class(Tongue::Python, 4, &starter);
    files.extend(renamed_copy("idle1", &starter));
    files.extend(renamed_copy("idle2", &starter));
    assert_eq!(flagged(&compare(files.clone(), "")), [""; 0]);

    files.extend(renamed_copy("copy", &[starter, own_seeds(1)].concat()));
    assert_eq!(flagged(&compare(files, "")), ["copy s01"]);
}

#[test]
fn textbook_solutions_are_not_flagged_unless_a_threshold_asks_for_it() {
    let solutions = [
        "n = int(input())\ntotal = 0\nfor i in range(n):\n    total += i\nprint(total)\n",
        "n = int(input())\nprint(sum(range(n)))\n",
    ];
    let files = python(&solutions.repeat(6));
    let report = compare(files.clone(), "");
    assert_eq!(report["pairs"][0]["score"], 1.0);
    assert!(flagged(&report).is_empty());
    assert_eq!(report["clusters"], json!([]));
    assert!(warns_of(&report, "task is too small"));

    let by_score = compare(files.clone(), "--threshold 0.99");
    assert_eq!(
        (flagged(&by_score).len(), &by_score["summary"]["threshold"]),
        (30, &0.99.into())
    );
    Folder::with(files)
        .run("compare class --threshold 60")
        .fails_with("from 0 to 1");
}

#[test]
fn a_small_class_and_starter_code_that_was_not_given_are_warned_of() {
    assert!(warns_of(
        &compare(honest_class(Tongue::Python, 4, &[]), ""),
        "class is too small"
    ));
    let starter: Vec<u64> = (500..506).collect();
    let report = compare(honest_class(Tongue::Python, 10, &starter), "");
    assert!(warns_of(&report, "--base") && flagged(&report).is_empty());
}

#[test]
fn only_declared_names_may_differ_between_identical_submissions() {
    let original = "rows = read()\nfor row in sorted(rows):\n    if row:\n        print(max(row))\n    done()\n";
    let renamed = original.replace("row", "line");
    let other_calls = original.replace("sorted", "reversed").replace("max", "min");
    let other_nesting = original.replace("    done", "done");
    let report = compare(
        python(&[original, &renamed, &other_calls, &other_nesting]),
        "",
    );
    let identical = column(&report["pairs"], "score")
        .into_iter()
        .filter(|score| score == "1.0");
    assert_eq!(
        (identical.count(), &report["pairs"][0]["b"]),
        (1, &"s01".into())
    );
}

#[test]
fn swapped_operands_give_no_wrong_renaming() {
    let ours = "def top(rows):\n    best = 0\n    for row in rows:\n        count = len(row.split())\n        if count > best:\n            best = count\n    return best\n";
    let theirs = ours
        .replace("count > best", "best < count")
        .replace("count", "n")
        .replace("best", "most");
    let renaming = compare(python(&[ours, &theirs]), "")["pairs"][0]["renaming"].clone();
    assert_eq!(renaming, serde_json::json!({"best": "most", "count": "n"}));
}

#[test]
fn every_listed_pair_has_its_passages() {
    let report = compare(honest_class(Tongue::Python, 25, &[500, 501]), "--all-pairs");
    let passages = column(&report["pairs"], "passages");
    assert_eq!(passages.len(), 300);
    assert!(passages.iter().all(|passages| passages != "[]"));
}

#[test]
fn a_ring_in_a_large_class_is_one_cluster() {
    let work = |student: u64| match student % 9 {
        0 => function(1000, 16) + &function(student, 1),
        _ => function(student, 8),
    };
    let folder = Folder::with((0..270).map(|it| (format!("class/s{it}/a.py"), work(it))));
    let report = folder.json("compare class");
    assert_eq!(flagged(&report).len(), 30 * 29 / 2);
    let members = report["clusters"][0]["members"].as_array().unwrap();
    assert_eq!(members.len(), 30);
}

#[test]
fn starter_code_that_nobody_kept_takes_nothing_from_their_own() {
    let folder = Folder::with((0..2).map(|it| (format!("class/s{it}/a.py"), function(it, 20))));
    let unused = function(9, 40).replace("def f9(alpha, beta)", "def example()");
    folder.write("example.py", unused);
    let tokens = |flags| column(&folder.json(flags)["submissions"], "tokens");
    assert_eq!(
        tokens("compare class --base example.py"),
        tokens("compare class")
    );
}

#[test]
fn a_model_solution_is_excluded_from_the_class_and_still_serves_as_prior() {
    let folder = Folder::with((0..9).map(|it| (format!("class/s{it}/a.py"), function(it, 20))));
    for path in ["class/model.py", "model.py"] {
        folder.write(path, function(0, 20));
    }
    let report = folder.json("compare class --exclude model.py --prior model.py");
    assert_eq!(report["summary"]["submissions"], 9);
    assert_eq!(flagged(&report).len(), 1);
}
