//! A server's data through kills, damage, backups and other versions.

use std::collections::BTreeMap;
use std::time::Duration;

use serde_json::json;

use crate::support::{Folder, Server, TOTAL, clones, column, eventually, function, zip};

/// `KILLS=200 cargo test --release acknowledged` runs the long version.
#[test]
fn acknowledged_batches_survive_kills_and_others_are_whole_or_absent() {
    let kills = std::env::var("KILLS").map_or(8, |kills| kills.parse().unwrap());
    let (mut server, mut random) = (Server::start(), fastrand::Rng::with_seed(1));
    let (mut next, mut acknowledged) = (0u64, BTreeMap::new());
    let content = |version: u64| format!("version = {version}\n{}", function(version, 20));
    for _ in 0..kills {
        let (child, pause) = (&server.child, Duration::from_micros(random.u64(..250_000)));
        std::thread::scope(|scope| {
            scope.spawn(|| (std::thread::sleep(pause), child.lock().unwrap().kill()));
            loop {
                let batch =
                    zip((0..5).map(|file| (format!("{}/{file}.py", next % 10), content(next))));
                next += 1;
                let Ok(reply) = server.try_raw("POST", "/api/v1/corpora/c/uploads", &[], &batch)
                else {
                    break;
                };
                acknowledged.insert((next - 1) % 10, (reply.is(200), next - 1).1);
            }
        });
        server.restart();
        for folder in 0..10 {
            let stored: Vec<_> = (0..5)
                .map(|file| server.get(&format!("/corpora/c/files/{folder}/{file}.py")))
                .map(|reply| (reply.status == 200).then(|| reply.text()))
                .collect();
            assert!(
                stored.iter().all(|file| *file == stored[0]),
                "half a batch in {folder}"
            );
            if folder == (next - 1) % 10 && stored[0] == Some(content(next - 1)) {
                acknowledged.insert(folder, next - 1);
            }
            assert_eq!(
                stored[0],
                acknowledged.get(&folder).map(|&version| content(version))
            );
            if let Some(code) = &stored[0] {
                assert_eq!(server.found(code).len(), 5);
            }
        }
    }
    assert!(!acknowledged.is_empty());
}

#[test]
fn a_second_server_on_the_same_folder_is_refused() {
    Server::on_sqlite()
        .folder
        .run("serve --data data --listen 127.0.0.1:0")
        .fails_with("another Clonehound server");
}

#[test]
fn a_catalogue_from_a_newer_version_is_refused_and_a_damaged_token_cache_is_rebuilt() {
    let mut server = Server::on_sqlite();
    server.put("a.py", TOTAL);
    server.put("b.py", function(1, 5));
    server.kill();
    server.execute(
        "UPDATE token_streams SET stream = x'0102030405' WHERE rowid = 1; \
         UPDATE token_streams SET tokenizer_version = 0 WHERE rowid = 2",
    );
    server.restart();
    assert_eq!(
        [server.found(TOTAL), server.found(&function(1, 5))],
        [["a.py"], ["b.py"]]
    );
    server.kill();
    server.execute(
        "INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time) \
         VALUES (999, '', 1, x'', 0)",
    );
    server
        .folder
        .run("serve --data data --listen 127.0.0.1:0")
        .fails_with("newer version");
}

#[test]
fn cached_tokens_are_not_used_for_another_reading_of_the_same_bytes() {
    let mut server = Server::with_flags("--encoding windows-1252");
    let notebook = json!({"cells": [{"cell_type": "code", "source": TOTAL}]}).to_string();
    server.put("a.ipynb", &notebook);
    server.put("b.py", &notebook);
    server.put("c.py", b"del a\xd7b");
    server.restart();
    assert_eq!(
        [server.found(TOTAL), server.found("del a × b")],
        [["a.ipynb"], ["c.py"]]
    );
    server.flags = "--encoding windows-1251".into();
    server.restart();
    assert!(server.found("del a × b").is_empty());
    assert_eq!(
        server.get("/corpora/c/files").json()["files"][2]["tokens"],
        2
    );
}

#[test]
fn a_backup_taken_while_serving_is_restored() {
    let (server, target) = (Server::start(), Folder::new());
    server.put("a.py", TOTAL);
    let file = target.join("backup.sqlite3");
    server
        .folder
        .run(&format!("backup {} --data data", file.display()))
        .exits(0);
    server
        .folder
        .run(&format!("backup {} --data data", file.display()))
        .fails_with("exists already");
    server.put("later.py", TOTAL);
    target.write("junk", "no database ".repeat(100));
    target
        .run("restore junk --data data")
        .fails_with("not a database");
    target.run("restore backup.sqlite3 --data data").exits(0);
    target
        .run("restore backup.sqlite3 --data data")
        .fails_with("already: choose an empty one");
    assert_eq!(Server::in_folder(target, "").found(TOTAL), ["a.py"]);
}

