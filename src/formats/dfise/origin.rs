//! From records and their fields back to the text.

use super::Geometry;
use super::parser::bulk::{DIALECT, SHAPES};
use super::parser::document::{Document, FileType};
use crate::mesh::{Kind, PerKind};
use crate::reading::navigation::{Cursor, definition_in_mesh};
use crate::reading::{Context, Definition, RecordPlaces, TextOrigin};
use crate::source::Source;
use crate::wording::count;

/// An origin whose tables are yet to be read.
pub fn without_records(text: &[u8], is_layout: bool) -> TextOrigin<'_> {
    let nouns = [
        "vertex",
        "edge",
        "face",
        if is_layout { "polygon" } else { "element" },
    ];
    let mut records = PerKind(Kind::ALL.map(|kind| RecordPlaces {
        noun: nouns[kind as usize],
        lead: usize::from(kind > Kind::Edge),
        ..RecordPlaces::default()
    }));
    if !is_layout {
        records[Kind::Cell].is_counted = Some(|code| {
            (SHAPES.get(code.clipped() as usize)).is_some_and(|shape| shape.2.is_none())
        });
    }
    TextOrigin {
        text,
        dialect: DIALECT,
        records,
        has_signs: true,
    }
}

/// What the index, or the name in `Info`, under the cursor refers to.
pub fn definition(
    source: &Source,
    cursor: Cursor<'_>,
    context: &mut Context<'_>,
) -> Option<Definition> {
    let text = source.text().ok()?;
    let mut document = Document::read(text, context).ok()?;
    if let Some(found) = block_of_name(&document, cursor.offset) {
        return Some(found);
    }
    if !matches!(
        document.file_type?,
        FileType::Grid | FileType::Boundary | FileType::Layout
    ) {
        return None;
    }
    let Geometry {
        mesh,
        origin,
        regions,
        ..
    } = Geometry::read(&mut document, context).ok()?;
    let members = || {
        let all = regions.all.iter().flat_map(|region| &region.members);
        all.filter_map(|member| Some((Kind::Cell.at(member.value.try_into().ok()?), member.span())))
    };
    definition_in_mesh(&mesh, &origin, cursor, members)
}

/// The `Region` or `Dataset` block that a name in `Info` announces.
fn block_of_name(document: &Document<'_>, offset: usize) -> Option<Definition> {
    let key = document
        .info
        .keys
        .iter()
        .find(|key| key.span.touches(offset))?;
    let kind = match key.word.text {
        b"regions" => "Region",
        b"datasets" => "Dataset",
        _ => return None,
    };
    let position = key
        .values
        .iter()
        .position(|name| name.span.touches(offset))?;
    let name = key.values[position];
    let namesakes_before = key.values[..position]
        .iter()
        .filter(|other| other.text == name.text)
        .count();
    let mut namesakes = document.data.blocks.iter().filter(|block| {
        block.name == kind && block.argument.is_some_and(|own| own.text == name.text)
    });
    let block = namesakes.nth(namesakes_before)?;
    let size = block.blocks.first().map(|list| {
        let noun = if list.name == "Elements" {
            "element"
        } else {
            "value"
        };
        format!(
            " with {}",
            count(DIALECT.fields(document.text, list.body()).count(), noun)
        )
    });
    Some(Definition {
        mention: name.span,
        record: block.keyword.span.to(block.argument?.span),
        description: block.title() + &size.unwrap_or_default(),
        uses: vec![name.span],
    })
}
