//! The scan of an ASCII data file.

use std::io;
use std::ops::Range;

use super::Plan;
use super::faults::{self, Fault, Faults, Problem};
use super::windows::{Piece, Windows};
use crate::finding::Sink;
use crate::formats::diadem::DataFile;
use crate::formats::diadem::model::Notation;
use crate::formats::diadem::parser::notation::Fields;
use crate::formats::diadem::run::{Placed, Run};
use crate::formats::diadem::statistics::{Point, Statistics};
use crate::parallel;
use crate::source::Span;
use crate::source::damage::{self, Damage};

/// What an ASCII file holds.
pub enum Scanned {
    Values {
        /// For each channel; `None` if the file ends before its last value, or one is unreadable.
        statistics: Vec<Option<Statistics>>,
        /// The file's lines, counted no further than the channels reach.
        lines: u64,
        /// The offset after the last character.
        end: u64,
    },
    /// Damage, and the offset from which its range counts.
    Damaged(Damage, u64),
}

/// The channels that share their lines, so that each line is split only once.
struct Table<'h> {
    run: Run,
    separator: Option<u8>,
    /// In the order of their columns.
    members: Vec<Member<'h>>,
}

struct Member<'h> {
    channel: usize,
    /// From 0.
    column: u64,
    notation: &'h Notation,
    is_plain: bool,
}

/// What has been read of one channel.
struct Reading {
    statistics: Statistics,
    faults: Faults,
}

pub fn scan(
    file: &DataFile,
    channels: &[Placed<'_>],
    plan: Plan,
    sink: &mut Sink,
) -> io::Result<Scanned> {
    let tables = tables(channels);
    let start = |channel: usize| Reading {
        statistics: plan.start(&channels[channel]),
        faults: Faults::default(),
    };
    let mut totals: Vec<_> = (0..channels.len()).map(start).collect();
    let wanted = tables
        .iter()
        .map(|table| table.run.end())
        .max()
        .unwrap_or(0);
    let mut windows = Windows::new(file.source())?;
    let mut lines = 0;
    while lines < wanted {
        let pieces = windows.next(plan.bytes_per_piece)?;
        if pieces.is_empty() {
            break;
        }
        let numbered = pieces.iter().map(|piece| {
            lines += piece.line_count();
            (piece, lines - piece.line_count()..lines)
        });
        let results = parallel::map(numbered.collect(), |(piece, lines)| {
            tables
                .iter()
                .filter_map(|table| Some((table, table.scan(piece, &lines, start)?)))
                .collect::<Vec<_>>()
        });
        for (piece, scanned) in pieces.iter().zip(results) {
            let is_faulty =
                |readings: &[Reading]| readings.iter().any(|reading| !reading.faults.is_empty());
            if scanned.iter().any(|(_, readings)| is_faulty(readings))
                && let Some(damage) = damage::find(piece.text, 0..piece.text.len())
            {
                return Ok(Scanned::Damaged(damage, piece.offset));
            }
            for (member, reading) in scanned
                .into_iter()
                .flat_map(|(table, readings)| table.members.iter().zip(readings))
            {
                totals[member.channel].statistics.append(reading.statistics);
                totals[member.channel].faults.append(reading.faults);
            }
        }
    }
    // The last line of a file that ends early is likely cut, which is no fault of its own.
    let cut_line = lines.checked_sub(1).filter(|_| lines < wanted);
    let faults = channels.iter().zip(&totals).map(|(placed, reading)| {
        (
            placed,
            &reading.faults,
            reading.statistics.summary.is_some(),
        )
    });
    faults::report(file, faults, cut_line, sink)?;
    let statistics = totals.into_iter().zip(channels).map(|(reading, placed)| {
        (reading.faults.is_empty() && placed.run.end() <= lines).then_some(reading.statistics)
    });
    Ok(Scanned::Values {
        statistics: statistics.collect(),
        lines,
        end: windows.end,
    })
}

fn tables<'h>(channels: &[Placed<'h>]) -> Vec<Table<'h>> {
    let mut members: Vec<_> = channels
        .iter()
        .enumerate()
        .filter_map(|(channel, placed)| {
            let notation = placed.stored.notation()?;
            let column = notation.column;
            let member = Member {
                channel,
                column: column.map_or(0, |column| column.number.value - 1),
                notation,
                is_plain: notation.is_plain(),
            };
            Some((
                placed.run,
                column.map(|column| column.separator.value),
                member,
            ))
        })
        .collect();
    members.sort_by_key(|(run, separator, member)| (*run, *separator, member.column));
    let mut tables: Vec<Table<'_>> = Vec::new();
    for (run, separator, member) in members {
        match tables.last_mut() {
            Some(table) if (table.run, table.separator) == (run, separator) => {
                table.members.push(member)
            }
            _ => tables.push(Table {
                run,
                separator,
                members: vec![member],
            }),
        }
    }
    tables
}

