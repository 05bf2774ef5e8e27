//! One table of changes, against every way to say what the code was before.

use std::process::Command;

use serde_json::json;

use crate::support::{Folder, Run, Server, clones, column, function};

type Files = Vec<(&'static str, String)>;

fn old_clone() -> String {
    function(1, 12)
}

fn base() -> Files {
    vec![
        ("a.py", function(2, 6) + &old_clone()),
        ("b.py", old_clone() + &function(3, 6)),
        ("c.py", function(4, 6)),
        ("d.py", function(5, 6)),
    ]
}

fn without_statement(code: &str) -> String {
    let victim = code
        .lines()
        .skip(6)
        .find(|line| line.contains(".add(") || line.contains(".get("))
        .unwrap();
    code.replacen(&format!("{victim}\n"), "", 1)
}

/// The name of a change, whether it passes, and the files that it writes. An empty file is deleted.
fn changes() -> Vec<(&'static str, bool, Files)> {
    let both = |edit: &dyn Fn(&str) -> String| {
        vec![
            ("a.py", function(2, 6) + &edit(&old_clone())),
            ("b.py", edit(&old_clone()) + &function(3, 6)),
        ]
    };
    vec![
        ("nothing", true, vec![]),
        ("new code", true, vec![("new.py", function(6, 8))]),
        (
            "reindent and comment",
            true,
            both(&|code| code.replace("    ", "\t").replace(":\n", ":  # why\n")),
        ),
        (
            "rename inside",
            true,
            vec![(
                "b.py",
                old_clone().replace("alpha", "first") + &function(3, 6),
            )],
        ),
        ("shrink both", true, both(&without_statement)),
        (
            "fix both",
            true,
            both(&|code| {
                code.replacen(
                    "    while",
                    "    assert alpha is not None, 'missing'\n    while",
                    1,
                )
            }),
        ),
        (
            "move a copy",
            true,
            vec![
                ("b.py", function(3, 6)),
                ("c.py", function(4, 6) + &old_clone()),
            ],
        ),
        (
            "rename a file",
            true,
            vec![
                ("b.py", String::new()),
                ("e.py", old_clone() + &function(3, 6)),
            ],
        ),
        (
            "one more copy",
            false,
            vec![(
                "c.py",
                function(4, 6) + &old_clone().replace("alpha", "first"),
            )],
        ),
        (
            "one more copy in the same file",
            false,
            vec![("b.py", old_clone() + &function(3, 6) + &old_clone())],
        ),
        (
            "copy of an unchanged file",
            false,
            vec![("new.py", function(5, 6))],
        ),
        (
            "two new copies",
            false,
            vec![("new.py", function(6, 6)), ("newer.py", function(6, 6))],
        ),
        (
            "move one and add one",
            false,
            vec![
                ("b.py", function(3, 6)),
                ("new.py", old_clone()),
                ("newer.py", old_clone()),
            ],
        ),
    ]
}

fn apply(folder: &Folder, files: Files) {
    for (path, content) in files {
        if content.is_empty() {
            std::fs::remove_file(folder.join(path)).unwrap()
        } else {
            folder.write(path, content)
        }
    }
}

pub fn git(folder: &Folder, arguments: &str) {
    let mut git = Command::new("git");
    git.current_dir(folder.path()).args([
        "-c",
        "user.name=Test",
        "-c",
        "user.email=test@example.invalid",
        "-c",
        "commit.gpgsign=false",
    ]);
    Run::of(git.args(arguments.split(' '))).exits(0);
}

pub fn repository() -> Folder {
    let folder = Folder::with(base());
    for arguments in ["init -b main", "add .", "commit -m base"] {
        git(&folder, arguments);
    }
    folder
}

fn judges_every_change(flags: &str) {
    for (name, passes, files) in changes() {
        let folder = repository();
        if flags.contains("--baseline") {
            folder.run("scan --write-baseline clones.json").exits(0);
        }
        apply(&folder, files);
        let run = folder.run(&format!("check {flags}"));
        assert_eq!(
            run.status,
            i32::from(!passes),
            "{name}: {}{}",
            run.stdout,
            run.stderr
        );
    }
}

fn server_with_base() -> Server {
    let server = Server::start();
    for (path, content) in &base() {
        server.put(path, content);
    }
    server
}

#[test]
fn git_says_what_is_new() {
    judges_every_change("--since main");
    judges_every_change("--since main --near");
}

#[test]
fn a_baseline_says_what_is_new() {
    judges_every_change("--baseline clones.json");
}

#[test]
fn a_corpus_says_what_is_new() {
    let server = server_with_base();
    judges_every_change(&format!("--server {} --corpus c", server.url));
    judges_every_change(&format!("--server {} --corpus c --since main", server.url));
}

#[test]
fn a_corpus_is_found_wherever_it_was_pushed_from() {
    for (pushed, checked_in, path) in [("sub", ".", "sub"), (".", "sub", ".")] {
        for since in ["", "--since main"] {
            let (server, folder) = (
                Server::start(),
                Folder::with(
                    base()
                        .into_iter()
                        .map(|(path, code)| (format!("sub/{path}"), code)),
                ),
            );
            for arguments in ["init -b main", "add .", "commit -m base"] {
                git(&folder, arguments);
            }
            let remote = format!("--server {} --corpus c", server.url);
            folder.run(&format!("push {pushed} {remote}")).exits(0);
            let check = || {
                Run::of(
                    folder
                        .command(&format!("check {path} {since} {remote} --format json"))
                        .current_dir(folder.join(checked_in)),
                )
            };
            folder.write("sub/c.py", function(4, 6) + "x = 1\n");
            std::fs::rename(folder.join("sub/d.py"), folder.join("sub/moved.py")).unwrap();
            check().exits(0);
            folder.write("sub/new.py", old_clone());
            let paths = column(&check().exits(1).json()["clones"][0]["occurrences"], "path");
            assert_eq!(paths[0], format!("{path}/new.py").trim_start_matches("./"));
        }
    }
}

#[test]
fn a_check_that_cannot_be_trusted_says_so() {
    let folder = repository();
    folder
        .run("scan --write-baseline clones.json --min-tokens 100 --keep tables")
        .exits(0);
    folder
        .run("check --baseline clones.json")
        .fails_with("written with `--min-tokens 100 --keep tables`");
    folder
        .run("check --baseline clones.json --keep tables,tables --min-tokens 100")
        .exits(0);
    for flags in [
        "--since main",
        "--baseline clones.json --keep tables --min-tokens 100",
    ] {
        folder
            .run(&format!("check {flags} --include nothing"))
            .fails_with("no source file");
    }
    folder
        .run("scan --fail-over 5 --include nothing")
        .fails_with("no source file");
}

#[test]
fn a_changed_file_that_was_not_read_is_an_error_unless_nobody_wrote_it() {
    let (folder, server) = (repository(), server_with_base());
    let remote = format!("--server {} --corpus c", server.url);
    let nested: String = (0..600)
        .map(|depth| " ".repeat(depth) + "if x:\n")
        .collect();
    let fatal = format!("{nested}{}s = 'text'\n", " ".repeat(600));
    let large = function(6, 200);
    for (content, error) in [
        (
            format!(
                "# Code generated by a tool. DO NOT EDIT.\n{}",
                large.repeat(4)
            ),
            None,
        ),
        ("x = 1; ".repeat(30_000), None),
        (large.repeat(30), Some("--max-file-bytes")),
        (fatal, Some("the parser crashed")),
    ] {
        let limit = if content.starts_with("if") {
            1 << 20
        } else {
            9_000
        };
        folder.write("new.py", content);
        for flags in ["--since main", &remote] {
            let check = format!("check {flags} --max-file-bytes {limit}");
            match error {
                Some(error) => folder.run(&check).fails_with(error),
                None => drop(folder.run(&check).exits(0)),
            }
            folder.run(&format!("{check} --exclude new.py")).exits(0);
        }
    }
    git(&folder, "add .");
    git(&folder, "commit -m fatal");
    folder.run("check --since main").exits(0);
}

#[test]
fn in_ci_paths_start_at_the_checkout_and_the_log_has_the_verdict() {
    let folder = repository();
    for path in ["sub/x.py", "sub/y.py"] {
        folder.write(path, function(6, 6));
    }
    let mut check = folder.command("check --since main --format gitlab --output ../out");
    let run = Run::of(
        check
            .current_dir(folder.join("sub"))
            .env("CI_PROJECT_DIR", folder.path()),
    )
    .exits(1);
    assert_eq!(run.stderr, "The change adds 1 clone.\n");
    assert!(
        std::fs::read_to_string(folder.join("out"))
            .unwrap()
            .contains(r#""path": "sub/x.py""#)
    );
}

#[test]
fn the_change_starts_at_the_merge_base_and_only_the_new_copy_is_blamed() {
    let folder = repository();
    git(&folder, "checkout -b topic");
    git(&folder, "checkout main");
    git(&folder, "rm b.py");
    git(&folder, "commit -m removed");
    git(&folder, "checkout topic");
    folder.run("check --since main").exits(0);

    folder.write("sub/new.py", old_clone());
    git(&folder, "add .");
    git(&folder, "commit -m copy");
    for paths in [".", "sub/new.py"] {
        let report = folder
            .run(&format!("check {paths} --since main --format json"))
            .exits(1)
            .json();
        assert_eq!(
            column(&report["clones"][0]["occurrences"], "added"),
            ["false", "false", "true"]
        );
    }
    assert_eq!(
        column(
            &folder.run("check --since main --format gitlab").json(),
            "severity"
        ),
        ["major"]
    );
    folder.run("check sub --since main").exits(0);
}

#[test]
fn missing_history_is_explained() {
    let origin = repository();
    git(&origin, "commit --allow-empty -m second");
    let clone = Folder::new();
    git(
        &clone,
        &format!("clone --depth 1 file://{} .", origin.path().display()),
    );
    clone
        .run("check --since HEAD~1")
        .fails_with("fetch-depth: 0");
    origin
        .run("check --since nowhere")
        .fails_with("no commit \"nowhere\"");
    Folder::new()
        .run("check --since main")
        .fails_with("--baseline");
    origin.run("check").fails_with("--since");
}

#[test]
fn several_corpora_are_checked_and_named() {
    let server = server_with_base();
    server.post("/corpora", json!({"name": "library"})).is(201);
    server
        .send("PUT", "/corpora/library/files/util.py", function(7, 6))
        .is(201);
    let folder = Folder::with(
        base()
            .into_iter()
            .chain([("util.py", function(7, 6))])
            .map(|(path, code)| (format!("app/{path}"), code)),
    );
    let check = |corpora: &str| {
        folder.run(&format!(
            "check app --server {} {corpora} --format json",
            server.url
        ))
    };
    check("--corpus c").exits(0);
    let report = check("--corpus c --foreign-corpus library").exits(1).json();
    assert_eq!(
        column(&report["clones"][0]["occurrences"], "path"),
        ["app/util.py", "util.py"]
    );
    assert_eq!(
        (
            clones(&report).len(),
            &report["clones"][0]["occurrences"][1]["corpus"]
        ),
        (1, &json!("library"))
    );
    check("--corpus c,missing").fails_with("no corpus \"missing\"");
    server
        .post("/corpora/c/gate", json!({"files": [], "neer": true}))
        .is_problem(422, "`neer`");
}

#[test]
fn a_silent_or_busy_server_is_tried_again_and_is_never_a_pass() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    let mock = std::thread::spawn(move || {
        let (mut busy, _) = listener.accept().unwrap();
        std::io::Write::write_all(
            &mut busy,
            b"HTTP/1.1 503 Busy\r\nretry-after: 0\r\nconnection: close\r\n\
              content-length: 0\r\n\r\n",
        )
        .unwrap();
        let (mut silent, _) = listener.accept().unwrap();
        std::io::copy(&mut silent, &mut std::io::sink()).unwrap()
    });
    let run = repository().run(&format!(
        "check --since main --server {url} --corpus c --retries 1 --timeout 1"
    ));
    assert!(
        run.stderr.contains("503") && run.stderr.contains("trying again"),
        "{}",
        run.stderr
    );
    run.fails_with("timeout");
    assert!(mock.join().unwrap() > 0);
}
