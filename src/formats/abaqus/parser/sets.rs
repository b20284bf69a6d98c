//! The data lines of `*NSET` and `*ELSET`.

use super::values::{MOST_ENTRIES, Notes, label, report_unreadable};
use crate::finding::{Draft, Sink};
use crate::formats::abaqus::line::{Stretch, data_lines, is_data};
use crate::formats::abaqus::model::Reference;
use crate::memory::Growing;
use crate::parallel;
use crate::reading::fields::NumberKind;
use crate::rules::syntax;
use crate::source::lines::pieces_of_lines;
use crate::wording::count;

/// Adds the listed numbers to `numbers`. Every other entry is noted as a reference like `template`.
pub fn read_list<'a>(
    data: Stretch<'a>,
    template: Reference<'a>,
    numbers: &mut Vec<i32>,
    notes: &mut Notes<'a>,
) {
    let pieces = pieces_of_lines(data.text, 0..data.text.len()).collect();
    for (found, noted) in parallel::map(pieces, |piece| read_piece(data.part(piece), template)) {
        numbers.extend(found);
        notes.append(noted);
    }
}

fn read_piece<'a>(data: Stretch<'a>, template: Reference<'a>) -> (Vec<i32>, Notes<'a>) {
    let (mut numbers, mut notes, mut at) = (Vec::new(), Notes::default(), 0);
    while at < data.text.len() {
        let (mut fields, before) = (data.plain(at), numbers.len());
        while let Some(number) = fields.unsigned() {
            numbers.push(number);
        }
        if numbers.len() - before <= MOST_ENTRIES && fields.finish_line() {
            at = fields.at;
            continue;
        }
        numbers.truncate(before);
        let line;
        (line, at) = data.line_at(at);
        if !is_data(line) {
            continue;
        }
        if line.fields().nth(MOST_ENTRIES).is_some() {
            notes.wide_lines.push((line, true));
        }
        for name in line.fields().filter(|field| !field.is_empty()) {
            match label(name) {
                Some(number) => numbers.push(number),
                None => notes
                    .references
                    .push_with_room(Reference { name, ..template }),
            }
        }
    }
    (numbers, notes)
}

/// Adds the ranges of `GENERATE`, and tells whether each could be read.
pub fn read_ranges<'a>(
    data: Stretch<'a>,
    ranges: &mut Vec<[i32; 3]>,
    notes: &mut Notes<'a>,
    sink: &mut Sink,
) -> bool {
    let mut is_whole = true;
    for line in data_lines(data) {
        let is_open = line.fields().any(|field| notes.takes_placeholder(field));
        let range = (!is_open).then(|| read_range(line, sink)).flatten();
        is_whole &= range.is_some();
        ranges.extend(range);
    }
    is_whole
}

fn read_range(line: Stretch<'_>, sink: &mut Sink) -> Option<[i32; 3]> {
    const ROLES: [&str; 3] = ["start", "end", "step"];
    let (mut range, fields) = ([1; 3], line.fields().count());
    for (at, field) in line.fields().take(3).enumerate() {
        let Some(number) = label(field) else {
            report_unreadable(sink, field, NumberKind::Integer, || {
                format!("the {} of this range", ROLES[at])
            });
            return None;
        };
        range[at] = number;
    }
    let [first, last, step] = range;
    let (habit, message, help) = if !(2..=3).contains(&fields) {
        let message = format!(
            "this range has {}, but needs a start, an end and at most a step",
            count(fields, "number")
        );
        (
            "list for range",
            message,
            "if these are the members themselves, remove `GENERATE`",
        )
    } else if last < first {
        (
            "backward range",
            format!("this range runs backwards, from {first} to {last}"),
            "write the lower number first",
        )
    } else if step < 1 {
        (
            "step",
            format!("this range has the step {step}"),
            "write a step of 1 or more",
        )
    } else {
        return Some(range);
    };
    sink.report_habit(syntax::MALFORMED_RECORD, habit, || {
        Draft::new(line.span(), message).help(help)
    });
    None
}
