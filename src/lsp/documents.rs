//! The open documents, and the work that waits for each.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, RequestId};
use lsp_types::{
    DidChangeTextDocumentParams, TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri,
};
use serde_json::Value;

use super::snapshot::Snapshot;
use super::text::{Text, Unit};
use super::transport::respond;

/// How long typing must pause before a check starts.
const PAUSE: Duration = Duration::from_millis(150);

/// A solver may write to the workspace for hours, so changed files get only one part in this many
/// of the time.
const SHARE_FOR_CHANGED_FILES: u32 = 10;

/// A request about a document.
pub struct Question {
    pub id: RequestId,
    pub answer: Box<dyn Fn(&Snapshot) -> Value + Send + Sync>,
}

/// What a thread is to do with a snapshot. It must come back to [`Documents::finish`].
pub struct Job {
    pub snapshot: Arc<Snapshot>,
    /// `None` for a check.
    pub question: Option<Arc<Question>>,
    started: Instant,
}

#[derive(Default)]
pub struct Documents(HashMap<Uri, Document>);

struct Document {
    current: Arc<Snapshot>,
    /// When the check of `current` is to start, unless it has. Questions wait for it.
    due: Option<Instant>,
    /// When to check the same text again, since other files have changed.
    due_again: Option<Instant>,
    /// The requests that have no response yet, oldest first.
    questions: VecDeque<Arc<Question>>,
    /// One job runs at a time, so that typing in a large file cannot pile them up.
    is_busy: bool,
    last_check: Duration,
}

impl Documents {
    pub fn open(&mut self, item: TextDocumentItem, unit: Unit) {
        self.close(&item.uri);
        let document = Document {
            current: Snapshot::new(item.uri.clone(), item.version, Text::new(&item.text, unit)),
            due: Some(Instant::now()),
            due_again: None,
            questions: VecDeque::new(),
            is_busy: false,
            last_check: Duration::ZERO,
        };
        self.0.insert(item.uri, document);
    }

    pub fn change(&mut self, parameters: DidChangeTextDocumentParams, unit: Unit) {
        let uri = parameters.text_document.text_document_identifier.uri;
        let Some(document) = self.0.get_mut(&uri) else {
            return;
        };
        let mut text = document.current.text.clone();
        for change in parameters.content_changes {
            match change {
                Change::TextDocumentContentChangePartial(part) => {
                    text.replace(part.range, &part.text)
                }
                Change::TextDocumentContentChangeWholeDocument(all) => {
                    text = Text::new(&all.text, unit)
                }
            }
        }
        document.current = Snapshot::new(uri, parameters.text_document.version, text);
        (document.due, document.due_again) = (Some(Instant::now() + PAUSE), None);
        document.refuse(|_| true, ErrorCode::ContentModified, "the text has changed");
    }

    pub fn close(&mut self, uri: &Uri) {
        if let Some(mut document) = self.0.remove(uri) {
            document.refuse(
                |_| true,
                ErrorCode::ContentModified,
                "the document is closed",
            );
        }
    }

    pub fn close_all(&mut self) {
        self.cancel(|_| true);
        self.0.clear();
    }

    /// Has every document checked again, since a configuration, grid or data file may have changed.
    pub fn files_changed(&mut self, is_by_user: bool) {
        for document in self.0.values_mut() {
            let rest = PAUSE.max(document.last_check * SHARE_FOR_CHANGED_FILES);
            let due = Instant::now() + if is_by_user { Duration::ZERO } else { rest };
            document.due_again = Some(document.due_again.map_or(due, |earlier| earlier.min(due)));
        }
    }

    pub fn version(&self, uri: &Uri) -> Option<i32> {
        Some(self.0.get(uri)?.current.version)
    }

    /// Queues a request. Nothing is known of a document that is not open.
    pub fn ask(&mut self, uri: &Uri, question: Question) {
        match self.0.get_mut(uri) {
            Some(document) => document.questions.push_back(Arc::new(question)),
            None => respond(question.id, Ok(Value::Null)),
        }
    }

