//! The key record, with which every group starts.

use super::flaw::{COLUMNS, Cause, Flaw};
use super::records::{Ending, Fields, Form, Halt, Record, Records, Resemblance};
use crate::finding::{Draft, Sink};
use crate::formats::visart::model::{At, Cycle, Group, Kind, Name, Packet, Type, UnknownGroup};
use crate::reading::fields::report_non_finite;
use crate::rules::syntax;
use crate::source::Span;
use Type::{Character, Integer, Real};

/// The fields of a key record that hold counts.
pub const RECORDS_FIELD: u64 = 1;
pub const COUNT_FIELD: u64 = 3;

/// The fields with which every key record starts.
pub const START: [Type; 3] = [Integer, Integer, Character];

pub enum Key {
    Group(Box<Group>),
    Unknown(UnknownGroup),
    /// A record that has been reported, with as much of it as could be read.
    Broken(Option<i64>, Option<Name>),
    /// The file ends within the record.
    Cut,
}

pub fn read(
    records: &mut dyn Records,
    record: &Record,
    packet: Packet,
    sink: &mut Sink,
) -> Result<Key, Halt> {
    let start = Fields::read(records, record, &START)?;
    if records.form() == Form::Formatted && is_shifted(&start) {
        sink.report(syntax::MALFORMED_RECORD, || {
            let span = start.integer(0).span.to(start.integer(1).span);
            let message = format!(
                "the number of a group ({packet}) runs past column 8: the key record is out of \
                 its columns"
            );
            Draft::new(span, message).help(COLUMNS)
        });
        return Ok(Key::Broken(None, None));
    }
    let number = (start.count > 0).then(|| start.integer(0));
    let kind = number.and_then(|number| Kind::of(number.value));
    let (Some(number), Some(kind)) = (number, kind) else {
        return read_strange(records, record, &start, packet, sink);
    };
    let types = types(kind, records, record)?;
    let fields = Fields::read(records, record, types)?;
    let name = (fields.count > 2).then(|| fields.name(2).value);
    match &fields.flaw {
        Some(flaw) if is_cut(record, flaw) => return Ok(Key::Cut),
        Some(flaw) => {
            let title = || format!("the key record of {}", packet.title(number.value, name));
            flaw.report(sink, title, || {
                format!("{} in {}", role(kind, flaw.field), title())
            });
        }
        None => {}
    }
    // The filler of group 10 stands for nothing, so the packet is known without it.
    let lacks_only_filler =
        kind == Kind::Cycle && fields.count == 5 && records.form() != Form::Formatted;
    if !fields.are_usable() && !lacks_only_filler {
        return Ok(Key::Broken(Some(number.value), name));
    }
    let group = group(kind, record, &fields, packet);
    let time = fields.real(4);
    if !time.value.is_finite() {
        report_non_finite(sink, time.span, time.value, || {
            format!("the time of {group}")
        });
    }
    Ok(Key::Group(Box::new(group)))
}

/// As much of a group's number and name as a record shows.
pub fn identify(
    records: &mut dyn Records,
    record: &Record,
) -> Result<(Option<i64>, Option<Name>), Halt> {
    let start = Fields::read(records, record, &START)?;
    Ok((
        (start.count > 0).then(|| start.integer(0).value),
        (start.count > 2).then(|| start.name(2).value),
    ))
}

/// Whether a record is the faultless key record of a group 4 or above.
pub fn is_sound(records: &mut dyn Records, record: &Record) -> Result<bool, Halt> {
    let kind = identify(records, record)?.0.and_then(Kind::of);
    let Some(kind) = kind.filter(|&kind| kind >= Kind::Geometry) else {
        return Ok(false);
    };
    let types = types(kind, records, record)?;
    Ok(Fields::read(records, record, types)?.are_usable())
}

/// Whether a flaw means that the file ends within the record.
pub fn is_cut(record: &Record, flaw: &Flaw) -> bool {
    record.ending == Ending::Open && flaw.cause == Cause::Short
}

