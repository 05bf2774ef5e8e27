//! The loop of the language server: hears the editor and the surveyor, and judges what waits.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crossbeam_channel::{Receiver, Sender, select_biased, unbounded};
use gen_lsp_types::{self as lsp, LspNotificationMethod, LspRequestMethod};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::actions;
use super::buffers::Buffers;
use super::client::Client;
use super::diagnostics::{Describer, Finding};
use super::folders::{Folders, on_disk};
use super::progress::Bar;
use super::survey::{Event, Open, Survey, Surveyor};
use crate::editor::{Error, Project, Result};
use crate::intake::Loader;

pub struct Session {
    client: Client,
    folders: Folders,
    project: Arc<dyn Project>,
    surveyor: Sender<Open>,
    events: Receiver<Event>,
    bar: Bar,
    /// The latest survey, and a loader with its settings.
    known: Option<(Arc<Survey>, Loader)>,
    buffers: Buffers,
    /// What the editor shows for each file, and the version that this was found in.
    shown: HashMap<PathBuf, (i32, Vec<Finding>)>,
}

fn parse<T: DeserializeOwned>(value: Value) -> Result<T> {
    serde_json::from_value(value).map_err(Error::protocol)
}

impl Session {
    pub fn new(
        client: Client,
        folders: Folders,
        project: Arc<dyn Project>,
        since: Option<String>,
    ) -> Self {
        let (requests, unheard) = unbounded();
        let (teller, events) = unbounded();
        let surveyor = Surveyor {
            project: project.clone(),
            folders: folders.real(),
            since,
            events: teller,
        };
        std::thread::spawn(move || surveyor.run(&unheard));
        Self {
            bar: Bar::new(&client),
            client,
            folders,
            project,
            surveyor: requests,
            events,
            known: None,
            buffers: Buffers::default(),
            shown: HashMap::new(),
        }
    }

    pub fn run(mut self, connection: &Connection) -> Result<()> {
        loop {
            let is_idle = connection.receiver.is_empty() && self.events.is_empty();
            let survey = self.known.as_ref().filter(|_| is_idle);
            if let Some(file) = survey.and_then(|(survey, _)| self.buffers.next_waiting(survey)) {
                self.judge(&file)?;
                continue;
            }
            select_biased! {
                recv(connection.receiver) -> message => match message {
                    Ok(Message::Request(request)) => {
                        if connection.handle_shutdown(&request).map_err(Error::protocol)? {
                            return Ok(());
                        }
                        self.answer(request);
                    }
                    Ok(Message::Notification(notification)) => {
                        if let Err(error) = self.hear(notification) {
                            self.client.say(lsp::MessageType::Error, &error.to_string());
                        }
                    }
                    Ok(Message::Response(response)) => self.bar.hear(&self.client, &response),
                    Err(_) => return Ok(()),
                },
                recv(self.events) -> event => {
                    let lost = |_| Error::Refused("the thread that reads files has ended".into());
                    self.learn(event.map_err(lost)?)?;
                }
            }
        }
    }

    fn learn(&mut self, event: Event) -> Result<()> {
        match event {
            Event::Progress(progress) => self.bar.advance(&self.client, progress),
            Event::Trouble(message) => {
                self.bar.end(&self.client);
                self.client.say(lsp::MessageType::Error, &message);
            }
            Event::Surveyed(survey) => {
                self.bar.end(&self.client);
                let settings = &survey.workspace.settings;
                let loader = match self.known.take() {
                    Some((_, loader)) if loader.intake.read_as == settings.intake.read_as => loader,
                    _ => {
                        self.buffers.read_all_again();
                        settings.loader()?
                    }
                };
                self.known = Some((survey, loader));
                self.buffers.judge_all_again();
            }
        }
        Ok(())
    }

    fn hear(&mut self, Notification { method, params }: Notification) -> Result<()> {
        match LspNotificationMethod::from(&*method) {
            LspNotificationMethod::TextDocumentDidOpen => {
                let opened = parse::<lsp::DidOpenTextDocumentParams>(params)?.text_document;
                self.set_text(opened.uri, opened.version, opened.text);
                self.ask_for_survey();
            }
            LspNotificationMethod::TextDocumentDidChange => self.change(parse(params)?)?,
            LspNotificationMethod::TextDocumentDidClose => {
                let closed = parse::<lsp::DidCloseTextDocumentParams>(params)?.text_document;
                self.close(closed.uri);
            }
            LspNotificationMethod::TextDocumentDidSave => {
                let saved = parse::<lsp::DidSaveTextDocumentParams>(params)?.text_document;
                if let Some(file) = on_disk(&saved.uri) {
                    self.buffers.mark_saved(&file);
                }
                self.ask_for_survey();
            }
            LspNotificationMethod::WorkspaceDidChangeWatchedFiles => self.ask_for_survey(),
            _ => {}
        }
        Ok(())
    }

