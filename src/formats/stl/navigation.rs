//! What an editor asks of a text file. Facets and vertices have no names there, so a hover tells
//! the number of a facet, and the definition of a vertex is the first corner at its place.

use super::model::Model;
use super::origin::{Content, Places};
use super::parser::{recognition, text};
use crate::mesh::{Kind, Origin};
use crate::reading::navigation::{Cursor, Section};
use crate::reading::{Context, Definition};
use crate::source::Source;
use crate::wording::{count, list, shorten};

pub fn definition(
    source: &Source,
    cursor: Cursor<'_>,
    context: &mut Context<'_>,
) -> Option<Definition> {
    let (text, Model { facets, .. }) = read(source, context)?;
    let after = (facets.offsets).partition_point(|&start| start as usize <= cursor.offset);
    let facet = Kind::Cell.at(after.checked_sub(1)?);
    let places = Places {
        content: Content::Text(text),
        offsets: facets.offsets,
        first_corners: facets.vertices.first_corners,
    };
    let record = Some(places.record(facet)).filter(|record| record.touches(cursor.offset))?;
    let is_whole = facets.broken.binary_search(&(facet.index as u32)).is_err();
    let touched = (0..3).find(|&at| is_whole && places.part(facet, at).touches(cursor.offset));
    let Some(position) = touched else {
        return Some(Definition {
            mention: record,
            record,
            description: format!("{} of {}", places.title(facet), facets.corners.len()),
            uses: Vec::new(),
        });
    };
    let (corners, part) = (
        &facets.corners.items,
        facets.corners.get(facet.index)[position],
    );
    let uses: Vec<usize> = (0..corners.len())
        .filter(|&at| corners[at] == part)
        .collect();
    let vertex = Kind::Vertex.at(part.index());
    let wanted = uses.iter().filter(|_| cursor.wants_uses);
    Some(Definition {
        mention: places.part(facet, position),
        record: places.record(vertex),
        description: format!(
            "{}, a corner of {}: {}",
            places.title(vertex),
            count(uses.len(), "facet"),
            list(uses.iter().map(|corner| corner / 3 + 1))
        ),
        uses: (wanted.map(|corner| places.part(Kind::Cell.at(corner / 3), corner % 3))).collect(),
    })
}

pub fn outline(source: &Source, context: &mut Context<'_>) -> Option<Vec<Section>> {
    let (text, model) = read(source, context)?;
    let sections = model.solids.iter().map(|solid| Section {
        title: shorten(solid.heading.of(text)),
        heading: solid.heading,
        end: solid.end as u64,
        children: Vec::new(),
    });
    Some(sections.collect())
}

fn read<'a>(source: &'a Source, context: &mut Context<'_>) -> Option<(&'a [u8], Model)> {
    let text = (source.text().ok()).filter(|text| !recognition::is_binary(text, source.len()))?;
    Some((text, text::parse(text, &mut context.sink).ok()?))
}
