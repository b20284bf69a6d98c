//! Free sides that lie against each other, and the vertices that hang on them.

use super::body::Body;
use super::box_tree::BoxTree;
use super::facet::{Clipper, Facet, shrunk, span};
use super::{Search, Skin};
use crate::mesh::vector::{add, between, dot, greater, length, lesser, scale, sub, unit};
use crate::mesh::{Kind, Point};
use crate::parallel;

/// The cosine of 30°, within which two sides must face each other.
pub const FACING: f64 = 0.866;

/// The part of the smaller of two facets that they must have in common.
pub const LEAST_SHARE: f64 = 0.01;

/// Two free sides of different cells that lie against each other.
#[derive(Clone, Copy)]
pub struct Touch {
    /// In ascending order.
    pub sides: [u32; 2],
    /// The middle of what they have in common, in the file's units.
    pub place: Point,
    /// Whether their corners coincide in pairs.
    pub are_twins: bool,
    tolerance: f64,
}

#[derive(Default)]
struct Scratch {
    facets: [Facet; 2],
    clipper: Clipper,
    body: Body,
}

/// Whether the two sides of any pair touch.
pub fn any_among(skin: &Skin<'_>, pairs: &[[u32; 2]]) -> bool {
    let pieces = parallel::map_ranges(pairs.len(), |range| {
        let mut scratch = Scratch::default();
        (pairs[range].iter()).any(|&sides| touch(skin, &mut scratch, sides).is_some())
    });
    pieces.contains(&true)
}

/// Whether two sides point at each other, or on a surface in any way.
pub fn may_touch(skin: &Skin<'_>, sides: [u32; 2]) -> bool {
    let [a, b] = sides.map(|side| skin.measures(side as usize));
    (a.zip(b)).is_some_and(|(a, b)| skin.is_surface || dot(a.normal, b.normal) < -0.5)
}

/// All touches, in the order of their sides.
pub fn find(skin: &Skin<'_>) -> Search<Touch> {
    let (space, boundary) = (&skin.space, skin.boundary);
    let pieces = parallel::map_ranges(boundary.len(), |sides| {
        let mut facet = Facet::default();
        let item = |side: usize| {
            let height = skin.load(&mut facet, side)?;
            let margin = facet.margin(height, space);
            // A side may have entered the cell of another without coming near that side.
            let bounds = if skin.is_surface {
                space.bounds(facet.points.iter().copied(), margin)
            } else {
                let corners = skin.mesh.corners(Kind::Cell.at(boundary.cell(side)));
                space.bounds(corners.map(|corner| space.point(corner)), margin)
            };
            Some((bounds, side as u32))
        };
        sides.filter_map(item).collect::<Vec<_>>()
    });
    let mut search =
        BoxTree::new(pieces.concat()).pairs(Scratch::default, |scratch, effort, [a, b]| {
            let sides = [a.min(b) as u32, a.max(b) as u32];
            let cost = || boundary.corners.get(a).len() * boundary.corners.get(b).len() / 8;
            (may_touch(skin, sides) && effort.spend(cost())).then(|| touch(skin, scratch, sides))?
        });
    parallel::sort_by_key(&mut search.found, |touch| touch.sides);
    search
}

