//! The edges of an entity, as far as its records can be followed, and the strands that they make.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::finding::{Outline, Strand};
use crate::mesh::{Entity, Form, Kind, Mesh, Part, Point};

/// Two vertices, either of which may not exist. A lone vertex is an edge to itself.
pub type Edge = [u32; 2];

/// The edges of each face of a solid, or all the edges of anything else.
pub struct Wire {
    pub outlines: Vec<Vec<Edge>>,
}

impl Wire {
    /// Takes at most `room` edges, and lessens `room` by them.
    pub fn of(mesh: &Mesh, entity: Entity, room: &mut usize) -> Self {
        let mut outlines = Vec::new();
        for_each_outline(mesh, entity, |edges| {
            let outline: Vec<Edge> = edges.take(*room).collect();
            *room = room.saturating_sub(outline.len().max(1));
            outlines.push(outline);
            *room > 0
        });
        Self { outlines }
    }

    /// The ring through some vertices.
    pub fn through(vertices: &[u32]) -> Self {
        Self::from(ring(vertices.len(), |at| vertices[at]).collect::<Vec<_>>())
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.outlines.iter().flatten().copied()
    }

    /// Its outlines at their places, without the vertices that have none.
    pub fn joined(&self, mesh: &Mesh) -> Vec<Outline> {
        let outlines = self.outlines.iter().map(|edges| strands(mesh, edges));
        outlines.filter(|outline| !outline.is_empty()).collect()
    }
}

impl From<Vec<Edge>> for Wire {
    fn from(edges: Vec<Edge>) -> Self {
        Self {
            outlines: vec![edges],
        }
    }
}

pub fn finite(point: Point) -> Option<Point> {
    point.iter().all(|x| x.is_finite()).then_some(point)
}

/// Where a vertex lies, if it exists and lies anywhere.
pub fn place(mesh: &Mesh, vertex: u32) -> Option<Point> {
    finite(*mesh.points.get(vertex as usize)?)
}

pub fn places(mesh: &Mesh, [from, to]: Edge) -> Option<[Point; 2]> {
    Some([place(mesh, from)?, place(mesh, to)?])
}

/// The first `most` distinct items, in order.
pub fn distinct<T: Copy + Eq + std::hash::Hash>(
    items: impl Iterator<Item = T>,
    most: usize,
) -> Vec<T> {
    let mut seen = FxHashSet::default();
    items.filter(|&item| seen.insert(item)).take(most).collect()
}

/// The places of the corners of a solid that lists them, if all have one.
pub fn solid_corners(mesh: &Mesh, entity: Entity) -> Option<Vec<Point>> {
    if entity.kind != Kind::Cell || mesh.form != Form::Corners {
        return None;
    }
    let (shape, corners) = (mesh.shapes[entity.index], mesh.shaping_parts(entity.index));
    if shape.dimension() < 3 || shape.corners() != Some(corners.len()) {
        return None;
    }
    corners.iter().map(|corner| place(mesh, corner.0)).collect()
}

/// The edges round `count` corners; two corners have only one.
pub fn ring(count: usize, corner: impl Fn(usize) -> u32) -> impl Iterator<Item = Edge> {
    let edges = if count == 2 { 1 } else { count };
    (0..edges).map(move |at| [corner(at), corner((at + 1) % count)])
}

