//! The numbers by which Gmsh knows the types of elements.

use crate::mesh::Shape;
use crate::wording::count;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ElementType {
    pub shape: Shape,
    /// None for an element whose type is not known.
    pub nodes: u16,
}

/// Each type with its number of nodes: the complete orders, then those with edge nodes only.
#[rustfmt::skip]
const FAMILIES: [(Shape, &[(usize, u16)]); 8] = [
    (Shape::Point, &[(15, 1)]),
    (Shape::Segment, &[
        (1, 2), (8, 3), (26, 4), (27, 5), (28, 6), (62, 7), (63, 8), (64, 9), (65, 10), (66, 11),
    ]),
    (Shape::Triangle, &[
        (2, 3), (9, 6), (21, 10), (23, 15), (25, 21), (42, 28), (43, 36), (44, 45), (45, 55), (46, 66),
        (20, 9), (22, 12), (24, 15), (52, 18), (53, 21), (54, 24), (55, 27), (56, 30),
    ]),
    (Shape::Quadrilateral, &[
        (3, 4), (10, 9), (36, 16), (37, 25), (38, 36), (47, 49), (48, 64), (49, 81), (50, 100), (51, 121),
        (16, 8), (39, 12), (40, 16), (41, 20), (57, 24), (58, 28), (59, 32), (60, 36), (61, 40),
    ]),
    (Shape::Tetrahedron, &[
        (4, 4), (11, 10), (29, 20), (30, 35), (31, 56), (71, 84), (72, 120), (73, 165), (74, 220), (75, 286),
        (137, 16), (32, 22), (33, 28), (79, 34), (80, 40), (81, 46), (82, 52), (83, 58),
    ]),
    (Shape::Hexahedron, &[
        (5, 8), (12, 27), (92, 64), (93, 125), (94, 216), (95, 343), (96, 512), (97, 729), (98, 1000),
        (17, 20), (99, 32), (100, 44), (101, 56), (102, 68), (103, 80), (104, 92), (105, 104),
    ]),
    (Shape::Prism, &[
        (6, 6), (13, 18), (90, 40), (91, 75), (106, 126), (107, 196), (108, 288), (109, 405), (110, 550),
        (18, 15), (111, 24), (112, 33), (113, 42), (114, 51), (115, 60), (116, 69), (117, 78),
    ]),
    (Shape::Pyramid, &[
        (7, 5), (14, 14), (118, 30), (119, 55), (120, 91), (121, 140), (122, 204), (123, 285), (124, 385),
        (19, 13), (125, 21), (126, 29), (127, 37), (128, 45), (129, 53), (130, 61), (131, 69),
    ]),
];

static BY_NUMBER: [Option<ElementType>; 138] = {
    let (mut table, mut family) = ([None; 138], 0);
    while family < FAMILIES.len() {
        let (shape, mut types) = FAMILIES[family];
        while let [(number, nodes), rest @ ..] = types {
            let nodes = *nodes;
            table[*number] = Some(ElementType { shape, nodes });
            types = rest;
        }
        family += 1;
    }
    table
};

/// The ends of the edge of each node after the corners in the second order, as the mesh counts
/// its corners.
#[rustfmt::skip]
pub fn mid_edges(shape: Shape) -> &'static [[usize; 2]] {
    match shape {
        Shape::Triangle => &[[0, 1], [1, 2], [0, 2]],
        Shape::Quadrilateral => &[[0, 1], [1, 2], [2, 3], [0, 3]],
        Shape::Tetrahedron => &[[0, 2], [1, 2], [0, 1], [0, 3], [1, 3], [2, 3]],
        Shape::Pyramid => &[[1, 2], [1, 4], [0, 1], [2, 3], [0, 2], [3, 4], [0, 3], [0, 4]],
        Shape::Prism => &[[3, 4], [3, 5], [0, 3], [4, 5], [1, 4], [2, 5], [0, 1], [0, 2], [1, 2]],
        Shape::Hexahedron => &[
            [4, 5], [4, 7], [0, 4], [5, 6], [1, 5], [6, 7], [2, 6], [3, 7], [0, 1], [0, 3], [1, 2], [2, 3],
        ],
        _ => &[],
    }
}

impl ElementType {
    #[inline]
    pub fn of(number: i64) -> Option<Self> {
        *BY_NUMBER.get(usize::try_from(number).ok()?)?
    }

    /// Whether Gmsh has this type for polygons, cut cells or elements of order 0.
    pub fn is_exotic(number: i64) -> bool {
        matches!(number, 34 | 35 | 67..=70 | 84..=89 | 132..=136 | 138..=140)
    }

    /// Stands for an element of which only the dimension is known.
    pub fn unknown(dimension: i64) -> Self {
        let shape = match dimension {
            1 => Shape::Segment,
            2 => Shape::Triangle,
            3 => Shape::Tetrahedron,
            _ => Shape::Point,
        };
        Self { shape, nodes: 0 }
    }

    #[inline]
    pub fn is_high_order(self) -> bool {
        self.shape.corners() < Some(self.nodes.into())
    }

    /// "a prism of 6 nodes"
    pub fn title(self) -> String {
        format!("a {} of {}", self.shape.name(), count(self.nodes, "node"))
    }
}
