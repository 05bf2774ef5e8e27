//! Shows how far the first reading of the workspace has come.
//!
//! The editor must agree to a bar before anything is reported on it. A small workspace is read by
//! then, and its bar begins and ends at once.

use gen_lsp_types as lsp;
use lsp_server::{RequestId, Response};
use serde::Serialize;

use super::client::Client;
use crate::editor::workspace::Progress;
use crate::report::{counted, grouped};

const TOKEN: &str = "clonehound/indexing";

pub enum Bar {
    Asked { id: RequestId, is_done: bool },
    Shown,
    Gone,
}

impl Bar {
    pub fn new(client: &Client) -> Self {
        if !client.shows_progress {
            return Self::Gone;
        }
        let token = TOKEN.to_owned().into();
        let parameters = lsp::WorkDoneProgressCreateParams { token };
        let id = client.ask::<lsp::WorkDoneProgressCreateRequest>(parameters);
        Self::Asked { id, is_done: false }
    }

    /// Takes any answer of the editor, and heeds the one about this bar.
    pub fn hear(&mut self, client: &Client, response: &Response) {
        let is_done = match self {
            Self::Asked { id, is_done } if *id == response.id => *is_done,
            _ => return,
        };
        if response.response_result.is_err() {
            *self = Self::Gone;
            return;
        }
        let begin = lsp::WorkDoneProgressBegin {
            title: "Indexing for clones".into(),
            percentage: Some(0),
            ..Default::default()
        };
        send(client, begin);
        *self = Self::Shown;
        if is_done {
            self.end(client);
        }
    }

    pub fn advance(&self, client: &Client, Progress { done, total }: Progress) {
        if let Self::Shown = self {
            let report = lsp::WorkDoneProgressReport {
                message: Some(format!("{} of {}", grouped(done), counted(total, "file"))),
                percentage: Some((100 * done / total) as u32),
                ..Default::default()
            };
            send(client, report);
        }
    }

    pub fn end(&mut self, client: &Client) {
        match self {
            Self::Asked { is_done, .. } => *is_done = true,
            Self::Shown => {
                send(client, lsp::WorkDoneProgressEnd::default());
                *self = Self::Gone;
            }
            Self::Gone => {}
        }
    }
}

fn send(client: &Client, step: impl Serialize) {
    client.notify::<lsp::ProgressNotification>(lsp::ProgressParams {
        token: TOKEN.to_owned().into(),
        value: serde_json::json!(step),
    });
}
