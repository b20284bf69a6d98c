//! Where the values of an array end. The next heading shows it, so a wrong count spoils nothing else.

use std::ops::{ControlFlow, Range};

use super::Parser;
use super::keyword::{self, KEYWORDS, TYPES};
use crate::parallel;
use crate::reading::run::{Word, Words};
use crate::source::{lines, number};

/// A heading is shorter than this.
const LONGEST_HEADING: usize = 300;

/// The most words of a name that has blanks by mistake.
const LONGEST_NAME: usize = 6;

/// The heading of an array in a `FIELD`.
pub struct FieldLine<'a> {
    pub name: [Word<'a>; 2],
}

impl<'a> Parser<'a, '_> {
    /// The start of the next heading. Once `due` values are there, any word of prose ends them too.
    pub(super) fn end_of_values(&self, start: usize, due: Option<u64>) -> usize {
        let text = self.text;
        if self.order.is_some() {
            return self.next_binary_heading(start);
        }
        let (mut from, mut counted, mut values) = (start, start, 0);
        while let Some(at) = first_unlike_a_number(text, from) {
            let blank = text[from..at].iter().rposition(u8::is_ascii_whitespace);
            let Some(word) =
                Words::new(text, blank.map_or(from, |blank| from + blank)..text.len()).next()
            else {
                break;
            };
            from = word.end();
            let is_number = number::real(word.text).is_some();
            let is_named = !is_number || self.starts_line(word.start);
            if keyword::find(KEYWORDS, word.text).is_some()
                || is_named && self.field_line(word.start).is_some()
            {
                return word.start;
            }
            // The name of a field's array may look like a number.
            if keyword::find_whole(TYPES, word.text).is_some()
                && let Some(line) = self
                    .line_start(word.start)
                    .filter(|&line| line >= start && self.field_line(line).is_some())
            {
                return line;
            }
            if let Some(due) = due.filter(|_| !is_number && !word.text[0].is_ascii_digit()) {
                values += Words::new(text, counted..word.start).count() as u64;
                counted = word.start;
                if values >= due {
                    return word.start;
                }
            }
        }
        text.len()
    }

    /// The number of bytes of a binary array that should have `due`; `None` if the file ends first.
    pub(super) fn binary_length(&self, due: u64) -> Option<usize> {
        let (text, start) = (self.text, self.at);
        let end = (start as u64)
            .saturating_add(due)
            .try_into()
            .ok()
            .filter(|&end| end <= text.len());
        let next = end.map(|end| text.len() - text[end..].trim_ascii_start().len());
        if let Some(next) = next
            && (next == text.len() || self.is_heading(next))
        {
            return Some(due as usize);
        }
        let heading = self.next_binary_heading(start);
        let is_prose = |rest: &[u8]| {
            rest.iter()
                .take(8)
                .all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace())
        };
        match next {
            Some(next) if next < heading && is_prose(&text[next..]) => Some(due as usize),
            None if heading == text.len() => None,
            _ => Some(
                text[start..heading]
                    .strip_suffix(b"\n")
                    .map_or(heading - start, <[u8]>::len),
            ),
        }
    }

    /// The heading of a field's array, if one starts at `at`: a name, two counts and a type.
    pub(super) fn field_line(&self, at: usize) -> Option<FieldLine<'a>> {
        let words = Words::new(self.text, at..self.text.len().min(at + LONGEST_HEADING));
        let words: Vec<_> = words.take(LONGEST_NAME + 3).collect();
        let is_tail = |tail: &[Word<'_>]| {
            tail[0].is_digits && tail[1].is_digits && keyword::find(TYPES, tail[2].text).is_some()
        };
        let last = words.get(1..)?.windows(3).position(is_tail)?;
        let is_one_line = !self.text[words[0].start..words[last + 3].start].contains(&b'\n');
        let is_keyword = keyword::find_whole(KEYWORDS, words[0].text).is_some();
        let is_sure = last == 0 && keyword::find_whole(TYPES, words[3].text).is_some();
        (is_sure || is_one_line && (last == 0 || !is_keyword)).then(|| FieldLine {
            name: [words[0], words[last]],
        })
    }

    fn is_heading(&self, at: usize) -> bool {
        let rest = &self.text[at..];
        keyword::find(KEYWORDS, rest).is_some()
            || rest.starts_with(b"NULL_ARRAY")
            || self.field_line(at).is_some_and(|line| {
                self.text[at..line.name[1].end()]
                    .iter()
                    .all(|&byte| byte >= b' ')
            })
    }

    fn next_binary_heading(&self, start: usize) -> usize {
        let text = self.text;
        let is_keyword = |at: usize| {
            let name = |(name, _): &(&str, _)| {
                text[at..]
                    .strip_prefix(name.as_bytes())
                    .is_some_and(|rest| rest.first().is_some_and(u8::is_ascii_whitespace))
            };
            text[at].is_ascii_uppercase() && KEYWORDS.iter().any(name)
        };
        let is_field_array = |at: usize| {
            at > 0 && text[at - 1] == b'\n' && text[at].is_ascii_graphic() && self.is_heading(at)
        };
        (start..text.len())
            .find(|&at| is_keyword(at) || is_field_array(at))
            .unwrap_or(text.len())
    }

    fn line_start(&self, at: usize) -> Option<usize> {
        let from = at.saturating_sub(LONGEST_HEADING);
        memchr::memrchr(b'\n', &self.text[from..at]).map(|line_end| from + line_end + 1)
    }

    fn starts_line(&self, at: usize) -> bool {
        self.text[..at]
            .iter()
            .rev()
            .find(|byte| !b" \t".contains(byte))
            == Some(&b'\n')
    }
}

fn first_unlike_a_number(text: &[u8], from: usize) -> Option<usize> {
    const CHUNK: usize = 64;
    let is_unlike = |byte: &u8| {
        !((*byte <= b' ')
            | byte.is_ascii_digit()
            | matches!(byte, b'+' | b'-' | b'.')
            | (byte | 0x20 == b'e'))
    };
    // A fold without a branch tests many bytes at a time.
    let has_any = |chunk: &[u8]| chunk.iter().fold(false, |any, byte| any | is_unlike(byte));
    let search = |piece: Range<usize>| {
        Some(piece.start + CHUNK * text[piece].chunks(CHUNK).position(has_any)?)
    };
    let stop = |found: Option<usize>| found.map_or(ControlFlow::Continue(()), ControlFlow::Break);
    let start =
        parallel::pipeline(lines::pieces(from..text.len(), |at| at), search, stop).break_value()?;
    Some(start + text[start..].iter().position(is_unlike)?)
}
