//! The values of an ASCII file that cannot be read, and which of them are one fault.

use std::io;

use super::causes::OTHER_SEPARATOR;
use crate::finding::{Draft, Sink};
use crate::formats::diadem::DataFile;
use crate::formats::diadem::run::Placed;
use crate::rules::syntax;
use crate::source::Span;

/// More faults than this in one channel have a common cause, and get one finding.
const MOST_APART: usize = 8;

/// How much of a field or line is read again to explain it.
const LONGEST_TOKEN: u64 = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Problem {
    Unreadable,
    /// The line has only this many columns.
    ShortLine {
        columns: u64,
    },
    /// The value does not end within the window that the line starts.
    EndlessLine,
}

#[derive(Clone, Copy)]
pub struct Fault {
    pub problem: Problem,
    /// The value's place in its channel, from 0.
    pub index: u64,
    /// The field, or the line if it lacks the field.
    pub span: Span,
}

/// The faults of one channel.
#[derive(Default)]
pub struct Faults {
    first: Vec<Fault>,
    count: u64,
    ends_rows: bool,
    /// Whether a value is missing through a fault that is noted for another channel.
    pub is_incomplete: bool,
}

impl Faults {
    pub fn is_empty(&self) -> bool {
        self.count == 0 && !self.is_incomplete
    }

    /// Whether some line ends before this channel's column.
    pub fn ends_rows(&self) -> bool {
        self.ends_rows
    }

    #[cold]
    pub fn add(&mut self, fault: Fault) {
        self.count += 1;
        self.ends_rows |= fault.problem != Problem::Unreadable;
        if self.first.len() < MOST_APART {
            self.first.push(fault);
        }
    }

    pub fn append(&mut self, later: Self) {
        self.count += later.count;
        self.is_incomplete |= later.is_incomplete;
        self.first
            .extend(later.first.into_iter().take(MOST_APART - self.first.len()));
    }
}

/// A fault, and the number of values that it stands for.
pub struct Case<'a> {
    pub placed: &'a Placed<'a>,
    pub fault: Fault,
    pub values: u64,
}

impl Case<'_> {
    /// Whether the fault stands for every value of its channel.
    pub fn spoils_channel(&self) -> bool {
        self.values == self.placed.run.length
    }

    fn line(&self) -> u64 {
        self.placed.run.position(self.fault.index)
    }
}

/// Reports the faults of all channels: one cause for a line, and none for `cut_line`.
///
/// Each channel comes with whether any proper value of it was read; if none was, it has one fault.
pub fn report<'a>(
    file: &DataFile,
    channels: impl Iterator<Item = (&'a Placed<'a>, &'a Faults, bool)>,
    cut_line: Option<u64>,
    sink: &mut Sink,
) -> io::Result<()> {
    let mut cases = Vec::new();
    for (placed, faults, has_values) in channels {
        let case = |fault: &Fault, values| Case {
            placed,
            fault: *fault,
            values,
        };
        match faults.first.first() {
            Some(first) if !has_values || have_one_cause(file, faults, first)? => {
                cases.push(case(first, faults.count))
            }
            _ => cases.extend(faults.first.iter().map(|fault| case(fault, 1))),
        }
    }
    cases.retain(|case| Some(case.line()) != cut_line);
    // A short line explains a last field that is broken off, so it comes first.
    cases.sort_by_key(|case| {
        (
            case.line(),
            case.fault.problem == Problem::Unreadable,
            case.fault.span,
        )
    });
    let (mut reported, mut unsplit) = (None, None);
    for case in cases {
        let Some(notation) = case
            .placed
            .stored
            .notation()
            .filter(|_| unsplit != Some(case.placed.run))
        else {
            continue;
        };
        let (habit, mut draft) = case.explain(notation, &token(file, &case.fault)?);
        // Where no line can be split, that explains whatever else is wrong with the table.
        if habit == Some(OTHER_SEPARATOR)
            && case.spoils_channel()
            && case.fault.problem != Problem::Unreadable
        {
            unsplit = Some(case.placed.run);
        }
        // Further faults in a line only add to the count of a habit that its first one shows.
        match reported {
            Some((line, first_habit))
                if line == case.line() && (habit.is_none() || habit != first_habit) =>
            {
                continue;
            }
            _ => {
                reported = Some((
                    case.line(),
                    habit.filter(|_| case.fault.problem == Problem::Unreadable),
                ))
            }
        }
        let build = || {
            if habit.is_none() && case.values > 1 {
                draft.message += &format!(" (the first of {} cases in this channel)", case.values);
            }
            Draft {
                span: Some(file.cite(case.fault.span)),
                ..draft
            }
        };
        match habit {
            Some(habit) if case.values > 1 => {
                sink.report_cases(syntax::MALFORMED_RECORD, habit, case.values, build)
            }
            Some(habit) => sink.report_habit(syntax::MALFORMED_RECORD, habit, build),
            None => sink.report(syntax::MALFORMED_RECORD, build),
        }
    }
    Ok(())
}

/// Whether a channel's faults are many, or lines of title before its values.
fn have_one_cause(file: &DataFile, faults: &Faults, first: &Fault) -> io::Result<bool> {
    let lead_channel = faults
        .first
        .last()
        .is_some_and(|last| last.index + 1 == faults.count);
    Ok(faults.count > MOST_APART as u64 || lead_channel && is_title(&token(file, first)?))
}

pub fn is_title(token: &[u8]) -> bool {
    token
        .first()
        .is_none_or(|first| first.is_ascii_alphabetic() || b"\"'#;[".contains(first))
}

fn token(file: &DataFile, fault: &Fault) -> io::Result<Vec<u8>> {
    file.source().read(
        fault.span.start,
        (fault.span.end - fault.span.start).min(LONGEST_TOKEN) as usize,
    )
}
