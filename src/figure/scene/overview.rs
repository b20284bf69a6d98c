//! A sketch of a whole mesh in a bounded number of lines.

use rustc_hash::{FxHashMap, FxHashSet};

use super::wire::{self, Edge, Wire};
use crate::finding::Overview;
use crate::mesh::adjacency::Side;
use crate::mesh::sides::for_each_fan;
use crate::mesh::{Entity, Form, Frame, Kind, Mesh, Point, vector};

const MOST_LINES: usize = 1200;

/// A mesh of more cells than this is sketched by its boundary alone.
const FEW_CELLS: usize = 200;

/// The boxes along the longest side of the finest grid on which vertices are merged.
const FINEST_GRID: f64 = 1024.0;

/// Sketches a mesh whose cells have at most `dimension`.
pub fn of(mesh: &Mesh, dimension: u8) -> Overview {
    let bounds = bounds(mesh);
    let mut edges = Vec::new();
    if mesh.count(Kind::Cell) > FEW_CELLS && dimension > 1 {
        edges = boundary_edges(mesh, dimension);
    }
    if edges.is_empty() {
        edges = all_edges(mesh);
    }
    let frame = Frame::around(bounds);
    let grids = std::iter::successors(Some(FINEST_GRID), |boxes| Some((boxes * 0.8).floor()));
    let lines = grids
        .take_while(|&boxes| boxes >= 1.0)
        .find_map(|boxes| merged(mesh, &edges, &frame, boxes));
    Overview {
        lines: lines.unwrap_or_default(),
        bounds,
    }
}

fn bounds(mesh: &Mesh) -> [Point; 2] {
    let mut points = mesh
        .points
        .iter()
        .copied()
        .filter_map(wire::finite)
        .peekable();
    match points.peek() {
        Some(_) => vector::bounds(points),
        None => Default::default(),
    }
}

/// The edges of the file, or else those of its cells, or else its vertices.
fn all_edges(mesh: &Mesh) -> Vec<Edge> {
    let mut kinds = [Kind::Edge, Kind::Cell, Kind::Vertex].into_iter();
    let kind = kinds.find(|&kind| mesh.count(kind) > 0);
    let entities = kind
        .into_iter()
        .flat_map(|kind| (0..mesh.count(kind)).map(move |index| kind.at(index)));
    entities.flat_map(|entity| edges_of(mesh, entity)).collect()
}

/// The edges of the sides that an odd number of cells have.
fn boundary_edges(mesh: &Mesh, dimension: u8) -> Vec<Edge> {
    let mut sides = FxHashSet::default();
    let mut toggle = |side: [u32; 4]| {
        if !sides.insert(side) {
            sides.remove(&side);
        }
    };
    for (cell, shape) in mesh.shapes.iter().enumerate() {
        let parts = mesh.shaping_parts(cell);
        if shape.dimension() < dimension {
            continue;
        } else if mesh.form != Form::Corners {
            (parts.iter()).for_each(|part| toggle([part.index() as u32; 4]));
        } else if shape.corners() == Some(parts.len()) {
            for_each_fan(*shape, parts, |_, fan| {
                fan.iter().for_each(|&(side, _)| toggle(side))
            });
        }
    }
    let mut sides: Vec<_> = sides.into_iter().collect();
    sides.sort_unstable();
    let edges = |side: [u32; 4]| match mesh.form {
        Form::Corners => Wire::through(&Side::Corners(side).vertices(mesh))
            .outlines
            .concat(),
        form => edges_of(mesh, form.part_kind(dimension).at(side[0] as usize)),
    };
    sides.into_iter().flat_map(edges).collect()
}

fn edges_of(mesh: &Mesh, entity: Entity) -> Vec<Edge> {
    let wire = Wire::of(mesh, entity, &mut { usize::MAX });
    wire.outlines.concat()
}

/// The lines that are left when the vertices in each box of a grid become one, if they are few enough.
fn merged(mesh: &Mesh, edges: &[Edge], frame: &Frame, boxes: f64) -> Option<Vec<[Point; 2]>> {
    let mut first_in_box = FxHashMap::default();
    let mut seen = FxHashSet::default();
    let mut lines = Vec::new();
    for &edge in edges {
        let Some(ends) = wire::places(mesh, edge) else {
            continue;
        };
        let [a, b] = ends.map(|end| frame.local(end).map(|x| (x * boxes).round() as u16));
        let is_wanted = a != b || edge[0] == edge[1];
        if is_wanted && seen.insert((a.min(b), a.max(b))) {
            let mut stand_in = |key, end| *first_in_box.entry(key).or_insert(end);
            lines.push([stand_in(a, ends[0]), stand_in(b, ends[1])]);
        }
        if lines.len() > MOST_LINES {
            return None;
        }
    }
    Some(lines)
}
