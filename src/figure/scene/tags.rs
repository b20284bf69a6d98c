//! The file's names for the things in a figure.

use super::wire::{self, Wire, distinct};
use super::{Member, SceneBuilder};
use crate::finding::{Role, Tag};
use crate::mesh::vector::mean;
use crate::mesh::{Entity, Kind, Mesh, Point};

/// More names of one sort than this would hide the drawing.
const MOST_OF_A_SORT: usize = 16;

/// The most vertices whose mean is taken for the middle of an entity.
const SAMPLED_VERTICES: usize = 64;

/// Names the faults, the subjects if there are several, and their vertices and edges if few.
pub fn of(builder: &SceneBuilder<'_>, members: &[Member]) -> Vec<Tag> {
    let subjects = || members.iter().filter(|member| member.role <= Role::Partner);
    let named = |member: &Member| Some((member.entity?, member.role));
    let faults = members.iter().filter(|member| member.role == Role::Fault);
    let mut chosen: Vec<_> = faults.filter_map(named).take(MOST_OF_A_SORT).collect();
    // Two solids are told apart by their colours, and their names would meet in the middle.
    let most_unnamed = if members[0].is_solid() { 2 } else { 1 };
    if subjects().count() > most_unnamed {
        chosen.extend(subjects().filter_map(named).take(MOST_OF_A_SORT));
    }
    let gaps = members.iter().filter(|member| member.role == Role::Gap);
    let vertices = subjects()
        .chain(gaps)
        .flat_map(|member| member.wire.edges())
        .flatten();
    let vertices = vertices.map(|vertex| Kind::Vertex.at(vertex as usize));
    let edges = subjects()
        .filter(|member| member.role == Role::Subject)
        .filter_map(|member| member.entity)
        .flat_map(|entity| listed_edges(builder.mesh, entity));
    for parts in [all_if_few(vertices), all_if_few(edges)] {
        chosen.extend(parts.into_iter().map(|part| (part, Role::Subject)));
    }
    let is_first = |&(at, (entity, _)): &(usize, &(Entity, Role))| {
        chosen[..at].iter().all(|(earlier, _)| earlier != entity)
    };
    let tag = |(_, &(entity, role)): (usize, &(Entity, Role))| {
        Some(Tag {
            place: middle(builder.mesh, entity)?,
            role,
            rank: entity.kind as u8,
            noun: builder.origin.noun(entity.kind),
            name: builder.origin.name(entity),
        })
    };
    let distinct = chosen.iter().enumerate().filter(is_first);
    distinct.filter_map(tag).collect()
}

fn all_if_few(entities: impl Iterator<Item = Entity>) -> Vec<Entity> {
    Some(distinct(entities, MOST_OF_A_SORT + 1))
        .filter(|all| all.len() <= MOST_OF_A_SORT)
        .unwrap_or_default()
}

/// The edges that an entity lists, itself or through its faces.
fn listed_edges(mesh: &Mesh, entity: Entity) -> impl Iterator<Item = Entity> {
    let parts = move |entity: Entity| {
        let positions = 0..mesh.parts(entity).len();
        let parts = positions.map(move |position| mesh.part(entity, position));
        parts.filter(|part| part.index < mesh.count(part.kind))
    };
    parts(entity)
        .flat_map(move |part| std::iter::once(part).chain(parts(part)))
        .filter(|part| part.kind == Kind::Edge)
}

fn middle(mesh: &Mesh, entity: Entity) -> Option<Point> {
    let wire = Wire::of(mesh, entity, &mut { SAMPLED_VERTICES });
    // An edge with one end nowhere is not drawn.
    let drawn = wire
        .edges()
        .filter(|&edge| wire::places(mesh, edge).is_some());
    let vertices = distinct(drawn.flatten(), SAMPLED_VERTICES);
    mean((vertices.iter()).filter_map(|&vertex| wire::place(mesh, vertex))).and_then(wire::finite)
}
