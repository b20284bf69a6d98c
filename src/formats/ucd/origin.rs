//! From records and their fields back to the text.

use super::cells::FIXED_FIELDS;
use super::line::Line;
use super::{Model, Owner, parser};
use crate::finding::Sink;
use crate::formats::navigation::{definition_in_mesh, definition_of};
use crate::formats::records::{Field, Fields};
use crate::formats::{Context, Definition, Options, RunCache};
use crate::mesh::names::{NAMELESS, NameIndex};
use crate::mesh::{Entity, Kind, Mesh, Origin};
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
pub fn definition(text: &[u8], offset: usize) -> Option<Definition> {
    let (options, cache) = (Options::default(), RunCache::default());
    let mut found = None;
    let mut look = |model: Model, mut mesh: Mesh, _: &mut Context<'_>| {
        NameIndex::of(&model.nodes.ids).resolve(&mut mesh.cells.items);
        let locator = Locator {
            text,
            model: &model,
        };
        found = found
            .take()
            .or_else(|| definition_in_mesh(&mesh, &locator, offset))
            .or_else(|| owner_of_row(&mesh, &locator, offset));
    };
    parser::parse(
        text,
        &Oddities::default(),
        &mut Context::new(Sink::counting(), &options, &cache),
        &mut look,
    )
    .ok()?;
    found
}

/// The node or cell that the id of a data row names.
fn owner_of_row(mesh: &Mesh, locator: &Locator<'_>, offset: usize) -> Option<Definition> {
    locator.model.data.iter().find_map(|(owner, rows)| {
        let row = rows
            .offsets
            .partition_point(|&start| start as usize <= offset)
            .checked_sub(1)?;
        let mention = Some(locator.id_at(rows.offsets[row])).filter(|id| id.touches(offset))?;
        let index = NameIndex::of(&locator.model.records(*owner)?.ids).find(rows.ids[row])?;
        let kind = if *owner == Owner::Node {
            Kind::Vertex
        } else {
            Kind::Cell
        };
        Some(definition_of(mesh, locator, kind.at(index), mention))
    })
}
