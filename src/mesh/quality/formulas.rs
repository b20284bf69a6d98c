//! The quality of one cell, as the Verdict library defines it.

use std::f64::consts::SQRT_2;

use super::Measure;
use crate::mesh::vector::{add, cross, dot, greater, length, lesser, sub, unit};
use crate::mesh::{Point, Shape};

const SQRT_3: f64 = 1.732_050_807_568_877_2;

/// The value of a measure for `corners` in the order of `shape`, if it is defined for that shape.
/// A mirrored solid is measured as if it were turned.
pub fn value(measure: Measure, shape: Shape, corners: &[Point]) -> Option<f64> {
    use Measure::{AspectRatio, MinAngle, ScaledJacobian, Warpage};
    use Shape::{Hexahedron, Prism, Pyramid, Quadrilateral, Tetrahedron, Triangle};
    let ring = Ring(corners);
    Some(match (measure, shape) {
        (ScaledJacobian, Triangle) => 2.0 / SQRT_3 * least(ring.sines().map(length)),
        (ScaledJacobian, Quadrilateral) => {
            let normal = ring.normal();
            least(ring.sines().map(|sine| dot(sine, normal)))
        }
        (ScaledJacobian, Tetrahedron) => tetrahedron(corners, [0, 2, 1, 3]).abs(),
        (ScaledJacobian, Pyramid) => {
            let parts = shape.corner_frames().iter();
            let value = SQRT_2 * least_if_turned(parts.map(|&part| tetrahedron(corners, part)));
            lesser(value, 2.0 - value).max(0.0)
        }
        (ScaledJacobian, Prism) => 2.0 / SQRT_3 * least_if_turned(jacobians(shape, corners)),
        (ScaledJacobian, Hexahedron) => {
            least_if_turned(jacobians(shape, corners).chain([jacobian(principal_axes(corners))]))
        }
        (AspectRatio, Triangle) => ring.spread() / (2.0 * SQRT_3 * length(ring.turn(0))),
        (AspectRatio, Quadrilateral) => {
            let normal = ring.normal();
            ring.spread() / (0..4).map(|at| dot(ring.turn(at), normal)).sum::<f64>()
        }
        (AspectRatio, Tetrahedron) => {
            let step = |from: usize, to: usize| sub(corners[to], corners[from]);
            let longest = greatest(shape.edges().map(|[from, to]| length(step(from, to))));
            let areas = (shape.sides().iter())
                .map(|side| length(cross(step(side[0], side[1]), step(side[0], side[2]))) / 2.0);
            let volume = dot(cross(step(0, 1), step(0, 2)), step(0, 3)).abs() / 6.0;
            longest * areas.sum::<f64>() / (6.0 * SQRT_2 * SQRT_3 * volume)
        }
        (AspectRatio, Hexahedron) => {
            let lengths = principal_axes(corners).map(length);
            greatest(lengths.into_iter()) / least(lengths.into_iter())
        }
        (MinAngle, Triangle | Quadrilateral) => {
            let angle = |at| length(ring.turn(at)).atan2(-dot(ring.edge(at), ring.edge(at + 1)));
            least((0..corners.len()).map(angle)).to_degrees()
        }
        (Warpage, Quadrilateral) => {
            let agreement = |at| dot(unit(ring.turn(at)), unit(ring.turn(at + 2)));
            // A straight corner has no normal, and `f64::min` passes over it.
            agreement(0).min(agreement(1)).powi(3)
        }
        _ => return None,
    })
}

/// The corners of a triangle or quadrilateral.
struct Ring<'a>(&'a [Point]);

impl Ring<'_> {
    fn edge(&self, at: usize) -> Point {
        let corner = |at: usize| self.0[at % self.0.len()];
        sub(corner(at + 1), corner(at))
    }

    /// The parallelogram at the end of an edge.
    fn turn(&self, at: usize) -> Point {
        cross(self.edge(at), self.edge(at + 1))
    }

    fn sines(&self) -> impl Iterator<Item = Point> {
        (0..self.0.len()).map(|at| cross(unit(self.edge(at)), unit(self.edge(at + 1))))
    }

    /// The normal of a quadrilateral's two principal axes.
    fn normal(&self) -> Point {
        unit(cross(
            sub(self.edge(0), self.edge(2)),
            sub(self.edge(1), self.edge(3)),
        ))
    }

    /// The longest edge times the perimeter.
    fn spread(&self) -> f64 {
        let lengths = (0..self.0.len()).map(|at| length(self.edge(at)));
        greatest(lengths.clone()) * lengths.sum::<f64>()
    }
}

/// The signed scaled Jacobian of the tetrahedron on four of the corners.
fn tetrahedron(corners: &[Point], [a, b, c, d]: [usize; 4]) -> f64 {
    let step = |from: usize, to: usize| sub(corners[to], corners[from]);
    let [ab, ac, ad, bc, bd, cd] =
        [(a, b), (a, c), (a, d), (b, c), (b, d), (c, d)].map(|(from, to)| length(step(from, to)));
    let products = [ab * ac * ad, ab * bc * bd, ac * bc * cd, ad * bd * cd];
    SQRT_2 * dot(cross(step(a, b), step(a, c)), step(a, d)) / greatest(products.into_iter())
}

fn jacobians(shape: Shape, corners: &[Point]) -> impl Iterator<Item = f64> + Clone {
    let edges = |&[at, ref ends @ ..]: &[usize; 4]| ends.map(|end| sub(corners[end], corners[at]));
    shape.corner_frames().iter().map(edges).map(jacobian)
}

fn jacobian([a, b, c]: [Point; 3]) -> f64 {
    dot(cross(a, b), c) / (length(a) * length(b) * length(c))
}

/// From the middle of each side of a hexahedron to that of the opposite one, four times as long.
fn principal_axes(corners: &[Point]) -> [Point; 3] {
    const EDGES: [[(usize, usize); 4]; 3] = [
        [(0, 3), (1, 2), (4, 7), (5, 6)],
        [(0, 1), (3, 2), (4, 5), (7, 6)],
        [(0, 4), (1, 5), (2, 6), (3, 7)],
    ];
    let sum = |sum, (from, to): (usize, usize)| add(sum, sub(corners[to], corners[from]));
    EDGES.map(|edges| edges.into_iter().fold([0.0; 3], sum))
}

/// The least of the signed values of a solid, under the sign that most of it has.
fn least_if_turned(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let sign = values.clone().sum::<f64>().signum();
    least(values.map(|value| value * sign))
}

fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, lesser)
}

fn greatest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, greater)
}
