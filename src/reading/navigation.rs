//! What an editor asks of a format: where a name is defined and used, and what a file consists of.
//!
//! A span may lie in any file that [`Context::attach`](super::Context::attach) has been given.

use std::path::Path;

use crate::mesh::{Entity, Health, Kind, Mesh, Origin};
use crate::source::Span;
use crate::wording::{coordinates, list, plural};

const MOST_CORNERS: usize = 8;

/// The place that an editor asks about.
#[derive(Clone, Copy, Debug)]
pub struct Cursor<'a> {
    /// The file that is read, or one that it names, such as a data file or an included one.
    path: &'a Path,
    pub offset: usize,
    /// Whether [`Definition::uses`] is wanted. The cursor may then be on the record itself.
    pub wants_uses: bool,
}

/// What a name or index refers to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    /// The name under the cursor.
    pub mention: Span,
    /// The record that defines it.
    pub record: Span,
    /// The record in words, such as "vertex 4 at (0, 1, 0)".
    pub description: String,
    /// Each place that refers to the record, in any order.
    pub uses: Vec<Span>,
}

/// An entry in the outline of a file. One that lies in another file is not shown.
#[derive(Clone, Debug)]
pub struct Section {
    pub title: String,
    /// What opens the section.
    pub heading: Span,
    /// The offset after its last byte.
    pub end: u64,
    pub children: Vec<Section>,
}

impl<'a> Cursor<'a> {
    pub fn new(path: &'a Path, offset: usize, wants_uses: bool) -> Self {
        Self {
            path,
            offset,
            wants_uses,
        }
    }

    /// Whether the cursor is in this file. Only a format that names other files needs to ask.
    pub fn is_in(self, path: &Path) -> bool {
        let real = |path: &Path| path.canonicalize().ok();
        path == self.path || real(path).is_some_and(|path| real(self.path) == Some(path))
    }
}

/// What the name under the cursor refers to: a part of an edge, face or cell, or one of the `further`
/// mentions of the mesh's entities, such as the ids of data rows.
pub fn definition_in_mesh<I: Iterator<Item = (Entity, Span)>>(
    mesh: &Mesh,
    origin: &dyn Origin,
    cursor: Cursor<'_>,
    further: impl Fn() -> I,
) -> Option<Definition> {
    let Cursor { offset, .. } = cursor;
    let owner = Kind::ALL.into_iter().find_map(|kind| {
        let record = |index| origin.record(kind.at(index));
        find_touched(mesh.count(kind), offset, record).map(|index| kind.at(index))
    });
    let part = owner.and_then(|user| {
        let token = |position| origin.part(user, position);
        // A file may list the corners of a solid in another order than the mesh does.
        let parts = mesh.parts(user).len();
        let corner = (0..parts.min(MOST_CORNERS)).find(|&position| token(position).touches(offset));
        let position = corner.or_else(|| find_touched(parts, offset, token))?;
        Some((mesh.part(user, position), token(position)))
    });
    let itself = owner.filter(|_| cursor.wants_uses);
    let (entity, mention) = part
        .or_else(|| further().find(|(_, mention)| mention.touches(offset)))
        .or_else(|| itself.map(|entity| (entity, origin.record(entity))))
        .filter(|(entity, _)| entity.index < mesh.count(entity.kind))?;
    let mut uses = Vec::new();
    if cursor.wants_uses {
        uses.extend(uses_in_mesh(mesh, entity).map(|(user, position)| origin.part(user, position)));
        uses.extend(further().filter_map(|(other, mention)| (other == entity).then_some(mention)));
    }
    Some(Definition {
        mention,
        record: origin.record(entity),
        description: describe(mesh, origin, entity),
        uses,
    })
}

/// Each entity that lists `part`, and the position at which it does.
pub fn uses_in_mesh(mesh: &Mesh, part: Entity) -> impl Iterator<Item = (Entity, usize)> {
    let all = |kind: Kind| (0..mesh.count(kind)).map(move |index| kind.at(index));
    let users = [Kind::Edge, Kind::Face, Kind::Cell]
        .into_iter()
        .flat_map(all);
    users
        .flat_map(|user| (0..mesh.parts(user).len()).map(move |position| (user, position)))
        .filter(move |&(user, position)| mesh.part(user, position) == part)
}

/// An entity in words, for [`Definition::description`].
pub fn describe(mesh: &Mesh, origin: &dyn Origin, entity: Entity) -> String {
    let title = origin.title(entity);
    match (entity.kind, mesh.health_of(entity)) {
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
