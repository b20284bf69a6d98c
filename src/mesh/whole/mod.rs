//! The mesh as a whole: its boundary and parts, and where cells that share no side meet.
//!
//! Only the cells of the highest dimension count here, by their corners.

mod body;
mod boundary;
mod box_tree;
pub mod closed;
pub mod crossings;
mod facet;
pub mod gaps;
mod interior;
mod intersection;
pub mod overlaps;
mod rings;
pub mod screen;
mod sheets;
mod shells;
mod skin;
mod space;
pub mod strays;
pub mod touches;

pub use body::{area, least_height, swept_area, volume};
pub use boundary::{Boundary, Parts, side_key};
pub use box_tree::Search;
pub use rings::{Rings, has_fixed_shape};
pub use sheets::Sheets;
pub use shells::Shells;
pub use skin::Skin;
pub use space::Space;

use super::{Health, Kind, Mesh, Shape};
use crate::parallel::{self, ENTITIES_PER_PIECE};

/// How far a cell takes part in the checks of the whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// It has a lower dimension, or its sides are not known.
    Absent,
    /// It joins its neighbours, but its shape is unknown or already reported.
    LeftOut,
    /// Its corners can be trusted, but not that its sides run straight between them.
    Curved,
    Straight,
}

/// The standing of each cell, by its health.
pub fn standings(mesh: &Mesh, dimension: u8) -> Vec<Standing> {
    let of = |(cell, (shape, health)): (usize, (&Shape, &Health))| match health {
        _ if shape.dimension() != dimension => Standing::Absent,
        Health::Sound if shape.corners().is_some() => Standing::Straight,
        Health::Broken => Standing::Absent,
        _ if !rings::has_known_sides(mesh, cell) => Standing::Absent,
        Health::Sound => Standing::Straight,
        Health::Unmeasurable if is_of_high_order(mesh, cell) => Standing::Curved,
        _ => Standing::LeftOut,
    };
    let mut standings = vec![Standing::Straight; mesh.shapes.len()];
    parallel::map_chunks_mut(&mut standings, ENTITIES_PER_PIECE, |first, piece| {
        let shapes = &mesh.shapes[first..][..piece.len()];
        let cells = shapes.iter().zip(&mesh.health[Kind::Cell][first..]);
        let is_alike =
            |(shape, health): (&Shape, &Health)| (*shape == shapes[0]) & (*health == Health::Sound);
        if cells.clone().fold(true, |all, cell| all & is_alike(cell)) {
            return piece.fill(of((first, (&shapes[0], &Health::Sound))));
        }
        (piece.iter_mut().zip((first..).zip(cells)))
            .for_each(|(standing, cell)| *standing = of(cell));
    });
    standings
}

/// Whether a cell that is not broken has further nodes, and a place for each of its corners.
pub fn is_of_high_order(mesh: &Mesh, cell: usize) -> bool {
    let corners = mesh.shaping_parts(cell);
    let is_placed =
        |corner: &super::Part| mesh.health[Kind::Vertex][corner.index()] == Health::Sound;
    corners.len() < mesh.cells.get(cell).len() && corners.iter().all(is_placed)
}

/// The free sides and the parts of the cells of one dimension that are not broken.
pub fn free_sides_and_parts(mesh: &Mesh, dimension: u8) -> (Boundary, Parts) {
    let standings = standings(mesh, dimension);
    let boundary = if dimension == 2 {
        Sheets::find(mesh, &standings).1
    } else {
        Boundary::find(mesh, dimension, &standings)
    };
    let parts = boundary.parts(mesh, &standings);
    (boundary, parts)
}
