//! Reading the data lines of nodes or elements in parallel pieces.

use std::ops::{ControlFlow, Range};

use super::values::Notes;
use crate::finding::Sink;
use crate::formats::abaqus::line::Stretch;
use crate::formats::abaqus::model::Records;
use crate::parallel;
use crate::reading::{Payload, Table};

/// What has been read from some data lines.
pub struct Piece<'a, P> {
    pub table: Table<P>,
    pub notes: Notes<'a>,
    pub sink: Sink,
}

/// Adds the records of `data`, which `read` takes in the given pieces.
pub fn read<'a, P: Payload>(
    data: Stretch<'a>,
    pieces: impl Iterator<Item = Range<usize>> + Send,
    (records, notes, sink): (&mut Records<'a, P>, &mut Notes<'a>, &mut Sink),
    read: impl Fn(Stretch<'a>, &mut Piece<'a, P>) + Sync,
) {
    records.stretches.push((records.table.len(), data));
    let parent = sink.fork();
    let read_piece = |range| {
        let mut piece = Piece {
            table: Table::default(),
            notes: Notes::default(),
            sink: parent.fork(),
        };
        read(data.part(range), &mut piece);
        piece
    };
    let ControlFlow::<std::convert::Infallible>::Continue(()) =
        parallel::pipeline(pieces, read_piece, |piece| {
            records.table.append(piece.table);
            notes.append(piece.notes);
            sink.absorb(piece.sink);
            ControlFlow::Continue(())
        });
}
