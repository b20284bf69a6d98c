//! An editor's side of the protocol.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::meshvet;

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Editor {
    pub folder: TempDir,
    server: Child,
    inbox: Receiver<Value>,
    /// What arrived while something else was awaited.
    pub unread: Vec<Value>,
}

impl Editor {
    /// A server that has not been spoken to.
    pub fn spawn() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut server = meshvet(folder.path())
            .arg("lsp")
            .env("XDG_CACHE_HOME", folder.path().join("cache"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, inbox) = mpsc::channel();
        thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|read| sender.send(read))
        });
        Self {
            folder,
            server,
            inbox,
            unread: Vec::new(),
        }
    }

    /// A session with an editor that shows related locations and takes code actions.
    pub fn start() -> Self {
        Self::usual_with(json!({}))
    }

    /// The same with further capabilities.
    pub fn usual_with(mut capabilities: Value) -> Self {
        let document = &mut capabilities["textDocument"];
        document["publishDiagnostics"]["relatedInformation"] = true.into();
        document["codeAction"]["codeActionLiteralSupport"] = json!({});
        Self::with(capabilities).0
    }

    /// A session with an editor of these capabilities, and the server's own.
    pub fn with(capabilities: Value) -> (Self, Value) {
        let mut editor = Self::spawn();
        let response = editor.request("initialize", json!({"capabilities": capabilities}));
        editor.notify("initialized", json!({}));
        (editor, response["result"]["capabilities"].clone())
    }

    pub fn process_id(&self) -> u32 {
        self.server.id()
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.folder.path().join(name);
        format!("file://{}", path.display()).replace(' ', "%20")
    }

    /// Writes a file behind the editor's back.
    pub fn store(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.folder.path().join(name), content).unwrap();
    }

    /// Opens a document at version 1, and returns its diagnostics.
    pub fn open(&mut self, name: &str, text: &str) -> Vec<Value> {
        self.open_uri(&self.uri(name), text);
        self.diagnostics(name)
    }

    pub fn open_uri(&mut self, uri: &str, text: &str) {
        let document = json!({"uri": uri, "languageId": "mesh", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn change(&mut self, name: &str, version: i32, changes: Value) {
        let document = json!({"uri": self.uri(name), "version": version});
        let parameters = json!({"textDocument": document, "contentChanges": changes});
        self.notify("textDocument/didChange", parameters);
    }

    /// Sends a notification that only names a document.
    pub fn tell(&mut self, method: &str, name: &str) {
        self.notify(method, json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// The result of a request about a document.
    pub fn ask(&mut self, method: &str, name: &str, mut parameters: Value) -> Value {
        parameters["textDocument"] = json!({"uri": self.uri(name)});
        let response = self.request(method, parameters);
        response.get("result").expect("a result").clone()
    }

    /// The next diagnostics that are published for a document.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let uri = self.uri(name);
        let message = self.receive(|message| message["params"]["uri"] == uri);
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// The parameters of the next message of a method.
    pub fn next(&mut self, method: &str) -> Value {
        self.receive(|message| message["method"] == method)["params"].take()
    }

    pub fn request(&mut self, method: &str, parameters: Value) -> Value {
        self.send_request(method, method, parameters);
        self.receive(|message| message["id"] == method)
    }

    pub fn send_request(&mut self, id: &str, method: &str, parameters: Value) {
        let request = json!({"jsonrpc": "2.0", "id": id, "method": method, "params": parameters});
        self.send(request.to_string());
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send(json!({"jsonrpc": "2.0", "method": method, "params": parameters}).to_string());
    }

    pub fn send(&mut self, body: String) {
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let input = self.server.stdin.as_mut().unwrap();
        input.write_all(framed.as_bytes()).unwrap();
    }

    pub fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(index);
            }
            match self.inbox.recv_timeout(PATIENCE) {
                Ok(message) => self.unread.push(message),
                Err(error) => panic!("{error}, after {:?}", self.unread),
            }
        }
    }

    /// Sends `exit` and keeps the pipe open, so that only the message can end the server.
    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.wait()
    }

    /// The exit status of a server that ends by itself.
    pub fn wait(mut self) -> Option<i32> {
        let _open = self.server.stdin.take();
        self.hang_up()
    }

    /// Closes the pipe, and returns the server's exit status.
    pub fn hang_up(mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

pub fn range(line: u32, start: u32, end: u32) -> Value {
    json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}})
}

/// The rule of each diagnostic.
pub fn codes(diagnostics: &[Value]) -> Vec<&str> {
    let codes = diagnostics.iter().map(|shown| shown["code"].as_str());
    codes.map(Option::unwrap).collect()
}

pub fn message(shown: &Value) -> &str {
    shown["message"].as_str().unwrap()
}

fn read_message(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok()?;
    output.read_line(&mut header).ok()?;
    let length = header.strip_prefix("Content-Length: ")?.trim().parse();
    let mut body = vec![0; length.unwrap()];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
