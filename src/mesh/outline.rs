//! The area, flatness and simplicity of a polygon in space.

use super::vector::{add, cross, dot, greater, length, lesser, scale, sub, unit};
use super::{Entity, Frame, Kind, Mesh, Part, Point, Tolerances, crossing};

/// What measuring a polygon shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    /// Its normal, as long as twice its area in its frame.
    Sound(Point),
    /// Its area as a part of its extent squared.
    Flat(f64),
    /// The positions of two edges that cross.
    Crossing(usize, usize),
}

/// The edges of a polygon that is not broken, as they run round it, in the order of the file.
pub struct Outline<'a> {
    points: &'a [Point],
    pub edges: Vec<[u32; 2]>,
}

/// How far a polygon is from being plane.
#[derive(Clone, Copy, Debug)]
pub struct Warp {
    /// The distance of its vertices from the plane that fits best, as a part of its extent.
    pub distance: f64,
    pub normal: Point,
}

/// Measures a face or a cell of two dimensions whose parts are all measurable.
#[inline(always)]
pub fn measure<'a>(
    mesh: &'a Mesh,
    entity: Entity,
    scratch: &mut Outline<'a>,
    tolerances: &Tolerances,
) -> Verdict {
    let triangle = if entity.kind == Kind::Face {
        mesh.triangle(Part::new(entity.index, false))
    } else {
        scratch.load(mesh, entity).triangle()
    };
    let Some([a, b, c]) = triangle else {
        return scratch.load(mesh, entity).measure(tolerances);
    };
    let [a, b, c] = [mesh.point(a), mesh.point(b), mesh.point(c)];
    let frame = Frame::around([a, b, c]);
    by_area(
        cross(frame.step(a, b), frame.step(a, c)),
        &frame,
        tolerances,
    )
}

#[inline]
fn by_area(normal: Point, frame: &Frame, tolerances: &Tolerances) -> Verdict {
    let zero = 2.0 * frame.zero(tolerances.zero_size);
    if dot(normal, normal) > zero * zero {
        Verdict::Sound(normal)
    } else {
        Verdict::Flat(length(normal) / 2.0)
    }
}

impl<'a> Outline<'a> {
    pub fn new(mesh: &'a Mesh) -> Self {
        Self {
            points: &mesh.points,
            edges: Vec::new(),
        }
    }

    /// Makes this the outline of `entity`.
    pub fn load(&mut self, mesh: &Mesh, entity: Entity) -> &Self {
        self.edges.clear();
        if mesh.part_kind(entity) == Kind::Edge {
            self.edges
                .extend(mesh.parts(entity).iter().map(|&edge| mesh.ends(edge)));
        } else {
            self.join(mesh.shaping_parts(entity.index).iter().map(|part| part.0));
        }
        self
    }

    /// The outline through some corners.
    pub fn through(mesh: &'a Mesh, corners: &[u32]) -> Self {
        let mut outline = Self::new(mesh);
        outline.join(corners.iter().copied());
        outline
    }

    /// A corner that is repeated at once makes no edge.
    #[inline]
    fn join(&mut self, corners: impl Iterator<Item = u32> + Clone) {
        let edges = corners.clone().zip(corners.cycle().skip(1));
        (self.edges).extend(edges.filter(|(from, to)| from != to).map(<[u32; 2]>::from));
    }

    pub fn has_area(&self, tolerances: &Tolerances) -> bool {
        matches!(self.measure(tolerances), Verdict::Sound(_))
    }

    pub fn frame(&self) -> Frame {
        Frame::around(self.corners())
    }

    /// How far the polygon is from plane; `None` if it lies on a line and so has no plane.
    pub fn warp(&self, frame: &Frame) -> Option<Warp> {
        // The area's normal fits best but cancels in a bow tie; the widest triangle's never does.
        let normals = [self.normal(frame), widest_normal(frame, || self.corners())];
        let along = |normal: Point| Warp {
            distance: thickness(frame, normal, self.corners()) / 2.0,
            normal,
        };
        let warps = normals
            .into_iter()
            .map(unit)
            .filter(|normal| normal[0].is_finite())
            .map(along);
        warps.min_by(|a, b| a.distance.total_cmp(&b.distance))
    }

