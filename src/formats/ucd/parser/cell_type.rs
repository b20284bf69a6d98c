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

const POINT: CellType = CellType::new("pt", Shape::Point, 1);
const LINE: CellType = CellType::new("line", Shape::Segment, 2);
const TRI: CellType = CellType::new("tri", Shape::Triangle, 3);
const QUAD: CellType = CellType::new("quad", Shape::Quadrilateral, 4);
const TET: CellType = CellType::new("tet", Shape::Tetrahedron, 4);
const PYR: CellType = CellType::new("pyr", Shape::Pyramid, 5);
const PRISM: CellType = CellType::new("prism", Shape::Prism, 6);
const HEX: CellType = CellType::new("hex", Shape::Hexahedron, 8);

/// The types of the binary form, by their codes.
pub static BINARY_TYPES: [CellType; 8] = [POINT, LINE, TRI, QUAD, TET, PYR, PRISM, HEX];

pub static CELL_TYPES: [CellType; 15] = [
    POINT,
    LINE,
    TRI,
    QUAD,
    TET,
    PYR,
    PRISM,
    HEX,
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
        let common = match word {
            b"tri" => &TRI,
            b"quad" => &QUAD,
            b"tet" => &TET,
            b"hex" => &HEX,
            _ => return Self::parse_rare(word),
        };
        Some((common, Spelling::Standard))
    }

    fn parse_rare(word: &[u8]) -> Option<(&'static Self, Spelling)> {
        let is = |known: &str| word.eq_ignore_ascii_case(known.as_bytes());
        match CELL_TYPES.iter().find(|known| is(known.word)) {
            Some(known) if word == known.word.as_bytes() => Some((known, Spelling::Standard)),
            Some(known) => Some((known, Spelling::Capitals)),
            None if is("edge") => Some((&LINE, Spelling::LibMesh)),
            None if is("pyramid") => Some((&PYR, Spelling::LibMesh)),
            None => None,
        }
    }
}
