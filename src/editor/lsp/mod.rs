//! The language server: marks a copy while it is being written.
//!
//! One thread runs the `session`, which holds the open `buffers` and answers the `client`. Another
//! takes a `survey` of the disk and of git now and then, so that an edit waits for neither.
//!
//! The session handles all messages that have arrived before it judges a buffer. So a burst of
//! keystrokes is judged once, and the buffer that was edited last goes first.

mod actions;
mod buffers;
mod client;
mod diagnostics;
mod folders;
mod positions;
mod progress;
mod session;
mod survey;

use std::sync::Arc;

use gen_lsp_types as lsp;
use lsp_server::Connection;

use super::{Error, Project, Result};
use client::Client;
use folders::Folders;
use session::Session;

/// Serves on standard input and output until the editor ends the session.
///
/// The change is all since the merge base with `since`. Without one, every clone is shown.
pub fn serve(project: impl Project, since: Option<String>) -> Result<()> {
    let (connection, threads) = Connection::stdio();
    let (id, parameters) = connection.initialize_start().map_err(Error::protocol)?;
    let client = Client::new(connection.sender.clone(), &parameters);
    let folders = Folders::of(&parameters)?;
    // Files are named, and the settings are found, as by a command that runs there.
    std::env::set_current_dir(&folders.real()[0])?;

    let result = serde_json::to_value(introduction(&client)).map_err(Error::protocol)?;
    let finished = connection.initialize_finish(id, result);
    finished.map_err(Error::protocol)?;
    Session::new(client, folders, Arc::new(project), since).run(&connection)?;
    drop(connection);
    Ok(threads.join()?)
}

fn introduction(client: &Client) -> lsp::InitializeResult {
    let sync = lsp::TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(lsp::TextDocumentSyncKind::Full),
        save: Some(true.into()),
        ..Default::default()
    };
    let commands = lsp::ExecuteCommandOptions {
        commands: vec![actions::SHOW.into(), actions::ACCEPT.into()],
        ..Default::default()
    };
    lsp::InitializeResult {
        capabilities: lsp::ServerCapabilities {
            position_encoding: Some(client.encoding.kind()),
            text_document_sync: Some(sync.into()),
            code_action_provider: Some(true.into()),
            execute_command_provider: Some(commands),
            ..Default::default()
        },
        server_info: Some(lsp::ServerInfo {
            name: "clonehound".into(),
            version: Some(env!("CARGO_PKG_VERSION").into()),
        }),
    }
}
