//! The words for the types of cells.

use crate::mesh::Shape;

/// A type of cell as a file spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellType {
    pub word: &'static str,
    pub shape: Shape,
    /// The corners, and then the mid-edge nodes of a quadratic cell.
    pub nodes: usize,
}

/// The first eight stand in the order of their codes in the binary form.
pub static CELL_TYPES: [CellType; 15] = [
    CellType::new("pt", Shape::Point, 1),
    CellType::new("line", Shape::Segment, 2),
    CellType::new("tri", Shape::Triangle, 3),
    CellType::new("quad", Shape::Quadrilateral, 4),
    CellType::new("tet", Shape::Tetrahedron, 4),
    CellType::new("pyr", Shape::Pyramid, 5),
    CellType::new("prism", Shape::Prism, 6),
    CellType::new("hex", Shape::Hexahedron, 8),
    CellType::new("line2", Shape::Segment, 3),
    CellType::new("tri2", Shape::Triangle, 6),
    CellType::new("quad2", Shape::Quadrilateral, 8),
    CellType::new("tet2", Shape::Tetrahedron, 10),
    CellType::new("pyr2", Shape::Pyramid, 13),
    CellType::new("prism2", Shape::Prism, 15),
    CellType::new("hex2", Shape::Hexahedron, 20),
];

/// How a type's word departs from the description's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Standard,
    Capitals,
    LibMesh,
}

impl CellType {
    const fn new(word: &'static str, shape: Shape, nodes: usize) -> Self {
        Self { word, shape, nodes }
    }

    #[inline(always)]
    pub fn parse(word: &[u8]) -> Option<(&'static Self, Spelling)> {
        let code = match word {
            b"tri" => 2,
            b"quad" => 3,
            b"tet" => 4,
            b"hex" => 7,
            _ => return Self::parse_rare(word),
        };
        Some((&CELL_TYPES[code], Spelling::Standard))
    }

    fn parse_rare(word: &[u8]) -> Option<(&'static Self, Spelling)> {
        let is = |known: &str| word.eq_ignore_ascii_case(known.as_bytes());
        match CELL_TYPES.iter().find(|known| is(known.word)) {
            Some(known) if word == known.word.as_bytes() => Some((known, Spelling::Standard)),
            Some(known) => Some((known, Spelling::Capitals)),
            None if is("edge") => Some((&CELL_TYPES[1], Spelling::LibMesh)),
            None if is("pyramid") => Some((&CELL_TYPES[5], Spelling::LibMesh)),
            None => None,
        }
    }
}
