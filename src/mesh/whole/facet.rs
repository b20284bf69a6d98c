//! A side of a cell, or a cell of a surface, with its measures.

use super::Space;
use super::rings::edges;
use super::space::MOST_OF_HEIGHT;
use crate::mesh::vector::{
    add, between, cross, distance_to_edge, dot, greater, length, lesser, scale, sub, unit,
};
use crate::mesh::{Part, Point};

/// Up to so many corners, the extent is exact.
const MOST_COMPARED: usize = 16;

/// What arithmetic may lose of an extent.
pub const BLUR: f64 = 1e-9;

/// A polygon or an edge. Its memory is used again for the next one.
#[derive(Default)]
pub struct Facet {
    pub corners: Vec<u32>,
    pub points: Vec<Point>,
    pub centre: Point,
    /// Of length one. That of an edge lies in its cell, and is set by whoever knows that.
    pub normal: Point,
    /// The area or length.
    pub size: f64,
    /// The greatest distance between two corners.
    pub extent: f64,
    /// How far the corners spread along the normal: the distance between a quadrilateral's diagonals.
    pub warp: f64,
}

impl Facet {
    pub fn load(&mut self, space: &Space<'_>, ring: &[Part]) -> &mut Self {
        self.corners.clear();
        self.corners.extend(ring.iter().map(|corner| corner.0));
        if ring.len() > 3 {
            self.corners.dedup();
            let last = self.corners.len() - 1;
            self.corners
                .truncate(last + usize::from(last == 0 || self.corners[last] != ring[0].0));
        }
        self.points.clear();
        (self.points).extend(self.corners.iter().map(|&corner| space.point(corner)));
        let points = &self.points[..];
        (self.centre, self.extent) = (centre(points), extent(points));
        let area = area(points.len(), |at| points[at]);
        let size = length(area);
        self.size = if points.len() == 2 { self.extent } else { size };
        self.normal = scale(area, size.recip());
        self.warp = match points.len() {
            ..=3 => 0.0,
            _ => {
                let [low, high] = span(points, self.centre, self.normal);
                high - low
            }
        };
        self
    }

    pub fn is_edge(&self) -> bool {
        self.points.len() == 2
    }

    pub fn edges(&self) -> impl Iterator<Item = [Point; 2]> + Clone {
        edges(&self.points)
    }

    /// The triangle itself, or those between the edges and the centre.
    pub fn triangles(&self) -> impl Iterator<Item = [Point; 3]> + Clone {
        let (hub, count) = match self.points[..] {
            [_, _, third] => (third, 1),
            _ => (self.centre, usize::MAX),
        };
        self.edges()
            .take(count)
            .map(move |[from, to]| [from, to, hub])
    }

    pub fn common_corners(&self, other: &Self) -> usize {
        let corners = self.corners.iter();
        corners
            .filter(|corner| other.corners.contains(corner))
            .count()
    }

    /// The least height of a polygon that is itself a cell.
    pub fn height(&self) -> f64 {
        let squares = self.edges().map(|[from, to]| square(sub(to, from)));
        self.size / squares.fold(0.0, greater).sqrt()
    }

    /// How far a point lies before the plane that fits the facet.
    #[inline]
    pub fn level(&self, point: Point) -> f64 {
        dot(sub(point, self.centre), self.normal)
    }

    /// Where the line through a point along a direction meets the facet, warped as it is.
    pub fn over(&self, point: Point, direction: Point) -> Point {
        let is_hit = |triangle: &[Point; 3]| winds_round(edges(triangle), direction, point);
        let piece = (self.points.len() == 4)
            .then(|| self.triangles().find(is_hit))
            .flatten();
        let (origin, normal) = piece.map_or((self.centre, self.normal), |[a, b, c]| {
            (a, cross(sub(b, a), sub(c, a)))
        });
        sub(
            point,
            scale(
                direction,
                dot(sub(point, origin), normal) / dot(direction, normal),
            ),
        )
    }

    pub fn distance(&self, point: Point) -> f64 {
        let to_edges = self.edges().map(|edge| distance_to_edge(point, edge));
        let to_rim = to_edges.fold(f64::INFINITY, lesser);
        if !self.is_edge() && winds_round(self.edges(), self.normal, point) {
            lesser(to_rim, self.level(point).abs())
        } else {
            to_rim
        }
    }

    /// The distance up to which two facets count as being in one place.
    pub fn tolerance(&self, other: &Self, height: f64, space: &Space<'_>) -> f64 {
        let tolerance = space.distance * lesser(self.extent, other.extent)
            + space.rounding(self.points.iter().chain(&other.points))
            + greater(self.warp, other.warp) / 4.0;
        lesser(tolerance, MOST_OF_HEIGHT * height)
    }

    /// The margins of two facets add up to no less than their tolerance, whatever the digits.
    pub fn margin(&self, height: f64, space: &Space<'_>) -> f64 {
        let margin = space.distance * self.extent
            + space.most_rounding(self.centre, self.extent)
            + self.warp / 4.0;
        lesser(margin, MOST_OF_HEIGHT * height)
    }
}

#[inline]
pub fn square(vector: Point) -> f64 {
    dot(vector, vector)
}

#[inline]
pub fn centre(points: &[Point]) -> Point {
    let steps = points[1..].iter().map(|&point| sub(point, points[0]));
    add(
        points[0],
        scale(steps.fold([0.0; 3], add), (points.len() as f64).recip()),
    )
}

