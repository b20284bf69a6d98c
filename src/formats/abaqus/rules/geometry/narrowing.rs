//! Which of the shared rules hold for a deck.

use std::sync::LazyLock;

use crate::formats::abaqus::element_type::ElementType;
use crate::mesh::Shape;
use crate::rules::{Narrowing, geometry, names, topology};

/// Only solids and plane elements `are_compared` for overlaps. Where bodies `are_joined` by
/// something other than shared nodes, they may touch and enter each other.
pub fn of(are_compared: bool, are_joined: bool) -> Narrowing {
    let mut skipped = vec![
        names::UNUSED,
        geometry::COINCIDENT_VERTICES,
        geometry::INVERTED_CELL,
        topology::REPEATED_PART,
        topology::COLLAPSED_CELL,
        topology::DUPLICATE_BOUNDARY_CELL,
        topology::DETACHED_BOUNDARY_CELL,
    ];
    if !are_compared {
        skipped.extend([
            topology::DUPLICATE_CELL,
            topology::OVERSHARED_FACE,
            geometry::OVERLAPPING_CELLS,
        ]);
    }
    if are_joined {
        skipped.extend([
            topology::UNJOINED_INTERFACE,
            geometry::INTERSECTING_CELLS,
            topology::HINGED_CELLS,
            topology::DETACHED_PART,
        ]);
    }
    Narrowing::default()
        .skip(&skipped)
        .keep_numbering()
        .mid_edges(mid_edges)
}

/// An overlay is left out of the mesh as a whole, and its nodes have been checked.
pub fn for_overlay(narrowing: Narrowing) -> Narrowing {
    narrowing.skip(&[
        geometry::NON_FINITE_COORDINATE,
        geometry::STRAY_VERTEX,
        topology::HANGING_NODE,
        topology::MISSING_CELL,
    ])
}

fn mid_edges(shape: Shape) -> &'static [[usize; 2]] {
    static ORDERS: LazyLock<[(Shape, Vec<[usize; 2]>); 5]> = LazyLock::new(|| {
        ["S6", "S8", "C3D10", "C3D15", "C3D20"]
            .map(ElementType::named)
            .map(|kind| {
                let in_mesh = |ends: &[usize; 2]| ends.map(|end| kind.position_in_file(end));
                (kind.shape, kind.mid_sides().iter().map(in_mesh).collect())
            })
    });
    let found = ORDERS.iter().find(|(other, _)| *other == shape);
    found.map_or(&[], |(_, order)| order)
}
