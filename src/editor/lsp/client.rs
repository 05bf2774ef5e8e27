//! The editor at the other end: what it can do, and how to tell it something.

use std::cell::Cell;

use crossbeam_channel::Sender;
use gen_lsp_types as lsp;
use lsp_server::{Message, Notification, Request, RequestId};
use serde_json::Value;

use super::positions::Encoding;

pub struct Client {
    sender: Sender<Message>,
    requests: Cell<i32>,
    pub encoding: Encoding,
    pub shows_progress: bool,
    pub shows_documents: bool,
}

impl Client {
    /// Reads only the capabilities that matter, since editors get others wrong.
    pub fn new(sender: Sender<Message>, parameters: &Value) -> Self {
        let capabilities = &parameters["capabilities"];
        let encodings = capabilities["general"]["positionEncodings"].as_array();
        let encodings = encodings.into_iter().flatten().filter_map(Value::as_str);
        Self {
            sender,
            requests: Cell::new(0),
            encoding: Encoding::choose(encodings),
            shows_progress: capabilities["window"]["workDoneProgress"] == true,
            shows_documents: capabilities["window"]["showDocument"]["support"] == true,
        }
    }

    pub fn send(&self, message: impl Into<Message>) {
        // This fails only once the editor is gone, which ends the session anyway.
        let _ = self.sender.send(message.into());
    }

    pub fn notify<N: lsp::Notification>(&self, parameters: N::Params) {
        self.send(Notification::new(N::METHOD.into(), parameters));
    }

    pub fn ask<R: lsp::Request>(&self, parameters: R::Params) -> RequestId {
        let id = RequestId::from(self.requests.replace(self.requests.get() + 1));
        self.send(Request::new(id.clone(), R::METHOD.into(), parameters));
        id
    }

    pub fn say(&self, kind: lsp::MessageType, message: &str) {
        let message = format!("Clonehound: {message}");
        self.notify::<lsp::ShowMessageNotification>(lsp::ShowMessageParams { kind, message });
    }
}
