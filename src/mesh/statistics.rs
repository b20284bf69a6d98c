//! The figures of a mesh that `meshvet stats` shows, as plain data.

use std::path::PathBuf;

use crate::source::{Position, Span};

/// What one mesh holds, and how well its cells are shaped.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MeshStats {
    /// What tells it from the other meshes of its file, such as a part's name.
    pub name: Option<String>,
    /// The number of its vertices.
    pub vertices: u64,
    /// The number of cells of each shape that occurs, such as `tetrahedron`.
    pub cells: Vec<(&'static str, u64)>,
    /// The cells that a fault keeps out of all other figures.
    pub broken_cells: u64,
    /// The lowest and the highest corner of the box around its vertices, if it has any.
    pub bounds: Option<[[f64; 3]; 2]>,
    /// The highest dimension of any cell.
    pub dimension: u8,
    /// The volume, area or length of the cells of that dimension, taken by their corners.
    pub size: f64,
    /// The sets of these cells that shared sides join.
    pub parts: u64,
    /// The sides that only one of these cells has.
    pub boundary_sides: u64,
    /// The area or length of those sides.
    pub boundary_size: f64,
    /// The sets of cells that the file names.
    pub groups: Vec<Group>,
    /// Each measure for each shape of the highest dimension.
    pub quality: Vec<Quality>,
}

/// A named set of cells, such as a physical group.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Group {
    /// Its name in the file, safe to print.
    pub name: String,
    /// The highest dimension of its cells.
    pub dimension: u8,
    /// The number of its cells.
    pub cells: u64,
    /// The volume, area or length of those of that dimension.
    pub size: f64,
}

/// One measure over the cells of one shape.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Quality {
    /// The shape, such as `tetrahedron`.
    pub shape: &'static str,
    /// The measure, named as its rule is, such as `scaled-jacobian`.
    pub measure: &'static str,
    /// The number of cells that were measured.
    pub cells: u64,
    /// The least value.
    pub min: f64,
    /// The greatest value.
    pub max: f64,
    /// The mean of all values.
    pub mean: f64,
    /// The worst value that its rule lets pass.
    pub limit: f64,
    /// The number of cells with a worse one.
    pub past_limit: u64,
    /// The first cell with the worst value.
    pub worst: WorstCell,
    /// The bins in ascending order. Each measure always has the same ones.
    pub histogram: Vec<Bin>,
}

/// The worst cell by some measure.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WorstCell {
    /// The file's word for a cell, such as `element`.
    pub noun: &'static str,
    /// The file's name or number for it.
    pub name: String,
    /// The file that holds its record: the measured one, or one that it includes.
    pub path: PathBuf,
    /// Where its record starts.
    pub position: Option<Position>,
    pub(crate) record: Span,
}

/// The cells whose value is at least `from` and less than `to`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bin {
    /// `None` for the first bin.
    pub from: Option<f64>,
    /// `None` for the last bin.
    pub to: Option<f64>,
    /// The number of cells.
    pub cells: u64,
}
