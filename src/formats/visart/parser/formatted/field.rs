//! Single fields, as the edit descriptors I8, L8, A8 and E16.8 read them.

use crate::formats::visart::model::{Name, Type, Value};
use crate::formats::visart::parser::flaw::Cause;
use crate::source::number;

/// E16.8 takes the last eight digits of a real without a point for its fraction.
const IMPLIED_SCALE: f64 = 1e8;

pub fn parse(field: &[u8], of: Type) -> Result<Value, Cause> {
    let token = field.trim_ascii();
    let value = match of {
        Type::Character => Some(Value::Character(Name::new(field))),
        _ if token.is_empty() => return Err(Cause::Blank),
        Type::Integer => number::integer(token).map(Value::Integer),
        Type::Logical => logical(token).map(Value::Logical),
        Type::Real => match number::real(token) {
            Some(real) if real.is_normal() && !token.contains(&b'.') => {
                return Err(Cause::NoPoint(real / IMPLIED_SCALE));
            }
            real => real.map(Value::Real),
        },
    };
    value.ok_or_else(|| Cause::NotOfType(of, token.to_vec()))
}

/// Whether a field that the line's end cuts short may still be all that was written.
pub fn may_end_early(field: &[u8], of: Type) -> bool {
    match (of, field) {
        (Type::Character, _) => true,
        (Type::Real, [.., b'+' | b'-', b'0'..=b'9', b'0'..=b'9']) => field.contains(&b'E'),
        (Type::Real, _) => false,
        (_, flush_left) => flush_left.first().is_some_and(|&first| first != b' '),
    }
}

/// Whether `fields` are all written the way that Fortran writes ordinary values.
#[inline]
pub fn are_usual(fields: &[u8], of: Type) -> bool {
    match of {
        Type::Real => fields.as_chunks().0.iter().all(is_usual_real),
        Type::Integer => fields.chunks(8).all(|field| integer(field).is_some()),
        Type::Logical | Type::Character => false,
    }
}

/// The type of which a whole line is made.
pub fn apparent_type(line: &[u8]) -> Option<Type> {
    let line = line.trim_ascii_end();
    let all =
        |width: usize, test: fn(&[u8]) -> bool| !line.is_empty() && line.chunks(width).all(test);
    if all(8, |field| integer(field).is_some()) {
        Some(Type::Integer)
    } else if all(16, |field| parse(field, Type::Real).is_ok()) {
        Some(Type::Real)
    } else if all(8, |field| matches!(field.trim_ascii(), b"T" | b"F")) {
        Some(Type::Logical)
    } else {
        all(8, |field| field[0].is_ascii_alphabetic()).then_some(Type::Character)
    }
}

pub fn integer(field: &[u8]) -> Option<i64> {
    number::integer(field.trim_ascii())
}

fn logical(token: &[u8]) -> Option<bool> {
    match token.strip_prefix(b".").unwrap_or(token).first()? {
        b'T' | b't' => Some(true),
        b'F' | b'f' => Some(false),
        _ => None,
    }
}

/// Without a branch for each column, so that it compiles to a few vector instructions.
#[inline]
fn is_usual_real(field: &[u8; 16]) -> bool {
    const LOWEST: &[u8; 16] = b"  0.00000000E+00";
    const HIGHEST: &[u8; 16] = b" -9.99999999E-99";
    let within = (0..16).fold(true, |within, column| {
        within & (LOWEST[column] <= field[column]) & (field[column] <= HIGHEST[column])
    });
    within & ((field[1] == b' ') | (field[1] == b'-')) & (field[13] != b',')
}
