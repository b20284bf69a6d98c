//! Reads the nodes, the cells or the rows of a data section, for as long as the lines look like them.
//!
//! Plain lines are read in parallel pieces. A piece stops at any other line, which is then judged
//! with all that is known so far: it opens the next section, or it is a damaged or wrapped record.

mod boundary;
mod misfits;
mod recovery;

use std::ops::Range;

pub use recovery::{report_stray, report_wrapped, wrapped_end};

use super::line::Line;
use crate::finding::{Draft, Sink};
use crate::formats::ucd::{Count, Records};
use crate::mesh::Health;
use crate::mesh::names::NAMELESS;
use crate::reading::plain::PlainLine;
use crate::reading::{Dialect, Field, Fields, Payload, RecordFault, Table};

/// One kind of record.
pub trait Reader: Sync {
    type Payload: Payload;

    const NOUN: &'static str;
    /// What is left of a record that cannot be read.
    const WORST_HEALTH: Health = Health::Broken;
    const MAY_WRAP: bool = false;
    /// The place of the one field that is a word.
    const TYPE_POSITION: Option<usize> = None;

    /// Reads the fields after `id`, to the end of `record`. Reports nothing if it fails.
    fn read<'a>(
        &self,
        id: Field<'a>,
        record: &mut Fields<'a>,
        payload: &mut Self::Payload,
        sink: &mut Sink,
    ) -> Result<(), RecordFault<'a>>;

    /// Reads the rest of a line that gives no cause for any finding. Adds nothing if it fails.
    fn read_plain(&self, line: &mut PlainLine<'_>, payload: &mut Self::Payload) -> Option<()>;

    /// Takes back the last record, which belongs to the next section.
    fn retract(&self, _payload: &mut Self::Payload) {}

    /// How many fields the record that starts with `line` needs, if it can be one at all.
    fn width(&self, line: Line<'_>) -> Option<usize>;

    /// "node 5", or "this node" if its id is unreadable.
    fn title(&self, id: Field<'_>) -> String {
        let noun = Self::NOUN;
        (id.name()).map_or_else(|_| format!("this {noun}"), |id| format!("{noun} {id}"))
    }

    /// "the x coordinate"
    fn role(&self, position: usize) -> String;

    /// What is wrong with a record of the wrong width.
    fn misfit(&self, record: Fields<'_>, id: Field<'_>) -> Draft;

    /// Whether `line` starts the next section, where this one `is_full` by its count or not.
    fn yields_to(&self, _line: Line<'_>, _is_full: bool) -> bool {
        false
    }
}

/// What is known of a section before it is read.
#[derive(Clone, Copy)]
pub struct Expected {
    pub count: Count,
    pub is_in_step: bool,
    /// Whether the file announces nothing after it.
    pub is_last: bool,
    /// Whether another data section is announced below it, in the same step.
    pub has_more_data: bool,
}

pub struct Section<P> {
    pub records: Records,
    pub health: Vec<Health>,
    pub payload: P,
    /// Where the next section starts, or the file ends.
    pub end: usize,
}

pub fn read<R: Reader>(
    reader: &R,
    text: &[u8],
    start: usize,
    expected: Expected,
    sink: &mut Sink,
) -> Section<R::Payload> {
    let mut reading = Reading {
        reader,
        text,
        expected,
        table: Table::default(),
        joined: 0,
        strays: 0,
        last_misfit: None,
        searched_to: 0,
    };
    let mut at = start;
    let end = loop {
        let plain =
            |piece, table: &mut _, sink: &mut _| read_piece(reader, text, piece, table, sink);
        let Some(line) = reading
            .table
            .read_until(text, at, sink, plain)
            .and_then(|stop| Line::first(text, stop))
        else {
            break reading.give_back_surplus().unwrap_or(text.len());
        };
        if let Some(end) = reading.end_at(line) {
            break end;
        }
        let record = reading.table.len();
        at = reading.read_odd(line, sink);
        if reading
            .last_misfit
            .is_some_and(|(index, _)| index == record)
            && at == line.after()
        {
            at = reading.read_misfits_like(line, sink).unwrap_or(at);
        }
    };
    let table = reading.table;
    let records = Records {
        ids: table.names,
        offsets: table.offsets,
        announced: expected.count,
        unreadable: reading.joined + reading.strays,
    };
    Section {
        records,
        health: table.health,
        payload: table.payload,
        end,
    }
}

/// Reads a piece up to its first line that needs judging, and gives that line's offset.
fn read_piece<R: Reader>(
    reader: &R,
    text: &[u8],
    piece: Range<usize>,
    table: &mut Table<R::Payload>,
    sink: &mut Sink,
) -> Option<usize> {
    let read_plain = |line: &mut PlainLine<'_>, payload: &mut _| {
        let id = line.unsigned()?;
        reader.read_plain(line, payload).map(|()| id)
    };
    table.read_piece(
        text,
        piece,
        Dialect::default(),
        read_plain,
        |first, fields, table| {
            let id = first.name();
            let read = id.and_then(|_| reader.read(first, fields, &mut table.payload, sink));
            if let Err(fault) = read {
                let line = Line { text, first };
                let is_amid_records = || {
                    (first.is_digits() || !line.is_prose())
                        && line.next().is_some_and(|next| next.first.is_digits())
                };
                if !(matches!(fault, RecordFault::NotANumber(..))
                    && fits(reader, line)
                    && is_amid_records())
                {
                    return None;
                }
                report_field(
                    reader,
                    fault,
                    Fields::new(text, first.start..text.len()),
                    first,
                    sink,
                );
                table.payload.keep_place();
            }
            let health = read.map_or(R::WORST_HEALTH, |()| Health::Sound);
            table.push(id.unwrap_or(NAMELESS), first.start, health);
            Some(())
        },
    )
}

/// Whether a line has the width of a record, and so is one, if perhaps a damaged one.
fn fits(reader: &impl Reader, line: Line<'_>) -> bool {
    reader.width(line) == Some(line.width())
}

fn report_field(
    reader: &impl Reader,
    fault: RecordFault<'_>,
    record: Fields<'_>,
    id: Field<'_>,
    sink: &mut Sink,
) {
    let role = |position| reader.role(position);
    fault.report(sink, record, || reader.title(id), role, String::new);
}

struct Reading<'a, R: Reader> {
    reader: &'a R,
    text: &'a [u8],
    expected: Expected,
    table: Table<R::Payload>,
    /// The lines that seem to hold two records.
    joined: usize,
    /// The lines that are no record at all.
    strays: usize,
    /// The index and the width of the last record whose width was wrong.
    last_misfit: Option<(usize, usize)>,
    /// How far the lines have been searched for a run of misfits.
    searched_to: usize,
}

impl<'a, R: Reader> Reading<'a, R> {
    fn last_record(&self) -> Option<Line<'a>> {
        let is_sound = self.table.health.last() == Some(&Health::Sound);
        Line::first(
            self.text,
            *self.table.offsets.last().filter(|_| is_sound)? as usize,
        )
    }
}
