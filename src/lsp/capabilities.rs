//! What client and server agree on at the start.

use lsp_server::Request;
use serde_json::{Value, json};

use super::text::Unit;

/// What the client can do.
#[derive(Clone, Copy, Debug, Default)]
pub struct Client {
    pub unit: Unit,
    pub shows_related: bool,
    takes_code_actions: bool,
    pub takes_versioned_edits: bool,
    watches_files: bool,
}

impl Client {
    /// Reads only the fields that matter, so that an oddity in another cannot end the session.
    pub fn from_initialize(parameters: &Value) -> Self {
        let field = |pointer: &str| parameters["capabilities"].pointer(pointer);
        let has =
            |pointer: &str| field(pointer).is_some_and(|value| value == true || value.is_object());
        let offered = field("/general/positionEncodings").and_then(Value::as_array);
        let mut names = offered.into_iter().flatten().filter_map(Value::as_str);
        Self {
            unit: names.find_map(Unit::named).unwrap_or_default(),
            shows_related: has("/textDocument/publishDiagnostics/relatedInformation"),
            takes_code_actions: has("/textDocument/codeAction/codeActionLiteralSupport"),
            takes_versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
        }
    }

    /// The result of the `initialize` request.
    pub fn offer(self) -> Value {
        let code_actions = if self.takes_code_actions {
            json!({"codeActionKinds": ["quickfix"]})
        } else {
            json!(true)
        };
        json!({
            "serverInfo": {"name": "meshvet", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": self.unit.name(),
                "textDocumentSync": {
                    "openClose": true,
                    "change": lsp_types::TextDocumentSyncKind::Incremental,
                    "save": true,
                },
                "codeActionProvider": code_actions,
                "definitionProvider": true,
                "hoverProvider": true,
            },
        })
    }

    /// The request to be told of changes to configuration files, if the client can tell.
    pub fn watch_configuration(self) -> Option<Request> {
        let registration = json!({
            "id": "configuration",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": {"watchers": [{"globPattern": "**/meshvet.toml"}]},
        });
        let parameters = json!({"registrations": [registration]});
        self.watches_files
            .then(|| Request::new(1.into(), "client/registerCapability".into(), parameters))
    }
}
