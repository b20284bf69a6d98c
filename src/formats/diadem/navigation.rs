//! From a key to its meaning, and between a header and its data files.

use std::sync::Arc;

use super::parser::lexer::{LineKind, lex};
use super::{parser, search};
use crate::reading::navigation::Cursor;
use crate::reading::{Context, Definition};
use crate::source::{Source, Span, lines};
use crate::wording::{count, quote};

pub fn definition(
    source: &Source,
    cursor: Cursor<'_>,
    context: &mut Context<'_>,
) -> Option<Definition> {
    let text = source.text().ok()?;
    let is_in_header = cursor.is_in(source.path());
    if is_in_header && let Some(key) = key(text, cursor.offset) {
        return Some(key);
    }
    let blocks = parser::parse(text, &mut context.sink).ok()?;
    let header = parser::header::read(text, blocks, &mut context.sink);
    let names = || header.explicit.iter().map(|channel| channel.file_name);
    let mut files = search::find_data_files(&header, source.path(), context).into_iter();
    let (mention, file) = if is_in_header {
        let name = names().find(|name| name.span.touches(cursor.offset))?;
        (name.span, files.find(|file| file.name.value == name.value)?)
    } else {
        let file = files.find(|file| cursor.wants_uses && cursor.is_in(&file.path))?;
        (Span::at(cursor.offset), file)
    };
    let id = context.attach(Arc::new(Source::open(&file.path).ok()?));
    let (name, channels) = (
        quote(file.name.value),
        count(file.channels.len(), "channel"),
    );
    let uses = names().filter(|name| name.value == file.name.value);
    Some(Definition {
        mention,
        record: Span::at(0).in_file(id),
        description: format!("the data file {name} with {channels}"),
        uses: uses.map(|name| name.span).collect(),
    })
}

/// Keys are bare numbers, which are worth explaining.
fn key(text: &[u8], offset: usize) -> Option<Definition> {
    let range = lines::line_around(text, offset);
    let line = lex(&text[range.clone()]).next()?;
    let LineKind::Entry(key, _) = line.kind else {
        return None;
    };
    let mention = lines::trimmed(text, range.start..range.start + line.lead.end as usize);
    (key.meaning().is_some() && mention.touches(offset)).then(|| Definition {
        mention,
        record: lines::trimmed(text, range),
        description: key.to_string(),
        uses: Vec::new(),
    })
}
