//! What a VTK file holds, in either form. Counts are kept as stated, for the rules to compare.

use crate::mesh::Point;
use crate::reading::Count;
use crate::reading::binary::Scalar;
use crate::reading::run::Run;
use crate::source::Span;

pub struct Model<'a> {
    /// The extension that such content has.
    pub extension: &'static str,
    /// What shows the kind of content.
    pub heading: Span,
    pub content: Content<'a>,
}

pub enum Content<'a> {
    Pieces(Vec<Piece<'a>>),
    Index(Index),
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Dataset {
    Unstructured,
    Polygonal,
    StructuredGrid,
    RectilinearGrid,
    StructuredPoints,
    /// Arrays without a mesh.
    #[default]
    Field,
}

/// A legacy file's dataset, or one piece of an XML file.
#[derive(Default)]
pub struct Piece<'a> {
    pub dataset: Dataset,
    pub heading: Span,
    pub is_xml: bool,
    /// Whether a part could not be read, and so may be any that seems to be missing.
    pub is_damaged: bool,
    /// The `NumberOfPoints` of an XML piece.
    pub point_count: Option<Count>,
    pub points: Option<Array<'a, f64>>,
    pub lattice: Lattice<'a>,
    /// In the order in which their cells are numbered.
    pub blocks: Vec<Block<'a>>,
    pub types: Option<Indices<'a>>,
    /// The XML arrays that give polyhedra their faces.
    pub faces: Vec<Indices<'a>>,
    pub data: Vec<Data<'a>>,
}

/// What places the points of a structured dataset.
#[derive(Default)]
pub struct Lattice<'a> {
    pub dimensions: Option<Count<[u64; 3]>>,
    pub axes: [Option<Array<'a, f64>>; 3],
    pub origin: Option<Point>,
    pub spacing: Option<Point>,
}

/// The cells of an unstructured grid, or one of the four kinds in polygonal data.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Cells,
    Vertices,
    Lines,
    Polygons,
    Strips,
}

/// One list of cells. Without `offsets`, each cell in it starts with its number of points.
pub struct Block<'a> {
    pub family: Family,
    /// The keyword or attribute that states `count`.
    pub title: &'static str,
    /// The number of cells; in legacy files of version 5, of offsets.
    pub count: Count,
    /// `None` if it is missing or cannot be used, which has been reported.
    pub connectivity: Option<Indices<'a>>,
    pub offsets: Option<Indices<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Owner {
    Point,
    Cell,
}

/// The arrays of a `POINT_DATA`, a `CellData` or their kin.
pub struct Data<'a> {
    /// `None` for arrays that belong to the dataset, or whose section is unknown.
    pub owner: Option<Owner>,
    pub heading: Span,
    pub count: Option<Count>,
    pub arrays: Vec<Array<'a>>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum ValueType {
    Number(Scalar),
    Bit,
    /// A byte in binary data, and a real in text.
    Colour,
    Text,
    #[default]
    Unknown,
}

/// What the head of an array says.
#[derive(Default)]
pub struct Head {
    /// Empty for an array that needs none.
    pub name: String,
    /// The array in a message.
    pub title: String,
    /// Its keyword line or start tag.
    pub span: Span,
    pub kind: ValueType,
    pub components: u64,
    /// The number of tuples, if the array states one of its own.
    pub tuples: Option<Count>,
}

/// An array. Only those that make up the mesh keep their values.
#[derive(Default)]
pub struct Array<'a, T = ()> {
    pub head: Head,
    /// The number of values; `None` if a reported fault hides it, or it means nothing.
    pub len: Option<u64>,
    pub values: Vec<T>,
    pub places: Places<'a>,
    /// The offset after its last byte.
    pub end: usize,
}

pub type Indices<'a> = Array<'a, i32>;

/// Where the values of an array stand.
#[derive(Default)]
pub enum Places<'a> {
    Text(Run<'a>),
    Bytes {
        start: usize,
        width: usize,
    },
    /// In an XML block, for which its tag stands.
    #[default]
    Encoded,
}