    fn change(&mut self, mut parameters: lsp::DidChangeTextDocumentParams) -> Result<()> {
        use lsp::TextDocumentContentChangeEvent::TextDocumentContentChangeWholeDocument as Whole;
        let Some(Whole(change)) = parameters.content_changes.pop() else {
            return Err(Error::protocol("a change must carry the whole text"));
        };
        let changed = parameters.text_document;
        let uri = changed.text_document_identifier.uri;
        self.set_text(uri, changed.version, change.text);
        Ok(())
    }

    fn set_text(&mut self, uri: lsp::Uri, version: i32, text: String) {
        if let Some(file) = on_disk(&uri) {
            self.buffers.set(file, uri, version, text);
        }
    }

    fn close(&mut self, uri: lsp::Uri) {
        if let Some(file) = on_disk(&uri) {
            self.buffers.close(&file);
            self.shown.remove(&file);
            self.publish(uri, None, &[]);
            self.ask_for_survey();
        }
    }

    fn ask_for_survey(&self) {
        // If the surveyor is gone, so are its events, which ends the session.
        let _ = self.surveyor.send(self.buffers.files());
    }

    fn answer(&mut self, Request { id, method, params }: Request) {
        let result = match LspRequestMethod::from(&*method) {
            LspRequestMethod::TextDocumentCodeAction => self.offer_actions(params),
            LspRequestMethod::WorkspaceExecuteCommand => self.execute(params),
            _ => {
                let code = ErrorCode::MethodNotFound as i32;
                let message = format!("{method} is not supported");
                return self.client.send(Response::new_err(id, code, message));
            }
        };
        self.client.send(match result {
            Ok(result) => Response::new_ok(id, result),
            Err(error) => Response::new_err(id, ErrorCode::RequestFailed as i32, error.to_string()),
        });
    }

    /// Its context is not read, since that holds the diagnostics of other servers too.
    fn offer_actions(&mut self, mut parameters: Value) -> Result<Value> {
        let mut take = |field| {
            parameters
                .get_mut(field)
                .map(Value::take)
                .unwrap_or_default()
        };
        let document: lsp::TextDocumentIdentifier = parse(take("textDocument"))?;
        let range = parse(take("range"))?;
        let Some(file) = on_disk(&document.uri) else {
            return Ok(json!([]));
        };
        self.judge(&file)?;
        let findings = self.shown.get(&file).map_or(&[][..], |(_, shown)| shown);
        Ok(json!(actions::offer(findings, range)))
    }

    fn execute(&self, parameters: Value) -> Result<Value> {
        let parameters: lsp::ExecuteCommandParams = parse(parameters)?;
        let argument = parameters.arguments.into_iter().flatten().next();
        let argument = argument.unwrap_or_default();
        match &*parameters.command {
            actions::SHOW => actions::show(&self.client, parse(argument)?),
            actions::ACCEPT => {
                let id: String = parse(argument)?;
                let file = self.project.accept(&self.folders.real(), &id)?;
                let message = format!("accepted {id} in {}", file.display());
                self.client.say(lsp::MessageType::Info, &message);
                self.ask_for_survey();
            }
            other => return Err(Error::protocol(format!("there is no command {other:?}"))),
        }
        Ok(Value::Null)
    }

    /// Judges a buffer if it is waiting. Every new version gets an answer, even an unchanged one.
    fn judge(&mut self, file: &Path) -> Result<()> {
        let known = self.known.as_ref();
        let Some((survey, loader)) = known.filter(|(survey, _)| survey.open.contains(file)) else {
            return Ok(());
        };
        if !self.buffers.stop_waiting(file) {
            return Ok(());
        }
        let workspace = &survey.workspace;
        self.buffers.read(workspace, loader);
        let mut findings = Vec::new();
        if let Some(name) = workspace.name_of(file) {
            let (report, purpose) = self.buffers.draft(survey).added_in(name)?;
            let mut describer = Describer {
                workspace,
                buffers: &self.buffers,
                folders: &self.folders,
                encoding: self.client.encoding,
                texts: HashMap::new(),
            };
            findings = describer.findings(name, &report, purpose);
        }
        let buffer = self.buffers.get(file).expect("it was waiting");
        let shown = (buffer.version, findings);
        if self.shown.get(file) != Some(&shown) {
            self.publish(buffer.uri.clone(), Some(buffer.version), &shown.1);
            self.shown.insert(file.into(), shown);
        }
        Ok(())
    }

    fn publish(&self, uri: lsp::Uri, version: Option<i32>, findings: &[Finding]) {
        let diagnostics = findings.iter().map(|found| found.diagnostic.clone());
        let parameters = lsp::PublishDiagnosticsParams {
            uri,
            version,
            diagnostics: diagnostics.collect(),
        };
        self.client
            .notify::<lsp::PublishDiagnosticsNotification>(parameters);
    }
}
