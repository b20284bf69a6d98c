//! From records and their fields back to the text.

use super::Geometry;
use super::parser::bulk::{DIALECT, SHAPES};
use super::parser::document::{Document, FileType};
use crate::mesh::{Kind, PerKind};
use crate::reading::navigation::{definition_in_mesh, definition_of};
use crate::reading::{Context, Definition, RecordPlaces, TextOrigin};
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

/// What the index, or the name in `Info`, at `offset` refers to.
pub fn definition(text: &[u8], offset: usize, context: &mut Context<'_>) -> Option<Definition> {
    let mut document = Document::read(text, context).ok()?;
    if let Some(found) = block_of_name(&document, offset) {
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
    let mut members = regions.all.iter().flat_map(|region| &region.members);
    match members.find(|member| member.span().touches(offset)) {
        Some(member) => {
            let element = usize::try_from(member.value)
                .ok()
                .filter(|&index| index < mesh.count(Kind::Cell))?;
            Some(definition_of(
                &mesh,
                &origin,
                Kind::Cell.at(element),
                member.span(),
            ))
        }
        None => definition_in_mesh(&mesh, &origin, offset),
    }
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
    })
}
