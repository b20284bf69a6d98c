//! The records of one block, in flat arrays.

use std::ops::{ControlFlow, Range};

use super::flaws::Flaw;
use super::lexer::pieces;
use super::{Field, Fields, Grammar, boundaries, flaws};
use crate::finding::Sink;
use crate::formats::dfise::parser::counts::Tally;
use crate::formats::dfise::parser::syntax::{Block, Count};
use crate::mesh::Health;
use crate::parallel::{self, ENTITIES_PER_PIECE};
use crate::reading::fields::NumberKind;
use crate::reading::plain::{self, PlainLine};

/// What is kept of the records.
pub trait Content: Default + Send {
    /// Adds a record whose fields are all of their type and as many as are due.
    fn add(&mut self, text: &[u8], fields: &[Field]);
    /// Adds a line if it is plainly one whole record.
    fn add_plain(&mut self, _: &mut PlainLine<'_>) -> Option<()> {
        None
    }
    /// Keeps the place of a record that cannot be read.
    fn add_broken(&mut self);
    fn join(&mut self, later: Self);
}

#[derive(Default)]
pub struct Table<C> {
    /// Where each record starts; it ends before the next, or with the block.
    pub offsets: Vec<u32>,
    pub end: usize,
    pub health: Vec<Health>,
    pub content: C,
    /// Whether records are lost or spare, so that no index can be trusted. All are then broken.
    pub is_shifted: bool,
    /// How many records there are, or should be if that is more.
    pub extent: u64,
    /// What is wrong with each broken record, until that has been reported.
    flaws: Vec<Flaw>,
}

impl<C: Content> Table<C> {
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
        let (mut table, are_certain) = match Self::gather(pieces(text, body.clone()), |piece| {
            Self::by_lines(text, piece, grammar)
        }) {
            Some(table) => (table, true),
            None => {
                let found = boundaries::find(text, body.clone(), grammar, &declared);
                (
                    Self::by_starts(text, &found.starts, body.end, grammar),
                    found.are_certain,
                )
            }
        };
        table.end = body.end;
        let flawed = std::mem::take(&mut table.flaws);
        // Past the first fault of a block whose records cannot be told apart, all is guesswork.
        let shown = if are_certain {
            &flawed[..]
        } else {
            &flawed[..flawed.len().min(1)]
        };
        flaws::report(
            text,
            shown,
            |record| extent(&table.offsets, body.end, record),
            grammar,
            sink,
        );

        // A wrapped record that has lost a line takes the first of the next record in its place.
        for record in flawed
            .iter()
            .map(|flaw| flaw.record as usize)
            .filter(|&record| record > 0)
        {
            if table.health[record - 1] != Health::Broken
                && table
                    .fields(text, record - 1)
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
        let tally = Tally {
            block,
            noun: grammar.noun(),
            announced,
            stated,
            found,
        };
        table.is_shifted = if is_explained {
            !are_certain || !declared.is_empty()
        } else {
            !tally.check(sink)
        };
        table.extent = found;
        if table.is_shifted {
            table.health.fill(Health::Broken);
            table.extent = declared.into_iter().fold(found, u64::max);
        }
        table
    }

    /// Stands for a block that is missing, though indices may refer to it.
    pub fn lost() -> Self {
        Self {
            is_shifted: true,
            extent: u64::MAX,
            ..Self::default()
        }
    }

    pub fn len(&self) -> usize {
        self.offsets.len()
    }

    pub fn fields<'a>(&self, text: &'a [u8], record: usize) -> Fields<'a> {
        Fields::new(text, extent(&self.offsets, self.end, record))
    }

    /// Reads a piece that has one whole record on each line, as nearly all have.
    fn by_lines(text: &[u8], piece: Range<usize>, grammar: Grammar) -> Option<Self> {
        /// A line of more fields than this may be a whole block, and is not held in memory.
        const LONGEST_LINE: usize = 1 << 12;
        let (mut table, mut record) = (Self::default(), Vec::<Field>::new());
        let left = plain::read_lines(text, piece.clone(), |mut line| {
            table.content.add_plain(&mut line)?;
            table.offsets.push(line.start as u32);
            Some(())
        });
        table.health.resize(table.len(), Health::Sound);
        let mut add = |record: &[Field]| {
            (grammar.length(record) == Ok(record.len())).then(|| table.push(text, record, grammar))
        };
        for field in Fields::new(text, left..piece.end) {
            if field.starts_line && !record.is_empty() {
                add(&record)?;
                record.clear();
            } else if record.len() == LONGEST_LINE {
                return None;
            }
            record.push(field);
        }
        if !record.is_empty() {
            add(&record)?;
        }
        Some(table)
    }

    fn by_starts(text: &[u8], starts: &[u32], end: usize, grammar: Grammar) -> Self {
        let read = |records: Range<usize>| {
            let (mut table, mut record) = (Self::default(), Vec::new());
            for index in records {
                let mut fields = Fields::new(text, extent(starts, end, index));
                record.clear();
                record.extend(fields.by_ref().take(Grammar::LONGEST_HEAD));
                let length = grammar.length(&record).unwrap_or_default();
                record.extend(fields.by_ref().take(length.saturating_sub(record.len())));
                let spare = fields.next();
                if record.len() == length && spare.is_none() {
                    table.push(text, &record, grammar);
                } else {
                    let all = record.iter().copied().chain(spare).chain(fields);
                    table.push_broken(starts[index], grammar.first_misprint(text, all));
                }
            }
            Some(table)
        };
        Self::gather(parallel::ranges(starts.len(), ENTITIES_PER_PIECE), read).unwrap_or_default()
    }

    /// Reads pieces in parallel and joins them in order, unless one of them gives up.
    fn gather(
        pieces: Vec<Range<usize>>,
        read: impl Fn(Range<usize>) -> Option<Self> + Sync + Send,
    ) -> Option<Self> {
        let mut all = Self::default();
        let join = |table: Option<Self>| {
            let Some(table) = table else {
                return ControlFlow::Break(());
            };
            let before = all.len() as u32;
            all.flaws.extend(table.flaws.iter().map(|&flaw| Flaw {
                record: before + flaw.record,
                ..flaw
            }));
            all.offsets.extend(table.offsets);
            all.health.extend(table.health);
            all.content.join(table.content);
            ControlFlow::Continue(())
        };
        parallel::pipeline(pieces.into_iter(), read, join).continue_value()?;
        Some(all)
    }

    #[inline(always)]
    fn push(&mut self, text: &[u8], record: &[Field], grammar: Grammar) {
        match grammar.first_misprint(text, record.iter().copied()) {
            None => {
                self.offsets.push(record[0].start);
                self.health.push(Health::Sound);
                self.content.add(text, record);
            }
            misprint => self.push_broken(record[0].start, misprint),
        }
    }

    fn push_broken(&mut self, start: u32, misprint: Option<(Field, NumberKind)>) {
        let record = self.len() as u32;
        self.flaws.push(Flaw { record, misprint });
        self.offsets.push(start);
        self.health.push(Health::Broken);
        self.content.add_broken();
    }
}

/// The text of one record, with the blanks and comments after it.
pub fn extent(offsets: &[u32], end: usize, record: usize) -> Range<usize> {
    offsets[record] as usize..offsets.get(record + 1).map_or(end, |&next| next as usize)
}

/// Keeps nothing.
impl Content for () {
    fn add(&mut self, _: &[u8], _: &[Field]) {}
    fn add_broken(&mut self) {}
    fn join(&mut self, (): Self) {}
}
