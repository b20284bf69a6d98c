//! Reads the nodes, the cells or the rows of a data section, for as long as the lines look like them.
//!
//! Plain lines are read in parallel pieces. A piece stops at any other line, which is then judged
//! with all that is known so far: it opens the next section, or it is a damaged or wrapped record.

use std::ops::Range;

use super::line::{Line, is_number_like};
use super::{Count, Records, comments};
use crate::finding::{Draft, Sink};
use crate::formats::records::{Field, Fields, Payload, Slip, Table};
use crate::mesh::Health;
use crate::mesh::names::NAMELESS;
use crate::rules::syntax;
use crate::wording::quote;

/// A bound on the search for the end of a wrapped record.
const MOST_LINES_PER_RECORD: usize = 256;

/// One kind of record.
pub trait Reader: Sync {
    type Payload: Payload;

    /// What is left of a record that cannot be read.
    const WORST_HEALTH: Health = Health::Broken;
    const MAY_WRAP: bool = false;

    /// "node", "row"
    fn noun(&self) -> &'static str;

    /// Reads the fields after `id`, to the end of `record`. Reports nothing if it fails.
    fn read<'a>(
        &self,
        id: Field<'a>,
        record: &mut Fields<'a>,
        payload: &mut Self::Payload,
        sink: &mut Sink,
    ) -> Result<(), Slip<'a>>;

    /// Keeps the place of a record that could not be read.
    fn keep_place(&self, payload: &mut Self::Payload);

    /// Takes back the last record, which was the first line of a data section.
    fn retract(&self, _payload: &mut Self::Payload) {}

    /// How many fields the record that starts with `line` needs, if it can be one at all.
    fn width(&self, line: Line<'_>) -> Option<usize>;

    /// "node 5"
    fn title(&self, id: Field<'_>) -> String;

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
    };
    let mut at = start;
    let end = loop {
        let plain =
            |piece, table: &mut _, sink: &mut _| read_plain(reader, text, piece, table, sink);
        let Some(line) = reading
            .table
            .read_until(text, at, sink, plain)
            .and_then(|stop| Line::first(text, stop))
        else {
            break text.len();
        };
        if let Some(end) = reading.end_at(line) {
            break end;
        }
        at = reading.read_odd(line, sink);
    };
    let Table {
        names,
        offsets,
        health,
        payload,
    } = reading.table;
    let records = Records {
        ids: names,
        offsets,
        announced: expected.count,
        unreadable: reading.joined + reading.strays,
    };
    Section {
        records,
        health,
        payload,
        end,
    }
}

/// Reads a piece up to its first line that needs judging, and gives that line's offset.
fn read_plain<R: Reader>(
    reader: &R,
    text: &[u8],
    piece: Range<usize>,
    table: &mut Table<R::Payload>,
    sink: &mut Sink,
) -> Option<usize> {
    let mut fields = Fields::new(text, piece).before_records();
    while let Some(first) = fields.next_record() {
        let id = first.name();
        match id.and_then(|id| {
            reader
                .read(first, &mut fields, &mut table.payload, sink)
                .map(|()| id)
        }) {
            Ok(id) => table.push(id, first.start, Health::Sound),
            Err(slip) => {
                let line = Line { text, first };
                let is_amid_records = || {
                    (first.is_digits || !line.is_prose())
                        && line.next().is_some_and(|next| next.first.is_digits)
                };
                if !(matches!(slip, Slip::NotANumber(..))
                    && fits(reader, line)
                    && is_amid_records())
                {
                    return Some(first.start);
                }
                report_field(
                    reader,
                    slip,
                    Fields::new(text, first.start..text.len()),
                    first,
                    sink,
                );
                reader.keep_place(&mut table.payload);
                table.push(id.unwrap_or(NAMELESS), first.start, R::WORST_HEALTH);
            }
        }
    }
    None
}

/// Whether a line has the width of a record, and so is one, if perhaps a damaged one.
fn fits(reader: &impl Reader, line: Line<'_>) -> bool {
    reader.width(line) == Some(line.width())
}

fn report_field(
    reader: &impl Reader,
    slip: Slip<'_>,
    record: Fields<'_>,
    id: Field<'_>,
    sink: &mut Sink,
) {
    slip.report(
        sink,
        record,
        || reader.title(id),
        |position| reader.role(position),
        String::new,
    );
}

