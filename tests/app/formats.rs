//! What each output format holds, and how it escapes paths and code.

use std::collections::HashSet;

use serde_json::json;

use crate::support::{Folder, Run, TOTAL, column, renamed_total};

/// File names and code that would break out of each format.
fn hostile() -> Folder {
    let code = TOTAL.replace(
        "'net'",
        "'''\n::error::x ##[error] ]]> ``` \u{1b}[31m \u{1}'''",
    );
    Folder::with([("a {b},%.py", &code), ("z<&\"[1].py", &code)])
}

#[test]
fn text_shows_places_renaming_and_code_without_colour_in_a_pipe() {
    let folder = Folder::with([("a.py", TOTAL), ("b.py", &renamed_total())]);
    let run = folder.run("scan").exits(0);
    insta::assert_snapshot!(run.stdout);
    assert_eq!(run.stderr, "");
    let coloured = |no_colour| {
        Run::of(
            folder
                .command("scan")
                .env("CLICOLOR_FORCE", "1")
                .env("NO_COLOR", no_colour),
        )
        .stdout
        .contains('\u{1b}')
    };
    assert_eq!((coloured(""), coloured("1")), (true, false));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with([("a/a.py", TOTAL), ("b/b.py", TOTAL)]);
    for arguments in [
        "scan",
        "scan --format json",
        "compare . --format csv",
        "search a/a.py",
        "inspect a/a.py",
        "completions zsh",
    ] {
        let (_, closed) = std::io::pipe()
            .map(|(reader, writer)| (drop(reader), writer))
            .unwrap();
        assert_eq!(
            Run::of(folder.command(arguments).stdout(closed))
                .exits(0)
                .stderr,
            "",
            "{arguments}"
        );
    }
}

#[test]
fn printed_code_cannot_drive_a_terminal_or_a_runner() {
    for format in ["text", "markdown"] {
        let text = hostile()
            .run(&format!("scan --format {format}"))
            .exits(0)
            .stdout;
        assert!(
            text.contains("::error::x")
                && !text.contains(['\u{1b}', '\u{1}'])
                && !text.contains("##["),
            "{text}"
        );
        assert!(
            !text.lines().any(|line| line.trim_start().starts_with("::")),
            "{text}"
        );
    }
    assert!(
        hostile()
            .run("scan --format markdown")
            .stdout
            .contains("\n````python\n")
    );
}

#[test]
fn github_annotations_are_escaped() {
    let text = hostile().run("scan --format github").stdout;
    let expected = "::warning file=a {b}%2C%25.py,line=1,endLine=9,\
        title=Clonehound duplicate-code::Duplicated code (exact, 61 tokens) in total, \
        also in z<&\"[1].py:1-9 (total). Share the code, or add \"";
    assert!(text.starts_with(expected), "{text}");
}

#[test]
fn sarif_has_what_github_needs() {
    let sarif = hostile().run("scan --format sarif").json();
    let result = &sarif["runs"][0]["results"][0];
    let place = &result["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], "a%20%7Bb%7D%2C%25.py");
    assert_eq!(place["region"].as_object().unwrap().len(), 4);
    assert!(
        result["message"]["text"]
            .as_str()
            .unwrap()
            .contains(r#"[z<&"\[1\].py:1-9](1)"#),
        "{result}"
    );
    assert!(
        sarif["runs"][0]["results"][1]["message"]["text"]
            .as_str()
            .unwrap()
            .contains("a {{b}}")
    );
    assert_eq!(result["relatedLocations"][0]["id"], 1);
}

#[test]
fn gitlab_fingerprints_are_distinct_and_survive_moved_lines() {
    let folder = Folder::with([
        ("a.py", [TOTAL, "x = 1\n", TOTAL].concat()),
        ("b.py", TOTAL.into()),
    ]);
    let entries = folder.run("scan --format gitlab").json();
    assert_eq!(
        entries[2]["location"],
        json!({"path": "b.py", "lines": {"begin": 1, "end": 8}})
    );
    assert_eq!(
        HashSet::<String>::from_iter(column(&entries, "fingerprint")).len(),
        3
    );
    folder.write("b.py", format!("\n\n{TOTAL}"));
    assert_eq!(
        column(&folder.run("scan --format gitlab").json(), "fingerprint"),
        column(&entries, "fingerprint")
    );
}

#[test]
fn cpd_xml_is_well_formed_and_keeps_the_code() {
    let folder = hostile();
    assert_eq!(
        folder
            .run("scan --format cpd-xml --output cpd.xml")
            .exits(0)
            .stdout,
        ""
    );
    let xml = std::fs::read_to_string(folder.join("cpd.xml")).unwrap();
    let document = roxmltree::Document::parse(&xml).unwrap();
    let named = |name| {
        document
            .descendants()
            .filter(move |node| node.has_tag_name(name))
    };
    assert_eq!(
        named("file")
            .filter_map(|file| file.attribute("path"))
            .next_back(),
        Some("z<&\"[1].py")
    );
    assert!(
        named("codefragment")
            .next()
            .unwrap()
            .text()
            .unwrap()
            .contains("##[error] ]]> ```")
    );
}

#[test]
fn ci_formats_point_at_the_lines_of_a_notebook_file_and_name_the_cell() {
    let code: Vec<_> = TOTAL.split_inclusive('\n').collect();
    let notebook = json!({"cells": [
        {"cell_type": "markdown", "source": ["# Title\n", "Words"]},
        {"cell_type": "code", "source": code},
    ]});
    let notebook = serde_json::to_string_pretty(&notebook).unwrap();
    let line_of = |code| 1 + notebook.lines().position(|it| it.contains(code)).unwrap();
    let (first, last) = (line_of("def total"), line_of("return"));
    let folder = Folder::with([("sub/a---.ipynb", &*notebook), ("sub/b.py", TOTAL)]);
    let scan = |format: &str| {
        let mut command = folder.command(&format!("scan --format {format}"));
        command.current_dir(folder.join("sub"));
        Run::of(command.env("GITHUB_WORKSPACE", folder.join("."))).exits(0)
    };

    for format in ["github", "gitlab", "sarif", "cpd-xml"] {
        assert!(scan(format).stdout.contains("cell 2:1-8"), "{format}");
    }
    let lines = format!("file=sub/a---.ipynb,line={first},endLine={last},");
    assert!(scan("github").stdout.contains(&lines));
    assert_eq!(
        scan("gitlab").json()[0]["location"]["lines"],
        json!({"begin": first, "end": last})
    );
    let results = &scan("sarif").json()["runs"][0]["results"];
    for location in [&results[0]["locations"], &results[1]["relatedLocations"]] {
        assert_eq!(
            location[0]["physicalLocation"]["region"]["startLine"],
            first
        );
    }
    let xml = scan("cpd-xml").stdout;
    roxmltree::Document::parse(&xml).unwrap();
    assert!(xml.contains(&format!(r#"line="{first}" endline="{last}""#)));
}

#[test]
fn text_lists_ten_findings_unless_told_otherwise() {
    let folder = Folder::with([("empty.py", "")]);
    let operators = "+ - * / // % ** << >> & | ^".split(' ');
    for (number, operator) in operators.enumerate() {
        let code = TOTAL.replace(" * ", &format!(" {operator} "));
        folder.write(&format!("a{number}.py"), &code);
        folder.write(&format!("b{number}.py"), &code);
    }
    let listed = |arguments| {
        let text = folder.run(arguments).exits(0).stdout;
        text.lines().filter(|line| line.starts_with('#')).count()
    };
    assert_eq!((listed("scan"), listed("scan --top 11")), (10, 11));
}
