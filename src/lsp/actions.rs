//! Code actions: quick fixes, all fixes at once, and the way to a rule's page.

use lsp_server::ErrorCode;
use lsp_types::{CodeActionParams, Diagnostic, Range, TextEdit};
use serde_json::{Value, json};

use super::capabilities::Client;
use super::diagnostics::{Problem, problems};
use super::documents::Documents;
use super::pages;
use super::snapshot::{Run, Snapshot};
use super::storage::Storage;
use super::transport::{self, Answer};
use crate::engine::{FixMode, Input, check_all};
use crate::finding::Rule;
use crate::source::Source;
use crate::source::lines::{line_around, next_line};

pub const QUICK_FIX: &str = "quickfix";
pub const FIX_ALL: &str = "source.fixAll.meshvet";

/// The command that stands for an edit, for a client that takes only commands.
pub const APPLY_EDIT: &str = "meshvet.applyEdit";
pub const EXPLAIN: &str = "meshvet.explain";

/// The actions for the findings on the lines of a range, since a cursor is seldom on the very token.
pub fn code_actions(snapshot: &Snapshot, client: Client, parameters: &CodeActionParams) -> Value {
    let only = json!(parameters.context.only);
    let is_asked = |kind: &str| {
        let mut asked = only
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Value::as_str);
        asked.any(|asked| asked.is_empty() || format!("{kind}.").starts_with(&format!("{asked}.")))
    };
    let offer = Offer { snapshot, client };
    let mut actions = Vec::new();
    if only.is_null() || is_asked(QUICK_FIX) {
        let mut near = problems(snapshot, client);
        near.retain(|problem| is_near(problem, parameters.range));
        actions.extend(near.iter().filter_map(|problem| offer.quick_fix(problem)));
        actions.extend(offer.pages(&near));
    }
    // It takes several checks, and editors ask for all kinds at each move of the cursor.
    if is_asked(FIX_ALL) {
        let edit = all_fixes(snapshot);
        let title = "apply all of meshvet's fixes";
        actions.extend(edit.and_then(|edit| offer.edit(title, FIX_ALL, &[edit])));
    }
    actions.into()
}

/// Carries out one of the commands that [`code_actions`] has offered.
pub fn execute(parameters: &Value, documents: &Documents) -> Answer {
    let argument = &parameters["arguments"][0];
    let wrong = |reason: String| (ErrorCode::InvalidParams, reason);
    match parameters["command"].as_str() {
        Some(APPLY_EDIT) => {
            let version = documents.version(&argument["uri"].as_str().unwrap_or_default().into());
            if version.is_none_or(|version| argument["version"] != version) {
                return Err((ErrorCode::ContentModified, "the text has changed".into()));
            }
            transport::request("workspace/applyEdit", json!({"edit": argument["edit"]}));
        }
        Some(EXPLAIN) => {
            let rule = Rule::named(argument.as_str().unwrap_or_default());
            let rule = rule.map_err(|error| wrong(error.to_string()))?;
            let page = pages::address(rule).ok_or_else(|| {
                let reason = format!("the page cannot be stored; run `meshvet explain {rule}`");
                (ErrorCode::RequestFailed, reason)
            })?;
            transport::request(
                "window/showDocument",
                json!({"uri": page, "takeFocus": true}),
            );
        }
        _ => return Err(wrong(format!("no command {}", parameters["command"]))),
    }
    Ok(Value::Null)
}

fn is_near(problem: &Problem, asked: Range) -> bool {
    let edits = problem.fix.iter().flat_map(|fix| &fix.edits);
    let mut ranges = edits
        .map(|edit| edit.range)
        .chain([problem.diagnostic.range]);
    ranges.any(|range| range.start.line <= asked.end.line && asked.start.line <= range.end.line)
}

/// Puts actions in the form that the client takes.
struct Offer<'a> {
    snapshot: &'a Snapshot,
    client: Client,
}

