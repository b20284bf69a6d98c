//! What grids, boundaries, layouts and datasets hold.

use std::ops::Range;

use super::parser::bulk::values::{Index, Run};
use super::parser::syntax::Item;
use crate::mesh::{Mesh, PerKind};
use crate::reading::{Count, TextOrigin};
use crate::source::Span;

/// The keys that a dataset shares with its grid.
pub const COUNT_KEYS: [&str; 6] = [
    "dimension",
    "nb_vertices",
    "nb_edges",
    "nb_faces",
    "nb_elements",
    "nb_regions",
];

/// A mesh with its regions.
#[derive(Default)]
pub struct Geometry<'a> {
    pub mesh: Mesh,
    pub origin: TextOrigin<'a>,
    pub is_layout: bool,
    pub regions: Regions<'a>,
    /// The letters of a grid, if there is one for each side.
    pub locations: Option<Locations>,
    /// The values of [`COUNT_KEYS`] in `Info`.
    pub stated: [Option<Count>; 6],
    /// Whether records of a kind are lost or spare, so that their indices mean nothing.
    pub is_shifted: PerKind<bool>,
    /// Whether indices have been reported as counting from 1. Those of other kinds then do so too.
    pub(super) counts_from_one: bool,
    /// How many records of each kind an index may name without a further finding.
    pub(super) extents: PerKind<u64>,
}

#[derive(Default)]
pub struct Regions<'a> {
    pub all: Vec<Region<'a>>,
    /// The names in `Info`, which should be the same.
    pub listed: Vec<Item<'a>>,
    /// The first region of each element, or [`Self::NONE`].
    pub owners: Vec<u32>,
    /// The region and position of each mention of an element after its first.
    pub repeats: Vec<(usize, usize)>,
    /// Whether `owners` is all that the file meant to say.
    pub is_whole: bool,
}

pub struct Region<'a> {
    /// "region `bulk`"
    pub title: String,
    pub keyword: Span,
    pub name: Option<Item<'a>>,
    pub material: Option<Item<'a>>,
    pub members: Vec<Index>,
    /// The announced and the true number of elements, if they differ.
    pub miscount: Option<(Count, u64)>,
}

impl Regions<'_> {
    pub const NONE: u32 = u32::MAX;
}

/// The letter of each side, and the text that holds them.
pub struct Locations {
    pub letters: Vec<u8>,
    pub(super) body: Range<usize>,
}

/// A dataset file.
pub struct Datasets<'a> {
    /// The values of [`COUNT_KEYS`] in `Info`.
    pub stated: [Option<Count>; 6],
    pub all: Vec<Dataset<'a>>,
}

/// A `Dataset` block; what could not be read is `None`.
pub struct Dataset<'a> {
    /// "dataset `Potential`"
    pub title: String,
    pub name: Option<Item<'a>>,
    /// The value of `type`.
    pub kind: Option<Item<'a>>,
    pub components: Option<Count>,
    /// What the values belong to, as a position in [`COUNT_KEYS`].
    pub location: Option<usize>,
    pub validity: Option<Vec<Item<'a>>>,
    pub values: Option<(Count, Run)>,
}
