//! The real binary as a server.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::sync::Mutex;

use serde_json::{Value, json};
use ureq::http::{HeaderMap, Request};

use crate::support::{Folder, column, eventually};

pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub bytes: Vec<u8>,
}

impl Reply {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes).into()
    }

    #[track_caller]
    pub fn is(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{}", self.text());
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        assert!(self.status < 300, "{}: {}", self.status, self.text());
        serde_json::from_slice(&self.bytes).unwrap()
    }

    #[track_caller]
    pub fn is_problem(&self, status: u16, detail: &str) {
        assert_eq!(
            (self.status, &self.headers["content-type"]),
            (status, &"application/problem+json".parse().unwrap()),
            "{}",
            self.text()
        );
        assert_eq!(self.headers["connection"], "close");
        let problem: Value = serde_json::from_slice(&self.bytes).unwrap();
        assert_eq!(
            (&problem["status"], &problem["type"]),
            (&json!(status), &json!("about:blank"))
        );
        assert!(
            problem["detail"].as_str().unwrap().contains(detail),
            "{detail:?} is not in {problem}"
        );
    }
}

pub struct Server {
    pub url: String,
    pub folder: Folder,
    pub child: Mutex<Child>,
    pub greeting: String,
    pub flags: String,
    agent: ureq::Agent,
}

impl Server {
    /// A server with the empty corpus `c`.
    pub fn start() -> Self {
        Self::with_flags("")
    }

    pub fn with_flags(flags: &str) -> Self {
        Self::in_folder(Folder::new(), flags).with_corpus()
    }

    /// For a test that looks at the data folder.
    pub fn on_sqlite() -> Self {
        Self::in_folder(Folder::new().on_sqlite(), "").with_corpus()
    }

    pub fn with_corpus(self) -> Self {
        self.post("/corpora", json!({"name": "c"})).is(201);
        self
    }

    pub fn in_folder(folder: Folder, flags: &str) -> Self {
        let (child, url, greeting) = Self::spawn(&folder, flags);
        let agent = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .proxy(None)
            .max_redirects(0)
            .build()
            .into();
        Self {
            url,
            folder,
            child,
            greeting,
            flags: flags.into(),
            agent,
        }
    }

    fn spawn(folder: &Folder, flags: &str) -> (Mutex<Child>, String, String) {
        let log = std::fs::File::options()
            .create(true)
            .append(true)
            .open(folder.join("log"))
            .unwrap();
        let listen = if flags.contains("--listen") {
            ""
        } else {
            "--listen 127.0.0.1:0"
        };
        let mut command = folder.command(&format!("serve --data data {listen} {flags}"));
        let mut child = command.stdout(Stdio::piped()).stderr(log).spawn().unwrap();
        let mut bytes = [0; 4096];
        let len = child.stdout.as_mut().unwrap().read(&mut bytes).unwrap();
        let greeting = String::from_utf8_lossy(&bytes[..len]).into_owned();
        let url = greeting
            .split_whitespace()
            .nth(3)
            .unwrap_or_else(|| panic!("{:?}", std::fs::read_to_string(folder.join("log"))));
        (
            Mutex::new(child),
            url.replace("0.0.0.0", "127.0.0.1"),
            greeting,
        )
    }

    /// Kills the process without warning.
    pub fn kill(&mut self) {
        let child = self.child.get_mut().unwrap();
        child.kill().unwrap();
        child.wait().unwrap();
    }

    pub fn restart(&mut self) {
        self.kill();
        (self.child, self.url, self.greeting) = Self::spawn(&self.folder, &self.flags);
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(self.folder.join("log")).unwrap()
    }

    pub fn data_holds(&self, text: &str) -> bool {
        let mut files = self
            .folder
            .join("data")
            .read_dir()
            .unwrap()
            .map(|entry| std::fs::read(entry.unwrap().path()).unwrap());
        files.any(|bytes| {
            bytes
                .windows(text.len())
                .any(|window| window == text.as_bytes())
        })
    }

