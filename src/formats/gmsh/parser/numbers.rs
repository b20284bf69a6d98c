//! The numbers of a record, from a plain line, any text or binary data.
//!
//! Each grammar is written once over [`Numbers`]. A `role` says what a number stands for, as in
//! "the x coordinate".

use std::ops::Range;

use super::fault::{Fault, Problem};
use crate::formats::gmsh::model::Tag;
use crate::mesh::names::NAMELESS;
use crate::reading::binary::{Cursor, Scalar};
use crate::reading::fields::NumberKind;
use crate::reading::plain::PlainLine;
use crate::reading::{Count, Field, Fields};
use crate::source::Span;

/// How an integer is stored in a binary file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Width {
    Int,
    /// As the header says.
    Size,
}

pub trait Numbers {
    /// An integer on which the layout of what follows depends.
    fn integer(&mut self, width: Width, role: &'static str) -> Result<i64, Fault>;

    /// A misprint here is only noted, since the numbers after it can still be read.
    fn tag(&mut self, width: Width, role: &'static str) -> Result<i32, Fault>;

    /// A misprint is only noted.
    fn real(&mut self, role: &'static str) -> Result<f64, Fault>;

    /// The place of the last number.
    fn last(&self) -> Span;

    /// Where the fault is kept that a record has, though it can be read to its end.
    fn noted(&mut self) -> Option<&mut Option<Fault>>;

    fn fault(&self, problem: Problem, role: &'static str) -> Fault {
        let span = self.last();
        Fault {
            problem,
            span,
            role,
        }
    }

    /// Keeps the first fault of a record, but a misprint before a value that is not finite.
    #[cold]
    fn note(&mut self, problem: Problem, role: &'static str) {
        let fault = self.fault(problem, role);
        if let Some(noted) = self.noted()
            && noted.is_none_or(|first| matches!(first.problem, Problem::NotFinite(_)))
        {
            *noted = Some(fault);
        }
    }

    #[inline(always)]
    fn count(&mut self, width: Width, role: &'static str) -> Result<Count, Fault> {
        let (value, span) = (self.integer(width, role)?, self.last());
        match u64::try_from(value) {
            Ok(value) => Ok(Count { value, span }),
            Err(_) => Err(self.fault(Problem::Invalid(value, "it cannot be negative"), role)),
        }
    }

    fn placed_tag(&mut self, width: Width, role: &'static str) -> Result<Tag, Fault> {
        let (value, span) = (self.tag(width, role)?, self.last());
        Ok(Tag { value, span })
    }
}

/// Numbers that run on from record to record.
pub trait Stream: Numbers + Sized + Sync {
    /// Where the next number starts.
    fn offset(&self) -> usize;

    /// The stream from so many bytes further on, if it is binary and has them.
    fn ahead(&self, _bytes: usize) -> Option<Self> {
        None
    }

    /// So many further tags without taking them, if they are binary and all fit.
    fn tags_ahead(&self, _: Width, _count: usize) -> Option<Vec<i32>> {
        None
    }

    #[inline(always)]
    fn take_noted(&mut self) -> Option<Fault> {
        self.noted().filter(|noted| noted.is_some())?.take()
    }
}

/// A plain line only tells whether it is sound. Any other is read again as [`Text`].
impl Numbers for PlainLine<'_> {
    #[inline(always)]
    fn integer(&mut self, _: Width, role: &'static str) -> Result<i64, Fault> {
        // Past its end a line gives rubbish, so no count may lead far beyond it.
        const LARGEST: i32 = 255;
        let small = self.unsigned().filter(|&value| value <= LARGEST);
        (small.map(i64::from)).ok_or_else(|| self.fault(Problem::Short, role))
    }

    #[inline(always)]
    fn tag(&mut self, _: Width, role: &'static str) -> Result<i32, Fault> {
        (self.signed()).ok_or_else(|| self.fault(Problem::Short, role))
    }

    #[inline(always)]
    fn real(&mut self, role: &'static str) -> Result<f64, Fault> {
        PlainLine::real(self).ok_or_else(|| self.fault(Problem::Short, role))
    }

    #[inline(always)]
    fn last(&self) -> Span {
        Span::default()
    }

    fn noted(&mut self) -> Option<&mut Option<Fault>> {
        None
    }
}

#[derive(Clone)]
pub struct Text<'a> {
    fields: Fields<'a>,
    wraps: bool,
    pub next: Option<Field<'a>>,
    last: Span,
    noted: Option<Fault>,
}

impl<'a> Text<'a> {
    /// The rest of the line at `start`.
    pub fn line(text: &'a [u8], start: usize) -> Self {
        let mut fields = Fields::new(text, start..text.len());
        Self {
            next: fields.next(),
            fields,
            wraps: false,
            last: Span::at(start),
            noted: None,
        }
    }

