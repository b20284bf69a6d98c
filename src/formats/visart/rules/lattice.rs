//! Which indices the values of a group on an irregular mesh stand for.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::part::MeshPart;

/// The indices i, j and k; 0 in a direction that the mesh lacks.
pub type Index = [i64; 3];

pub type CellSet = FxHashSet<Index>;

/// The places of the values of one component.
pub enum Arrangement {
    Full(Lattice),
    /// Those of a reference group, in a mesh of some dimension.
    Listed(Arc<[Index]>, usize),
}

/// Every place within a box, in some order of the directions.
#[derive(Clone, Copy)]
pub struct Lattice {
    dimension: usize,
    first: Index,
    sizes: Index,
    strides: Index,
}

/// The cells that a `DEFCT` group marks as empty.
pub struct Holes {
    lattice: Lattice,
    is_hole: Vec<bool>,
}

impl Arrangement {
    pub fn dimension(&self) -> usize {
        match self {
            Self::Full(lattice) => lattice.dimension,
            Self::Listed(_, dimension) => *dimension,
        }
    }

    pub fn index(&self, place: usize) -> Index {
        match self {
            Self::Full(lattice) => lattice.index(place as i64),
            Self::Listed(indices, _) => indices[place],
        }
    }

    /// The inverse of [`Self::index`]. Of an index that is listed twice, the first place counts.
    pub fn places(&self) -> impl Fn(Index) -> Option<usize> {
        let listed: FxHashMap<Index, usize> = match self {
            Self::Full(_) => FxHashMap::default(),
            Self::Listed(indices, _) => indices
                .iter()
                .copied()
                .zip(0..indices.len())
                .rev()
                .collect(),
        };
        move |index| match self {
            Self::Full(lattice) => lattice.place(index),
            Self::Listed(..) => listed.get(&index).copied(),
        }
    }
}

impl Holes {
    pub fn new(mesh_part: &MeshPart) -> Option<Self> {
        Some(Self {
            lattice: Lattice::of(mesh_part)?,
            is_hole: Vec::new(),
        })
    }

    pub fn see(&mut self, value: f64) {
        self.is_hole.push(value != 0.0);
    }

    pub fn cells(&self) -> impl Iterator<Item = Index> {
        let holes = (0..).zip(&self.is_hole).filter(|(_, is_hole)| **is_hole);
        holes.map(|(place, _)| self.lattice.index(place))
    }
}

impl Lattice {
    pub fn of(mesh_part: &MeshPart) -> Option<Self> {
        let (sizes, mut strides, mut stride) = (mesh_part.sizes()?, [0; 3], 1i64);
        for direction in mesh_part.order? {
            strides[direction] = stride;
            stride = stride.checked_mul(sizes[direction])?;
        }
        Some(Self {
            dimension: mesh_part.cells.dimension,
            first: mesh_part.first(),
            sizes,
            strides,
        })
    }

    fn place(&self, index: Index) -> Option<usize> {
        (0..3).try_fold(0, |place, direction| {
            let steps = index[direction] - self.first[direction];
            (0..self.sizes[direction])
                .contains(&steps)
                .then(|| place + (steps * self.strides[direction]) as usize)
        })
    }

    fn index(&self, place: i64) -> Index {
        [0, 1, 2].map(|direction| {
            self.first[direction] + place / self.strides[direction] % self.sizes[direction]
        })
    }
}
