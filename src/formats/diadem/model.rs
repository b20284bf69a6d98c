//! What a header says. Whatever rests on a broken entry is absent.

use std::fmt;
use std::sync::Arc;

use super::binary_type::BinaryType;
use super::parser::time_format::TimeFormat;
use crate::source::Span;
use crate::wording::quote;

/// A value with the place where the header gives it.
#[derive(Clone, Copy, Debug)]
pub struct Stated<T> {
    pub value: T,
    pub span: Span,
}

/// The channels that have values.
#[derive(Default)]
pub struct Header<'t> {
    /// The channels that are generated from a start and a step.
    pub implicit: Vec<Channel<'t>>,
    pub explicit: Vec<Reference<'t>>,
}

/// An explicit channel's mention of its data file.
pub struct Reference<'t> {
    pub file_name: Stated<&'t [u8]>,
    pub stored: Option<Stored<'t>>,
}

/// What implicit and explicit channels have in common.
pub struct Channel<'t> {
    pub name: &'t [u8],
    pub unit: &'t [u8],
    /// Never 0.
    pub length: Stated<u64>,
    pub scale: Option<Scale>,
    pub minimum: Option<Stated<Printed>>,
    pub maximum: Option<Stated<Printed>>,
    pub has_no_values: Option<Stated<bool>>,
    pub monotony: Option<Stated<Monotony>>,
}

impl fmt::Display for Channel<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name {
            [] => formatter.write_str("a channel without a name"),
            name => write!(formatter, "channel {}", quote(name)),
        }
    }
}

/// How a stored value, or the index of an implicit one, becomes the channel's value.
#[derive(Clone, Copy)]
pub struct Scale {
    pub offset: f64,
    pub factor: Stated<f64>,
}

impl Scale {
    pub fn apply(self, raw: f64) -> f64 {
        self.offset + raw * self.factor.value
    }
}

/// A real that may have been rounded for printing.
#[derive(Clone, Copy)]
pub struct Printed {
    pub number: f64,
    /// One unit of its last digit.
    pub resolution: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Monotony {
    Increasing,
    Decreasing,
    NotMonotone,
    NotCalculated,
}

/// An explicit channel, and how its values are stored.
pub struct Stored<'t> {
    pub channel: Channel<'t>,
    /// Whether its values alternate with those of other channels.
    pub is_block: bool,
    /// The record or line of the first value, from 1. A default stands at the storage's word.
    pub first: Stated<u64>,
    /// The records or lines from one value to the next; `None` if the file's size gives it.
    pub stride: Option<u64>,
    pub mask: Option<Stated<u32>>,
    /// The stored value that stands for a missing one.
    pub no_value: Option<f64>,
    pub coding: Stated<Coding>,
}

pub enum Coding {
    Binary(BinaryType, Option<Stated<ByteOrder>>),
    Text(Notation),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    pub fn reversed(self) -> Self {
        match self {
            Self::Little => Self::Big,
            Self::Big => Self::Little,
        }
    }
}

/// How values are written in an ASCII file.
pub struct Notation {
    /// `None` if each value has a line of its own.
    pub column: Option<Column>,
    pub decimal_sign: Stated<u8>,
    pub exponent_sign: u8,
    /// The form of the dates in a time channel.
    pub time: Option<Arc<TimeFormat>>,
}

#[derive(Clone, Copy)]
pub struct Column {
    /// From 1.
    pub number: Stated<u64>,
    pub separator: Stated<u8>,
}

impl Stored<'_> {
    pub fn notation(&self) -> Option<&Notation> {
        match &self.coding.value {
            Coding::Text(notation) => Some(notation),
            Coding::Binary(..) => None,
        }
    }

    pub fn binary_type(&self) -> Option<BinaryType> {
        match self.coding.value {
            Coding::Binary(binary_type, _) => Some(binary_type),
            Coding::Text(_) => None,
        }
    }

    pub fn byte_order(&self) -> Option<Stated<ByteOrder>> {
        match self.coding.value {
            Coding::Binary(_, byte_order) => byte_order,
            Coding::Text(_) => None,
        }
    }

    pub fn column(&self) -> Option<Column> {
        self.notation()?.column
    }

    pub fn holds_integers(&self) -> bool {
        self.binary_type().is_some_and(BinaryType::is_integer)
    }

    /// The bit mask, where it has an effect.
    pub fn effective_mask(&self) -> Option<u32> {
        Some(self.mask?.value).filter(|_| self.holds_integers())
    }

    /// The units that one value takes: bytes in a binary file, lines in an ASCII file.
    pub fn width(&self) -> u64 {
        self.binary_type()
            .map_or(1, |binary_type| binary_type.width() as u64)
    }
}
