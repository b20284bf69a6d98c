//! The volume and handedness of a solid.

use std::iter::zip;
use std::ops::Range;

use robust::Coord3D;

use super::vector::{cross, dot, greater, sub};
use super::{Form, Frame, Handedness, Health, Kind, Mesh, Part, Point, Shape, Tolerances, scan};

/// Rounding changes a determinant in a frame by less than this.
const DETERMINANT_ERROR: f64 = 64.0 * f64::EPSILON;

/// What measuring a solid shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Sound(Handedness),
    /// Its volume as a part of its extent cubed.
    Flat(f64),
    /// Its corners that turn against the others, a bit for each position in its shape.
    Tangled(u8),
}

/// Sets the `handedness` of the plainly solid tetrahedra from cell `first` on, where cells list
/// their corners. That is most of many meshes, and takes fewer steps than [`measure`].
///
/// Tells of each cell whether it is also plainly neither a sliver nor a needle.
#[inline(never)]
pub fn measure_plain(
    mesh: &Mesh,
    first: usize,
    handedness: &mut [Handedness],
    tolerances: &Tolerances,
) -> Vec<bool> {
    if mesh.form != Form::Corners {
        return Vec::new();
    }
    let mut is_stout = vec![false; handedness.len()];
    let kinds = zip(&mesh.shapes[first..], &mesh.health[Kind::Cell][first..]);
    let lists = mesh.cells.among(first..first + handedness.len());
    for ((kind, corners), (handedness, is_stout)) in
        zip(kinds, lists).zip(zip(handedness, &mut is_stout))
    {
        if let ((Shape::Tetrahedron, Health::Sound), [a, b, c, d, ..]) = (kind, corners) {
            (*handedness, *is_stout) =
                plainly_solid(mesh, [a.0, c.0, b.0, d.0], tolerances).unwrap_or_default();
        }
    }
    is_stout
}

/// Those of the `cells` that [`measure_plain`] has not found stout.
pub fn not_stout(is_stout: &[bool], cells: Range<usize>) -> impl Iterator<Item = usize> {
    let known = is_stout.get(cells.clone()).unwrap_or_default();
    let found = scan::positions(known, |is_stout| !is_stout).map(move |at| cells.start + at);
    found.chain(cells.start + known.len()..cells.end)
}

/// Measures a solid whose parts are all measurable.
#[inline(always)]
pub fn measure(mesh: &Mesh, cell: usize, tolerances: &Tolerances) -> Verdict {
    if let Some([a, b, c, d]) = mesh.tetrahedron(cell) {
        return match plainly_solid(mesh, [a, c, b, d], tolerances) {
            Some((handedness, _)) => Verdict::Sound(handedness),
            None => by_determinant(mesh, [a, c, b, d], tolerances),
        };
    }
    match mesh.solid_corners(cell) {
        Some(corners) => by_corners(mesh, cell, corners, tolerances),
        None => by_faces(mesh, mesh.cells.get(cell), tolerances),
    }
}

/// The handedness of a tetrahedron whose volume is so far from zero that it needs no frame, and
/// whether it is stout: far thicker than a sliver, with two opposite edges of like length.
#[inline(always)]
fn plainly_solid(
    mesh: &Mesh,
    corners: [u32; 4],
    tolerances: &Tolerances,
) -> Option<(Handedness, bool)> {
    let origin = mesh.point(corners[0]);
    let step = |corner: usize| sub(mesh.point(corners[corner]), origin);
    let (a, b, c) = (step(1), step(2), step(3));
    let determinant = dot(cross(a, b), c);
    // At least the extent, so that the bound is at least the frame's. Sums need no branch.
    let size = |[x, y, z]: Point| x.abs() + y.abs() + z.abs();
    let reach = 2.0 * (size(a) + size(b) + size(c));
    let blur = f64::EPSILON * size(origin);
    let bound = 6.0 * reach * reach * (reach * (tolerances.zero_size + DETERMINANT_ERROR) + blur);
    let (edge, opposite) = (dot(b, b), dot(sub(c, a), sub(c, a)));
    let is_stout = (determinant.abs() > 1e-6 * reach * reach * reach)
        & (edge < 15.0 * opposite)
        & (opposite < 15.0 * edge);
    (determinant.abs() > bound && bound >= f64::MIN_POSITIVE && determinant.is_finite())
        .then(|| (Handedness::of(determinant), is_stout))
}

