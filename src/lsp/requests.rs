//! Go to definition and hover.

use lsp_types::{DefinitionParams, HoverParams, Location, Position, Range};
use serde_json::{Value, json};

use super::capabilities::Client;
use super::snapshot::Snapshot;
use crate::source::{Encoding, Span, printable};

pub fn definition(snapshot: &Snapshot, _: Client, parameters: &DefinitionParams) -> Value {
    let link = follow(snapshot, parameters.text_document_position_params.position);
    json!(link.map(|link| Location::new(snapshot.uri.clone(), link.record)))
}

/// Plain text, so that nothing from the file is taken for markup.
pub fn hover(snapshot: &Snapshot, _: Client, parameters: &HoverParams) -> Value {
    let link = follow(snapshot, parameters.text_document_position_params.position);
    link.map_or(Value::Null, |link| {
        json!({
            "contents": {"kind": "plaintext", "value": link.description},
            "range": link.mention,
        })
    })
}

/// A name and the record that it stands for.
struct Link {
    mention: Range,
    record: Range,
    description: String,
}

fn follow(snapshot: &Snapshot, position: Position) -> Option<Link> {
    let checked = snapshot.checked().as_ref().ok()?;
    let outcome = &checked.storage.and(checked.runs.last())?.outcome;
    let text = &snapshot.text;
    let bytes = &text.content().into_bytes();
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
