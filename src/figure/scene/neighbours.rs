//! What lies around a fault. The tables are built once for a mesh, and each look-up is bounded.

use std::cmp::Reverse;

use super::wire::{Wire, distinct};
use super::{Member, SceneBuilder};
use crate::finding::Role;
use crate::mesh::{Entity, Form, Kind, adjacency};

/// The most vertices whose surroundings are searched, and the most users taken from each.
const REACH: usize = 32;

const MOST_EDGES_EACH: usize = 64;

/// The most faces of a solid that are told from its neighbours.
const MOST_PARTS: usize = 256;

/// The cells or faces that have most to do with the members.
pub fn of(builder: &SceneBuilder<'_>, members: &[Member]) -> Vec<Member> {
    // The highlights come last, and matter most where a subject has too many vertices.
    let edges = members.iter().rev().flat_map(|member| member.wire.edges());
    let vertices = distinct(edges.flatten(), REACH);
    let mut touching: Vec<Entity> = (vertices.iter())
        .flat_map(|&vertex| at(builder, vertex))
        .collect();
    touching.sort_unstable();
    let mut ranked: Vec<&[Entity]> = touching.chunk_by(PartialEq::eq).collect();
    ranked.sort_by_key(|contacts| Reverse(contacts.len()));

    let named = || members.iter().filter_map(|member| member.entity);
    let is_part = |entity: Entity| {
        let mut wholes = named()
            .take(REACH)
            .filter(|&whole| builder.mesh.part_kind(whole) == entity.kind);
        wholes.any(|whole| {
            (builder.mesh.parts(whole).iter())
                .take(MOST_PARTS)
                .any(|part| part.index() == entity.index)
        })
    };
    let is_new = |&entity: &Entity| named().all(|own| own != entity) && !is_part(entity);
    let member = |entity: Entity| Member {
        role: Role::Neighbour,
        entity: Some(entity),
        wire: Wire::of(builder.mesh, entity, &mut { MOST_EDGES_EACH }),
    };
    // Solids hide one another, so a few say more than many.
    let are_solids = builder.mesh.form == Form::Corners && builder.dimension == 3;
    let entities = ranked.iter().map(|contacts| contacts[0]).filter(is_new);
    let most = if are_solids { 10 } else { 30 };
    entities.take(most).map(member).collect()
}

/// Some of the cells at a vertex; of a solid that lists faces, only its faces there.
pub fn at(builder: &SceneBuilder<'_>, vertex: u32) -> Vec<Entity> {
    let vertex = Kind::Vertex.at(vertex as usize);
    if vertex.index >= builder.mesh.count(Kind::Vertex) {
        return Vec::new();
    }
    if builder.mesh.edges.is_empty() {
        return cells_on(builder, vertex);
    }
    let around = |edge: Entity| {
        let mut polygons: Vec<Entity> = builder.users.of(builder.mesh, edge).take(REACH).collect();
        if builder.dimension == 2 {
            polygons.extend(cells_on(builder, edge));
        }
        if polygons.is_empty() {
            polygons.push(edge);
        }
        polygons
    };
    distinct(
        builder
            .users
            .of(builder.mesh, vertex)
            .take(REACH)
            .flat_map(around),
        REACH,
    )
}

/// For one mesh, `part` is always of the same kind.
fn cells_on(builder: &SceneBuilder<'_>, part: Entity) -> Vec<Entity> {
    let build = || adjacency::users(builder.mesh, part.kind, Kind::Cell);
    let cells = builder.cache.cells_by_part.get_or_init(build);
    let cells = cells.get(part.index).iter().take(REACH);
    cells.map(|cell| Kind::Cell.at(cell.index())).collect()
}
