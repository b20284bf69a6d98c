//! The cells of a piece, once its lists have been cut into them.

use std::ops::Range;

use super::cell_type::{CellType, POLYHEDRON};
use super::model::{Family, Indices, Value};
use crate::source::Span;

#[derive(Default)]
pub struct Cells<'a> {
    pub lists: Vec<List<'a>>,
    pub types: Types<'a>,
    pub polyhedra: Polyhedra<'a>,
}

/// One list of cells.
pub struct List<'a> {
    pub family: Family,
    pub array: &'a Indices<'a>,
    /// Where each cell starts, and the last one ends.
    pub bounds: Vec<u32>,
    /// Whether each cell starts with its number of points.
    pub is_counted: bool,
}

#[derive(Clone, Copy, Default)]
pub enum Types<'a> {
    /// A reported fault hides which cell has which.
    #[default]
    Unknown,
    /// By the family and the number of points.
    Implied,
    Listed(&'a Indices<'a>),
}

/// The faces of the polyhedra whose lists are sound.
#[derive(Default)]
pub struct Polyhedra<'a> {
    /// What holds the points of the faces.
    pub array: Option<&'a Indices<'a>>,
    /// Each polyhedron, in order, with its stretch of `faces`.
    pub cells: Vec<(usize, Range<usize>)>,
    pub faces: Vec<Range<usize>>,
}

#[derive(Clone)]
pub struct Cell<'a> {
    pub index: usize,
    pub array: &'a Indices<'a>,
    /// Where its points stand in `array`.
    pub range: Range<usize>,
    pub is_counted: bool,
    /// The number of its type; `None` if a reported fault hides that, or the cell's points.
    pub number: Option<i32>,
}

impl List<'_> {
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }
}

impl<'a> Cells<'a> {
    pub fn iter(&self) -> impl Iterator<Item = Cell<'a>> {
        let (mut lists, mut at, mut index) = (&self.lists[..], 0, 0);
        // Written out, since a chain of adapters costs a call for each cell.
        std::iter::from_fn(
            #[inline(always)]
            move || {
                while at == lists.first()?.len() {
                    (lists, at) = (&lists[1..], 0);
                }
                (at, index) = (at + 1, index + 1);
                Some(self.cell(&lists[0], at - 1, index - 1))
            },
        )
    }

    pub fn get(&self, index: usize) -> Option<Cell<'a>> {
        let mut at = index;
        for list in &self.lists {
            match at.checked_sub(list.len()) {
                Some(further) => at = further,
                None => return Some(self.cell(list, at, index)),
            }
        }
        None
    }

    /// Each stretch of values that are indices of points, with the cell that lists them.
    pub fn mentions(&self) -> impl Iterator<Item = (usize, &'a Indices<'a>, Range<usize>)> {
        let is_stream = |cell: &Cell<'_>| {
            cell.number == Some(POLYHEDRON)
                && self
                    .polyhedra
                    .array
                    .is_none_or(|array| std::ptr::eq(array, cell.array))
        };
        let listed = self
            .iter()
            .filter(move |cell| cell.number.is_some() && !is_stream(cell));
        let faces = self.polyhedra.array.into_iter().flat_map(move |array| {
            let cells = self.polyhedra.cells.iter();
            cells.flat_map(move |(cell, faces)| {
                self.polyhedra.faces[faces.clone()]
                    .iter()
                    .map(move |face| (*cell, array, face.clone()))
            })
        });
        listed
            .map(|cell| (cell.index, cell.array, cell.range))
            .chain(faces)
    }

    #[inline(always)]
    fn cell(&self, list: &List<'a>, at: usize, index: usize) -> Cell<'a> {
        let (start, end) = (list.bounds[at] as usize, list.bounds[at + 1] as usize);
        let range = start + usize::from(list.is_counted)..end;
        let number = match self.types {
            _ if list.is_counted && list.array.values[start] as usize != range.len() => None,
            Types::Unknown => None,
            Types::Implied => Some(CellType::implied(list.family, range.len())),
            Types::Listed(types) => types
                .values
                .get(index)
                .copied()
                .filter(|&number| number != i32::LOST),
        };
        Cell {
            index,
            array: list.array,
            range,
            is_counted: list.is_counted,
            number,
        }
    }
}

impl Polyhedra<'_> {
    /// The points of each face of a cell.
    pub fn faces_of(&self, cell: usize) -> Option<impl Iterator<Item = &[i32]>> {
        let at = self
            .cells
            .binary_search_by_key(&cell, |entry| entry.0)
            .ok()?;
        let values = &self.array?.values;
        Some(
            self.faces[self.cells[at].1.clone()]
                .iter()
                .map(|face| &values[face.clone()]),
        )
    }
}

impl<'a> Cell<'a> {
    #[inline]
    pub fn points(&self) -> &'a [i32] {
        &self.array.values[self.range.clone()]
    }

    #[inline(always)]
    pub fn kind(&self) -> Option<CellType> {
        CellType::of(self.number?)
    }

    pub fn span(&self) -> Span {
        let first = self.range.start - usize::from(self.is_counted);
        self.array
            .span(first)
            .to(self.array.span(self.range.end.max(first + 1) - 1))
    }

    /// "cell 5", with its points where the file does not show them.
    pub fn title(&self) -> String {
        const MOST_SHOWN: usize = 27;
        if self.array.run().is_some() {
            return format!("cell {}", self.index);
        }
        let shown: Vec<_> = self
            .points()
            .iter()
            .take(MOST_SHOWN)
            .map(i32::to_string)
            .collect();
        let more = if self.range.len() > MOST_SHOWN {
            " …"
        } else {
            ""
        };
        format!("cell {} [{}{more}]", self.index, shown.join(" "))
    }
}
