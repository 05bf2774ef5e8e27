//! The HTTP routes that keep corpora and their files, and the document that describes them.

use serde_json::{Value, json};

use crate::support::{Server, TOTAL, column, eventually, function, renamed_total, zip};

fn paths(server: &Server) -> Vec<String> {
    column(&server.get("/corpora/c/files").json()["files"], "path")
}

#[test]
fn corpora_are_created_listed_and_deleted() {
    let server = Server::start();
    server.post("/corpora", json!({"name": "b"})).is(201);
    server
        .post("/corpora", json!({"name": "b"}))
        .is_problem(409, "exists already");
    server
        .post("/corpora", json!({"name": "../x"}))
        .is_problem(422, "letters, digits");
    server.put("a.py", "x = 1");
    let list = server.get("/corpora?limit=1&offset=1").json();
    assert_eq!(
        (
            &list["total"],
            &list["corpora"][0]["name"],
            &list["corpora"][0]["tokens"]
        ),
        (&json!(2), &json!("c"), &json!(3))
    );

    server.send("DELETE", "/corpora/c", "").is(204);
    server.get("/corpora/c").is_problem(404, "no corpus \"c\"");
    server.post("/corpora", json!({"name": "c"})).is(201);
    assert!(paths(&server).is_empty() && server.found("x = 1").is_empty());
}

#[test]
fn put_replace_and_delete_take_effect_at_once_and_survive_a_restart() {
    let mut server = Server::start();
    for path in ["kept.py", "dir/replaced.py", "deleted.py"] {
        server
            .send("PUT", &format!("/corpora/c/files/{path}"), TOTAL)
            .is(201);
    }
    assert_eq!(
        server.found(TOTAL),
        ["deleted.py", "dir/replaced.py", "kept.py"]
    );
    server
        .send("PUT", "/corpora/c/files/dir/replaced.py", "while a: pass")
        .is(200);
    server
        .send("DELETE", "/corpora/c/files/deleted.py", "")
        .is(204);
    server
        .send("DELETE", "/corpora/c/files/deleted.py", "")
        .is_problem(404, "no file");
    for _ in 0..2 {
        assert_eq!(server.found(TOTAL), ["kept.py"]);
        assert_eq!(server.found("while b: pass"), ["dir/replaced.py"]);
        assert_eq!(server.get("/corpora/c/files/kept.py").text(), TOTAL);
        server.restart();
    }
    eventually(|| (server.raw("GET", "/readyz", &[], b"").status == 200).then_some(()));
}

#[test]
fn files_are_listed_in_pages() {
    let server = Server::start();
    for path in ["c.py", "a.py", "b.rs"] {
        server.put(path, "x");
    }
    let page = server.get("/corpora/c/files?offset=1&limit=1").json();
    assert_eq!(
        (&page["total"], column(&page["files"], "language")),
        (&json!(3), vec!["rust".into()])
    );
    server
        .get("/corpora/c/files?limit=many")
        .is_problem(400, "limit");
}

#[test]
fn uploads_take_forms_json_and_archives() {
    let server = Server::start();
    let form = format!(
        "--x\r\nContent-Disposition: form-data; name=\"files\"; filename=\"form/a.py\"\r\n\r\n\
         {TOTAL}\r\n--x--\r\n"
    );
    server
        .raw(
            "POST",
            "/api/v1/corpora/c/uploads",
            &[("content-type", "multipart/form-data; boundary=x")],
            form.as_bytes(),
        )
        .is(200);
    server
        .post(
            "/corpora/c/uploads",
            json!({"files": [{"path": "json.py", "content": renamed_total()}]}),
        )
        .is(200);
    let result = server
        .send(
            "POST",
            "/corpora/c/uploads",
            zip([("zip/a.py", TOTAL), ("zip/notes.md", "hi")]),
        )
        .json();
    assert_eq!(
        result,
        json!({
            "stored": 1,
            "skipped": [{"path": "zip/notes.md", "reason": "not in a supported language"}],
        })
    );
    assert_eq!(server.found(TOTAL), ["form/a.py", "json.py", "zip/a.py"]);
}

