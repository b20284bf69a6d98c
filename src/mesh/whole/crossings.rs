//! Cells of a surface that pass through or lie on each other, and free edges that end on a cell.

use super::box_tree::BoxTree;
use super::facet::{self, Clipper, Facet, span};
use super::overlaps::Overlap;
use super::rings::edges;
use super::screen::Screen;
use super::touches::{FACING, LEAST_SHARE};
use super::{Rings, Search, Skin, Space, Standing};
use crate::mesh::vector::{between, cross, dot, greater, lesser, scale, sub, unit};
use crate::mesh::{Form, Lists, Mesh, Part, Point};
use crate::parallel;

/// Larger polygons are not judged.
const MOST_CORNERS: usize = 32;

/// The straight cells of a surface in a tree.
pub struct SurfaceTree<'a> {
    polygons: Polygons<'a>,
    tree: BoxTree,
    /// The pairs of cells that are not plainly apart.
    pub near: Search<[u32; 2]>,
}

struct Polygons<'a> {
    mesh: &'a Mesh,
    standings: &'a [Standing],
    /// The corners of each cell, where the file lists edges.
    rings: Option<Lists>,
}

/// A cell that stands with an edge on another, which reaches to both sides of it.
struct Footing {
    base: u32,
    edge: [u32; 2],
    is_above: bool,
    overlap: Overlap,
}

impl<'a> Polygons<'a> {
    fn new(mesh: &'a Mesh, standings: &'a [Standing]) -> Self {
        let rings = (mesh.form != Form::Corners).then(|| {
            let (mut all, mut rings) = (Lists::default(), Rings::default());
            for (cell, &standing) in standings.iter().enumerate() {
                let ring = (standing == Standing::Straight).then(|| rings.polygon(mesh, cell));
                all.push(ring.unwrap_or_default().iter().copied());
            }
            all
        });
        Self {
            mesh,
            standings,
            rings,
        }
    }

    #[inline(always)]
    fn ring(&self, cell: usize) -> Option<&[Part]> {
        (self.standings[cell] == Standing::Straight).then(|| match &self.rings {
            Some(rings) => rings.get(cell),
            None => self.mesh.shaping_parts(cell),
        })
    }

    /// Gives the cell's height, unless the triangles round its centre fail to make it up.
    fn load(&self, space: &Space<'_>, facet: &mut Facet, cell: usize) -> Option<f64> {
        let ring = self
            .ring(cell)
            .filter(|ring| (3..=MOST_CORNERS).contains(&ring.len()))?;
        let facet = &*facet.load(space, ring);
        let is_upright = |triangle: [Point; 3]| dot(normal(triangle), facet.normal) > 0.0;
        (ring.len() == 3 || facet.triangles().all(is_upright))
            .then(|| facet.height())
            .filter(|height| height.is_normal())
    }
}

impl<'a> SurfaceTree<'a> {
    pub fn new(mesh: &'a Mesh, space: &Space<'_>, standings: &'a [Standing]) -> Self {
        let polygons = Polygons::new(mesh, standings);
        let screen = Screen {
            count: standings.len(),
            ring: |cell| Some((polygons.ring(cell)?, false)),
            load: |facet: &mut Facet, cell| polygons.load(space, facet, cell),
        };
        let (tree, near) = screen.near_pairs(space, mesh.points.len());
        Self {
            polygons,
            tree,
            near,
        }
    }

    /// The pairs of cells that cross or lie on each other, in order.
    pub fn crossings(&self, space: &Space<'_>) -> Vec<Overlap> {
        let pairs = &self.near.found;
        let pieces = parallel::map_ranges(pairs.len(), |range| {
            let ([mut a, mut b], mut clipper) = (<[Facet; 2]>::default(), Clipper::default());
            let (mut overlaps, mut footings) = (Vec::new(), Vec::new());
            for &cells in &pairs[range] {
                let heights = [(&mut a, cells[0]), (&mut b, cells[1])].map(|(facet, cell)| {
                    self.polygons
                        .load(space, facet, cell as usize)
                        .unwrap_or(0.0)
                });
                let tolerance = a.tolerance(&b, lesser(heights[0], heights[1]), space);
                let overlap = |(place, length): (Point, f64)| Overlap {
                    cells,
                    place: space.place(place),
                    amount: space.unscaled(length),
                };
                if let Some(place) = cover(&a, &b, tolerance, &mut clipper) {
                    overlaps.push(overlap((place, 0.0)));
                } else if have_common_edge(&a, &b) {
                } else if let Some(line) = crossing(&a, &b, tolerance) {
                    overlaps.push(overlap(line));
                } else {
                    for (base, own, other) in [(cells[0], &a, &b), (cells[1], &b, &a)] {
                        footings.extend(footing(own, other, tolerance).map(
                            |(edge, is_above, line)| Footing {
                                base,
                                edge,
                                is_above,
                                overlap: overlap(line),
                            },
                        ));
                    }
                }
            }
            (overlaps, footings)
        });
        let (overlaps, footings): (Vec<_>, Vec<_>) = pieces.into_iter().unzip();
        let mut overlaps = overlaps.concat();
        // A sheet also passes through a cell where one of its cells stands on it and the next hangs below.
        let mut footings: Vec<Footing> = footings.into_iter().flatten().collect();
        footings.sort_by_key(|footing| (footing.base, footing.edge));
        for alike in footings.chunk_by(|a, b| (a.base, a.edge) == (b.base, b.edge)) {
            if alike
                .iter()
                .any(|footing| footing.is_above != alike[0].is_above)
            {
                overlaps.extend(alike.iter().map(|footing| footing.overlap));
            }
        }
        overlaps.sort_by_key(|overlap| overlap.cells);
        overlaps
    }

