//! Go to definition, hover, references and the outline.

use std::collections::BTreeMap;
use std::sync::Arc;

use lsp_types::{
    DefinitionParams, DocumentSymbolParams, HoverParams, Location, Position, Range,
    ReferenceParams, SymbolKind,
};
use serde_json::{Value, json};

use super::capabilities::Client;
use super::snapshot::{Checked, Run, Snapshot};
use super::storage::stored_ranges;
use super::uri;
use crate::finding::Extent;
use crate::formats::Format;
use crate::reading::navigation::{Cursor, Section};
use crate::reading::{Context, Definition};
use crate::source::{Encoding, FileId, Source, Span, locate, printable};

/// A material may be named a million times, which no editor can list.
const MOST_REFERENCES: usize = 10_000;

pub fn definition(snapshot: &Snapshot, client: Client, parameters: &DefinitionParams) -> Value {
    let found = follow(
        snapshot,
        parameters.text_document_position_params.position,
        false,
    )
    .next();
    json!(found.and_then(|(found, files)| files.locations(vec![found.record], client).pop()))
}

/// Plain text, so that nothing from the file is taken for markup.
pub fn hover(snapshot: &Snapshot, _: Client, parameters: &HoverParams) -> Value {
    let found = follow(
        snapshot,
        parameters.text_document_position_params.position,
        false,
    )
    .next();
    json!(found.map(|(found, files)| json!({
        "contents": {"kind": "plaintext", "value": printable(found.description.as_bytes())},
        "range": files.range_here(found.mention),
    })))
}

/// Each of the files that name the document may have uses of its own.
pub fn references(snapshot: &Snapshot, client: Client, parameters: &ReferenceParams) -> Value {
    let mut locations = Vec::new();
    for (mut found, files) in follow(
        snapshot,
        parameters.text_document_position_params.position,
        true,
    ) {
        found.uses.truncate(MOST_REFERENCES);
        found.uses.extend(
            parameters
                .context
                .include_declaration
                .then_some(found.record),
        );
        locations.extend(files.locations(found.uses, client));
    }
    let order = |at: &Location| {
        (
            at.uri.0.clone(),
            at.range.start.line,
            at.range.start.character,
        )
    };
    locations.sort_by_cached_key(order);
    locations.dedup();
    json!((!locations.is_empty()).then_some(locations))
}

pub fn outline(snapshot: &Snapshot, client: Client, _: &DocumentSymbolParams) -> Value {
    let own = snapshot.checked().as_ref().ok().and_then(|checked| {
        read(
            snapshot,
            checked,
            checked.runs.last()?,
            |format, source, context, _| format.outline(source, context),
        )
    });
    json!(own.map(|(sections, files)| files.symbols(&sections, None, client)))
}

/// What is at a position for each file that names the document, which knows more, and then for itself.
fn follow(
    snapshot: &Snapshot,
    position: Position,
    wants_uses: bool,
) -> impl Iterator<Item = (Definition, Files<'_>)> {
    let offset = snapshot.text.offset(position);
    snapshot.checked().iter().flat_map(move |checked| {
        checked.runs.iter().filter_map(move |run| {
            read(snapshot, checked, run, |format, source, context, mark| {
                let cursor = Cursor::new(&checked.path, offset.checked_sub(mark)?, wants_uses);
                format.definition(source, cursor, context)
            })
        })
    })
}

/// Has the format of a run read its file again. `ask` also gets the length of the text's byte-order
/// mark, after which offsets start.
fn read<'a, T>(
    snapshot: &'a Snapshot,
    checked: &'a Checked,
    Run { outcome, settings }: &Run,
    ask: impl FnOnce(Format, &Source, &mut Context<'_>, usize) -> Option<T>,
) -> Option<(T, Files<'a>)> {
    let format = checked.storage.and(outcome.format)?;
    let text = snapshot.text.content().into_bytes();
    let mark = Encoding::detect(&text).mark_length();
    let mut options = settings.options.clone();
    let stored = if checked.is_at(&outcome.path) {
        Source::from_bytes(&checked.path, text)
    } else {
        options.unsaved = Some((checked.path.clone(), text.into()));
        Source::open(&outcome.path).ok()?
    };
    Context::silently(&options, |context| {
        let source = Arc::new(context.unwrap_content(stored).ok()?);
        let answer = ask(format, &source, context, mark as usize)?;
        let sources = [source]
            .into_iter()
            .chain(context.attached.drain(..))
            .collect();
        Some((
            answer,
            Files {
                snapshot,
                checked,
                sources,
                mark,
            },
        ))
    })
}

/// The files that the spans of an answer lie in.
struct Files<'a> {
    snapshot: &'a Snapshot,
    checked: &'a Checked,
    sources: Vec<Arc<Source>>,
    mark: u64,
}

impl Files<'_> {
    fn range_here(&self, span: Span) -> Range {
        self.snapshot
            .text
            .range(span.start + self.mark, span.end + self.mark)
    }

    fn locations(&self, spans: Vec<Span>, client: Client) -> Vec<Location> {
        let mut by_file: BTreeMap<FileId, Vec<Span>> = BTreeMap::new();
        for span in spans {
            by_file.entry(span.file).or_default().push(span);
        }
        let of_file = |(file, spans): (FileId, Vec<Span>)| {
            let source = self.sources.get(file.0 as usize)?;
            let (uri, ranges) = if self.checked.is_at(source.path()) {
                let ranges = spans.iter().map(|&span| self.range_here(span));
                (self.snapshot.uri.clone(), ranges.collect())
            } else {
                (
                    uri::from_path(source.path()),
                    ranges_in(source, &spans, client)?,
                )
            };
            Some(
                ranges
                    .into_iter()
                    .map(move |range| Location::new(uri.clone(), range)),
            )
        };
        by_file.into_iter().filter_map(of_file).flatten().collect()
    }

    /// A tree, or for a client that takes none, a list in which each entry names its parent.
    fn symbols(&self, sections: &[Section], parent: Option<&str>, client: Client) -> Vec<Value> {
        let mut symbols = Vec::new();
        for section in sections {
            let name = printable(section.title.as_bytes());
            // The protocol allows no empty name.
            if section.heading.file != FileId::default() || name.trim().is_empty() {
                symbols.extend(self.symbols(&section.children, parent, client));
                continue;
            }
            let range = self.range_here(Span::new(
                section.heading.start,
                section.end.max(section.heading.end),
            ));
            let children = self.symbols(&section.children, Some(&name), client);
            let mut symbol = json!({"name": name, "kind": SymbolKind::Namespace});
            if client.takes_symbol_trees {
                symbol["range"] = json!(range);
                symbol["selectionRange"] = json!(self.range_here(section.heading));
                symbol["children"] = children.into();
                symbols.push(symbol);
            } else {
                symbol["location"] = json!(Location::new(self.snapshot.uri.clone(), range));
                if let Some(parent) = parent {
                    symbol["containerName"] = parent.into();
                }
                symbols.extend([symbol].into_iter().chain(children));
            }
        }
        symbols
    }
}

fn ranges_in(source: &Source, spans: &[Span], client: Client) -> Option<Vec<Range>> {
    let mut offsets: Vec<u64> = spans
        .iter()
        .flat_map(|span| [span.start, span.end])
        .collect();
    offsets.sort_unstable();
    let positions = locate(source, &offsets).ok()?;
    let position = |offset| positions[offsets.partition_point(|&other| other < offset)];
    let extents = spans.iter().map(|span| Extent {
        start: position(span.start),
        end: position(span.end),
    });
    Some(
        extents
            .map(stored_ranges(source.path(), client.unit))
            .collect(),
    )
}
