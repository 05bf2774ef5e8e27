//! Reports that a server makes in the background: stored, paged and cancelled.

use serde_json::json;

use crate::support::{Folder, Server, TOTAL, clones, column, function, zip};

#[test]
fn a_clone_report_equals_a_scan_and_is_stored_and_paged() {
    let files = [
        ("a.py", TOTAL.into()),
        ("b.py", TOTAL.into()),
        ("c.py", function(1, 9)),
        ("d.py", function(1, 9)),
    ];
    let mut server = Server::start();
    server
        .send("POST", "/corpora/c/uploads", zip(files.clone()))
        .is(200);
    let report = server.report(json!({"kind": "clones", "min_tokens": 40}));
    assert_eq!(
        (&report["status"], &report["progress"]),
        (&json!("done"), &json!(1.0))
    );
    assert_eq!(
        report["result"],
        Folder::with(files).json("scan . --min-tokens 40")
    );

    server.send("DELETE", "/corpora/c/files/a.py", "").is(204);
    server.restart();
    let route = format!("/reports/{}", report["id"]);
    let page = server.get(&format!("{route}?offset=1&limit=1")).json();
    assert_eq!(
        (
            clones(&page["result"]),
            &page["result"]["summary"]["clones"]
        ),
        (vec!["a.py:1-8 b.py:1-8".into()], &json!(2))
    );

    server
        .send("POST", &format!("{route}/cancel"), "")
        .is_problem(409, "ended already");
    server.send("DELETE", &route, "").is(204);
    server.get(&route).is_problem(404, "no report");
    server
        .post(
            "/corpora/c/reports",
            json!({"kind": "clones", "neer": true}),
        )
        .is_problem(422, "neer");
    server
        .post("/corpora/c/reports", json!({"kind": "other"}))
        .is_problem(422, "clones");
}

/// A server whose reports take long enough that the last of several is still waiting.
fn server_with_queue() -> (Server, String) {
    let server = Server::on_sqlite();
    server
        .send(
            "POST",
            "/corpora/c/uploads",
            zip((0..100).map(|n| (format!("{n}.py"), function(n, 100)))),
        )
        .is(200);
    let started: Vec<_> = (0..6)
        .map(|_| {
            server
                .post(
                    "/corpora/c/reports",
                    json!({"kind": "clones", "near": true}),
                )
                .json()
        })
        .collect();
    (server, format!("/reports/{}", started[5]["id"]))
}

#[test]
fn a_waiting_report_can_be_cancelled_and_an_interrupted_one_fails_visibly() {
    let (mut server, last) = server_with_queue();
    assert_eq!(
        server.send("POST", &format!("{last}/cancel"), "").json()["status"],
        "cancelled"
    );
    server.restart();
    let list = server.get("/corpora/c/reports?limit=2").json();
    assert_eq!(column(&list["reports"], "status"), ["cancelled", "failed"]);
    assert!(
        list["reports"][1]["error"]
            .as_str()
            .unwrap()
            .contains("start it again")
    );
}
