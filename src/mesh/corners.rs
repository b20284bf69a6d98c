//! The corners of a solid in the order of its shape, however the file describes it.

use super::whole::Rings;
use super::{Form, Mesh, Part, Shape};

impl Mesh {
    /// The corners of a solid that is not broken, if it is a tetrahedron.
    #[inline(always)]
    pub fn tetrahedron(&self, cell: usize) -> Option<[u32; 4]> {
        let parts = self.cells.get(cell);
        if self.form == Form::Corners {
            let &[a, b, c, d] = parts
                .first_chunk()
                .filter(|_| self.shapes[cell] == Shape::Tetrahedron)?;
            return Some([a.0, b.0, c.0, d.0]);
        }
        // Four faces that close around two triangles with two vertices in common are all triangles.
        let &[first, second, third, _] = parts else {
            return None;
        };
        let ([a, b, c], other) = (self.triangle(first)?, self.triangle(second)?);
        let is_new = |vertex: u32| u32::from((vertex != a) & (vertex != b) & (vertex != c));
        let is_new = [is_new(other[0]), is_new(other[1]), is_new(other[2])];
        let apex = (other[0] * is_new[0]) | (other[1] * is_new[1]) | (other[2] * is_new[2]);
        (is_new.iter().sum::<u32>() == 1 && self.faces.get(third.index()).len() == 3)
            .then_some([a, b, c, apex])
    }

    /// The corners of a signed face, if it is a triangle.
    #[inline(always)]
    pub fn triangle(&self, face: Part) -> Option<[u32; 3]> {
        let &[first, second, _] = self.faces.get(face.index()) else {
            return None;
        };
        let ([a, b], [c, d]) = (
            self.ends(first.turned_if(face.is_reversed())),
            self.edges[second.index()],
        );
        Some([a, b, if (c.0 == a) | (c.0 == b) { d.0 } else { c.0 }])
    }

    /// The corners of a pyramid, prism or hexahedron that is not broken; the rest of the array is spare.
    pub fn solid_corners(&self, cell: usize) -> Option<[u32; 8]> {
        self.corners_as(self.shapes[cell], cell)
    }

    /// The shape of a cell that is not broken: the one that its edges or faces form, if any.
    pub fn apparent_shape(&self, cell: usize) -> Shape {
        let (shape, parts) = (self.shapes[cell], self.cells.get(cell));
        let faces = |edges: usize| {
            let has_them = |face: &&Part| self.faces.get(face.index()).len() == edges;
            parts.iter().filter(has_them).count()
        };
        match (shape, parts.len()) {
            (Shape::Polygon, 3) => Shape::Triangle,
            (Shape::Polygon, 4) => Shape::Quadrilateral,
            (Shape::Polyhedron, 4..=6) if self.form != Form::Corners => {
                let counts = [faces(3), faces(4)];
                let fits = |shape: &Shape| {
                    shape.face_counts() == Some(counts) && counts[0] + counts[1] == parts.len()
                };
                let solids = [
                    Shape::Tetrahedron,
                    Shape::Pyramid,
                    Shape::Prism,
                    Shape::Hexahedron,
                ];
                solids.into_iter().find(fits).unwrap_or(shape)
            }
            (Shape::Tetrabrick, _) => Shape::Polyhedron,
            _ => shape,
        }
    }

    /// The [`Self::apparent_shape`] of a polygon or solid and its corners, if that has an order for them.
    #[inline]
    pub fn fixed_corners(&self, cell: usize, rings: &mut Rings) -> Option<(Shape, [u32; 8])> {
        let (shape, mut corners) = (self.apparent_shape(cell), [0; 8]);
        match shape {
            Shape::Triangle | Shape::Quadrilateral => {
                let ring = rings.polygon(self, cell).get(..shape.corners()?)?;
                std::iter::zip(&mut corners, ring).for_each(|(corner, part)| *corner = part.0);
            }
            Shape::Tetrahedron => corners[..4].copy_from_slice(&self.tetrahedron(cell)?),
            _ if shape.dimension() == 3 => corners = self.corners_as(shape, cell)?,
            _ => return None,
        }
        Some((shape, corners))
    }

    fn corners_as(&self, shape: Shape, cell: usize) -> Option<[u32; 8]> {
        let parts = self.shaping_parts(cell);
        let mut corners = [0; 8];
        shape.corners()?;
        if self.form == Form::Corners {
            corners
                .iter_mut()
                .zip(parts)
                .for_each(|(corner, part)| *corner = part.0);
            return Some(corners);
        }
        let size = if shape == Shape::Prism { 3 } else { 4 };
        let lid = *parts
            .iter()
            .find(|face| self.faces.get(face.index()).len() == size)?;
        let edges_of = |face: Part| {
            self.faces
                .get(face.index())
                .iter()
                .map(move |edge| self.ends(edge.turned_if(face.is_reversed())))
        };
        let mut ring = [edges_of(lid).next()?[0]; 4];
        for at in 1..size {
            ring[at] = edges_of(lid).find(|ends| ends[0] == ring[at - 1])?[1];
        }
        let across = |vertex: u32| {
            let mut edges = parts.iter().flat_map(|&face| edges_of(face));
            edges
                .find(|ends| ends[0] == vertex && !ring.contains(&ends[1]))
                .map(|ends| ends[1])
        };
        if shape == Shape::Pyramid {
            return Some([
                across(ring[0])?,
                ring[3],
                ring[2],
                ring[1],
                ring[0],
                0,
                0,
                0,
            ]);
        }
        for at in 0..size {
            (corners[at], corners[size + at]) = (ring[at], across(ring[at])?);
        }
        Some(corners)
    }
}
