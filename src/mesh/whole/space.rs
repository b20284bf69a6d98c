//! The vertices of a mesh at a scale at which products of lengths neither vanish nor overflow.

use super::box_tree::Bounds;
use crate::mesh::vector::{bounds, largest, scale, sub};
use crate::mesh::{Frame, Point};

/// How many vertices tell the middle and the size of a mesh. Medians ignore one that has strayed.
const SAMPLES: usize = 64;

/// No file is taken to show fewer digits; see [`Frame::rounding`].
const MOST_ROUNDING: f64 = 1.8e-5;

/// The tolerance is at most this part of a cell's height, so that thin layers stay apart.
pub const MOST_OF_HEIGHT: f64 = 0.1;

/// Lengths and places that come from here are scaled, until [`Self::unscaled`] turns them back.
#[derive(Clone, Copy)]
pub struct Space<'a> {
    points: &'a [Point],
    /// A power of two, so that scaling is exact.
    factor: f64,
    middle: Point,
    /// The tolerance for distances, as a part of an extent.
    pub distance: f64,
    /// The significant digits of the coordinates.
    pub digits: usize,
}

impl<'a> Space<'a> {
    /// The coordinates are taken to be exact until `digits` is set.
    pub fn new(points: &'a [Point], distance: f64) -> Self {
        let samples = || {
            let spread = points.iter().step_by(points.len().div_ceil(SAMPLES).max(1));
            spread.filter(|point| point.iter().all(|x| x.is_finite()))
        };
        let middle =
            [0, 1, 2].map(|axis| median(samples().map(|point| point[axis])).unwrap_or(0.0));
        let reaches = samples().map(|&point| largest(sub(point, middle)));
        let reach = median(reaches.filter(|reach| reach.is_normal())).unwrap_or(1.0);
        let factor = 2_f64.powi(-(reach.log2() as i32).clamp(-1000, 1000));
        Self {
            points,
            factor,
            middle: scale(middle, factor),
            distance,
            digits: usize::MAX,
        }
    }

    #[inline(always)]
    pub fn point(&self, vertex: u32) -> Point {
        scale(self.points[vertex as usize], self.factor)
    }

    /// A length in the file's units.
    pub fn unscaled(&self, length: f64) -> f64 {
        length / self.factor
    }

    /// A place in the file's units.
    pub fn place(&self, point: Point) -> Point {
        point.map(|x| self.unscaled(x))
    }

    /// How far rounding can have moved these points against each other.
    pub fn rounding<'p>(&self, points: impl IntoIterator<Item = &'p Point>) -> f64 {
        let frame = Frame::around(points.into_iter().map(|&point| self.place(point)));
        frame.rounding(self.digits) * self.factor
    }

    /// No less than [`Self::rounding`] within `extent` of a point, whatever the digits.
    #[inline]
    pub fn most_rounding(&self, point: Point, extent: f64) -> f64 {
        MOST_ROUNDING * (largest(point) + 3.0 * extent)
    }

    /// A box that holds the points with a margin round them.
    #[inline(always)]
    pub(super) fn bounds(&self, points: impl IntoIterator<Item = Point>, margin: f64) -> Bounds {
        let [low, high] = bounds(points);
        // Rounding keeps the order of numbers, so boxes that meet still do.
        let narrow = |point: Point, margin: f64| {
            let along = |axis: usize| (point[axis] - self.middle[axis] + margin).clamp(-1e37, 1e37);
            [along(0) as f32, along(1) as f32, along(2) as f32]
        };
        Bounds {
            low: narrow(low, -margin),
            high: narrow(high, margin),
        }
    }
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
