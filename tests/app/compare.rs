//! `compare` on made-up classes: scores, evidence, starter code and output.

use serde_json::{Value, json};

use crate::classes::{Style, Tongue, handed_in, honest_class, own_seeds, program};
use crate::support::{Folder, Server, column, function, zip};

const TONGUES: [Tongue; 2] = [Tongue::Java, Tongue::Python];

fn compare(files: Vec<(String, String)>, flags: &str) -> Value {
    Folder::with(files).json(&format!("compare class {flags}"))
}

fn pair<'a>(report: &'a Value, a: &str, b: &str) -> Option<&'a Value> {
    report["pairs"].as_array().unwrap().iter().find(|pair| {
        [[a, b], [b, a]]
            .iter()
            .any(|[a, b]| pair["a"] == *a && pair["b"] == *b)
    })
}

fn score(report: &Value, a: &str, b: &str) -> f64 {
    pair(report, a, b).map_or(0.0, |pair| pair["score"].as_f64().unwrap())
}

fn copy_of(tongue: Tongue, student: u64, folder: &str, style: Style) -> Vec<(String, String)> {
    handed_in(folder, program(tongue, &own_seeds(student), style))
}

fn submission<'a>(report: &'a Value, name: &str) -> &'a Value {
    report["submissions"]
        .as_array()
        .unwrap()
        .iter()
        .find(|submission| submission["name"] == name)
        .unwrap()
}

#[test]
fn no_disguise_hides_a_copy() {
    type Disguise = fn(&mut Style);
    let disguises: [(&str, Disguise); 12] = [
        ("renamed per function", |style| {
            style.renamed_per_function = true
        }),
        ("comments and layout", |style| style.commented = true),
        ("other literals", |style| style.other_literals = true),
        ("functions reordered", |style| {
            style.functions_reversed = true
        }),
        ("statements reordered", |style| {
            style.statements_swapped = true
        }),
        ("split into files", |style| style.split = true),
        ("dead code", |style| style.dead_code = true),
        ("unused functions", |style| style.padded = true),
        ("while for for", |style| style.while_loops = true),
        ("long updates", |style| style.long_updates = true),
        ("braces and modifiers", |style| {
            style.braces_and_modifiers = true
        }),
        ("ignore comments", |style| style.ignore_comments = true),
    ];
    let renamed = Style {
        renamed: true,
        ..Style::default()
    };
    let all = disguises.iter().fold(renamed, |mut style, (_, disguise)| {
        (disguise(&mut style), style).1
    });
    let single = disguises.map(|(name, disguise)| {
        (
            name,
            [renamed].map(|mut style| (disguise(&mut style), style).1)[0],
            0.85,
        )
    });
    for (tongue, (name, style, least)) in TONGUES.into_iter().flat_map(|tongue| {
        single
            .into_iter()
            .chain([("all at once", all, 0.6)])
            .map(move |case| (tongue, case))
    }) {
        let report = compare(
            [
                honest_class(tongue, 6, &[]),
                copy_of(tongue, 3, "class/copy", style),
            ]
            .concat(),
            "",
        );
        let (copy, next) = (
            score(&report, "copy", "s03"),
            report["pairs"][1]["score"].as_f64().unwrap_or(0.0),
        );
        assert!(
            copy >= least && next < 0.3,
            "{tongue:?}, {name}: {copy} and then {next}"
        );
        assert_eq!(
            report["clusters"],
            json!([{"members": ["copy", "s03"], "score": copy}]),
            "{tongue:?}, {name}"
        );
    }
}

