//! The shapes of cells, and the order of their corners.

/// The shape of a cell.
///
/// The corners of a right-handed solid run so that [`Shape::sides`] face outward: a prism's or
/// hexahedron's top counter-clockwise from above and then the corners below them, a pyramid's apex
/// and then its base counter-clockwise from there, a tetrahedron's first three clockwise from its last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    #[default]
    Point,
    Segment,
    Triangle,
    Quadrilateral,
    Polygon,
    Tetrahedron,
    Pyramid,
    Prism,
    Hexahedron,
    /// A hexahedron with one corner cut off through its three neighbours.
    Tetrabrick,
    Polyhedron,
}

impl Shape {
    pub const COUNT: usize = Self::Polyhedron as usize + 1;

    #[inline]
    pub fn dimension(self) -> u8 {
        match self {
            Self::Point => 0,
            Self::Segment => 1,
            Self::Triangle | Self::Quadrilateral | Self::Polygon => 2,
            _ => 3,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Segment => "segment",
            Self::Triangle => "triangle",
            Self::Quadrilateral => "quadrilateral",
            Self::Polygon => "polygon",
            Self::Tetrahedron => "tetrahedron",
            Self::Pyramid => "pyramid",
            Self::Prism => "prism",
            Self::Hexahedron => "hexahedron",
            Self::Tetrabrick => "tetrabrick",
            Self::Polyhedron => "polyhedron",
        }
    }

    /// The number of corners, for the shapes that have an order for them.
    #[inline]
    pub fn corners(self) -> Option<usize> {
        // Plain numbers compile to a table, and options to a jump for each cell.
        let corners = match self {
            Self::Point => 1,
            Self::Segment => 2,
            Self::Triangle => 3,
            Self::Quadrilateral | Self::Tetrahedron => 4,
            Self::Pyramid => 5,
            Self::Prism => 6,
            Self::Hexahedron => 8,
            Self::Polygon | Self::Tetrabrick | Self::Polyhedron => 0,
        };
        (corners > 0).then_some(corners)
    }

    /// An order of a cell's `corners` in which it has the other handedness and its first corner.
    pub fn mirrored(self, corners: usize) -> Option<Vec<usize>> {
        Some(match self {
            Self::Triangle | Self::Quadrilateral | Self::Polygon => {
                (0..corners).map(|at| (corners - at) % corners).collect()
            }
            Self::Tetrahedron => vec![0, 1, 3, 2],
            Self::Pyramid => vec![0, 1, 4, 3, 2],
            Self::Prism => vec![0, 2, 1, 3, 5, 4],
            Self::Hexahedron => vec![0, 3, 2, 1, 4, 7, 6, 5],
            Self::Point | Self::Segment | Self::Tetrabrick | Self::Polyhedron => return None,
        })
    }

    /// The corners of each side; a solid's run counter-clockwise seen from outside.
    pub fn sides(self) -> &'static [&'static [usize]] {
        match self {
            Self::Segment => &[&[0], &[1]],
            Self::Triangle => &[&[0, 1], &[1, 2], &[2, 0]],
            Self::Quadrilateral => &[&[0, 1], &[1, 2], &[2, 3], &[3, 0]],
            Self::Tetrahedron => &[&[0, 1, 2], &[0, 3, 1], &[1, 3, 2], &[0, 2, 3]],
            Self::Pyramid => &[
                &[1, 4, 3, 2],
                &[0, 1, 2],
                &[0, 2, 3],
                &[0, 3, 4],
                &[0, 4, 1],
            ],
            Self::Prism => &[
                &[0, 1, 2],
                &[3, 5, 4],
                &[0, 3, 4, 1],
                &[1, 4, 5, 2],
                &[2, 5, 3, 0],
            ],
            Self::Hexahedron => &[
                &[0, 1, 2, 3],
                &[4, 7, 6, 5],
                &[0, 4, 5, 1],
                &[1, 5, 6, 2],
                &[2, 6, 7, 3],
                &[3, 7, 4, 0],
            ],
            Self::Point | Self::Polygon | Self::Tetrabrick | Self::Polyhedron => &[],
        }
    }

    /// The corners at the ends of each edge of a polygon or solid. A solid gives each edge twice.
    pub fn edges(self) -> impl Iterator<Item = [usize; 2]> {
        let ring = |side: &&'static [usize]| {
            let side = *side;
            let edges = if side.len() > 2 {
                side.len()
            } else {
                side.len() - 1
            };
            (0..edges).map(move |at| [side[at], side[(at + 1) % side.len()]])
        };
        self.sides().iter().flat_map(ring)
    }

    /// Each edge once, with its lower corner first, in ascending order.
    pub fn distinct_edges(self) -> Vec<[usize; 2]> {
        let mut edges: Vec<_> = self.edges().map(|[a, b]| [a.min(b), a.max(b)]).collect();
        edges.sort_unstable();
        edges.dedup();
        edges
    }

    /// How many triangles and quadrilaterals bound a solid of fixed shape.
    pub fn face_counts(self) -> Option<[usize; 2]> {
        match self {
            Self::Tetrahedron => Some([4, 0]),
            Self::Pyramid => Some([4, 1]),
            Self::Prism => Some([2, 3]),
            Self::Hexahedron => Some([0, 6]),
            Self::Tetrabrick => Some([4, 3]),
            _ => None,
        }
    }

    /// Each corner of a solid with three neighbours whose determinant is positive if it is right-handed.
    pub fn corner_frames(self) -> &'static [[usize; 4]] {
        match self {
            Self::Tetrahedron => &[[0, 2, 1, 3]],
            Self::Pyramid => &[[1, 2, 4, 0], [2, 3, 1, 0], [3, 4, 2, 0], [4, 1, 3, 0]],
            Self::Prism => &[
                [0, 2, 1, 3],
                [1, 0, 2, 4],
                [2, 1, 0, 5],
                [3, 4, 5, 0],
                [4, 5, 3, 1],
                [5, 3, 4, 2],
            ],
            Self::Hexahedron => &[
                [0, 3, 1, 4],
                [1, 0, 2, 5],
                [2, 1, 3, 6],
                [3, 2, 0, 7],
                [4, 5, 7, 0],
                [5, 6, 4, 1],
                [6, 7, 5, 2],
                [7, 4, 6, 3],
            ],
            _ => &[],
        }
    }
}