fn touch(skin: &Skin<'_>, scratch: &mut Scratch, sides: [u32; 2]) -> Option<Touch> {
    let Scratch {
        facets: [a, b],
        clipper,
        body,
    } = scratch;
    let (space, cells) = (
        &skin.space,
        sides.map(|side| skin.boundary.cell(side as usize)),
    );
    if cells[0] == cells[1] || !may_touch(skin, sides) {
        return None;
    }
    let height = lesser(
        skin.load(a, sides[0] as usize)?,
        skin.load(b, sides[1] as usize)?,
    );
    let (a, b) = (&*a, &*b);
    let is_halved = a.corners.len().max(b.corners.len()) <= 4 && a.common_corners(b) >= 3;
    if !(skin.is_surface || is_halved || dot(a.normal, b.normal) < -FACING) {
        return None;
    }
    let middle = if a.is_edge() {
        common_of_edges(a, b, &mut clipper.corners)?
    } else {
        let (area, middle) = clipper.common(a, b, unit(sub(a.normal, b.normal)));
        (area > LEAST_SHARE * lesser(a.size, b.size)).then_some(middle)?
    };
    let (tolerance, across) = (a.tolerance(b, height, space), unit(sub(a.normal, b.normal)));
    let is_near = if skin.is_surface {
        let is_on_both = |&end: &Point| a.distance(end) + b.distance(end) <= tolerance;
        clipper.corners.iter().all(is_on_both)
    } else {
        (a.level(middle) + b.level(middle)).abs() <= tolerance
    };
    // The facets of curved bodies cut into each other mostly at their corners.
    let mut enters = |[own, other]: [&Facet; 2], cell: usize| {
        let mut points = shrunk(&clipper.corners, middle, 0.9)
            .chain([middle])
            .map(|point| own.over(point, across));
        points.any(|point| {
            other.level(point) < -tolerance
                && body
                    .load(skin.mesh, space, cell)
                    .load_sides(skin.mesh, space)
                    .depth(point)
                    > tolerance
        })
    };
    let may_enter = !skin.is_surface && cells.iter().all(|&cell| skin.is_straight(cell));
    if !(is_near
        || is_halved
        || may_enter && (enters([a, b], cells[1]) || enters([b, a], cells[0])))
    {
        return None;
    }
    let has_twin = |&point: &Point| {
        b.points
            .iter()
            .any(|&other| length(sub(other, point)) <= tolerance)
    };
    Some(Touch {
        sides,
        place: space.place(middle),
        are_twins: a.points.len() == b.points.len() && a.points.iter().all(has_twin),
        tolerance,
    })
}

/// The middle of what two edges have in common, on the first, and in `ends` its two ends.
fn common_of_edges(a: &Facet, b: &Facet, ends: &mut Vec<Point>) -> Option<Point> {
    let [along_a, along_b] = [a, b].map(|edge| unit(sub(edge.points[1], edge.points[0])));
    let cosine = dot(along_a, along_b);
    let axis = unit(add(along_a, scale(along_b, cosine.signum())));
    let [[_, end], [low, high]] = [a, b].map(|edge| span(&edge.points, a.points[0], axis));
    let (low, high) = (greater(low, 0.0), lesser(high, end));
    ends.clear();
    ends.extend([low, high].map(|level| between(a.points[0], a.points[1], level / end)));
    (cosine.abs() > FACING && high - low > LEAST_SHARE * lesser(a.size, b.size))
        .then(|| between(ends[0], ends[1], 0.5))
}

/// Each vertex that lies on a free side without being its corner, with that side, in order.
///
/// The side must share all its corners with the sides that touch it. Otherwise the two are not a
/// coarse and a fine mesh that are joined, but bodies in contact.
pub fn hanging_vertices(skin: &Skin<'_>, touches: &[Touch]) -> Vec<(u32, u32)> {
    let unlike = touches.iter().filter(|touch| !touch.are_twins);
    let mut facing: Vec<_> = unlike
        .flat_map(|touch| [0, 1].map(|at| (touch.sides[at], touch.sides[1 - at], touch.tolerance)))
        .collect();
    parallel::sort_by_key(&mut facing, |&(side, other, _)| (side, other));
    let corners = |side: u32| skin.boundary.corners.get(side as usize);
    let (mut facet, mut hanging) = (Facet::default(), Vec::new());
    for others in facing.chunk_by(|a, b| a.0 == b.0) {
        let side = others[0].0;
        let is_shared = |corner| others.iter().any(|other| corners(other.1).contains(corner));
        if !corners(side).iter().all(is_shared) || skin.load(&mut facet, side as usize).is_none() {
            continue;
        }
        for &(_, other, tolerance) in others {
            let hangs = |vertex: &u32| {
                let point = skin.space.point(*vertex);
                facet.distance(point) <= tolerance
                    && (facet.points.iter()).all(|&corner| length(sub(corner, point)) > tolerance)
            };
            let vertices = corners(other).iter().map(|corner| corner.0);
            hanging.extend(vertices.filter(hangs).map(|vertex| (vertex, side)));
        }
    }
    hanging.sort_unstable();
    hanging.dedup();
    hanging
}
