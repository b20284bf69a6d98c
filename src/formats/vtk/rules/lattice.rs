//! Structured datasets: their dimensions against their points and axes, and their mesh.

use super::counts::{Tally, report_own_count};
use super::mesh::Built;
use crate::finding::{Draft, Sink};
use crate::formats::vtk::model::{Array, Dataset, Owner, Piece, Value};
use crate::formats::vtk::{DISTORTED_CELL, UNPORTABLE};
use crate::memory;
use crate::mesh::{Health, Shape};
use crate::reading::{Context, Count, corner_order};
use crate::rules::syntax::{COUNT_MISMATCH, MALFORMED_RECORD};
use crate::rules::{file, geometry, quality};
use crate::wording::{count, real};

const AXES: [&str; 3] = ["X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES"];

/// A mesh that only a few numbers describe is built up to this size, or that of its data.
const MOST_IMPLIED_POINTS: u64 = 1 << 21;

/// Settles the number of `points`, and gives that of the cells.
pub fn check(piece: &Piece<'_>, points: &mut Tally, sink: &mut Sink) -> Tally {
    let lattice = &piece.lattice;
    let (Some(dimensions), Some(due)) = (lattice.dimensions, lattice.count(Owner::Point)) else {
        if !piece.is_damaged {
            sink.report(MALFORMED_RECORD, || {
                Draft::new(piece.heading, "the dataset has no DIMENSIONS")
                    .help("write the number of points along each axis")
            });
        }
        *points = Tally::default();
        return Tally::default();
    };
    let tally = |value, is_sure| {
        Tally::of(
            Count {
                value,
                span: dimensions.span,
            },
            is_sure,
        )
    };
    let fits = match piece.dataset {
        Dataset::StructuredGrid
            if points
                .numbers
                .first()
                .is_some_and(|_| !points.numbers.contains(&due)) =>
        {
            sink.report(COUNT_MISMATCH, || {
                Draft::new(dimensions.span, format!("DIMENSIONS gives {}, but the grid has {}", count(due, "point"), points.numbers[0]))
                    .related_if(points.span, "counted here")
                    .help("write the number of points along each axis, which is one more than that of the cells")
            });
            points.numbers.push(due);
            points.is_sure = false;
            false
        }
        Dataset::StructuredGrid => {
            points.is_sure &= points.sure() == Some(due);
            true
        }
        Dataset::RectilinearGrid => {
            let fits = check_axes(piece, dimensions, sink);
            *points = if fits {
                tally(due, true)
            } else {
                Tally::default()
            };
            fits
        }
        _ => {
            for (name, _) in [("ORIGIN", lattice.origin), ("SPACING", lattice.spacing)]
                .into_iter()
                .filter(|entry| entry.1.is_none() && !piece.is_damaged)
            {
                sink.report_once(UNPORTABLE, "placement", || {
                    Draft::new(piece.heading, format!("the dataset has no {name}, for which only VTK's own reader has a default")).help("write both `ORIGIN` and `SPACING`")
                });
            }
            *points = tally(due, true);
            true
        }
    };
    lattice
        .count(Owner::Cell)
        .filter(|_| fits)
        .map_or_else(Tally::default, |cells| tally(cells, true))
}

/// Whether each axis has the length that the dimensions give it.
fn check_axes(piece: &Piece<'_>, dimensions: Count<[u64; 3]>, sink: &mut Sink) -> bool {
    let mut fits = true;
    for ((axis, due), name) in piece.lattice.axes.iter().zip(dimensions.value).zip(AXES) {
        let len = axis.as_ref().map_or(Some(0), |axis| axis.len);
        let stated = axis.as_ref().and_then(|axis| axis.head.tuples);
        match (axis, stated, len) {
            (Some(axis), Some(stated), Some(len)) if len != stated.value => {
                report_own_count(
                    axis,
                    stated,
                    "coordinate",
                    (len == due).then_some("DIMENSIONS agrees with the values"),
                    sink,
                );
            }
            // An axis that has lost its heading has made the one before it too long.
            (None, ..) if piece.is_damaged || !fits => {}
            (_, _, Some(len)) if len != due => sink.report_once(COUNT_MISMATCH, "axis", || {
                Draft::new(
                    dimensions.span,
                    format!(
                        "DIMENSIONS gives {} along an axis, but the file has {len} {name}",
                        count(due, "point")
                    ),
                )
                .related_if(stated.map(|stated| stated.span), "counted here")
                .help("write the number of points along each axis, and as many coordinates")
            }),
            (Some(axis), ..) => check_course(axis, sink),
            _ => {}
        }
        fits &= len == Some(due);
    }
    fits
}

