//! From records and their fields back to the text.

use super::{Block, DIALECT, Model, Version, parser};
use crate::mesh::names::NameIndex;
use crate::mesh::{Kind, Mesh, PerKind};
use crate::reading::navigation::{Cursor, definition_in_mesh};
use crate::reading::{Context, Definition, Field, Fields, RecordPlaces, TextOrigin};
use crate::source::{Source, Span};
use crate::wording::shorten;

/// Finds a record's tokens by lexing it again.
pub struct Locator<'a> {
    pub text: &'a [u8],
    pub model: &'a Model,
}

impl Locator<'_> {
    pub fn line(&self, block: Block, record: usize) -> Span {
        self.fields(block, record).span()
    }

    /// The field at `position`, where the name is 0.
    pub fn field(&self, block: Block, record: usize, position: usize) -> Span {
        self.fields(block, record)
            .nth(position)
            .map_or_else(|| self.line(block, record), Field::span)
    }

    /// "region 9"
    pub fn title(&self, block: Block, record: usize) -> String {
        let noun = block.noun();
        let name = shorten(self.field(block, record, 0).of(self.text));
        if matches!(block, Block::Dirichlet | Block::Neumann) {
            format!("the {noun}")
        } else {
            format!("{noun} {name}")
        }
    }

    /// The origin of the mesh.
    pub fn origin(&self) -> TextOrigin<'_> {
        let records = PerKind(Kind::ALL.map(|kind| {
            let (block, lead) = (Block::from(kind), [1, 2, 3, 3][kind as usize]);
            let records = &self.model[block];
            RecordPlaces::named(block.noun(), &records.names, &records.offsets, lead)
        }));
        TextOrigin {
            text: self.text,
            dialect: DIALECT,
            records,
            has_signs: false,
        }
    }

    fn fields(&self, block: Block, record: usize) -> Fields<'_> {
        DIALECT.fields(
            self.text,
            self.model[block].offsets[record] as usize..self.text.len(),
        )
    }
}

/// What the name under the cursor refers to.
pub fn definition(
    source: &Source,
    cursor: Cursor<'_>,
    context: &mut Context<'_>,
) -> Option<Definition> {
    let text = source.text().ok()?;
    let (model, mut mesh) = parser::parse(text, context).ok()?;
    let Mesh {
        edges,
        faces,
        cells,
        ..
    } = &mut mesh;
    for (block, parts) in [
        (Block::Vertex, edges.as_flattened_mut()),
        (Block::Edge, &mut faces.items),
        (Block::Face, &mut cells.items),
    ] {
        NameIndex::of(&model[block].names).resolve(parts);
    }
    let locator = Locator {
        text,
        model: &model,
    };
    let of_kind = |kind: Kind| {
        mentions(&locator, kind.into()).map(move |(index, span)| (kind.at(index), span))
    };
    let further = || [Kind::Face, Kind::Cell].into_iter().flat_map(of_kind);
    [Block::FaceGeometry, Block::Material]
        .into_iter()
        .find_map(|block| attribute(&locator, block, cursor))
        .or_else(|| definition_in_mesh(&mesh, &locator.origin(), cursor, further))
}

/// The material or face geometry under the cursor.
fn attribute(locator: &Locator<'_>, block: Block, cursor: Cursor<'_>) -> Option<Definition> {
    let records = (0..locator.model[block].offsets.len()).filter(|_| cursor.wants_uses);
    let (record, mention) = mentions(locator, block)
        .chain(records.map(|record| (record, locator.line(block, record))))
        .find(|(_, span)| span.touches(cursor.offset))?;
    let uses = mentions(locator, block).take_while(|_| cursor.wants_uses);
    Some(Definition {
        mention,
        record: locator.line(block, record),
        description: locator.title(block, record),
        uses: uses
            .filter_map(|(other, span)| (other == record).then_some(span))
            .collect(),
    })
}

/// Where the records of `target` are named, other than as the parts of an edge, face or solid.
fn mentions(locator: &Locator<'_>, target: Block) -> impl Iterator<Item = (usize, Span)> {
    let model = locator.model;
    let (users, skipped, taken): (&[Block], _, _) = match target {
        Block::FaceGeometry if model.version > Version::V1_0 => (&[Block::Face], 1, 1),
        Block::Material if model.version > Version::V1_0 => (&[Block::Solid], 1, 1),
        Block::Solid => (&[Block::Region], 3, usize::MAX),
        Block::Face => (&[Block::Dirichlet, Block::Neumann], 0, 1),
        _ => (&[], 0, 0),
    };
    let index = NameIndex::of(&model[target].names);
    let records =
        |&block: &Block| (0..model[block].offsets.len()).map(move |record| (block, record));
    (users.iter().flat_map(records))
        .flat_map(move |(block, record)| locator.fields(block, record).skip(skipped).take(taken))
        .filter_map(move |field| Some((index.find(field.name().ok()?)?, field.span())))
}
