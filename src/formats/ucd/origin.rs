//! From records and their fields back to the text.

use super::parser::cells::FIXED_FIELDS;
use super::parser::line::Line;
use super::{Model, Owner, parser};
use crate::mesh::names::{NAMELESS, NameIndex};
use crate::mesh::{Entity, Kind, Mesh, Origin};
use crate::reading::navigation::{definition_in_mesh, definition_of};
use crate::reading::{Context, Definition, Field, Fields};
use crate::source::{Oddities, Span, number};

/// Where the records of a text or a binary file stand.
pub trait Places: Origin {
    /// The id of the record at an offset.
    fn id_at(&self, offset: u32) -> Span;
}

/// Finds a record's tokens by lexing it again.
pub struct Locator<'a> {
    pub text: &'a [u8],
    pub model: &'a Model,
}

pub fn noun(kind: Kind) -> &'static str {
    if kind == Kind::Vertex { "node" } else { "cell" }
}

impl Model {
    pub(super) fn id(&self, entity: Entity) -> String {
        let ids = if entity.kind == Kind::Vertex {
            &self.nodes.ids
        } else {
            &self.cells.ids
        };
        ids.get(entity.index)
            .filter(|&&id| id != NAMELESS)
            .map_or_else(|| "?".into(), i32::to_string)
    }
}

impl Locator<'_> {
    fn offset(&self, entity: Entity) -> usize {
        let records = if entity.kind == Kind::Vertex {
            &self.model.nodes
        } else {
            &self.model.cells
        };
        records.offsets[entity.index] as usize
    }

    fn fields(&self, entity: Entity) -> Fields<'_> {
        Fields::new(self.text, self.offset(entity)..self.text.len())
    }
}

impl Origin for Locator<'_> {
    fn noun(&self, kind: Kind) -> &'static str {
        noun(kind)
    }

    fn name(&self, entity: Entity) -> String {
        self.model.id(entity)
    }

    fn record(&self, entity: Entity) -> Span {
        self.fields(entity).span()
    }

    fn part(&self, entity: Entity, position: usize) -> Span {
        let before = if entity.kind == Kind::Vertex {
            1
        } else {
            FIXED_FIELDS
        };
        self.fields(entity)
            .nth(before + position)
            .map_or_else(|| self.record(entity), Field::span)
    }

    fn digits(&self) -> usize {
        let coordinates = (0..self.model.nodes.ids.len())
            .flat_map(|node| self.fields(Kind::Vertex.at(node)).skip(1));
        coordinates
            .map(|field| number::significant_digits(field.text))
            .max()
            .unwrap_or_default()
    }
}

impl Places for Locator<'_> {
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
