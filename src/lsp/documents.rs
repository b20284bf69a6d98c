//! The open documents, and when each is due for a check.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lsp_types::{
    DidChangeTextDocumentParams, TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri,
};

use super::snapshot::Snapshot;
use super::text::{Text, Unit};

/// How long typing must pause before a check starts.
const PAUSE: Duration = Duration::from_millis(150);

#[derive(Default)]
pub struct Documents(HashMap<Uri, Document>);

struct Document {
    current: Arc<Snapshot>,
    /// When the check of `current` is to start, unless it has.
    due: Option<Instant>,
    /// One check runs at a time, so that typing in a large file cannot pile them up.
    is_being_checked: bool,
}

impl Documents {
    pub fn open(&mut self, item: TextDocumentItem, unit: Unit) {
        let text = Arc::new(Text::new(item.text, unit));
        let document = Document {
            current: Snapshot::new(item.uri.clone(), item.version, text),
            due: Some(Instant::now()),
            is_being_checked: false,
        };
        self.0.insert(item.uri, document);
    }

    pub fn change(&mut self, parameters: DidChangeTextDocumentParams) {
        let uri = parameters.text_document.text_document_identifier.uri;
        let Some(document) = self.0.get_mut(&uri) else {
            return;
        };
        let mut text = Arc::clone(&document.current.text);
        for change in parameters.content_changes {
            text = Arc::new(match change {
                Change::TextDocumentContentChangePartial(part) => {
                    text.edited(Some(part.range), part.text)
                }
                Change::TextDocumentContentChangeWholeDocument(all) => text.edited(None, all.text),
            });
        }
        document.current = Snapshot::new(uri, parameters.text_document.version, text);
        document.due = Some(Instant::now() + PAUSE);
    }

    pub fn close(&mut self, uri: &Uri) {
        self.0.remove(uri);
    }

    /// Forgets every verdict, since a configuration, grid or data file may have changed.
    pub fn invalidate(&mut self) {
        for document in self.0.values_mut() {
            let old = &document.current;
            document.current = Snapshot::new(old.uri.clone(), old.version, Arc::clone(&old.text));
            document.due = Some(Instant::now());
        }
    }

    pub fn current(&self, uri: &Uri) -> Option<Arc<Snapshot>> {
        Some(Arc::clone(&self.0.get(uri)?.current))
    }

    /// When the next check can start.
    pub fn next_due(&self) -> Option<Instant> {
        self.0.values().filter_map(Document::next_due).min()
    }

    /// The snapshots whose check is to start now. Each must come back to [`Self::finish_check`].
    pub fn start_checks(&mut self) -> Vec<Arc<Snapshot>> {
        let now = Instant::now();
        let is_due = |document: &&mut Document| document.next_due().is_some_and(|due| due <= now);
        let start = |document: &mut Document| {
            (document.due, document.is_being_checked) = (None, true);
            Arc::clone(&document.current)
        };
        self.0.values_mut().filter(is_due).map(start).collect()
    }

    /// Whether the result of a check still holds for its document.
    pub fn finish_check(&mut self, checked: &Arc<Snapshot>) -> bool {
        self.0.get_mut(&checked.uri).is_some_and(|document| {
            document.is_being_checked = false;
            Arc::ptr_eq(&document.current, checked)
        })
    }
}

impl Document {
    fn next_due(&self) -> Option<Instant> {
        self.due.filter(|_| !self.is_being_checked)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_check_that_is_overtaken_is_dropped_and_holds_back_the_next() {
        let mut documents = Documents::default();
        let item = serde_json::json!({"uri": "a", "languageId": "", "version": 1, "text": ""});
        documents.open(serde_json::from_value(item).unwrap(), Unit::Utf16);
        let first = documents.start_checks().remove(0);

        documents.invalidate();
        assert!(documents.start_checks().is_empty());
        assert!(!documents.finish_check(&first));

        let second = documents.start_checks().remove(0);
        assert!(documents.finish_check(&second));
        assert_eq!(documents.next_due(), None);
    }
}
