//! Coordinates in which an entity has the size one, so that no verdict depends on scale or place.

use super::Point;
use super::vector::{bounds, largest, scale, sub};

/// The box around an entity.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    origin: Point,
    /// The longest side of the box.
    pub extent: f64,
    inverse: f64,
}

impl Frame {
    #[inline(always)]
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let [low, high] = bounds(points);
        let extent = largest(sub(high, low));
        let inverse = if extent >= f64::MIN_POSITIVE {
            extent.recip()
        } else {
            0.0
        };
        Self {
            origin: low,
            extent,
            inverse,
        }
    }

    /// A point in the frame, where the entity's coordinates lie between 0 and 1.
    #[inline]
    pub fn local(&self, point: Point) -> Point {
        self.step(self.origin, point)
    }

    /// The way from one point to another, in the frame.
    #[inline]
    pub fn step(&self, from: Point, to: Point) -> Point {
        scale(sub(to, from), self.inverse)
    }

    /// The largest size in the frame that counts as zero: `tolerance`, and what 64-bit reals blur
    /// at this distance from the origin. Without the latter, a flat cell would gain volume when moved.
    #[inline]
    pub fn zero(&self, tolerance: f64) -> f64 {
        tolerance + f64::EPSILON * largest(self.origin) * self.inverse
    }

    /// How far rounding to `digits` significant digits can move one of the entity's points off a
    /// plane or surface that was rounded too, in the file's units.
    pub fn rounding(&self, digits: usize) -> f64 {
        let magnitude = largest(self.origin) + self.extent;
        let last_place = magnitude.log10().floor() + 1.0 - digits.clamp(6, 16) as f64;
        3_f64.sqrt() * 10_f64.powf(last_place)
    }
}
