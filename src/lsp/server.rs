//! The main loop: the life cycle, and what each message sets in motion.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Notification, Request};
use lsp_types::{
    Diagnostic, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    LspNotificationMethod as Told, LspRequestMethod as Asked, PublishDiagnosticsNotification,
    PublishDiagnosticsParams, Uri,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value};

use super::capabilities::Client;
use super::documents::Documents;
use super::snapshot::{Snapshot, Verdict, guarded};
use super::transport::{self, Answer, respond, show_error};
use super::{diagnostics, requests};

/// What wakes the main loop.
pub enum Event {
    Received(Message),
    /// The client sent something that is no message.
    Garbled,
    Disconnected,
    Checked(Arc<Snapshot>, Vec<Diagnostic>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

pub struct Server {
    phase: Phase,
    client: Client,
    documents: Documents,
    events: Sender<Event>,
    /// Why a check last failed, which is not to pop up again at every key.
    last_failure: Option<String>,
}

impl Server {
    pub fn new(events: Sender<Event>) -> Self {
        Self {
            phase: Phase::Starting,
            client: Client::default(),
            documents: Documents::default(),
            events,
            last_failure: None,
        }
    }

    pub fn run(mut self, inbox: &Receiver<Event>) -> Result<(), String> {
        loop {
            let patience = self.documents.next_due().map_or(Duration::MAX, |due| {
                due.saturating_duration_since(Instant::now())
            });
            match inbox.recv_timeout(patience) {
                Ok(Event::Received(Message::Request(request))) => self.on_request(request),
                Ok(Event::Received(Message::Notification(told))) if told.method == "exit" => break,
                Ok(Event::Received(Message::Notification(told))) => self.on_notification(told),
                Ok(Event::Received(Message::Response(_))) | Err(_) => {}
                Ok(Event::Garbled) => transport::refuse_garbled(),
                Ok(Event::Disconnected) => break,
                Ok(Event::Checked(snapshot, diagnostics)) => {
                    self.on_checked(&snapshot, diagnostics)
                }
            }
            for snapshot in self.documents.start_checks() {
                self.check(snapshot);
            }
        }
        match self.phase {
            Phase::ShutDown => Ok(()),
            _ => Err("the editor left without asking for a shutdown".into()),
        }
    }

    fn on_request(&mut self, request: Request) {
        let refuse = |code, reason: &str| Err((code, reason.to_owned()));
        let answer = match (self.phase, Asked::from(request.method.as_str())) {
            (Phase::Starting, Asked::Initialize) => {
                (self.phase, self.client) =
                    (Phase::Serving, Client::from_initialize(&request.params));
                Ok(self.client.offer())
            }
            (Phase::Starting, _) => refuse(
                ErrorCode::ServerNotInitialized,
                "`initialize` must come first",
            ),
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
            (_, Asked::Initialize) => refuse(ErrorCode::InvalidRequest, "the server is running"),
            (_, Asked::Shutdown) => {
                (self.phase, self.documents) = (Phase::ShutDown, Documents::default());
                Ok(Value::Null)
            }
            (_, Asked::TextDocumentCodeAction) => {
                return self.answer_later(request, requests::code_actions);
            }
            (_, Asked::TextDocumentDefinition) => {
                return self.answer_later(request, requests::definition);
            }
            (_, Asked::TextDocumentHover) => return self.answer_later(request, requests::hover),
            (_, method) => refuse(ErrorCode::MethodNotFound, &format!("no method `{method}`")),
        };
        respond(request.id, answer);
    }

    /// Answers for the text as it is now, whatever is typed meanwhile.
    fn answer_later<P: DeserializeOwned + 'static>(
        &self,
        request: Request,
        work: fn(&Snapshot, Client, P) -> Value,
    ) {
        let uri = request.params["textDocument"]["uri"].as_str();
        let snapshot = uri.and_then(|uri| self.documents.current(&uri.into()));
        let client = self.client;
        let answer = move || -> Answer {
            let parameters = from_value(request.params)
                .map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
            guarded(|| snapshot.map_or(Value::Null, |open| work(&open, client, parameters)))
                .map_err(|reason| (ErrorCode::InternalError, reason))
        };
        thread::spawn(move || respond(request.id, answer()));
    }

    fn on_notification(&mut self, Notification { method, params }: Notification) {
        if self.phase != Phase::Serving {
            return;
        }
        if let Err(error) = self.take_note(Told::from(method.as_str()), params) {
            show_error(&format!("the editor's `{method}` cannot be read: {error}"));
        }
    }

    fn take_note(&mut self, method: Told<'_>, parameters: Value) -> serde_json::Result<()> {
        match method {
            Told::Initialized => {
                let request = self.client.watch_configuration();
                request.into_iter().for_each(transport::send);
            }
            Told::TextDocumentDidOpen => {
                let opened: DidOpenTextDocumentParams = from_value(parameters)?;
                self.documents.open(opened.text_document, self.client.unit);
            }
            Told::TextDocumentDidChange => self.documents.change(from_value(parameters)?),
            Told::TextDocumentDidClose => {
                let closed: DidCloseTextDocumentParams = from_value(parameters)?;
                self.documents.close(&closed.text_document.uri);
                publish(closed.text_document.uri, None, Vec::new());
            }
            Told::TextDocumentDidSave
            | Told::WorkspaceDidChangeWatchedFiles
            | Told::WorkspaceDidChangeConfiguration => self.documents.invalidate(),
            _ => {}
        }
        Ok(())
    }

    fn check(&self, snapshot: Arc<Snapshot>) {
        let (client, events) = (self.client, self.events.clone());
        thread::spawn(move || {
            let problems = diagnostics::problems(&snapshot, client);
            let diagnostics = problems.into_iter().map(|problem| problem.diagnostic);
            events.send(Event::Checked(snapshot, diagnostics.collect()))
        });
    }

    fn on_checked(&mut self, snapshot: &Arc<Snapshot>, diagnostics: Vec<Diagnostic>) {
        if !self.documents.finish_check(snapshot) {
            return;
        }
        if let Verdict::Failed(reason) = snapshot.verdict()
            && self.last_failure.replace(reason.clone()).as_ref() != Some(reason)
        {
            show_error(reason);
        }
        publish(snapshot.uri.clone(), Some(snapshot.version), diagnostics);
    }
}

fn publish(uri: Uri, version: Option<i32>, diagnostics: Vec<Diagnostic>) {
    transport::notify::<PublishDiagnosticsNotification>(PublishDiagnosticsParams {
        uri,
        version,
        diagnostics,
    });
}
