//! What the shared rules have learnt about a surface, for the rules of a format.

use crate::mesh::Mesh;
use crate::mesh::whole::closed::{self, ClosedSheet, Rim};
use crate::mesh::whole::gaps::Gap;
use crate::mesh::whole::{Boundary, Sheets, Standing};

/// Cells that are broken take no part in it; those without area still join their neighbours.
pub struct Surface {
    /// The edges of one cell only.
    pub boundary: Boundary,
    /// Among much else, the edges of more than two cells.
    pub sheets: Sheets,
    /// The free edges round the holes that have been reported, in order.
    pub hole_edges: Vec<usize>,
    standings: Vec<Standing>,
}

impl Surface {
    pub(super) fn new(
        standings: Vec<Standing>,
        boundary: Boundary,
        sheets: Sheets,
        holes: &[Gap],
    ) -> Self {
        let mut hole_edges: Vec<usize> =
            holes.iter().flat_map(|hole| &hole.sides).copied().collect();
        hole_edges.sort_unstable();
        Self {
            boundary,
            sheets,
            hole_edges,
            standings,
        }
    }

    /// The rims, but for those of the holes that have been reported.
    pub fn rims(&self, mesh: &Mesh) -> Vec<Rim> {
        closed::rims(mesh, &self.boundary, |side| {
            self.hole_edges.binary_search(&side).is_err()
        })
    }

    pub fn closed_sheets(&self, mesh: &Mesh) -> Vec<ClosedSheet> {
        closed::sheets(mesh, &self.standings, &self.sheets, &self.boundary)
    }
}