/// What is kept of a value.
pub trait Value: Copy + Default + Send + Sync {
    /// Stands for a value that could not be read, and has been reported.
    const LOST: Self;
    const IS_KEPT: bool = true;
    fn from_integer(value: i64) -> Self;
    fn from_real(value: f64) -> Self;
}

/// A `.pvtu`, `.pvtp` or `.pvd`.
pub struct Index {
    /// Whether the files are the pieces of one dataset.
    pub is_parallel: bool,
    pub files: Vec<(String, Span)>,
    pub arrays: Vec<Declaration>,
}

/// The tag of a point or cell array.
pub struct Declaration {
    pub owner: Owner,
    pub name: String,
    pub span: Span,
    /// Its type and components, in words.
    pub form: String,
}

impl Owner {
    pub fn noun(self) -> &'static str {
        ["point", "cell"][self as usize]
    }
}

impl ValueType {
    pub fn is_real(self) -> bool {
        matches!(self, Self::Number(Scalar::F32 | Scalar::F64))
    }
}

impl<'a> Piece<'a> {
    pub fn sections(&self, owner: Owner) -> impl Iterator<Item = &Data<'a>> + Clone {
        self.data
            .iter()
            .filter(move |data| data.owner == Some(owner))
    }

    pub fn arrays(&self, owner: Owner) -> impl Iterator<Item = &Array<'a>> + Clone {
        self.sections(owner).flat_map(|data| &data.arrays)
    }
}

impl Lattice<'_> {
    /// The number of points or cells that the dimensions give.
    pub fn count(&self, owner: Owner) -> Option<u64> {
        let along = |points: u64| points - u64::from(owner == Owner::Cell && points > 1);
        Some(
            self.dimensions?
                .value
                .map(along)
                .into_iter()
                .fold(1, u64::saturating_mul),
        )
    }
}

impl Head {
    /// The number of values in so many tuples.
    pub fn values(&self, tuples: u64) -> u64 {
        tuples.saturating_mul(self.components)
    }
}

impl<T> Array<'_, T> {
    /// The number of tuples, if the values make whole ones.
    pub fn tuples(&self) -> Option<u64> {
        let (len, components) = (self.len?, self.head.components);
        (len.checked_rem(components)? == 0).then(|| len / components)
    }

    /// Where a value stands.
    pub fn span(&self, index: usize) -> Span {
        match self.places {
            Places::Text(ref run) => run.word(index).map_or(self.head.span, |word| word.span()),
            Places::Bytes { start, width } => {
                (start + index * width..start + (index + 1) * width).into()
            }
            Places::Encoded => self.head.span,
        }
    }

    pub fn run(&self) -> Option<&Run<'_>> {
        match &self.places {
            Places::Text(run) => Some(run),
            _ => None,
        }
    }
}

impl Value for () {
    const LOST: Self = ();
    const IS_KEPT: bool = false;
    fn from_integer(_: i64) {}
    fn from_real(_: f64) {}
}

impl Value for i32 {
    const LOST: Self = Self::MIN;

    fn from_integer(value: i64) -> Self {
        value.clamp((-Self::MAX).into(), Self::MAX.into()) as Self
    }

    fn from_real(value: f64) -> Self {
        Self::from_integer(value as i64)
    }
}

impl Value for f64 {
    /// A NaN that no program writes.
    const LOST: Self = Self::from_bits(0x7ffd_6c6f_7374_0001);

    fn from_integer(value: i64) -> Self {
        value as Self
    }

    fn from_real(value: f64) -> Self {
        value
    }
}

/// Where each cell starts in a list in which it starts with its number of points, and where the
/// last one ends. The error is the same up to the start of a cell that does not fit.
pub fn counted_bounds(list: &[i32]) -> Result<Vec<u32>, Vec<u32>> {
    let (mut bounds, mut at) = (vec![0], 0);
    while let Some(&points) = list.get(at) {
        match usize::try_from(points) {
            Ok(points) if points < list.len() - at => at += 1 + points,
            _ => return Err(bounds),
        }
        bounds.push(at as u32);
    }
    Ok(bounds)
}
