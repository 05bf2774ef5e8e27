//! Who is who in a class: the ids of course systems, and what the user declares.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::support::{Folder, Run, Server, TOTAL, column, function, zip};

type Files = Vec<(String, String)>;

/// Each file in the folder `c`, with a program of its own.
fn class(paths: &[&str]) -> Files {
    let file = |(path, seed)| (format!("c/{path}"), function(seed, 6));
    paths.iter().zip(0..).map(file).collect()
}

fn with(mut files: Files, path: &str, text: &str) -> Files {
    files.push((format!("c/{path}"), text.into()));
    files
}

fn dry_run(files: Files, arguments: &str) -> Value {
    Folder::with(files).json(&format!("compare {arguments} --dry-run"))
}

/// The submissions, like `a + b | c`, where `a` and `b` have one author.
fn authors(listing: &Value) -> String {
    let submissions = &listing["submissions"];
    let mut by_author: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (author, name) in column(submissions, "author")
        .into_iter()
        .zip(column(submissions, "name"))
    {
        by_author.entry(author).or_default().push(name);
    }
    let groups: Vec<String> = by_author.values().map(|names| names.join(" + ")).collect();
    groups.join(" | ")
}

/// Checks the layout and the authors, and that nothing looks wrong.
#[track_caller]
fn reads_as(files: Files, layout: &str, expected: &str) -> Value {
    let listing = dry_run(files, "c");
    assert_eq!(authors(&listing), expected);
    assert_eq!(
        listing["summary"],
        json!({"layout": layout, "warnings": []})
    );
    listing
}

#[track_caller]
fn assert_warns(listing: &Value, text: &str) {
    let warnings = listing["summary"]["warnings"].to_string();
    assert!(warnings.contains(text), "{text:?} is not in {warnings}");
}

#[test]
fn canvas_goes_by_the_user_id_in_every_form() {
    let assignment = [
        "leeann_7_31_a.py",
        "leeann_7_32_hw1_question_2_3_b.py",
        "leeann_LATE_8_33_a.py",
        "roebo_105_text.html",
    ];
    reads_as(
        class(&assignment),
        "canvas",
        "leeann (7) | leeann (8) | roebo",
    );
    let quiz = [
        "lee_ann11_question_70_901_a.py",
        "lee_ann11_question_71_902_a.py",
        "lee_ann12_question_70_903_a.py",
    ];
    let listing = reads_as(class(&quiz), "canvas", "lee_ann (11) | lee_ann (12)");
    assert_eq!(listing["submissions"][0]["skipped"], json!([]));
}

#[test]
fn task_numbers_are_no_canvas_ids() {
    for names in [
        ["ada_1_2_main.py", "bob_1_2_main.py"],
        ["task_1_2_main.py", "task_2_1_main.py"],
    ] {
        reads_as(class(&names), "plain", &names.join(" | "));
    }
}

#[test]
fn the_last_upload_of_a_file_to_canvas_counts() {
    let files = class(&[
        "ada_1_98_a.py",
        "ada_1_99_a-1.py",
        "ada_1_100_a-2.py",
        "bob_2_101_part-1.py",
        "bob_2_102_part-2.py",
    ]);
    let files = with(files, "bob_2_103_gradlew", "#!/bin/sh\necho");
    let listing = reads_as(files, "canvas", "ada | bob");
    assert_eq!(
        column(&listing["submissions"], "files"),
        [
            r#"["ada_1_100_a-2.py"]"#,
            r#"["bob_2_101_part-1.py","bob_2_102_part-2.py"]"#
        ]
    );
}

#[test]
fn blackboard_users_and_assignments_may_have_underscores() {
    let files = class(&[
        "HW_1_ann_lee_attempt_2026-03-01-10-00-00_a.py",
        "HW_1_ann_lee_attempt_2026-03-02-10-00-00_a.py",
        "HW_1_bob_lee_attempt_2026-03-01-10-00-00_a.py",
        "HW_1_bob_lee_attempt_2026-03-01-10-00-00.txt",
    ]);
    let expected = "ann_lee (2026-03-01-10-00-00) + ann_lee (2026-03-02-10-00-00) | bob_lee";
    reads_as(files, "blackboard", expected);
}

