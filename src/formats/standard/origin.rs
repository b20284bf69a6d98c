//! From records and their fields back to the text.

use super::{Block, DIALECT, Model, Version, parser};
use crate::mesh::names::NameIndex;
use crate::mesh::{Kind, Mesh, PerKind};
use crate::reading::navigation::{definition_in_mesh, definition_of};
use crate::reading::{Context, Definition, Field, Fields, RecordPlaces, TextOrigin};
use crate::source::Span;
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

/// What the name at `offset` refers to.
pub fn definition(text: &[u8], offset: usize, context: &mut Context<'_>) -> Option<Definition> {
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
    definition_in_mesh(&mesh, &locator.origin(), offset)
        .or_else(|| definition_beside_mesh(&mesh, &locator, offset))
}

/// The same for materials, face geometries, the solids of a region and the face of a condition.
fn definition_beside_mesh(mesh: &Mesh, locator: &Locator<'_>, offset: usize) -> Option<Definition> {
    let model = locator.model;
    let before = |block: Block| {
        Some((
            block,
            model[block]
                .offsets
                .partition_point(|&start| start as usize <= offset)
                .checked_sub(1)?,
        ))
    };
    let (block, record) = Block::ALL
        .into_iter()
        .filter_map(before)
        .max_by_key(|&(block, record)| model[block].offsets[record])?;
    let (position, field) = locator
        .fields(block, record)
        .enumerate()
        .find(|(_, field)| field.span().touches(offset))?;
    let target = match (block, position) {
        (Block::Face, 1) if model.version > Version::V1_0 => Block::FaceGeometry,
        (Block::Solid, 1) if model.version > Version::V1_0 => Block::Material,
        (Block::Region, 3..) => Block::Solid,
        (Block::Dirichlet | Block::Neumann, 0) => Block::Face,
        _ => return None,
    };
    let index = NameIndex::of(&model[target].names).find(field.name().ok()?)?;
    Some(match Kind::ALL.get(target as usize) {
        Some(kind) => definition_of(mesh, &locator.origin(), kind.at(index), field.span()),
        None => Definition {
            mention: field.span(),
            record: locator.line(target, index),
            description: locator.title(target, index),
        },
    })
}