#[inline(never)]
fn by_determinant(mesh: &Mesh, [a, b, c, d]: [u32; 4], tolerances: &Tolerances) -> Verdict {
    let points = [mesh.point(a), mesh.point(b), mesh.point(c), mesh.point(d)];
    let frame = Frame::around(points);
    by_volume(determinant(&frame, points) / 6.0, &frame, tolerances)
}

#[inline]
fn by_volume(volume: f64, frame: &Frame, tolerances: &Tolerances) -> Verdict {
    if volume.abs() > frame.zero(tolerances.zero_size) {
        Verdict::Sound(Handedness::of(volume))
    } else {
        Verdict::Flat(volume.abs())
    }
}

/// Measures a solid as if it had these corners.
pub(super) fn by_corners(
    mesh: &Mesh,
    cell: usize,
    corners: [u32; 8],
    tolerances: &Tolerances,
) -> Verdict {
    let shape = mesh.shapes[cell];
    let points = corners.map(|vertex| mesh.points[vertex as usize]);
    let frame = Frame::around(points.into_iter().take(shape.corners().unwrap_or_default()));
    let mut jacobians = [0.0; 8];
    for corner_frame in shape.corner_frames() {
        jacobians[corner_frame[0]] = determinant(&frame, corner_frame.map(|corner| points[corner]));
    }
    let largest = jacobians
        .iter()
        .fold(0.0, |largest, jacobian| greater(largest, jacobian.abs()));
    // A corner that was flat before its coordinates were rounded has no sign.
    let flat = greater(
        frame.zero(tolerances.zero_size),
        largest * tolerances.distance,
    );
    let corners_beyond = |sign: f64| {
        (0..8).fold(0_u8, |set, at| {
            set | u8::from(jacobians[at] * sign > flat) << at
        })
    };
    match (corners_beyond(1.0), corners_beyond(-1.0)) {
        (_, 0) => by_volume(largest, &frame, tolerances),
        (0, _) => by_volume(-largest, &frame, tolerances),
        (right, left) => Verdict::Tangled(if left.count_ones() <= right.count_ones() {
            left
        } else {
            right
        }),
    }
}

/// Measures what some signed faces enclose.
pub fn by_faces(mesh: &Mesh, faces: &[Part], tolerances: &Tolerances) -> Verdict {
    let point = |vertex: u32| mesh.points[vertex as usize];
    let edges_of = |face: &Part| {
        mesh.faces
            .get(face.index())
            .iter()
            .map(|&edge| mesh.ends(edge))
    };
    let frame = Frame::around(faces.iter().flat_map(edges_of).map(|ends| point(ends[0])));
    let mut volume = 0.0;
    for face in faces {
        // A fan from the smallest vertex cuts a warped face alike for both its solids.
        let Some(hub) = edges_of(face).map(|ends| ends[0]).min().map(point) else {
            continue;
        };
        let fan = edges_of(face).map(|[from, to]| {
            dot(
                frame.local(hub),
                cross(frame.step(hub, point(from)), frame.step(hub, point(to))),
            )
        });
        volume += fan.sum::<f64>() * if face.is_reversed() { -1.0 } else { 1.0 };
    }
    by_volume(volume / 6.0, &frame, tolerances)
}

/// The determinant of the steps from the first point to the others, with an exact sign.
#[inline(always)]
fn determinant(frame: &Frame, points: [Point; 4]) -> f64 {
    let [origin, a, b, c] = points;
    let rounded = dot(
        cross(frame.step(origin, a), frame.step(origin, b)),
        frame.step(origin, c),
    );
    if rounded.abs() > DETERMINANT_ERROR {
        rounded
    } else {
        exact_determinant(frame, points)
    }
}

#[cold]
fn exact_determinant(frame: &Frame, points: [Point; 4]) -> f64 {
    let [origin, a, b, c] = points.map(|[x, y, z]| Coord3D { x, y, z });
    let exact = robust::orient3d(a, b, c, origin) / frame.extent.powi(3);
    if exact.is_finite() { exact } else { 0.0 }
}
