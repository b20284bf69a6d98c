//! A line as columns, and its fields.

use std::borrow::Cow;
use std::ops::Range;

use super::{LINE_WIDTH, field};
use crate::formats::visart::model::{At, Type, Value};
use crate::formats::visart::parser::flaw::{Cause, Disguise, Flaw};
use crate::formats::visart::parser::records::{Ending, Form, Types};
use crate::source::lines::{trimmed, words};
use crate::source::{Span, number};

const TAB_STOP: usize = 8;

/// A line with one byte for each column. What only looks like a blank or a minus sign is
/// replaced, so that one finding can name the cause and the line is still checked.
pub struct Line<'a> {
    columns: Cow<'a, [u8]>,
    offset: u64,
    /// Where each column starts, and then the end; empty where columns are the bytes.
    starts: Vec<usize>,
    disguises: Vec<(usize, Disguise)>,
}

/// What takes a column.
#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Byte,
    Letter,
}

impl<'a> Line<'a> {
    pub fn new(text: &'a [u8], offset: u64) -> Self {
        Self::counted_in(Unit::Byte, text, offset)
    }

    /// Counts bytes as Fortran does, unless the line keeps to `width` only in letters.
    pub fn fitted(text: &'a [u8], offset: u64, width: usize) -> Self {
        let line = Self::new(text, offset);
        if line.columns.trim_ascii_end().len() <= width {
            return line;
        }
        Self::counted_in(Unit::Letter, text, offset)
    }

    pub fn columns(&self) -> &[u8] {
        &self.columns
    }

    pub fn read(
        &self,
        types: Types<'_>,
        ending: Ending,
        visit: &mut dyn FnMut(At<Value>),
    ) -> Option<Flaw> {
        let (mut start, mut index, mut disguise) = (0, 0, None);
        for of in types.iter() {
            let columns = start..start + Form::Formatted.size(of) as usize;
            let span = self.span(columns.clone());
            match self.field(columns.clone(), of, ending) {
                Ok(value) => visit(At::new(value, span)),
                Err(cause) => {
                    return Some(Flaw {
                        span,
                        field: index,
                        cause,
                    });
                }
            }
            if of != Type::Character {
                disguise = disguise.or_else(|| self.disguise_in(&columns, index));
            }
            (start, index) = (columns.end, index + 1);
        }
        let rest = self.span(start..LINE_WIDTH);
        let flaw = |cause| Flaw {
            span: rest,
            field: index,
            cause,
        };
        if rest.end == rest.start {
            disguise
        } else if !self.is_remark(start, types) {
            Some(flaw(Cause::Surplus))
        } else {
            // A line that is too long has a finding of its own.
            let is_long = self.columns.trim_ascii_end().len() > LINE_WIDTH;
            disguise.or_else(|| (!is_long).then(|| flaw(Cause::Remark)))
        }
    }

    /// Whether the text from column `start` on can be neither more values nor the end of one.
    fn is_remark(&self, start: usize, types: Types<'_>) -> bool {
        let rest = &self.columns[start..];
        let is_apart = match types.iter().last() {
            _ if matches!(types, Types::Run(Type::Character | Type::Logical, _)) => false,
            Some(Type::Integer) => true,
            _ => rest.starts_with(b" "),
        };
        is_apart
            && words(rest).next().is_some_and(|word| {
                !b"0123456789+-.,*".contains(&word[0]) && number::real(word).is_none()
            })
    }

    fn field(&self, columns: Range<usize>, of: Type, ending: Ending) -> Result<Value, Cause> {
        let text = &self.columns[self.clamp(columns.clone())];
        let is_lost = match ending {
            _ if text.len() == columns.len() => false,
            Ending::Open => of != Type::Character || text.is_empty(),
            _ => !field::may_end_early(text, of),
        };
        if is_lost {
            Err(Cause::Short)
        } else {
            field::parse(text, of)
        }
    }

    fn disguise_in(&self, columns: &Range<usize>, field: u64) -> Option<Flaw> {
        let is_shifted = self.place(columns.start) != self.offset + columns.start as u64;
        let &(column, disguise) = self.disguises.iter().find(|(column, _)| {
            columns.contains(column) || is_shifted && *column < columns.start
        })?;
        let start = self.place(column);
        let end = self.place(column + 1).max(start + 1);
        Some(Flaw {
            span: Span::new(start, end),
            field,
            cause: Cause::Disguise(disguise),
        })
    }

    /// The text in some columns, or all of them if they are blank.
    fn span(&self, columns: Range<usize>) -> Span {
        let columns = self.clamp(columns);
        let token = trimmed(&self.columns, columns);
        Span::new(
            self.place(token.start as usize),
            self.place(token.end as usize),
        )
    }

    fn clamp(&self, columns: Range<usize>) -> Range<usize> {
        let end = columns.end.min(self.columns.len());
        columns.start.min(end)..end
    }

    fn place(&self, column: usize) -> u64 {
        self.offset + self.starts.get(column).copied().unwrap_or(column) as u64
    }

    fn counted_in(unit: Unit, text: &'a [u8], offset: u64) -> Self {
        let mut line = Self {
            columns: Cow::Borrowed(text),
            offset,
            starts: Vec::new(),
            disguises: Vec::new(),
        };
        if text.is_ascii() && !text.contains(&b'\t') {
            return line;
        }
        let mut columns = Vec::new();
        let mut at = 0;
        while at < text.len() {
            let (length, shown, disguise) = first_column(&text[at..], unit);
            line.disguises
                .extend(disguise.map(|disguise| (columns.len(), disguise)));
            let width = if text[at] == b'\t' {
                TAB_STOP - columns.len() % TAB_STOP
            } else {
                1
            };
            columns.resize(columns.len() + width, shown);
            line.starts.resize(columns.len(), at);
            at += length;
        }
        line.starts.push(at);
        line.columns = Cow::Owned(columns);
        line
    }
}

/// The bytes that the first column of `text` takes, and what stands for them.
fn first_column(text: &[u8], unit: Unit) -> (usize, u8, Option<Disguise>) {
    let first = text[..text.len().min(4)].utf8_chunks().next();
    let letter = first.and_then(|chunk| chunk.valid().chars().next());
    let length = letter.map_or(1, char::len_utf8);
    // A byte that is not UTF-8 is taken for Windows-1252, where 0x96 is a dash.
    match letter.unwrap_or(char::from(text[0])) {
        '\t' => (1, b' ', Some(Disguise::Tab)),
        '\u{a0}' | '\u{202f}' => (length, b' ', Some(Disguise::NonBreakingSpace)),
        '\u{2212}' | '\u{2010}'..='\u{2014}' | '\u{96}' => {
            (length, b'-', Some(Disguise::TypographicMinus))
        }
        wide if length > 1 && unit == Unit::Letter => (
            length,
            u8::try_from(wide).unwrap_or(b'?'),
            Some(Disguise::WideLetter),
        ),
        _ => (1, text[0], None),
    }
}
