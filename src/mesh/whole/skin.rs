//! The free sides of a mesh with their outward normals and the heights of their cells.

use super::body::{area, volume};
use super::boundary::{self, present};
use super::facet::Facet;
use super::{Boundary, Rings, Space, Standing};
use crate::mesh::vector::{cross, dot, length, sub, unit};
use crate::mesh::{Mesh, Part, Point};
use crate::parallel;

/// A mesh with its boundary measured.
pub struct Skin<'a> {
    pub mesh: &'a Mesh,
    pub space: Space<'a>,
    pub standings: &'a [Standing],
    pub boundary: &'a Boundary,
    /// Whether the cells are polygons that fill no common plane.
    pub is_surface: bool,
    /// None for the sides of cells that are left out.
    measures: Vec<Option<Measures>>,
}

#[derive(Clone, Copy)]
pub struct Measures {
    /// Away from the cell, and for an edge in the plane of the cell.
    pub normal: Point,
    /// The cell's size over that of the side.
    pub height: f64,
    /// Whether the corners of a face run clockwise seen from outside.
    pub is_turned: bool,
}

impl<'a> Skin<'a> {
    pub fn new(
        mesh: &'a Mesh,
        space: Space<'a>,
        standings: &'a [Standing],
        boundary: &'a Boundary,
        is_surface: bool,
    ) -> Self {
        // A cell may have very many sides, so it is measured once for those that follow each other.
        let measure = |rings: &mut Rings, last: &mut (usize, Point, f64), side: usize| {
            let (cell, ring) = (boundary.cell(side), boundary.corners.get(side));
            if standings[cell] <= Standing::LeftOut {
                return None;
            }
            if last.0 != cell {
                *last = match mesh.shapes[cell].dimension() {
                    2 => (cell, area(&space, rings.polygon(mesh, cell)), 0.0),
                    _ => (cell, [0.0; 3], volume(mesh, &space, rings, cell)),
                };
            }
            let (_, cell_area, cell_volume) = *last;
            let (outward, size, side_size) = if let [from, to] = ring {
                let along = sub(space.point(to.0), space.point(from.0));
                (cross(along, cell_area), length(cell_area), length(along))
            } else {
                let area = area(&space, ring);
                (area, cell_volume, length(area))
            };
            let measures = Measures {
                normal: unit(outward).map(|x| x * size.signum()),
                height: size.abs() / side_size,
                is_turned: size < 0.0,
            };
            (measures.height.is_normal() && measures.normal[0].is_finite()).then_some(measures)
        };
        let pieces = parallel::map_ranges(boundary.len(), |sides| {
            let (mut rings, mut last) = (Rings::default(), (usize::MAX, [0.0; 3], 0.0));
            sides
                .map(|side| measure(&mut rings, &mut last, side))
                .collect::<Vec<_>>()
        });
        Self {
            mesh,
            space,
            standings,
            boundary,
            is_surface,
            measures: pieces.concat(),
        }
    }

    /// None for a side that is not judged.
    pub fn measures(&self, side: usize) -> Option<&Measures> {
        self.measures[side].as_ref()
    }

    /// Makes `facet` a free side, and gives the height of its cell.
    pub(super) fn load(&self, facet: &mut Facet, side: usize) -> Option<f64> {
        let measures = self.measures(side)?;
        facet
            .load(&self.space, self.boundary.corners.get(side))
            .normal = measures.normal;
        Some(measures.height)
    }

    pub fn is_straight(&self, cell: usize) -> bool {
        self.standings[cell] == Standing::Straight
    }

    /// Whether the cells were written each on vertices of its own, where `merged` gives the first
    /// vertex at the place of each: some free sides are twins and none is shared, or most are twins.
    pub fn is_cell_by_cell(&self, merged: &[u32]) -> bool {
        let (mut keys, mut ring) = (Vec::new(), Vec::new());
        for (side, corners) in self.boundary.corners.iter().enumerate() {
            ring.clear();
            ring.extend(corners.iter().map(|corner| Part(merged[corner.index()])));
            ring.sort_unstable();
            keys.push((boundary::side_key(&ring).0, side as u32));
        }
        parallel::sort_by_key(&mut keys, |&key| key);
        let normal = |side: u32| Some(self.measures(side as usize)?.normal);
        let face_each_other = |pair: &[(_, u32)]| {
            let normals = normal(pair[0].1).zip(normal(pair[1].1));
            self.is_surface || normals.is_some_and(|(a, b)| dot(a, b) < 0.0)
        };
        let alike = keys.chunk_by(|a, b| a.0 == b.0);
        let twins = alike.filter(|alike| alike.windows(2).any(face_each_other));
        let twins: usize = twins.map(<[_]>::len).sum();
        twins > 0
            && (!self.is_surface && 2 * twins > keys.len() || self.count_sides() == keys.len())
    }

    fn count_sides(&self) -> usize {
        let (mut rings, mut count) = (Rings::default(), 0);
        for cell in present(self.standings, 0..self.standings.len()) {
            rings.for_each_side(self.mesh, cell, |_| count += 1);
        }
        count
    }
}