    pub fn cancel(&mut self, is_meant: impl Fn(&RequestId) -> bool) {
        for document in self.0.values_mut() {
            document.refuse(
                &is_meant,
                ErrorCode::RequestCanceled,
                "the request is cancelled",
            );
        }
    }

    /// When the next check can start.
    pub fn next_due(&self) -> Option<Instant> {
        let idle = self.0.values().filter(|document| !document.is_busy);
        idle.filter_map(|document| document.due.or(document.due_again))
            .min()
    }

    /// The jobs that are to start now.
    pub fn start_jobs(&mut self) -> Vec<Job> {
        let idle = self.0.values_mut().filter(|document| !document.is_busy);
        idle.filter_map(Document::start_job).collect()
    }

    /// Whether the result of a job is still wanted.
    pub fn finish(&mut self, job: &Job) -> bool {
        let Some(document) = self.0.get_mut(&job.snapshot.uri) else {
            return false;
        };
        document.is_busy = false;
        let Some(question) = &job.question else {
            document.last_check = job.started.elapsed();
            return Arc::ptr_eq(&document.current, &job.snapshot);
        };
        let waiting = document.questions.len();
        document
            .questions
            .retain(|other| !Arc::ptr_eq(other, question));
        document.questions.len() < waiting
    }
}

impl Document {
    fn start_job(&mut self) -> Option<Job> {
        let started = Instant::now();
        let question = match (self.due, self.due_again) {
            (Some(due), _) if due > started => return None,
            (Some(_), _) => None,
            (None, Some(due)) if due <= started => {
                let old = &self.current;
                self.current = Snapshot::new(old.uri.clone(), old.version, old.text.clone());
                None
            }
            (None, _) => Some(Arc::clone(self.questions.front()?)),
        };
        if question.is_none() {
            (self.due, self.due_again) = (None, None);
        }
        self.is_busy = true;
        Some(Job {
            snapshot: Arc::clone(&self.current),
            question,
            started,
        })
    }

    fn refuse(&mut self, is_meant: impl Fn(&RequestId) -> bool, code: ErrorCode, reason: &str) {
        self.questions.retain(|question| {
            let is_refused = is_meant(&question.id);
            if is_refused {
                respond(question.id.clone(), Err((code, reason.into())));
            }
            !is_refused
        });
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{from_value, json};

    use super::*;

    fn with_one_open() -> Documents {
        let mut documents = Documents::default();
        let item = json!({"uri": "a", "languageId": "", "version": 1, "text": ""});
        documents.open(from_value(item).unwrap(), Unit::Utf16);
        documents
    }

    #[test]
    fn a_check_that_is_overtaken_is_dropped_and_holds_back_the_next() {
        let mut documents = with_one_open();
        let first = documents.start_jobs().remove(0);

        let change = json!({"textDocument": {"uri": "a", "version": 2}, "contentChanges": []});
        documents.change(from_value(change).unwrap(), Unit::Utf16);
        assert_eq!(documents.next_due(), None);
        assert!(!documents.finish(&first));
        assert!(documents.next_due().is_some());
    }

    #[test]
    fn questions_wait_for_the_check_and_for_each_other() {
        let mut documents = with_one_open();
        for id in [1, 2] {
            let (id, answer) = (id.into(), Box::new(|_: &Snapshot| Value::Null));
            documents.ask(&"a".into(), Question { id, answer });
        }
        for id in [None, Some(1.into()), Some(2.into())] {
            let job = documents.start_jobs().remove(0);
            assert_eq!(job.question.as_ref().map(|asked| asked.id.clone()), id);
            assert!(documents.start_jobs().is_empty());
            assert!(documents.finish(&job));
        }
        assert!(documents.start_jobs().is_empty());
    }

    #[test]
    fn files_that_keep_changing_do_not_keep_a_result_from_being_shown() {
        let mut documents = with_one_open();
        let first = documents.start_jobs().remove(0);
        documents.files_changed(true);
        assert!(documents.finish(&first));
        assert!(!Arc::ptr_eq(
            &documents.start_jobs()[0].snapshot,
            &first.snapshot
        ));
    }
}
