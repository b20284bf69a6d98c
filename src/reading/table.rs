//! The records of one kind, in flat arrays.

use std::ops::{ControlFlow, Range};

use crate::finding::Sink;
use crate::mesh::Health;
use crate::parallel;
use crate::source::lines::{BYTES_PER_PIECE, next_line};

/// Each record's name, place and health, and what else it holds.
#[derive(Default)]
pub struct Table<P> {
    pub names: Vec<i32>,
    pub offsets: Vec<u32>,
    pub health: Vec<Health>,
    pub payload: P,
}

/// What the records of a table hold besides their names.
pub trait Payload: Default + Send {
    /// Adds the content of `later`, which follows `records` records.
    fn append(&mut self, later: Self, records: usize);
}

impl<T: Send> Payload for Vec<T> {
    fn append(&mut self, later: Self, _: usize) {
        self.extend(later);
    }
}

impl Payload for () {
    fn append(&mut self, (): Self, _: usize) {}
}

impl<P: Payload> Table<P> {
    /// Reads `pieces` of a text in parallel, each into a table of its own, and joins these in order.
    pub fn read(
        pieces: &[Range<usize>],
        sink: &mut Sink,
        read: impl Fn(Range<usize>, &mut Self, &mut Sink) + Sync,
    ) -> Self {
        let mut all = Self::default();
        all.extend(pieces.iter().cloned(), sink, |piece, table, sink| {
            read(piece, table, sink);
            None
        });
        all
    }

    /// Adds the lines from `start` on, until `read` gives the offset of one at which to stop.
    pub fn read_until(
        &mut self,
        text: &[u8],
        mut start: usize,
        sink: &mut Sink,
        read: impl Fn(Range<usize>, &mut Self, &mut Sink) -> Option<usize> + Sync,
    ) -> Option<usize> {
        let mut pieces = std::iter::from_fn(|| {
            let piece = start..next_line(text, start + BYTES_PER_PIECE);
            start = piece.end;
            (!piece.is_empty()).then_some(piece)
        });
        // Where lines that stop it follow closely, no table is set up for each.
        read(pieces.next()?, self, sink).or_else(|| self.extend(pieces, sink, read))
    }

    fn extend(
        &mut self,
        pieces: impl Iterator<Item = Range<usize>>,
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
        parallel::pipeline(pieces, read_piece, join).break_value()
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
    pub fn push(&mut self, name: i32, offset: usize, health: Health) {
        self.names.push(name);
        self.offsets.push(offset as u32);
        self.health.push(health);
    }

    pub fn append(&mut self, later: Self) {
        if self.names.is_empty() && !later.names.is_empty() {
            *self = later;
            return;
        }
        self.payload.append(later.payload, self.names.len());
        self.names.extend(later.names);
        self.offsets.extend(later.offsets);
        self.health.extend(later.health);
    }
}
