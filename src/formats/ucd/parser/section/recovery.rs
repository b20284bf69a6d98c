//! Records that are damaged or wrapped, and lines that are no record.

use super::{Reader, Reading, fits, report_field};
use crate::finding::{Draft, Sink};
use crate::formats::ucd;
use crate::formats::ucd::parser::comments;
use crate::formats::ucd::parser::line::{Line, is_number_like};
use crate::mesh::Health;
use crate::mesh::names::NAMELESS;
use crate::reading::fields::NumberKind;
use crate::reading::{Field, Fields, Payload, RecordFault};
use crate::rules::syntax;
use crate::source::Span;
use crate::source::misprint::Misprint;

/// A bound on the search for the end of a wrapped record.
const MOST_LINES_PER_RECORD: usize = 256;

impl<'a, R: Reader> Reading<'a, R> {
    /// Reads a record that is damaged or wrapped, and gives the offset after it.
    pub(super) fn read_odd(&mut self, line: Line<'a>, sink: &mut Sink) -> usize {
        let width = self.reader.width(line);
        // A short last cell must not take the counts of its step's values for nodes.
        let takes_counts =
            |last: &Line<'_>| self.expected.is_in_step && !R::MAY_WRAP && last.starts_values();
        let wrapped = width
            .and_then(|width| end_of_record(line, width))
            .filter(|last| !takes_counts(last));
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
        let is_cut = self.table.len() < self.expected.count.value
            && (last.is_unfinished()
                || R::MAY_WRAP && last.next().is_none() && self.last_is_wrapped());
        let is_final = self.expected.is_last && self.table.len() + 1 == self.expected.count.value;
        match read {
            Ok(id) => {
                comments::check_line_end(last, sink);
                if wrapped.is_some() && !R::MAY_WRAP {
                    report_wrapped(record.span(), || self.reader.title(line.first), sink);
                }
                self.table.push(id, line.start(), Health::Sound);
            }
            // The cut explains it. The very last record may be whole without its line end, but not short.
            Err(_)
                if is_cut
                    && (!is_final || width.is_none_or(|width| record.clone().count() < width)) => {}
            Err(_)
                if line.is_prose()
                    && (!fits(self.reader, line) || !line.fields().any(is_number_like)) =>
            {
                self.report_stray(line, sink)
            }
            Err(_) if self.table.len() == 0 && line.is_copy() => self.report_stray(line, sink),
            Err(fault) => self.report_damaged(line, last, record, fault, sink),
        }
        last.after()
    }

