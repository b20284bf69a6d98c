//! Lines of fields that blanks separate.

use std::ops::Range;

use logos::{Lexer, Logos};

use super::RecordFault;
use super::fields::NumberKind;
use crate::source::{Span, lines, number};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false, skip br"[ \t\x0b\x0c]+")]
enum Token {
    #[regex(br"[0-9]+", priority = 3)]
    Digits,
    /// With the blank before them, which spares the lexer a round for most fields.
    #[regex(br" [0-9]+", priority = 3)]
    SpacedDigits,
    #[regex(br" [^ \t\x0b\x0c\r\n\\]+", priority = 2)]
    SpacedWord,
    #[regex(br"[^ \t\x0b\x0c\r\n\\]+", priority = 2)]
    #[token(br"\")]
    Word,
    #[regex(br"\r\n?|\n")]
    LineEnd,
    #[regex(br"\\[ \t]*(\r\n?|\n)")]
    Continuation,
}

/// One field of a record.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub text: &'a [u8],
    pub start: usize,
    pub is_digits: bool,
}

/// Goes through a stretch of text record by record; iterates over the fields of the current one.
#[derive(Clone)]
pub struct Fields<'a> {
    lexer: Lexer<'a, Token>,
    /// Whether a backslash at the end of a line continues the record.
    continues: bool,
    /// Whether the whole range is one record.
    wraps: bool,
    in_record: bool,
}

impl<'a> Fields<'a> {
    /// Stands at the start of `range`, within a record that its line end closes.
    pub fn new(text: &'a [u8], range: Range<usize>) -> Self {
        let mut lexer = Token::lexer(&text[..range.end]);
        lexer.bump(range.start);
        Self {
            lexer,
            continues: false,
            wraps: false,
            in_record: true,
        }
    }

    /// Lets a backslash at the end of a line continue a record.
    pub fn continued(self) -> Self {
        Self {
            continues: true,
            ..self
        }
    }

    /// Takes the whole range for one record, however many lines it has.
    pub fn wrapped(self) -> Self {
        Self {
            wraps: true,
            ..self
        }
    }

    /// Stands before the first record of the range, ready for [`Self::next_record`].
    pub fn before_records(self) -> Self {
        Self {
            in_record: false,
            ..self
        }
    }

    /// Moves past the rest of this record, blank lines and comments; gives the next one's first field.
    #[inline(always)]
    pub fn next_record(&mut self) -> Option<Field<'a>> {
        while self.next().is_some() {}
        loop {
            self.in_record = true;
            match self.next() {
                Some(field) if field.text[0] != b'#' => return Some(field),
                Some(_) => self.skip_line(),
                None if self.lexer.remainder().is_empty() => return None,
                None => {}
            }
        }
    }

    #[inline(always)]
    pub fn integer(&mut self) -> Result<i64, RecordFault<'a>> {
        self.required()?.integer()
    }

    #[inline(always)]
    pub fn required(&mut self) -> Result<Field<'a>, RecordFault<'a>> {
        self.next().ok_or(RecordFault::Short)
    }

    /// Succeeds if the record has no further field.
    #[inline(always)]
    pub fn finish(&mut self) -> Result<(), RecordFault<'a>> {
        self.next()
            .map_or(Ok(()), |field| Err(RecordFault::Long(field)))
    }

    /// From the first of the remaining fields to the last.
    pub fn span(mut self) -> Span {
        let Some(first) = self.next() else {
            return Span::at(self.lexer.span().start);
        };
        first.span().to(self.last().unwrap_or(first).span())
    }

    fn skip_line(&mut self) {
        self.lexer.bump(lines::line_end(self.lexer.remainder(), 0));
        self.in_record = false;
    }

    #[inline(always)]
    fn field(&self, blanks: usize, is_digits: bool) -> Field<'a> {
        Field {
            text: &self.lexer.slice()[blanks..],
            start: self.lexer.span().start + blanks,
            is_digits,
        }
    }
}

impl<'a> Iterator for Fields<'a> {
    type Item = Field<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Field<'a>> {
        while self.in_record {
            match self.lexer.next() {
                Some(Ok(Token::SpacedDigits)) => return Some(self.field(1, true)),
                Some(Ok(Token::Digits)) => return Some(self.field(0, true)),
                Some(Ok(Token::SpacedWord)) => return Some(self.field(1, false)),
                Some(Ok(Token::Word) | Err(())) => return Some(self.field(0, false)),
                Some(Ok(Token::LineEnd)) if self.wraps => {}
                Some(Ok(Token::LineEnd)) | None => self.in_record = false,
                Some(Ok(Token::Continuation)) if self.continues => {}
                Some(Ok(Token::Continuation)) => {
                    self.in_record = false;
                    return Some(Field {
                        text: br"\",
                        ..self.field(0, false)
                    });
                }
            }
        }
        None
    }
}

impl<'a> Field<'a> {
    pub fn span(self) -> Span {
        (self.start..self.start + self.text.len()).into()
    }

    #[inline(always)]
    pub fn integer(self) -> Result<i64, RecordFault<'a>> {
        if self.is_digits {
            return Ok(number::digits_value(self.text));
        }
        number::integer(self.text).ok_or(RecordFault::NotANumber(self, NumberKind::Integer))
    }

    /// The field as the name of a record.
    #[inline(always)]
    pub fn name(self) -> Result<i32, RecordFault<'a>> {
        let name = i32::try_from(self.integer()?).ok();
        name.filter(|&name| name != crate::mesh::names::NAMELESS)
            .ok_or(RecordFault::TooWide(self))
    }

    #[inline]
    pub fn real(self) -> Result<f64, RecordFault<'a>> {
        number::real(self.text).ok_or(RecordFault::NotANumber(self, NumberKind::Real))
    }

    /// Whether the field starts as a number does, even a damaged one.
    pub fn looks_numeric(self) -> bool {
        let unsigned = ["−", "–", "+", "-"]
            .iter()
            .find_map(|sign| self.text.strip_prefix(sign.as_bytes()))
            .unwrap_or(self.text);
        matches!(unsigned.first(), Some(b'0'..=b'9' | b'.' | b'*' | 0x96))
            || number::c_real(self.text).is_some()
    }
}
