//! The main loop: the life cycle, and what each message sets in motion.

use std::sync::mpsc::{Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Notification, Request, RequestId};
use lsp_types::{
    Diagnostic, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    LspNotificationMethod as Told, LspRequestMethod as Asked, PublishDiagnosticsNotification,
    PublishDiagnosticsParams, Uri,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value};

use super::capabilities::Client;
use super::documents::{Documents, Job, Question};
use super::snapshot::{Snapshot, guarded};
use super::transport::{self, Answer, respond, show_error};
use super::{actions, diagnostics, requests};

/// What wakes the main loop.
pub enum Event {
    Asked(Request),
    Told(Notification),
    Disconnected,
    Checked(Job, Vec<Diagnostic>),
    Answered(Job, RequestId, Answer),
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
                Ok(Event::Asked(request)) => self.on_request(request),
                Ok(Event::Told(told)) if told.method == "exit" => break,
                Ok(Event::Told(told)) => self.on_notification(told),
                Ok(Event::Disconnected) => break,
                Ok(Event::Checked(job, diagnostics)) => self.on_checked(&job, diagnostics),
                Ok(Event::Answered(job, id, answer)) => {
                    if self.documents.finish(&job) {
                        respond(id, answer);
                    }
                }
                Err(_) => {}
            }
            for job in self.documents.start_jobs() {
                self.start(job);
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
                if let Some(id) = request.params["processId"].as_u64() {
                    transport::watch_process(id, self.events.clone());
                }
                Ok(self.client.offer())
            }
            (Phase::Starting, _) => refuse(
                ErrorCode::ServerNotInitialized,
                "`initialize` must come first",
            ),
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
            (_, Asked::Initialize) => refuse(ErrorCode::InvalidRequest, "the server is running"),
            (_, Asked::Shutdown) => {
                self.phase = Phase::ShutDown;
                self.documents.close_all();
                Ok(Value::Null)
            }
            (_, Asked::WorkspaceExecuteCommand) => {
                actions::execute(&request.params, &self.documents)
            }
            (_, Asked::TextDocumentCodeAction) => {
                return self.answer_later(request, actions::code_actions);
            }
            (_, Asked::TextDocumentDefinition) => {
                return self.answer_later(request, requests::definition);
            }
            (_, Asked::TextDocumentHover) => return self.answer_later(request, requests::hover),
            (_, Asked::TextDocumentReferences) => {
                return self.answer_later(request, requests::references);
            }
            (_, Asked::TextDocumentDocumentSymbol) => {
                return self.answer_later(request, requests::outline);
            }
            (_, method) => refuse(ErrorCode::MethodNotFound, &format!("no method `{method}`")),
        };
        respond(request.id, answer);
    }

    /// The answer waits for a pause in typing, and is not worked out if the text changes first.
    fn answer_later<P: DeserializeOwned + Send + Sync + 'static>(
        &mut self,
        Request { id, params, .. }: Request,
        work: fn(&Snapshot, Client, &P) -> Value,
    ) {
        let uri = Uri::from(params["textDocument"]["uri"].as_str().unwrap_or_default());
        let client = self.client;
        match from_value(params) {
            Ok(parameters) => {
                let answer = Box::new(move |open: &Snapshot| work(open, client, &parameters));
                self.documents.ask(&uri, Question { id, answer });
            }
            Err(error) => respond(id, Err((ErrorCode::InvalidParams, error.to_string()))),
        }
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
                if let Some(registrations) = self.client.watch_files() {
                    transport::request("client/registerCapability", registrations);
                }
            }
            Told::CancelRequest => {
                let meant: Option<RequestId> = from_value(parameters["id"].clone()).ok();
                self.documents.cancel(|id| Some(id) == meant.as_ref());
            }
            Told::TextDocumentDidOpen => {
                let opened: DidOpenTextDocumentParams = from_value(parameters)?;
                self.documents.open(opened.text_document, self.client.unit);
            }
            Told::TextDocumentDidChange => self
                .documents
                .change(from_value(parameters)?, self.client.unit),
            Told::TextDocumentDidClose => {
                let closed: DidCloseTextDocumentParams = from_value(parameters)?;
                self.documents.close(&closed.text_document.uri);
                publish(closed.text_document.uri, None, Vec::new());
            }
            Told::TextDocumentDidSave | Told::WorkspaceDidChangeConfiguration => {
                self.documents.files_changed(true)
            }
            Told::WorkspaceDidChangeWatchedFiles => self.documents.files_changed(false),
            _ => {}
        }
        Ok(())
    }

    fn start(&self, job: Job) {
        let (client, events) = (self.client, self.events.clone());
        thread::spawn(move || {
            events
                .send(match job.question.clone() {
                    Some(question) => {
                        let answer = guarded(|| (question.answer)(&job.snapshot));
                        let answer = answer.map_err(|reason| (ErrorCode::InternalError, reason));
                        Event::Answered(job, question.id.clone(), answer)
                    }
                    None => {
                        let problems = diagnostics::problems(&job.snapshot, client);
                        let diagnostics = problems.into_iter().map(|problem| problem.diagnostic);
                        Event::Checked(job, diagnostics.collect())
                    }
                })
                .ok()
        });
    }

    fn on_checked(&mut self, job: &Job, diagnostics: Vec<Diagnostic>) {
        if !self.documents.finish(job) {
            return;
        }
        let snapshot = &job.snapshot;
        if let Err(reason) = snapshot.checked()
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
