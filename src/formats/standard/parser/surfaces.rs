//! The seven types of face geometry.

use crate::mesh::Point;
use crate::mesh::surface::{Profile, Surface};
use crate::mesh::vector::{length, sub, unit};

/// The number of values of a known type, and what they are.
pub fn layout(code: i64) -> Option<(usize, &'static str)> {
    Some(match code {
        1 => (6, "a plane's normal and a point on it"),
        2 => (6, "a point on a plane and its normal"),
        11 => (7, "two points on a cylinder's axis and its radius"),
        21 => (4, "a sphere's centre and radius"),
        31 => (7, "a cone's tip, a point on its axis and the radius there"),
        41 => (
            8,
            "two points on an axis of revolution and the curve's A and B",
        ),
        51 => (8, "a torus's centre, normal and two radii"),
        _ => return None,
    })
}

/// The surface of a known type, from values padded with zeros; or what is wrong with them.
pub fn surface(code: i64, values: [f64; 8]) -> Result<Surface, &'static str> {
    if !values.iter().all(|value| value.is_finite()) {
        return Err("a value is not finite");
    }
    let [x0, y0, z0, x1, y1, z1, seventh, eighth] = values;
    let (first, second) = ([x0, y0, z0], [x1, y1, z1]);
    let direction = |vector: Point, fault| {
        Some(unit(vector))
            .filter(|unit| unit[0].is_finite())
            .ok_or(fault)
    };
    let normal = |vector: Point| direction(vector, "its normal is zero");
    let axis = || {
        direction(
            sub(second, first),
            "the two points on its axis are the same",
        )
    };
    let radius = |value: f64| {
        if value > 0.0 {
            Ok(value)
        } else {
            Err("a radius is not positive")
        }
    };
    let (origin, axis, profile) = match code {
        1 => (second, normal(first)?, Profile::Plane),
        2 => (first, normal(second)?, Profile::Plane),
        11 => (
            first,
            axis()?,
            Profile::Cylinder {
                radius: radius(seventh)?,
            },
        ),
        21 => (
            first,
            [0.0, 0.0, 1.0],
            Profile::Sphere {
                radius: radius(x1)?,
            },
        ),
        31 => (
            first,
            axis()?,
            Profile::Cone {
                radius: radius(seventh)?,
                height: length(sub(second, first)),
            },
        ),
        41 if seventh == 0.0 || eighth == 0.0 || seventh.max(eighth) < 0.0 => {
            return Err("A and B describe no curve");
        }
        41 => (
            first,
            axis()?,
            Profile::Quadric {
                a: seventh,
                b: eighth,
            },
        ),
        _ => (
            first,
            normal(second)?,
            Profile::Torus {
                major: radius(seventh)?,
                minor: radius(eighth)?,
            },
        ),
    };
    Ok(Surface {
        origin,
        axis,
        profile,
    })
}