impl Offer<'_> {
    fn quick_fix(&self, problem: &Problem) -> Option<Value> {
        let fix = problem.fix.as_ref()?;
        let mut action = self.edit(&fix.title, QUICK_FIX, &fix.edits)?;
        if self.client.takes_code_actions {
            action["diagnostics"] = json!([problem.diagnostic]);
            // Editors apply a preferred fix without showing it.
            action["isPreferred"] = (!fix.is_guess).into();
        }
        Some(action)
    }

    /// The version lets an edit be refused if the text has changed since.
    fn edit(&self, title: &str, kind: &str, edits: &[TextEdit]) -> Option<Value> {
        let Snapshot { uri, version, .. } = self.snapshot;
        let edit = if self.client.takes_versioned_edits {
            let document = json!({"uri": uri, "version": version});
            json!({"documentChanges": [{"textDocument": document, "edits": edits}]})
        } else {
            json!({"changes": {&uri.0: edits}})
        };
        if self.client.takes_code_actions {
            return Some(json!({"title": title, "kind": kind, "edit": edit}));
        }
        let argument = json!({"uri": uri, "version": version, "edit": edit});
        self.client
            .applies_edits
            .then(|| command(title, APPLY_EDIT, argument))
    }

    fn pages(&self, problems: &[Problem]) -> Vec<Value> {
        let mut rules: Vec<Rule> = problems.iter().filter_map(|problem| problem.rule).collect();
        rules.retain(|_| self.client.shows_documents);
        rules.sort_by_key(|rule| rule.name());
        rules.dedup();
        let action = |rule: Rule| {
            let title = format!("explain {rule}");
            let command = command(&title, EXPLAIN, rule.name().into());
            if !self.client.takes_code_actions {
                return command;
            }
            let concerned = problems.iter().filter(|problem| problem.rule == Some(rule));
            let diagnostics: Vec<&Diagnostic> =
                concerned.map(|problem| &problem.diagnostic).collect();
            json!({"title": title, "kind": QUICK_FIX, "diagnostics": diagnostics, "command": command})
        };
        rules.into_iter().map(action).collect()
    }
}

fn command(title: &str, name: &str, argument: Value) -> Value {
    json!({"title": title, "command": name, "arguments": [argument]})
}

/// What `--fix` would make of the text, as one edit from the first changed line to the last.
fn all_fixes(snapshot: &Snapshot) -> Option<TextEdit> {
    let checked = snapshot.checked().as_ref().ok()?;
    let Run { outcome, settings } = checked.storage.and(checked.runs.last())?;
    if outcome.findings.is_empty() {
        return None;
    }
    let (path, before) = (&checked.path, snapshot.text.content());
    let (storage, bytes) = Storage::imitate(path, before.clone());
    let input = Input::with_content(path, Ok(Source::from_bytes(path, bytes)));
    let mended = check_all(
        vec![(input, settings.clone())],
        1,
        Some(FixMode::Return),
        |_| {},
    );
    let change = mended.first()?.repair.change.as_ref()?;
    // A letter that does not survive the way there and back must not be written.
    let is_lossless = storage.text(&change.before)? == before;
    let after = storage
        .text(&change.after)
        .filter(|after| is_lossless && *after != before)?;
    let (start, kept) = unchanged_lines(before.as_bytes(), after.as_bytes());
    let range = snapshot
        .text
        .range(start as u64, (before.len() - kept) as u64);
    Some(TextEdit::new(
        range,
        after[start..after.len() - kept].into(),
    ))
}

/// The length of the whole lines that two texts share at their start, and at their end.
fn unchanged_lines(before: &[u8], after: &[u8]) -> (usize, usize) {
    let is_same = |(one, other): &(&u8, &u8)| one == other;
    let same = before.iter().zip(after).take_while(is_same).count();
    // A position cannot lie within a CRLF.
    let start = line_around(before, same - usize::from(before[..same].ends_with(b"\r"))).start;
    let ends = before[start..]
        .iter()
        .rev()
        .zip(after[start..].iter().rev());
    let end = before.len() - ends.take_while(is_same).count();
    (start, before.len() - next_line(before, end))
}
