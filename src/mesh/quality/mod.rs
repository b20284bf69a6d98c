//! How well the cells of a mesh are shaped.

mod formulas;

use super::whole::Rings;
use super::{Frame, Health, Kind, Mesh, Point, Shape};
use crate::parallel;

/// A measure of a cell's shape, which does not depend on its size or place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Measure {
    ScaledJacobian,
    AspectRatio,
    MinAngle,
    Warpage,
}

/// The worst values that the rules of the group `quality` let pass.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct QualityLimits {
    /// The least scaled Jacobian.
    pub scaled_jacobian: f64,
    /// The greatest aspect ratio.
    pub aspect_ratio: f64,
    /// The least angle at a corner of a triangle or quadrilateral, in degrees.
    pub min_angle: f64,
    /// The least warpage of a quadrilateral, which is 1 for a plane one.
    pub warpage: f64,
}

/// The values of one measure over the cells of one shape.
#[derive(Clone, Debug)]
pub struct Distribution {
    pub shape: Shape,
    pub measure: Measure,
    pub cells: u64,
    pub min: f64,
    pub max: f64,
    pub sum: f64,
    /// The first cell with the worst value.
    pub worst: usize,
    pub past_limit: u64,
    /// The cells below the first of [`Measure::bounds`], and then those from each on.
    pub bins: [u64; BOUNDS + 1],
}

const BOUNDS: usize = 10;

impl Default for QualityLimits {
    fn default() -> Self {
        Self {
            scaled_jacobian: 0.1,
            aspect_ratio: 100.0,
            min_angle: 5.0,
            warpage: 0.3,
        }
    }
}

impl Measure {
    pub const ALL: [Self; 4] = [
        Self::ScaledJacobian,
        Self::AspectRatio,
        Self::MinAngle,
        Self::Warpage,
    ];

    pub fn name(self) -> &'static str {
        ["scaled-jacobian", "aspect-ratio", "min-angle", "warpage"][self as usize]
    }

    pub fn limit(self, limits: &QualityLimits) -> f64 {
        match self {
            Self::ScaledJacobian => limits.scaled_jacobian,
            Self::AspectRatio => limits.aspect_ratio,
            Self::MinAngle => limits.min_angle,
            Self::Warpage => limits.warpage,
        }
    }

    pub fn is_worse(self, value: f64, other: f64) -> bool {
        if self == Self::AspectRatio {
            value > other
        } else {
            value < other
        }
    }

    /// Where the bins of its histogram meet.
    pub fn bounds(self) -> [f64; BOUNDS] {
        match self {
            Self::ScaledJacobian | Self::Warpage => {
                [0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
            }
            Self::AspectRatio => [1.2, 1.5, 2.0, 3.0, 5.0, 10.0, 30.0, 100.0, 300.0, 1000.0],
            Self::MinAngle => [1.0, 5.0, 10.0, 20.0, 30.0, 40.0, 50.0, 60.0, 70.0, 80.0],
        }
    }
}

/// Measures the cells of one dimension that have a fixed shape and no known fault, by their corners.
pub fn distributions(mesh: &Mesh, dimension: u8, limits: &QualityLimits) -> Vec<Distribution> {
    let pieces = parallel::map_ranges(mesh.shapes.len(), |cells| {
        let (mut found, mut rings) = (Vec::new(), Rings::default());
        for cell in cells.filter(|&cell| mesh.shapes[cell].dimension() == dimension) {
            let Some((shape, corners, count)) = local_corners(mesh, cell, &mut rings) else {
                continue;
            };
            for measure in Measure::ALL {
                let value = formulas::value(measure, shape, &corners[..count]);
                if let Some(value) = value.filter(|value| value.is_finite()) {
                    add(
                        &mut found,
                        Distribution::of(shape, measure, cell, value, limits),
                    );
                }
            }
        }
        found
    });
    let mut all = Vec::new();
    pieces
        .into_iter()
        .flatten()
        .for_each(|piece| add(&mut all, piece));
    all.sort_by_key(|found| (found.shape as usize, found.measure));
    all
}

/// The shape of a cell, its corners in its own frame, and their number.
fn local_corners(
    mesh: &Mesh,
    cell: usize,
    rings: &mut Rings,
) -> Option<(Shape, [Point; 8], usize)> {
    let health = mesh.health[Kind::Cell][cell];
    let is_of_high_order = || mesh.shaping_parts(cell).len() < mesh.cells.get(cell).len();
    if health == Health::Broken || !health.is_measurable() && !is_of_high_order() {
        return None;
    }
    let (shape, corners) = mesh.fixed_corners(cell, rings)?;
    let count = shape.corners()?;
    if (1..count).any(|at| corners[..at].contains(&corners[at])) {
        return None;
    }
    let frame = Frame::around(corners[..count].iter().map(|&corner| mesh.point(corner)));
    let mut points = [Point::default(); 8];
    (0..count).for_each(|at| points[at] = frame.local(mesh.point(corners[at])));
    Some((shape, points, count))
}

fn add(all: &mut Vec<Distribution>, later: Distribution) {
    let is_alike =
        |other: &&mut Distribution| (other.shape, other.measure) == (later.shape, later.measure);
    match all.iter_mut().find(is_alike) {
        Some(earlier) => earlier.join(&later),
        None => all.push(later),
    }
}

impl Distribution {
    fn of(shape: Shape, measure: Measure, cell: usize, value: f64, limits: &QualityLimits) -> Self {
        /// A regular cell may lie right on a bound, and rounding must not put it on either side.
        const SLACK: f64 = 1e-9;
        let mut bins = [0; BOUNDS + 1];
        bins[measure
            .bounds()
            .partition_point(|&bound| bound <= value + SLACK)] = 1;
        let limit = measure.limit(limits);
        let is_past = measure.is_worse(value, limit) && (value - limit).abs() > SLACK * limit.abs();
        Self {
            shape,
            measure,
            cells: 1,
            min: value,
            max: value,
            sum: value,
            worst: cell,
            past_limit: is_past.into(),
            bins,
        }
    }

    pub fn worst_value(&self) -> f64 {
        if self.measure.is_worse(self.max, self.min) {
            self.max
        } else {
            self.min
        }
    }

    fn join(&mut self, later: &Self) {
        if self
            .measure
            .is_worse(later.worst_value(), self.worst_value())
        {
            self.worst = later.worst;
        }
        (self.min, self.max) = (self.min.min(later.min), self.max.max(later.max));
        self.sum += later.sum;
        self.cells += later.cells;
        self.past_limit += later.past_limit;
        std::iter::zip(&mut self.bins, later.bins).for_each(|(bin, more)| *bin += more);
    }
}
