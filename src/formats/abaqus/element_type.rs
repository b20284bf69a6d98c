//! What the name of an element type says about its nodes.

use crate::mesh::Shape;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Family {
    Solid,
    /// Plane stress, plane strain and axisymmetric solids, which lie in z = 0.
    Plane,
    /// Shells, membranes and rigid surfaces, which have no sign.
    Surface,
    Truss,
    /// A further node may give the orientation.
    Beam,
    /// Cohesive elements, continuum shells and pyramids, whose shape is not judged.
    Unshaped,
    #[default]
    Unlisted,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ElementType {
    pub family: Family,
    pub shape: Shape,
    /// `None` where only the solver knows the number.
    pub nodes: Option<usize>,
    /// Whether it is linear with one integration point, at its centre.
    pub is_reduced: bool,
    pub is_rigid: bool,
}

const STEMS: [(&[&str], Family); 6] = [
    (&["C3D", "DC3D", "AC3D"], Family::Solid),
    (
        &["CPS", "CPE", "CAX", "DC2D", "DCAX", "AC2D"],
        Family::Plane,
    ),
    (&["S", "DS", "M3D", "SFM3D", "R3D"], Family::Surface),
    (&["T2D", "T3D", "DC1D"], Family::Truss),
    (&["B", "PIPE"], Family::Beam),
    (&["COH2D", "COHAX", "COH3D", "SC"], Family::Unshaped),
];

impl ElementType {
    /// The type of this name, which is in capitals.
    pub fn named(name: &str) -> Self {
        let stems = STEMS.iter();
        let mut stems = stems.flat_map(|(stems, family)| stems.iter().map(|stem| (*stem, *family)));
        let listed =
            stems.find_map(|(stem, family)| Self::listed(stem, family, name.strip_prefix(stem)?));
        listed.unwrap_or_default()
    }

    fn listed(stem: &str, family: Family, rest: &str) -> Option<Self> {
        use Family::{Beam, Plane, Solid, Surface, Truss, Unshaped};
        let (count, letters) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
        let count: usize = count.parse().ok()?;
        let (family, shape, nodes) = match (family, count) {
            (Solid, _) if letters.starts_with('V') => return None,
            (Solid, 5) => (Unshaped, Shape::Pyramid, count),
            (Solid, 4 | 10) => (family, Shape::Tetrahedron, count),
            (Solid, 6 | 15) => (family, Shape::Prism, count),
            (Solid, 8 | 20) => (family, Shape::Hexahedron, count),
            (Plane | Surface, 3 | 6) => (family, Shape::Triangle, count),
            (Plane | Surface, 4 | 8) => (family, Shape::Quadrilateral, count),
            (Truss, 2 | 3) => (family, Shape::Segment, count),
            (Beam, 21..=23 | 31..=33) => (family, Shape::Segment, 2 + usize::from(count % 10 == 2)),
            (Unshaped, _) if letters.contains('P') => return None,
            (Unshaped, 4) => (family, Shape::Quadrilateral, count),
            (Unshaped, 6) => (family, Shape::Prism, count),
            (Unshaped, 8) => (family, Shape::Hexahedron, count),
            _ => return None,
        };
        Some(Self {
            family,
            shape,
            nodes: Some(nodes),
            is_reduced: letters.contains('R') && shape.corners() == Some(nodes),
            is_rigid: stem == "R3D",
        })
    }

    pub fn is_listed(self) -> bool {
        self.family != Family::Unlisted
    }

    pub fn has_geometry(self) -> bool {
        !matches!(self.family, Family::Unshaped | Family::Unlisted)
    }

    pub fn is_linear(self) -> bool {
        self.shape.corners() == self.nodes
    }

    /// The position in a record of the node that the mesh has at `position`, and the reverse.
    #[inline]
    pub fn position_in_file(self, position: usize) -> usize {
        match (self.shape, self.nodes, position) {
            (Shape::Segment, Some(3), 1..3) => 3 - position,
            _ => crate::reading::corner_order::position_in_file(self.shape, position),
        }
    }

    /// The corners at the ends of the edge of each mid-side node, by their positions in a record.
    #[rustfmt::skip]
    pub fn mid_sides(self) -> &'static [[usize; 2]] {
        match self.shape {
            _ if self.is_linear() => &[],
            Shape::Triangle => &[[0, 1], [1, 2], [2, 0]],
            Shape::Quadrilateral => &[[0, 1], [1, 2], [2, 3], [3, 0]],
            Shape::Tetrahedron => &[[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]],
            Shape::Prism => &[[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]],
            Shape::Hexahedron => &[
                [0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4],
                [0, 4], [1, 5], [2, 6], [3, 7],
            ],
            _ => &[],
        }
    }

    /// The corners of the faces S1, S2 and so on, by their positions in a record.
    #[rustfmt::skip]
    pub fn faces(self) -> &'static [&'static [usize]] {
        match self.shape {
            Shape::Triangle | Shape::Quadrilateral => self.shape.sides(),
            Shape::Tetrahedron => &[&[0, 1, 2], &[0, 3, 1], &[1, 3, 2], &[2, 3, 0]],
            Shape::Prism => &[&[0, 1, 2], &[3, 5, 4], &[0, 3, 4, 1], &[1, 4, 5, 2], &[2, 5, 3, 0]],
            Shape::Hexahedron => &[
                &[0, 1, 2, 3], &[4, 7, 6, 5], &[0, 4, 5, 1],
                &[1, 5, 6, 2], &[2, 6, 7, 3], &[3, 7, 4, 0],
            ],
            _ => &[],
        }
    }
}
