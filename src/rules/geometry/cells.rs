//! The size, simplicity and handedness of each cell.

use super::shape_faults::{self, Fault};
use super::{corner_order, flat, moved};
use crate::finding::Sink;
use crate::mesh::outline::{self, Outline};
use crate::mesh::vector::{dot, unit};
use crate::mesh::{Frame, Handedness, Health, Kind, Point, Shape, fetch, scan, solid, whole};
use crate::parallel::{self, ENTITIES_PER_PIECE};
use crate::rules::MeshChecker;

/// A surface is taken to lie in one plane up to this thickness, as a part of its extent.
const THICKEST_PLANE: f64 = 1e-6;

/// Measures every cell. If those of the highest dimension fill their space, as solids and the cells
/// of a plane do, notes the handedness of each.
pub fn check(checker: &mut MeshChecker<'_>, sink: &mut Sink) {
    let direction = direction_of_space(checker);
    let mut handedness = vec![Handedness::Unknown; checker.mesh.shapes.len()];
    let pieces = parallel::map_chunks_mut(&mut handedness, ENTITIES_PER_PIECE, |first, piece| {
        let (mut outline, mut faults) = (Outline::new(checker.mesh), Vec::new());
        let is_stout =
            solid::measure_plain(checker.mesh, first, piece, &checker.options.tolerances);
        let health = &checker.mesh.health[Kind::Cell];
        let left = Vec::from_iter(scan::positions(piece, |&hand| hand == Handedness::Unknown));
        let left = left.into_iter().map(|at| first + at);
        for cell in left.filter(|&cell| health[cell].is_measurable()) {
            fetch::after_solid(checker.mesh, cell);
            match measure(checker, cell, direction.unwrap_or_default(), &mut outline) {
                Ok(measured) => piece[cell - first] = measured,
                Err(fault) => faults.push((cell, fault)),
            }
        }
        (is_stout, faults)
    });
    let (is_stout, faults): (Vec<_>, Vec<_>) = pieces.into_iter().unzip();
    checker.whole.is_stout = is_stout.concat();
    checker.handedness = direction.map(|_| handedness);
    let mut faults = faults.concat();
    checker.note_misshapen(faults.iter().map(|&(cell, _)| cell));
    flat::excuse_joints(checker, Kind::Cell, &mut faults);
    corner_order::check(checker, &mut faults, sink);
    moved::check_shapes(checker, &mut faults, sink);
    shape_faults::report(checker, Kind::Cell, &faults, sink);
}

#[inline(always)]
pub(super) fn measure<'a>(
    checker: &'a MeshChecker<'_>,
    cell: usize,
    normal: Point,
    outline: &mut Outline<'a>,
) -> Result<Handedness, Fault> {
    let (mesh, tolerances) = (&*checker.mesh, &checker.options.tolerances);
    let shape = mesh.shapes[cell];
    match shape.dimension() {
        3 => match solid::measure(mesh, cell, tolerances) {
            solid::Verdict::Sound(handedness) => Ok(handedness),
            solid::Verdict::Flat(volume) => Err(Fault::ZeroSize(volume)),
            solid::Verdict::Tangled(corners) => Err(Fault::Tangled(corners)),
        },
        2 => {
            let area = Fault::in_polygon(outline::measure(
                mesh,
                Kind::Cell.at(cell),
                outline,
                tolerances,
            ))?;
            // In space no side is up, so a notch may be a warp.
            let least_folds = if normal == [0.0; 3] { 2 } else { 1 };
            let folded = (shape == Shape::Quadrilateral && checker.dimension == 2)
                .then(|| outline.folded_corner(least_folds, tolerances));
            folded
                .flatten()
                .map_or(Ok(Handedness::of(dot(area, normal))), |vertex| {
                    Err(Fault::Folded(vertex))
                })
        }
        1 => {
            let [from, to] = [0, 1].map(|end| mesh.points[mesh.cells.get(cell)[end].index()]);
            if from == to {
                Err(Fault::ZeroSize(0.0))
            } else {
                Ok(Handedness::of(to[0] - from[0]))
            }
        }
        _ => Ok(Handedness::Unknown),
    }
}

/// `None` unless the cells of the highest dimension fill their space; for a plane, its normal.
fn direction_of_space(checker: &MeshChecker<'_>) -> Option<Point> {
    match (checker.dimension, checker.mesh.space) {
        (3, _) | (1, Some(1)) | (2, Some(2)) => Some([0.0, 0.0, 1.0]),
        (2, None) => common_plane(checker),
        _ => None,
    }
}

fn common_plane(checker: &MeshChecker<'_>) -> Option<Point> {
    let mesh = &*checker.mesh;
    let mut is_corner = vec![false; mesh.points.len()];
    for cell in (0..mesh.shapes.len()).filter(|&cell| {
        let health = mesh.health[Kind::Cell][cell];
        let is_placed = health.is_measurable()
            || health == Health::Unmeasurable && whole::is_of_high_order(mesh, cell);
        mesh.shapes[cell].dimension() == 2 && is_placed
    }) {
        mesh.shaping_parts(cell)
            .iter()
            .for_each(|corner| is_corner[corner.index()] = true);
    }
    let corners = || {
        mesh.points
            .iter()
            .zip(&is_corner)
            .filter_map(|(point, is_corner)| is_corner.then_some(*point))
    };
    let frame = Frame::around(corners());
    let normal = unit(outline::widest_normal(&frame, corners));
    (normal[0].is_finite()
        && outline::thickness(&frame, normal, corners()) <= frame.zero(THICKEST_PLANE))
    .then_some(normal)
}
