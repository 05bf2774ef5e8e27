//! The real binary in a scratch folder, and code to give it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use serde_json::Value;
use tempfile::TempDir;

pub use crate::server::Server;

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
        let mut operator = || {
            [
                "+", "-", "*", "/", "%", "&", "|", "^", "<<", "//", "**", "==", "<", "and", "or",
            ][random.usize(..15)]
        };
        let ([a, b, c, d, e, f], [p, q, r]) = (names, [(); 3].map(|()| operator()));
        match random.usize(..4) {
            0 => format!("    {a} = {b} {p} {c}.get({d} {q} {e}) {r} {f}\n"),
            1 => format!("    if {a} {p} {b}:\n        {c}[{d} {q} 1] = {e} {r} {f}\n"),
            2 => format!("    {a}.add({b} {p} {c}, [{d} {q} {e} {r} {f}])\n"),
            _ => format!("    while {a} {p} {b} {q} {c}:\n        {d} -= {e} {r} len({f})\n"),
        }
    };
    format!(
        "def f{seed}(alpha, beta):\n{}\n",
        (0..statements).map(statement).collect::<String>()
    )
}

/// Each clone as its occurrences, like `a.py:1-9 b.py:3-11`.
pub fn clones(report: &Value) -> Vec<String> {
    let place = |at: &Value| {
        format!(
            "{}:{}-{}",
            at["path"].as_str().unwrap(),
            at["start_line"],
            at["end_line"]
        )
    };
    let places = |clone: &Value| {
        clone["occurrences"]
            .as_array()
            .unwrap()
            .iter()
            .map(place)
            .collect::<Vec<_>>()
            .join(" ")
    };
    report["clones"]
        .as_array()
        .unwrap()
        .iter()
        .map(places)
        .collect()
}

pub fn clonehound() -> Command {
    isolated(Command::new(env!("CARGO_BIN_EXE_clonehound")))
}

/// Without the settings and the cache of whoever runs the tests.
pub fn isolated(mut command: Command) -> Command {
    for (name, _) in
        std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("CLONEHOUND_"))
    {
        command.env_remove(name);
    }
    for name in [
        "CLICOLOR_FORCE",
        "NO_COLOR",
        "GITHUB_WORKSPACE",
        "CI_PROJECT_DIR",
        "PRE_COMMIT_FROM_REF",
    ] {
        command.env_remove(name);
    }
    command
        .env("NO_PROXY", "127.0.0.1")
        .env("CLONEHOUND_NO_CACHE", "1");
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
        Self {
            status: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn fails_with(self, message: &str) {
        let run = self.exits(2);
        assert!(
            run.stderr.contains(message),
            "{message:?} is not in {:?}",
            run.stderr
        );
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}: {}{}", self.stdout, self.stderr))
    }
}

/// A scratch folder in which commands run.
pub struct Folder {
    folder: TempDir,
    /// Under `tests/postgres.sh`, it stands in for the folder's catalogue.
    database: OnceLock<Option<String>>,
}

impl Folder {
    pub fn new() -> Self {
        Self {
            folder: TempDir::new().unwrap(),
            database: OnceLock::new(),
        }
    }

    /// For a test of what only SQLite does: its catalogue is always a file.
    pub fn on_sqlite(self) -> Self {
        self.database.set(None).unwrap();
        self
    }

    /// Another folder whose commands use the same PostgreSQL database.
    pub fn sharing(url: &str) -> Self {
        let folder = Self::new();
        folder.database.set(Some(url.into())).unwrap();
        folder
    }

    pub fn with<C: AsRef<[u8]>>(files: impl IntoIterator<Item = (impl AsRef<str>, C)>) -> Self {
        let folder = Self::new();
        for (path, content) in files {
            folder.write(path.as_ref(), content);
        }
        folder
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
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
        command
            .current_dir(self.path())
            .args(arguments.split_whitespace());
        if arguments.contains("--data ")
            && let Some(url) = self.database.get_or_init(crate::database::create)
        {
            command.env("CLONEHOUND_DATABASE_URL", url);
        }
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        self.run(&format!("{arguments} --format json"))
            .exits(0)
            .json()
    }
}

/// One field of each object in a list, as text.
#[track_caller]
pub fn column(list: &Value, field: &str) -> Vec<String> {
    let text = |value: &Value| {
        value
            .as_str()
            .map_or_else(|| value.to_string(), String::from)
    };
    list.as_array()
        .unwrap()
        .iter()
        .map(|item| text(&item[field]))
        .collect()
}

pub fn zip<C: AsRef<[u8]>>(files: impl IntoIterator<Item = (impl AsRef<str>, C)>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (path, content) in files {
        archive
            .start_file(path.as_ref(), zip::write::SimpleFileOptions::default())
            .unwrap();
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
