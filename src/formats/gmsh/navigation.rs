//! What an editor asks: from a tag to its node, element, group or entity, and the sections.

use super::model::{Entity, Model, Owner, Tag, Version};
use super::origin::Places;
use super::parser;
use crate::mesh::names::NameIndex;
use crate::mesh::{self, Kind};
use crate::reading::navigation::{Cursor, Section, definition_in_mesh};
use crate::reading::{Context, Definition};
use crate::source::{Source, Span};
use crate::wording::list;

/// What a tag stands for, with its dimension.
#[derive(Clone, Copy, PartialEq)]
enum Label {
    Group(u8, u32),
    Entity(u8, i32),
}

pub fn definition(
    source: &Source,
    cursor: Cursor<'_>,
    context: &mut Context<'_>,
) -> Option<Definition> {
    let mut found = None;
    let mut look = |mut model: Model, bytes: &[u8], _: &mut Context<'_>| {
        let mut mesh = model.take_mesh();
        let places = Places::new(bytes, &model, &mesh);
        let indices = [Owner::Node, Owner::Element].map(|owner| NameIndex::of(model.tags(owner)));
        indices[0].resolve(&mut mesh.cells.items);
        found = (found.take())
            .or_else(|| definition_of_label(&places, cursor))
            .or_else(|| {
                definition_in_mesh(&mesh, &places, cursor, || {
                    mentions(&places, &indices, cursor)
                })
            });
    };
    parser::parse(source.text().ok()?, context, &mut look).ok()?;
    found
}

pub fn outline(source: &Source, _: &mut Context<'_>) -> Option<Vec<Section>> {
    Some(parser::outline(source.text().ok()?))
}

/// The tags of data rows and periodic pairs, and those that version 4.1 lists apart.
fn mentions<'a>(
    places: &'a Places<'a>,
    indices: &'a [NameIndex; 2],
    cursor: Cursor<'_>,
) -> impl Iterator<Item = (mesh::Entity, Span)> + use<'a> {
    let model = places.model;
    let rows = model.data.iter().flat_map(move |data| {
        let (kind, index) = match data.owner {
            Owner::Node => (Kind::Vertex, &indices[0]),
            Owner::Element => (Kind::Cell, &indices[1]),
        };
        let rows = data.rows.names.iter().zip(&data.rows.offsets);
        rows.filter_map(move |(&tag, &offset)| {
            Some((kind.at(index.find(tag)?), places.row_tag(offset)))
        })
    });
    let pairs = model
        .links
        .iter()
        .flat_map(|link| link.pairs.as_flattened());
    let pairs =
        pairs.filter_map(|tag| Some((Kind::Vertex.at(indices[0].find(tag.value)?), tag.span)));
    let before =
        (model.node_tag_offsets).partition_point(|&offset| offset as usize <= cursor.offset);
    let own = before
        .checked_sub(1)
        .map(|node| (Kind::Vertex.at(node), places.tag(Owner::Node, node)));
    let own = own.filter(|(_, span)| span.touches(cursor.offset));
    own.into_iter().chain(rows).chain(pairs)
}

/// Each tag of a group or an entity, in entities, blocks and the given elements.
fn labels<'a>(
    places: &'a Places<'a>,
    elements: std::ops::Range<usize>,
) -> impl Iterator<Item = (Label, Span)> {
    let model = places.model;
    let of_entities = model.entities.list.iter().flat_map(|entity| {
        let Entity { dimension, .. } = *entity;
        let group = move |tag: &Tag| (Label::Group(dimension, tag.value.unsigned_abs()), tag.span);
        let bound = move |tag: &Tag| {
            (
                Label::Entity(dimension.saturating_sub(1), tag.value.saturating_abs()),
                tag.span,
            )
        };
        entity
            .groups
            .iter()
            .map(group)
            .chain(entity.bounds.iter().map(bound))
    });
    let of_blocks = (model.blocks.iter()).map(|block| {
        (
            Label::Entity(block.dimension, block.entity.value),
            block.entity.span,
        )
    });
    let of_elements = elements
        .filter(|_| model.layout.version < Version::V40)
        .filter_map(|element| {
            let run =
                Some(model.run_of(element)).filter(|run| run.group != 0 && run.kind.nodes > 0)?;
            Some((
                Label::Group(run.kind.shape.dimension(), run.group.unsigned_abs()),
                places.group(element),
            ))
        });
    of_entities.chain(of_blocks).chain(of_elements)
}

fn definition_of_label(places: &Places<'_>, cursor: Cursor<'_>) -> Option<Definition> {
    let (model, offsets) = (places.model, &places.model.elements.offsets);
    let after = offsets.partition_point(|&offset| offset as usize <= cursor.offset);
    let on_name = || {
        let name = model
            .names
            .iter()
            .find(|name| cursor.wants_uses && name.record.touches(cursor.offset))?;
        Some((
            Label::Group(
                name.dimension.unwrap_or(model.dimension()),
                name.tag.unsigned_abs(),
            ),
            name.record,
        ))
    };
    let (label, mention) = (labels(places, after.saturating_sub(1)..after)
        .find(|(_, span)| span.touches(cursor.offset)))
    .or_else(on_name)?;
    let (record, description) = match label {
        Label::Group(dimension, tag) => model
            .name_of(dimension, tag)
            .map(|name| (name.record, name.title()))?,
        Label::Entity(dimension, tag) => {
            let entity = *model.entities.by_tag().get(&(dimension, tag))?;
            let title = |group: &Tag| {
                let name = model.name_of(dimension, group.value.unsigned_abs());
                name.map_or_else(|| format!("group {}", group.value), |name| name.title())
            };
            let groups = match entity.groups.is_empty() {
                true => "no group".into(),
                false => list(entity.groups.iter().map(title)),
            };
            (entity.record, format!("{} in {groups}", entity.title()))
        }
    };
    let all = labels(places, 0..offsets.len()).take_while(|_| cursor.wants_uses);
    Some(Definition {
        mention,
        record,
        description,
        uses: all
            .filter_map(|(other, span)| (other == label).then_some(span))
            .collect(),
    })
}
