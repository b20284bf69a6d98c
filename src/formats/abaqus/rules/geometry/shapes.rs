//! The solver's verdict on the shape of each element.
//!
//! The shared rules judge a cell by its corners. Where they would agree, the finding is left to
//! them; where they would not, the cell is kept from them.

use super::cells::Cells;
use super::jacobian::{self, Gradients, Jacobians, MOST_NODES};
use crate::formats::abaqus::element_type::{ElementType, Family};
use crate::mesh::outline::{self, Outline};
use crate::mesh::vector::{between, largest, length, sub};
use crate::mesh::{Frame, Handedness, Health, Kind, Mesh, Point, Shape, Tolerances, solid};
use crate::parallel::{self, ENTITIES_PER_PIECE};

/// An edge counts as straight if its middle node lies within this part of its length from its middle.
pub const STRAIGHT: f64 = 1e-2;

/// What sets a cell apart from a sound one that its corners describe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exception {
    /// It is sound, but curved or not fully known.
    Unmeasurable,
    /// It is negative at the corner at this position in its record, but not where it counts.
    Distorted(usize),
    /// Its Jacobian has both signs.
    Tangled,
    Flat,
    /// It is one of these two by its corners too, which the shared rules will report.
    Shared,
}

#[derive(Clone, Copy)]
pub struct Judge<'j> {
    pub tolerances: &'j Tolerances,
    /// Whether plane elements are seen from above the plane z = 0.
    pub are_planes_signed: bool,
    /// Whether the deck asks for its mesh to be mended.
    pub is_refined: bool,
}