#[test]
fn evidence_points_at_the_original_lines() {
    for tongue in TONGUES {
        let mut files = honest_class(tongue, 5, &[]);
        files.extend(handed_in(
            "class/copy",
            program(
                tongue,
                &[77, 12, 78],
                Style {
                    renamed: true,
                    ..Style::default()
                },
            ),
        ));
        let comment = if tongue == Tongue::Java {
            "// tpyo in this comment\n"
        } else {
            "# tpyo in this comment\n"
        };
        for (path, text) in &mut files {
            if path.contains("s01") || path.contains("copy") {
                text.push_str(comment);
            }
        }
        let report = compare(files.clone(), "");
        let pair = pair(&report, "copy", "s01").unwrap();
        let longest = pair["passages"]
            .as_array()
            .unwrap()
            .iter()
            .max_by_key(|passage| passage["tokens"].as_u64())
            .unwrap();
        for (side, header) in [("a", "g12("), ("b", "compute12(")] {
            let text = &files
                .iter()
                .find(|(path, _)| path.ends_with(longest[side]["path"].as_str().unwrap()))
                .unwrap()
                .1;
            let line = 1 + text.lines().position(|line| line.contains(header)).unwrap() as u64;
            assert!(
                longest[side]["start_line"].as_u64().unwrap() <= line
                    && line + 9 < longest[side]["end_line"].as_u64().unwrap(),
                "{longest}"
            );
        }
        assert_eq!(
            (&longest["shared_by"], &pair["renaming"]["r"]),
            (&json!(0), &json!("total"))
        );
        assert_eq!(
            pair["rare"][0],
            json!({"kind": "comment", "text": "tpyo in this comment", "shared_by": 0})
        );
        assert!(
            pair["coverage_a"].as_f64() > pair["coverage_b"].as_f64()
                && pair["longest_match"].as_u64().unwrap() > 50
        );
    }
}

#[test]
fn identical_submissions_score_one_however_short() {
    for (extension, code, other) in [
        ("py", "x = 1", "print(2)"),
        ("java", "class A {}", "enum B { C }"),
    ] {
        let files = [("a", code), ("b", code), ("c", other)]
            .map(|(name, code)| (format!("class/{name}/m.{extension}"), code.into()));
        let report = compare(files.into(), "");
        assert_eq!(
            (score(&report, "a", "b"), score(&report, "a", "c")),
            (1.0, 0.0)
        );
        assert_eq!(column(&report["pairs"][0]["passages"], "shared_by"), ["0"]);
    }
}

#[test]
fn starter_code_counts_on_neither_side_even_when_edited() {
    for tongue in TONGUES {
        let starter: Vec<u64> = (500..510).collect();
        let work = |folder, own| {
            handed_in(
                folder,
                program(tongue, &[&starter[..], &[own]].concat(), Style::default()),
            )
        };
        let mut files = [
            work("class/a", 1),
            work("class/b", 2),
            work("class/copy", 1),
            copy_of(tongue, 7, "class/c", Style::default()),
        ]
        .concat();
        files[0].1 = files[0]
            .1
            .replace("mix(", "mix(0, ")
            .replace("extra", "more");
        files[1].1 = files[1].1.replace("total -=", "total +=");
        files.extend(
            ["base", "class/lazy"]
                .map(|folder| handed_in(folder, program(tongue, &starter, Style::default())))
                .concat(),
        );
        assert!(
            score(&compare(files.clone(), ""), "a", "b") > 0.5,
            "{tongue:?}"
        );
        let report = compare(files, "--base base");
        assert!(
            score(&report, "a", "b") < 0.3 && score(&report, "a", "copy") > 0.6,
            "{tongue:?}: {:?}",
            column(&report["pairs"], "score")
        );
        assert_eq!(
            (
                &submission(&report, "lazy")["notes"],
                score(&report, "lazy", "a")
            ),
            (&json!(["it holds only starter code"]), 0.0)
        );
    }
}

#[test]
fn starter_code_shorter_than_a_match_is_still_starter_code() {
    for (extension, starter, own) in [
        ("py", "n = read()\n", "print(n)\n"),
        ("java", "int n = read();\n", "print(n);\n"),
    ] {
        let files = [
            ("base/s", starter.into()),
            ("class/a/m", format!("{starter}{own}")),
            ("class/b/m", starter.into()),
            ("class/c/m", starter.into()),
        ];
        let report = compare(
            files
                .map(|(name, code)| (format!("{name}.{extension}"), code))
                .into(),
            "--base base",
        );
        assert_eq!(
            (
                score(&report, "b", "c"),
                column(&submission(&report, "a")["starter_code"], "end_line")
            ),
            (0.0, vec!["1".into()])
        );
    }
}

