//! From a mesh's coordinates to a drawing's, by parallel projection.

use crate::finding::{Outline, Strand};
use crate::mesh::outline::{thickness, widest_normal};
use crate::mesh::vector::{cross, dot, largest, scale, sub, unit};
use crate::mesh::{Frame, Point};

/// Points that spread by less than this part of their extent are shown as one plane.
const FLAT: f64 = 1e-5;

/// The directions that become right, down and towards the reader.
#[derive(Clone, Copy)]
pub struct View([Point; 3]);

/// A view, with the place and size that make some points fill a drawing.
pub struct Camera {
    view: View,
    frame: Frame,
    middle: Point,
    zoom: f64,
}

impl View {
    /// The usual view of a solid: a little from above and from the right.
    pub const OBLIQUE: Point = [0.48, -0.76, 0.44];

    /// Looks back along `direction`, with z upward, or y if it looks along z.
    pub fn along(direction: Point) -> Self {
        let towards = unit(direction);
        let upward = if towards[2].abs() > 0.95 {
            [0.0, 1.0, 0.0]
        } else {
            [0.0, 0.0, 1.0]
        };
        let right = unit(cross(upward, towards));
        Self([right, cross(right, towards), towards])
    }

    /// Looks straight at points that lie in one plane.
    pub fn facing<I: Iterator<Item = Point>>(points: impl Fn() -> I) -> Option<Self> {
        let frame = Frame::around(points());
        let is_level = |normal: &Point| thickness(&frame, *normal, points()) < FLAT;
        let axes = [[0.0, 0.0, 1.0], [0.0, -1.0, 0.0], [1.0, 0.0, 0.0]];
        let own = Some(unit(widest_normal(&frame, &points))).filter(|normal| normal[0].is_finite());
        let normal = axes.into_iter().chain(own).find(is_level)?;
        let sign = dot(normal, Self::OBLIQUE).signum();
        Some(Self::along(scale(normal, sign)))
    }

    pub fn apply(self, point: Point) -> Point {
        self.0.map(|axis| dot(axis, point))
    }
}

impl Camera {
    /// Brings `points` to the middle, and no further from it than `reach`.
    pub fn fitted(view: View, points: impl Iterator<Item = Point>, reach: [f64; 2]) -> Self {
        let points: Vec<Point> = points.collect();
        let frame = Frame::around(points.iter().copied());
        let turned = || points.iter().map(|&point| view.apply(frame.local(point)));
        let middle = [0, 1, 2].map(|axis| {
            let extreme = |pick| turned().map(|point| point[axis]).reduce(pick);
            let (low, high) = (extreme(f64::min as fn(_, _) -> _), extreme(f64::max));
            low.zip(high).map_or(0.0, |(low, high)| (low + high) / 2.0)
        });
        let mut camera = Self {
            view,
            frame,
            middle,
            zoom: 1.0,
        };
        camera.zoom = camera.excess(points.into_iter(), reach).max(1e-9).recip();
        camera
    }

    /// Shrinks the drawing, by a quarter at most, to bring further points within `reach`.
    pub fn back_off(&mut self, points: impl Iterator<Item = Point>, reach: [f64; 2]) {
        self.zoom /= self.excess(points, reach).clamp(1.0, 4.0 / 3.0);
    }

    pub fn project(&self, point: Point) -> Point {
        let turned = self.view.apply(self.frame.local(point));
        scale(sub(turned, self.middle), self.zoom)
    }

    pub fn edges_of(&self, outline: &Outline) -> Vec<[Point; 2]> {
        let edges = outline.iter().flat_map(Strand::edges);
        edges
            .map(|ends| ends.map(|end| self.project(end)))
            .collect()
    }

    /// How many times further out than `reach` the furthest point lies.
    fn excess(&self, points: impl Iterator<Item = Point>, reach: [f64; 2]) -> f64 {
        let part = |[x, y, _]: Point| largest([x / reach[0], y / reach[1], 0.0]);
        let parts = points.map(|point| part(self.project(point)));
        parts.fold(0.0, f64::max)
    }
}
