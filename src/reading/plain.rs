//! Lines of numbers and small words, read in one pass. They are most of most meshes.
//!
//! A reader of such lines knows only sound records and reports nothing. At the first other line
//! it gives up, and the field lexer takes the rest of the piece.

use std::ops::Range;

use wide::{CmpGt, CmpLt, i8x16};

use crate::mesh::{Lists, Part, Point};
use crate::source::number;

/// A plain line is shorter than this.
const LINE_LIMIT: usize = 256;

/// Leaves room to look for an integer at any place in a line.
const WINDOW: usize = LINE_LIMIT + 16;

/// How a format writes the parts of an entity.
#[derive(Clone, Copy)]
pub enum Notation {
    Names,
    SignedIndices,
}

/// The fields of a plain line. No field reaches past its end. In a line that is too long they are
/// rubbish, and make [`Self::finish`] fail.
pub struct PlainLine<'a> {
    /// Where the first field starts.
    pub start: usize,
    /// The text from the first field on. With a fixed size it needs no checks of its bounds.
    window: &'a [u8; WINDOW],
    /// Where the next field is looked for, or once the line is finished, its last byte.
    at: usize,
    /// A bit for each of the first 64 bytes that is no digit. With it, finding an integer does not
    /// wait for the one before to be loaded.
    breaks: u64,
}

/// Gives `read` each line of `piece` until it fails, and returns the offset of the first one left.
/// `read` must [`finish`](PlainLine::finish) the line.
#[inline(always)]
pub fn read_lines(
    text: &[u8],
    piece: Range<usize>,
    mut read: impl FnMut(&mut PlainLine<'_>) -> Option<()>,
) -> usize {
    let (text, mut padded) = (&text[..piece.end], [0; WINDOW]);
    let (mut left, mut start) = (piece.start, piece.start);
    loop {
        match text[start..] {
            [b'!'..=u8::MAX, ..] => {}
            [b' ' | b'\t', ..] | [b'\r', b'\n', ..] => {
                start += 1;
                continue;
            }
            [b'\n', ..] => {
                (left, start) = (start + 1, start + 1);
                continue;
            }
            _ => return left,
        }
        let window = text[start..].first_chunk().unwrap_or_else(|| {
            padded.fill(0);
            padded[..text.len() - start].copy_from_slice(&text[start..]);
            &padded
        });
        let mut line = PlainLine {
            start,
            window,
            at: 0,
            breaks: non_digits(window),
        };
        if read(&mut line).is_none() {
            return left;
        }
        start += line.at + 1;
        left = start;
    }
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
        let (value, length) = number::leading_real(self.rest())?;
        self.pass(length)?;
        (self.at < LINE_LIMIT && value.is_finite()).then_some(value)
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
        self.pass(length).map(|()| &start[..length])
    }

    /// Adds the last `length` fields of the line to `lists` as one list, or none of them.
    #[inline(always)]
    pub fn list(&mut self, length: i32, notation: Notation, lists: &mut Lists) -> Option<()> {
        if length == 4 {
            let (a, b) = (self.part(notation)?, self.part(notation)?);
            let (c, d) = (self.part(notation)?, self.part(notation)?);
            self.finish()?;
            lists.push([a, b, c, d]);
            return Some(());
        }
        let (before, length) = (lists.items.len(), length as usize);
        for _ in 0..length.min(LINE_LIMIT) {
            let Some(part) = self.part(notation) else {
                break;
            };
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
    pub fn finish(&mut self) -> Option<()> {
        if self.rest()[0] != b'\n' {
            self.skip_blanks();
            self.at += usize::from(self.rest()[0] == b'\r');
        }
        (self.rest()[0] == b'\n' && self.at < LINE_LIMIT).then_some(())
    }

    #[inline(always)]
    fn part(&mut self, notation: Notation) -> Option<Part> {
        match notation {
            Notation::Names => self.unsigned().map(Part::named),
            Notation::SignedIndices => self.signed().map(Part::signed),
        }
    }

    #[inline(always)]
    fn rest(&self) -> &'a [u8] {
        &self.window[self.at % LINE_LIMIT..]
    }

    #[inline(always)]
    fn digits(&mut self) -> Option<i32> {
        let bytes = *self.rest().first_chunk()?;
        let length = self.breaks.wrapping_shr(self.at as u32).trailing_zeros() as usize;
        if self.at < u64::BITS as usize && (1..=8).contains(&length) {
            let value = number::eight_digits(u64::from_le_bytes(bytes) << (64 - 8 * length));
            return self.pass(length).map(|()| value as i32);
        }
        let (value, length) = number::leading_digits(bytes);
        if length > 0 && self.pass(length).is_some() {
            return Some(value as i32);
        }
        let (value, length) = long_integer(self.rest())?;
        self.pass(length).map(|()| value)
    }

    /// Moves past a field, if it ends after `length` bytes.
    #[inline(always)]
    fn pass(&mut self, length: usize) -> Option<()> {
        match self.rest().get(length)? {
            b' ' => self.at += length + 1,
            ..b' ' => self.at += length,
            _ => return None,
        }
        Some(())
    }

    #[inline(always)]
    fn skip_blanks(&mut self) {
        while matches!(self.rest()[0], b' ' | b'\t') {
            self.at += 1;
        }
    }
}

#[inline(always)]
fn non_digits(window: &[u8; WINDOW]) -> u64 {
    let vectors = window.as_chunks::<16>().0.iter().zip([0, 16, 32, 48]);
    vectors.fold(0, |bits, (bytes, at)| {
        let bytes = i8x16::new(bytes.map(u8::cast_signed));
        let [zero, nine] = [i8x16::splat(b'0' as i8), i8x16::splat(b'9' as i8)];
        bits | ((bytes.cmp_lt(zero) | bytes.cmp_gt(nine)).move_mask() as u64) << at
    })
}

/// The integer that `text` starts with, and its length.
#[inline(never)]
fn long_integer(text: &[u8]) -> Option<(i32, usize)> {
    let length = text.iter().position(|byte| !byte.is_ascii_digit())?;
    let value = number::digits_value(&text[..length]).try_into().ok();
    value.filter(|_| length > 0).map(|value| (value, length))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The pairs that are read, and the text that is left.
    fn pairs(text: &str) -> (Vec<[i32; 2]>, &str) {
        let mut found = Vec::new();
        let left = read_lines(text.as_bytes(), 0..text.len(), |line| {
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
    fn reads_an_integer_of_any_length_at_any_place_in_a_line() {
        for (blanks, length) in (1..140).flat_map(|blanks| (1..=10).map(move |n| (blanks, n))) {
            let (gap, digits) = (" ".repeat(blanks), &"1234567890"[..length]);
            let line = format!("7{gap}{digits}\n");
            assert_eq!(pairs(&line), (vec![[7, digits.parse().unwrap()]], ""));
            for other in ["/", ":", "\u{e9}"] {
                assert!(pairs(&format!("7{gap}{digits}{other}1\n")).0.is_empty());
            }
        }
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
        read_lines(text.as_bytes(), 0..text.len(), |line| {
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
