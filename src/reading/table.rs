//! The records of one kind in flat arrays, read in parallel pieces.

use std::ops::{ControlFlow, Range};

use super::plain::{self, PlainLine};
use super::{Dialect, Field, Fields};
use crate::finding::Sink;
use crate::memory::Growing;
use crate::mesh::{Health, Lists};
use crate::parallel;
use crate::source::lines::{next_line, pieces_of_lines};

/// Each record's name, place and health, and what else it holds. Where records go by their
/// position, a name is `()`.
#[derive(Default)]
pub struct Table<P, N = i32> {
    pub names: Vec<N>,
    pub offsets: Vec<u32>,
    pub health: Vec<Health>,
    pub payload: P,
}

/// What the records of a table hold besides their names.
pub trait Payload: Default + Send {
    /// Adds the content of `later`, which follows `records` records.
    fn append(&mut self, later: Self, records: usize);

    /// Keeps the place of a record that could not be read.
    fn keep_place(&mut self) {}
}

impl<T: Default + Send> Payload for Vec<T> {
    fn keep_place(&mut self) {
        self.push_with_room(T::default());
    }

    fn append(&mut self, later: Self, _: usize) {
        self.append_with_room(later);
    }
}

impl Payload for Lists {
    fn keep_place(&mut self) {
        self.discard_open();
        self.close();
    }

    fn append(&mut self, later: Self, _: usize) {
        Self::append(self, &later);
    }
}

impl<A: Payload, B: Payload> Payload for (A, B) {
    fn keep_place(&mut self) {
        self.0.keep_place();
        self.1.keep_place();
    }

    fn append(&mut self, later: Self, records: usize) {
        self.0.append(later.0, records);
        self.1.append(later.1, records);
    }
}

/// Something for a few records, each with its index.
#[derive(Default)]
pub struct Sparse<T>(pub Vec<(u32, T)>);

impl<T: Default + Send> Payload for Sparse<T> {
    fn append(&mut self, later: Self, records: usize) {
        let moved = |(record, value)| (record + records as u32, value);
        self.0
            .with_room(later.0.len())
            .extend(later.0.into_iter().map(moved));
    }
}

impl Payload for () {
    fn append(&mut self, (): Self, _: usize) {}
}

impl<P: Payload, N: Default + Send> Table<P, N> {
    /// Reads `pieces` in parallel, each into a table of its own, and adds these in order. Stops
    /// after the first piece for which `read` gives the offset of a record that it has left.
    pub fn read(
        &mut self,
        pieces: impl IntoIterator<Item = Range<usize>, IntoIter: Send>,
        sink: &mut Sink,
        read: impl Fn(Range<usize>, &mut Self, &mut Sink) -> Option<usize> + Sync,
    ) -> Option<usize> {
        let parent = sink.fork();
        let read_piece = |piece| {
            let (mut table, mut sink) = (Self::default(), parent.fork());
            (read(piece, &mut table, &mut sink), table, sink)
        };
        let join = |(stop, table, findings): (Option<usize>, _, _)| {
            self.append(table);
            sink.absorb(findings);
            stop.map_or(ControlFlow::Continue(()), ControlFlow::Break)
        };
        parallel::pipeline(pieces.into_iter(), read_piece, join).break_value()
    }

    /// As [`Self::read`], for lines from `start` on whose end is not known.
    pub fn read_until(
        &mut self,
        text: &[u8],
        start: usize,
        sink: &mut Sink,
        read: impl Fn(Range<usize>, &mut Self, &mut Sink) -> Option<usize> + Sync,
    ) -> Option<usize> {
        const FIRST_BYTES: usize = 1 << 14;
        let end = next_line(text, text.len().min(start + FIRST_BYTES));
        // Where lines that stop it follow closely, no table is set up for each.
        read(start..end, self, sink)
            .or_else(|| self.read(pieces_of_lines(text, end..text.len()), sink, read))
    }

    /// Adds the records of one piece, and gives the offset of the first that is left.
    ///
    /// `read_plain` takes sound lines for as long as it can: it adds to the payload and gives the
    /// name, or changes nothing. `read` has the rest, each with its first field, until it fails.
    #[inline(always)]
    pub fn read_piece<'a>(
        &mut self,
        text: &'a [u8],
        piece: Range<usize>,
        dialect: Dialect,
        mut read_plain: impl FnMut(&mut PlainLine<'_>, &mut P) -> Option<N>,
        mut read: impl FnMut(Field<'a>, &mut Fields<'a>, &mut Self) -> Option<()>,
    ) -> Option<usize> {
        let left = plain::read_lines(text, piece.clone(), |line| {
            let name = read_plain(line, &mut self.payload)?;
            self.push(name, line.start, Health::Sound);
            Some(())
        });
        let mut fields = dialect.fields(text, left..piece.end).before_records();
        loop {
            let first = fields.next_record()?;
            if read(first, &mut fields, self).is_none() {
                return Some(first.start);
            }
        }
    }

    /// Takes back the last record, but not its payload.
    pub fn pop(&mut self) {
        self.names.pop();
        self.offsets.pop();
        self.health.pop();
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Adds a record whose payload has been pushed.
    #[inline]
    pub fn push(&mut self, name: N, offset: usize, health: Health) {
        self.names.push(name);
        self.offsets.push_with_room(offset as u32);
        self.health.push(health);
    }

    pub fn append(&mut self, later: Self) {
        if self.names.is_empty() && !later.names.is_empty() {
            *self = later;
            return;
        }
        self.payload.append(later.payload, self.names.len());
        self.names.extend(later.names);
        self.offsets.append_with_room(later.offsets);
        self.health.extend(later.health);
    }
}
