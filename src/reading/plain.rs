//! Lines of numbers and small words, lexed a line at a time. They are most of most meshes.
//!
//! A reader of such lines knows only sound records and reports nothing. At the first other line
//! it gives up, and the field lexer takes the rest of the piece.

use std::ops::Range;

use logos::Logos;

use crate::mesh::{Lists, Part, Point};

/// A plain line is shorter than this.
const LINE_LIMIT: usize = 256;

const MOST_DIGITS: usize = 10;

/// Leaves room to look for an integer at any place in a line.
const WINDOW: usize = LINE_LIMIT + MOST_DIGITS;

#[derive(Logos)]
#[logos(utf8 = false)]
enum Token {
    #[regex(br"[0-9a-zE. \t+-]*\r?\n")]
    Line,
}

/// How a format writes the parts of an entity.
#[derive(Clone, Copy)]
pub enum Notation {
    Names,
    SignedIndices,
}

/// The fields of a plain line. Those past its end are rubbish, and make [`Self::finish`] fail.
pub struct PlainLine<'a> {
    /// Where the first field starts.
    pub start: usize,
    /// The text from the first field on. With a fixed size it needs no checks of its bounds.
    window: &'a [u8; WINDOW],
    length: usize,
    /// Where the next field is looked for.
    at: usize,
}

