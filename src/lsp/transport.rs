//! Messages from and to the client.
//!
//! `lsp_server::Connection` is not used: it ends the session at the first message that it cannot
//! parse, and its channel cannot also carry the results of checks.

use std::io::{self, ErrorKind, Write};
use std::sync::mpsc::Sender;
use std::thread;

use lsp_server::{ErrorCode, Message, Notification, RequestId, Response};
use lsp_types::{MessageType, ShowMessageNotification, ShowMessageParams};
use serde_json::{Value, json};

use super::server::Event;

/// The result of a request, or the reason why there is none.
pub type Answer = Result<Value, (ErrorCode, String)>;

/// Passes on what the client sends, until its stream ends.
pub fn listen(events: Sender<Event>) -> io::Result<()> {
    let read_all = move || {
        let mut input = io::stdin().lock();
        loop {
            let event = match Message::read(&mut input) {
                Ok(Some(message)) => Event::Received(message),
                Err(error) if error.kind() == ErrorKind::InvalidData => Event::Garbled,
                Ok(None) | Err(_) => return events.send(Event::Disconnected),
            };
            events.send(event)?;
        }
    };
    thread::Builder::new().spawn(read_all).map(drop)
}

/// A write fails only if the client has gone, which the end of its stream reports.
pub fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

pub fn respond(id: RequestId, answer: Answer) {
    send(match answer {
        Ok(result) => Response::new_ok(id, result),
        Err((code, message)) => Response::new_err(id, code as i32, message),
    });
}

pub fn notify<N: lsp_types::Notification>(parameters: N::Params) {
    send(Notification::new(N::METHOD.into(), parameters));
}

/// Puts an error before the user's eyes.
pub fn show_error(problem: &str) {
    notify::<ShowMessageNotification>(ShowMessageParams {
        kind: MessageType::Error,
        message: format!("meshvet: {problem}"),
    });
}

/// Answers a message that could not be parsed. JSON-RPC wants a null id, which `Response` lacks.
pub fn refuse_garbled() {
    let error = json!({
        "code": ErrorCode::ParseError as i32,
        "message": "the message is not JSON-RPC in UTF-8",
    });
    let body = json!({"jsonrpc": "2.0", "id": null, "error": error}).to_string();
    let mut out = io::stdout().lock();
    let _ = write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush());
}
