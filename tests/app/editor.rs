//! An editor's side of the Language Server Protocol, for the tests of `lsp`.

use std::io::BufReader;
use std::path::Path;
use std::process::{Child, ChildStdin, Stdio};
use std::time::Duration;

use crossbeam_channel::Receiver;
use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::support::Folder;

/// Only keeps a broken build from hanging.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor<'a> {
    folder: &'a Folder,
    child: Child,
    input: ChildStdin,
    output: Receiver<Message>,
    counter: i32,
    /// What the server said of itself.
    pub capabilities: Value,
    /// Its requests and notifications so far, by their methods.
    pub heard: Vec<(String, Value)>,
}

fn uri(path: &Path) -> String {
    url::Url::from_file_path(path).unwrap().into()
}

impl<'a> Editor<'a> {
    pub fn start(folder: &'a Folder, flags: &str, capabilities: Value) -> Self {
        let mut command = folder.command(&format!("lsp {flags}"));
        command.current_dir(std::env::temp_dir());
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        let mut reader = BufReader::new(child.stdout.take().unwrap());
        let (sender, output) = crossbeam_channel::unbounded();
        std::thread::spawn(move || {
            while let Ok(Some(message)) = Message::read(&mut reader) {
                let _ = sender.send(message);
            }
        });
        let mut editor = Self {
            folder,
            input: child.stdin.take().unwrap(),
            child,
            output,
            counter: 0,
            capabilities: Value::Null,
            heard: Vec::new(),
        };
        let parameters = json!({"rootUri": uri(folder.path()), "capabilities": capabilities});
        editor.capabilities = editor.ask("initialize", parameters).unwrap()["capabilities"].take();
        editor.tell("initialized", json!({}));
        editor
    }

    pub fn uri(&self, path: &str) -> String {
        uri(&self.folder.join(path))
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(&mut self.input).unwrap();
    }

    pub fn tell(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.into(), parameters));
    }

    /// Agrees to every request of the server.
    fn listen(&mut self) -> Option<Response> {
        match self.output.recv_timeout(PATIENCE).unwrap() {
            Message::Response(response) => return Some(response),
            Message::Notification(told) => self.heard.push((told.method, told.params)),
            Message::Request(asked) => {
                self.send(Response::new_ok(asked.id, ()));
                self.heard.push((asked.method, asked.params));
            }
        }
        None
    }

    pub fn ask(&mut self, method: &str, parameters: Value) -> Result<Value, String> {
        self.counter += 1;
        self.send(Request::new(self.counter.into(), method.into(), parameters));
        loop {
            if let Some(response) = self.listen() {
                return response.response_result.map_err(|error| error.message);
            }
        }
    }

    /// Listens until the latest such message fits.
    pub fn await_message(&mut self, method: &str, fits: impl Fn(&Value) -> bool) -> Value {
        loop {
            let latest = self.heard.iter().rfind(|(heard, _)| heard == method);
            match latest {
                Some((_, parameters)) if fits(parameters) => return parameters.clone(),
                _ => drop(self.listen()),
            }
        }
    }

    /// Listens until the latest diagnostics of a file fit.
    fn await_diagnostics(&mut self, path: &str, fits: impl Fn(&Value) -> bool) -> Vec<Value> {
        let uri = self.uri(path);
        loop {
            let mut heard = self.heard.iter().map(|(_, parameters)| parameters);
            match heard.rfind(|it| it["uri"] == uri && it["diagnostics"].is_array()) {
                Some(it) if fits(it) => return it["diagnostics"].as_array().unwrap().clone(),
                _ => drop(self.listen()),
            }
        }
    }

    pub fn await_count(&mut self, path: &str, count: usize) -> Vec<Value> {
        self.await_diagnostics(path, |it| {
            it["diagnostics"].as_array().unwrap().len() == count
        })
    }

    /// Gives the diagnostics of this text.
    pub fn open(&mut self, path: &str, text: &str) -> Vec<Value> {
        let (uri, version) = (self.uri(path), self.next_version());
        let document = json!({"uri": uri, "languageId": "", "version": version, "text": text});
        self.tell("textDocument/didOpen", json!({"textDocument": document}));
        self.await_diagnostics(path, |it| it["version"] == version)
    }

    /// Gives the diagnostics of this text.
    pub fn edit(&mut self, path: &str, text: &str) -> Vec<Value> {
        let version = self.next_version();
        let document = json!({"uri": self.uri(path), "version": version});
        let change = json!({"textDocument": document, "contentChanges": [{"text": text}]});
        self.tell("textDocument/didChange", change);
        self.await_diagnostics(path, |it| it["version"] == version)
    }

    fn next_version(&mut self) -> i32 {
        self.counter += 1;
        self.counter
    }

    /// Ends the session as the protocol says, and gives the exit status.
    pub fn quit(mut self) -> Option<i32> {
        self.ask("shutdown", Value::Null).unwrap();
        self.tell("exit", Value::Null);
        self.child.wait().unwrap().code()
    }
}

impl Drop for Editor<'_> {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
