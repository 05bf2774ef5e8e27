//! Clients that stall, and a server behind a proxy at a path of its own.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use serde_json::json;

use crate::support::{Server, TOTAL};

#[test]
fn a_connection_that_stalls_anywhere_in_its_request_is_closed() {
    let server = Server::with_flags("--max-request-seconds 1");
    let head = "GET /healthz HTTP/1.1\r\nhost: localhost\r\n";
    let stalls = ["", head, &format!("{head}\r\n")].map(|sent| {
        let mut stream = TcpStream::connect(server.url.strip_prefix("http://").unwrap()).unwrap();
        stream.write_all(sent.as_bytes()).unwrap();
        stream
    });
    for mut stream in stalls {
        // The bound only keeps a broken build from hanging.
        stream
            .set_read_timeout(Some(Duration::from_secs(60)))
            .unwrap();
        stream.read_to_end(&mut Vec::new()).unwrap();
    }
}

#[test]
fn every_address_that_a_server_gives_lies_below_its_base_path() {
    let mut server = Server::with_flags("--base-path tools/hound/");
    assert!(server.url.ends_with("/tools/hound"));
    for path in ["ann/a.py", "bob/a.py"] {
        server.put(path, TOTAL);
    }
    server.report(json!({"kind": "plagiarism"}));
    let started = server.post("/corpora/c/reports", json!({"kind": "clones"}));
    assert_eq!(started.headers["location"], "/tools/hound/api/v1/reports/2");
    let document = server.raw("GET", "/openapi.json", &[], b"").json();
    assert_eq!(document["servers"][0]["url"], "/tools/hound");
    let signed_out = server.raw("POST", "/sign-out", &[], b"");
    assert_eq!(signed_out.headers["location"], "/tools/hound/");
    let cookie = signed_out.headers["set-cookie"].to_str().unwrap();
    assert!(cookie.contains("Path=/tools/hound;"));

    // As from a proxy that takes the prefix off.
    server.url.truncate(server.url.len() - "/tools/hound".len());
    for target in [
        "/",
        "/search?code=x",
        "/corpora/c",
        "/corpora/c/file?path=ann/a.py",
        "/reports/1",
        "/reports/1/pairs/1",
        "/reports/2",
        "/nowhere",
    ] {
        let page = server
            .raw("GET", target, &[("accept", "text/html")], b"")
            .text();
        for attribute in ["href", "src", "action", "data-then"] {
            let count = |start: &str| page.matches(&format!("{attribute}=\"{start}")).count();
            assert_eq!(
                count("/"),
                count("/tools/hound/"),
                "{attribute} in {target}"
            );
        }
        assert!(page.contains("href=\"/tools/hound/static/"), "{target}");
    }
}
