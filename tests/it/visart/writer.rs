//! Writes groups as Fortran does, in every encoding.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field {
    Integer(i64),
    Real(f64),
    Name(&'static str),
    Logical(bool),
    /// The record count that the group has in the encoding, plus an error.
    Records(i64),
    /// The precision flag that fits the encoding.
    Precision,
    /// Written only in single-precision unformatted files.
    Filler,
}

/// The logical records of a group, its key record first.
pub type Group = Vec<Vec<Field>>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    Formatted,
    Unformatted(Machine),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Machine {
    pub big_endian: bool,
    pub marker: usize,
    pub real: usize,
    pub longest_subrecord: usize,
}

pub struct Written {
    pub bytes: Vec<u8>,
    /// The bytes of each group.
    pub groups: Vec<Range<usize>>,
}

pub const PC: Machine = Machine {
    big_endian: false,
    marker: 4,
    real: 4,
    longest_subrecord: usize::MAX,
};

impl Encoding {
    /// With sub-records of 10 bytes, values are split.
    pub fn all() -> impl Iterator<Item = Self> {
        let machine = |bits: usize| Machine {
            big_endian: bits & 1 != 0,
            marker: [4, 8][bits >> 1 & 1],
            real: [4, 8][bits >> 2 & 1],
            longest_subrecord: [usize::MAX, 10][bits >> 3],
        };
        std::iter::once(Self::Formatted).chain((0..16).map(machine).map(Self::Unformatted))
    }
}

impl Machine {
    fn number(self, bits: i64, size: usize) -> Vec<u8> {
        let mut bytes = bits.to_le_bytes()[..size].to_vec();
        if self.big_endian {
            bytes.reverse();
        }
        bytes
    }

    fn field(self, field: Field, records: i64) -> Vec<u8> {
        match field {
            Field::Integer(value) => self.number(value, 4),
            Field::Real(value) if self.real == 4 => self.number((value as f32).to_bits().into(), 4),
            Field::Real(value) => self.number(value.to_bits() as i64, 8),
            Field::Name(name) => padded(name).into_bytes(),
            Field::Logical(value) => self.number(-i64::from(value), 4),
            Field::Records(error) => self.number(records + error, 4),
            Field::Precision => self.number(self.real as i64 / 4, 4),
            Field::Filler => vec![0; 8 - self.real],
        }
    }

    fn record(self, fields: &[Field], records: i64) -> Vec<u8> {
        let content: Vec<u8> = fields
            .iter()
            .flat_map(|&field| self.field(field, records))
            .collect();
        if content.is_empty() {
            return vec![0; 2 * self.marker];
        }
        let pieces: Vec<_> = content.chunks(self.longest_subrecord).collect();
        let frame = |(n, piece): (usize, &&[u8])| {
            let marker = |negative: bool| {
                self.number(
                    piece.len() as i64 * if negative { -1 } else { 1 },
                    self.marker,
                )
            };
            [marker(n + 1 < pieces.len()), piece.to_vec(), marker(n > 0)].concat()
        };
        pieces.iter().enumerate().flat_map(frame).collect()
    }
}

pub fn write(groups: &[Group], encoding: Encoding) -> Written {
    let mut written = Written {
        bytes: Vec::new(),
        groups: Vec::new(),
    };
    for group in groups {
        let start = written.bytes.len();
        let records = match encoding {
            Encoding::Formatted => group[1..].iter().map(|record| lines(record, 0).len()).sum(),
            Encoding::Unformatted(_) => group.len() - 1,
        };
        for record in group {
            written.bytes.extend(match encoding {
                Encoding::Formatted => {
                    (lines(record, records as i64).join("\n") + "\n").into_bytes()
                }
                Encoding::Unformatted(machine) => machine.record(record, records as i64),
            });
        }
        written.groups.push(start..written.bytes.len());
    }
    written
}

pub fn text(groups: &[Group]) -> String {
    String::from_utf8(write(groups, Encoding::Formatted).bytes).unwrap()
}

