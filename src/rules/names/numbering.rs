//! Faults in how a writer numbers its records: names that repeat, and references that count from
//! another start than the names do.

use super::references::Namespace;
use super::{DUPLICATE, UNDEFINED};
use crate::finding::{Draft, Habit, Sink};
use crate::mesh::Part;
use crate::mesh::names::{Dangling, NameIndex};
use crate::source::Span;
use crate::wording::plural;

/// Each repeat of a name among so many `records`, as its first and its later record, and whether it
/// is part of a run: records in a row that repeat earlier ones in a row, or most records with one name.
pub fn repeats(index: &NameIndex, records: usize) -> impl Iterator<Item = ((usize, usize), bool)> {
    let goes_on = |a: &(u32, u32), b: &(u32, u32)| b.1 == a.1 + 1 && b.0.wrapping_sub(a.0) <= 1;
    index.repeats.chunk_by(goes_on).flat_map(move |row| {
        let is_run =
            row[0].0 != row[row.len() - 1].0 || row.len() > Habit::MOST_SLIPS.max(records / 2);
        (row.iter()).map(move |&(first, later)| ((first as usize, later as usize), is_run))
    })
}

/// Reports all runs of repeats as one fault, and returns the other repeats.
pub(super) fn report_runs(space: &Namespace<'_>, sink: &mut Sink) -> Vec<(usize, usize)> {
    let mut slips = Vec::new();
    for ((first, later), is_in_run) in repeats(space.index, space.names.len()) {
        if !is_in_run {
            slips.push((first, later));
            continue;
        }
        sink.report_once(DUPLICATE, space.noun, || {
            let message = "the numbering starts again: {cases} repeat the names of earlier ones";
            let help = format!(
                "number all {} in one sequence, or remove these if they are copies",
                plural(space.noun)
            );
            duplicate(space, first, later).habit(Habit::new(space.noun, message).help(help))
        });
    }
    slips
}

/// `meant` tells which of the two records is probably meant to have which missing name.
pub(super) fn report_duplicate(
    space: &Namespace<'_>,
    first: usize,
    later: usize,
    meant: Option<(&str, i32)>,
    sink: &mut Sink,
) {
    sink.report(DUPLICATE, || {
        duplicate(space, first, later).help(match meant {
            Some((which, name)) => format!(
                "{} {name} is used but not defined, so {which} is probably meant to be it",
                space.noun
            ),
            None => "rename one of the two, or remove it if it is a copy".into(),
        })
    });
}

fn duplicate(space: &Namespace<'_>, first: usize, later: usize) -> Draft {
    let message = format!("{} {} is defined twice", space.noun, space.names[later]);
    Draft::new((space.name_span)(later), message)
        .related((space.name_span)(first), "first defined here")
}

/// References that count from 0 to records that count from 1, or the other way round. Every user
/// then has the wrong parts, though only one name is undefined.
#[derive(Clone, Copy)]
pub struct Shift {
    /// The name just outside those of the records.
    pub undefined: i32,
}

impl Shift {
    /// The shift that shows in the resolved `parts`: they name the record beyond one end of a
    /// sequence, and never the one at its other end.
    pub fn of(names: &[i32], dangling: &Dangling, parts: &[Part]) -> Option<Self> {
        let (undefined, unused) = match (*names.first()?, *names.last()?) {
            (1, last) if last as usize == names.len() => (0, names.len() - 1),
            (0, last) if last as usize == names.len() - 1 => (last.checked_add(1)?, 0),
            _ => return None,
        };
        let is_shifted = dangling.iter().any(|(_, name)| name == undefined)
            && !parts.contains(&Part::new(unused, false));
        is_shifted.then_some(Self { undefined })
    }

    /// Reports the shift in so many `users` with a noun, at the first use of the undefined name.
    pub fn report(
        self,
        noun: &str,
        (user_noun, users): (&'static str, usize),
        (span, user): (Span, String),
        sink: &mut Sink,
    ) {
        let (used, own, remedy) = match self.undefined {
            0 => (0, 1, "add 1 to"),
            _ => (1, 0, "subtract 1 from"),
        };
        let (nouns, name) = (plural(noun), self.undefined);
        sink.report_cases(UNDEFINED, "shift", users as u64, || {
            let habit = format!(
                "{{cases}} seem to count the {nouns} from {used}, but these are numbered from {own}"
            );
            Draft::new(
                span,
                format!("{user} refers to {noun} {name}, which is not defined"),
            )
            .help(format!(
                "the {nouns} count from {own}; if the references count from {used}, {remedy} each"
            ))
            .habit(Habit::new(user_noun, habit).among(users))
            .formerly_at([span])
        });
    }
}