#[test]
fn blackboard_users_of_two_exports_are_not_joined_by_the_ends_of_their_names() {
    let files = class(&[
        "x/HW1_a_li_attempt_2026-03-01-10-00-00_a.py",
        "x/HW1_a_wu_attempt_2026-03-01-10-00-00_a.py",
        "y/HW1_b_li_attempt_2026-03-01-10-00-00_a.py",
        "y/HW1_b_wu_attempt_2026-03-01-10-00-00_a.py",
    ]);
    let authors = authors(&dry_run(files, "c/x c/y"));
    assert_eq!(authors.split(" | ").count(), 4, "{authors}");
}

#[test]
fn gradescope_parts_namesakes_and_joins_overlapping_teams() {
    let teams: [&[_]; 5] = [
        &[("Wei", "w1")],
        &[("Wei", "w2")],
        &[("Ada", "a"), ("Bo", "b")],
        &[("Cy", "c")],
        &[("Bo", "B"), ("Cy", "c")],
    ];
    let mut manifest = String::new();
    let mut files = Files::new();
    for (team, id) in teams.iter().zip(1..) {
        manifest += &format!("submission_{id}:\n  :submitters:\n");
        for (name, user) in *team {
            manifest += &format!("  - :name: {name}\n    :sid:\n    :email: {user}@example.edu\n");
        }
        files = with(files, &format!("submission_{id}/a.py"), TOTAL);
    }
    let files = with(files, "submission_metadata.yml", &manifest);
    reads_as(
        files,
        "gradescope",
        "Ada, Bo + Bo, Cy + Cy | Wei (1) | Wei (2)",
    );
}

#[test]
fn moodle_joins_team_mates_but_not_copiers() {
    let export = |entries: &[(&str, u64)], form: &str| -> Files {
        let file = |&(entry, seed): &(&str, u64)| {
            let path = format!("c/{entry}_assignsubmission_file{form}a.py");
            (path, function(seed, 6))
        };
        entries.iter().map(file).collect()
    };
    for form in ["/", "_/", "_"] {
        let members = [
            ("T-1-Ada Lee_1", 1),
            ("T-1-Bo Roe-Li_2", 1),
            ("T-2-Cy Fox_3", 1),
        ];
        let expected = "T-1-Ada Lee + T-1-Bo Roe-Li | T-2-Cy Fox";
        reads_as(export(&members, form), "moodle", expected);
        let alone = [("Ann-Marie Li_1", 1), ("Ann-Sofie Wu_2", 1), ("Bo_3", 2)];
        reads_as(
            export(&alone, form),
            "moodle",
            "Ann-Marie Li | Ann-Sofie Wu | Bo",
        );
        let hyphens = [
            ("Jo-Ann Li_1", 1),
            ("Jo-Lee Wu_2", 1),
            ("Al-Bo Do_3", 2),
            ("Ed_4", 3),
        ];
        let expected = "Al-Bo Do | Ed | Jo-Ann Li | Jo-Lee Wu";
        reads_as(export(&hyphens, form), "moodle", expected);
        let teams = [("Default group", 1), ("Red_12", 2)];
        reads_as(export(&teams, form), "moodle", "Default group | Red");
    }
}

#[test]
fn brightspace_uploads_of_one_user_have_one_author() {
    for form in ["/", " - "] {
        let paths = [
            "1-77 - Ada - Mar 3, 2026 911 PM",
            "1-77 - Ada - 2026-03-04 0802",
            "2-77 - Ada - 3 March 2026 2111",
        ]
        .map(|entry| format!("{entry}{form}a.py"));
        let files = with(
            class(&paths.each_ref().map(String::as_str)),
            "index.html",
            "<p>",
        );
        let expected = "Ada (1, 2026-03-04 0802) + Ada (1, Mar 3, 2026 911 PM) | \
                        Ada (2, 3 March 2026 2111)";
        reads_as(files, "brightspace", expected);
    }
}

