//! The figure of a vertex whose coordinates give it no place.

use super::wire::{self, Wire, distinct};
use super::{MOST_IN_FULL, Member, SceneBuilder, neighbours};
use crate::finding::{Body, Figure, Role, Scene, Tag};
use crate::mesh::vector::mean;
use crate::mesh::{Entity, Point};

const MOST_EDGES: usize = 512;
const MOST_JOINED: usize = 16;

impl SceneBuilder<'_> {
    /// Draws it amid the vertices that it is joined to, keeping any coordinate that it has.
    pub fn figure_of_lost_vertex(&self, vertex: Entity) -> Option<Figure> {
        let (mesh, own, overview) = (self.mesh, vertex.index as u32, self.overview());
        let mut room = MOST_EDGES;
        let user = |entity| Member {
            role: Role::Neighbour,
            entity: Some(entity),
            wire: Wire::of(mesh, entity, &mut room),
        };
        let users: Vec<Member> = neighbours::at(self, own).into_iter().map(user).collect();
        let edges = users.iter().flat_map(|user| user.wire.edges());
        let ends = edges.filter(|edge| edge.contains(&own)).flatten();
        let joined: Vec<(u32, Point)> = (distinct(ends, MOST_JOINED).into_iter())
            .filter_map(|end| Some((end, wire::place(mesh, end)?)))
            .collect();

        let guess = mean(joined.iter().map(|&(_, place)| place)).unwrap_or(overview.bounds[0]);
        let stated = mesh.points[vertex.index];
        let place = [0, 1, 2].map(|axis| match stated[axis] {
            known if known.is_finite() => known,
            _ => guess[axis],
        });
        let dot = |role| Body {
            title: self.origin.title(vertex),
            ..Body::of_lines(role, vec![vec![place]])
        };
        let mut scene = Scene {
            bodies: vec![dot(Role::Subject), dot(Role::Fault)],
            tags: Vec::new(),
            arrows: Vec::new(),
            remarks: Vec::new(),
            overview,
        };
        if self.cache.count(std::panic::Location::caller()) > MOST_IN_FULL {
            return Some(Figure::Mesh(scene));
        }
        let lines = joined.iter().map(|&(_, end)| vec![end, place]).collect();
        let gap = (!joined.is_empty()).then(|| Body::of_lines(Role::Gap, lines));
        let around = users.iter().map(|user| user.body(self));
        let around = around.filter(|body| !body.outlines.is_empty());
        scene.bodies.extend(gap.into_iter().chain(around));
        let tag = |&(index, place): &(u32, Point)| Tag {
            place,
            role: if index == own {
                Role::Fault
            } else {
                Role::Subject
            },
            rank: 0,
            noun: self.origin.noun(vertex.kind),
            name: self.origin.name(vertex.kind.at(index as usize)),
        };
        scene.tags = [(own, place)].iter().chain(&joined).map(tag).collect();
        let remark = "its place is a guess from the coordinates that are finite";
        scene.remarks.push(remark.into());
        Some(Figure::Mesh(scene))
    }
}
