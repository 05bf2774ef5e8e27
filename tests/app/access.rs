//! Who may do what on a server: tokens, their rights, and what must not leak.

use serde_json::{Value, json};

use crate::support::{Folder, Server, TOTAL, column, renamed_total};

fn token(server: &Server, arguments: &str) -> String {
    format!(
        "Bearer {}",
        server
            .folder
            .run(&format!("token create {arguments} --data data"))
            .exits(0)
            .stdout
            .trim()
    )
}

const RIGHTS: [&str; 4] = ["check", "read", "write", "admin"];

/// Every route with the least right that it needs.
/// The walk fails for an API route that is missing here.
const ROUTES: &[(&str, &str)] = &[
    (
        "public",
        "GET /healthz, GET /readyz, GET /openapi.json, GET /api, GET /static/base.css, \
         POST /sign-out",
    ),
    (
        "check",
        "GET /metrics, GET /api/v1/languages, POST /api/v1/corpora/{name}/check, \
         POST /api/v1/corpora/{name}/gate, GET /api/v1/corpora/{name}/files",
    ),
    (
        "read",
        "GET /api/v1/corpora, GET /api/v1/corpora/{name}, \
         GET /api/v1/corpora/{name}/files/{path}, POST /api/v1/corpora/{name}/search",
    ),
    (
        "read",
        "POST /api/v1/search, POST /api/v1/corpora/{name}/search/extend, \
         GET /api/v1/corpora/{name}/reports, \
         GET /api/v1/reports/{id}, GET /api/v1/reports/{id}/reviews",
    ),
    (
        "read",
        "GET /, GET /search, POST /search, GET /corpora/{name}, \
         GET /corpora/{name}/file?path=a.py, GET /reports/{id}, GET /reports/{id}/groups/1, \
         GET /reports/{id}/download, GET /reports/{id}/verdicts.csv, GET /corpora/{name}/class",
    ),
    (
        "write",
        "POST /api/v1/corpora, PUT /api/v1/corpora/{name}/files/{path}, \
         POST /api/v1/corpora/{name}/uploads, POST /api/v1/corpora/{name}/reports",
    ),
    (
        "write",
        "POST /api/v1/reports/{id}/cancel, PUT /api/v1/reports/{id}/reviews/{rank}, \
         DELETE /api/v1/corpora/{name}/files/{path}, DELETE /api/v1/reports/{id}",
    ),
    ("admin", "DELETE /api/v1/corpora/{name}"),
];

fn routes() -> impl Iterator<Item = (&'static str, &'static str)> {
    let each = |&(right, routes): &(&'static str, &'static str)| {
        routes.split(", ").map(move |route| (right, route))
    };
    ROUTES.iter().flat_map(each)
}

#[test]
fn the_table_has_every_route_of_the_api() {
    let document = Server::start().raw("GET", "/openapi.json", &[], b"").json();
    for (path, item) in document["paths"].as_object().unwrap() {
        for method in item.as_object().unwrap().keys() {
            let route = format!("{} {path}", method.to_uppercase());
            assert!(routes().any(|(_, listed)| listed == route), "{route}");
        }
    }
}

/// The corpora that a token is for. The report is made of `c` and `old`.
const SCOPES: [&[&str]; 5] = [&["other"], &["old"], &["c"], &["c", "old"], &[]];

/// What has become of the corpus `old` since the report was made.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Prior {
    Kept,
    Deleted,
    Replaced,
}

/// Returns the tokens too: one that is revoked, and one for each scope and right.
fn server_with_report(prior: Prior) -> (Server, String, [[String; 4]; 5]) {
    let server = Server::start();
    server.post("/corpora", json!({"name": "old"})).is(201);
    server.put("a.py", TOTAL);
    server
        .send("PUT", "/corpora/old/files/classified/a.py", TOTAL)
        .is(201);
    let report = server.report(json!({"kind": "plagiarism", "prior": ["old"]}));
    assert!(report.to_string().contains("classified"));
    if prior != Prior::Kept {
        server.send("DELETE", "/corpora/old", "").is(204);
    }
    if prior == Prior::Replaced {
        server.post("/corpora", json!({"name": "old"})).is(201);
    }
    let revoked = token(&server, "revoked --right admin");
    server
        .folder
        .run("token revoke revoked --data data")
        .exits(0);
    let tokens = SCOPES.map(|scope| {
        let flags: String = scope
            .iter()
            .map(|name| format!(" --corpus {name}"))
            .collect();
        let name = scope.concat();
        RIGHTS.map(|right| token(&server, &format!("{right}-{name} --right {right}{flags}")))
    });
    (server, revoked, tokens)
}

