//! The records of nodes and elements, and the way back to their text.

use std::ops::Range;

use super::element_type::ElementType;
use super::line::{KeywordLine, Stretch, data_lines};
use crate::reading::Table;
use crate::reading::origin::name_among;
use crate::source::Span;

/// The nodes or the elements of a scope.
#[derive(Default)]
pub struct Records<'a, P> {
    pub table: Table<P>,
    pub blocks: Vec<Block<'a>>,
    /// Each stretch of data lines, with the index of its first record.
    pub stretches: Vec<(usize, Stretch<'a>)>,
    /// Whether there are more than the records spell out.
    pub is_open: bool,
}

/// The records under one `*NODE` or `*ELEMENT`.
#[derive(Clone)]
pub struct Block<'a> {
    pub line: KeywordLine<'a>,
    pub records: Range<usize>,
    pub element_type: ElementType,
}

impl<'a, P> Records<'a, P> {
    pub fn block_of(&self, record: usize) -> &Block<'a> {
        &self.blocks[self
            .blocks
            .partition_point(|block| block.records.end <= record)]
    }

    pub fn name(&self, record: usize) -> String {
        name_among(&self.table.names, record)
    }

    /// The text of a record, with the comments after it. It is lexed again for each answer.
    pub fn text(&self, record: usize) -> Stretch<'a> {
        let later = self
            .stretches
            .partition_point(|(first, _)| *first <= record);
        let (_, data) = self.stretches[later - 1];
        let is_last = self
            .stretches
            .get(later)
            .is_some_and(|(first, _)| *first == record + 1);
        let next = self.table.offsets.get(record + 1).filter(|_| !is_last);
        let end = next.map_or(data.end(), |&next| next as usize);
        data.between(self.table.offsets[record] as usize, end)
    }

    /// The fields of a record, its number first.
    pub fn fields(&self, record: usize) -> impl Iterator<Item = Stretch<'a>> + Clone + use<'a, P> {
        data_lines(self.text(record)).flat_map(Stretch::fields)
    }

    pub fn field(&self, record: usize, position: usize) -> Span {
        let field = self.fields(record).nth(position);
        field.map_or_else(|| self.span(record), Stretch::span)
    }

    pub fn span(&self, record: usize) -> Span {
        let lines = data_lines(self.text(record)).map(Stretch::span);
        lines.reduce(Span::to).unwrap_or_default()
    }
}