/// Gives `read` each line of `piece` until it fails, and returns the offset of the first one left.
#[inline(always)]
pub fn read_lines(
    text: &[u8],
    piece: Range<usize>,
    mut read: impl FnMut(PlainLine<'_>) -> Option<()>,
) -> usize {
    let mut lexer = Token::lexer(&text[..piece.end]);
    lexer.bump(piece.start);
    let (mut left, mut padded) = (piece.start, [0; WINDOW]);
    while let Some(Ok(Token::Line)) = lexer.next() {
        let (fields, end) = (lexer.slice().trim_ascii_start(), lexer.span().end);
        let (start, length) = (end - fields.len(), fields.len());
        if length >= LINE_LIMIT {
            break;
        }
        let window = text[start..].first_chunk().unwrap_or_else(|| {
            padded[..length].copy_from_slice(fields);
            &padded
        });
        let line = PlainLine {
            start,
            window,
            length,
            at: 0,
        };
        if length > 0 && read(line).is_none() {
            break;
        }
        left = end;
    }
    left
}

impl<'a> PlainLine<'a> {
    /// An integer of 32 bits without a sign.
    #[inline(always)]
    pub fn unsigned(&mut self) -> Option<i32> {
        self.skip_blanks();
        self.digits()
    }

    /// An integer of 32 bits that may have a minus.
    #[inline(always)]
    pub fn signed(&mut self) -> Option<i32> {
        self.skip_blanks();
        // Signs follow no pattern, so nothing here branches on one.
        let is_negative = self.rest()[0] == b'-';
        self.at += usize::from(is_negative);
        Some(self.digits()? * (1 - 2 * i32::from(is_negative)))
    }

    /// A finite real as C writes it.
    #[inline(always)]
    pub fn real(&mut self) -> Option<f64> {
        self.skip_blanks();
        let (value, length) = fast_float2::parse_partial::<f64, _>(self.rest()).ok()?;
        let is_whole = *self.rest().get(length)? <= b' ';
        self.at += length + 1;
        (is_whole && self.at <= self.length && value.is_finite()).then_some(value)
    }

    /// The last `dimension` fields of the line, as a point.
    #[inline(always)]
    pub fn point(&mut self, dimension: usize) -> Option<Point> {
        let mut coordinate = |axis| {
            if axis < dimension {
                self.real()
            } else {
                Some(0.0)
            }
        };
        let point = [coordinate(0)?, coordinate(1)?, coordinate(2)?];
        self.finish().map(|()| point)
    }

    /// A word of fewer than eight letters.
    #[inline(always)]
    pub fn word(&mut self) -> Option<&'a [u8]> {
        self.skip_blanks();
        let start = &self.rest()[..8];
        let length = start.iter().position(|&byte| byte <= b' ')?;
        self.at += length + 1;
        Some(&start[..length])
    }

    /// Adds the last `length` fields of the line to `lists` as one list, or none of them.
    #[inline(always)]
    pub fn list(&mut self, length: i32, notation: Notation, lists: &mut Lists) -> Option<()> {
        let (before, length) = (lists.items.len(), length as usize);
        for _ in 0..length.min(LINE_LIMIT) {
            let part = match notation {
                Notation::Names => self.unsigned().map(Part::named),
                Notation::SignedIndices => self.signed().map(Part::signed),
            };
            let Some(part) = part else { break };
            lists.items.push(part);
        }
        if lists.items.len() - before == length && self.finish().is_some() {
            lists.close();
            return Some(());
        }
        lists.items.truncate(before);
        None
    }

    /// Succeeds if all fields of the line have been taken, and no more.
    #[inline(always)]
    pub fn finish(&self) -> Option<()> {
        let left = || self.window.get(self.at..self.length);
        (self.at == self.length || left()?.trim_ascii().is_empty()).then_some(())
    }

    #[inline(always)]
    fn rest(&self) -> &'a [u8] {
        &self.window[self.at % LINE_LIMIT..]
    }

    #[inline(always)]
    fn digits(&mut self) -> Option<i32> {
        let mut value = 0;
        for (length, &byte) in self.rest()[..=MOST_DIGITS].iter().enumerate() {
            let digit = u64::from(byte).wrapping_sub(b'0'.into());
            if digit > 9 {
                self.at += length + 1;
                return value.try_into().ok().filter(|_| length > 0 && byte <= b' ');
            }
            value = value * 10 + digit;
        }
        None
    }

    #[inline(always)]
    fn skip_blanks(&mut self) {
        while matches!(self.rest()[0], b' ' | b'\t') {
            self.at += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The pairs that are read, and the text that is left.
    fn pairs(text: &str) -> (Vec<[i32; 2]>, &str) {
        let mut found = Vec::new();
        let left = read_lines(text.as_bytes(), 0..text.len(), |mut line| {
            let pair = [line.unsigned()?, line.signed()?];
            line.finish().map(|()| found.push(pair))
        });
        (found, &text[left..])
    }

    #[test]
    fn reads_integers_however_they_are_spaced() {
        let (found, left) =
            pairs("1 2\n\n \t12345678\t\t-7 \r\n2147483647   -2147483647\n007 -0\n");
        assert_eq!(
            found,
            [[1, 2], [12345678, -7], [i32::MAX, -i32::MAX], [7, 0]]
        );
        assert_eq!(left, "");
    }

    #[test]
    fn leaves_every_other_line_and_all_below_it() {
        let others = [
            "1",
            "1 ",
            "1 2 3",
            "-1 2",
            "1 - 2",
            "1 --2",
            "1-2",
            "1 2-",
            "1 2x",
            "1 2.0",
            "1 +2",
            "1 2 #",
            "1\r2",
            "2147483648 1",
            "1 -2147483648",
            "1 99999999999",
            &format!("1{}2", " ".repeat(LINE_LIMIT)),
        ];
        for other in others {
            let rest = format!("{other}\n3\n4 5\n6 7\n8 9\n");
            assert_eq!(pairs(&format!("1 2\n{rest}")), (vec![[1, 2]], &*rest));
        }
    }

    /// The reals of a line that should hold `count`, where `below` follows it.
    fn reals(line: &str, count: usize, below: &str) -> Option<Vec<f64>> {
        let (text, mut found) = (format!("{line}\n{below}"), None);
        read_lines(text.as_bytes(), 0..text.len(), |mut line| {
            let reals: Option<_> = (0..count).map(|_| line.real()).collect();
            found = line.finish().and(reals);
            None
        });
        found
    }

    #[test]
    fn reads_only_finite_reals_as_c_writes_them() {
        for below in ["", &"1 ".repeat(WINDOW)] {
            let found = reals("-1.5E-03\t+.5  7. 1e2 \r", 4, below);
            assert_eq!(found, Some(vec![-1.5e-3, 0.5, 7.0, 100.0]));
            for other in [
                "nan", "-inf", "1e999", "1.0d0", "1.0-3", "1.0E", ".", "", "1 1",
            ] {
                assert_eq!(reals(&format!("1 {other}"), 2, below), None, "{other}");
            }
            assert_eq!(reals("1 2", usize::MAX, below), None);
        }
    }
}
