//! Unformatted files: a record lies between markers, and its values are in machine form.

mod markers;
mod recognition;

pub use recognition::recognise;

use std::io;

use super::flaw::{Cause, Flaw};
use super::key;
use super::records::{Fields, Form, Halt, Record, Records, Resemblance, Types};
use super::window::{BYTES_PER_READ, Window};
use crate::formats::visart::model::{At, Kind, Name, Release, Type, Value};
use crate::source::{Source, Span};
use markers::Markers;

/// The bytes of the key record of groups 4 and above.
pub const KEY_LENGTH: u64 = 28;

pub struct Unformatted<'a> {
    window: Window<'a>,
    markers: Markers,
    real_size: u64,
}

/// A place in the content of a record.
struct Cursor {
    offset: u64,
    /// Where the sub-record ends.
    end: u64,
}

impl<'a> Unformatted<'a> {
    pub fn new(source: &'a Source, markers: Markers) -> Self {
        Self {
            window: Window::new(source, source.len()),
            markers,
            real_size: 4,
        }
    }

    /// The start of the sub-record whose opening marker is at `offset`.
    fn enter(&mut self, offset: u64) -> io::Result<Cursor> {
        let opening = self.markers.at(&mut self.window, offset)?;
        let opening = opening.ok_or(io::ErrorKind::UnexpectedEof)?;
        let offset = opening.span.end;
        Ok(Cursor {
            offset,
            end: offset.saturating_add(opening.value.unsigned_abs()),
        })
    }

    /// The next value, whose bytes may lie in several sub-records.
    fn next_value(&mut self, cursor: &mut Cursor, of: Type) -> io::Result<At<Value>> {
        let mut buffer = [0; 8];
        let bytes = &mut buffer[..self.form().size(of) as usize];
        let (mut filled, mut start) = (0, cursor.offset);
        while filled < bytes.len() {
            if cursor.offset == cursor.end {
                *cursor = self.enter(cursor.end.saturating_add(self.markers.width))?;
                start = if filled == 0 { cursor.offset } else { start };
            }
            let length = (cursor.end - cursor.offset).min((bytes.len() - filled) as u64);
            let piece = self.window.at(cursor.offset, length as usize)?;
            bytes[filled..][..piece.len()].copy_from_slice(piece);
            filled += length as usize;
            cursor.offset += length;
        }
        let bits = self.markers.integer(bytes);
        let value = match of {
            Type::Integer => Value::Integer(bits),
            Type::Logical => Value::Logical(bits != 0),
            Type::Character => Value::Character(Name::new(bytes)),
            Type::Real if bytes.len() == 4 => Value::Real(f32::from_bits(bits as u32).into()),
            Type::Real => Value::Real(f64::from_bits(bits as u64)),
        };
        Ok(At::new(value, Span::new(start, cursor.offset)))
    }

    fn are_finite(&mut self, record: &Record, mut left: u64) -> io::Result<bool> {
        let mut cursor = self.enter(record.offset)?;
        while left > 0 {
            let whole = (cursor.end - cursor.offset).min(BYTES_PER_READ as u64) / self.real_size;
            let finite = if whole == 0 {
                self.next_value(&mut cursor, Type::Real)?
                    .value
                    .real()
                    .is_finite()
            } else {
                let bytes = self
                    .window
                    .at(cursor.offset, (whole * self.real_size) as usize)?;
                cursor.offset += whole * self.real_size;
                match (self.real_size, self.markers.big_endian) {
                    (4, false) => none_has(bytes, f32::INFINITY.to_le_bytes(), u32::from_ne_bytes),
                    (4, true) => none_has(bytes, f32::INFINITY.to_be_bytes(), u32::from_ne_bytes),
                    (_, false) => none_has(bytes, f64::INFINITY.to_le_bytes(), u64::from_ne_bytes),
                    (_, true) => none_has(bytes, f64::INFINITY.to_be_bytes(), u64::from_ne_bytes),
                }
            };
            if !finite {
                return Ok(false);
            }
            left = left.saturating_sub(whole.max(1));
        }
        Ok(true)
    }
}

