//! The specification record, which follows the key record of groups 4, 5, 51, 15, 151 and 21.

use super::flaw::Flaw;
use super::records::{Fields, Form, Halt, Record, Records};
use crate::finding::{Draft, Sink};
use crate::formats::visart;
use crate::formats::visart::model::{
    Axes, Bounds, Group, Kind, Number, Part, Probe, Release, Specification, Type,
};
use crate::reading::fields::report_non_finite;
use Type::{Integer, Real};

/// A specification record, if it could be read, and what is wrong with it.
pub struct Reading {
    pub specification: Option<Specification>,
    pub flaw: Option<Flaw>,
}

pub fn read(
    records: &mut dyn Records,
    record: &Record,
    group: &Group,
    release: Release,
    sink: &mut Sink,
) -> Result<Reading, Halt> {
    let types = types(records, record, group, release)?;
    let fields = Fields::read(records, record, types)?;
    for index in (0..fields.count).filter(|&index| !fields.real(index).value.is_finite()) {
        let real = fields.real(index);
        report_non_finite(sink, real.span, real.value, || role(group, index as u64));
    }
    let integer = |index| fields.integer(index);
    let part = |bounds, last: usize| {
        Specification::Part(Part {
            mark: integer(0),
            bounds,
            order: integer(last - 1),
            location: integer(last),
        })
    };
    let specification = fields
        .are_usable()
        .then(|| match (group.kind, types.len()) {
            (Kind::Geometry, _) => Specification::Axes(Axes {
                counts: [0, 1, 2].map(integer),
                location: integer(3),
            }),
            (Kind::Series, _) => Specification::Probe(Probe {
                position: [0, 1, 2].map(integer),
                location: integer(3),
            }),
            (_, 6) => part(Bounds::Fixed([1, 2, 3].map(integer)), 5),
            _ => part(
                Bounds::Ranges {
                    directions: integer(1),
                    ends: [[2, 3], [4, 5], [6, 7]].map(|ends| ends.map(integer)),
                },
                9,
            ),
        });
    Ok(Reading {
        specification,
        flaw: fields.flaw,
    })
}

pub fn report(flaw: &Flaw, group: &Group, sink: &mut Sink) {
    flaw.report(
        sink,
        || format!("the specification record of {group}"),
        || role(group, flaw.field),
    );
}

/// Reads reals in the size that they have, whatever the flag says.
pub fn settle_precision(
    records: &mut dyn Records,
    record: &Record,
    flag: Option<Number>,
    sink: &mut Sink,
) {
    if records.form() == Form::Formatted {
        return;
    }
    let flag = flag.filter(|flag| matches!(flag.value, 1 | 2));
    let flagged = flag.map(|flag| 4 * flag.value as u64);
    let Some(size) = real_size(record).or(flagged) else {
        return;
    };
    records.set_real_size(size);
    if let Some(flag) = flag.filter(|_| flagged != Some(size)) {
        sink.report(visart::WRONG_PRECISION, || {
            let message = format!(
                "group 0 (head packet) announces reals of {} bytes, but the file's have {size}",
                4 * flag.value
            );
            Draft::new(flag.span, message)
                .related(
                    record.span,
                    format!("4 integers and 3 reals in {} bytes", record.length),
                )
                .help(format!("write the precision flag {}", size / 4))
        });
    }
}

/// The size of reals that the length of group 4's unformatted specification record shows.
fn real_size(record: &Record) -> Option<u64> {
    [4, 8]
        .into_iter()
        .find(|size| record.length == 4 * 4 + 3 * size)
}

fn role(group: &Group, field: u64) -> String {
    format!("field {} of the specification record of {group}", field + 1)
}

fn types(
    records: &mut dyn Records,
    record: &Record,
    group: &Group,
    release: Release,
) -> Result<&'static [Type], Halt> {
    Ok(match group.kind {
        Kind::Geometry => &[Integer, Integer, Integer, Integer, Real, Real, Real],
        Kind::Series => match group.slots[0].value {
            1 | 3 => &[Real, Real, Real, Integer],
            ..=0 => &[Integer; 4],
            2 if release >= Release::NEW_SERIES => &[Integer; 4],
            // The description does not say what the old kind 2 was, so the record decides.
            _ if records.room(record, Integer) == Some(4) => &[Integer; 4],
            _ => &[Real, Real, Real, Integer],
        },
        _ if !group.is_subdivided()
            && Fields::read(records, record, &[Integer])?.integer(0).value > 0 =>
        {
            &[Integer; 6]
        }
        _ => &[Integer; 10],
    })
}