/// Gives the edges of each outline to `visit`, for as long as that returns true.
fn for_each_outline(
    mesh: &Mesh,
    entity: Entity,
    mut visit: impl FnMut(&mut dyn Iterator<Item = Edge>) -> bool,
) {
    if entity.index >= mesh.count(entity.kind) {
        return;
    }
    let vertex = |parts: &[Part], at: usize| parts.get(at).unwrap_or(&Part::MISSING).0;
    let parts = mesh.parts(entity);
    match (entity.kind, mesh.part_kind(entity)) {
        (Kind::Vertex, _) => visit(&mut ring(1, |_| entity.index as u32)),
        (_, Kind::Edge) => visit(&mut listed_edges(mesh, parts, false)),
        (_, Kind::Face) => parts
            .iter()
            .filter(|face| face.index() < mesh.faces.len())
            .all(|face| {
                let edges = mesh.faces.get(face.index());
                visit(&mut listed_edges(mesh, edges, face.is_reversed()))
            }),
        (Kind::Cell, _) if mesh.shapes[entity.index].dimension() == 3 => {
            let mut sides = mesh.shapes[entity.index].sides().iter();
            sides.all(|side| visit(&mut ring(side.len(), |at| vertex(parts, side[at]))))
        }
        (Kind::Cell, _) => {
            let corners = mesh.shaping_parts(entity.index);
            visit(&mut ring(corners.len(), |at| vertex(corners, at)))
        }
        _ => visit(&mut ring(2, |at| vertex(parts, at))),
    };
}

fn listed_edges(mesh: &Mesh, edges: &[Part], is_reversed: bool) -> impl Iterator<Item = Edge> {
    edges.iter().map(move |&edge| {
        if edge.index() < mesh.edges.len() {
            mesh.ends(edge.turned_if(is_reversed))
        } else {
            [Part::MISSING.0; 2]
        }
    })
}

/// Joins edges by the indices of their vertices, whatever their order and direction.
fn strands(mesh: &Mesh, edges: &[Edge]) -> Outline {
    let is_line = |edge: &Edge| edge[0] != edge[1] && places(mesh, *edge).is_some();
    let lines: Vec<Edge> = edges.iter().copied().filter(is_line).collect();
    let mut walker = Walker::new(&lines);
    // A walk that set out from the middle of an open strand would cut it in two.
    let loose_ends: Vec<u32> = (lines.as_flattened().iter().copied())
        .filter(|vertex| walker.unused_at[vertex].len() % 2 == 1)
        .collect();
    let starts = loose_ends.iter().chain(lines.as_flattened());
    let mut walks: Vec<Vec<u32>> = starts.filter_map(|&start| walker.walk(start)).collect();
    let vertices = edges.as_flattened().iter().copied();
    let lone = vertices.filter(|vertex| !walker.unused_at.contains_key(vertex));
    walks.extend(
        distinct(lone, usize::MAX)
            .into_iter()
            .map(|lone| vec![lone]),
    );
    let strand = |walk: Vec<u32>| {
        let closed = walk.len() > 3 && walk.first() == walk.last();
        let vertices = &walk[..walk.len() - usize::from(closed)];
        let points = vertices.iter().map(|&vertex| place(mesh, vertex));
        let points = points.collect::<Option<_>>()?;
        Some(Strand { points, closed })
    };
    walks.into_iter().filter_map(strand).collect()
}

/// Walks along edges, each once.
struct Walker<'a> {
    edges: &'a [Edge],
    used: Vec<bool>,
    /// The edges at each vertex, the earliest last; some may have been used from their other end.
    unused_at: FxHashMap<u32, Vec<usize>>,
}

impl<'a> Walker<'a> {
    fn new(edges: &'a [Edge]) -> Self {
        let mut unused_at = FxHashMap::<_, Vec<_>>::default();
        for (end, &vertex) in edges.as_flattened().iter().enumerate().rev() {
            unused_at.entry(vertex).or_default().push(end / 2);
        }
        Self {
            edges,
            used: vec![false; edges.len()],
            unused_at,
        }
    }

    /// The vertices of the walk from `start` to a dead end, unless it is one itself.
    fn walk(&mut self, start: u32) -> Option<Vec<u32>> {
        let mut walk = vec![start, self.step(start)?];
        while let Some(next) = self.step(walk[walk.len() - 1]) {
            walk.push(next);
        }
        Some(walk)
    }

    fn step(&mut self, from: u32) -> Option<u32> {
        let candidates = self.unused_at.get_mut(&from)?;
        let edge = std::iter::from_fn(|| candidates.pop()).find(|&edge| !self.used[edge])?;
        self.used[edge] = true;
        let [a, b] = self.edges[edge];
        Some(if a == from { b } else { a })
    }
}
