//! The vertices that tetrahedra surround just once, found in one pass without comparing sides.
//!
//! Each side at such a vertex has one cell before it and one behind. So only the few sides between
//! the other vertices can be free or in conflict.

use std::iter::zip;

use super::boundary::sum_at_vertices;
use crate::mesh::repeats::mix;
use crate::mesh::vector::sub;
use crate::mesh::{Handedness, Mesh, Point, Shape};

/// The direction of the rays is (x, y, 1). No lattice has a side along it.
const RAY: [f64; 2] = [0.318_471_902_6, 0.573_920_164_8];

/// Whether each vertex is not surrounded just once; `None` unless all solids are tetrahedra that
/// list their corners and have a sense.
///
/// A vertex sums two things. The signed hashes of the sides opposite it cancel if these close round
/// it. And a ray from it starts in as many cells as go round it. So the sum is 1 within a sound
/// mesh, and elsewhere only if hashes collide or the ray runs in a side to the last digit.
pub fn outer_vertices(mesh: &Mesh, handedness: &[Handedness]) -> Option<Vec<bool>> {
    let sums = sum_at_vertices(mesh, u64::wrapping_add, |cells, sums| {
        let kinds = zip(&mesh.shapes[cells.clone()], &handedness[cells.clone()]);
        for (kind, nodes) in zip(kinds, mesh.cells.among(cells)) {
            let corners = match (kind, nodes) {
                ((Shape::Tetrahedron, Handedness::Right), [a, b, c, d, ..]) => [a.0, c.0, b.0, d.0],
                ((Shape::Tetrahedron, Handedness::Left), [a, b, c, d, ..]) => [a.0, b.0, c.0, d.0],
                ((shape, _), _) if shape.dimension() < 3 => continue,
                _ => return None,
            };
            let (hashes, rays) = (opposite_hashes(corners), holds_ray(mesh, corners));
            for at in 0..4 {
                let sum = &mut sums[corners[at] as usize];
                *sum = sum.wrapping_add(hashes[at]).wrapping_add(rays[at].into());
            }
        }
        Some(())
    });
    Some(sums?.into_iter().map(|sum| sum != 1).collect())
}

/// For each corner a hash of the side opposite it, which is a sum over that side's directed edges.
#[inline(always)]
fn opposite_hashes([a, b, c, d]: [u32; 4]) -> [u64; 4] {
    let [a, b, c, d] = [mix(a.into()), mix(b.into()), mix(c.into()), mix(d.into())];
    let side = |p: u64, q: u64, r: u64| {
        (p.wrapping_sub(q).wrapping_mul(q.wrapping_sub(r))).wrapping_mul(r.wrapping_sub(p))
    };
    [side(b, c, d), side(a, d, c), side(a, b, d), side(a, c, b)]
}

/// For each corner of a tetrahedron with a positive determinant, whether its ray starts inside.
#[inline(always)]
fn holds_ray(mesh: &Mesh, [origin, a, b, c]: [u32; 4]) -> [bool; 4] {
    let seen_along_ray = |corner: u32| {
        let [x, y, z]: Point = sub(mesh.point(corner), mesh.point(origin));
        [x - RAY[0] * z, y - RAY[1] * z]
    };
    let (a, b, c) = (seen_along_ray(a), seen_along_ray(b), seen_along_ray(c));
    let cross = |p: [f64; 2], q: [f64; 2]| p[0] * q[1] - p[1] * q[0];
    // How the weight of each corner grows along a ray. One starts inside if all others grow.
    let (a, b, c) = (cross(b, c), cross(c, a), cross(a, b));
    let [origin, a, b, c] = [a + b + c < 0.0, a > 0.0, b > 0.0, c > 0.0];
    [a & b & c, origin & b & c, origin & a & c, origin & a & b]
}
