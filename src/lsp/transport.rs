//! Messages from and to the client.
//!
//! `lsp_server` is not used for reading: it ends the session at the first message that it cannot
//! parse, and does not tell broken JSON from JSON that is no request.

use std::io::{self, BufRead, Read, Write};
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::mpsc::Sender;
use std::time::Duration;
use std::{fs, thread};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::{MessageType, ShowMessageNotification, ShowMessageParams};
use serde_json::{Value, from_value, json};

use super::server::Event;

/// The result of a request, or the reason why there is none.
pub type Answer = Result<Value, (ErrorCode, String)>;

/// Passes on what the client sends, until its stream ends.
pub fn listen(events: Sender<Event>) -> io::Result<()> {
    let read_all = move || {
        let mut input = io::stdin().lock();
        while let Some(body) = read_body(&mut input) {
            interpret(&body).map_or(Ok(()), |event| events.send(event))?;
        }
        events.send(Event::Disconnected)
    };
    thread::Builder::new().spawn(read_all).map(drop)
}

/// Ends the session with the client's process, whose children may keep the stream open.
pub fn watch_process(id: u64, events: Sender<Event>) {
    let is_running = |process: &str| {
        let status = fs::read_to_string(format!("/proc/{process}/status"));
        status.is_ok_and(|status| !status.contains("\nState:\tZ"))
    };
    // Only Linux shows its processes in this way.
    if is_running("self") {
        thread::spawn(move || {
            thread::sleep(Duration::from_millis(500));
            while is_running(&id.to_string()) {
                thread::sleep(Duration::from_millis(500));
            }
            events.send(Event::Disconnected)
        });
    }
}

/// The body of the next message, which is empty if no length is stated.
fn read_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = 0;
    loop {
        let mut line = Vec::new();
        input
            .read_until(b'\n', &mut line)
            .ok()
            .filter(|&read| read > 0)?;
        let header = String::from_utf8_lossy(line.trim_ascii()).to_lowercase();
        // The body of a message without a length runs into the next header.
        match header.rsplit_once("content-length:") {
            Some((_, stated)) => length = stated.trim().parse().unwrap_or_default(),
            None if header.is_empty() => break,
            None => {}
        }
    }
    let mut body = Vec::new();
    let read = input.take(length).read_to_end(&mut body).ok()?;
    (read as u64 == length).then_some(body)
}

/// `None` for a response, on which nothing depends, and for what is refused here.
fn interpret(body: &[u8]) -> Option<Event> {
    let Ok(mut message) = serde_json::from_slice::<Value>(body) else {
        refuse(
            Value::Null,
            ErrorCode::ParseError,
            "the message is not JSON in UTF-8",
        );
        return None;
    };
    let mut take = |field: &str| message.get_mut(field).map(Value::take);
    let (id, method, params) = (
        take("id"),
        take("method"),
        take("params").unwrap_or_default(),
    );
    let is_response = take("result").or_else(|| take("error")).is_some();
    match (id.clone().map(from_value), method) {
        (None, Some(Value::String(method))) => {
            return Some(Event::Told(Notification { method, params }));
        }
        (Some(Ok(id)), Some(Value::String(method))) => {
            return Some(Event::Asked(Request { id, method, params }));
        }
        (Some(_), None) if is_response => {}
        _ => refuse(
            id.filter(|id| id.is_number() || id.is_string())
                .unwrap_or_default(),
            ErrorCode::InvalidRequest,
            "the message is no request, notification or response of JSON-RPC",
        ),
    }
    None
}

/// JSON-RPC wants a null id where none can be read, which `Response` lacks.
fn refuse(id: Value, code: ErrorCode, reason: &str) {
    let error = json!({"code": code as i32, "message": reason});
    let body = json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string();
    let mut out = io::stdout().lock();
    let _ = write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush());
}

/// A write fails only if the client has gone, which the end of its stream reports.
fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

/// Asks something of the client, without waiting for its response.
pub fn request(method: &str, parameters: Value) {
    static NEXT_ID: AtomicI32 = AtomicI32::new(1);
    let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
    send(Request::new(id.into(), method.into(), parameters));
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