#[test]
fn info_csv_names_authors_by_id_or_else_by_name() {
    let files = || class(&["x/a.py", "x/b.py", "y/c.py"]);
    let ids = "filename;full_name;id;submission_id\nx/a.py;Wei;1;7\nx/b.py;Wei;2;8\ny/c.py;Wei;1;9";
    let expected = "Wei (x/a.py) + Wei (y/c.py) | Wei (x/b.py)";
    reads_as(with(files(), "info.csv", ids), "dolos", expected);

    let names = "filename,full_name,id\nx/a.py,Wei,0\nx/b.py,Bo,1\ny/c.py,Wei,2";
    let listing = dry_run(with(files(), "info.csv", names), "c");
    assert_eq!(authors(&listing), "Bo | Wei (x/a.py) + Wei (y/c.py)");
    assert_warns(&listing, "--authors");
    let part = "filename,author\nx/a.py,Wei\nx/b.py,Bo";
    assert_warns(
        &dry_run(with(files(), "info.csv", part), "c"),
        "--layout dolos",
    );

    reads_as(
        with(files(), "x/info.csv", "filename\ncat.png"),
        "plain",
        "x | y",
    );
}

#[test]
fn paperwork_beside_a_class_is_no_student() {
    let wrapped = [
        "all/ada/a.py",
        "all/bob/a.py",
        "Blatt 3.pdf",
        "docs/x.pdf",
        "grades.xlsx",
    ];
    reads_as(class(&wrapped), "plain", "ada | bob");
    reads_as(
        class(&["ada/a.py", "bob/a.py", "Blatt 3.pdf"]),
        "plain",
        "ada | bob",
    );
    reads_as(
        class(&["ada/a.py", "bob/venv/a.py", "cy/a.py"]),
        "plain",
        "ada | bob | cy",
    );
    let loose = ["ada.py", "bob.pdf", "Task 2.pdf", "README.md"];
    reads_as(class(&loose), "plain", "ada.py | bob.pdf");
    assert_eq!(
        authors(&dry_run(class(&loose), "c --generic")),
        "ada.py | bob.pdf"
    );
}

#[test]
fn an_export_must_fit_nearly_all_entries_and_loses_nobody() {
    let export = ["a_101_501_x.py", "b_102_502_x.py", "c_103_503_x.py"];
    let one_more = with(class(&export), "mailed.py", TOTAL);
    let listing = dry_run(one_more.clone(), "c");
    assert_eq!(authors(&listing), "a | b | c | mailed.py");
    assert_warns(&listing, "mailed.py");

    let listing = dry_run(with(one_more, "late.py", TOTAL), "c");
    assert_eq!(listing["summary"]["layout"], "plain");
    assert_warns(&listing, "--layout canvas");
}

#[test]
fn only_a_students_own_code_counts_under_whatever_ending() {
    let files = class(&[
        "ada/a.py.txt",
        "ada/notes.txt",
        "bob/A.JAVA (1).TXT",
        "bob/sbt/b.py",
    ]);
    let files = with(files, "bob/build.sbt", "");
    let files = with(
        with(files, "ada/mvnw", "#!/bin/sh\na"),
        "bob/gradlew",
        "#!/bin/sh\nb",
    );
    let report = Folder::with(files).json("compare c");
    assert_eq!(
        column(&report["submissions"], "files"),
        [
            r#"["ada/a.py.txt"]"#,
            r#"["bob/A.JAVA (1).TXT","bob/build.sbt","bob/sbt/b.py"]"#
        ]
    );
}