/// The last line of a record of `width` fields that starts with `line` and goes on below it.
pub fn wrapped_end(line: Line<'_>, width: usize) -> Option<Line<'_>> {
    if line.is_continuation() {
        return None;
    }
    let following_id = line.id().map(|id| id.saturating_add(1));
    let starts_record = |line: Option<Line<'_>>| {
        line.is_some_and(|line| line.id().is_some() && line.id() == following_id)
    };
    let mut fields = line.width();
    let mut last = line;
    for _ in 0..MOST_LINES_PER_RECORD {
        if fields >= width {
            break;
        }
        last = last
            .next()
            .filter(|next| next.fields().any(is_number_like) && !next.is_step())?;
        fields += last.width();
    }
    // Two short records in a row may add up to the width of one.
    let is_two = || {
        line.next()
            .is_some_and(|next| starts_record(Some(next)) && next.width() == line.width())
            && !starts_record(last.next())
    };
    (fields == width && last.start() > line.start() && !is_two()).then_some(last)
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
}

impl<'a, R: Reader> Reading<'a, R> {
    /// Where the section ends, if it does so at `line`.
    fn end_at(&mut self, line: Line<'a>) -> Option<usize> {
        let (found, due) = (self.table.len() + self.joined, self.expected.count.value);
        if self.expected.is_in_step && line.is_step() {
            return Some(line.start());
        }
        if line.is_prose()
            && let Some(sizes) = self.last_record().filter(|last| last.is_integers())
        {
            let is_sizes = if line.is_label() {
                sizes.is_sizes() || found > due
            } else {
                sizes.is_sizes() && found > due
            };
            if is_sizes
                && sizes
                    .next()
                    .is_some_and(|next| next.start() == line.start())
            {
                self.table.pop();
                self.reader.retract(&mut self.table.payload);
                return Some(sizes.start());
            }
        }
        let next = line.next();
        let counts_values = || {
            self.expected.is_in_step
                && !R::MAY_WRAP
                && line.width() == 2
                && line.is_integers()
                && next.is_none_or(|next| next.starts_data() || next.is_step())
        };
        let is_spare = || {
            let is_record = |line: Line<'_>| fits(self.reader, line) && !line.is_prose();
            let is_wrapped = || {
                R::MAY_WRAP
                    && !line.is_sizes()
                    && self
                        .reader
                        .width(line)
                        .and_then(|width| wrapped_end(line, width))
                        .is_some()
            };
            self.expected.is_in_step && line.is_prose()
                || line.is_label()
                || next.is_some_and(Line::is_label)
                || !(is_record(line) || next.is_some_and(is_record) || is_wrapped())
        };
        (line.starts_data()
            || self.reader.yields_to(line, found >= due)
            || counts_values()
            || found >= due && is_spare())
        .then_some(line.start())
    }

