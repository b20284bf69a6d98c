//! What client and server agree on at the start.

use serde_json::{Value, json};

use super::actions::{APPLY_EDIT, EXPLAIN, FIX_ALL, QUICK_FIX};
use super::text::Unit;

/// What the client can do.
#[derive(Clone, Copy, Debug, Default)]
pub struct Client {
    pub unit: Unit,
    pub shows_related: bool,
    /// Whether a diagnostic's code can be a link.
    pub links_codes: bool,
    pub shows_documents: bool,
    /// Without this, only commands may answer a request for code actions.
    pub takes_code_actions: bool,
    pub applies_edits: bool,
    pub takes_versioned_edits: bool,
    pub takes_symbol_trees: bool,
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
            links_codes: has("/textDocument/publishDiagnostics/codeDescriptionSupport"),
            shows_documents: has("/window/showDocument/support"),
            takes_code_actions: has("/textDocument/codeAction/codeActionLiteralSupport"),
            applies_edits: has("/workspace/applyEdit"),
            takes_versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            takes_symbol_trees: has(
                "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport",
            ),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
        }
    }

    /// The result of the `initialize` request.
    pub fn offer(self) -> Value {
        let code_actions = if self.takes_code_actions {
            json!({"codeActionKinds": [QUICK_FIX, "source.fixAll", FIX_ALL]})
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
                "executeCommandProvider": {"commands": [APPLY_EDIT, EXPLAIN]},
                "definitionProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "documentSymbolProvider": true,
            },
        })
    }

    /// The registration for changes to files, if the client can tell of them.
    pub fn watch_files(self) -> Option<Value> {
        let registration = json!({
            "id": "files",
            "method": "workspace/didChangeWatchedFiles",
            // A baseline or a data file may have any name.
            "registerOptions": {"watchers": [{"globPattern": "**/*"}]},
        });
        self.watches_files
            .then(|| json!({"registrations": [registration]}))
    }
}
