//! Runs of numbers in free layout, where a line end is a blank like any other.

use std::ops::Range;
use std::sync::OnceLock;

use logos::{Lexer, Logos};

use crate::parallel;
use crate::source::{Span, lines, number};

/// The place of one word in so many is kept, once any has been asked for.
const STRIDE: usize = 16;

/// Each word takes one blank before it along, which spares the lexer a round.
#[derive(Logos, Clone, PartialEq)]
#[logos(utf8 = false, skip br"[ \t-\r]+")]
enum Token {
    #[regex(br"[ \n]?[0-9]+", priority = 4)]
    Digits,
    #[regex(br"[ \n]?[^ \t-\r]+", priority = 1)]
    Other,
}

/// What stands between two blanks.
#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a [u8],
    pub start: usize,
    pub is_digits: bool,
}

/// The words of a stretch of text.
#[derive(Clone)]
pub struct Words<'a> {
    lexer: Lexer<'a, Token>,
    splits_at_minus: bool,
    /// What is left of a word that is being split.
    rest: Range<usize>,
}

/// A stretch of words that go by their position.
pub struct Run<'a> {
    pub text: &'a [u8],
    pub range: Range<usize>,
    /// Whether a minus sign outside an exponent starts a word, as in fixed columns that are full.
    splits_at_minus: bool,
    starts: OnceLock<Vec<u32>>,
}

impl Word<'_> {
    pub fn end(self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(self) -> Span {
        (self.start..self.end()).into()
    }
}

impl<'a> Words<'a> {
    pub fn new(text: &'a [u8], range: Range<usize>) -> Self {
        let mut lexer = Token::lexer(&text[..range.end]);
        lexer.bump(range.start);
        Self {
            lexer,
            splits_at_minus: false,
            rest: 0..0,
        }
    }

    /// Hands over short integers up to `most` for as long as single blanks part them.
    #[inline(always)]
    pub fn take_plain_integers(&mut self, most: i64, mut take: impl FnMut(i64)) {
        let all = self.lexer.remainder();
        let mut left = all;
        while self.rest.is_empty()
            && let [b' ' | b'\n', rest @ ..] = left
            && let Some(&bytes) = rest.first_chunk()
            && let (value, length @ 1..) = number::leading_digits(bytes)
            && matches!(rest[length], b' ' | b'\n' | b'\r')
            && value as i64 <= most
        {
            take(value as i64);
            left = &rest[length..];
        }
        self.lexer.bump(all.len() - left.len());
    }

    #[cold]
    fn split_off(&mut self) -> Word<'a> {
        let (start, rest) = (self.rest.start, &self.lexer.source()[self.rest.clone()]);
        let is_seam = |pair: &[u8]| matches!(pair, [b'0'..=b'9' | b'.', b'-']);
        let length = rest
            .windows(2)
            .position(is_seam)
            .map_or(rest.len(), |at| at + 1);
        self.rest.start += length;
        Word {
            text: &rest[..length],
            start,
            is_digits: false,
        }
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = Word<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Word<'a>> {
        if self.rest.is_empty() {
            let is_digits = self.lexer.next()? == Ok(Token::Digits);
            let slice = self.lexer.slice();
            let blank = usize::from(matches!(slice[0], b' ' | b'\n'));
            let word = Word {
                text: &slice[blank..],
                start: self.lexer.span().start + blank,
                is_digits,
            };
            if !self.splits_at_minus {
                return Some(word);
            }
            self.rest = word.start..word.end();
        }
        Some(self.split_off())
    }
}

impl<'a> Run<'a> {
    pub fn new(text: &'a [u8], range: Range<usize>, splits_at_minus: bool) -> Self {
        Self {
            text,
            range,
            splits_at_minus,
            starts: OnceLock::new(),
        }
    }

    pub fn words(&self) -> Words<'a> {
        self.words_in(self.range.clone())
    }

    /// The run in pieces that threads can read side by side.
    pub fn pieces(&self) -> impl Iterator<Item = Words<'a>> {
        let next_blank = |from: usize| {
            let blank = self.text[from..self.range.end]
                .iter()
                .position(u8::is_ascii_whitespace);
            blank.map_or(self.range.end, |at| from + at)
        };
        lines::pieces(self.range.clone(), next_blank).map(|piece| self.words_in(piece))
    }

    /// The number of words.
    pub fn count(&self) -> usize {
        parallel::map(self.pieces().collect(), Iterator::count)
            .into_iter()
            .sum()
    }

    pub fn word(&self, index: usize) -> Option<Word<'a>> {
        let start = *self.starts().get(index / STRIDE)? as usize;
        self.words_in(start..self.range.end).nth(index % STRIDE)
    }

    /// The position of the word that touches `offset`.
    pub fn index_at(&self, offset: usize) -> Option<usize> {
        let stride = (self
            .starts()
            .partition_point(|&start| start as usize <= offset))
        .checked_sub(1)?;
        let words = self.words_in(self.starts()[stride] as usize..self.range.end);
        let within = words
            .take(STRIDE)
            .position(|word| word.span().touches(offset))?;
        Some(stride * STRIDE + within)
    }

    fn words_in(&self, range: Range<usize>) -> Words<'a> {
        Words {
            splits_at_minus: self.splits_at_minus,
            ..Words::new(self.text, range)
        }
    }

    fn starts(&self) -> &[u32] {
        let starts = || {
            self.words()
                .step_by(STRIDE)
                .map(|word| word.start as u32)
                .collect()
        };
        self.starts.get_or_init(starts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_found_by_its_position_and_by_its_offset() {
        let gap = |number: usize| [" ", "\r\n", "\t \n\n"][number % 3];
        let text: String = (0..60_000)
            .map(|number| format!("{number}{}", gap(number)))
            .collect();
        let run = Run::new(text.as_bytes(), 0..text.len(), false);
        assert!(run.pieces().count() > 1);
        assert_eq!(run.count(), 60_000);
        for index in [0, 15, 16, 17, 59_999] {
            let word = run.word(index).unwrap();
            assert_eq!(word.text, index.to_string().as_bytes());
            assert_eq!(run.index_at(word.end()), Some(index));
        }
        assert!(run.word(60_000).is_none());
    }

    #[test]
    fn plain_integers_end_before_any_other_word() {
        for other in ["256", "1.5", "7e", "-1", "00000001", "3\u{e9}", ":", "/"] {
            let text = format!(" 0 255\n0000017 {other} 1        ");
            let (mut words, mut values) = (Words::new(text.as_bytes(), 0..text.len()), Vec::new());
            words.take_plain_integers(255, |value| values.push(value));
            assert_eq!(values, [0, 255, 17]);
            assert_eq!(words.next().unwrap().text, other.as_bytes());
        }
    }

    #[test]
    fn a_minus_starts_a_word_only_on_request_and_not_in_an_exponent() {
        let text = b"-1.5e-3-2.-4 7";
        let words =
            |splits| Vec::from_iter(Run::new(text, 0..14, splits).words().map(|word| word.text));
        assert_eq!(words(false), [&b"-1.5e-3-2.-4"[..], b"7"]);
        assert_eq!(words(true), [&b"-1.5e-3"[..], b"-2.", b"-4", b"7"]);
    }
}