#[test]
fn refused_requests_say_what_to_change_and_store_nothing() {
    let server = Server::with_flags("--max-body-bytes 1000");
    let files = json!({"files": [
        {"path": "good.py", "content": TOTAL},
        {"path": "../bad.py", "content": TOTAL},
    ]});
    server
        .post("/corpora/c/uploads", files)
        .is_problem(422, "`..`");
    server
        .send("POST", "/corpora/c/uploads", "no archive")
        .is_problem(422, "not a zip");
    server
        .send("PUT", "/corpora/c/files/big.py", "x = 1\n".repeat(200_000))
        .is_problem(413, "1000 bytes");
    server
        .send("PUT", "/corpora/c/files/a.cobol", "x")
        .is_problem(422, "/languages");
    server
        .send("PUT", "/corpora/other/files/a.py", "x")
        .is_problem(404, "create it");
    server
        .send("PATCH", "/corpora", "{}")
        .is_problem(405, "PATCH");
    server.get("/nowhere").is_problem(404, "no such route");
    assert!(paths(&server).is_empty() && server.found(TOTAL).is_empty());
}

#[test]
fn a_file_that_aborts_its_parser_costs_only_itself() {
    let server = Server::start();
    let nested: String = (0..600)
        .map(|depth| format!("{}if x:\n", " ".repeat(depth)))
        .collect();
    let fatal = format!("{nested}{}s = 'text'\n", " ".repeat(600));
    // Enough files that some wait in the pipe of a worker that dies.
    let is_fatal = |number: &u64| number % 5 == 1;
    let content = |number| {
        if is_fatal(&number) {
            fatal.clone()
        } else {
            function(number, 6)
        }
    };
    let path = |number| format!("{number:02}.py");
    let result = server
        .send(
            "POST",
            "/corpora/c/uploads",
            zip((0..30).map(|n| (path(n), content(n)))),
        )
        .json();
    assert_eq!(
        column(&result["skipped"], "path"),
        Vec::from_iter((0..30).filter(is_fatal).map(path))
    );
    assert!(
        column(&result["skipped"], "reason")
            .iter()
            .all(|reason| reason.contains("crashed"))
    );
    for number in (0..30).filter(|number| !is_fatal(number)) {
        assert_eq!(server.found(&content(number)), [path(number)]);
    }
}

#[test]
fn the_openapi_document_describes_the_routes_and_requests_are_logged() {
    let server = Server::start();
    let document: Value = server.raw("GET", "/openapi.json", &[], b"").json();
    let put = &document["paths"]["/api/v1/corpora/{name}/files/{path}"]["put"];
    assert!(
        put["responses"]["default"]["content"]["application/problem+json"].is_object(),
        "{put}"
    );
    assert!(
        server
            .log()
            .lines()
            .any(|line| line.contains("/api/v1/corpora") && line.contains("201")),
        "{}",
        server.log()
    );
}

#[test]
fn no_part_of_an_openapi_schema_forbids_the_fields_of_another() {
    fn parts(value: &Value) -> Vec<&Value> {
        match value {
            Value::Object(fields) => fields
                .values()
                .flat_map(parts)
                .chain(value["allOf"].as_array().into_iter().flatten())
                .collect(),
            Value::Array(items) => items.iter().flat_map(parts).collect(),
            _ => Vec::new(),
        }
    }
    let document = Server::start().raw("GET", "/openapi.json", &[], b"").json();
    assert!(!parts(&document).is_empty());
    for part in parts(&document) {
        let schema = part["$ref"]
            .as_str()
            .map_or(part, |name| document.pointer(&name[1..]).unwrap());
        assert_ne!(schema["additionalProperties"], false, "{part}");
    }
}