impl Judge<'_> {
    /// The sense of each cell that has one, and the exceptions in order.
    pub fn all(
        &self,
        mesh: &Mesh,
        cells: &Cells<'_, '_>,
    ) -> (Vec<Handedness>, Vec<(usize, Exception)>) {
        let mut exceptions = Vec::new();
        let mut senses = vec![Handedness::Unknown; mesh.shapes.len()];
        for (block, range) in cells.blocks() {
            let element_type = block.element_type;
            let Some(gradients) = Gradients::of(element_type) else {
                continue;
            };
            let pieces = parallel::map_chunks_mut(
                &mut senses[range.clone()],
                ENTITIES_PER_PIECE,
                |first, piece| {
                    let (first, mut outline, mut found) =
                        (range.start + first, Outline::new(mesh), Vec::new());
                    if element_type.shape == Shape::Tetrahedron && element_type.is_linear() {
                        solid::measure_plain(mesh, first, piece, self.tolerances);
                    }
                    for (cell, sense) in (first..).zip(piece) {
                        if *sense == Handedness::Unknown
                            && mesh.health[Kind::Cell][cell] == Health::Sound
                        {
                            let exception;
                            (*sense, exception) =
                                self.one(mesh, cell, element_type, gradients, &mut outline);
                            found.extend(exception.map(|exception| (cell, exception)));
                        }
                    }
                    found
                },
            );
            exceptions.extend(pieces.into_iter().flatten());
        }
        (senses, exceptions)
    }

    /// Whether a solver takes a cell.
    pub fn is_sound(&self, mesh: &Mesh, cell: usize, element_type: ElementType) -> bool {
        Gradients::of(element_type).is_none_or(|gradients| {
            let (sense, exception) =
                self.one(mesh, cell, element_type, gradients, &mut Outline::new(mesh));
            sense != Handedness::Left
                && matches!(
                    exception,
                    None | Some(Exception::Unmeasurable | Exception::Distorted(_))
                )
        })
    }

    fn one<'m>(
        &self,
        mesh: &'m Mesh,
        cell: usize,
        element_type: ElementType,
        gradients: &Gradients,
        outline: &mut Outline<'m>,
    ) -> (Handedness, Option<Exception>) {
        let (tolerances, is_linear) = (self.tolerances, element_type.is_linear());
        let (listed, mut nodes) = (mesh.cells.get(cell), [[0.0; 3]; MOST_NODES]);
        let frame = Frame::around(listed.iter().map(|node| mesh.point(node.0)));
        for (position, node) in listed.iter().enumerate() {
            nodes[element_type.position_in_file(position)] = frame.local(mesh.point(node.0));
        }
        let (nodes, zero) = (&nodes[..listed.len()], frame.zero(tolerances.zero_size));
        let is_solid = element_type.family == Family::Solid;
        let up = (element_type.family == Family::Plane && self.are_planes_signed)
            .then_some([0.0, 0.0, 1.0]);
        let at = |places: &[Vec<Point>]| match is_solid {
            true => jacobian::of_solid(places, nodes),
            false => jacobian::of_surface(places, nodes, up),
        };
        let is_signed = is_solid || up.is_some();
        let mut verdict = signs(at(&gradients.gauss), zero);
        if verdict == [true; 2]
            && is_signed
            && element_type.is_reduced
            && at(&gradients.centre)[0] > zero
        {
            verdict = [true, false];
        }

        // What the shared rules would find.
        let by_corners = if is_solid {
            match solid::measure(mesh, cell, tolerances) {
                solid::Verdict::Sound(sense) => {
                    [sense == Handedness::Right, sense == Handedness::Left]
                }
                solid::Verdict::Flat(_) => [false; 2],
                solid::Verdict::Tangled(_) => [true; 2],
            }
        } else {
            match outline::measure(mesh, Kind::Cell.at(cell), outline, tolerances) {
                outline::Verdict::Flat(_) => [false; 2],
                outline::Verdict::Crossing(..) if is_linear => {
                    verdict = [true; 2];
                    verdict
                }
                outline::Verdict::Crossing(..) => [true; 2],
                outline::Verdict::Sound(_) if verdict == [true; 2] => [true, false],
                outline::Verdict::Sound(_) if element_type.shape == Shape::Triangle => verdict,
                outline::Verdict::Sound(_) => {
                    let corners = at(&gradients.corners);
                    signs(
                        corners,
                        zero.max(
                            tolerances.distance
                                * corners.iter().fold(0.0, |most, each| each.abs().max(most)),
                        ),
                    )
                }
            }
        };
        let has_repeat = || (1..listed.len()).any(|later| listed[..later].contains(&listed[later]));
        let sense = match verdict {
            [true, true] if self.is_refined => {
                return (Handedness::Unknown, Some(Exception::Tangled));
            }
            [true, true] | [false, false] if by_corners == verdict && !has_repeat() => {
                return (Handedness::Unknown, Some(Exception::Shared));
            }
            [true, true] => return (Handedness::Unknown, Some(Exception::Tangled)),
            [false, false] => return (Handedness::Unknown, Some(Exception::Flat)),
            _ if !is_signed => Handedness::Unknown,
            [is_positive, _] => Handedness::of(if is_positive { 1.0 } else { -1.0 }),
        };
        let exception = if is_linear && by_corners == [true; 2] && sense != Handedness::Left {
            let corners = at(&gradients.corners);
            Some(Exception::Distorted(
                (0..nodes.len())
                    .min_by(|&a, &b| corners[a].total_cmp(&corners[b]))
                    .unwrap_or_default(),
            ))
        } else {
            let is_curved = !is_linear && most_displaced(element_type, nodes, STRAIGHT).is_some();
            (by_corners != verdict || is_curved).then_some(Exception::Unmeasurable)
        };
        (sense, exception)
    }
}

/// Whether any is positive, and whether any is negative.
fn signs(jacobians: Jacobians, zero: f64) -> [bool; 2] {
    [1.0, -1.0].map(|sign| jacobians.iter().any(|jacobian| sign * jacobian > zero))
}

/// The position of the mid-side node that lies furthest from the middle of its edge, unless all
/// lie within the part `allowed` of its length. `nodes` are in the order of the file.
pub fn most_displaced(element_type: ElementType, nodes: &[Point], allowed: f64) -> Option<usize> {
    let edges = element_type.mid_sides();
    let displaced =
        (nodes.len() - edges.len()..)
            .zip(edges)
            .filter_map(|(position, &[from, to])| {
                let offset = sub(nodes[position], between(nodes[from], nodes[to], 0.5));
                (largest(offset) > allowed * largest(sub(nodes[to], nodes[from])))
                    .then(|| (length(offset), position))
            });
    displaced
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, position)| position)
}