fn lines(fields: &[Field], records: i64) -> Vec<String> {
    let mut lines = vec![String::new()];
    for &field in fields {
        let text = match field {
            Field::Integer(value) => format!("{value:8}"),
            Field::Real(value) => format!("{:>16}", e16_8(value)),
            Field::Name(name) => padded(name),
            Field::Logical(value) => format!("{:>8}", if value { "T" } else { "F" }),
            Field::Records(error) => format!("{:8}", records + error),
            Field::Precision => format!("{:8}", 1),
            Field::Filler => String::new(),
        };
        match lines
            .last_mut()
            .filter(|line| line.len() + text.len() <= 80)
        {
            Some(line) => *line += &text,
            None => lines.push(text),
        }
    }
    lines
}

/// Fortran pads in bytes.
fn padded(name: &str) -> String {
    name.to_owned() + &" ".repeat(8 - name.len())
}

fn e16_8(value: f64) -> String {
    if !value.is_finite() {
        return value.to_string();
    }
    let scientific = format!("{:.7e}", value.abs());
    let (digits, exponent) = scientific.split_once('e').unwrap();
    let exponent = exponent.parse::<i32>().unwrap() + i32::from(value != 0.0);
    let sign = if value < 0.0 { "-" } else { "" };
    format!("{sign}0.{}E{exponent:+03}", digits.replace('.', ""))
}

pub fn integers(values: impl IntoIterator<Item = i64>) -> Vec<Field> {
    values.into_iter().map(Field::Integer).collect()
}

pub fn reals(values: impl IntoIterator<Item = f64>) -> Vec<Field> {
    values.into_iter().map(Field::Real).collect()
}

/// A group with the usual key record.
pub fn group(
    number: i64,
    name: &'static str,
    slots: [i64; 3],
    records: impl IntoIterator<Item = Vec<Field>>,
) -> Group {
    let start = [Field::Integer(number), Field::Records(0), Field::Name(name)];
    std::iter::once([&start[..], &integers(slots)].concat())
        .chain(records)
        .collect()
}

/// Groups 0 to 3.
pub fn description(release: &'static str) -> Vec<Group> {
    let key = |number, name| {
        let names = [name, "", "nobody", "97-06-30", "12:00:00"].map(Field::Name);
        [&[Field::Integer(number), Field::Records(0)][..], &names].concat()
    };
    let title = |first| [vec![Field::Name(first)], vec![Field::Name(""); 9]].concat();
    vec![
        vec![vec![
            Field::Integer(0),
            Field::Precision,
            Field::Name(release),
        ]],
        vec![key(1, "TESTCODE")],
        vec![key(2, "desk")],
        vec![key(3, ""), title("A TEST"), title("")],
    ]
}

/// Group 4; `counts` ends in the location of the coordinates.
pub fn geometry(slots: [i64; 3], counts: [i64; 4]) -> Group {
    let specification = [integers(counts), reals([0.0; 3])].concat();
    let listed = counts[..3]
        .iter()
        .filter(|&&count| count > 0 && slots[1] == 1);
    let axes = listed.map(|&count| reals((0..count).map(|n| n as f64 / 4.0)));
    group(
        4,
        "GEOMETRY",
        slots,
        std::iter::once(specification).chain(axes),
    )
}

pub fn cycle(name: &'static str, number: i64, time: f64) -> Group {
    vec![vec![
        Field::Integer(10),
        Field::Records(0),
        Field::Name(name),
        Field::Integer(number),
        Field::Real(time),
        Field::Filler,
    ]]
}

/// The new specification record for the whole mesh.
pub fn whole(order: i64, location: i64) -> Vec<Field> {
    integers([0, 0, 0, 0, 0, 0, 0, 0, order, location])
}

/// A real scalar on the mesh.
pub fn scalar(number: i64, name: &'static str, count: i64, specification: Vec<Field>) -> Group {
    group(
        number,
        name,
        [count, 0, 1],
        [specification, reals((0..count).map(|n| n as f64 - 1.5))],
    )
}

/// Groups 0 to 4 of a regular mesh of 3 × 2 cells, and then `groups`.
pub fn plane(release: &'static str, groups: impl IntoIterator<Item = Group>) -> Vec<Group> {
    description(release)
        .into_iter()
        .chain([geometry([2, 1, 200], [4, 3, 0, 99])])
        .chain(groups)
        .collect()
}
