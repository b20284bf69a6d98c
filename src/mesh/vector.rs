//! Arithmetic on points.

use super::Point;

#[inline]
pub fn sub(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline]
pub fn add(a: Point, b: Point) -> Point {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

#[inline]
pub fn scale(a: Point, factor: f64) -> Point {
    [a[0] * factor, a[1] * factor, a[2] * factor]
}

#[inline]
pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline]
pub fn cross(a: Point, b: Point) -> Point {
    [
        a[1] * b[2] - a[2] * b[1],
        a[2] * b[0] - a[0] * b[2],
        a[0] * b[1] - a[1] * b[0],
    ]
}

#[inline]
pub fn length(a: Point) -> f64 {
    dot(a, a).sqrt()
}

/// The direction of `a`, which is not a number if it has none.
pub fn unit(a: Point) -> Point {
    // Scaled first, so that neither a tiny nor a huge vector is lost in its square.
    let a = scale(a, largest(a).recip());
    scale(a, length(a).recip())
}

/// The point that lies `part` of the way from one to another.
pub fn between(from: Point, to: Point, part: f64) -> Point {
    add(from, scale(sub(to, from), part))
}

/// The middle of some points, which does not overflow where they do not.
pub fn mean(points: impl Iterator<Item = Point>) -> Option<Point> {
    let blend = |(middle, count): (Point, f64), (point, _)| {
        let share = (count + 1.0).recip();
        (
            add(scale(middle, 1.0 - share), scale(point, share)),
            count + 1.0,
        )
    };
    Some(points.map(|point| (point, 1.0)).reduce(blend)?.0)
}

/// The lowest and the highest corner of the box around some points; infinite without any.
#[inline(always)]
pub fn bounds(points: impl IntoIterator<Item = Point>) -> [Point; 2] {
    let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
    points.into_iter().for_each(|point| {
        for axis in 0..3 {
            low[axis] = lesser(low[axis], point[axis]);
            high[axis] = greater(high[axis], point[axis]);
        }
    });
    [low, high]
}

#[inline]
pub fn distance_to_edge(point: Point, [from, to]: [Point; 2]) -> f64 {
    let (along, step) = (sub(to, from), sub(point, from));
    let share = lesser(greater(dot(step, along) / dot(along, along), 0.0), 1.0);
    length(sub(step, scale(along, share)))
}

/// The largest magnitude among the coordinates.
#[inline]
pub fn largest(a: Point) -> f64 {
    greater(greater(a[0].abs(), a[1].abs()), a[2].abs())
}

/// Like `f64::max` without its care for NaN, which costs three times the instructions.
#[inline]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