#[test]
fn the_step_before_a_comparison_shows_only_corpora_of_the_token() {
    let (server, _, tokens) = server_with_report(Prior::Kept);
    let page = |token: &str| {
        let headers = [("Authorization", token)];
        server.raw("GET", "/corpora/c/class?prior=old", &headers, b"")
    };
    let (for_one, for_both) = (&tokens[2][1], &tokens[3][1]);
    page(for_one).is(403);
    assert!(page(for_both).is(200).text().contains("classified"));
}

#[test]
fn every_route_meets_every_kind_of_token_also_after_deletions() {
    for prior in [Prior::Kept, Prior::Deleted, Prior::Replaced] {
        let (server, revoked, tokens) = server_with_report(prior);
        for (needed, route) in routes() {
            let (method, path) = route.split_once(' ').unwrap();
            let target = path
                .replace("{name}", "c")
                .replace("{path}", "a.py")
                .replace("{id}", "1")
                .replace("{rank}", "1");
            let body = json!({"code": TOTAL}).to_string();
            let body = if route == "POST /api/v1/search" {
                &*body
            } else {
                ""
            };
            let send = |token: &str| {
                server.raw(
                    method,
                    &target,
                    &[("authorization", token)],
                    body.as_bytes(),
                )
            };
            let refusal = |status: u16| [401, 403].contains(&status).then_some(status);
            let least = RIGHTS.iter().position(|right| *right == needed);
            for token in ["", "Bearer wrong", &revoked] {
                assert_eq!(refusal(send(token).status), least.map(|_| 401), "{route}");
            }
            for (scope, tokens) in SCOPES.iter().zip(&tokens) {
                let covers = |corpus| scope.is_empty() || scope.contains(&corpus);
                let is_in_scope = (!path.contains("{name}") || covers("c"))
                    && (!path.contains("{id}") || covers("c") && covers("old"));
                for (right, token) in tokens.iter().enumerate() {
                    let reply = send(token);
                    let case = format!("{route}, {} for {scope:?}, {prior:?}", RIGHTS[right]);
                    let is_allowed = least.is_none_or(|least| right >= least && is_in_scope);
                    assert_eq!(
                        refusal(reply.status),
                        (!is_allowed).then_some(403),
                        "{case}"
                    );
                    assert!(
                        covers("old") || !reply.text().contains("classified"),
                        "{case}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_scoped_token_cannot_reach_another_corpus_by_a_side_door() {
    let server = Server::start();
    server.post("/corpora", json!({"name": "secret"})).is(201);
    for (corpus, path) in [("c", "a/m.py"), ("secret", "b/m.py")] {
        server
            .send("PUT", &format!("/corpora/{corpus}/files/{path}"), TOTAL)
            .is(201);
    }
    assert_eq!(
        server.report(json!({"kind": "plagiarism", "prior": ["secret"]}))["status"],
        "done"
    );
    let token = token(&server, "t --right admin --corpus c");
    let send = |method, target, body: &str| {
        server.raw(
            method,
            target,
            &[("authorization", &token)],
            body.as_bytes(),
        )
    };
    assert_eq!(
        column(
            &send("GET", "/api/v1/corpora", "").json()["corpora"],
            "name"
        ),
        ["c"]
    );
    assert!(!send("GET", "/", "").text().contains("secret"));
    send("POST", "/api/v1/corpora", r#"{"name": "new"}"#).is_problem(403, "new");
    send(
        "POST",
        "/api/v1/corpora/c/reports",
        r#"{"kind": "plagiarism", "base": ["secret"]}"#,
    )
    .is_problem(403, "secret");
    send("GET", "/search?corpus=secret&code=x", "").is_problem(403, "secret");
    send("GET", "/reports/1/pairs/1", "").is_problem(403, "draws on");
}

#[test]
fn a_check_token_learns_locations_but_no_stored_name_and_logs_hold_no_secret() {
    let server = Server::in_folder(
        Folder::new().on_sqlite(),
        "--log-format json --log-level debug",
    )
    .with_corpus();
    server.put("a.py", TOTAL.replace("result", "classified"));
    server
        .raw("GET", "/search?corpus=c&code=classified", &[], b"")
        .is(200);
    let token = token(&server, "ci --right check --corpus c");
    let body = json!({"files": [{"path": "new.py", "content": renamed_total()}]}).to_string();
    for route in ["check", "gate"] {
        let reply = server.raw(
            "POST",
            &format!("/api/v1/corpora/c/{route}"),
            &[("authorization", &token)],
            body.as_bytes(),
        );
        assert!(
            reply.text().contains("a.py") && !reply.text().contains("classified"),
            "{}",
            reply.text()
        );
        assert!(
            server
                .log()
                .contains(reply.headers["x-request-id"].to_str().unwrap())
        );
    }
    let secret = token.strip_prefix("Bearer ").unwrap();
    let folder = Folder::with([("new.py", TOTAL)]);
    folder
        .run(&format!(
            "check --server {} --corpus c --token {secret}",
            server.url
        ))
        .exits(1);
    folder
        .run(&format!(
            "push . --server {} --corpus c --token {secret}",
            server.url
        ))
        .fails_with("the right `write`");

    assert!(
        server
            .log()
            .lines()
            .all(|line| serde_json::from_str::<Value>(line).is_ok())
    );
    assert!(
        !server.log().contains(secret)
            && !server.log().contains("classified")
            && !server.data_holds(secret)
    );
    assert_eq!(
        column(
            &server.folder.json("token list --data data")["tokens"],
            "corpora"
        ),
        [r#"["c"]"#]
    );
}

#[test]
fn a_foreign_page_cannot_drive_an_open_server() {
    let server = Server::start();
    let post = |headers: &[(&str, &str)]| {
        server.raw(
            "POST",
            "/api/v1/corpora/c/search",
            headers,
            br#"{"code": "x"}"#,
        )
    };
    post(&[("origin", &server.url)]).is(200);
    post(&[("host", "localhost:1")]).is(200);
    post(&[("origin", "http://evil.example")]).is_problem(403, "other sites");
    post(&[("origin", "null")]).is_problem(403, "other sites");
    post(&[("sec-fetch-site", "cross-site")]).is_problem(403, "other sites");
    post(&[
        ("host", "127.0.0.1.evil.example"),
        ("origin", "http://127.0.0.1.evil.example"),
    ])
    .is_problem(403, "localhost");
}

#[test]
fn beyond_loopback_the_first_start_makes_an_admin_token_that_signs_in() {
    let mut server = Server::in_folder(Folder::new(), "--listen 0.0.0.0:0");
    let secret = server
        .greeting
        .split_whitespace()
        .last()
        .unwrap()
        .to_owned();
    server.restart();
    assert!(secret.starts_with("ch_") && !server.greeting.contains("token"));
    server.get("/corpora").is_problem(401, "needs a token");

    let sign_in = |secret: &str| {
        server.raw(
            "POST",
            "/sign-in",
            &[("content-type", "application/x-www-form-urlencoded")],
            format!("token={secret}").as_bytes(),
        )
    };
    sign_in("wrong").is(401);
    for (then, location) in [
        ("/reports/1", "/reports/1"),
        ("//other.example", "/"),
        ("/%5Cother", "/"),
    ] {
        assert_eq!(
            sign_in(&format!("{secret}&then={then}")).headers["location"],
            location
        );
    }
    let cookie = sign_in(&secret).is(303).headers["set-cookie"]
        .to_str()
        .unwrap()
        .to_owned();
    assert!(cookie.contains("HttpOnly") && cookie.contains("SameSite=Strict"));
    let cookie = ("cookie", cookie.split(';').next().unwrap());
    server.raw("GET", "/", &[cookie], b"").is(200);
    server
        .raw(
            "POST",
            "/api/v1/corpora",
            &[cookie, ("origin", "http://evil.example")],
            b"{}",
        )
        .is(403);

    server.folder.run("token revoke admin --data data").exits(0);
    server.get("/corpora").is(401);
}

#[test]
fn deleting_a_corpus_leaves_nothing_of_it_on_disk() {
    let server = Server::on_sqlite();
    for path in ["a.py", "b.py"] {
        server.put(path, TOTAL.replace("result", "classified"));
    }
    server.report(json!({"kind": "clones"}));
    server.put("a.py", "x = 1");
    assert!(server.data_holds("classified"));
    server.send("DELETE", "/corpora/c", "").is(204);
    assert!(!server.data_holds("classified"));
    server.get("/reports/1").is(404);
}
