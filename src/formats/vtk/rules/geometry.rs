//! Hands a mesh to the shared rules, as lightly as its kind of file asks for.

use super::mesh::Built;
use super::node_order;
use crate::finding::Rule;
use crate::formats::vtk::cell_type::mid_edges;
use crate::formats::vtk::cells::Cells;
use crate::formats::vtk::model::{Dataset, Owner, Piece};
use crate::formats::vtk::origin::PieceOrigin;
use crate::formats::vtk::{DISTORTED_CELL, NODE_ORDER};
use crate::mesh::{Mesh, Shape};
use crate::reading::Context;
use crate::rules::geometry::*;
use crate::rules::names::UNUSED;
use crate::rules::topology::*;
use crate::rules::{MeshChecker, Narrowing};

pub fn check(
    piece: &Piece<'_>,
    cells: &Cells<'_>,
    mut built: Built,
    name: Option<String>,
    context: &mut Context<'_>,
) {
    let origin = PieceOrigin {
        piece,
        cells,
        sources: std::mem::take(&mut built.sources),
    };
    let is_listed = matches!(piece.dataset, Dataset::Unstructured | Dataset::Polygonal);
    if is_listed {
        node_order::check(
            &mut built.mesh,
            &origin,
            &context.options.tolerances,
            &mut context.sink,
        );
    }
    let (narrowing, has_own_points) = (narrowing(piece, &built), has_own_points(&built.mesh));
    let mut checker =
        MeshChecker::new(&mut built.mesh, &origin, context.options).narrowed(narrowing);
    checker.is_incomplete = built.is_incomplete;
    let mut sink = context.sink.fork();
    match is_listed {
        true => checker.check(&mut sink),
        false => checker.check_cells(&mut sink),
    }
    // Skipping the rule would make joints without thickness a fault.
    if has_own_points {
        sink.take(COINCIDENT_VERTICES);
    }
    context.sink.absorb(sink);
    context.note_mesh(&checker, || (name, Vec::new()));
}

fn narrowing(piece: &Piece<'_>, built: &Built) -> Narrowing {
    let deformations = [
        ZERO_SIZE,
        TANGLED_CELL,
        SELF_INTERSECTING_POLYGON,
        OVERLAPPING_CELLS,
        INVERTED_CELL,
    ];
    let is_result = [Owner::Point, Owner::Cell]
        .into_iter()
        .any(|owner| piece.arrays(owner).any(|array| array.head.kind.is_real()));
    let is_input = piece.dataset == Dataset::Unstructured && !is_result;
    let mut narrowing = Narrowing::default()
        .skip(&[DETACHED_BOUNDARY_CELL])
        .mid_edges(mid_edges);
    narrowing = match piece.dataset {
        _ if is_input => narrowing
            .fold_cells(
                |shape, fills_space| {
                    shape == Shape::Pyramid || shape.dimension() == 2 && !fills_space
                },
                DISTORTED_CELL,
            )
            .corner_order_as(NODE_ORDER),
        // Their cells cannot be wrong, and a spacing may be 0.
        Dataset::RectilinearGrid | Dataset::StructuredPoints => {
            narrowing.skip(&deformations).skip(&[NON_FINITE_COORDINATE])
        }
        _ => narrowing
            .fold(&deformations, DISTORTED_CELL)
            .skip(&[UNUSED, COINCIDENT_VERTICES])
            .skip(&whole_mesh_rules()),
    };
    if piece.dataset == Dataset::Polygonal {
        narrowing = narrowing.fold(
            &[
                REPEATED_PART,
                COLLAPSED_CELL,
                DUPLICATE_CELL,
                DUPLICATE_BOUNDARY_CELL,
                OVERSHARED_FACE,
            ],
            DISTORTED_CELL,
        );
    } else if built.chain_dimension.is_some()
        && built.chain_dimension
            == built
                .mesh
                .shapes
                .iter()
                .map(|shape| shape.dimension())
                .max()
    {
        // A chain may run back over itself.
        narrowing = narrowing.fold(&[DUPLICATE_CELL, OVERSHARED_FACE], DISTORTED_CELL);
    }
    if built.mesh.shapes.contains(&Shape::Polyhedron) {
        narrowing = narrowing.skip(&whole_mesh_rules());
    }
    if built.is_reshaped {
        narrowing = narrowing.skip(&[UNUSED]);
    }
    if built.is_reshaped || !is_input {
        narrowing.keep_numbering()
    } else {
        narrowing
    }
}

fn whole_mesh_rules() -> [Rule; 12] {
    [
        INTERSECTING_CELLS,
        SELF_INTERSECTING_SURFACE,
        STRAY_VERTEX,
        SLIVER,
        MISPLACED_MID_NODE,
        HANGING_NODE,
        UNJOINED_INTERFACE,
        MISSING_CELL,
        HOLE_IN_SURFACE,
        FLIPPED_SURFACE_CELL,
        HINGED_CELLS,
        DETACHED_PART,
    ]
}

/// Whether no point is in two cells.
fn has_own_points(mesh: &Mesh) -> bool {
    let mut is_used = vec![false; mesh.points.len()];
    mesh.cells
        .items
        .iter()
        .all(|point| !std::mem::replace(&mut is_used[point.index()], true))
}