    /// All of a range but its `#` lines.
    pub fn wrapped(text: &'a [u8], range: Range<usize>) -> Self {
        let mut fields = Fields::new(text, range.clone()).before_records();
        Self {
            next: fields.next_record(),
            fields,
            wraps: true,
            last: Span::at(range.start),
            noted: None,
        }
    }

    pub fn field(&mut self, role: &'static str) -> Result<Field<'a>, Fault> {
        let field = (self.next).ok_or_else(|| self.fault(Problem::Short, role))?;
        self.last = field.span();
        self.next =
            (self.fields.next()).or_else(|| self.wraps.then(|| self.fields.next_record())?);
        Ok(field)
    }

    /// Succeeds if no number is left.
    pub fn finish(&mut self) -> Result<(), Fault> {
        match self.field("") {
            Ok(_) => Err(self.fault(Problem::Long, "")),
            Err(_) => Ok(()),
        }
    }
}

impl Numbers for Text<'_> {
    fn integer(&mut self, _: Width, role: &'static str) -> Result<i64, Fault> {
        let value = self.field(role)?.integer();
        value.map_err(|_| self.fault(Problem::Misprint(NumberKind::Integer), role))
    }

    fn tag(&mut self, _: Width, role: &'static str) -> Result<i32, Fault> {
        let field = self.field(role)?;
        Ok(field.name().unwrap_or_else(|_| {
            match field.is_integer() {
                true => self.note(Problem::TooWide, role),
                false => self.note(Problem::Misprint(NumberKind::Integer), role),
            }
            NAMELESS
        }))
    }

    fn real(&mut self, role: &'static str) -> Result<f64, Fault> {
        Ok(self.field(role)?.c_real().unwrap_or_else(|| {
            self.note(Problem::Misprint(NumberKind::Real), role);
            0.0
        }))
    }

    fn last(&self) -> Span {
        self.last
    }

    fn noted(&mut self) -> Option<&mut Option<Fault>> {
        Some(&mut self.noted)
    }
}

impl Stream for Text<'_> {
    fn offset(&self) -> usize {
        self.next.map_or(self.last.end as usize, |next| next.start)
    }
}

pub struct Binary<'a> {
    pub cursor: Cursor<'a>,
    size: Scalar,
    last_start: usize,
    noted: Option<Fault>,
}

impl<'a> Binary<'a> {
    pub fn new(cursor: Cursor<'a>, size: Scalar) -> Self {
        Self {
            cursor,
            size,
            last_start: cursor.at,
            noted: None,
        }
    }
}

impl Numbers for Binary<'_> {
    #[inline(always)]
    fn integer(&mut self, width: Width, role: &'static str) -> Result<i64, Fault> {
        self.last_start = self.cursor.at;
        // With a constant type each arm is one load.
        let value = match width {
            Width::Size if self.size == Scalar::I64 => self.cursor.integer(Scalar::I64),
            _ => self.cursor.integer(Scalar::I32),
        };
        value.ok_or_else(|| self.fault(Problem::Short, role))
    }

    #[inline(always)]
    fn tag(&mut self, width: Width, role: &'static str) -> Result<i32, Fault> {
        match i32::try_from(self.integer(width, role)?) {
            Ok(NAMELESS) | Err(_) => {
                self.note(Problem::TooWide, role);
                Ok(NAMELESS)
            }
            Ok(tag) => Ok(tag),
        }
    }

    #[inline(always)]
    fn real(&mut self, role: &'static str) -> Result<f64, Fault> {
        self.last_start = self.cursor.at;
        (self.cursor.real(Scalar::F64)).ok_or_else(|| self.fault(Problem::Short, role))
    }

    #[inline(always)]
    fn last(&self) -> Span {
        (self.last_start..self.cursor.at).into()
    }

    #[inline(always)]
    fn noted(&mut self) -> Option<&mut Option<Fault>> {
        Some(&mut self.noted)
    }
}

impl Stream for Binary<'_> {
    #[inline(always)]
    fn offset(&self) -> usize {
        self.cursor.at
    }

    fn ahead(&self, bytes: usize) -> Option<Self> {
        let mut cursor = self.cursor;
        cursor.array(Scalar::U8, bytes as u64)?;
        Some(Self::new(cursor, self.size))
    }

    fn tags_ahead(&self, width: Width, count: usize) -> Option<Vec<i32>> {
        let scalar = if width == Width::Size {
            self.size
        } else {
            Scalar::I32
        };
        let (array, mut tags) = (self.cursor.clone().array(scalar, count as u64)?, Vec::new());
        let narrow = |tag: i64| tag.try_into().unwrap_or(NAMELESS);
        array.convert(&mut tags, narrow, |_| NAMELESS);
        (!tags.contains(&NAMELESS)).then_some(tags)
    }
}