    /// Each of the free edges that are `due` whose middle lies on a cell with which its own has no
    /// common corner, with that cell.
    pub fn edges_on_cells(
        &self,
        skin: &Skin<'_>,
        is_due: impl Fn(usize) -> bool + Sync,
    ) -> Search<(u32, u32)> {
        let (space, boundary) = (&skin.space, skin.boundary);
        let bounds = |side: usize| {
            let (ends, measures) = (
                boundary.corners.get(side),
                skin.measures(side).filter(|_| is_due(side))?,
            );
            let [from, to] = [0, 1].map(|end| space.point(ends[end].0));
            let extent = facet::extent(&[from, to]);
            let margin = lesser(space.most_rounding(from, extent), measures.height);
            Some(space.bounds([between(from, to, 0.5)], margin))
        };
        self.tree.query(
            boundary.len(),
            bounds,
            <[Facet; 2]>::default,
            |[edge, base], _, [side, cell]| {
                let (own, other) = (
                    self.polygons.ring(boundary.cell(side))?,
                    self.polygons.ring(cell)?,
                );
                if other.iter().any(|corner| own.contains(corner)) {
                    return None;
                }
                let height = lesser(
                    skin.load(edge, side)?,
                    self.polygons.load(space, base, cell)?,
                );
                (base.distance(edge.centre) <= edge.tolerance(base, height, space))
                    .then_some((side as u32, cell as u32))
            },
        )
    }
}

fn normal([a, b, c]: [Point; 3]) -> Point {
    cross(sub(b, a), sub(c, a))
}

fn have_common_edge(a: &Facet, b: &Facet) -> bool {
    edges(&a.corners).any(|[p, q]| edges(&b.corners).any(|edge| edge == [p, q] || edge == [q, p]))
}

/// The middle of where two cells lie on each other.
fn cover(a: &Facet, b: &Facet, tolerance: f64, clipper: &mut Clipper) -> Option<Point> {
    if dot(a.normal, b.normal).abs() <= FACING {
        return None;
    }
    let (large, small) = if a.size >= b.size { (a, b) } else { (b, a) };
    let (area, middle) = clipper.common(large, small, large.normal);
    let is_near = |&corner: &Point| small.level(corner).abs() <= tolerance;
    (area > LEAST_SHARE * small.size && clipper.corners.iter().all(is_near)).then_some(middle)
}

fn straddles(facet: &Facet, origin: Point, normal: Point, tolerance: f64) -> bool {
    let [low, high] = span(&facet.points, origin, normal);
    low < -tolerance && high > tolerance
}

/// The middle and the length of the line along which two cells pass through each other.
fn crossing(a: &Facet, b: &Facet, tolerance: f64) -> Option<(Point, f64)> {
    let (mut place, mut total) = (None, 0.0);
    for first in a.triangles() {
        let first_normal = unit(normal(first));
        if !straddles(b, first[0], first_normal, tolerance) {
            continue;
        }
        for second in b.triangles() {
            let second_normal = unit(normal(second));
            let line = straddles(a, second[0], second_normal, tolerance).then(|| {
                common_line(
                    chord(first, second[0], second_normal)?,
                    chord(second, first[0], first_normal)?,
                )
            });
            if let Some((middle, length)) = line.flatten() {
                place = place.or(Some(middle));
                total += length;
            }
        }
    }
    (total > LEAST_SHARE * lesser(a.extent, b.extent)).then_some((place?, total))
}

/// An edge of `other` that lies on `base`, whether the rest of `other` is above, and their common line.
fn footing(base: &Facet, other: &Facet, tolerance: f64) -> Option<([u32; 2], bool, (Point, f64))> {
    let [low, high] = span(&other.points, base.centre, base.normal);
    if (low < -tolerance) == (high > tolerance)
        || !straddles(base, other.centre, other.normal, tolerance)
    {
        return None;
    }
    let lies_on = |ends: &[Point; 2]| ends.iter().all(|&end| base.level(end).abs() <= tolerance);
    let ([from, to], ends) = edges(&other.corners)
        .zip(other.edges())
        .find(|(_, ends)| lies_on(ends))?;
    let wall = cross(sub(ends[1], ends[0]), base.normal);
    let lines =
        (base.triangles()).filter_map(|piece| common_line(ends, chord(piece, ends[0], wall)?));
    let line = lines.reduce(|(place, total), (_, length)| (place, total + length))?;
    (line.1 > LEAST_SHARE * lesser(base.extent, other.extent)).then_some((
        [from.min(to), from.max(to)],
        high > tolerance,
        line,
    ))
}

/// Where a plane cuts a triangle. A corner in the plane counts as before it.
fn chord(triangle: [Point; 3], origin: Point, normal: Point) -> Option<[Point; 2]> {
    let mut cuts = edges(&triangle).filter_map(|[from, to]| {
        let [start, end] = [from, to].map(|corner| dot(sub(corner, origin), normal));
        ((start < 0.0) != (end < 0.0)).then(|| between(from, to, start / (start - end)))
    });
    Some([cuts.next()?, cuts.next()?])
}

/// The middle and the length of what two stretches of one line have in common.
fn common_line([from, to]: [Point; 2], other: [Point; 2]) -> Option<(Point, f64)> {
    let length = facet::extent(&[from, to]);
    let [low, high] = span(&other, from, scale(sub(to, from), length.recip()));
    let (low, high) = (greater(low, 0.0), lesser(high, length));
    (length > 0.0 && high > low)
        .then(|| (between(from, to, (low + high) / (2.0 * length)), high - low))
}
