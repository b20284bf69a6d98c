//! The markers with which Fortran frames the records of a sequential unformatted file.
//!
//! A record is one or more sub-records, each between two copies of its length. A negative
//! opening marker says that more follows, and a negative closing one that something came before.

use std::io;

use crate::formats::visart::model::At;
use crate::formats::visart::parser::records::{Ending, Record};
use crate::formats::visart::parser::window::Window;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Markers {
    pub width: u64,
    /// The byte order of markers and data alike.
    pub big_endian: bool,
}

impl Markers {
    pub const ALL: [Self; 4] = [
        Self {
            width: 4,
            big_endian: false,
        },
        Self {
            width: 4,
            big_endian: true,
        },
        Self {
            width: 8,
            big_endian: false,
        },
        Self {
            width: 8,
            big_endian: true,
        },
    ];

    /// The signed integer in 4 or 8 bytes.
    #[inline]
    pub fn integer(self, bytes: &[u8]) -> i64 {
        match (bytes.try_into(), bytes.try_into(), self.big_endian) {
            (Ok(four), _, true) => i32::from_be_bytes(four).into(),
            (Ok(four), _, false) => i32::from_le_bytes(four).into(),
            (_, Ok(eight), true) => i64::from_be_bytes(eight),
            (_, Ok(eight), false) => i64::from_le_bytes(eight),
            _ => 0,
        }
    }

    /// The marker at `offset`, unless the file ends before it does.
    pub fn at(self, window: &mut Window<'_>, offset: u64) -> io::Result<Option<At<i64>>> {
        if offset.saturating_add(self.width) > window.end {
            return Ok(None);
        }
        let value = self.integer(window.at(offset, self.width as usize)?);
        Ok(Some(At::new(value, Span::new(offset, offset + self.width))))
    }

    /// Follows the markers of the record at `offset`.
    pub fn frame(self, window: &mut Window<'_>, offset: u64) -> io::Result<Record> {
        let (mut next, mut length) = (offset, 0);
        let ending = loop {
            let Some(opening) = self.at(window, next)? else {
                break Ending::Cut;
            };
            let size = opening.value.unsigned_abs();
            length += size.min(window.end - opening.span.end);
            let Some(closing) = self.at(window, opening.span.end.saturating_add(size))? else {
                // A file that ends in a whole record was not cut, so the marker is wrong.
                let is_cut = !self.end_in_a_record(window)?;
                break if is_cut {
                    Ending::Cut
                } else {
                    Ending::Unframed {
                        opening,
                        closing: None,
                    }
                };
            };
            if closing.value.unsigned_abs() != size
                || size > 0 && (closing.value < 0) != (next > offset)
            {
                break Ending::Unframed {
                    opening,
                    closing: Some(closing),
                };
            }
            next = closing.span.end;
            if opening.value >= 0 {
                break Ending::Whole;
            }
        };
        let span = match ending {
            Ending::Whole => Span::new(offset + self.width, next - self.width),
            _ => Span::new(offset, (offset + self.width).min(window.end)),
        };
        Ok(Record {
            offset,
            span,
            length,
            next,
            ending,
        })
    }

    fn end_in_a_record(self, window: &mut Window<'_>) -> io::Result<bool> {
        let Some(closing) = self.at(window, window.end.saturating_sub(self.width))? else {
            return Ok(false);
        };
        let size = closing.value.unsigned_abs();
        match closing
            .span
            .start
            .checked_sub(size.saturating_add(self.width))
        {
            Some(start) if size > 0 => Ok(self
                .at(window, start)?
                .is_some_and(|opening| opening.value as u64 == size)),
            _ => Ok(false),
        }
    }
}