    /// A vertex at which a quadrilateral folds back, if it does so at `least` of them: a dart at
    /// one, and a bow tie at two.
    pub fn folded_corner(&self, least: usize, tolerances: &Tolerances) -> Option<u32> {
        /// A warped quadrilateral's corner normals may differ by up to 120 degrees.
        const FOLDED_COSINE: f64 = -0.5;
        let frame = self.frame();
        let turn = |&[from, corner]: &[u32; 2]| {
            let to = self.edges.iter().find(|next| next[0] == corner)?[1];
            let [from, at, to] = [from, corner, to].map(|vertex| self.point(vertex));
            Some((corner, cross(frame.step(from, at), frame.step(at, to))))
        };
        let turns = || self.edges.iter().filter_map(turn);
        let main = turns()
            .map(|(_, turn)| turn)
            .max_by(|a, b| dot(*a, *a).total_cmp(&dot(*b, *b)))?;
        let flat = greater(
            frame.zero(tolerances.zero_size),
            length(main) * tolerances.distance,
        );
        let folds = |&(_, turn): &(u32, Point)| {
            dot(turn, main) < 0.0
                && length(turn) > flat
                && dot(unit(turn), unit(main)) < FOLDED_COSINE
        };
        turns()
            .filter(folds)
            .nth(least - 1)
            .map(|(corner, _)| corner)
    }

    fn triangle(&self) -> Option<[u32; 3]> {
        let &[[a, b], [c, d], _] = self.edges.as_slice() else {
            return None;
        };
        Some([a, b, if c == b { d } else { c }])
    }

    pub(super) fn measure(&self, tolerances: &Tolerances) -> Verdict {
        let frame = self.frame();
        let widest = by_area(widest_normal(&frame, || self.corners()), &frame, tolerances);
        let (Verdict::Sound(_), Some(warp)) = (widest, self.warp(&frame)) else {
            return widest;
        };
        if warp.distance > frame.zero(tolerances.distance) {
            // It has area even where its normal cancels, and no plane in which edges could cross.
            return Verdict::Sound(self.normal(&frame));
        }
        match crossing::find(self.points, &self.edges, warp.normal, &frame) {
            Some((first, second)) => Verdict::Crossing(first, second),
            None => by_area(self.normal(&frame), &frame, tolerances),
        }
    }

    fn normal(&self, frame: &Frame) -> Point {
        let swept = self.edges.iter().map(|&[from, to]| {
            cross(
                frame.local(self.point(from)),
                frame.step(self.point(from), self.point(to)),
            )
        });
        swept.fold([0.0; 3], add)
    }

    fn corners(&self) -> impl Iterator<Item = Point> {
        self.edges.iter().map(|ends| self.point(ends[0]))
    }

    fn point(&self, vertex: u32) -> Point {
        self.points[vertex as usize]
    }
}

/// The normal of a triangle on the points that is nearly as large as any.
pub fn widest_normal<I: Iterator<Item = Point>>(frame: &Frame, points: impl Fn() -> I) -> Point {
    let longest = |vectors: &mut dyn Iterator<Item = Point>| {
        vectors.fold([0.0; 3], |a, b| if dot(b, b) > dot(a, a) { b } else { a })
    };
    let Some(first) = points().next() else {
        return [0.0; 3];
    };
    let base = longest(&mut points().map(|point| frame.step(first, point)));
    longest(&mut points().map(|point| cross(base, frame.step(first, point))))
}

/// How far the points spread along a unit `normal`, as a part of their extent.
pub fn thickness(frame: &Frame, normal: Point, points: impl Iterator<Item = Point>) -> f64 {
    let heights = points.map(|point| dot(frame.local(point), normal));
    let (low, high) = heights.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), height| {
        (lesser(low, height), greater(high, height))
    });
    high - low
}

/// Where the lines through two crossing edges meet.
pub fn meeting_point([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Point {
    let across = unit(sub(d, c));
    let distance = |point: Point| length(cross(sub(point, c), across));
    add(
        a,
        scale(sub(b, a), distance(a) / (distance(a) + distance(b))),
    )
}
