//! The corners of polygons and of sides in order round them, however a file describes its cells.

use crate::mesh::{Form, Kind, Mesh, Part, Shape};

/// Memory that is used again for each ring.
#[derive(Default)]
pub struct Rings {
    edges: Vec<[u32; 2]>,
    corners: Vec<Part>,
}

/// A polyhedron that lists only its corners has no sides to go by.
pub fn has_known_sides(mesh: &Mesh, cell: usize) -> bool {
    let shape = mesh.shapes[cell];
    mesh.form != Form::Corners || shape.corners().is_some() || shape == Shape::Polygon
}

/// Whether a cell has no more sides, and those no more corners, than a quadrilateral or hexahedron.
pub fn has_fixed_shape(mesh: &Mesh, cell: usize) -> bool {
    let (shape, parts) = (mesh.shapes[cell], mesh.cells.get(cell));
    let is_small = |face: &Part| mesh.faces.get(face.index()).len() <= 4;
    shape.corners().is_some()
        || shape.dimension() == 2 && parts.len() <= 4
        || mesh.form != Form::Corners
            && shape.dimension() == 3
            && parts.len() <= 6
            && parts.iter().all(is_small)
}

impl Rings {
    /// The corners of a cell of two dimensions. Of one with holes, those of one loop.
    #[inline]
    pub fn polygon<'a>(&'a mut self, mesh: &'a Mesh, cell: usize) -> &'a [Part] {
        if mesh.form == Form::Corners {
            mesh.shaping_parts(cell)
        } else {
            self.chain(mesh, mesh.cells.get(cell), false)
        }
    }

    /// The corners of the side that a cell lists as `part`, where cells list faces or edges.
    pub fn listed_side(&mut self, mesh: &Mesh, kind: Kind, part: Part) -> &[Part] {
        self.corners.clear();
        match kind {
            Kind::Face => match mesh.triangle(part) {
                Some(corners) => self.corners.extend(corners.map(Part)),
                None => return self.chain(mesh, mesh.faces.get(part.index()), part.is_reversed()),
            },
            Kind::Edge => self.corners.extend(mesh.ends(part).map(Part)),
            _ => self.corners.push(part),
        }
        &self.corners
    }

    /// Gives the sides of a cell that is not broken, all in one sense, but none that has collapsed.
    #[inline]
    pub fn for_each_side(&mut self, mesh: &Mesh, cell: usize, mut visit: impl FnMut(&[Part])) {
        let (shape, parts) = (mesh.shapes[cell], mesh.shaping_parts(cell));
        let kind = mesh.form.part_kind(shape.dimension());
        if kind != Kind::Vertex {
            for &part in parts {
                visit(self.listed_side(mesh, kind, part));
            }
        } else if shape.dimension() == 2 {
            for (at, &from) in parts.iter().enumerate() {
                let to = *parts.get(at + 1).unwrap_or(&parts[0]);
                if from != to {
                    visit(&[from, to]);
                }
            }
        } else {
            for side in shape.sides() {
                let (mut ring, mut length) = ([Part::MISSING; 4], 0);
                let mut previous = parts[side[side.len() - 1]];
                for corner in side.iter().map(|&position| parts[position]) {
                    ring[length] = corner;
                    let is_new = corner != std::mem::replace(&mut previous, corner);
                    length += usize::from(is_new || side.len() == 1);
                }
                if length >= usize::from(shape.dimension()) {
                    visit(&ring[..length]);
                }
            }
        }
    }

    /// Gives the edges of a cell that is not broken; those of a solid twice.
    pub fn for_each_edge(&mut self, mesh: &Mesh, cell: usize, mut visit: impl FnMut(u32, u32)) {
        self.for_each_side(mesh, cell, |ring| {
            edges(ring).for_each(|[from, to]| visit(from.0, to.0));
        });
    }

    fn chain(&mut self, mesh: &Mesh, edges: &[Part], is_reversed: bool) -> &[Part] {
        self.edges.clear();
        self.corners.clear();
        let directed = |edge: &Part| mesh.ends(edge.turned_if(is_reversed));
        self.edges.extend(edges.iter().map(directed));
        let mut next = self.edges.first().copied();
        self.edges.sort_unstable();
        while let Some([from, to]) = next.filter(|_| self.corners.len() < edges.len()) {
            self.corners.push(Part(from));
            let onward = self.edges.binary_search_by_key(&to, |edge| edge[0]).ok();
            next = (onward.map(|at| self.edges[at])).filter(|_| to != self.corners[0].0);
        }
        &self.corners
    }
}

/// The edges round a ring; two corners have only one.
#[inline]
pub fn edges<T: Copy>(ring: &[T]) -> impl Iterator<Item = [T; 2]> + Clone {
    let count = ring.len() - usize::from(ring.len() == 2);
    (0..count).map(|at| [ring[at], *ring.get(at + 1).unwrap_or(&ring[0])])
}
