//! The answers to requests about a document. Each may wait for a check.

use lsp_types::{
    CodeActionKind, CodeActionParams, DefinitionParams, HoverParams, Location, Position, Range,
    TextEdit,
};
use serde_json::{Value, json};

use super::capabilities::Client;
use super::diagnostics::{Problem, problems};
use super::snapshot::{Snapshot, Verdict};
use crate::source::{Encoding, Span, printable};

/// The fixes for the findings on the lines of a range, since a cursor is seldom on the very token.
pub fn code_actions(snapshot: &Snapshot, client: Client, parameters: CodeActionParams) -> Value {
    let includes_fixes =
        |kind: &CodeActionKind| matches!(kind, CodeActionKind::QuickFix | CodeActionKind::Empty);
    let only = parameters.context.only;
    if only.is_some_and(|kinds| !kinds.iter().any(includes_fixes)) {
        return json!([]);
    }
    let action = |Problem { diagnostic, fix }| {
        let (title, edits) = fix?;
        let is_near = |range| share_a_line(range, parameters.range);
        (is_near(diagnostic.range) || edits.iter().any(|edit| is_near(edit.range))).then(|| {
            json!({
                "title": title,
                "kind": CodeActionKind::QuickFix,
                "isPreferred": true,
                "diagnostics": [diagnostic],
                "edit": workspace_edit(snapshot, client, &edits),
            })
        })
    };
    let problems = problems(snapshot, client);
    problems.into_iter().filter_map(action).collect()
}

pub fn definition(snapshot: &Snapshot, _: Client, parameters: DefinitionParams) -> Value {
    let link = follow(snapshot, parameters.text_document_position_params.position);
    json!(link.map(|link| Location::new(snapshot.uri.clone(), link.record)))
}

/// Plain text, so that nothing from the file is taken for markup.
pub fn hover(snapshot: &Snapshot, _: Client, parameters: HoverParams) -> Value {
    let link = follow(snapshot, parameters.text_document_position_params.position);
    link.map_or(Value::Null, |link| {
        json!({
            "contents": {"kind": "plaintext", "value": link.description},
            "range": link.mention,
        })
    })
}

fn share_a_line(one: Range, other: Range) -> bool {
    one.start.line <= other.end.line && other.start.line <= one.end.line
}

/// The version lets the client refuse an edit if the text has changed since.
fn workspace_edit(snapshot: &Snapshot, client: Client, edits: &[TextEdit]) -> Value {
    if client.takes_versioned_edits {
        let document = json!({"uri": snapshot.uri, "version": snapshot.version});
        json!({"documentChanges": [{"textDocument": document, "edits": edits}]})
    } else {
        json!({"changes": {&snapshot.uri.0: edits}})
    }
}

/// A name and the record that it stands for.
struct Link {
    mention: Range,
    record: Range,
    description: String,
}

fn follow(snapshot: &Snapshot, position: Position) -> Option<Link> {
    let Verdict::Text(outcome) = snapshot.verdict() else {
        return None;
    };
    let text = &snapshot.text;
    let bytes = text.as_str().as_bytes();
    // Formats read what follows a byte-order mark.
    let mark = Encoding::detect(bytes).mark_length();
    let offset = text.offset(position).checked_sub(mark as usize)?;
    let found = outcome
        .format?
        .definition(&bytes[mark as usize..], offset)?;
    let range = |span: Span| text.range(span.start + mark, span.end + mark);
    Some(Link {
        mention: range(found.mention),
        record: range(found.record),
        description: printable(found.description.as_bytes()),
    })
}
