//! From records and their fields back to the text.

use super::parser::cells::FIXED_FIELDS;
use super::parser::line::Line;
use super::{Model, Owner, Records, parser};
use crate::mesh::names::NameIndex;
use crate::mesh::{Kind, Mesh, Origin};
use crate::reading::navigation::{definition_in_mesh, definition_of};
use crate::reading::{Context, Definition, RecordPlaces, TextOrigin};
use crate::source::{Oddities, Span};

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

/// What the id at `offset` refers to.
pub fn definition(text: &[u8], offset: usize, context: &mut Context<'_>) -> Option<Definition> {
    let mut found = None;
    let mut look = |model: &Model, mut mesh: Mesh, places: &dyn Places, _: &mut Context<'_>| {
        NameIndex::of(&model.nodes.ids).resolve(&mut mesh.cells.items);
        found = found
            .take()
            .or_else(|| definition_in_mesh(&mesh, places, offset))
            .or_else(|| owner_of_row(model, &mesh, places, offset));
    };
    parser::parse(text, &Oddities::default(), context, &mut look).ok()?;
    found
}

/// The node or cell that the id of a data row names.
fn owner_of_row(
    model: &Model,
    mesh: &Mesh,
    locator: &dyn Places,
    offset: usize,
) -> Option<Definition> {
    model.data.iter().find_map(|(owner, rows)| {
        let row = rows
            .offsets
            .partition_point(|&start| start as usize <= offset)
            .checked_sub(1)?;
        let mention = Some(locator.id_at(rows.offsets[row])).filter(|id| id.touches(offset))?;
        let index = NameIndex::of(&model.records(*owner)?.ids).find(rows.ids[row])?;
        let kind = if *owner == Owner::Node {
            Kind::Vertex
        } else {
            Kind::Cell
        };
        Some(definition_of(mesh, locator, kind.at(index), mention))
    })
}
