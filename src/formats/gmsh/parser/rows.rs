//! Many records into a table: lines in parallel pieces, or else a stream of numbers.

use std::ops::Range;

use super::fault::{Fault, Problem, Subject};
use super::numbers::{Stream, Text};
use super::records::Record;
use crate::finding::Sink;
use crate::mesh::names::NAMELESS;
use crate::parallel;
use crate::reading::{Table, plain};
use crate::source::lines::next_line;

/// About as many as make a piece of text in other formats.
const LINES_PER_PIECE: usize = 1 << 13;

/// Lines that each hold one record of a grammar.
#[derive(Clone, Copy)]
pub struct Rows<'l, R> {
    pub record: R,
    pub starts: &'l [u32],
    /// If not, a fault elsewhere has its finding, and the records only keep their places.
    pub is_readable: bool,
}

/// Reads records and reports their faults.
#[derive(Clone, Copy)]
pub struct RowReader<'a> {
    pub bytes: &'a [u8],
    pub has_wide_tags: bool,
}

impl<'a> RowReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            has_wide_tags: false,
        }
    }

    pub fn lines<R: Record>(self, all: &[Rows<'_, R>], sink: &mut Sink) -> Table<R::Payload> {
        let cut = all.iter().flat_map(|&rows| {
            (rows.starts.chunks(LINES_PER_PIECE)).map(move |starts| Rows { starts, ..rows })
        });
        let cut: Vec<_> = cut.collect();
        // Small blocks share a piece.
        let (mut pieces, mut lines) = (Vec::<Range<usize>>::new(), LINES_PER_PIECE);
        for (index, rows) in cut.iter().enumerate() {
            match pieces.last_mut().filter(|_| lines < LINES_PER_PIECE) {
                Some(piece) => (piece.end, lines) = (index + 1, lines + rows.starts.len()),
                None => {
                    pieces.push(index..index + 1);
                    lines = rows.starts.len();
                }
            }
        }
        let mut table = Table::default();
        table.read(pieces, sink, |piece, table, sink| {
            (cut[piece].iter()).for_each(|&rows| self.piece(rows, table, sink));
            None
        });
        table
    }

    fn piece<R: Record>(self, rows: Rows<'_, R>, table: &mut Table<R::Payload>, sink: &mut Sink) {
        let (record, mut left) = (rows.record, rows.starts);
        let (mut content, mut tag) = (R::Content::default(), 0);
        let end = left
            .last()
            .map_or(0, |&last| next_line(self.bytes, last as usize));
        while let Some(&first) = left.first() {
            if rows.is_readable {
                plain::read_lines(self.bytes, first as usize..end, |line| {
                    let start = line.start;
                    left.first().filter(|&&due| due as usize == start)?;
                    record.read(line, &mut tag, &mut content).ok()?;
                    line.finish()?;
                    let health = record.store(&mut content, true, start, &mut table.payload);
                    table.push(tag, start, health);
                    left = &left[1..];
                    Some(())
                });
            }
            let Some(&start) = left.split_off_first() else {
                break;
            };
            let (tag, is_sound) = match rows.is_readable {
                true => self.line(record, start as usize, &mut content, sink),
                false => (NAMELESS, false),
            };
            let health = record.store(&mut content, is_sound, start as usize, &mut table.payload);
            table.push(tag, start as usize, health);
        }
    }

    /// The tag of a line that is not plain, and whether it is sound.
    fn line<R: Record>(
        self,
        record: R,
        start: usize,
        content: &mut R::Content,
        sink: &mut Sink,
    ) -> (i32, bool) {
        let (mut line, mut tag) = (Text::line(self.bytes, start), NAMELESS);
        let read = (record.read(&mut line, &mut tag, content)).and_then(|()| line.finish());
        let is_decisive =
            |noted: &Fault| read.is_ok() || !matches!(noted.problem, Problem::NotFinite(_));
        let fault = line.take_noted().filter(is_decisive).or(read.err());
        if let Some(fault) = fault {
            self.report(record, fault, tag, content, sink);
        }
        // With a field more or fewer, the first need not be the tag.
        (read.map_or(NAMELESS, |()| tag), fault.is_none())
    }

    /// Adds `count` records, however they are spread over lines.
    pub fn stream<R: Record>(
        self,
        numbers: &mut impl Stream,
        record: R,
        count: u64,
        content: &mut R::Content,
        table: &mut Table<R::Payload>,
        sink: &mut Sink,
    ) -> Result<(), Fault> {
        for _ in 0..count {
            let (start, mut tag) = (numbers.offset(), NAMELESS);
            record.read(numbers, &mut tag, content)?;
            let fault = numbers.take_noted();
            if let Some(fault) = fault {
                self.report(record, fault, tag, content, sink);
            }
            let health = record.store(content, fault.is_none(), start, &mut table.payload);
            table.push(tag, start, health);
        }
        Ok(())
    }

    /// As [`Self::stream`], for records with equally many fields. In binary data it is then known
    /// where each lies, and they are read in parallel pieces.
    pub fn block<R: Record>(
        self,
        numbers: &mut impl Stream,
        record: R,
        count: u64,
        table: &mut Table<R::Payload>,
        sink: &mut Sink,
    ) -> Result<(), Fault> {
        let read = |numbers: &mut _, count, table: &mut _, sink: &mut _| {
            self.stream(
                numbers,
                record,
                count,
                &mut R::Content::default(),
                table,
                sink,
            )
        };
        if count <= LINES_PER_PIECE as u64 {
            return read(numbers, count, table, sink);
        }
        let start = numbers.offset();
        read(numbers, 1, table, sink)?;
        let (rest, length) = (count - 1, numbers.offset() - start);
        let bytes = usize::try_from(rest.saturating_mul(length as u64)).ok();
        let Some(after) = bytes.and_then(|bytes| numbers.ahead(bytes)) else {
            return read(numbers, rest, table, sink);
        };
        let pieces = parallel::ranges(rest as usize, LINES_PER_PIECE);
        table.read(pieces, sink, |piece, table, sink| {
            let mut numbers = numbers.ahead(piece.start * length)?;
            match record.read_packed(&numbers, piece.len(), length) {
                Some(records) => *table = records,
                // Only the end of the data could stop it, and that lies further on.
                None => _ = read(&mut numbers, piece.len() as u64, table, sink),
            }
            None
        });
        *numbers = after;
        Ok(())
    }

    #[cold]
    fn report<R: Record>(
        self,
        record: R,
        fault: Fault,
        tag: i32,
        content: &R::Content,
        sink: &mut Sink,
    ) {
        let subject = Subject {
            tag,
            has_wide_tags: self.has_wide_tags,
            ..Subject::new(self.bytes, R::NOUN)
        };
        subject.report(fault, sink, || record.due(content));
    }
}
