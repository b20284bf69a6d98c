//! The fields of a block of numbers.

use std::ops::Range;

use logos::{Lexer, Logos};

use crate::source::lines::{self, next_line};
use crate::source::{Span, number};

/// Fewer digits than this cannot overflow a real whose exponent has two.
const LONGEST_PLAIN_REAL: usize = 200;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false, skip br"[ \t\x0b\x0c]+")]
#[logos(skip(br"#[^\r\n]*", allow_greedy = true))]
enum Token {
    /// Each field takes one blank before it along, which spares the lexer a round.
    #[regex(br" ?[+-]?[0-9]+", priority = 4)]
    Integer,
    #[regex(
        br" ?[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?0?[0-9][0-9]?)?",
        priority = 3
    )]
    Real,
    #[regex(br" ?[^ \t\x0b\x0c\r\n#]+", priority = 1)]
    #[regex(br" ?[+-]?1\.#[A-Z][^ \t\x0b\x0c\r\n#]*")]
    Word,
    #[regex(br"[\r\n]")]
    LineEnd,
}

/// One number, or whatever stands in its place.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub start: u32,
    pub end: u32,
    /// The value of an integer; one beyond 32 bits is the nearest within.
    pub value: i32,
    token: Token,
    pub starts_line: bool,
}

/// The fields in a stretch of text.
#[derive(Clone)]
pub struct Fields<'a> {
    lexer: Lexer<'a, Token>,
    at_line_start: bool,
}

impl<'a> Fields<'a> {
    pub fn new(text: &'a [u8], range: Range<usize>) -> Self {
        let mut lexer = Token::lexer(&text[..range.end]);
        lexer.bump(range.start);
        Self {
            lexer,
            at_line_start: true,
        }
    }

    /// From the first field to the last.
    pub fn span(mut self) -> Span {
        let Some(first) = self.next() else {
            return Span::at(self.lexer.span().start);
        };
        first.span().to(self.last().unwrap_or(first).span())
    }
}

impl Iterator for Fields<'_> {
    type Item = Field;

    #[inline(always)]
    fn next(&mut self) -> Option<Field> {
        loop {
            let token = self.lexer.next()?.unwrap_or(Token::Word);
            if token == Token::LineEnd {
                self.at_line_start = true;
                continue;
            }
            let (slice, end) = (self.lexer.slice(), self.lexer.span().end);
            let text = &slice[usize::from(slice[0] == b' ')..];
            return Some(Field {
                start: (end - text.len()) as u32,
                end: end as u32,
                value: if token == Token::Integer {
                    integer_value(text)
                } else {
                    0
                },
                token,
                starts_line: std::mem::take(&mut self.at_line_start),
            });
        }
    }
}

impl Field {
    pub fn span(self) -> Span {
        Span::new(self.start.into(), self.end.into())
    }

    #[inline]
    pub fn text(self, text: &[u8]) -> &[u8] {
        &text[self.start as usize..self.end as usize]
    }

    #[inline]
    pub fn is_integer(self) -> bool {
        self.token == Token::Integer
    }

    /// Whether the field's form alone shows it to be a finite number.
    #[inline]
    pub fn is_plainly_finite(self) -> bool {
        self.token != Token::Word && ((self.end - self.start) as usize) < LONGEST_PLAIN_REAL
    }

    #[inline]
    pub fn real(self, text: &[u8]) -> Option<f64> {
        number::c_real(self.text(text))
    }
}

/// Cuts a block into pieces of whole lines.
pub fn pieces(text: &[u8], body: Range<usize>) -> Vec<Range<usize>> {
    let text = &text[..body.end];
    lines::pieces(body, |offset| next_line(text, offset))
}

#[inline(always)]
fn integer_value(token: &[u8]) -> i32 {
    let is_signed = token[0] < b'0';
    let size = number::digits_value(&token[usize::from(is_signed)..]).min(i32::MAX.into()) as i32;
    size * (1 - 2 * i32::from(token[0] == b'-'))
}
