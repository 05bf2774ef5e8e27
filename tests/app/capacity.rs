//! A server at its limits of memory, queues and time.

use std::io::Read;

use serde_json::json;

use crate::support::{Server, TOTAL, eventually, function, zip};

#[test]
fn idle_corpora_are_evicted_and_reloaded_and_one_that_cannot_fit_is_refused() {
    let server = Server::with_flags("--max-memory-bytes 1500000");
    let code = |corpus: u64| function(corpus, 800);
    for corpus in 0..4 {
        server
            .post("/corpora", json!({"name": corpus.to_string()}))
            .is(201);
        eventually(|| {
            (server
                .send(
                    "PUT",
                    &format!("/corpora/{corpus}/files/a.py"),
                    code(corpus),
                )
                .status
                < 300)
                .then_some(())
        });
    }
    for corpus in 0..4 {
        assert_eq!(
            server
                .post(
                    &format!("/corpora/{corpus}/search"),
                    json!({"code": function(corpus, 5)})
                )
                .json()["total"],
            1
        );
        assert!(server.metric("memory_used_bytes") <= 1_500_000);
    }
    assert!(server.log().contains("evicted") && server.metric("corpora_loaded") < 4);
    server
        .send(
            "POST",
            "/corpora/c/uploads",
            zip((0..3).map(|n| (format!("{n}.py"), code(n)))),
        )
        .is_problem(413, "--max-memory-bytes");
    assert_eq!(server.get("/corpora/c").json()["files"], 0);
}

/// `REPLACEMENTS=10000 cargo test --release replaced` runs the long version.
#[test]
fn a_file_replaced_again_and_again_takes_bounded_space() {
    let replacements = std::env::var("REPLACEMENTS").map_or(200, |count| count.parse().unwrap());
    let server = Server::on_sqlite();
    for version in 0..replacements {
        server.put("a.py", function(version, 60));
    }
    assert_eq!(server.found(&function(replacements - 1, 60)), ["a.py"]);
    assert!(server.metric("memory_used_bytes") < 1 << 20);
    assert!(
        server
            .folder
            .join("data/catalogue.sqlite3")
            .metadata()
            .unwrap()
            .len()
            < 1 << 18
    );
}

#[test]
fn full_queues_and_slow_requests_are_refused_with_retry_after() {
    let server =
        Server::with_flags("--max-requests 4 --max-queued-reports 0 --max-request-seconds 3");
    let mut stalled = server.begin_put("a.py", 10);
    let refusals = [
        (
            server.send("PUT", "/corpora/c/files/b.py", TOTAL),
            503,
            "--max-requests",
        ),
        (
            server.post("/corpora/c/reports", json!({"kind": "clones"})),
            429,
            "--max-queued-reports",
        ),
    ];
    for (reply, status, flag) in refusals {
        reply.is_problem(status, flag);
        assert!(reply.headers.contains_key("retry-after"));
    }
    assert!(
        server.found(TOTAL).is_empty(),
        "searches have places of their own"
    );

    let mut answer = String::new();
    stalled.read_to_string(&mut answer).unwrap();
    assert!(
        answer.contains("503") && answer.contains("--max-request-seconds"),
        "{answer}"
    );
    eventually(|| (server.send("PUT", "/corpora/c/files/b.py", TOTAL).status == 201).then_some(()));
    assert_eq!(
        server
            .metric(r#"http_requests_total{route="/api/v1/corpora/{name}/reports",status="429"}"#),
        1
    );
}
