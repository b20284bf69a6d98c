//! The keywords and type names of the legacy form. VTK compares only their first letters.

use crate::formats::vtk::model::{Dataset, Family, Owner, ValueType};
use crate::reading::binary::Scalar::*;
use ValueType::Number;

#[derive(Clone, Copy, PartialEq)]
pub enum Keyword {
    Dataset,
    Points,
    Block(Family),
    Offsets,
    Connectivity,
    CellTypes,
    Dimensions,
    Extent,
    Origin,
    Spacing,
    Direction,
    Axis(usize),
    Data(Owner),
    Scalars,
    /// An attribute with a name, a type and this many components.
    Attribute(u64),
    Colours,
    Texture,
    Table,
    Field,
    Metadata,
}

/// A name stands before those that it starts with.
pub type Vocabulary<T> = &'static [(&'static str, T)];

pub const KEYWORDS: Vocabulary<Keyword> = &[
    ("DATASET", Keyword::Dataset),
    ("POINTS", Keyword::Points),
    ("CELLS", Keyword::Block(Family::Cells)),
    ("VERTICES", Keyword::Block(Family::Vertices)),
    ("LINES", Keyword::Block(Family::Lines)),
    ("POLYGONS", Keyword::Block(Family::Polygons)),
    ("TRIANGLE_STRIPS", Keyword::Block(Family::Strips)),
    ("OFFSETS", Keyword::Offsets),
    ("CONNECTIVITY", Keyword::Connectivity),
    ("CELL_TYPES", Keyword::CellTypes),
    ("DIMENSIONS", Keyword::Dimensions),
    ("EXTENT", Keyword::Extent),
    ("ORIGIN", Keyword::Origin),
    ("SPACING", Keyword::Spacing),
    ("ASPECT_RATIO", Keyword::Spacing),
    ("DIRECTION", Keyword::Direction),
    ("X_COORDINATES", Keyword::Axis(0)),
    ("Y_COORDINATES", Keyword::Axis(1)),
    ("Z_COORDINATES", Keyword::Axis(2)),
    ("POINT_DATA", Keyword::Data(Owner::Point)),
    ("CELL_DATA", Keyword::Data(Owner::Cell)),
    ("SCALARS", Keyword::Scalars),
    ("VECTORS", Keyword::Attribute(3)),
    ("NORMALS", Keyword::Attribute(3)),
    ("TENSORS6", Keyword::Attribute(6)),
    ("TENSORS", Keyword::Attribute(9)),
    ("GLOBAL_IDS", Keyword::Attribute(1)),
    ("PEDIGREE_IDS", Keyword::Attribute(1)),
    ("EDGE_FLAGS", Keyword::Attribute(1)),
    ("COLOR_SCALARS", Keyword::Colours),
    ("TEXTURE_COORDINATES", Keyword::Texture),
    ("LOOKUP_TABLE", Keyword::Table),
    ("FIELD", Keyword::Field),
    ("METADATA", Keyword::Metadata),
];

pub const TYPES: Vocabulary<ValueType> = &[
    ("float", Number(F32)),
    ("double", Number(F64)),
    ("int", Number(I32)),
    ("unsigned_int", Number(U32)),
    ("char", Number(I8)),
    ("signed_char", Number(I8)),
    ("unsigned_char", Number(U8)),
    ("short", Number(I16)),
    ("unsigned_short", Number(U16)),
    ("long", Number(I64)),
    ("unsigned_long", Number(U64)),
    ("vtkIdType", Number(I32)),
    ("vtktypeint8", Number(I8)),
    ("vtktypeuint8", Number(U8)),
    ("vtktypeint16", Number(I16)),
    ("vtktypeuint16", Number(U16)),
    ("vtktypeint32", Number(I32)),
    ("vtktypeuint32", Number(U32)),
    ("vtktypeint64", Number(I64)),
    ("vtktypeuint64", Number(U64)),
    ("vtktypefloat32", Number(F32)),
    ("vtktypefloat64", Number(F64)),
    ("bit", ValueType::Bit),
    ("string", ValueType::Text),
    ("utf8_string", ValueType::Text),
    ("variant", ValueType::Unknown),
];

/// `None` for those that are not checked.
pub const DATASETS: Vocabulary<Option<Dataset>> = &[
    ("UNSTRUCTURED_GRID", Some(Dataset::Unstructured)),
    ("POLYDATA", Some(Dataset::Polygonal)),
    ("STRUCTURED_GRID", Some(Dataset::StructuredGrid)),
    ("RECTILINEAR_GRID", Some(Dataset::RectilinearGrid)),
    ("STRUCTURED_POINTS", Some(Dataset::StructuredPoints)),
    ("TABLE", None),
    ("TREE", None),
    ("DIRECTED_GRAPH", None),
    ("UNDIRECTED_GRAPH", None),
    ("MOLECULE", None),
    ("MULTIBLOCK", None),
    ("MULTIPIECE", None),
    ("HIERARCHICAL_BOX", None),
    ("OVERLAPPING_AMR", None),
    ("NON_OVERLAPPING_AMR", None),
    ("PARTITIONED", None),
    ("CELL_GRID", None),
];

/// The entry that `word` starts with, in any letter case.
pub fn find<T: Copy>(vocabulary: Vocabulary<T>, word: &[u8]) -> Option<(&'static str, T)> {
    vocabulary
        .iter()
        .copied()
        .find(|(name, _)| starts_with(word, name))
}

/// The entry that `word` is, in any letter case.
pub fn find_whole<T: Copy>(vocabulary: Vocabulary<T>, word: &[u8]) -> Option<T> {
    find(vocabulary, word).and_then(|(name, value)| (name.len() == word.len()).then_some(value))
}

pub fn starts_with(word: &[u8], name: &str) -> bool {
    word.get(..name.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(name.as_bytes()))
}

impl Keyword {
    /// Whether it describes the mesh of this dataset; `None` if it describes that of none.
    pub fn belongs_to(self, dataset: Dataset) -> Option<bool> {
        use Dataset::*;
        Some(match self {
            Self::Points => matches!(dataset, Unstructured | Polygonal | StructuredGrid),
            Self::Block(Family::Cells) | Self::CellTypes => dataset == Unstructured,
            Self::Block(_) => dataset == Polygonal,
            Self::Dimensions | Self::Extent => {
                matches!(dataset, StructuredGrid | RectilinearGrid | StructuredPoints)
            }
            Self::Origin | Self::Spacing | Self::Direction => dataset == StructuredPoints,
            Self::Axis(_) => dataset == RectilinearGrid,
            Self::Dataset | Self::Offsets | Self::Connectivity => false,
            _ => return None,
        })
    }
}
