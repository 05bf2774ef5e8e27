//! `search` in folders and on a server, and `push`, which fills a corpus from a folder.

use serde_json::json;

use crate::support::{Folder, Run, Server, TOTAL, column, renamed_total};

#[test]
fn search_reads_folders_and_names_what_it_skips() {
    let folder = Folder::with([
        ("snippet.py", TOTAL),
        ("src/a.py", &renamed_total()),
        ("src/notes.md", ""),
        ("src/b.rs", TOTAL),
    ]);
    let run = folder.run("search snippet.py src").exits(0);
    let expected = "src/a.py:1-8  result -> sum, total -> estimate\n1 match\n\
        Skipped src/notes.md: not in a supported language\n";
    assert_eq!(run.stdout, expected);
    assert_eq!(folder.json("search snippet.py")["total"], 2);
    assert!(
        folder
            .run("search snippet.py src --language go")
            .stderr
            .contains("no Go file")
    );
    folder
        .run("search snippet.py src --server http://127.0.0.1:1")
        .fails_with("no paths");
    folder.write("longer.py", format!("{TOTAL}import os"));
    let part = json!({"start_line": 1, "start_column": 1, "end_line": 8, "end_column": 62});
    assert_eq!(
        folder.json("search longer.py src")["partial"][0]["snippet"],
        part
    );
    folder
        .run("search snippet.py missing")
        .fails_with("cannot read missing");
    folder.write("empty.py", "\n");
    folder.run("search empty.py src").fails_with("empty");
}

#[test]
fn a_search_without_a_corpus_covers_all_with_the_closest_match_first() {
    let server = Server::start();
    server.post("/corpora", json!({"name": "z"})).is(201);
    server.put("a.py", renamed_total());
    server.put("b.py", TOTAL.replace("100", "200"));
    server.send("PUT", "/corpora/z/files/z.py", TOTAL).is(201);
    let paths = |route, request| column(&server.post(route, request).json()["matches"], "path");
    assert_eq!(
        paths("/search", json!({"code": TOTAL})),
        ["z.py", "b.py", "a.py"]
    );
    assert_eq!(
        paths("/search", json!({"code": TOTAL, "offset": 1, "limit": 1})),
        ["b.py"]
    );
    assert_eq!(
        paths("/corpora/c/search", json!({"code": TOTAL})),
        ["a.py", "b.py"]
    );
    let closest = json!({"code": TOTAL, "order": "closest"});
    assert_eq!(paths("/corpora/c/search", closest), ["b.py", "a.py"]);

    let folder = Folder::with([("snippet.py", TOTAL)]);
    let command = format!("search snippet.py --server {}", server.url);
    let run = Run::of(
        folder
            .command(&command)
            .env("CLONEHOUND_SERVER", &server.url),
    );
    assert!(run.exits(0).stdout.starts_with("[z] z.py:1-8"));
    let by_path = folder.json(&format!("{command} --order path"));
    assert_eq!(column(&by_path["matches"], "corpus"), ["c", "c", "z"]);
}

#[test]
fn a_name_does_not_match_the_start_of_a_python_block() {
    let folder = Folder::with([
        ("snippet.py", "max(x, y)"),
        (
            "src/a.py",
            "def f(p):\n    (a, b) = p\n    return min(a, b)\n",
        ),
    ]);
    let matches = &folder.json("search snippet.py src")["matches"];
    assert_eq!(column(matches, "start_line"), ["3"]);
}

#[test]
fn push_makes_the_corpus_equal_to_the_folder() {
    let server = Server::with_flags("--max-body-bytes 3000");
    let names = ["a.py", "b.py", "dir/ü #?%.py", "gone.py", "ignored.py"];
    let folder = Folder::with(names.map(|name| (format!("project/{name}"), TOTAL)));
    folder.write("project/.gitignore", "ignored.py");
    let remote = format!("--server {} --corpus new", server.url);
    let push = || {
        let summary = folder.json(&format!("push project {remote}"));
        json!([summary["stored"], summary["unchanged"], summary["deleted"]])
    };
    assert_eq!(push(), json!([4, 0, 0]));
    folder.write("project/a.py", "x = 1");
    for name in ["gone.py", "dir/ü #?%.py"] {
        std::fs::remove_file(folder.join("project").join(name)).unwrap();
    }
    assert_eq!(push(), json!([1, 1, 2]));
    assert_eq!(push(), json!([0, 2, 0]));

    let search = Run::of(
        folder
            .command("search project/b.py --corpus new --format json")
            .env("CLONEHOUND_SERVER", &server.url),
    );
    assert_eq!(column(&search.json()["matches"], "path"), ["b.py"]);
}

#[test]
fn push_heeds_the_configuration_and_empties_no_corpus_by_accident() {
    let server = Server::start();
    let folder = Folder::with(["{{name}}/a.py", "~vendor/b.py"].map(|path| (path, TOTAL)));
    folder.write("clonehound.toml", "exclude = ['~vendor']");
    folder.write("binary.py", [0, 1, 2].repeat(20));
    let push = |flags: &str| {
        folder.run(&format!(
            "push --server {}/api/v1 --corpus c {flags}",
            server.url
        ))
    };
    assert!(push("").exits(0).stdout.contains("binary.py"));
    assert_eq!(
        server.report(json!({"kind": "clones"}))["result"]["skipped"],
        json!([])
    );
    push("--include *.pyy").fails_with("--allow-empty");
    assert_eq!(server.found(TOTAL), ["{{name}}/a.py"]);
    push("--include *.pyy --allow-empty").exits(0);
    assert!(server.found(TOTAL).is_empty());
}

#[test]
fn a_server_that_is_gone_or_refuses_is_an_error() {
    let mut server = Server::start();
    let folder = Folder::with([("a.py", TOTAL)]);
    folder
        .run(&format!(
            "search a.py --server {} --corpus none",
            server.url
        ))
        .fails_with("no corpus \"none\"");
    server.kill();
    folder
        .run(&format!(
            "push . --server {} --corpus c --retries 0",
            server.url
        ))
        .fails_with("cannot reach");
}
