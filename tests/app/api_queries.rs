//! The HTTP routes that query a corpus: search, check and extend.

use serde_json::{Value, json};

use crate::support::{Folder, Server, TOTAL, column, renamed_total};

#[test]
fn a_match_has_its_location_renaming_and_literals() {
    let server = Server::start();
    server.put(
        "a.py",
        "é = 'ü'\nif é:\n    for x in xs:  # note\n        sum += x * 2\n",
    );
    let result = server.search("for x in xs:\n  total += x * 3");
    let expected = json!({
        "path": "a.py", "start_line": 3, "start_column": 5, "end_line": 4, "end_column": 21,
        "tokens": 10, "renaming": {"total": "sum"}, "literals_differ": true,
    });
    assert_eq!(
        result,
        json!({"total": 1, "matches": [expected], "partial": [], "truncated": false, "skipped": []})
    );
    assert_eq!(server.search("b = 'ü'")["matches"][0]["end_column"], 8);
}

#[test]
fn merged_or_split_names_and_file_boundaries_do_not_match() {
    let server = Server::start();
    server.put("a.py", "x = y + x");
    server.put("b.py", "del z");
    assert_eq!(server.found("p = q + p"), ["a.py"]);
    for code in ["p = p + p", "p = q + r", "p = q + p\ndel r"] {
        assert_eq!(server.search(code)["total"], 0, "{code}");
    }
}

#[test]
fn matches_are_paged_in_path_order() {
    let server = Server::start();
    for path in ["c.py", "a.py", "b.py"] {
        server.put(path, TOTAL);
    }
    let result = server
        .post(
            "/corpora/c/search",
            json!({"code": TOTAL, "language": "python", "limit": 1, "offset": 1}),
        )
        .json();
    assert_eq!(
        (
            &result["total"],
            &result["truncated"],
            column(&result["matches"], "path")
        ),
        (&json!(3), &json!(true), vec!["b.py".into()])
    );
}

#[test]
fn bad_queries_say_what_to_change() {
    let server = Server::start();
    let search = |body| server.post("/corpora/c/search", body);
    search(json!({"code": "x", "language": "cobol"})).is_problem(422, "use one of");
    search(json!({"code": " # only a comment\n", "language": "python"})).is_problem(422, "empty");
    search(json!({"language": "python"})).is_problem(422, "missing field `code`");
    search(json!({"code": "x", "language": "python", "limt": 1})).is_problem(422, "limt");
    server
        .send("POST", "/corpora/c/search", "{\"code\": ")
        .is_problem(400, "not valid JSON");
    server
        .post(
            "/corpora/none/search",
            json!({"code": "x", "language": "python"}),
        )
        .is_problem(404, "none");
    server
        .post("/corpora/c/check", json!({"files": [], "min_tokens": 0}))
        .is_problem(422, "min_tokens");
}

fn check(server: &Server, files: &[(&str, &str)], min_tokens: usize) -> Vec<(String, String)> {
    let files: Vec<Value> = files
        .iter()
        .map(|(path, content)| json!({"path": path, "content": content}))
        .collect();
    let result = server
        .post(
            "/corpora/c/check",
            json!({"files": files, "min_tokens": min_tokens}),
        )
        .json();
    let place = |at: &Value| {
        format!(
            "{}:{}-{}",
            at["path"].as_str().unwrap(),
            at["start_column"],
            at["end_column"]
        )
    };
    result["matches"]
        .as_array()
        .unwrap()
        .iter()
        .map(|found| (place(&found["submitted"]), place(found)))
        .collect()
}

#[test]
fn check_lists_both_maximal_matches_of_an_inconsistent_rename() {
    let server = Server::start();
    server.put("old.py", "x = [y, 1] + x");
    let pair = |columns: &str| (format!("new.py:{columns}"), format!("old.py:{columns}"));
    assert_eq!(
        check(&server, &[("new.py", "x = [y, 1] + z")], 6),
        [pair("1-13"), pair("3-15")]
    );
}

#[test]
fn check_takes_a_stored_file_of_the_same_path_as_the_old_version() {
    let server = Server::start();
    server.put("a.py", TOTAL);
    let copy = renamed_total();
    assert_eq!(check(&server, &[("a.py", &copy)], 50), []);
    assert_eq!(
        check(&server, &[("a.py", "moved = 1"), ("b.py", &copy)], 50),
        []
    );
    assert_eq!(check(&server, &[("b.py", &copy)], 50).len(), 1);
    assert_eq!(
        check(&server, &[("a.py", TOTAL), ("b.py", &copy)], 50).len(),
        1
    );
    assert_eq!(server.get("/corpora/c/files").json()["total"], 1);
}

#[test]
fn extend_shows_how_the_copies_fall_away_on_each_side() {
    let server = Server::start();
    server.put("a.py", "import os\nassert p\nx = f(x, y)\ndel y\nraise z\n");
    server.put("b.py", "assert q\nu = g(u, v)\ndel v\npass\n");
    server.put("c.py", "pass\nu = g(u, v)\ndel v\nraise w\n");
    server.put("d.py", "u = g(u, v)\ndel v\nraise w\n");
    server.put("hidden.py", "u = g(u, v)\n");
    server
        .send("DELETE", "/corpora/c/files/hidden.py", "")
        .is(204);
    let extend = |selection| server.post("/corpora/c/search/extend", selection);
    let result = extend(json!({"path": "a.py", "start_line": 3, "end_line": 3})).json();
    let steps = |side: &str, line| {
        (
            column(&result[side], line).join(" "),
            column(&result[side], "copies").join(" "),
        )
    };
    assert_eq!(result["selection"]["copies"], 3);
    assert_eq!(steps("left", "start_line"), ("3 2".into(), "3 1".into()));
    assert_eq!(steps("right", "end_line"), ("4 5".into(), "3 2".into()));
    assert_eq!(
        (
            &result["shared"]["start_line"],
            &result["shared"]["end_line"]
        ),
        (&json!(3), &json!(4))
    );
    assert_eq!(column(&result["matches"], "path"), ["b.py", "c.py", "d.py"]);

    let unique =
        extend(json!({"path": "a.py", "start_line": 1, "end_line": 2, "end_column": 7})).json();
    assert_eq!(
        (
            &unique["shared"]["copies"],
            &unique["shared"]["tokens"],
            &unique["left"]
        ),
        (&json!(0), &json!(3), &json!([]))
    );
    extend(json!({"path": "a.py", "start_line": 9, "end_line": 9})).is_problem(422, "no code");
    extend(json!({"path": "hidden.py", "start_line": 1, "end_line": 1}))
        .is_problem(404, "hidden.py");
}

#[test]
fn the_demo_holds_renamed_copies_also_on_a_second_start() {
    let mut server = Server::in_folder(Folder::new(), "--demo");
    server.restart();
    let reply = server.post(
        "/corpora/demo/search",
        json!({"language": "python", "code": "for a in b:\n  c += a.d * a.e"}),
    );
    assert_eq!(
        column(&reply.json()["matches"], "path"),
        ["billing/invoice.py", "reports/quote.py"]
    );
}
