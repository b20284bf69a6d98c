//! Records of fields that blanks separate.

use std::ops::Range;

use logos::{Lexer, Logos};

use super::RecordFault;
use super::fields::NumberKind;
use crate::source::{Span, lines, number};

/// Fewer digits than this cannot overflow a real whose exponent has two.
const LONGEST_PLAIN_REAL: usize = 200;

/// Each field takes one blank before it along, which spares the lexer a round.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false, skip br"[ \t\x0b\x0c]+")]
enum Token {
    #[regex(br" ?[+-]?[0-9]+", priority = 4)]
    Integer,
    #[regex(
        br" ?[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?0?[0-9][0-9]?)?",
        priority = 3
    )]
    Real,
    #[regex(br" ?[^ \t\x0b\x0c\r\n#\\]+", priority = 1)]
    Word,
    /// A character whose meaning depends on the dialect.
    #[regex(br"[#\\]")]
    Mark,
    #[regex(br"\r\n?|\n")]
    LineEnd,
    #[regex(br"\\[ \t]*(\r\n?|\n)")]
    Continuation,
}

/// How a format lays out its records.
#[derive(Clone, Copy, Default)]
pub struct Dialect {
    /// Whether a backslash at the end of a line continues the record.
    pub continues: bool,
    /// Whether line ends count as blanks, so that a whole range is one record.
    pub wraps: bool,
    /// Whether `#` starts a comment anywhere, and not only a comment line.
    pub has_inline_comments: bool,
}

/// One field of a record.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub text: &'a [u8],
    pub start: usize,
    pub starts_line: bool,
    token: Token,
}

/// Goes through a stretch of text record by record; iterates over the fields of the current one.
#[derive(Clone)]
pub struct Fields<'a> {
    lexer: Lexer<'a, Token>,
    dialect: Dialect,
    in_record: bool,
    at_line_start: bool,
}

impl Dialect {
    /// Stands at the start of `range`, within a record.
    pub fn fields(self, text: &[u8], range: Range<usize>) -> Fields<'_> {
        let mut lexer = Token::lexer(&text[..range.end]);
        lexer.bump(range.start);
        Fields {
            lexer,
            dialect: self,
            in_record: true,
            at_line_start: true,
        }
    }
}

impl<'a> Fields<'a> {
    /// The fields of the plainest dialect, in which a line is a record.
    pub fn new(text: &'a [u8], range: Range<usize>) -> Self {
        Dialect::default().fields(text, range)
    }

    /// Takes the whole range for one record, however many lines it has.
    pub fn wrapped(mut self) -> Self {
        self.dialect.wraps = true;
        self
    }

    /// Stands before the first record of the range, ready for [`Self::next_record`].
    pub fn before_records(mut self) -> Self {
        self.in_record = false;
        self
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
    }

    /// Takes in the marks that the dialect counts as letters of the field from `start` on.
    #[cold]
    fn extend_word(&mut self, start: usize) -> bool {
        let (text, end) = (self.lexer.source(), self.lexer.span().end);
        let stops = |&at: &usize| match (text[at], self.dialect.has_inline_comments) {
            (b'\\', has_comments) => !has_comments,
            (b'#', true) => at > start + 3 || !number::is_within_number(text, at),
            (byte, _) => matches!(byte, b' ' | b'\t'..=b'\r'),
        };
        let length = (end..text.len()).take_while(|at| !stops(at)).count();
        self.lexer.bump(length);
        length > 0
    }

    #[inline(always)]
    fn field(&mut self, mut token: Token) -> Field<'a> {
        let start = self.lexer.span().start + usize::from(self.lexer.slice()[0] == b' ');
        let meets_mark =
            token == Token::Mark || matches!(self.lexer.remainder(), [b'#' | b'\\', ..]);
        if meets_mark && self.extend_word(start) {
            token = Token::Word;
        }
        let text = &self.lexer.source()[start..self.lexer.span().end];
        Field {
            text,
            start,
            token,
            starts_line: std::mem::take(&mut self.at_line_start),
        }
    }

    /// A backslash that stands for itself. The line ends after it if it looked like a continuation.
    fn backslash(&mut self, token: Token) -> Field<'a> {
        let starts_line = std::mem::replace(&mut self.at_line_start, token == Token::Continuation);
        self.in_record =
            token == Token::Mark || self.dialect.wraps && self.dialect.has_inline_comments;
        Field {
            text: br"\",
            start: self.lexer.span().start,
            token: Token::Word,
            starts_line,
        }
    }
}

impl<'a> Iterator for Fields<'a> {
    type Item = Field<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Field<'a>> {
        while self.in_record {
            match self.lexer.next().map(|token| token.unwrap_or(Token::Word)) {
                None => self.in_record = false,
                Some(Token::LineEnd) => {
                    (self.in_record, self.at_line_start) = (self.dialect.wraps, true)
                }
                Some(Token::Continuation) if self.dialect.continues => {}
                Some(Token::Continuation) => return Some(self.backslash(Token::Continuation)),
                Some(Token::Mark) => match (self.lexer.slice(), self.dialect.has_inline_comments) {
                    (b"#", true) => self.skip_line(),
                    (br"\", false) => return Some(self.backslash(Token::Mark)),
                    _ => return Some(self.field(Token::Mark)),
                },
                Some(token) => return Some(self.field(token)),
            }
        }
        None
    }
}

impl<'a> Field<'a> {
    pub fn span(self) -> Span {
        (self.start..self.start + self.text.len()).into()
    }

    #[inline]
    pub fn is_integer(self) -> bool {
        self.token == Token::Integer
    }

    #[inline]
    pub fn is_digits(self) -> bool {
        self.is_integer() && self.text[0] >= b'0'
    }

    /// Whether the field's form alone shows it to be a finite number.
    #[inline]
    pub fn is_plainly_finite(self) -> bool {
        matches!(self.token, Token::Integer | Token::Real) && self.text.len() < LONGEST_PLAIN_REAL
    }

    #[inline(always)]
    pub fn integer(self) -> Result<i64, RecordFault<'a>> {
        if !self.is_integer() {
            return Err(RecordFault::NotANumber(self, NumberKind::Integer));
        }
        let size = number::digits_value(&self.text[usize::from(self.text[0] < b'0')..]);
        Ok(size * (1 - 2 * i64::from(self.text[0] == b'-')))
    }

    /// The nearest integer of 32 bits; 0 for what is no integer.
    #[inline(always)]
    pub fn clipped(self) -> i32 {
        self.integer()
            .unwrap_or(0)
            .clamp((-i32::MAX).into(), i32::MAX.into()) as i32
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

    /// The field as C reads it, without Fortran's exponents.
    #[inline]
    pub fn c_real(self) -> Option<f64> {
        number::c_real(self.text)
    }

    /// Whether the field starts as a number does, even a damaged one.
    pub fn looks_numeric(self) -> bool {
        let unsigned = ["−", "–", "+", "-"]
            .iter()
            .find_map(|sign| self.text.strip_prefix(sign.as_bytes()))
            .unwrap_or(self.text);
        matches!(unsigned.first(), Some(b'0'..=b'9' | b'.' | b'*' | 0x96))
            || self.c_real().is_some()
    }
}