    /// The last line of a record that has lost or gained a field.
    fn end_of_damaged(&self, line: Line<'a>, width: Option<usize>) -> Line<'a> {
        if let Some(last) = width.and_then(|width| self.end_before_next_id(line, width)) {
            return last;
        }
        let Some(width) = width.filter(|&width| {
            R::MAY_WRAP
                && !line.is_continuation()
                && !line.is_prose()
                && line.numbers() + 1 < width + usize::from(self.last_is_wrapped())
        }) else {
            return line;
        };
        let mut nearly = [width - 1, width + 1]
            .into_iter()
            .filter_map(|width| end_of_record(line, width));
        let goes_on = |next: &Line<'_>| next.id().is_none() && !next.is_prose();
        let continued = || {
            line.onward()
                .skip(1)
                .take(MOST_LINES_PER_RECORD)
                .take_while(goes_on)
                .last()
        };
        let ends_before_record = |last: &Line<'_>| last.next().is_none_or(|next| !goes_on(&next));
        nearly
            .find(ends_before_record)
            .or_else(continued)
            .unwrap_or(line)
    }

    /// Where ids count up, a short line's record ends before the next id, whatever lies between.
    fn end_before_next_id(&self, line: Line<'a>, width: usize) -> Option<Line<'a>> {
        let following = line.id()?.checked_add(1);
        let is_last = self.table.len() + 1 == self.expected.count.value;
        let may_wrap = R::MAY_WRAP || self.last_is_wrapped();
        if !may_wrap || line.width() >= width || line.is_prose() {
            return None;
        }
        let (mut last, mut with_ids) = (line, 0);
        for _ in 0..=width.min(MOST_LINES_PER_RECORD) {
            let Some(next) = last
                .next()
                .filter(|next| !next.starts_data() && !next.is_step())
            else {
                return (is_last && self.last_is_wrapped()).then_some(last);
            };
            if next.id() == following && next.width() >= line.width().min(2) {
                return Some(last);
            }
            with_ids += usize::from(next.id().is_some());
            if with_ids > 1 || next.id().is_some() && fits(self.reader, next) {
                return None;
            }
            last = next;
        }
        None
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
        fault: RecordFault<'a>,
        sink: &mut Sink,
    ) {
        let (reader, found) = (self.reader, record.clone().count());
        let width = reader.width(line);
        // Numbers that have run together, or commas between them, also make a record short.
        let hides_fields = |field: &Field<'_>| {
            matches!(
                Misprint::of(field.text),
                Misprint::RunTogether | Misprint::CommaSeparator | Misprint::OverflowStars
            )
        };
        let cause = record
            .clone()
            .find(hides_fields)
            .filter(|_| matches!(fault, RecordFault::Short));
        let fault = cause.map_or(fault, |field| {
            RecordFault::NotANumber(field, NumberKind::Real)
        });
        let has_named_cause = matches!(fault, RecordFault::NotANumber(field, _) if field.real().is_err() && is_number_like(field));
        if width == Some(found) || has_named_cause {
            report_field(reader, fault, record, line.first, sink);
        } else {
            let follows =
                |(index, width): (usize, usize)| index + 1 == self.table.len() && width == found;
            let is_run = self.last_misfit.is_some_and(follows)
                || last
                    .next()
                    .is_some_and(|next| next.width() == found && !fits(reader, next));
            let build = || reader.misfit(record, line.first);
            if is_run {
                sink.report_habit(syntax::MALFORMED_RECORD, R::NOUN, build);
            } else {
                sink.report(syntax::MALFORMED_RECORD, build);
            }
            self.last_misfit = Some((self.table.len(), found));
        }
        let id = line.first.name().unwrap_or(NAMELESS);
        let next_id = || last.next().and_then(Line::id);
        self.keep_damaged(id, line.start(), found, width, next_id);
    }

    /// Keeps the place of a record that has `found` fields where `width` are expected.
    pub(super) fn keep_damaged(
        &mut self,
        mut id: i32,
        start: usize,
        found: usize,
        width: Option<usize>,
        next_id: impl FnOnce() -> Option<i64>,
    ) {
        if width != Some(found) {
            let is_joined = width.is_some_and(|width| found + 1 >= width + width.min(4));
            self.joined += usize::from(is_joined);
            // The field that is lost or spare may be the id, unless that continues the sequence.
            let next_id = next_id();
            let continues = match self.table.names.last() {
                Some(before) => before.wrapping_add(1) == id && next_id != Some(id.into()),
                None => next_id == Some(i64::from(id) + 1),
            };
            if !continues || self.table.len() >= self.expected.count.value {
                id = NAMELESS;
            }
        }
        self.table.payload.keep_place();
        self.table.push(id, start, R::WORST_HEALTH);
    }

    fn report_stray(&mut self, line: Line<'_>, sink: &mut Sink) {
        self.strays += 1;
        report_stray(line, &format!("a {}", R::NOUN), sink);
    }
}

/// As [`wrapped_end`], for a record, which neither hides fields nor reaches into the next section.
fn end_of_record(line: Line<'_>, width: usize) -> Option<Line<'_>> {
    wrapped_end(line, width).filter(|last| !last.starts_data() && line.numbers() < width)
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
        last = last.next().filter(|next| {
            (next.fields().any(is_number_like) || next.width() == 1 && !next.is_label())
                && !next.is_step()
        })?;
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

/// Reports a record that only readers which go by fields, and not by lines, can read.
pub fn report_wrapped(span: Span, title: impl FnOnce() -> String, sink: &mut Sink) {
    sink.report_once(ucd::WRAPPED_RECORD, "record", || {
        let message = format!(
            "{} is wrapped over several lines, on which meshio fails",
            title()
        );
        Draft::new(span, message).help("join the lines")
    });
}

/// Reports a line that stands where something else is `expected`.
pub fn report_stray(line: Line<'_>, expected: &str, sink: &mut Sink) {
    sink.report(syntax::MALFORMED_RECORD, || {
        Draft::quoting(
            line.text,
            line.span(),
            &format!("stands where {expected} is expected"),
        )
        .help("remove the line, or put back what it has replaced")
    });
}
