//! What the parser needs of a file, whether its records are lines or framed by markers.

use std::io;

use super::flaw::Flaw;
use crate::finding::{Draft, Rule};
use crate::formats::visart::model::{At, Name, Number, Type, Value};
use crate::source::Span;
use crate::source::damage::Damage;

/// The records of a file, read at any offset at which one starts.
pub trait Records: Send + Sync {
    /// Another reader of the same file, for another thread.
    fn fork(&self) -> Box<dyn Records + '_>;

    fn form(&self) -> Form;

    /// Sets the size of reals, where the form leaves it open.
    fn set_real_size(&mut self, _bytes: u64) {}

    /// The record at `offset`; `None` at the end of the file.
    fn record_at(&mut self, offset: u64) -> Result<Option<Record>, Halt>;

    fn resemblance(&mut self, record: &Record) -> Result<Resemblance, Halt>;

    /// The type of data that a record shows by its content alone.
    fn apparent_type(&mut self, record: &Record) -> Result<Option<Type>, Halt>;

    /// How many values of a type the record has room for, if that is a whole number.
    fn room(&self, record: &Record, of: Type) -> Option<u64>;

    /// A fast test that the record holds just `count` finite values in the usual notation.
    /// What fails it may still be sound.
    fn is_usual(&mut self, record: &Record, of: Type, count: u64) -> Result<bool, Halt>;

    /// Hands each field to `visit`, as far as they can be read.
    fn read(
        &mut self,
        record: &Record,
        types: Types<'_>,
        visit: &mut dyn FnMut(At<Value>),
    ) -> Result<Option<Flaw>, Halt>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Formatted,
    Unformatted { real_size: u64 },
}

/// A line, or what one Fortran `WRITE` put between markers.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    /// Where the record starts, with its marker.
    pub offset: u64,
    /// Its content, without markers and trailing blanks.
    pub span: Span,
    /// The bytes of its content that the file holds, trailing blanks included.
    pub length: u64,
    /// Where the next record starts.
    pub next: u64,
    pub ending: Ending,
}

/// How a record ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Whole,
    /// A last line without a line end, which may or may not be whole.
    Open,
    /// The file ends before the closing marker.
    Cut,
    /// The markers disagree; the place is that of the closing one, if it lies in the file.
    Unframed {
        opening: At<i64>,
        closing: Option<At<i64>>,
    },
}

/// How much a record looks like the key record of a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resemblance {
    No,
    /// It has the shape of one, but so might a few integers.
    Possible,
    Certain,
}

/// The types of a record's fields.
#[derive(Clone, Copy)]
pub enum Types<'a> {
    Listed(&'a [Type]),
    Run(Type, u64),
}

/// Why a file is not read to its end.
pub enum Halt {
    Unreadable(io::Error),
    /// Damage in the piece of text that starts at an offset.
    Damaged(Damage, u64),
    Critical(Rule, Box<Draft>),
}

/// The values of a key or specification record.
pub struct Fields {
    values: [At<Value>; 10],
    /// How many could be read.
    pub count: usize,
    pub flaw: Option<Flaw>,
}

impl Form {
    /// The columns or bytes of one value.
    pub fn size(self, of: Type) -> u64 {
        match (self, of) {
            (Self::Formatted, Type::Real) => 16,
            (Self::Formatted, _) | (_, Type::Character) => 8,
            (Self::Unformatted { real_size }, Type::Real) => real_size,
            (Self::Unformatted { .. }, _) => 4,
        }
    }

    /// The most values in one record.
    pub fn per_record(self, of: Type) -> u64 {
        match (self, of) {
            (Self::Formatted, Type::Real) => 5,
            (Self::Formatted, _) => 10,
            (Self::Unformatted { .. }, _) => u64::MAX,
        }
    }

    /// What the file's owner calls a record.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Formatted => "line",
            Self::Unformatted { .. } => "record",
        }
    }
}

impl Record {
    pub fn is_blank(&self) -> bool {
        self.span.start == self.span.end
    }

    /// Whether the record's content can be read.
    pub fn is_framed(&self) -> bool {
        matches!(self.ending, Ending::Whole | Ending::Open)
    }
}

impl Types<'_> {
    pub fn iter(self) -> impl Iterator<Item = Type> {
        (0..).map_while(move |index: u64| match self {
            Self::Listed(types) => types.get(index as usize).copied(),
            Self::Run(of, count) => (index < count).then_some(of),
        })
    }

    /// The columns or bytes of all fields.
    pub fn size(self, form: Form) -> u64 {
        match self {
            Self::Listed(types) => types.iter().map(|&of| form.size(of)).sum(),
            Self::Run(of, count) => count.saturating_mul(form.size(of)),
        }
    }
}

impl Halt {
    pub fn critical(rule: Rule, draft: Draft) -> Self {
        Self::Critical(rule, Box::new(draft))
    }
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Self {
        Self::Unreadable(error)
    }
}

impl Fields {
    pub fn read(records: &mut dyn Records, record: &Record, types: &[Type]) -> Result<Self, Halt> {
        let mut values = [At::new(Value::Integer(0), record.span); 10];
        let mut slots = values.iter_mut();
        let mut count = 0;
        let flaw = records.read(record, Types::Listed(types), &mut |value| {
            if let Some(slot) = slots.next() {
                *slot = value;
                count += 1;
            }
        })?;
        Ok(Self {
            values,
            count,
            flaw,
        })
    }

    /// Whether every field has the value that its writer meant.
    pub fn are_usable(&self) -> bool {
        self.flaw.as_ref().is_none_or(Flaw::spares_values)
    }

    pub fn integer(&self, index: usize) -> Number {
        self.values[index].map(|value| value.real() as i64)
    }

    pub fn real(&self, index: usize) -> At<f64> {
        self.values[index].map(Value::real)
    }

    pub fn name(&self, index: usize) -> At<Name> {
        self.values[index].map(|value| match value {
            Value::Character(name) => name,
            _ => Name::new(b""),
        })
    }
}
