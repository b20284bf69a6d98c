//! Whether two cells that fill their space reach into each other.

use super::Space;
use super::body::Body;
use super::box_tree::Effort;
use super::facet::{self, Facet, gap, shrunk};
use super::rings::has_fixed_shape;
use crate::mesh::vector::{between, cross, dot, greater, lesser, scale, sub};
use crate::mesh::{Mesh, Point};

/// A cell's core is the cell shrunk to this about its centre. The facets of two curved bodies in
/// contact cut into each other, but not as far as their cores.
const CORE: f64 = 0.8;

/// A tetrahedron, or a triangle with its last corner twice.
type Simplex = [Point; 4];

/// Two cells. Its memory is used again for the next two.
#[derive(Default)]
pub struct Pair {
    bodies: [Body; 2],
    cores: [Vec<Point>; 2],
    pieces: [Vec<Simplex>; 2],
    cuts: Vec<f64>,
}

impl Pair {
    /// A place in the overlap of two cells and its depth, unless they are apart or share a side.
    pub fn intersection(
        &mut self,
        mesh: &Mesh,
        space: &Space<'_>,
        effort: &mut Effort,
        cells: [usize; 2],
    ) -> Option<(Point, f64)> {
        if !cells.iter().all(|&cell| has_fixed_shape(mesh, cell)) {
            return self.of_any_shape(mesh, space, effort, cells);
        }
        let Self {
            bodies: [a, b],
            cores,
            pieces,
            ..
        } = self;
        let (a, b) = (a.load(mesh, space, cells[0]), b.load(mesh, space, cells[1]));
        for (core, body) in cores.iter_mut().zip([&*a, &*b]) {
            core.clear();
            core.extend(shrunk(&body.points, body.centre, CORE));
        }
        let separates = |a: &Body, b: &Body, axis: Point| {
            gap(&cores[0], &b.points, axis) >= 0.0 && gap(&a.points, &cores[1], axis) >= 0.0
        };
        let is_parted_by = |a: &Body, b: &Body, sides: &[Facet]| {
            sides.iter().any(|side| separates(a, b, side.normal))
        };
        if separates(a, b, sub(b.centre, a.centre)) {
            return None;
        }
        let a = a.load_sides(mesh, space);
        if is_parted_by(a, b, a.sides()) {
            return None;
        }
        let b = b.load_sides(mesh, space);
        if is_parted_by(a, b, b.sides()) || share_a_side(a, b) {
            return None;
        }
        let rounding = space.rounding(a.points.iter().chain(&b.points));
        let core_enters = |[own, other]: [&Body; 2]| {
            let [cores, wholes] = &mut *pieces;
            cut_up(own, CORE, &other.points, cores);
            cut_up(other, 1.0, &own.points, wholes);
            effort.spend(cores.len() * wholes.len());
            let mut pairs =
                (cores.iter()).flat_map(|core| wholes.iter().map(move |whole| (core, whole)));
            pairs.any(|(core, whole)| {
                axes(core, whole, a.plane).all(|axis| {
                    let gap = gap(core, whole, axis);
                    gap < -rounding || gap.is_nan()
                })
            })
        };
        [[a, b], [b, a]].into_iter().any(core_enters).then(|| {
            let normals = a.sides().iter().chain(b.sides()).map(|side| side.normal);
            let depths = normals.map(|normal| -gap(&a.points, &b.points, normal));
            let [near, far] = [a, b].map(|body| facet::extent(&body.points));
            let place = between(a.centre, b.centre, near / (near + far));
            (
                place,
                depths.fold(f64::INFINITY, |least, depth| lesser(depth, least)),
            )
        })
    }

