//! The records of one block, in flat arrays.

use std::ops::Range;

use super::flaws::{self, Misprint};
use super::{DIALECT, Grammar, boundaries};
use crate::finding::Sink;
use crate::formats::dfise::parser::counts;
use crate::formats::dfise::parser::syntax::Block;
use crate::memory::Growing;
use crate::mesh::Health;
use crate::parallel::{self, ENTITIES_PER_PIECE};
use crate::reading::origin::extent;
use crate::reading::plain::PlainLine;
use crate::reading::{Count, Dialect, Field, Fields, Payload, Sparse, Table};
use crate::source::lines::pieces_of_lines;

/// What is kept of the records.
pub trait Content: Payload {
    /// Adds a record whose fields are all of their type and as many as are expected.
    fn add(&mut self, _: &[Field<'_>]) {}
    /// Adds a line if it is plainly one whole record.
    fn add_plain(&mut self, _: Grammar, _: &mut PlainLine<'_>) -> Option<()> {
        None
    }
    /// Keeps the place of a record that cannot be read.
    fn add_broken(&mut self) {
        self.keep_place();
    }
}

/// Keeps nothing.
impl Content for () {}

#[derive(Default)]
pub struct Records<C> {
    pub table: Unreported<C>,
    /// Where the last record ends.
    pub end: usize,
    /// Whether records are lost or spare, so that no index can be trusted. All are then broken.
    pub is_shifted: bool,
    /// How many records there are, or should be if that is more.
    pub extent: u64,
}

/// A table with the misprint of each broken record, which is reported once its index is known.
type Unreported<C> = Table<(C, Sparse<Misprint>), ()>;

impl<C: Content> Records<C> {
    /// Reads a block, and checks it against its own count and the one that `Info` has `stated`.
    pub fn read(
        text: &[u8],
        block: &Block<'_>,
        grammar: Grammar,
        stated: Option<(&str, Count)>,
        sink: &mut Sink,
    ) -> Self {
        let announced = block.announced(sink);
        let declared: Vec<u64> = announced
            .into_iter()
            .chain(stated.map(|(_, count)| count))
            .map(|count| count.value)
            .collect();
        let body = block.body();
        let (mut table, mut are_certain) = (Unreported::<C>::default(), true);
        let by_lines = |piece, table: &mut _, _: &mut _| read_lines(text, piece, grammar, table);
        if table
            .read(pieces_of_lines(text, body.clone()), sink, by_lines)
            .is_some()
        {
            table = Table::default();
            let starts;
            (starts, are_certain) = boundaries::find(text, body.clone(), grammar, &declared);
            let pieces = parallel::ranges(starts.len(), ENTITIES_PER_PIECE);
            table.read(pieces, sink, |records, table, _| {
                let mut scratch = Vec::new();
                for range in records.map(|record| extent(&starts, body.end, record)) {
                    read_record(DIALECT.fields(text, range), grammar, &mut scratch, table);
                }
                None
            });
        }
        let Sparse(flawed) = std::mem::take(&mut table.payload.1);
        // Past the first fault of a block whose records cannot be told apart, all is guesswork.
        let shown = if are_certain {
            &flawed[..]
        } else {
            &flawed[..flawed.len().min(1)]
        };
        let extent_of = |record| extent(&table.offsets, body.end, record);
        flaws::report(text, shown, table.len(), extent_of, grammar, sink);

        // A wrapped record that has lost a line takes the first of the next record in its place.
        for record in flawed
            .iter()
            .map(|flaw| flaw.0 as usize)
            .filter(|&record| record > 0)
        {
            if table.health[record - 1] != Health::Broken
                && DIALECT
                    .fields(text, extent_of(record - 1))
                    .skip(1)
                    .any(|field| field.starts_line)
            {
                table.health[record - 1] = Health::Broken;
            }
        }

        let found = table.len() as u64;
        // A line of other text in the block is no record, and has had its finding.
        let is_explained = !are_certain
            || declared
                .iter()
                .all(|&count| count < found && found - count <= flawed.len() as u64);
        let is_shifted = if is_explained {
            !are_certain || !declared.is_empty()
        } else {
            !counts::check(block, grammar.noun(), (announced, stated), found, sink)
        };
        let mut extent = found;
        if is_shifted {
            table.health.fill(Health::Broken);
            extent = declared.into_iter().fold(found, u64::max);
        }
        Self {
            table,
            end: body.end,
            is_shifted,
            extent,
        }
    }

    /// Stands for a block that is missing, though indices may refer to it.
    pub fn lost() -> Self {
        Self {
            is_shifted: true,
            extent: u64::MAX,
            ..Self::default()
        }
    }

    pub fn fields<'a>(&self, text: &'a [u8], record: usize) -> Fields<'a> {
        DIALECT.fields(text, extent(&self.table.offsets, self.end, record))
    }
}

/// Reads a piece for as long as it has one whole record on each line, as nearly all have.
fn read_lines<C: Content>(
    text: &[u8],
    piece: Range<usize>,
    grammar: Grammar,
    table: &mut Unreported<C>,
) -> Option<usize> {
    /// A line of more fields than this may be a whole block, and is not held in memory.
    const LONGEST_LINE: usize = 1 << 12;
    let dialect = Dialect {
        wraps: false,
        ..DIALECT
    };
    let read_plain =
        |line: &mut PlainLine<'_>, (content, _): &mut (C, _)| content.add_plain(grammar, line);
    let mut record = Vec::new();
    table.read_piece(text, piece, dialect, read_plain, |first, rest, table| {
        record.clear();
        record.push(first);
        record.extend(rest.take(LONGEST_LINE));
        let is_whole = record.len() <= LONGEST_LINE && grammar.length(&record) == Ok(record.len());
        is_whole.then(|| push(&record, std::iter::empty(), grammar, table))
    })
}

fn read_record<'a, C: Content>(
    mut fields: Fields<'a>,
    grammar: Grammar,
    record: &mut Vec<Field<'a>>,
    table: &mut Unreported<C>,
) {
    record.clear();
    record.extend(fields.by_ref().take(Grammar::LONGEST_HEAD));
    let length = grammar.length(record).unwrap_or_default();
    let missing = length.saturating_add(1).saturating_sub(record.len());
    (fields.by_ref().take(missing)).for_each(|field| record.push_with_room(field));
    push(record, fields, grammar, table);
}

/// Adds a record. Only one that is too long has a `rest`.
#[inline(always)]
fn push<'a, C: Content>(
    record: &[Field<'a>],
    rest: impl Iterator<Item = Field<'a>>,
    grammar: Grammar,
    table: &mut Unreported<C>,
) {
    let misprint = grammar.first_misprint(record.iter().copied().chain(rest));
    let (content, Sparse(misprints)) = &mut table.payload;
    let health = if misprint.is_none() && grammar.length(record) == Ok(record.len()) {
        content.add(record);
        Health::Sound
    } else {
        content.add_broken();
        misprints.push((table.offsets.len() as u32, misprint));
        Health::Broken
    };
    table.push((), record.first().map_or(0, |first| first.start), health);
}
