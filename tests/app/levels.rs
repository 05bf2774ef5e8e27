//! Errors and notes from outside: flags, `clonehound.toml`, the gate route and old baselines.

use serde_json::json;

use crate::gate::{git, repository};
use crate::support::{Folder, Server, TOTAL, clones, column, function};

#[test]
fn a_note_fails_only_when_asked_to() {
    let folder = repository();
    folder.write("tests/copy.py", function(5, 6));
    let report = folder.json("check --since main");
    assert_eq!(report["passed"], true);
    assert_eq!(column(&report["clones"], "level"), ["note"]);
    assert_eq!(column(&report["clones"], "in_tests"), ["true"]);
    folder.run("check --since main --fail-on any").exits(1);
    folder.run("check --since main --tests !tests").exits(1);
    folder.run("check --since main --tests [a").fails_with("[a");
    folder.write("clonehound.toml", "fail_on = 'any'");
    folder.run("check --since main").exits(1);
    folder.run("check --since main --fail-on errors").exits(0);
}

#[test]
fn an_accepted_id_holds_until_another_copy_is_added() {
    let folder = repository();
    folder.write("copy.py", function(5, 6));
    let report = folder
        .run("check --since main --format json")
        .exits(1)
        .json();
    folder.write(
        "clonehound.toml",
        format!("accept = [{}]", report["clones"][0]["id"]),
    );
    folder.run("check --since main --fail-on any").exits(0);
    git(&folder, "add .");
    git(&folder, "commit -m accepted");
    folder.write("third.py", function(5, 6));
    folder.run("check --since main").exits(1);
}

#[test]
fn across_keeps_the_clones_that_lie_in_several_paths() {
    let (inside, shared) = (function(1, 6), function(2, 6));
    let folder = Folder::with([
        ("one/a.py", &inside),
        ("one/b.py", &inside),
        ("one/c.py", &shared),
        ("one-more/d.py", &shared),
    ]);
    assert_eq!(clones(&folder.json("scan one one-more")).len(), 2);
    let across = folder.json("scan one one-more --across");
    assert_eq!(clones(&across).len(), 1);
    assert_eq!(
        column(&across["clones"][0]["occurrences"], "path"),
        ["one-more/d.py", "one/c.py"]
    );
}

#[test]
fn the_route_gives_a_verdict_and_finds_a_copy_that_was_documented_and_reformatted() {
    let server = Server::start();
    server.put("a.py", TOTAL);
    let dressed = TOTAL
        .replace("rate):\n", "rate,):\n    'The sum.'\n")
        .replace("0.05", "0.05;")
        .replace(", 2)", ", 2,)");
    let gate = |path: &str, fail_on: &str| {
        let request = json!({"files": [{"path": path, "content": dressed}], "fail_on": fail_on});
        let report = server.post("/corpora/c/gate", request).is(200).json();
        assert_eq!(
            report["clones"][0]["occurrences"][1]["functions"],
            json!(["total"])
        );
        report["passed"].clone()
    };
    assert_eq!(gate("b.py", "errors"), false);
    assert_eq!(gate("test_b.py", "errors"), true);
    assert_eq!(gate("test_b.py", "any"), false);
}

#[test]
fn a_baseline_of_the_first_release_covers_its_code_and_no_further_copy() {
    let samples = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/src/detect/clones/tests/samples"
    );
    let sample = |extension| std::fs::read(format!("{samples}/settle.{extension}.txt")).unwrap();
    let folder = Folder::with([(
        "clones.json",
        include_str!("../fixtures/baseline-0.1-samples.json"),
    )]);
    let extensions = ["java", "js", "py", "rb", "rs"];
    for extension in extensions {
        folder.write(&format!("a.{extension}"), sample(extension));
        folder.write(&format!("b.{extension}"), sample(extension));
    }
    folder
        .run("check --baseline clones.json --fail-on any")
        .exits(0);
    for extension in extensions {
        folder.write(&format!("c.{extension}"), sample(extension));
    }
    let report = folder
        .run("check --baseline clones.json --format json")
        .exits(1)
        .json();
    assert_eq!(report["summary"]["errors"], extensions.len());
}
