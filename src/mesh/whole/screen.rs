//! Finds the few pairs of facets that come near each other without being mere neighbours.
//!
//! It needs no digits, so a sound mesh is spared reading its coordinates again.

use std::ops::{ControlFlow, Range};

use super::box_tree::{BoxTree, Item};
use super::facet::{self, BLUR, Facet, gap, square};
use super::touches::FACING;
use super::{Search, Skin, Space};
use crate::mesh::repeats::mix;
use crate::mesh::vector::{add, cross, dot, greater, length, lesser, scale, sub};
use crate::mesh::{Part, Point};
use crate::parallel;

/// Normals within 70° of one axis cannot face each other within 30°.
const LEAST_SQUARED_COSINE: f64 = 0.117;

/// What is left of facets with a common corner when they are asked whether they meet elsewhere.
const INNER_SHARE: f64 = 0.9;

/// A facet takes many times as long to measure as a cell.
const FACETS_PER_PIECE: usize = parallel::ENTITIES_PER_PIECE / 8;

/// Facets in a tree. `ring` gives the corners of each, and `load` its measures and height.
pub(super) struct Screen<R, L> {
    pub count: usize,
    pub ring: R,
    pub load: L,
}

/// What the corners of the polygons round a vertex show, seen along each axis.
#[derive(Clone, Copy, Default)]
struct Fan {
    /// Zero if each edge that leaves the vertex also arrives.
    balance: u32,
    /// A bit for each direction of each axis that some polygon does not face.
    averted: u8,
    /// How often the rim crosses the vertex's x and its y upward.
    crossings: [u8; 2],
}