#[test]
fn files_handed_in_twice_and_empty_submissions_change_no_figure() {
    let [starter, work] = [1, 2].map(|seed| function(seed, 12));
    let file = |path: &str, code: String| (path.to_owned(), code);
    let class = vec![
        file("base/a.py", starter.clone()),
        file("class/ada/a.py", format!("{starter}{work}")),
        file(
            "class/bo/a.py",
            format!("{starter}{}", work.replace("alpha", "first")),
        ),
        file("old/cy/a.py", work.clone()),
    ];
    let extra = vec![
        file("class/ada/a-1.py", format!("{starter}{work}")),
        file("class/bo/untouched.py", format!("{starter}# to do\n")),
        file(
            "class/bo/untouched-1.py",
            format!("{starter}# still to do\n"),
        ),
    ];
    let empty = ["di", "ed", "flo"].map(|name| file(&format!("class/{name}/a.py"), String::new()));
    let [plain, padded] = [class.clone(), [class, extra, empty.into()].concat()]
        .map(|files| compare(files, "--base base --prior old"));
    for field in ["b", "prior", "score", "coverage_a", "coverage_b"] {
        assert_eq!(
            column(&padded["pairs"], field),
            column(&plain["pairs"], field),
            "{field}"
        );
    }
    assert_eq!(column(&plain["pairs"], "prior"), ["false", "true", "true"]);
    assert_eq!(
        (
            &padded["summary"]["median_score"],
            &padded["summary"]["base_files"]
        ),
        (&json!(1.0), &json!(1))
    );
}

#[test]
fn common_code_weighs_little_but_a_ring_of_ten_stands_out() {
    for tongue in TONGUES {
        let common: Vec<u64> = (500..512).collect();
        let mut files = honest_class(tongue, 15, &common);
        let style = |member| Style {
            renamed: member % 2 == 0,
            other_literals: member % 3 == 0,
            while_loops: member > 5,
            ..Style::default()
        };
        files.extend((0..10).flat_map(|member| {
            handed_in(
                &format!("class/ring{member}"),
                program(
                    tongue,
                    &[&common[..], &own_seeds(40)].concat(),
                    style(member),
                ),
            )
        }));
        let report = compare(files, "--all-pairs");
        assert!(score(&report, "s01", "s02") < 0.3, "{tongue:?}");
        assert_eq!(
            column(&report["clusters"], "members"),
            [json!(
                (0..10)
                    .map(|member| format!("ring{member}"))
                    .collect::<Vec<_>>()
            )
            .to_string()]
        );
    }
}

#[test]
fn own_attempts_and_prior_submissions_are_not_paired_among_themselves() {
    for tongue in TONGUES {
        let folders = [
            "class/ada_attempt1",
            "class/ada_attempt2",
            "old/bo",
            "old/s00",
        ];
        let files = [
            honest_class(tongue, 2, &[]),
            folders
                .map(|folder| copy_of(tongue, 9, folder, Style::default()))
                .concat(),
        ]
        .concat();
        let report = compare(files, "--prior old --all-pairs");
        let scores = [
            ("ada_attempt1", "ada_attempt2"),
            ("bo", "old/s00"),
            ("ada_attempt1", "bo"),
            ("ada_attempt2", "old/s00"),
        ]
        .map(|(a, b)| score(&report, a, b));
        assert_eq!(scores, [0.0, 0.0, 1.0, 1.0]);

        let archive = Folder::with(
            [
                honest_class(tongue, 3, &[]),
                copy_of(
                    tongue,
                    1,
                    "new/late",
                    Style {
                        split: true,
                        ..Style::default()
                    },
                ),
            ]
            .concat(),
        );
        for (arguments, name) in [("new", "late"), ("new/late --layout single", "submission")] {
            let report = archive.json(&format!("compare {arguments} --prior class"));
            assert_eq!(
                (
                    &report["pairs"][0]["a"],
                    &report["pairs"][0]["b"],
                    &report["summary"]["submissions"]
                ),
                (&json!(name), &json!("s01"), &json!(1))
            );
        }
    }
}

