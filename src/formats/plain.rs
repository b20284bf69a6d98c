//! Lines of integers and small words, lexed a line at a time. They are most of most meshes.
//!
//! A reader of such lines knows only sound records and reports nothing. At the first other line
//! it gives up, and its format's own lexer takes the rest of the piece.

use std::ops::Range;

use logos::Logos;

use crate::mesh::{Lists, Part};
use crate::source::number::{leading_digits, short_digits};

#[derive(Logos)]
#[logos(utf8 = false)]
enum Token {
    #[regex(br"[0-9a-z \t-]*\r?\n")]
    Line,
}

/// How a format writes the parts of an entity.
#[derive(Clone, Copy)]
pub enum Notation {
    Names,
    SignedIndices,
}

/// The fields of a plain line. Those past its end come from the next, until [`Self::finish`] fails.
pub struct PlainLine<'a> {
    /// Where the first field starts.
    pub start: usize,
    /// The text from the next field on.
    rest: &'a [u8],
    /// How much text follows the line.
    below: usize,
}

/// Gives `read` each line of `piece` until it fails, and returns the offset of the first one left.
#[inline(always)]
pub fn read_lines(
    text: &[u8],
    piece: Range<usize>,
    mut read: impl FnMut(PlainLine<'_>) -> Option<()>,
) -> usize {
    let text = &text[..piece.end];
    let mut lexer = Token::lexer(text);
    lexer.bump(piece.start);
    let mut at = piece.start;
    while let Some(Ok(Token::Line)) = lexer.next() {
        let (fields, end) = (lexer.slice().trim_ascii_start(), lexer.span().end);
        let start = end - fields.len();
        let (rest, below) = (&text[start..], text.len() - end);
        if !fields.is_empty() && read(PlainLine { start, rest, below }).is_none() {
            break;
        }
        at = end;
    }
    at
}

impl<'a> PlainLine<'a> {
    /// An integer of 32 bits without a sign.
    #[inline(always)]
    pub fn unsigned(&mut self) -> Option<i32> {
        let (value, length) = match short_digits(self.rest) {
            Some(found) => found,
            None => {
                self.skip_blanks();
                leading_digits(self.rest)?
            }
        };
        self.pass(length)?;
        value.try_into().ok()
    }

    /// An integer of 32 bits that may have a minus.
    #[inline(always)]
    pub fn signed(&mut self) -> Option<i32> {
        self.skip_blanks();
        // Signs follow no pattern, so nothing here branches on one.
        let is_negative = *self.rest.first()? == b'-';
        self.rest = &self.rest[usize::from(is_negative)..];
        let (size, length) = leading_digits(self.rest)?;
        self.pass(length)?;
        Some(i32::try_from(size).ok()? * (1 - 2 * i32::from(is_negative)))
    }

    #[inline(always)]
    pub fn word(&mut self) -> Option<&'a [u8]> {
        self.skip_blanks();
        let word = &self.rest[..self.rest.iter().position(|&byte| byte <= b' ')?];
        self.pass(word.len()).map(|()| word)
    }

    /// Adds the last `length` fields of the line to the open list of `lists`, or none of them.
    #[inline(always)]
    pub fn list(&mut self, length: i32, notation: Notation, lists: &mut Lists) -> Option<()> {
        let before = lists.items.len();
        for _ in 0..length {
            let part = match notation {
                Notation::Names => self.unsigned().map(Part::named),
                Notation::SignedIndices => self.signed().map(Part::signed),
            };
            let Some(part) = part else { break };
            lists.items.push(part);
        }
        if lists.items.len() == before + length as usize && self.finish().is_some() {
            return Some(());
        }
        lists.items.truncate(before);
        None
    }

    /// Succeeds if all fields of the line have been taken, and no more.
    #[inline(always)]
    pub fn finish(&self) -> Option<()> {
        let left = &self.rest[..self.rest.len().checked_sub(self.below)?];
        left.iter().all(|&byte| byte <= b' ').then_some(())
    }

    /// Moves past a field and the blank or line end that must follow it.
    #[inline(always)]
    fn pass(&mut self, length: usize) -> Option<()> {
        let [..=b' ', rest @ ..] = &self.rest[length..] else {
            return None;
        };
        self.rest = rest;
        Some(())
    }

    #[inline(always)]
    fn skip_blanks(&mut self) {
        while let [b' ' | b'\t', rest @ ..] = self.rest {
            self.rest = rest;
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
        ];
        for other in others {
            let rest = format!("{other}\n3\n4 5\n6 7\n8 9\n");
            assert_eq!(pairs(&format!("1 2\n{rest}")), (vec![[1, 2]], &*rest));
        }
    }
}