/// Offers to write `value` into a field of a formatted key record.
pub fn with_fix(draft: Draft, group: &Group, field: u64, value: u64) -> Draft {
    let replacement = format!("{value:8}");
    let start = group.key.start + 8 * field;
    if !group.is_in_columns || replacement.len() > 8 || start + 8 > group.key.end {
        return draft;
    }
    draft.fix(
        format!("write {value}"),
        Span::new(start, start + 8),
        replacement,
    )
}

/// Whether the digits of one number lie on both sides of column 8.
fn is_shifted(start: &Fields) -> bool {
    let (number, records) = (start.integer(0).span, start.integer(1).span);
    start.count > 1 && number.end == records.start && records.end - records.start < 3
}

/// A record that starts with no known group number.
fn read_strange(
    records: &mut dyn Records,
    record: &Record,
    start: &Fields,
    packet: Packet,
    sink: &mut Sink,
) -> Result<Key, Halt> {
    if start.flaw.as_ref().is_some_and(|flaw| is_cut(record, flaw)) {
        return Ok(Key::Cut);
    }
    if records.resemblance(record)? == Resemblance::No {
        sink.report(syntax::MALFORMED_RECORD, || {
            let message = format!(
                "a group should start here ({packet}), but this {} is no key record",
                records.form().noun()
            );
            Draft::new(record.span, message).help(
                "a key record starts with the group's number and its record count, as two \
                 integers; VISART has no comments",
            )
        });
        return Ok(Key::Broken(None, None));
    }
    Ok(Key::Unknown(UnknownGroup {
        packet,
        number: start.integer(0),
        records: start.integer(1),
        name: start.name(2).value,
    }))
}

fn types(kind: Kind, records: &mut dyn Records, record: &Record) -> Result<&'static [Type], Halt> {
    const CYCLE: [Type; 6] = [Integer, Integer, Character, Integer, Real, Integer];
    let has_filler = match records.form() {
        _ if kind != Kind::Cycle => false,
        Form::Formatted => {
            Fields::read(records, record, &CYCLE[..5])?
                .flaw
                .is_some_and(|flaw| flaw.cause == Cause::Surplus)
                && record.span.end - record.span.start >= 56
        }
        Form::Unformatted { real_size } => real_size == 4,
    };
    Ok(match kind {
        Kind::File => &START,
        Kind::Origin | Kind::Problem => &[
            Integer, Integer, Character, Character, Character, Character, Character,
        ],
        Kind::Cycle if has_filler => &CYCLE,
        Kind::Cycle => &CYCLE[..5],
        _ => &[Integer, Integer, Character, Integer, Integer, Integer],
    })
}

fn role(kind: Kind, field: u64) -> &'static str {
    match (kind, field) {
        (_, 0) => "the group number",
        (Kind::File, 1) => "the precision flag",
        (_, 1) => "the record count",
        (Kind::Geometry, 3) => "the dimension indicator",
        (Kind::Geometry, 4) => "the kind of mesh",
        (Kind::Geometry, 5) => "the coordinate system",
        (Kind::Cycle, 3) => "the cycle number",
        (Kind::Cycle, 4) => "the time",
        (Kind::Cycle, 5) | (Kind::Times, 4) => "the filler",
        (Kind::Subgroup, 3) => "the location",
        (Kind::Series, 3) => "the kind of quantity",
        (_, 3) => "the number of values",
        (Kind::Reference, 4) => "the filler or power of two",
        (_, 4) => "the number of components",
        _ => "the data type",
    }
}

fn group(kind: Kind, record: &Record, fields: &Fields, packet: Packet) -> Group {
    let mut group = Group {
        key: record.span,
        is_in_columns: fields.flaw.is_none() && record.span.start == record.offset,
        packet,
        kind,
        number: fields.integer(0),
        records: fields.integer(1),
        name: fields.name(2),
        slots: [3, 4, 5].map(|index| fields.integer(index)),
    };
    match kind {
        Kind::File => {
            group.slots[0] = group.records;
            group.records = At::new(0, record.span);
        }
        Kind::Cycle => {
            group.packet = Packet::Body(Cycle {
                name: group.name.value,
                number: fields.integer(3),
                time: fields.real(4),
            });
        }
        _ => {}
    }
    group
}