#[test]
fn broken_tiny_and_empty_submissions_stay_with_a_note() {
    for (tongue, extension) in TONGUES.into_iter().zip(["java", "py"]) {
        let mut files = [
            honest_class(tongue, 3, &[]),
            copy_of(tongue, 1, "class/broken", Style::default()),
        ]
        .concat();
        files[3].1 = files[3].1.replacen("mix(", "mix((", 1);
        files.extend(
            [("blank", ""), ("tiny", "f(1);")]
                .map(|(name, code)| (format!("class/{name}/m.{extension}"), code.into())),
        );
        let folder = Folder::with(files);
        std::fs::create_dir(folder.join("class/nothing")).unwrap();
        let report = folder.json("compare class");
        for (name, note) in [
            ("broken", "syntax errors"),
            ("blank", "no code"),
            ("tiny", "very short"),
            ("nothing", "no source file"),
        ] {
            assert!(
                submission(&report, name)["notes"][0]
                    .as_str()
                    .unwrap()
                    .contains(note),
                "{tongue:?} {name}"
            );
        }
        assert!(score(&report, "broken", "s01") > 0.85);
        let text = folder.run("compare class").exits(0).stdout;
        assert!(
            text.contains("Note on tiny") && text.contains("similar") && !text.contains("guilt"),
            "{text}"
        );
    }
}

#[test]
fn a_large_class_with_mixed_languages_still_finds_its_copies() {
    let mut files = honest_class(Tongue::Python, 260, &[5000]);
    files.extend(
        ["class/copy", "class/s200"]
            .map(|folder| copy_of(Tongue::Java, 400, folder, Style::default()))
            .concat(),
    );
    let report = compare(files, "");
    assert_eq!(
        (
            &report["pairs"][0]["a"],
            &report["pairs"][0]["b"],
            &report["summary"]["truncated"]
        ),
        (&json!("copy"), &json!("s200"), &json!(true))
    );
}

#[test]
fn csv_cells_cannot_become_formulas() {
    let folder =
        Folder::with(["=1+1", "@a,b;-c"].map(|name| (format!("class/{name}/m.py"), "x = 1")));
    let csv = folder.run("compare class --format csv").exits(0).stdout;
    let start = "a,b,score,coverage_a,coverage_b,longest_match,rank,prior,flagged,reason,warnings\n\
                 '=1+1,\"'@a,b;'-c\",1.0,1.0,1.0,3,1,false,";
    assert!(csv.starts_with(start), "{csv}");
}

#[test]
fn the_service_gives_the_report_of_the_command() {
    let tongue = Tongue::Python;
    let class = [
        honest_class(tongue, 4, &[500]),
        vec![("class/packed/work.rar".into(), "Rar!".into())],
    ]
    .concat();
    let (base, old) = (
        program(tongue, &[500], Style::default()),
        [1, 9]
            .map(|n| copy_of(tongue, n, &format!("p{n}"), Style::default()))
            .concat(),
    );
    let server = Server::start();
    for (name, files) in [
        ("c", class.clone()),
        ("base", base.clone()),
        ("old", old.clone()),
    ] {
        server.post("/corpora", json!({"name": name}));
        server
            .send("POST", &format!("/corpora/{name}/uploads"), zip(files))
            .is(200);
    }
    let report = server.report(json!({"kind": "plagiarism", "base": ["base"], "prior": ["old"]}));
    let folder = Folder::with([
        ("class.zip", zip(class)),
        ("base.zip", zip(base)),
        ("old.zip", zip(old)),
    ]);
    assert_eq!(
        report["result"],
        folder.json("compare class.zip --base base.zip --prior old.zip")
    );
    assert_eq!(
        (
            &report["result"]["pairs"][0]["b"],
            &submission(&report["result"], "packed")["tokens"]
        ),
        (&json!("p1"), &json!(0))
    );

    server
        .post(
            "/corpora/c/reports",
            json!({"kind": "plagiarism", "base": ["c"]}),
        )
        .is_problem(422, "its own base");
    server
        .post(
            "/corpora/c/reports",
            json!({"kind": "plagiarism", "prior": ["none"]}),
        )
        .is_problem(404, "none");
}
