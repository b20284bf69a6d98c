//! From records and their fields back to the text.

use super::parser::cells::FIXED_FIELDS;
use super::parser::line::Line;
use super::{Model, Owner, Records, parser};
use crate::mesh::names::NameIndex;
use crate::mesh::{Entity, Kind, Mesh, Origin};
use crate::reading::navigation::{Cursor, definition_in_mesh};
use crate::reading::{Context, Definition, RecordPlaces, TextOrigin};
use crate::source::{Oddities, Source, Span};

/// Where the records of a text or a binary file stand.
pub trait Places: Origin {
    /// The id of the record at an offset.
    fn id_at(&self, offset: u32) -> Span;
}

impl Model {
    pub fn origin<'a>(&'a self, text: &'a [u8]) -> TextOrigin<'a> {
        let places = |kind, records: &'a Records, lead| {
            RecordPlaces::named(noun(kind), &records.ids, &records.offsets, lead)
        };
        let mut origin = TextOrigin {
            text,
            ..TextOrigin::default()
        };
        origin.records[Kind::Vertex] = places(Kind::Vertex, &self.nodes, 1);
        origin.records[Kind::Cell] = places(Kind::Cell, &self.cells, FIXED_FIELDS);
        origin
    }
}

pub fn noun(kind: Kind) -> &'static str {
    if kind == Kind::Vertex { "node" } else { "cell" }
}

impl Places for TextOrigin<'_> {
    fn id_at(&self, offset: u32) -> Span {
        Line::first(self.text, offset as usize)
            .map_or(Span::at(offset as usize), |line| line.first.span())
    }
}

/// What the id under the cursor refers to.
pub fn definition(
    source: &Source,
    cursor: Cursor<'_>,
    context: &mut Context<'_>,
) -> Option<Definition> {
    let text = source.text().ok()?;
    let mut found = None;
    let mut look = |model: &Model, mut mesh: Mesh, places: &dyn Places, _: &mut Context<'_>| {
        NameIndex::of(&model.nodes.ids).resolve(&mut mesh.cells.items);
        found = found
            .take()
            .or_else(|| definition_in_mesh(&mesh, places, cursor, || row_ids(model, places)));
    };
    parser::parse(text, &Oddities::default(), context, &mut look).ok()?;
    found
}

/// The id of each data row, with the node or cell that it names.
fn row_ids(model: &Model, places: &dyn Places) -> impl Iterator<Item = (Entity, Span)> {
    let tables = model.data.iter().filter_map(move |(owner, rows)| {
        let index = NameIndex::of(&model.records(*owner)?.ids);
        let kind = if *owner == Owner::Node {
            Kind::Vertex
        } else {
            Kind::Cell
        };
        let rows = rows.ids.iter().zip(&rows.offsets);
        Some(rows.filter_map(move |(&id, &offset)| {
            Some((kind.at(index.find(id)?), places.id_at(offset)))
        }))
    });
    tables.flatten()
}
