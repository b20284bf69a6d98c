//! The records of one kind, in flat arrays.

use std::ops::Range;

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
    /// Enough pieces to keep the threads busy, and few enough to stay in the processor's cache.
    const PIECES_AT_A_TIME: usize = 64;

    /// Reads `pieces` of a text in parallel, each into a table of its own, and joins these in order.
    pub fn read(
        pieces: &[Range<usize>],
        sink: &mut Sink,
        read: impl Fn(Range<usize>, &mut Self, &mut Sink) + Sync,
    ) -> Self {
        let mut all = Self::default();
        for batch in pieces.chunks(Self::PIECES_AT_A_TIME) {
            let parent = &*sink;
            let read_piece = |piece: Range<usize>| {
                let (mut table, mut sink) = (Self::default(), parent.fork());
                read(piece, &mut table, &mut sink);
                (table, sink)
            };
            for (table, findings) in parallel::map(batch.to_vec(), read_piece) {
                all.append(table);
                sink.absorb(findings);
            }
        }
        all
    }

    /// Adds the lines from `start` on, until `read` gives the offset of one at which to stop.
    ///
    /// Where that is, is not known beforehand, so pieces past it may be read in vain. Each batch is
    /// twice as long as the one before, which keeps that waste below the useful work.
    pub fn read_until(
        &mut self,
        text: &[u8],
        mut start: usize,
        sink: &mut Sink,
        read: impl Fn(Range<usize>, &mut Self, &mut Sink) -> Option<usize> + Sync,
    ) -> Option<usize> {
        let mut next_piece = || {
            let piece = start..next_line(text, start + BYTES_PER_PIECE);
            start = piece.end;
            (!piece.is_empty()).then_some(piece)
        };
        let mut stop = read(next_piece()?, self, sink);
        let mut batch_size = 2;
        while stop.is_none() {
            let batch: Vec<_> = std::iter::from_fn(&mut next_piece)
                .take(batch_size)
                .collect();
            batch.first()?;
            let parent = &*sink;
            let read_piece = |piece| {
                let (mut table, mut sink) = (Self::default(), parent.fork());
                (read(piece, &mut table, &mut sink), table, sink)
            };
            for (piece_stop, table, findings) in parallel::map(batch, read_piece) {
                self.append(table);
                sink.absorb(findings);
                stop = piece_stop;
                if stop.is_some() {
                    break;
                }
            }
            batch_size = (2 * batch_size).min(Self::PIECES_AT_A_TIME);
        }
        stop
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
