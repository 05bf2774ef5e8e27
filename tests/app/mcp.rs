//! `clonehound mcp`, as an agent sees it. `tests/clients` has the official client.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::gate::{git, repository};
use crate::support::{Folder, Server, TOTAL, column, function, renamed_total};

struct Agent {
    child: Child,
    output: BufReader<ChildStdout>,
    requests: usize,
}

impl Agent {
    fn start(command: &mut Command) -> Self {
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        let mut agent = Self {
            output: BufReader::new(child.stdout.take().unwrap()),
            child,
            requests: 0,
        };
        let client = json!({"name": "test", "version": "1"});
        let hello =
            json!({"protocolVersion": "2025-06-18", "capabilities": {}, "clientInfo": client});
        agent.ask("initialize", hello);
        agent.send(json!({"jsonrpc": "2.0", "method": "notifications/initialized"}));
        agent
    }

    fn send(&mut self, message: Value) {
        writeln!(self.child.stdin.as_ref().unwrap(), "{message}").unwrap();
    }

    fn ask(&mut self, method: &str, parameters: Value) -> Value {
        self.requests += 1;
        let id = self.requests;
        self.send(json!({"jsonrpc": "2.0", "id": id, "method": method, "params": parameters}));
        let mut line = String::new();
        self.output.read_line(&mut line).unwrap();
        serde_json::from_str::<Value>(&line).unwrap()["result"].take()
    }

    fn call(&mut self, tool: &str, arguments: Value) -> Result<String, String> {
        let result = self.ask("tools/call", json!({"name": tool, "arguments": arguments}));
        let text = result["content"][0]["text"].as_str().unwrap().to_owned();
        if result["isError"] == true {
            Err(text)
        } else {
            Ok(text)
        }
    }

    fn find(&mut self, code: &str) -> String {
        self.call("find_similar_code", json!({"code": code}))
            .unwrap()
    }

    fn check(&mut self) -> String {
        self.call("check_change", json!({})).unwrap()
    }
}

impl Drop for Agent {
    /// The server ends when its input does.
    fn drop(&mut self) {
        let status = self.child.wait().unwrap();
        assert!(status.success() || std::thread::panicking());
    }
}

#[track_caller]
fn assert_has(answer: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| answer.contains(part)), "{answer}");
}

/// The repository's old clone is in `a.py` and `b.py`.
fn answers_all_three(agent: &mut Agent, folder: &Folder) {
    let snippet = function(5, 6).replace("alpha", "first");
    assert_has(&agent.find(&snippet), &["Yes", "d.py:1-", "first"]);
    assert_has(&agent.find(TOTAL), &["No:"]);
    assert_has(&agent.check(), &["passes"]);
    let worst = agent.call("worst_clones", json!({})).unwrap();
    assert_has(&worst, &["1 clone", "a.py:", "b.py:"]);
    folder.write("new.py", snippet);
    assert_has(
        &agent.check(),
        &["fails", "added: new.py:1-", "exists: ", "d.py:1-"],
    );
}

#[test]
fn three_tools_answer_from_a_folder() {
    let folder = repository();
    let mut agent = Agent::start(&mut folder.command("mcp"));
    let tools = column(&agent.ask("tools/list", json!({}))["tools"], "name");
    assert_eq!(tools, ["find_similar_code", "check_change", "worst_clones"]);
    answers_all_three(&mut agent, &folder);

    git(&folder, "checkout -b work");
    git(&folder, "add .");
    git(&folder, "commit -m copy");
    assert_has(&agent.check(), &["passes"]);
    for since in ["main", ""] {
        let answer = agent.call("check_change", json!({"since": since}));
        assert_has(&answer.unwrap(), &["fails"]);
    }
}

#[test]
fn arguments_are_taken_as_agents_write_them() {
    let folder = repository();
    let mut agent = Agent::start(&mut folder.command("mcp"));
    let code = format!("```python\n{}```\n", function(5, 6));
    for language in ["", "py", "Python"] {
        let found = agent.call(
            "find_similar_code",
            json!({"code": code, "language": language}),
        );
        assert_has(&found.unwrap(), &["Yes"]);
    }
    let path = folder.join("a.py").canonicalize().unwrap();
    let worst = agent.call("worst_clones", json!({"path": path}));
    assert_has(&worst.unwrap(), &["1 clone of copied logic in a.py"]);
}

#[test]
fn three_tools_answer_from_a_server_with_a_token() {
    let (folder, server) = (repository(), Server::with_flags(""));
    let flags = format!("--corpus c --server {}", server.url);
    folder.run(&format!("push . {flags}")).exits(0);
    let created = server
        .folder
        .run("token create agent --right write --data data");
    let token = created.exits(0).stdout;

    let mut command = folder.command(&format!("mcp {flags}"));
    let refusal = Agent::start(&mut command).call("worst_clones", json!({}));
    assert_has(&refusal.unwrap_err(), &["token"]);
    let mut agent = Agent::start(command.env("CLONEHOUND_TOKEN", token.trim()));
    answers_all_three(&mut agent, &folder);
}

#[test]
fn answers_follow_the_files_also_outside_git() {
    let folder = Folder::with([("a.py", TOTAL)]);
    let mut agent = Agent::start(&mut folder.command("mcp"));
    assert_has(&agent.find(TOTAL), &["1 place", "a.py"]);
    folder.write("b.py", renamed_total());
    assert_has(&agent.find(TOTAL), &["2 places"]);
    assert_has(&agent.check(), &["fails", "added: b.py"]);
    std::fs::remove_file(folder.join("a.py")).unwrap();
    assert_has(&agent.find(TOTAL), &["1 place", "b.py"]);
    assert_has(&agent.check(), &["passes"]);
}

#[cfg(unix)]
#[test]
fn nothing_outside_the_roots_is_read() {
    let folder = repository();
    folder.write("root/own.py", TOTAL);
    std::os::unix::fs::symlink(folder.join("d.py"), folder.join("root/link.py")).unwrap();
    std::os::unix::fs::symlink(folder.path(), folder.join("root/up")).unwrap();
    let mut agent = Agent::start(&mut folder.command("mcp root"));
    assert_has(&agent.find(&function(5, 6)), &["No:"]);
    folder.write("root/copy.py", function(5, 6));
    assert_has(&agent.check(), &["passes"]);
    let above = agent.call("worst_clones", json!({"path": ".."}));
    assert_has(&above.unwrap_err(), &["no source file"]);
}

#[test]
fn answers_are_bounded_and_faults_are_named() {
    let long = "x".repeat(200);
    let folder = Folder::with((0..60).map(|it| (format!("{long}/{long}/{long}{it}.py"), TOTAL)));
    let mut agent = Agent::start(&mut folder.command("mcp"));
    let all = agent.call("find_similar_code", json!({"code": TOTAL, "limit": 1000}));
    let all = all.unwrap();
    assert!(all.len() < 8100 && all.ends_with("(cut short)"), "{all}");

    for (tool, arguments, cause) in [
        ("find_similar_code", json!({}), "code"),
        ("find_similar_code", json!({"code": "# a"}), "empty"),
        (
            "find_similar_code",
            json!({"code": "a", "language": "x"}),
            "language",
        ),
        (
            "check_change",
            json!({"since": "main"}),
            "no git repository",
        ),
        ("worst_clones", json!({"limit": -1}), "limit"),
    ] {
        assert_has(&agent.call(tool, arguments).unwrap_err(), &[cause]);
    }
}
