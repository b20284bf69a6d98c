//! The order of corners that Gmsh, Abaqus and VTK share, against that of [`Shape`].
//!
//! There a solid starts with its base, counter-clockwise seen from its top or apex.

use crate::mesh::{Part, Shape};

/// The position in the file of the node that the mesh has at `position`.
#[inline]
pub fn position_in_file(shape: Shape, position: usize) -> usize {
    match (shape, position) {
        (Shape::Tetrahedron, 1..3) => 3 - position,
        (Shape::Pyramid, 0..5) => (position + 4) % 5,
        (Shape::Prism, 0..6) => (position + 3) % 6,
        (Shape::Hexahedron, 0..8) => (position + 4) % 8,
        _ => position,
    }
}

/// Puts the corners of a cell in the mesh's order. Further nodes stay where they are.
#[inline(always)]
pub fn reorder(shape: Shape, nodes: &mut [Part]) {
    match (shape, nodes.len()) {
        (Shape::Tetrahedron, 4..) => nodes.swap(1, 2),
        (Shape::Pyramid, 5..) => nodes[..5].rotate_right(1),
        (Shape::Prism, 6..) => nodes[..6].rotate_right(3),
        (Shape::Hexahedron, 8..) => nodes[..8].rotate_right(4),
        _ => {}
    }
}
