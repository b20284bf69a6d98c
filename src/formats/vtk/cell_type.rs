//! VTK's types of cell, and what the mesh takes of each.

use super::model::Family;
use crate::mesh::Shape;
use crate::reading::corner_order;

pub const POLYHEDRON: i32 = 42;

#[derive(Clone, Copy)]
pub struct CellType {
    pub number: i32,
    pub name: &'static str,
    pub shape: Shape,
    /// `None` where any number from the corners up will do.
    pub points: Option<usize>,
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// The corners, then any further points.
    Plain,
    /// The corners with x running fastest, then y, then z.
    Rows,
    /// Each point starts a vertex, segment or triangle.
    Chain,
    /// Only the corners are taken, and they do not give the cell's geometry.
    Curved,
    /// Nothing is checked but its references.
    Unchecked,
}

impl CellType {
    #[rustfmt::skip]
    #[inline(always)]
    pub fn of(number: i32) -> Option<Self> {
        use Form::*;
        use Shape::*;
        const BY_DEGREE: [Shape; 7] =
            [Segment, Triangle, Quadrilateral, Tetrahedron, Hexahedron, Prism, Pyramid];
        let (name, shape, points, form) = match number {
            0 => ("empty cell", Point, Some(0), Unchecked),
            1 => ("vertex", Point, Some(1), Plain),
            2 => ("polyvertex", Point, None, Chain),
            3 => ("line", Segment, Some(2), Plain),
            4 => ("polyline", Segment, None, Chain),
            5 => ("triangle", Triangle, Some(3), Plain),
            6 => ("triangle strip", Triangle, None, Chain),
            7 => ("polygon", Polygon, None, Plain),
            8 => ("pixel", Quadrilateral, Some(4), Rows),
            9 => ("quad", Quadrilateral, Some(4), Plain),
            10 => ("tetrahedron", Tetrahedron, Some(4), Plain),
            11 => ("voxel", Hexahedron, Some(8), Rows),
            12 => ("hexahedron", Hexahedron, Some(8), Plain),
            13 => ("wedge", Prism, Some(6), Plain),
            14 => ("pyramid", Pyramid, Some(5), Plain),
            15 => ("pentagonal prism", Polyhedron, Some(10), Curved),
            16 => ("hexagonal prism", Polyhedron, Some(12), Curved),
            21 => ("quadratic edge", Segment, Some(3), Plain),
            22 => ("quadratic triangle", Triangle, Some(6), Plain),
            23 => ("quadratic quad", Quadrilateral, Some(8), Plain),
            24 => ("quadratic tetrahedron", Tetrahedron, Some(10), Plain),
            25 => ("quadratic hexahedron", Hexahedron, Some(20), Plain),
            26 => ("quadratic wedge", Prism, Some(15), Plain),
            27 => ("quadratic pyramid", Pyramid, Some(13), Plain),
            28 => ("biquadratic quad", Quadrilateral, Some(9), Plain),
            29 => ("triquadratic hexahedron", Hexahedron, Some(27), Plain),
            30 => ("quadratic-linear quad", Quadrilateral, Some(6), Plain),
            31 => ("quadratic-linear wedge", Prism, Some(12), Plain),
            32 => ("biquadratic-quadratic wedge", Prism, Some(18), Plain),
            33 => ("biquadratic-quadratic hexahedron", Hexahedron, Some(24), Plain),
            34 => ("biquadratic triangle", Triangle, Some(7), Plain),
            35 => ("cubic line", Segment, Some(4), Plain),
            36 => ("quadratic polygon", Polygon, None, Curved),
            37 => ("triquadratic pyramid", Pyramid, Some(19), Plain),
            41 => ("convex point set", Polyhedron, None, Curved),
            POLYHEDRON => ("polyhedron", Polyhedron, None, Curved),
            51..=56 | 60..=67 => ("parametric cell", Point, None, Unchecked),
            68..=74 => ("Lagrange cell", BY_DEGREE[number as usize - 68], None, Curved),
            75..=81 => ("Bézier cell", BY_DEGREE[number as usize - 75], None, Curved),
            _ => return None,
        };
        Some(Self { number, name, shape, points, form })
    }

    /// The number of the type that VTK gives a cell of polygonal data.
    pub fn implied(family: Family, points: usize) -> i32 {
        match (family, points) {
            (Family::Vertices, _) => 2,
            (Family::Lines, 2) => 3,
            (Family::Lines, _) => 4,
            (Family::Strips, _) => 6,
            (_, 3) => 5,
            (_, 4) => 9,
            _ => 7,
        }
    }

    pub fn allows(self, points: usize) -> bool {
        match (self.points, self.form) {
            (Some(due), _) => points == due,
            (None, Form::Curved) => points >= self.shape.corners().unwrap_or_default(),
            _ => true,
        }
    }

    /// The position in the file of the point that the mesh has at `position`.
    pub fn position_in_file(self, position: usize) -> usize {
        let position = corner_order::position_in_file(self.shape, position);
        position ^ usize::from(self.form == Form::Rows && position % 4 >= 2)
    }
}

/// The ends of the edge of each mid-edge point, as positions in the order of [`Shape`].
#[rustfmt::skip]
pub fn mid_edges(shape: Shape) -> &'static [[usize; 2]] {
    match shape {
        Shape::Triangle => &[[0, 1], [1, 2], [2, 0]],
        Shape::Quadrilateral => &[[0, 1], [1, 2], [2, 3], [3, 0]],
        Shape::Tetrahedron => &[[0, 2], [2, 1], [1, 0], [0, 3], [2, 3], [1, 3]],
        Shape::Pyramid => &[[1, 2], [2, 3], [3, 4], [4, 1], [1, 0], [2, 0], [3, 0], [4, 0]],
        Shape::Prism => &[[3, 4], [4, 5], [5, 3], [0, 1], [1, 2], [2, 0], [3, 0], [4, 1], [5, 2]],
        Shape::Hexahedron => &[
            [4, 5], [5, 6], [6, 7], [7, 4], [0, 1], [1, 2], [2, 3], [3, 0], [4, 0], [5, 1], [6, 2], [7, 3],
        ],
        _ => &[],
    }
}