    /// Cells that need not be convex overlap where an edge of one runs inside the other, or where
    /// what lies just behind a side of one is inside the other.
    fn of_any_shape(
        &mut self,
        mesh: &Mesh,
        space: &Space<'_>,
        effort: &mut Effort,
        cells: [usize; 2],
    ) -> Option<(Point, f64)> {
        let Self {
            bodies: [a, b],
            cuts,
            ..
        } = self;
        let (a, b) = (a.load(mesh, space, cells[0]), b.load(mesh, space, cells[1]));
        let corners = a.points.len() + b.points.len();
        if !effort.spend(corners / 4 + a.points.len() * b.points.len()) {
            return None;
        }
        let (a, b) = (a.load_sides(mesh, space), b.load_sides(mesh, space));
        if share_a_side(a, b) {
            return None;
        }
        let sides = || a.sides().iter().chain(b.sides());
        let tolerance = space.distance * lesser(facet::extent(&a.points), facet::extent(&b.points))
            + space.rounding(a.points.iter().chain(&b.points))
            + sides().map(|side| side.warp).fold(0.0, greater);
        if sides().any(|side| gap(&a.points, &b.points, side.normal) >= -tolerance) {
            return None;
        }
        for [own, other] in [[a, b], [b, a]] {
            let inside = |point: Point| {
                Some((point, other.depth(point))).filter(|found| found.1 > tolerance)
            };
            for side in own.sides() {
                let behind = sub(side.centre, scale(side.normal, 4.0 * tolerance));
                let found = inside(behind).filter(|_| own.depth(behind) > tolerance);
                let found = found.or_else(|| {
                    side.edges().find_map(|[from, to]| {
                        cut_at_sides([from, to], other, cuts);
                        let middles = cuts
                            .windows(2)
                            .map(|ends| between(from, to, (ends[0] + ends[1]) / 2.0));
                        middles
                            .take_while(|_| effort.spend(corners / 4))
                            .find_map(inside)
                    })
                });
                if found.is_some() {
                    return found;
                }
            }
        }
        None
    }
}

/// The shares of an edge at which it starts, passes through a side of a cell, and ends, in order.
fn cut_at_sides([from, to]: [Point; 2], body: &Body, cuts: &mut Vec<f64>) {
    let cut = |side: &Facet| {
        let share = side.level(from) / dot(sub(from, to), side.normal);
        let is_near =
            || facet::square(sub(between(from, to, share), side.centre)) <= side.extent.powi(2);
        (0.0 < share && share < 1.0 && is_near()).then_some(share)
    };
    cuts.clear();
    cuts.extend(body.sides().iter().filter_map(cut).chain([0.0, 1.0]));
    cuts.sort_by(f64::total_cmp);
}

fn share_a_side(a: &Body, b: &Body) -> bool {
    let is_common =
        |side: &&Facet| (side.corners.iter()).all(|corner| b.corners.binary_search(corner).is_ok());
    a.sides().iter().filter(is_common).any(|own| {
        let corners = own.corners.len();
        (b.sides().iter())
            .any(|side| side.corners.len() == corners && side.common_corners(own) == corners)
    })
}

/// The simplices between the sides of a cell and its centre, shrunk to `share`, but for those that
/// are plainly apart from some points. Convex hulls will not do: those of thin warped layers overlap.
fn cut_up(body: &Body, share: f64, others: &[Point], pieces: &mut Vec<Simplex>) {
    pieces.clear();
    match (body.plane, &body.points[..]) {
        (Some(_), &[a, b, c]) => pieces.push([a, b, c, c]),
        (None, &[a, b, c, d]) => pieces.push([a, b, c, d]),
        (Some(_), _) => {
            let edges = body.sides().iter().flat_map(Facet::edges);
            pieces.extend(edges.map(|[a, b]| [a, b, body.centre, body.centre]));
        }
        (None, _) => {
            let triangles = body.sides().iter().flat_map(Facet::triangles);
            pieces.extend(triangles.map(|[a, b, c]| [a, b, c, body.centre]));
        }
    }
    for point in pieces.as_flattened_mut() {
        *point = between(body.centre, *point, share);
    }
    pieces.retain(|piece| !normals(piece, body.plane).any(|axis| gap(piece, others, axis) >= 0.0));
}

const EDGES: [[usize; 2]; 6] = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]];

fn edge(simplex: &Simplex, edge: usize) -> Point {
    sub(simplex[EDGES[edge][1]], simplex[EDGES[edge][0]])
}

fn normals(simplex: &Simplex, plane: Option<Point>) -> impl Iterator<Item = Point> {
    let sides = [[0, 3], [1, 4], [2, 5], [0, 1]].into_iter();
    sides
        .take(if plane.is_some() { 3 } else { 4 })
        .map(move |[first, second]| {
            cross(
                edge(simplex, first),
                plane.unwrap_or_else(|| edge(simplex, second)),
            )
        })
}

/// The directions along one of which two simplices are apart, if they are at all.
fn axes(a: &Simplex, b: &Simplex, plane: Option<Point>) -> impl Iterator<Item = Point> {
    let pairs = 0..if plane.is_some() {
        0
    } else {
        EDGES.len().pow(2)
    };
    let across = pairs.map(|pair| cross(edge(a, pair / EDGES.len()), edge(b, pair % EDGES.len())));
    normals(a, plane).chain(normals(b, plane)).chain(across)
}
