//! Single values and their types.

use std::fmt;

use crate::source::Span;
use crate::wording::{quote, real};

/// A value with its place in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct At<T> {
    pub value: T,
    pub span: Span,
}

pub type Number = At<i64>;

/// The span of one field in 8 bytes, for keeping millions. Spots compare by their start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot(u64);

/// The data types of table 4.3.8, in the order of their codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Integer,
    Real,
    Character,
    Logical,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Integer(i64),
    Real(f64),
    Character(Name),
    Logical(bool),
}

/// Eight characters, without the blanks that pad them on either side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name([u8; 8]);

impl<T> At<T> {
    pub fn new(value: T, span: Span) -> Self {
        Self { value, span }
    }

    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> At<U> {
        At::new(convert(self.value), self.span)
    }
}

impl From<Span> for Spot {
    fn from(span: Span) -> Self {
        Self(span.start << 8 | (span.end - span.start).min(0xff))
    }
}

impl From<Spot> for Span {
    fn from(Spot(packed): Spot) -> Self {
        Self::new(packed >> 8, (packed >> 8) + (packed & 0xff))
    }
}

impl Type {
    pub const ALL: [Self; 4] = [Self::Integer, Self::Real, Self::Character, Self::Logical];

    pub fn code(self) -> i64 {
        self as i64
    }

    pub fn adjective(self) -> &'static str {
        ["integer", "real", "character", "logical"][self as usize]
    }

    pub fn noun(self) -> &'static str {
        ["integer", "real", "name", "logical value"][self as usize]
    }
}

impl Value {
    /// Exact for every integer that a field can hold.
    pub fn real(self) -> f64 {
        match self {
            Self::Integer(integer) => integer as f64,
            Self::Real(real) => real,
            Self::Logical(logical) => f64::from(u8::from(logical)),
            Self::Character(_) => 0.0,
        }
    }
}

impl Name {
    pub fn new(field: &[u8]) -> Self {
        let mut name = [b' '; 8];
        for (slot, byte) in name.iter_mut().zip(field.trim_ascii()) {
            *slot = *byte;
        }
        Self(name)
    }

    pub fn text(&self) -> &[u8] {
        self.0.trim_ascii_end()
    }

    /// Whether the name holds one of the parts that appendix B.1 recommends.
    pub fn has(&self, part: &str) -> bool {
        self.0
            .windows(part.len())
            .any(|window| window.eq_ignore_ascii_case(part.as_bytes()))
    }
}

/// A real that was stored in single precision is shown with the digits of that.
impl fmt::Display for At<f64> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let single = self.value as f32;
        let is_single = f64::from(single) == self.value && self.value.fract() != 0.0;
        let shortest = single.to_string().parse().ok().filter(|_| is_single);
        formatter.write_str(&real(shortest.unwrap_or(self.value)))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&quote(self.text()))
    }
}