/// The greatest distance between two points; among many, nearly.
#[inline]
pub fn extent(points: &[Point]) -> f64 {
    let reach = |from: Point, points: &[Point]| {
        let squares = points.iter().map(|&to| square(sub(to, from)));
        squares.fold(0.0, greater)
    };
    if points.len() <= MOST_COMPARED {
        let reaches = (1..points.len()).map(|at| reach(points[at], &points[..at]));
        return reaches.fold(0.0, greater).sqrt();
    }
    let centre = centre(points);
    let remoteness = |point: &Point| square(sub(*point, centre));
    let outermost = (points.iter()).max_by(|a, b| remoteness(a).total_cmp(&remoteness(b)));
    outermost.map_or(0.0, |&point| reach(point, points).sqrt())
}

/// The normal of a polygon, as long as its area.
#[inline]
pub fn area(corners: usize, point: impl Fn(usize) -> Point) -> Point {
    let step = |at: usize| sub(point(at), point(0));
    let doubled = (2..corners).map(|at| cross(step(at - 1), step(at)));
    scale(doubled.fold([0.0; 3], add), 0.5)
}

/// The least and greatest level of some points along an axis from `origin`.
#[inline(always)]
pub fn span(points: &[Point], origin: Point, axis: Point) -> [f64; 2] {
    let levels = points.iter().map(|&point| dot(sub(point, origin), axis));
    levels.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], level| {
        [lesser(low, level), greater(high, level)]
    })
}

/// The gap between two sets of points along an axis; negative by as much as they overlap, and not
/// a number if the axis has no length.
#[inline(always)]
pub fn gap(a: &[Point], b: &[Point], axis: Point) -> f64 {
    let ([a_low, a_high], [b_low, b_high]) = (span(a, a[0], axis), span(b, a[0], axis));
    greater(b_low - a_high, a_low - b_high) / length(axis)
}

/// The points drawn towards a centre until `share` of their distance is left.
pub fn shrunk(points: &[Point], centre: Point, share: f64) -> impl Iterator<Item = Point> {
    (points.iter()).map(move |&point| between(centre, point, share))
}

/// Two directions at right angles to each other and to a normal of length one.
pub fn plane_axes(normal: Point) -> [Point; 2] {
    let other = if normal[0].abs() < 0.7 {
        [1.0, 0.0, 0.0]
    } else {
        [0.0, 1.0, 0.0]
    };
    let first = unit(cross(other, normal));
    [first, cross(normal, first)]
}

/// Whether closed loops of edges enclose a point, seen along a normal.
pub fn winds_round(edges: impl Iterator<Item = [Point; 2]>, normal: Point, point: Point) -> bool {
    let axes = plane_axes(normal);
    let crosses = |edge: &[Point; 2]| {
        let [[ax, ay], [bx, by]] = edge.map(|end| axes.map(|axis| dot(sub(end, point), axis)));
        (ay < 0.0) != (by < 0.0) && (ax * by > ay * bx) == (ay < 0.0)
    };
    edges.filter(crosses).count() % 2 == 1
}

/// Finds what two polygons have in common, reusing its memory.
#[derive(Default)]
pub struct Clipper {
    kept: Vec<[f64; 2]>,
    cut: Vec<[f64; 2]>,
    /// The corners of what the last two had in common.
    pub corners: Vec<Point>,
}

impl Clipper {
    /// The area that both cover, seen along a normal of length one, and its middle.
    ///
    /// The triangles of a fan are counted with their signs, so neither polygon need be convex.
    pub fn common(&mut self, a: &Facet, b: &Facet, normal: Point) -> (f64, Point) {
        let axes = plane_axes(normal);
        let flat = |point: Point| axes.map(|axis| dot(sub(point, a.centre), axis));
        let raised = |[x, y]: [f64; 2]| add(a.centre, add(scale(axes[0], x), scale(axes[1], y)));
        let (mut area, mut moment) = (0.0, [0.0; 2]);
        self.corners.clear();
        for at in 2..b.points.len() {
            let triangle = [0, at - 1, at].map(|corner| flat(b.points[corner]));
            let sign = turn(triangle[0], triangle[1], triangle[2]).signum();
            self.kept.clear();
            self.kept.extend(a.points.iter().map(|&point| flat(point)));
            edges(&triangle).for_each(|[from, to]| self.keep_where(|at| sign * turn(from, to, at)));
            for pair in self.kept.windows(2).skip(1) {
                let share = sign * turn(self.kept[0], pair[0], pair[1]) / 2.0;
                area += share;
                for axis in 0..2 {
                    moment[axis] +=
                        share * (self.kept[0][axis] + pair[0][axis] + pair[1][axis]) / 3.0;
                }
            }
            self.corners
                .extend(self.kept.iter().map(|&corner| raised(corner)));
        }
        (area.abs(), raised(moment.map(|moment| moment / area)))
    }

    /// Cuts off what lies at a negative level.
    fn keep_where(&mut self, level: impl Fn([f64; 2]) -> f64) {
        self.cut.clear();
        for (at, &from) in self.kept.iter().enumerate() {
            let to = self.kept[(at + 1) % self.kept.len()];
            let (start, end) = (level(from), level(to));
            self.cut.extend((start > 0.0).then_some(from));
            if (start > 0.0) != (end > 0.0) {
                let share = start / (start - end);
                self.cut
                    .push([0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])));
            }
        }
        std::mem::swap(&mut self.kept, &mut self.cut);
    }
}

/// Twice the signed area of a triangle.
fn turn(a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}
