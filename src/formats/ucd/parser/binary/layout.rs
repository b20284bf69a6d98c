//! Where the parts of a binary file lie. Its byte order is not stored, so both are tried.

use crate::formats::ucd::Owner;
use crate::reading::binary::{ByteOrder, Cursor, Scalar};
use crate::source::Span;

pub const MAGIC: u8 = 7;
pub const WORD: usize = 4;
pub const HEADER: usize = 1 + 6 * WORD;
/// Id, material, number of nodes and type.
pub const CELL: usize = 4 * WORD;
/// The length of the text that holds a block's labels, and of that for its units.
pub const LABELS: usize = 1024;

#[derive(Clone, Copy)]
pub struct Layout<'a> {
    pub bytes: &'a [u8],
    order: ByteOrder,
    pub nodes: usize,
    pub cells: usize,
    /// The values for each node, for each cell, and for the model.
    pub values: [usize; 3],
    /// The length of the list of all cells' nodes.
    pub references: usize,
}

impl<'a> Layout<'a> {
    /// The header in the byte order that explains the file's length, or else in that of smaller counts.
    pub fn of(bytes: &'a [u8]) -> Option<Self> {
        let readings = [ByteOrder::Big, ByteOrder::Little]
            .into_iter()
            .filter_map(|order| Self::read(bytes, order));
        readings.min_by_key(|layout| {
            (
                layout.length() != bytes.len() as u128,
                !layout.is_plausible(),
                layout.length(),
            )
        })
    }

    fn read(bytes: &'a [u8], order: ByteOrder) -> Option<Self> {
        let empty = Self {
            bytes,
            order,
            nodes: 0,
            cells: 0,
            values: [0; 3],
            references: 0,
        };
        let count = |place: usize| empty.word(1 + place * WORD) as usize;
        (bytes.len() >= HEADER).then(|| Self {
            nodes: count(0),
            cells: count(1),
            values: [2, 3, 4].map(count),
            references: count(5),
            ..empty
        })
    }

    /// Whether the counts agree with each other, or else the first cell with the format.
    pub fn is_plausible(&self) -> bool {
        let has_few_values = self.values.iter().all(|&values| values < 1 << 16);
        let lists_cells = (self.cells..=self.cells.saturating_mul(20)).contains(&self.references);
        let is_cell = |cell: usize| {
            let [nodes, code] =
                [2, 3].map(|field| self.word(HEADER + cell * CELL + field * WORD) as usize);
            super::cell_type(code).is_some_and(|cell_type| cell_type.nodes == nodes)
        };
        let counts_agree = has_few_values && lists_cells && (1..1 << 31).contains(&self.nodes);
        let is_too_short_to_tell = self.cells == 0 || self.bytes.len() < HEADER + CELL;
        if counts_agree {
            is_too_short_to_tell || self.length() == self.bytes.len() as u128 || (0..3).any(is_cell)
        } else {
            (0..3).all(is_cell)
        }
    }

    /// The four bytes at an offset; 0 past the end.
    pub fn word(&self, offset: usize) -> u32 {
        let mut cursor = Cursor {
            bytes: self.bytes,
            at: offset,
            order: self.order,
        };
        cursor.integer(Scalar::U32).unwrap_or_default() as u32
    }

    pub fn real(&self, offset: usize) -> f64 {
        f32::from_bits(self.word(offset)).into()
    }

    pub fn rows(&self, owner: Owner) -> usize {
        [self.nodes, self.cells, 1][owner as usize]
    }

    /// Each part after the header, with its length in bytes.
    pub fn parts(&self) -> [(&'static str, u128); 6] {
        let [nodes, cells, references, word] =
            [self.nodes, self.cells, self.references, WORD].map(|count| count as u128);
        let block = |owner: Owner| match self.values[owner as usize] as u128 {
            0 => 0,
            values => 2 * LABELS as u128 + word + values * word * (4 + self.rows(owner) as u128),
        };
        [
            ("cells", cells * CELL as u128),
            ("nodes of the cells", references * word),
            ("coordinates", 3 * nodes * word),
            ("node data", block(Owner::Node)),
            ("cell data", block(Owner::Cell)),
            ("model data", block(Owner::Model)),
        ]
    }

    /// The length of the file that the header describes.
    pub fn length(&self) -> u128 {
        HEADER as u128 + self.parts().iter().map(|(_, length)| length).sum::<u128>()
    }

    /// Where a part starts, in a file of the right length.
    fn start(&self, part: usize) -> usize {
        HEADER
            + self.parts()[..part]
                .iter()
                .map(|(_, length)| *length as usize)
                .sum::<usize>()
    }

    pub fn references_start(&self) -> usize {
        self.start(1)
    }

    pub fn coordinates_start(&self) -> usize {
        self.start(2)
    }

    pub fn block_start(&self, owner: Owner) -> usize {
        self.start(3 + owner as usize)
    }
}

/// `count` words from an offset on.
pub fn words(offset: usize, count: usize) -> Span {
    (offset..offset + count * WORD).into()
}
