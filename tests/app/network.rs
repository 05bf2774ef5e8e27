//! The client behind a private certificate authority, a proxy, or a redirect.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::process::{Command, Stdio};

use crate::support::{Folder, Run, Server, TOTAL};

/// The address of a server that gives every request this answer.
fn answering(head: &str, body: &str) -> String {
    let length = body.len();
    let answer =
        format!("HTTP/1.1 {head}\r\nconnection: close\r\ncontent-length: {length}\r\n\r\n{body}");
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let mut lines = BufReader::new(&stream).lines().map_while(Result::ok);
            lines.find(String::is_empty);
            let _ = stream.write_all(answer.as_bytes());
        }
    });
    url
}

fn push(url: &str, variables: &[(&str, &str)]) -> Run {
    let folder = Folder::with([("a.py", TOTAL)]);
    let mut push = folder.command(&format!("push --corpus c --retries 0 --server {url}"));
    for name in ["no_proxy", "http_proxy", "https_proxy", "all_proxy"] {
        push.env_remove(name).env_remove(name.to_uppercase());
    }
    Run::of(push.envs(variables.iter().copied()))
}

#[test]
fn the_proxy_is_chosen_by_scheme_unless_no_proxy_covers_the_server() {
    let (server, proxy) = (Server::start(), answering("403 Forbidden", ""));
    push(&server.url, &[("HTTPS_PROXY", &proxy)]).exits(0);
    for name in ["http_proxy", "ALL_PROXY"] {
        push(&server.url, &[(name, &proxy)]).fails_with("403");
        push(
            &server.url,
            &[(name, &proxy), ("NO_PROXY", "a, 127.0.0.0/8")],
        )
        .exits(0);
    }
}

#[test]
fn a_redirect_or_a_stranger_is_an_error() {
    let server = Server::start();
    let moved = format!("301 Moved\r\nlocation: {}/api/v1/corpora", server.url);
    push(&answering(&moved, ""), &[]).fails_with(&format!("redirects to {}:", server.url));
    push(&answering("200 OK", "{}"), &[]).fails_with("does not answer like Clonehound");
}

#[test]
fn a_private_authority_is_trusted_once_the_environment_names_it() {
    let folder = Folder::with([("trusted/.keep", "")]);
    let openssl = |arguments: &str| {
        let mut openssl = Command::new("openssl");
        openssl
            .current_dir(folder.path())
            .args(arguments.split(' '));
        openssl
    };
    let request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes";
    let authority = format!("{request} -subj /CN=ca -keyout ca.key -out trusted/ca.pem");
    let leaf = format!(
        "{request} -subj /CN=s -keyout s.key -out s.pem -CA trusted/ca.pem -CAkey ca.key \
         -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE"
    );
    Run::of(&mut openssl(&authority)).exits(0);
    Run::of(&mut openssl(&leaf)).exits(0);
    let mut server = openssl("s_server -www -accept 127.0.0.1:0 -cert s.pem -key s.key");
    let mut server = server.stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(server.stdout.take().unwrap()).lines();
    let url =
        lines.find_map(|line| Some(format!("https://{}", line.ok()?.strip_prefix("ACCEPT ")?)));
    let url = url.unwrap();

    let untrusted = push(&url, &[]);
    let trusted = [
        ("SSL_CERT_FILE", "trusted/ca.pem"),
        ("CURL_CA_BUNDLE", "trusted/ca.pem"),
        ("SSL_CERT_DIR", "trusted"),
    ]
    .map(|(name, path)| push(&url, &[(name, folder.join(path).to_str().unwrap())]));
    server.kill().unwrap();
    server.wait().unwrap();

    untrusted.fails_with("certificate");
    for run in trusted {
        // The page of `s_server` came through.
        run.fails_with("does not answer like Clonehound");
    }
}
