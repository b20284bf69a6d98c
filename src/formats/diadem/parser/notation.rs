//! Values in the lines of an ASCII file.

use std::ops::Range;

use crate::formats::diadem::model::{Column, Notation};
use crate::source::number;

impl Notation {
    /// The value that a field holds, or the seconds of its date. `scratch` spares an allocation.
    #[inline]
    pub fn value(&self, field: &[u8], scratch: &mut Vec<u8>) -> Option<f64> {
        match &self.time {
            None => self.number(field, scratch),
            // Without key 110 nothing says that a time is written as a date.
            Some(format) => format.read(field).ok().or_else(|| {
                self.number(field, scratch)
                    .filter(|_| format.stated.is_none())
            }),
        }
    }

    #[inline]
    pub fn number(&self, field: &[u8], scratch: &mut Vec<u8>) -> Option<f64> {
        if self.has_c_signs() {
            return number::c_real(field);
        }
        let (decimal_sign, exponent_sign) = (
            self.decimal_sign.value,
            self.exponent_sign.to_ascii_lowercase(),
        );
        scratch.clear();
        scratch.extend(field.iter().map(|&byte| match byte.to_ascii_lowercase() {
            _ if byte == decimal_sign => b'.',
            letter if letter == exponent_sign => b'e',
            b'.' | b'e' => b'?',
            _ => byte,
        }));
        number::c_real(scratch)
    }

    /// Whether its values are numbers as C writes them, which no separator could continue.
    pub fn is_plain(&self) -> bool {
        let ends_numbers = |column: Column| b";, \t|".contains(&column.separator.value);
        self.time.is_none() && self.has_c_signs() && self.column.is_none_or(ends_numbers)
    }

    fn has_c_signs(&self) -> bool {
        self.decimal_sign.value == b'.' && self.exponent_sign.eq_ignore_ascii_case(&b'e')
    }
}

/// The fields of a line, without their padding.
pub struct Fields<'a> {
    line: &'a [u8],
    /// `None` makes the line one field. A blank stands for any run of blanks and tabs.
    separator: Option<u8>,
    next_start: usize,
}

impl<'a> Fields<'a> {
    pub fn new(line: &'a [u8], separator: Option<u8>) -> Self {
        Self {
            line,
            separator,
            next_start: 0,
        }
    }

    /// Takes the next field if it is a plain number without padding. That is the usual case,
    /// and the number's own end spares the search for the separator.
    #[inline]
    pub fn plain_number(&mut self) -> Option<(f64, Range<usize>)> {
        let start = self.next_start;
        let (value, length) = fast_float2::parse_partial(self.line.get(start..)?).ok()?;
        let end = start + length;
        if self
            .line
            .get(end)
            .is_some_and(|byte| Some(*byte) != self.separator)
        {
            return None;
        }
        self.next_start = end + 1;
        Some((value, start..end))
    }
}

impl Iterator for Fields<'_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        let rest = self.line.get(self.next_start..)?;
        let is_padding = |byte: &u8| {
            byte.is_ascii_whitespace() && (self.separator != Some(*byte) || *byte == b' ')
        };
        let padding = rest.iter().take_while(|byte| is_padding(byte)).count();
        let (start, rest) = (self.next_start + padding, &rest[padding..]);
        let length = match self.separator {
            Some(b' ') if rest.is_empty() => return None,
            Some(b' ') => rest.iter().position(u8::is_ascii_whitespace),
            Some(separator) => rest.iter().position(|byte| *byte == separator),
            None => None,
        };
        let field = &rest[..length.unwrap_or(rest.len())];
        self.next_start = start + field.len() + 1;
        Some(start..start + field.trim_ascii_end().len())
    }
}
