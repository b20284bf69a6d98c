//! The surfaces on which a face can be declared to lie.

use super::Point;
use super::vector::{cross, dot, length, scale, sub, unit};

/// A surface of revolution, or a plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Surface {
    pub origin: Point,
    /// A unit vector: the axis, or a plane's normal.
    pub axis: Point,
    pub profile: Profile,
}

/// The curve that makes a surface when it turns about the axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Profile {
    Plane,
    Cylinder {
        radius: f64,
    },
    Sphere {
        radius: f64,
    },
    /// With its tip at the origin, and this radius at this height.
    Cone {
        radius: f64,
        height: f64,
    },
    /// x²/a + y²/b = 1, with x from the axis and y along it.
    Quadric {
        a: f64,
        b: f64,
    },
    Torus {
        major: f64,
        minor: f64,
    },
}

impl Surface {
    /// How far a point is from the surface; for a quadric, to first order.
    pub fn distance(&self, point: Point) -> f64 {
        let step = sub(point, self.origin);
        let (x, y) = (length(cross(step, self.axis)), dot(step, self.axis));
        let signed = match self.profile {
            Profile::Plane => y,
            Profile::Cylinder { radius } => x - radius,
            Profile::Sphere { radius } => x.hypot(y) - radius,
            Profile::Cone { radius, height } => {
                (x * height - y.abs() * radius) / radius.hypot(height)
            }
            Profile::Quadric { a, b } => {
                (x * x / a + y * y / b - 1.0) / (2.0 * (x / a).hypot(y / b))
            }
            Profile::Torus { major, minor } => (x - major).hypot(y) - minor,
        };
        signed.abs()
    }

    /// About where the surface comes nearest to a point; the point itself where that is moot.
    pub fn nearest(&self, point: Point) -> Point {
        let distance = self.distance(point);
        let slope = unit([0, 1, 2].map(|axis| {
            let mut nudged = point;
            nudged[axis] += distance / 1024.0;
            self.distance(nudged) - distance
        }));
        if slope[0].is_finite() {
            sub(point, scale(slope, distance))
        } else {
            point
        }
    }
}

impl Profile {
    pub fn name(self) -> &'static str {
        match self {
            Self::Plane => "plane",
            Self::Cylinder { .. } => "cylinder",
            Self::Sphere { .. } => "sphere",
            Self::Cone { .. } => "cone",
            Self::Quadric { .. } => "surface of revolution",
            Self::Torus { .. } => "torus",
        }
    }
}
