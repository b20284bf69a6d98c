//! Asks memory for what later entities refer to, while the work on this one goes on.
//!
//! Where records stand in no useful order, each step from a solid to its faces and edges misses
//! the cache. These are hints: any index may be given, and no result depends on them.

pub use prefetch_index::prefetch_index as element;

use super::Mesh;

/// How many entities ahead memory must be asked to answer in time.
pub const AHEAD: usize = 16;

/// Prepares for the corners of the faces after `face`.
#[inline(always)]
pub fn after_face(mesh: &Mesh, face: usize) {
    corner_edges(mesh, face + AHEAD);
}

/// Prepares for the corners of the solids after `cell`. Two faces hold all those of a tetrahedron.
#[inline(always)]
pub fn after_solid(mesh: &Mesh, cell: usize) {
    if mesh.faces.len() == 0 || cell + 2 * AHEAD >= mesh.cells.len() {
        return;
    }
    if let [first, second, ..] = mesh.cells.get(cell + 2 * AHEAD) {
        mesh.faces.fetch(first.index());
        mesh.faces.fetch(second.index());
    }
    if let [first, second, ..] = mesh.cells.get(cell + AHEAD) {
        corner_edges(mesh, first.index());
        corner_edges(mesh, second.index());
    }
}

/// Two edges hold all corners of a triangle.
#[inline(always)]
fn corner_edges(mesh: &Mesh, face: usize) {
    if face < mesh.faces.len()
        && let [first, second, ..] = mesh.faces.get(face)
    {
        element(&mesh.edges, first.index());
        element(&mesh.edges, second.index());
    }
}