impl Table<'_> {
    /// Reads each member in the `lines` that a piece holds, if the table has a row there.
    fn scan(
        &self,
        piece: &Piece<'_>,
        lines: &Range<u64>,
        start: impl Fn(usize) -> Reading,
    ) -> Option<Vec<Reading>> {
        let rows = Some(self.run.starting_in(lines.clone())).filter(|rows| !rows.is_empty())?;
        let mut readings: Vec<_> = self
            .members
            .iter()
            .map(|member| start(member.channel))
            .collect();
        let mut scratch = Vec::new();
        for index in rows {
            let (offset, text) = piece.line((self.run.position(index) - lines.start) as usize);
            let row = Row {
                index,
                offset,
                text,
                is_cut: piece.is_cut,
            };
            self.scan_row(&row, &mut readings, &mut scratch);
        }
        // A short row leaves the later columns without a value, though only one fault is noted.
        let mut is_incomplete = false;
        for reading in &mut readings {
            is_incomplete |= reading.faults.ends_rows();
            reading.faults.is_incomplete = is_incomplete;
        }
        Some(readings)
    }

    fn scan_row(&self, row: &Row<'_>, readings: &mut [Reading], scratch: &mut Vec<u8>) {
        let mut fields = Fields::new(row.text, self.separator);
        let (mut field, mut columns_passed) = (0..0, 0);
        for (member, reading) in self.members.iter().zip(readings) {
            if member.is_plain
                && columns_passed == member.column
                && !row.is_cut
                && let Some((value, next)) = fields.plain_number()
            {
                reading
                    .statistics
                    .add(Point::new(row.index, value, row.bytes(&next)));
                (field, columns_passed) = (next, columns_passed + 1);
                continue;
            }
            while columns_passed <= member.column {
                let Some(next) = fields
                    .next()
                    .filter(|next| !row.is_cut || next.end < row.text.len())
                else {
                    let problem = if row.is_cut {
                        Problem::EndlessLine
                    } else {
                        Problem::ShortLine {
                            columns: columns_passed,
                        }
                    };
                    return reading.faults.add(row.fault(problem, 0..row.text.len()));
                };
                (field, columns_passed) = (next, columns_passed + 1);
            }
            match member.notation.value(&row.text[field.clone()], scratch) {
                Some(value) => {
                    reading
                        .statistics
                        .add(Point::new(row.index, value, row.bytes(&field)))
                }
                None => reading.add_unreadable(member.notation, row, field.clone(), scratch),
            }
        }
    }
}

struct Row<'a> {
    index: u64,
    offset: u64,
    text: &'a [u8],
    is_cut: bool,
}

impl Row<'_> {
    fn bytes(&self, field: &Range<usize>) -> Range<u64> {
        self.offset + field.start as u64..self.offset + field.end as u64
    }

    fn fault(&self, problem: Problem, field: Range<usize>) -> Fault {
        let bytes = self.bytes(&field);
        Fault {
            problem,
            index: self.index,
            span: Span::new(bytes.start, bytes.end),
        }
    }
}

impl Reading {
    #[cold]
    fn add_unreadable(
        &mut self,
        notation: &Notation,
        row: &Row<'_>,
        field: Range<usize>,
        scratch: &mut Vec<u8>,
    ) {
        // A gap in a channel of dates is written as the NoValue's number.
        let number = notation
            .time
            .as_ref()
            .and_then(|_| notation.number(&row.text[field.clone()], scratch));
        match number.filter(|number| self.statistics.is_no_value(*number)) {
            Some(number) => self
                .statistics
                .add(Point::new(row.index, number, row.bytes(&field))),
            None => self.faults.add(row.fault(Problem::Unreadable, field)),
        }
    }
}
