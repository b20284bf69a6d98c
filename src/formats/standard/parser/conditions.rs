//! The blocks of boundary conditions: for each face its name, then a line for each degree of freedom.

use std::ops::Range;

use super::blocks::{check_finite, data_lines, report_name_below_one, report_stray, values};
use crate::finding::{Draft, Sink};
use crate::formats::standard::{self, Block, Condition, Model, Parameter};
use crate::memory::Growing;
use crate::mesh::Health;
use crate::mesh::names::NAMELESS;
use crate::reading::{Field, Fields, RecordFault, Table};
use crate::rules::syntax;
use crate::source::Span;
use crate::wording::count;

/// Reads every sub-block in `bodies`, of which there should be `declared`.
pub fn read(
    text: &[u8],
    bodies: &[Range<usize>],
    declared: Option<u64>,
    freedoms: u64,
    sink: &mut Sink,
) -> Table<Vec<Condition>> {
    let all_lines = || {
        bodies
            .iter()
            .flat_map(|body| data_lines(text, body.clone()))
    };
    let is_prose = |line: &Fields<'_>| !line.clone().any(Field::looks_numeric);
    let expected_lines = declared.and_then(|declared| declared.checked_mul(freedoms + 1));
    // Where the lines add up, one of words has taken the place of a name or a value.
    let has_strays = expected_lines < Some(all_lines().count() as u64);
    let is_stray = |((_, line), number): &((_, Fields<'_>), u64)| {
        has_strays && Some(*number) < expected_lines && is_prose(line)
    };
    let lines = || (all_lines().zip(0..).filter(|line| !is_stray(line))).map(|(line, _)| line);
    for ((_, line), _) in all_lines().zip(0..).filter(is_stray) {
        report_stray(text, line.span(), sink);
    }
    let is_lone = |line: &Fields<'_>| values(line).nth(1).is_none();
    let is_name_expected = |number: u64| number.is_multiple_of(freedoms + 1);
    // Where the lines add up, their places tell a face's name from a type that has lost its value.
    let is_regular = expected_lines == Some(lines().count() as u64)
        && lines()
            .zip(0..)
            .all(|((_, line), number)| !is_name_expected(number) || is_lone(&line));

    let mut table = Table::<Vec<Condition>>::default();
    for ((first, line), number) in lines().zip(0..) {
        let is_full = table
            .payload
            .last()
            .is_none_or(|condition| condition.freedoms.len() as u64 >= freedoms);
        let names_face = if is_regular {
            is_name_expected(number)
        } else {
            is_lone(&line) && first.integer().map_or(is_full, |name| name != 0)
        };
        if names_face || table.payload.is_empty() {
            table.push(
                if names_face {
                    read_name(first, line.clone(), sink)
                } else {
                    NAMELESS
                },
                first.start,
                Health::Sound,
            );
            table.payload.push_with_room(Condition::default());
        }
        if number == 0 && !names_face {
            sink.report(syntax::MALFORMED_RECORD, || {
                Draft::new(
                    line.clone().span(),
                    "the condition does not start with the name of a face",
                )
                .help("put the name above it, on a line of its own")
            });
        }
        if let Some(condition) = table.payload.last_mut().filter(|_| !names_face) {
            if number > 0 {
                condition.length += read_freedom(first, &line, sink).unwrap_or_default();
            }
            condition
                .freedoms
                .push_with_room((line.span(), first.integer().is_ok_and(|code| code != 0)));
        }
    }
    // A number on its own, which has its finding as a condition without lines, need not be a face.
    for (name, condition) in table.names.iter_mut().zip(&table.payload) {
        if freedoms > 0 && condition.freedoms.is_empty() {
            *name = NAMELESS;
        }
    }
    table
}

/// Checks that each sub-block has a line for each degree of freedom; the one at `cut` may have fewer.
pub fn check_lengths(text: &[u8], model: &Model, cut: Option<u32>, sink: &mut Sink) {
    let expected = model.value(Parameter::Freedoms).unwrap_or_default() as usize;
    let stated = model.stated(Parameter::Freedoms);
    let offsets = model[Block::Dirichlet]
        .offsets
        .iter()
        .chain(&model[Block::Neumann].offsets);
    let all: Vec<_> = offsets
        .zip(model.conditions.iter().flatten())
        .filter(|(offset, _)| Some(**offset) != cut)
        .collect();
    let describe = |offset: u32, found: usize| {
        let span = Fields::new(text, offset as usize..text.len()).span();
        let message = format!(
            "the condition has {}, but there {} of freedom",
            count(found, "line"),
            if expected == 1 {
                "is 1 degree".into()
            } else {
                format!("are {expected} degrees")
            }
        );
        Draft::new(span, message)
            .amount(found.abs_diff(expected))
            .related_if(stated.map(|stated| stated.span), "stated here")
    };
    let Some(&(&first, condition)) = all.first() else {
        return;
    };
    let found = condition.freedoms.len();
    if found != expected
        && (stated.is_none() || all.len() > 1)
        && all.iter().all(|(_, other)| other.freedoms.len() == found)
    {
        let default = if stated.is_none() {
            "; without that line there are 3"
        } else {
            ""
        };
        return sink.report(syntax::COUNT_MISMATCH, || {
            describe(first, found).help(format!(
                "`#DEG_OF_FREE: {found}` would fit every condition{default}"
            ))
        });
    }
    for (&offset, condition) in all {
        let found = condition.freedoms.len();
        if found < expected {
            sink.report(syntax::COUNT_MISMATCH, || {
                describe(offset, found)
                    .help("add the missing lines; a lone `0` leaves a degree of freedom open")
            });
        } else if let Some((surplus, _)) = condition.freedoms.get(expected) {
            let help =
                "remove the surplus lines, or put back the name of the face that they belong to";
            sink.report(syntax::SURPLUS_DATA, || {
                Draft {
                    span: Some(*surplus),
                    ..describe(offset, found)
                }
                .help(help)
            });
        }
    }
}

fn read_name(field: Field<'_>, line: Fields<'_>, sink: &mut Sink) -> i32 {
    match field.name() {
        Ok(name @ 1..) => return name,
        Ok(_) => report_name_below_one(field, "face", sink),
        Err(fault) => fault.report(
            sink,
            line,
            || "this condition".into(),
            |_| "the face".into(),
            String::new,
        ),
    }
    NAMELESS
}

/// Returns the number of values on a sound line.
fn read_freedom(first: Field<'_>, line: &Fields<'_>, sink: &mut Sink) -> Option<usize> {
    let expected = first
        .integer()
        .ok()
        .and_then(|code| [0, 1, 4].get(usize::try_from(code).ok()?).copied());
    let mut read = || {
        let code = first.integer()?;
        let length = values(line)
            .skip(1)
            .try_fold(0, |length, field| field.real().map(|_| length + 1))?;
        match expected {
            Some(expected) if length < expected => return Err(RecordFault::Short),
            Some(expected) => values(line)
                .nth(1 + expected)
                .map_or(Ok(()), |field| Err(RecordFault::Long(field)))?,
            None => sink.report(standard::UNKNOWN_TYPE, || unknown_type(first.span(), code)),
        }
        values(line)
            .skip(1)
            .for_each(|field| check_finite(field, || "a value of this condition".into(), sink));
        Ok(length)
    };
    let role = |position: usize| {
        if position == 0 {
            "the type".into()
        } else {
            format!("value {position}")
        }
    };
    let layout = || {
        expected.map_or(String::new(), |expected| {
            format!(
                "{}: its type takes {}",
                expected + 1,
                count(expected, "value")
            )
        })
    };
    read()
        .map_err(|fault: RecordFault<'_>| {
            fault.report(
                sink,
                line.clone(),
                || "this degree of freedom".into(),
                role,
                layout,
            )
        })
        .ok()
}

fn unknown_type(span: Span, code: i64) -> Draft {
    Draft::new(span, format!("the condition has the unknown type {code}")).help(
        "the types are 0 (open), 1 (constant) and 2 (linear); readers take the rest of the line \
         as its values",
    )
}