#[test]
fn globs_apply_inside_each_submission() {
    let folders = class(&[
        "ada/src/a.py",
        "ada/test/a.py",
        "bob/work/src/a.py",
        "bob/b.py",
    ]);
    assert_eq!(
        column(
            &dry_run(folders, "c --include src/*.py")["submissions"],
            "files"
        ),
        [r#"["ada/src/a.py"]"#, r#"["bob/work/src/a.py"]"#]
    );
    let flat = class(&[
        "ada_1_5_a.py",
        "ada_1_6_b.py",
        "ada_1_8_b-1.py",
        "bob_2_7_a.py",
    ]);
    assert_eq!(
        column(&dry_run(flat, "c --exclude b.py")["submissions"], "files"),
        [r#"["ada_1_5_a.py"]"#, r#"["bob_2_7_a.py"]"#]
    );
}

fn sections() -> Files {
    class(&[
        "mon/ada/a.py",
        "mon/bob/a.py",
        "mon/cy/a.py",
        "mon/di/a.py",
        "tue/ada/a.py",
        "tue/ed/a.py",
    ])
}

#[test]
fn sections_are_read_by_depth_or_as_several_roots() {
    assert_warns(&dry_run(sections(), "c"), "--depth 2");
    for arguments in ["c --depth 2", "c/mon c/tue"] {
        let listing = dry_run(sections(), arguments);
        assert_eq!(authors(&listing), "bob | cy | di | ed | mon/ada | tue/ada");
        assert_eq!(listing["submissions"][0]["files"], json!(["mon/bob/a.py"]));
        assert_warns(&listing, "--author-pattern");
        let joined = dry_run(sections(), &format!("{arguments} --author-pattern (.+)"));
        assert_eq!(authors(&joined), "bob | cy | di | ed | mon/ada + tue/ada");
    }
    let singles = dry_run(sections(), "c/mon/ada c/tue/ada c/tue/ed --layout single");
    assert_eq!(authors(&singles), "ed | mon/ada | tue/ada");
    let folder = Folder::with(sections());
    folder.run("compare c ./c").fails_with("given twice");
    folder.run("compare c --depth 0").fails_with("--depth");
    folder.run("compare c --depth 9").fails_with("--depth");
}

#[test]
fn a_reading_that_looks_wrong_names_the_flag_to_try() {
    let project = class(&["main.c", "list.c", "list.h"]);
    assert_warns(&dry_run(project.clone(), "c"), "--layout single");
    let text = Folder::with(project).run("compare c --dry-run").stdout;
    assert!(text.contains("Warning: Some submissions look like parts"));
    let flat = class(&["ada_list.py", "ada_tree.py", "bob_list.py", "bob_tree.py"]);
    assert_warns(&dry_run(flat, "c"), "--author-pattern");
    let wrapped = class(&[
        "mon/ada.py",
        "tue/all/b.py",
        "tue/all/c.py",
        "tue/all/d.py",
        "tue/all/e.py",
    ]);
    assert_warns(
        &dry_run(wrapped, "c/mon c/tue"),
        "In tue: Only 1 submission",
    );
    let sixty = (0..60).map(|n| (format!("c/g{}/s{n}.py", n % 2), format!("x = {n}")));
    assert_warns(&dry_run(sixty.collect(), "c"), "--depth 2");

    let tasks = ["ada", "bob"].map(|name| [1, 2, 3].map(|task| format!("{name}/t{task}/a.py")));
    let tasks: Vec<&str> = tasks.iter().flatten().map(String::as_str).collect();
    reads_as(class(&tasks), "plain", "ada | bob");
}

#[test]
fn an_author_pattern_joins_submissions_and_says_what_it_misses() {
    let files = || class(&["ada/a.py", "ada-late/a.py", "bob/a.py"]);
    let listing = dry_run(files(), "c --author-pattern (.+)-late");
    assert_eq!(authors(&listing), "ada + ada-late | bob");
    assert_warns(&listing, "does not match ada, bob");
    for (pattern, message) in [
        ("(", "regular expression"),
        ("a", "no group"),
        ("(z)", "none of"),
    ] {
        let run = Folder::with(files()).run(&format!("compare c --author-pattern {pattern}"));
        run.fails_with(message);
    }
}

#[test]
fn a_table_of_authors_is_read_however_it_was_saved() {
    let folder = Folder::with(class(&[
        "Müller/a.py",
        "Roe, Bo/a.py",
        "cy/a.py",
        "di/a.py",
    ]));
    let run = |table: &[u8]| -> Run {
        folder.write("t.csv", table);
        folder.run("compare c --authors t.csv --dry-run --format json")
    };
    let tabs = "\u{feff}Müller\tRed\r\nRoe, Bo\tRed\r\n".encode_utf16();
    let utf16: Vec<u8> = tabs.flat_map(u16::to_le_bytes).collect();
    let tables: [&[u8]; 7] = [
        "Müller,Red\n\"Roe, Bo\",Red\ncy,Blue".as_bytes(),
        "\u{feff}Submission,Author\r\n\r\nMu\u{308}ller , red\r\n\"Roe, Bo\",Red\r\n,\r\n"
            .as_bytes(),
        b"sep=;\nsubmission;author\nM\xfcller;Gr\xfcn\nRoe, Bo;Gr\xfcn",
        "Lab 3;;\nTeam;Points;Folder\nRed;1,5;c/Müller/\nRed;2;roe, bo".as_bytes(),
        "Red|Müller\rRed|Roe, Bo".as_bytes(),
        b"M\x9fller;Mac\rRoe, Bo;Mac",
        &utf16,
    ];
    for table in tables {
        let listing = run(table).exits(0).json();
        assert_eq!(authors(&listing), "Müller + Roe, Bo | cy | di");
        assert_eq!(listing["summary"]["warnings"], json!([]));
    }
    assert_warns(&run(b"cy,1\ndy,1").json(), "no submission: dy (row 2)");
    assert_warns(&run(b"cy,1\ndi,").json(), "no author: di (row 2)");
    run(b"nobody,1").fails_with("no row");
    run(b"cy\ndi").fails_with("no row");
    run(&zip([("sheet.xml", "")])).fails_with("save it as CSV");
}

#[test]
fn the_server_sorts_a_class_as_the_command_line_does() {
    let same = |files: Files| files.into_iter().map(|(path, _)| (path, TOTAL));
    let uploaded = |files: Files| zip(same(files).map(|(path, text)| (path[2..].to_owned(), text)));
    let folder = Folder::with(same(sections()));
    folder.write("t.csv", "bob,1\ned,1");
    let server = Server::start();
    server
        .send("POST", "/corpora/c/uploads", uploaded(sections()))
        .is(200);
    for (mut request, arguments) in [
        (
            json!({"depth": 2, "author_pattern": "(.+)"}),
            "c --depth 2 --author-pattern (.+)",
        ),
        (
            json!({"folders": ["mon", "tue/"], "authors": "bob,1\ned,1"}),
            "c/mon c/tue --authors t.csv",
        ),
        (
            json!({"depth": 2, "authors": {"bob": "1", "ed": "1"}}),
            "c --depth 2 --authors t.csv",
        ),
    ] {
        request["kind"] = json!("plagiarism");
        let expected = folder.json(&format!("compare {arguments}"));
        assert_eq!(expected["summary"]["pairs"], 14);
        assert_eq!(server.report(request)["result"], expected);
    }
    let ask = |request| server.post("/corpora/c/reports", request);
    ask(json!({"kind": "plagiarism", "author_pattern": "("})).is_problem(422, "regular expression");
    ask(json!({"kind": "plagiarism", "corpora": ["c"]})).is_problem(422, "already");

    let info = "filename,author\nx/1.py.txt,Flo\nx/2.py,Gus";
    let export = zip([("info.csv", info), ("x/1.py.txt", TOTAL), ("x/2.py", TOTAL)]);
    server.post("/corpora", json!({"name": "more"})).is(201);
    server.send("POST", "/corpora/more/uploads", export).is(200);
    let request = json!({"kind": "plagiarism", "folders": ["tue"], "corpora": ["more"]});
    let submissions = &server.report(request)["result"]["submissions"];
    assert_eq!(column(submissions, "name"), ["Flo", "Gus", "ada", "ed"]);
    assert_eq!(submissions[0]["files"], json!(["more/x/1.py.txt"]));
    assert_eq!(submissions[2]["files"], json!(["c/tue/ada/a.py"]));
}