impl<'a, R, L> Screen<R, L>
where
    R: Fn(usize) -> Option<(&'a [Part], bool)> + Sync,
    L: Fn(&mut Facet, usize) -> Option<f64> + Sync,
{
    /// The tree of the facets, and the pairs that are not plainly apart.
    pub fn near_pairs(&self, space: &Space<'_>, vertices: usize) -> (BoxTree, Search<[u32; 2]>) {
        let (items, margins) = self.boxes(space);
        // Each of the two keeps only one thread busy for most of its time.
        let (tree, is_smooth) = parallel::join(
            self.count,
            || BoxTree::new(items),
            || self.smooth_vertices(space, vertices),
        );
        let search = tree.pairs(<[Facet; 2]>::default, |[a, b], effort, pair| {
            let ((first, _), (second, _)) = ((self.ring)(pair[0])?, (self.ring)(pair[1])?);
            let margin = f64::from(margins[pair[0]] + margins[pair[1]]);
            if let (Ok(first), Ok(second)) = (first.try_into(), second.try_into()) {
                if triangles_are_apart(space, &is_smooth, first, second, margin) {
                    return None;
                }
            } else {
                let is_common =
                    |corner: &Part| is_smooth[corner.index()] && second.contains(corner);
                if !effort.spend(first.len() * second.len() / 16) || first.iter().any(is_common) {
                    return None;
                }
            }
            effort.spend(2);
            (self.load)(a, pair[0]).and((self.load)(b, pair[1]))?;
            (!are_apart(a, b, margin))
                .then(|| [pair[0].min(pair[1]) as u32, pair[0].max(pair[1]) as u32])
        });
        (tree, search)
    }

    /// The boxes of the facets, and the margin by which each is widened.
    fn boxes(&self, space: &Space<'_>) -> (Vec<Item>, Vec<f32>) {
        let measure = |indices: Range<usize>| {
            let (mut facet, mut items) = (Facet::default(), Vec::with_capacity(indices.len()));
            let margin = |index: usize| {
                let margin =
                    (self.load)(&mut facet, index).map(|height| facet.margin(height, space));
                let bounds = |margin| space.bounds(facet.points.iter().copied(), margin);
                items.extend(margin.map(|margin| (bounds(margin), index as u32)));
                margin.unwrap_or(0.0) as f32
            };
            let margins = Vec::from_iter(indices.map(margin));
            (items, margins)
        };
        let mut all = (
            Vec::with_capacity(self.count),
            Vec::with_capacity(self.count),
        );
        let pieces = parallel::ranges(self.count, FACETS_PER_PIECE);
        let _ = parallel::pipeline(pieces.into_iter(), measure, |(items, margins)| {
            all.0.extend(items);
            all.1.extend(margins);
            ControlFlow::<()>::Continue(())
        });
        all
    }

    /// Whether the polygons at each vertex go round it just once, all facing one way along an axis.
    /// Then no two of them overlap, which settles most pairs.
    fn smooth_vertices(&self, space: &Space<'_>, vertices: usize) -> Vec<bool> {
        let mut fans = vec![Fan::default(); vertices];
        let polygons = (0..self.count).filter_map(&self.ring);
        for (ring, is_turned) in polygons.filter(|(ring, _)| ring.len() > 2) {
            let (mut before, mut averted) = (ring[ring.len() - 1], None);
            for (at, &corner) in ring.iter().enumerate() {
                let after = *ring.get(at + 1).unwrap_or(&ring[0]);
                let [from, to] = if is_turned {
                    [before, after]
                } else {
                    [after, before]
                };
                let origin = space.point(corner.0);
                let [start, end] = [
                    sub(space.point(from.0), origin),
                    sub(space.point(to.0), origin),
                ];
                if ring.len() > 3 || at == 0 {
                    averted = Some(averted_directions(cross(start, end)));
                }
                let fan = &mut fans[corner.index()];
                // A polygon of more corners may leave the angle between its two edges.
                fan.averted |= averted.filter(|_| ring.len() <= 4).unwrap_or(u8::MAX);
                let step = mix(from.0.into()).wrapping_sub(mix(to.0.into()));
                fan.balance = fan.balance.wrapping_add(step as u32);
                for axis in 0..2 {
                    let crosses = (start[axis] < 0.0) & (end[axis] >= 0.0);
                    fan.crossings[axis] = fan.crossings[axis].saturating_add(crosses.into());
                }
                before = corner;
            }
        }
        let is_smooth = |fan: Fan| {
            let faces = |axis: usize| fan.averted >> (2 * axis) & 3 != 3;
            let goes_round_once = faces(0) && fan.crossings[1] == 1
                || (faces(1) || faces(2)) && fan.crossings[0] == 1;
            fan.balance == 0 && goes_round_once
        };
        fans.into_iter().map(is_smooth).collect()
    }
}

#[inline(always)]
fn averted_directions(normal: Point) -> u8 {
    let least = LEAST_SQUARED_COSINE * square(normal);
    let along = |axis: usize| {
        let signed = normal[axis] * normal[axis].abs();
        (u8::from(signed > least) | u8::from(signed < -least) << 1) << (2 * axis)
    };
    !(along(0) | along(1) | along(2))
}

/// Settles most pairs of triangles in few steps.
#[inline(always)]
fn triangles_are_apart(
    space: &Space<'_>,
    is_smooth: &[bool],
    first: &[Part; 3],
    second: &[Part; 3],
    margin: f64,
) -> bool {
    let is_common = |at: usize| {
        let corner = first[at];
        is_smooth[corner.index()]
            & ((corner == second[0]) | (corner == second[1]) | (corner == second[2]))
    };
    if is_common(0) | is_common(1) | is_common(2) {
        return true;
    }
    let origin = space.point(first[0].0);
    let step = |corner: Part| sub(space.point(corner.0), origin);
    let ([a, b], [p, q, r]) = (
        [step(first[1]), step(first[2])],
        [step(second[0]), step(second[1]), step(second[2])],
    );
    let axis = sub(add(add(p, q), r), add(a, b));
    let gap = lesser(lesser(dot(p, axis), dot(q, axis)), dot(r, axis))
        - greater(greater(dot(a, axis), dot(b, axis)), 0.0);
    gap > 0.0 && gap * gap > margin * margin * square(axis)
}

/// Whether a plane at or through one facet has the other beyond it, with their common corners in it.
fn are_apart(a: &Facet, b: &Facet, margin: f64) -> bool {
    let common = a.common_corners(b);
    let is_beyond = |own: &Facet, other: &Facet, origin: Point, axis: Point| {
        let (end, scale) = (facet::span(&own.points, origin, axis)[1], length(axis));
        let mut corners = other.corners.iter().zip(&other.points);
        corners.all(|(corner, &point)| {
            let is_common = own.corners.contains(corner);
            let least = if is_common {
                -own.warp - BLUR * own.extent
            } else {
                margin
            };
            dot(sub(point, origin), axis) - end > least * scale
        })
    };
    // The plane of a small facet may miss the far end of a large one on which it lies.
    let are_parallel = common > 0 && dot(a.normal, b.normal).abs() > FACING;
    let parts = |own: &Facet, other: &Facet| {
        let is_off = |sign: f64| is_beyond(own, other, own.centre, scale(own.normal, sign));
        let is_beside = |[from, to]: [Point; 2]| {
            let along = sub(to, from);
            let axis = if own.is_edge() {
                along
            } else {
                cross(along, own.normal)
            };
            is_beyond(own, other, from, axis) || is_beyond(own, other, from, scale(axis, -1.0))
        };
        (!are_parallel || own.size >= other.size) && (is_off(1.0) || is_off(-1.0))
            || own.edges().any(is_beside)
    };
    common < a.points.len().min(b.points.len()).min(3) && (parts(a, b) || parts(b, a))
}

/// The pairs of free sides that may touch or cross, in cells that fill their space.
pub fn near_sides(skin: &Skin<'_>) -> Search<[u32; 2]> {
    // A lone cell has no other to meet, however many sides it has.
    if skin.boundary.cells.first() == skin.boundary.cells.last() {
        return Search::default();
    }
    let screen = Screen {
        count: skin.boundary.len(),
        ring: |side| {
            Some((
                skin.boundary.corners.get(side),
                skin.measures(side)?.is_turned,
            ))
        },
        load: |facet: &mut Facet, side| skin.load(facet, side),
    };
    let mut search = screen.near_pairs(&skin.space, skin.mesh.points.len()).1;
    (search.found).retain(|pair| {
        skin.boundary.cells[pair[0] as usize] != skin.boundary.cells[pair[1] as usize]
    });
    search
}

/// Whether the two sides of any pair may have a point in common, other than at common corners.
///
/// If none do, the boundary does not cross itself, and cells overlap only where one of its shells
/// lies wholly in other cells.
pub fn any_meet(skin: &Skin<'_>, pairs: &[[u32; 2]]) -> bool {
    let pieces = parallel::map_ranges(pairs.len(), |range| {
        let [mut a, mut b] = <[Facet; 2]>::default();
        pairs[range].iter().any(|&[first, second]| {
            let loaded = skin
                .load(&mut a, first as usize)
                .and(skin.load(&mut b, second as usize));
            loaded.is_some() && may_meet(&mut a, &mut b, &skin.space)
        })
    });
    pieces.contains(&true)
}

fn may_meet(a: &mut Facet, b: &mut Facet, space: &Space<'_>) -> bool {
    if a.points.len() * b.points.len() > 64 {
        return true;
    }
    if a.common_corners(b) > 0 {
        for facet in [&mut *a, &mut *b] {
            for point in &mut facet.points {
                *point = add(facet.centre, scale(sub(*point, facet.centre), INNER_SHARE));
            }
        }
    }
    let (a, b) = (&*a, &*b);
    let blur = BLUR * (a.extent + b.extent) + BLUR * space.most_rounding(a.centre, a.extent);
    let separates = |axis: Point| gap(&a.points, &b.points, axis) > blur;
    let is_parted_by = |own: &Facet| {
        let mut edges = own.edges().map(|[from, to]| sub(to, from));
        separates(own.normal)
            || edges.any(|along| {
                separates(if own.is_edge() {
                    along
                } else {
                    cross(along, own.normal)
                })
            })
    };
    let mut across =
        (a.edges()).flat_map(|[p, q]| b.edges().map(move |[r, s]| cross(sub(q, p), sub(s, r))));
    !(is_parted_by(a) || is_parted_by(b) || across.any(separates))
}
