//! The real binary, as a command and as a server.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;
use ureq::http::{HeaderMap, Request};

pub const TOTAL: &str = "def total(lines, rate):
    result = 0
    for line in lines:
        result += line.price * line.count
    if result > 100:
        result -= result * 0.05
    tax = round(result * rate, 2)
    return {'net': result, 'tax': tax, 'gross': result + tax}
";

/// `TOTAL` under other names.
pub fn renamed_total() -> String {
    TOTAL.replace("result", "sum").replace("total", "estimate")
}

/// A Python function of about 15 tokens for each statement, whose shape no other seed gives.
pub fn function(seed: u64, statements: usize) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let statement = |_| {
        let mut name = || ["alpha", "beta", "gamma", "delta"][random.usize(..4)];
        let names = [(); 6].map(|()| name());
        let mut operator =
            || ["+", "-", "*", "/", "%", "&", "|", "^", "<<", "//", "**", "==", "<", "and", "or"][random.usize(..15)];
        let ([a, b, c, d, e, f], [p, q, r]) = (names, [(); 3].map(|()| operator()));
        match random.usize(..4) {
            0 => format!("    {a} = {b} {p} {c}.get({d} {q} {e}) {r} {f}\n"),
            1 => format!("    if {a} {p} {b}:\n        {c}[{d} {q} 1] = {e} {r} {f}\n"),
            2 => format!("    {a}.add({b} {p} {c}, [{d} {q} {e} {r} {f}])\n"),
            _ => format!("    while {a} {p} {b} {q} {c}:\n        {d} -= {e} {r} len({f})\n"),
        }
    };
    format!("def f{seed}(alpha, beta):\n{}\n", (0..statements).map(statement).collect::<String>())
}

/// Each clone as its occurrences, like `a.py:1-9 b.py:3-11`.
pub fn clones(report: &Value) -> Vec<String> {
    let place = |at: &Value| format!("{}:{}-{}", at["path"].as_str().unwrap(), at["start_line"], at["end_line"]);
    let places =
        |clone: &Value| clone["occurrences"].as_array().unwrap().iter().map(place).collect::<Vec<_>>().join(" ");
    report["clones"].as_array().unwrap().iter().map(places).collect()
}

pub fn clonehound() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_clonehound"));
    for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("CLONEHOUND_")) {
        command.env_remove(name);
    }
    command.env_remove("CLICOLOR_FORCE").env("NO_PROXY", "127.0.0.1");
    command
}

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn fails_with(self, message: &str) {
        let run = self.exits(2);
        assert!(run.stderr.contains(message), "{message:?} is not in {:?}", run.stderr);
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {}{}", self.stdout, self.stderr))
    }
}

/// A scratch folder in which commands run.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with<C: AsRef<[u8]>>(files: impl IntoIterator<Item = (impl AsRef<str>, C)>) -> Self {
        let folder = Self::new();
        files.into_iter().for_each(|(path, content)| folder.write(path.as_ref(), content));
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn join(&self, path: &str) -> PathBuf {
        self.path().join(path)
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.join(path).parent().unwrap()).unwrap();
        std::fs::write(self.join(path), content).unwrap();
    }

    /// Arguments are separated by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = clonehound();
        command.current_dir(self.path()).args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        self.run(&format!("{arguments} --format json")).exits(0).json()
    }
}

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
        let problem: Value = serde_json::from_slice(&self.bytes).unwrap();
        assert_eq!((&problem["status"], &problem["type"]), (&json!(status), &json!("about:blank")));
        assert!(problem["detail"].as_str().unwrap().contains(detail), "{detail:?} is not in {problem}");
    }
}

pub struct Server {
    pub url: String,
    pub folder: Folder,
    pub child: Child,
    flags: String,
    agent: ureq::Agent,
}

impl Server {
    /// A server with the empty corpus `c`.
    pub fn start() -> Self {
        Self::with_flags("")
    }

    pub fn with_flags(flags: &str) -> Self {
        let server = Self::in_folder(Folder::new(), flags);
        server.post("/corpora", json!({"name": "c"})).is(201);
        server
    }

    pub fn in_folder(folder: Folder, flags: &str) -> Self {
        let (child, url) = Self::spawn(&folder, flags);
        let agent =
            ureq::Agent::config_builder().http_status_as_error(false).proxy(None).max_redirects(0).build().into();
        Self { url, folder, child, flags: flags.into(), agent }
    }

    fn spawn(folder: &Folder, flags: &str) -> (Child, String) {
        let log = std::fs::File::options().create(true).append(true).open(folder.join("log")).unwrap();
        let listen = if flags.contains("--listen") { "" } else { "--listen 127.0.0.1:0" };
        let mut command = folder.command(&format!("serve --data data {listen} {flags}"));
        let mut child = command.stdout(Stdio::piped()).stderr(log).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let url = line
            .trim()
            .strip_prefix("Clonehound is at ")
            .unwrap_or_else(|| panic!("{:?}", std::fs::read_to_string(folder.join("log"))));
        (child, url.into())
    }

    /// Kills the process without warning.
    pub fn kill(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }

    pub fn restart(&mut self) {
        self.kill();
        (self.child, self.url) = Self::spawn(&self.folder, &self.flags);
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(self.folder.join("log")).unwrap()
    }

    /// `target` is relative to the server's root.
    pub fn try_raw(
        &self,
        method: &str,
        target: &str,
        headers: &[(&str, &str)],
        body: &[u8],
    ) -> Result<Reply, ureq::Error> {
        let request = Request::builder().method(method).uri(format!("{}{target}", self.url));
        let request = headers.iter().fold(request, |request, &(name, value)| request.header(name, value));
        let mut response =
            if body.is_empty() { self.agent.run(request.body(())?) } else { self.agent.run(request.body(body)?) }?;
        let bytes = response.body_mut().with_config().limit(u64::MAX).read_to_vec()?;
        Ok(Reply { status: response.status().as_u16(), headers: response.headers().clone(), bytes })
    }

    pub fn raw(&self, method: &str, target: &str, headers: &[(&str, &str)], body: &[u8]) -> Reply {
        self.try_raw(method, target, headers, body).unwrap()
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
        self.send("PUT", &format!("/corpora/c/files/{path}"), content).json()
    }

    #[track_caller]
    pub fn search(&self, code: &str) -> Value {
        self.post("/corpora/c/search", json!({"code": code, "language": "python"})).json()
    }

    /// Starts a report on the corpus `c`, and waits for its end.
    #[track_caller]
    pub fn report(&self, request: Value) -> Value {
        let id = self.post("/corpora/c/reports", request).is(202).json()["id"].clone();
        let report = || Some(self.get(&format!("/reports/{id}")).json());
        eventually(|| report().filter(|report| report["status"] != "queued" && report["status"] != "running"))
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

/// One field of each object in a list, as text.
#[track_caller]
pub fn column(list: &Value, field: &str) -> Vec<String> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    list.as_array().unwrap().iter().map(|item| text(&item[field])).collect()
}

pub fn zip<C: AsRef<[u8]>>(files: impl IntoIterator<Item = (impl AsRef<str>, C)>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (path, content) in files {
        archive.start_file(path.as_ref(), zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut archive, content.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Polls until `probe` gives a value. The bound only keeps a broken build from hanging.
#[track_caller]
pub fn eventually<T>(mut probe: impl FnMut() -> Option<T>) -> T {
    for _ in 0..6000 {
        if let Some(value) = probe() {
            return value;
        }
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    panic!("the condition never held");
}
