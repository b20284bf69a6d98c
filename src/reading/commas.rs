//! Records of fields that commas separate, in text that may come from several files.

use std::borrow::Cow;
use std::ops::Range;

use logos::Logos;

use crate::source::{FileId, Span, lines, number};

#[derive(Logos, Clone, Copy, PartialEq, Eq)]
#[logos(utf8 = false)]
enum Token {
    #[token(b",")]
    Comma,
    #[regex(br#"[^,"]+"#)]
    Text,
    /// Commas within it separate nothing.
    #[regex(br#""[^"]*"?"#)]
    Quoted,
}

/// Some text that knows its place: a field, a line, or many lines.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stretch<'a> {
    pub text: &'a [u8],
    pub file: FileId,
    pub start: u32,
}

/// Reads the numbers of a sound line without a lexer. It knows no fault and only gives up, after
/// which the line is for [`Stretch::fields`].
pub struct PlainFields<'a> {
    text: &'a [u8],
    /// The start of the next field, or of the next line once this one is finished.
    pub at: usize,
    /// Whether the last field had a comma after it.
    pub has_comma: bool,
}

impl<'a> Stretch<'a> {
    /// The part of a file's `text` that `span` covers.
    pub fn new(text: &'a [u8], span: Span) -> Self {
        Self {
            text: span.of(text),
            file: span.file,
            start: span.start as u32,
        }
    }

    pub fn span(self) -> Span {
        Span::from(self.start as usize..self.end()).in_file(self.file)
    }

    pub fn end(self) -> usize {
        self.start as usize + self.text.len()
    }

    pub fn is_empty(self) -> bool {
        self.text.is_empty()
    }

    /// A part by offsets in the stretch.
    #[inline]
    pub fn part(self, range: Range<usize>) -> Self {
        Self {
            start: self.start + range.start as u32,
            text: &self.text[range],
            ..self
        }
    }

    /// A part by offsets in the file.
    pub fn between(self, start: usize, end: usize) -> Self {
        self.part(start - self.start as usize..end - self.start as usize)
    }

    #[inline]
    pub fn trimmed(self) -> Self {
        let start = self.text.len() - self.text.trim_ascii_start().len();
        self.part(start..start + self.text.trim_ascii().len())
    }

    /// What stands before and after the first `sign`, each trimmed.
    pub fn split_at(self, sign: u8) -> Option<(Self, Self)> {
        let at = memchr::memchr(sign, self.text)?;
        let after = self.part(at + 1..self.text.len());
        Some((self.part(0..at).trimmed(), after.trimmed()))
    }

    /// The line that starts at `at`, trimmed, and the start of the next.
    pub fn line_at(self, at: usize) -> (Self, usize) {
        let end = lines::line_end(self.text, at);
        (
            self.part(at..end).trimmed(),
            lines::next_line(self.text, end),
        )
    }

    /// Each line that is not blank, trimmed.
    pub fn lines(self) -> impl Iterator<Item = Self> + Clone {
        let mut at = 0;
        let next = move || {
            let line;
            (line, at) = (at < self.text.len()).then(|| self.line_at(at))?;
            Some(line)
        };
        std::iter::from_fn(next).filter(|line| !line.is_empty())
    }

    /// The fields of a trimmed line, each trimmed. Commas at its end make none.
    pub fn fields(self) -> impl Iterator<Item = Self> + Clone {
        let is_content = |byte: &u8| *byte != b',' && !byte.is_ascii_whitespace();
        let length = self
            .text
            .iter()
            .rposition(is_content)
            .map_or(0, |last| last + 1);
        let mut lexer = Token::lexer(&self.text[..length]);
        std::iter::from_fn(move || {
            let start = Some(lexer.span().end).filter(|&start| start < length)?;
            let comma = lexer.find(|token| *token == Ok(Token::Comma));
            let end = comma.map_or(length, |_| lexer.span().start);
            Some(self.part(start..end).trimmed())
        })
    }

