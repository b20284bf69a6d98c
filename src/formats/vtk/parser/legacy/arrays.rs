//! The type, the values and the metadata of one array.

use super::keyword::{self, Keyword, TYPES};
use super::{Abort, Parser, guess, report_extra_letters};
use crate::finding::Draft;
use crate::formats::vtk::model::{Array, Head, Places, Value, ValueType};
use crate::formats::vtk::parser::values::{self, BYTES_PER_PIECE, Decoded};
use crate::reading::Count;
use crate::reading::binary::{ByteOrder, Cursor, Scalar};
use crate::source::lines::{line_end, past_line_feed};
use crate::wording::count;

impl<'a> Parser<'a, '_> {
    /// The head of an array that goes by its keyword, and ends here.
    pub(super) fn head(&self, kind: ValueType, components: u64, tuples: Option<Count>) -> Head {
        Head {
            name: String::new(),
            title: self.keyword.0.into(),
            span: self.heading(),
            kind,
            components,
            tuples,
        }
    }

    pub(super) fn value_type(&mut self) -> Result<ValueType, Abort> {
        let (before, word) = (self.at, self.word()?);
        if let Some((name, kind)) = keyword::find(TYPES, word.text) {
            report_extra_letters(word, name, &mut self.sink);
            // In text, an id may have all of its 64 bits.
            let is_wide = name == "vtkIdType" && self.order.is_none();
            return Ok(if is_wide {
                ValueType::Number(Scalar::I64)
            } else {
                kind
            });
        }
        if word.end() == self.text.len() {
            return Err(self.stop_inside(&format!("the {} line", self.keyword.0)));
        }
        let (guess, is_missing) = (
            guess(TYPES, word),
            self.text[before..word.start].contains(&b'\n'),
        );
        let help = guess.map_or(
            "write a type such as `int`, `float`, `double` or `unsigned_char`".into(),
            |name| format!("write `{name}`"),
        );
        if is_missing {
            self.at = before;
        }
        self.malformed(match is_missing {
            true => Draft::new(
                self.heading(),
                format!("the {} line lacks a word", self.keyword.0),
            )
            .help(help),
            false => Draft::quoting(self.text, word.span(), "is no type of values")
                .help(help)
                .suggest(guess),
        });
        Err(Abort::Section)
    }

    /// Reads the values of an array that should have `tuples`. At the end of the file fewer are a
    /// cut, unless `is_whole` finds that the rest of the file agrees with them.
    pub(super) fn array<T: Value>(
        &mut self,
        head: Head,
        tuples: Option<u64>,
        is_whole: impl Fn(&Self, &Array<'a, T>) -> bool,
    ) -> Result<Array<'a, T>, Abort> {
        let due = tuples.map(|tuples| head.values(tuples));
        let heading = head.span.of(self.text);
        if let Some(next) = self
            .peek()
            .filter(|next| due > Some(0) && self.text[next.start..].starts_with(heading))
        {
            self.at = next.start + heading.len();
            self.report_doubled((next.start..self.at).into());
        }
        let array = match (self.order, head.kind, due) {
            (_, ValueType::Text, Some(due)) => self.strings(head, due),
            (_, ValueType::Text | ValueType::Unknown, _) | (Some(_), _, None) => {
                self.at = self.end_of_values(self.at, None);
                Array {
                    head,
                    end: self.at,
                    ..Array::default()
                }
            }
            (Some(order), _, Some(due)) => self.binary(head, due, order),
            (None, ..) => {
                let start = self.at;
                self.at = self.end_of_values(start, due);
                values::from_text(head, self.text, start..self.at, due, false, &mut self.sink)
            }
        };
        if let (Some(len), Some(due)) = (array.len, due)
            && len < due
            && self.peek().is_none()
            && !is_whole(self, &array)
        {
            return Err(self.stop_inside(&format!(
                "{}, after {len} of {}",
                array.head.title,
                count(due, "value")
            )));
        }
        if self
            .peek()
            .is_some_and(|word| word.text.eq_ignore_ascii_case(b"METADATA"))
            && self.field_line(self.at).is_none()
        {
            self.take_keyword(|keyword| keyword == Keyword::Metadata);
            self.skip_metadata(array.head.components)?;
        }
        Ok(array)
    }

    /// Metadata end at a blank line, but the name of a component may be one.
    pub(super) fn skip_metadata(&mut self, components: u64) -> Result<(), Abort> {
        // How many entries are still due, once a heading has told.
        let (mut names, mut entries) = (0, None);
        loop {
            self.at = past_line_feed(self.text, self.at);
            let line = self.text[self.at..line_end(self.text, self.at)].trim_ascii();
            let mut words = crate::source::lines::words(line);
            entries = match words.next().filter(|_| names == 0) {
                Some(b"COMPONENT_NAMES") => Some(0),
                Some(b"INFORMATION") => words.next().and_then(crate::source::number::integer),
                Some(b"DATA") => entries.map(|due: i64| due.saturating_sub(1)),
                _ => entries,
            };
            names = match names {
                _ if self.at == self.text.len() && entries.is_none_or(|due| due > 0) => {
                    return Err(self.stop_inside("METADATA"));
                }
                _ if self.at == self.text.len() => return Ok(()),
                0 if line.is_empty() => return Ok(()),
                0 if keyword::starts_with(line, "COMPONENT_NAMES") => components,
                0 if self.order.is_some() || !self.is_section_line(line) => 0,
                0 => {
                    let span = self.at..self.at + line.len();
                    self.malformed(
                        Draft::new(
                            span,
                            "VTK takes this line for metadata, since no blank line has ended them",
                        )
                        .help("put a blank line before it"),
                    );
                    return Ok(());
                }
                _ => names - 1,
            };
        }
    }

    fn is_section_line(&self, line: &[u8]) -> bool {
        let mut words = crate::source::lines::words(line);
        words
            .next()
            .is_some_and(|word| keyword::find_whole(keyword::KEYWORDS, word).is_some())
            && words.next().is_some()
    }

    /// A string is a line of text; in binary, two bits tell how many bytes its length takes.
    fn strings<T: Value>(&mut self, head: Head, due: u64) -> Array<'a, T> {
        let (text, mut len) = (self.text, 0);
        self.at = past_line_feed(text, self.at);
        while len < due && self.at < text.len() {
            if self.order.is_none() {
                self.at = past_line_feed(text, self.at);
            } else {
                let width = 8 >> (text[self.at] >> 6);
                let digits = text[self.at + 1..].iter().take(width - 1);
                let length = digits.fold(u64::from(text[self.at] & 0x3f), |length, &byte| {
                    length << 8 | u64::from(byte)
                });
                let end = length + (self.at + width) as u64;
                self.at = end.min(text.len() as u64) as usize;
                if end > text.len() as u64 {
                    break;
                }
            }
            len += 1;
        }
        Array {
            head,
            len: Some(len),
            end: self.at,
            ..Array::default()
        }
    }

    fn binary<T: Value>(&mut self, head: Head, due: u64, order: ByteOrder) -> Array<'a, T> {
        let rest = &self.text[self.at..];
        self.at += memchr::memchr(b'\n', rest).map_or(rest.len(), |at| at + 1);
        let (scalar, is_bits) = match head.kind {
            ValueType::Number(scalar) => (scalar, false),
            kind => (Scalar::U8, kind == ValueType::Bit),
        };
        let (start, width) = (self.at, scalar.size());
        let due_bytes = if is_bits {
            due.div_ceil(8)
        } else {
            due.saturating_mul(width as u64)
        };
        self.at = self
            .binary_length(due_bytes)
            .map_or(self.text.len(), |length| start + length);
        let bytes = &self.text[start..self.at];
        if T::IS_KEPT || head.kind.is_real() {
            self.judge_byte_order(bytes, scalar, &head);
        }
        let decoded = Decoded::gather(bytes.chunks(BYTES_PER_PIECE), |piece, decoded| {
            decoded.add(piece, scalar, order);
            Ok::<(), ()>(())
        });
        let mut array = (decoded.unwrap_or_default()).into_array(
            head,
            Places::Bytes { start, width },
            self.at,
            &mut self.sink,
        );
        if is_bits {
            array.len = array
                .len
                .map(|bytes| if bytes == due_bytes { due } else { 8 * bytes });
        }
        array
    }

    /// Notes what the first list of cells and the first reals that are not zero show.
    fn judge_byte_order(&mut self, bytes: &[u8], scalar: Scalar, head: &Head) {
        const SAMPLE: usize = 3000;
        let len = (bytes.len() / scalar.size()).min(SAMPLE);
        let sample = |order| {
            let array = Cursor {
                bytes,
                at: 0,
                order,
            }
            .array(scalar, len as u64);
            let values = array
                .into_iter()
                .flat_map(|array| (0..len).map(move |at| array.real(at)));
            values.filter(|&value| value != 0.0)
        };
        let (Some(stored), Some(swapped)) = (
            sample(ByteOrder::Big).next(),
            sample(ByteOrder::Little).next(),
        ) else {
            return;
        };
        if head.kind.is_real() {
            let least = if scalar == Scalar::F32 {
                f32::MIN_POSITIVE.into()
            } else {
                f64::MIN_POSITIVE
            };
            let odd = sample(ByteOrder::Big)
                .filter(|value| !(least..=1e30).contains(&value.abs()))
                .count();
            let is_swapped = 2 * odd > sample(ByteOrder::Big).count()
                && sample(ByteOrder::Little).all(|value| (1e-30..=1e30).contains(&value.abs()));
            self.swapped[1].get_or_insert((is_swapped, head.span));
        } else if head.components == 1 && self.piece.lattice.dimensions.is_none() {
            let is_small = |value: f64| (0.0..f64::from(1 << 24)).contains(&value);
            self.swapped[0].get_or_insert((is_small(swapped) && !is_small(stored), head.span));
        }
    }
}
