//! From a name or index in a mesh file to the record that it refers to.

use crate::mesh::{Entity, Health, Kind, Mesh, Origin};
use crate::source::Span;
use crate::wording::{coordinates, list, plural};

/// What a name or index refers to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    /// The name where it is used.
    pub mention: Span,
    /// The record that defines it.
    pub record: Span,
    /// The record in words, such as "vertex 4 at (0, 1, 0)".
    pub description: String,
}

/// What the part of an edge, face or cell at `offset` refers to.
pub fn definition_in_mesh(mesh: &Mesh, origin: &dyn Origin, offset: usize) -> Option<Definition> {
    let user = [Kind::Edge, Kind::Face, Kind::Cell]
        .into_iter()
        .find_map(|kind| {
            find_touched(mesh.count(kind), offset, |index| {
                origin.record(kind.at(index))
            })
            .map(|index| kind.at(index))
        })?;
    let position = find_touched(mesh.parts(user).len(), offset, |position| {
        origin.part(user, position)
    })?;
    let part = mesh.part(user, position);
    (part.index < mesh.count(part.kind))
        .then(|| definition_of(mesh, origin, part, origin.part(user, position)))
}

/// The definition of an entity that is mentioned at `mention`.
pub fn definition_of(
    mesh: &Mesh,
    origin: &dyn Origin,
    entity: Entity,
    mention: Span,
) -> Definition {
    let title = origin.title(entity);
    let description = match (entity.kind, mesh.health_of(entity)) {
        (Kind::Vertex, Health::Sound) => {
            format!("{title} at {}", coordinates(mesh.points[entity.index]))
        }
        (Kind::Vertex, _) | (_, Health::Broken) => title,
        _ => {
            let names = (0..mesh.parts(entity).len())
                .map(|position| origin.name(mesh.part(entity, position)));
            format!(
                "{title} with {} {}",
                plural(origin.noun(mesh.part_kind(entity))),
                list(names)
            )
        }
    };
    Definition {
        mention,
        record: origin.record(entity),
        description,
    }
}

/// Which of `count` ascending spans touches `offset`.
fn find_touched(count: usize, offset: usize, span: impl Fn(usize) -> Span) -> Option<usize> {
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = low.midpoint(high);
        if span(middle).start <= offset as u64 {
            low = middle + 1
        } else {
            high = middle
        }
    }
    low.checked_sub(1)
        .filter(|&last| span(last).touches(offset))
}