/// The fixtures are what a release stored. They are never made again: a new format adds new ones.
#[test]
fn what_version_0_1_stored_opens_whole() {
    let catalogue = include_bytes!("../fixtures/catalogue-0.1.sqlite3");
    let restored = Folder::with([("old/catalogue.sqlite3", catalogue)]);
    restored.run("restore old --data data").exits(0);
    assert_holds_what_0_1_stored(restored);
    assert_holds_what_0_1_stored(Folder::with([("data/catalogue.sqlite3", catalogue)]).on_sqlite());

    let project = Folder::with([
        ("a.py", TOTAL),
        ("b.py", TOTAL),
        ("clones.json", include_str!("../fixtures/baseline-0.1.json")),
    ]);
    project.run("check --baseline clones.json").exits(0);
    project.write("c.py", TOTAL);
    project.run("check --baseline clones.json").exits(1);
}

fn assert_holds_what_0_1_stored(folder: Folder) {
    assert_eq!(
        column(&folder.json("token list --data data")["tokens"], "right"),
        ["check"]
    );
    folder.run("token revoke ci --data data").exits(0);
    let server = Server::in_folder(folder, "");
    assert_eq!(
        column(&server.get("/corpora").json()["corpora"], "files"),
        ["6", "6"]
    );
    assert_eq!(
        server
            .post(
                "/corpora/demo/search",
                json!({"code": "sum += row.cost * row.count"})
            )
            .json()["total"],
        2
    );
    assert_eq!(clones(&server.get("/reports/1").json()["result"]).len(), 3);
    assert_eq!(
        server.get("/reports/2").json()["result"]["pairs"][0]["b"],
        "example-b"
    );
    assert_eq!(
        server.get("/reports/2/reviews").json()["reviews"]["1"],
        json!({"verdict": "confirmed", "note": "kept"})
    );
    assert!(
        server
            .raw("GET", "/reports/2/pairs/1", &[], b"")
            .text()
            .contains("strip_marks")
    );
}

#[cfg(target_os = "linux")]
mod processes {
    use std::io::{Read, Write};

    use rustix::process::{Pid, Resource, Rlimit, Signal, kill_process, prlimit};

    use super::*;

    fn pid(server: &Server) -> Pid {
        Pid::from_child(&server.child.lock().unwrap())
    }

    fn workers(server: &Server) -> Vec<Pid> {
        let threads =
            std::fs::read_dir(format!("/proc/{}/task", pid(server).as_raw_nonzero())).unwrap();
        let children: String = threads
            .filter_map(|thread| std::fs::read_to_string(thread.ok()?.path().join("children")).ok())
            .collect();
        children
            .split_whitespace()
            .filter_map(|child| Pid::from_raw(child.parse().unwrap()))
            .collect()
    }

    #[test]
    fn a_hung_worker_is_replaced_and_workers_end_with_their_parent() {
        let mut server = Server::with_flags("--max-parse-seconds 2");
        server.put("a.py", TOTAL);
        kill_process(workers(&server)[0], Signal::STOP).unwrap();
        server
            .send("PUT", "/corpora/c/files/b.py", TOTAL)
            .is_problem(422, "did not finish");
        server.put("b.py", TOTAL);
        let workers = workers(&server);
        assert_eq!(workers.len(), 1);
        server.kill();
        let state =
            || std::fs::read_to_string(format!("/proc/{}/stat", workers[0].as_raw_nonzero()));
        eventually(|| {
            state()
                .map_or(true, |state| state.contains(") Z "))
                .then_some(())
        });
    }

    #[test]
    fn sigterm_lets_a_request_in_progress_finish() {
        let mut server = Server::start();
        let mut request = server.begin_put("a.py", TOTAL.len());
        kill_process(pid(&server), Signal::TERM).unwrap();
        eventually(|| server.log().contains("stopping").then_some(()));
        request.write_all(TOTAL.as_bytes()).unwrap();
        let mut answer = String::new();
        request.read_to_string(&mut answer).unwrap();
        assert!(
            answer.contains("201 Created")
                && server.child.lock().unwrap().wait().unwrap().success(),
            "{answer}"
        );
        server.restart();
        assert_eq!(server.found(TOTAL), ["a.py"]);
    }

    /// A limit on file size stands in for the disk, since it needs no privilege.
    #[test]
    fn a_full_disk_is_named_and_leaves_catalogue_and_index_in_agreement() {
        let server = Server::on_sqlite();
        server.put("a.py", TOTAL);
        let limit = |current| {
            prlimit(
                Some(pid(&server)),
                Resource::Fsize,
                Rlimit {
                    current,
                    maximum: None,
                },
            )
            .unwrap()
        };
        let large = function(1, 10) + &"#".repeat(2_000_000);
        limit(Some(1 << 20));
        server
            .send("PUT", "/corpora/c/files/a.py", &large)
            .is_problem(507, "disk is full");
        assert_eq!(
            (
                server.found(TOTAL).len(),
                server.found(&function(1, 10)).len()
            ),
            (1, 0)
        );
        assert_eq!(server.get("/corpora/c/files/a.py").text(), TOTAL);
        limit(None);
        server.put("a.py", &large);
        assert_eq!(
            (
                server.found(TOTAL).len(),
                server.found(&function(1, 10)).len()
            ),
            (0, 1)
        );
    }
}