    /// Runs SQL on the catalogue.
    #[tokio::main(flavor = "current_thread")]
    pub async fn execute(&self, sql: &'static str) {
        let options = sqlx::sqlite::SqliteConnectOptions::new()
            .filename(self.folder.join("data/catalogue.sqlite3"));
        let pool = sqlx::SqlitePool::connect_with(options).await.unwrap();
        sqlx::raw_sql(sql).execute(&pool).await.unwrap();
        pool.close().await;
    }

    pub fn metric(&self, name: &str) -> u64 {
        let text = self.raw("GET", "/metrics", &[], b"").text();
        text.lines()
            .find_map(|line| {
                line.strip_prefix(&format!("clonehound_{name} "))?
                    .parse()
                    .ok()
            })
            .unwrap_or_else(|| panic!("{text}"))
    }

    /// Returns once the server waits for the body.
    pub fn begin_put(&self, path: &str, len: usize) -> TcpStream {
        let mut stream = TcpStream::connect(self.url.strip_prefix("http://").unwrap()).unwrap();
        let headers = format!(
            "host: localhost\r\nconnection: close\r\nexpect: 100-continue\r\ncontent-length: {len}"
        );
        write!(
            stream,
            "PUT /api/v1/corpora/c/files/{path} HTTP/1.1\r\n{headers}\r\n\r\n"
        )
        .unwrap();
        stream
            .read_exact(&mut [0; "HTTP/1.1 100 Continue\r\n\r\n".len()])
            .unwrap();
        stream
    }

    /// `target` is relative to the server's root.
    pub fn try_raw(
        &self,
        method: &str,
        target: &str,
        headers: &[(&str, &str)],
        body: &[u8],
    ) -> Result<Reply, ureq::Error> {
        let request = Request::builder()
            .method(method)
            .uri(format!("{}{target}", self.url));
        let request = headers.iter().fold(request, |request, &(name, value)| {
            request.header(name, value)
        });
        // Without a length, a POST would get a chunked body. A route that leaves that unread closes
        // the connection, which the next request may have taken already.
        let mut response = if body.is_empty() && !matches!(method, "POST" | "PUT") {
            self.agent.run(request.body(())?)
        } else {
            self.agent.run(request.body(body)?)
        }?;
        let bytes = response
            .body_mut()
            .with_config()
            .limit(u64::MAX)
            .read_to_vec()?;
        Ok(Reply {
            status: response.status().as_u16(),
            headers: response.headers().clone(),
            bytes,
        })
    }

    pub fn raw(&self, method: &str, target: &str, headers: &[(&str, &str)], body: &[u8]) -> Reply {
        let reply = self.try_raw(method, target, headers, body);
        reply.unwrap_or_else(|error| panic!("{method} {target}: {error}"))
    }

    /// `route` is relative to the API.
    pub fn send(&self, method: &str, route: &str, body: impl AsRef<[u8]>) -> Reply {
        self.raw(method, &format!("/api/v1{route}"), &[], body.as_ref())
    }

    pub fn get(&self, route: &str) -> Reply {
        self.send("GET", route, "")
    }

    pub fn post(&self, route: &str, body: Value) -> Reply {
        self.send("POST", route, body.to_string())
    }

    #[track_caller]
    pub fn put(&self, path: &str, content: impl AsRef<[u8]>) -> Value {
        self.send("PUT", &format!("/corpora/c/files/{path}"), content)
            .json()
    }

    #[track_caller]
    pub fn search(&self, code: &str) -> Value {
        self.post(
            "/corpora/c/search",
            json!({"code": code, "language": "python"}),
        )
        .json()
    }

    /// Starts a report on the corpus `c`, and waits for its end.
    #[track_caller]
    pub fn report(&self, request: Value) -> Value {
        let id = self.post("/corpora/c/reports", request).is(202).json()["id"].clone();
        let report = || Some(self.get(&format!("/reports/{id}")).json());
        eventually(|| {
            report().filter(|report| report["status"] != "queued" && report["status"] != "running")
        })
    }

    /// The paths of the files in which Python `code` is found.
    #[track_caller]
    pub fn found(&self, code: &str) -> Vec<String> {
        column(&self.search(code)["matches"], "path")
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.kill();
    }
}