    fn last_record(&self) -> Option<Line<'a>> {
        let is_sound = self.table.health.last() == Some(&Health::Sound);
        Line::first(
            self.text,
            *self.table.offsets.last().filter(|_| is_sound)? as usize,
        )
    }

    /// Reads a record that is damaged or wrapped, and gives the offset after it.
    fn read_odd(&mut self, line: Line<'a>, sink: &mut Sink) -> usize {
        let width = self.reader.width(line);
        let wrapped = width.and_then(|width| wrapped_end(line, width));
        let last = wrapped.unwrap_or_else(|| self.end_of_damaged(line, width));
        let end = last
            .fields()
            .last()
            .map_or(last.end(), |field| field.span().end as usize);
        let record = Fields::new(self.text, line.start()..end).wrapped();
        let mut rest = record.clone();
        rest.next();
        let id = line.first.name();
        let read = id.and_then(|id| {
            self.reader
                .read(line.first, &mut rest, &mut self.table.payload, sink)
                .map(|()| id)
        });
        let is_final = self.expected.is_last && self.table.len() + 1 >= self.expected.count.value;
        match read {
            Ok(id) => {
                comments::check_line_end(last, sink);
                if wrapped.is_some() && !R::MAY_WRAP {
                    self.report_line_break(line, record, sink);
                }
                self.table.push(id, line.start(), Health::Sound);
            }
            // The cut explains it.
            Err(_)
                if !is_final
                    && (last.is_unfinished()
                        || R::MAY_WRAP && last.next().is_none() && self.last_is_wrapped()) => {}
            Err(_)
                if line.is_prose()
                    && (!fits(self.reader, line) || !line.fields().any(is_number_like)) =>
            {
                self.report_stray(line, sink)
            }
            Err(slip) => self.report_damaged(line, last, record, slip, sink),
        }
        last.after()
    }

    /// The last line of a record that has lost or gained a field.
    fn end_of_damaged(&self, line: Line<'a>, width: Option<usize>) -> Line<'a> {
        let Some(width) = width.filter(|&width| {
            R::MAY_WRAP
                && !line.is_continuation()
                && !line.is_prose()
                && line.width() + 1 < width + usize::from(self.last_is_wrapped())
        }) else {
            return line;
        };
        let nearly = || wrapped_end(line, width - 1).or_else(|| wrapped_end(line, width + 1));
        let goes_on = |next: &Line<'_>| next.id().is_none() && !next.is_prose();
        let continued = || {
            line.onward()
                .skip(1)
                .take(MOST_LINES_PER_RECORD)
                .take_while(goes_on)
                .last()
        };
        let ends_before_record = |last: &Line<'_>| last.next().is_none_or(|next| !goes_on(&next));
        nearly()
            .filter(ends_before_record)
            .or_else(continued)
            .unwrap_or(line)
    }

    fn last_is_wrapped(&self) -> bool {
        self.last_record()
            .is_some_and(|last| !fits(self.reader, last))
    }

    fn report_damaged(
        &mut self,
        line: Line<'a>,
        last: Line<'a>,
        record: Fields<'a>,
        slip: Slip<'a>,
        sink: &mut Sink,
    ) {
        let (reader, found) = (self.reader, record.clone().count());
        let width = reader.width(line);
        let mut id = line.first.name().unwrap_or(NAMELESS);
        let has_named_cause = matches!(slip, Slip::NotANumber(field, _) if field.real().is_err() && is_number_like(field));
        if width == Some(found) || has_named_cause {
            report_field(reader, slip, record, line.first, sink);
        } else {
            let follows =
                |(index, width): (usize, usize)| index + 1 == self.table.len() && width == found;
            let is_run = self.last_misfit.is_some_and(follows)
                || last
                    .next()
                    .is_some_and(|next| next.width() == found && !fits(reader, next));
            let build = || reader.misfit(record, line.first);
            if is_run {
                sink.report_habit(syntax::MALFORMED_RECORD, reader.noun(), build);
            } else {
                sink.report(syntax::MALFORMED_RECORD, build);
            }
            self.last_misfit = Some((self.table.len(), found));
        }
        if width != Some(found) {
            let is_joined = width.is_some_and(|width| found + 1 >= width + width.min(4));
            self.joined += usize::from(is_joined);
            // The field that is lost or spare may be the id, unless that continues the sequence.
            let continues = match self.table.names.last() {
                Some(before) => before.wrapping_add(1) == id,
                None => last.next().and_then(Line::id) == Some(i64::from(id) + 1),
            };
            id = if continues || is_joined { id } else { NAMELESS };
        }
        reader.keep_place(&mut self.table.payload);
        self.table.push(id, line.start(), R::WORST_HEALTH);
    }

    fn report_line_break(&self, line: Line<'_>, record: Fields<'_>, sink: &mut Sink) {
        sink.report_habit(syntax::MALFORMED_RECORD, "line break", || {
            Draft::new(
                record.span(),
                format!(
                    "{} is broken over several lines",
                    self.reader.title(line.first)
                ),
            )
            .help("join the lines; only data rows may be wrapped")
        });
    }

    fn report_stray(&mut self, line: Line<'_>, sink: &mut Sink) {
        self.strays += 1;
        report_stray(line, &format!("a {}", self.reader.noun()), sink);
    }
}

/// Reports a line that stands where `due` should.
pub fn report_stray(line: Line<'_>, due: &str, sink: &mut Sink) {
    sink.report(syntax::MALFORMED_RECORD, || {
        Draft::new(
            line.span(),
            format!("{} stands where {due} is due", quote(line.content())),
        )
        .help("remove the line, or put back what it has replaced")
    });
}