impl Records for Unformatted<'_> {
    fn fork(&self) -> Box<dyn Records + '_> {
        let window = Window::new(self.window.source, self.window.end);
        Box::new(Unformatted { window, ..*self })
    }

    fn form(&self) -> Form {
        Form::Unformatted {
            real_size: self.real_size,
        }
    }

    fn set_real_size(&mut self, bytes: u64) {
        self.real_size = bytes;
    }

    fn record_at(&mut self, offset: u64) -> Result<Option<Record>, Halt> {
        if offset >= self.window.end {
            return Ok(None);
        }
        Ok(Some(self.markers.frame(&mut self.window, offset)?))
    }

    fn resemblance(&mut self, record: &Record) -> Result<Resemblance, Halt> {
        if !(16..=64).contains(&record.length) {
            return Ok(Resemblance::No);
        }
        let start = Fields::read(self, record, &key::START)?;
        let (number, second, name) = (
            start.integer(0).value,
            start.integer(1).value,
            start.name(2).value,
        );
        // As reals, such small integers would be denormal, which leaves only 0 to be wary of.
        let is_certain = match number {
            0 => {
                Release::parse(name.text()).is_some()
                    || matches!(second, 1 | 2) && is_text(name.text())
            }
            1..1000 => second >= 0 && is_text(name.text()),
            _ => false,
        };
        let is_possible = match Kind::of(number) {
            Some(Kind::Origin | Kind::Problem) => record.length == 48 && matches!(second, 0 | 2),
            Some(Kind::File) | None => false,
            Some(_) => record.length == KEY_LENGTH,
        };
        Ok(match (is_certain, is_possible) {
            (true, _) => Resemblance::Certain,
            (_, true) => Resemblance::Possible,
            _ => Resemblance::No,
        })
    }

    fn apparent_type(&mut self, record: &Record) -> Result<Option<Type>, Halt> {
        let start = self
            .window
            .at(record.span.start, record.length.min(80) as usize)?;
        Ok((start.len() >= 8 && is_text(start)).then_some(Type::Character))
    }

    fn room(&self, record: &Record, of: Type) -> Option<u64> {
        let size = self.form().size(of);
        record
            .length
            .is_multiple_of(size)
            .then_some(record.length / size)
    }

    fn is_usual(&mut self, record: &Record, of: Type, count: u64) -> Result<bool, Halt> {
        Ok(self.room(record, of) == Some(count)
            && (of != Type::Real || self.are_finite(record, count)?))
    }

    fn read(
        &mut self,
        record: &Record,
        types: Types<'_>,
        visit: &mut dyn FnMut(At<Value>),
    ) -> Result<Option<Flaw>, Halt> {
        let (found, due) = (record.length, types.size(self.form()));
        let flaw = (found != due).then_some(Flaw {
            span: record.span,
            field: 0,
            cause: Cause::Length { found, due },
        });
        if flaw.is_some() && matches!(types, Types::Run(..)) {
            return Ok(flaw);
        }
        if found == 0 {
            return Ok(flaw);
        }
        let mut cursor = self.enter(record.offset)?;
        let mut left = found;
        for of in types.iter() {
            let Some(rest) = left.checked_sub(self.form().size(of)) else {
                break;
            };
            left = rest;
            visit(self.next_value(&mut cursor, of)?);
        }
        Ok(flaw)
    }
}

fn is_text(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| (b' '..=b'~').contains(byte))
}

/// Whether no word has all the bits of `exponent` set. It does not stop early, so it vectorises.
#[inline]
fn none_has<const N: usize, W>(bytes: &[u8], exponent: [u8; N], word: impl Fn([u8; N]) -> W) -> bool
where
    W: Copy + PartialEq + std::ops::BitAnd<Output = W>,
{
    let exponent = word(exponent);
    bytes.as_chunks().0.iter().fold(true, |none, &value| {
        none & (word(value) & exponent != exponent)
    })
}