    /// A field without the blanks within it, which Fortran ignores. Those between two numbers stay,
    /// since there a comma is lost.
    pub fn squeezed(self) -> Cow<'a, [u8]> {
        if !self.text.iter().any(u8::is_ascii_whitespace) || self.lacks_commas() {
            return self.text.into();
        }
        lines::words(self.text).flatten().copied().collect()
    }

    /// Whether a field is several numbers with blanks between them.
    pub fn lacks_commas(self) -> bool {
        lines::words(self.text).nth(1).is_some()
            && lines::words(self.text).all(|word| number::real(word).is_some())
    }

    pub fn integer(self) -> Option<i64> {
        number::integer(self.text).or_else(|| number::integer(&self.squeezed()))
    }

    pub fn real(self) -> Option<f64> {
        number::real(&self.squeezed())
    }

    /// Stands before the first field of the line that starts at `at`.
    #[inline(always)]
    pub fn plain(self, at: usize) -> PlainFields<'a> {
        let mut fields = PlainFields {
            text: self.text,
            at,
            has_comma: true,
        };
        fields.skip_blanks();
        fields
    }
}

impl<'a> PlainFields<'a> {
    /// An integer of up to nine digits without a sign.
    #[inline(always)]
    pub fn unsigned(&mut self) -> Option<i32> {
        let rest: &[u8; 10] = self.text.get(self.at..)?.first_chunk()?;
        let (value, mut length) = number::leading_digits(*rest.first_chunk()?);
        if length == 0 || !self.has_comma {
            return None;
        }
        let mut value = value as i32;
        while length < 9 && rest[length].is_ascii_digit() {
            (value, length) = (value * 10 + i32::from(rest[length] - b'0'), length + 1);
        }
        self.at += length;
        match rest[length..] {
            [b',', b' ', b'0'..=b'9', ..] => self.at += 2,
            _ => self.pass_separator(),
        }
        Some(value)
    }

    /// A real as C writes it, with its text.
    #[inline(always)]
    pub fn real(&mut self) -> Option<(f64, &'a [u8])> {
        let rest = self.text.get(self.at..).filter(|_| self.has_comma)?;
        let (value, length) = number::leading_real(rest)?;
        self.at += length;
        self.pass_separator();
        Some((value, &rest[..length]))
    }

    /// Moves to the next line if this one has no further field.
    #[inline(always)]
    pub fn finish_line(&mut self) -> bool {
        let length = match self.text[self.at..] {
            [b'\n', ..] => 1,
            [b'\r', b'\n', ..] => 2,
            _ => return false,
        };
        self.at += length;
        true
    }

    #[inline(always)]
    fn pass_separator(&mut self) {
        self.skip_blanks();
        self.has_comma = self.text.get(self.at) == Some(&b',');
        self.at += usize::from(self.has_comma);
        self.skip_blanks();
    }

    #[inline(always)]
    fn skip_blanks(&mut self) {
        while let Some(b' ' | b'\t') = self.text.get(self.at) {
            self.at += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stretch(text: &str) -> Stretch<'_> {
        Stretch::new(text.as_bytes(), (0..text.len()).into())
    }

    #[test]
    fn quotes_hold_commas_and_closing_commas_make_no_field() {
        let fields = stretch(r#"a ,, "b, c".d, 1 , ,"#).fields();
        let fields: Vec<_> = fields.map(|field| (field.start, field.text)).collect();
        let expected: [(u32, &[u8]); 4] = [(0, b"a"), (3, b""), (5, br#""b, c".d"#), (15, b"1")];
        assert_eq!(fields, expected);
    }

    #[test]
    fn only_sound_integers_are_plain() {
        let read = |line: &str| {
            let text = format!("{line}\n{}", " ".repeat(10));
            let mut fields = stretch(&text).plain(0);
            let pair = [fields.unsigned()?, fields.unsigned()?];
            fields.finish_line().then_some(pair)
        };
        assert_eq!(read(" 7 ,\t123456789,\r"), Some([7, 123_456_789]));
        assert_eq!(read("12345678, 09"), Some([12_345_678, 9]));
        for other in [
            "1 2",
            "1,,2",
            "1, 2.",
            "1, -2",
            "1, 1234567890",
            "1, 2, 3",
            "1, 2é",
            "1,",
        ] {
            assert_eq!(read(other), None, "{other}");
        }
    }
}