fn check_course(axis: &Array<'_, f64>, sink: &mut Sink) {
    let (values, title) = (&axis.values, &axis.head.title);
    let rises = values.first() < values.last();
    if let Some(at) = values.iter().position(|value| !value.is_finite()) {
        if values[at].to_bits() != f64::LOST.to_bits() {
            sink.report(geometry::NON_FINITE_COORDINATE, || {
                Draft::new(
                    axis.span(at),
                    format!("value {at} of {title} is {}", values[at]),
                )
                .help("give it a finite place")
            });
        }
    } else if let Some(at) = values
        .windows(2)
        .position(|pair| pair[0] == pair[1] || (pair[0] < pair[1]) != rises)
    {
        sink.report_once(DISTORTED_CELL, "axis", || {
            let message = format!(
                "{title} goes from {} to {}, so that a layer of cells is flat or turned",
                real(values[at]),
                real(values[at + 1])
            );
            Draft::new(axis.span(at + 1), message)
                .help("let the coordinates of an axis only rise, or only fall")
        });
    }
}

/// The mesh of a structured grid; that of the other two kinds only if its figures are wanted.
pub fn build(piece: &Piece<'_>, points: &Tally, context: &mut Context<'_>) -> Option<Built> {
    let (lattice, number) = (&piece.lattice, points.sure().filter(|&number| number > 0)?);
    let sizes = lattice.dimensions?.value.map(|size| size as usize);
    let place = |point: usize| {
        [
            point % sizes[0],
            point / sizes[0] % sizes[1],
            point / sizes[0] / sizes[1],
        ]
    };
    let mut built = if let Some(listed) = &piece.points {
        Built::with_points(listed.values.as_chunks().0.iter().copied())
    } else if !context.options.stats && !quality::is_wanted(&context.sink) {
        return None;
    } else if number
        > piece
            .data
            .iter()
            .flat_map(|data| &data.arrays)
            .filter_map(Array::tuples)
            .fold(MOST_IMPLIED_POINTS, |most, held| most.max(2 * held))
            .min(context.options.limits.entities.min(i32::MAX as u64))
    {
        context.sink.report(file::NOT_CHECKED, || {
            Draft::new(piece.heading, format!("the lattice has {number} points, far more than the file holds values, and is not measured")).help("its cells are all boxes")
        });
        return None;
    } else {
        memory::require(number as usize, 2 * size_of::<[f64; 3]>());
        let coordinate = |axis: usize, step: usize| match &lattice.axes[axis] {
            Some(listed) => listed.values.get(step).copied().unwrap_or_default(),
            None => {
                lattice.origin.unwrap_or_default()[axis]
                    + step as f64 * lattice.spacing.unwrap_or([1.0; 3])[axis]
            }
        };
        Built::with_points(
            (0..number as usize)
                .map(|point| [0, 1, 2].map(|axis| coordinate(axis, place(point)[axis]))),
        )
    };
    let strides = [1, sizes[0], sizes[0] * sizes[1]];
    let axes: Vec<usize> = (0..3).filter(|&axis| sizes[axis] > 1).collect();
    let shape = [
        Shape::Point,
        Shape::Segment,
        Shape::Quadrilateral,
        Shape::Hexahedron,
    ][axes.len()];
    let step = |position: usize| {
        let corner = corner_order::position_in_file(shape, position);
        let bits = corner ^ (corner >> 1 & 1);
        axes.iter()
            .enumerate()
            .map(|(bit, &axis)| (bits >> bit & 1) * strides[axis])
            .sum()
    };
    let steps: Vec<usize> = (0..1 << axes.len()).map(step).collect();
    let firsts = (0..number as usize).filter(|&point| {
        axes.iter()
            .all(|&axis| place(point)[axis] + 1 < sizes[axis])
    });
    for (cell, first) in firsts.enumerate() {
        built.add(
            shape,
            steps.iter().map(|step| (first + step) as i32),
            Health::Sound,
            [cell, first],
        );
    }
    Some(built)
}
