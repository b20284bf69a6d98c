//! Formatted files: a record is a line, and its fields are cut by column.

mod field;
mod line;
mod recognition;

pub use recognition::{recognise, require_columns};

use super::flaw::Flaw;
use super::records::{Ending, Form, Halt, Record, Records, Resemblance, Types};
use super::window::Window;
use crate::formats::visart::model::{At, Type, Value};
use crate::source::{Source, Span, damage};
use line::Line;

/// The columns of a line that readers look at.
pub const LINE_WIDTH: usize = 80;

/// The most bytes that the columns of a line can take.
const LINE_BYTES: usize = 4 * LINE_WIDTH + 4;

pub struct Formatted<'a> {
    window: Window<'a>,
    /// How far the text has been searched for damage.
    searched: u64,
}

impl<'a> Formatted<'a> {
    pub fn new(source: &'a Source, end: u64) -> Self {
        Self {
            window: Window::new(source, end),
            searched: 0,
        }
    }

    /// The text from `offset` on, of which what is new has been searched for damage.
    #[inline]
    fn text_from(&mut self, offset: u64) -> Result<&[u8], Halt> {
        let text = self.window.from(offset, LINE_BYTES)?;
        let end = offset + text.len() as u64;
        if end > self.searched {
            self.searched = end;
            if let Some(damage) = damage::find(text, 0..text.len()) {
                return Err(Halt::Damaged(damage, offset));
            }
        }
        Ok(text)
    }

    /// As much of a line as can matter.
    #[inline]
    fn text_of(&mut self, record: &Record) -> Result<&[u8], Halt> {
        Ok(self
            .window
            .at(record.offset, record.length.min(LINE_BYTES as u64) as usize)?)
    }
}

impl Records for Formatted<'_> {
    fn fork(&self) -> Box<dyn Records + '_> {
        let window = Window::new(self.window.source, self.window.end);
        Box::new(Formatted { window, ..*self })
    }

    fn form(&self) -> Form {
        Form::Formatted
    }

    fn record_at(&mut self, offset: u64) -> Result<Option<Record>, Halt> {
        if offset >= self.window.end {
            return Ok(None);
        }
        let (mut end, mut content_end) = (offset, offset);
        loop {
            let text = self.text_from(end)?;
            let line_end = memchr::memchr2(b'\n', b'\r', text);
            let piece = &text[..line_end.unwrap_or(text.len())];
            match piece.trim_ascii_end().len() {
                0 => {}
                content => content_end = end + content as u64,
            }
            end += piece.len() as u64;
            if line_end.is_some() || text.is_empty() {
                break;
            }
        }
        let (ending, line_end) = match self.window.at(end, 2)? {
            [] => (Ending::Open, 0),
            b"\r\n" => (Ending::Whole, 2),
            _ => (Ending::Whole, 1),
        };
        let span = Span::new(offset, content_end);
        Ok(Some(Record {
            offset,
            span,
            length: end - offset,
            next: end + line_end,
            ending,
        }))
    }

    fn resemblance(&mut self, record: &Record) -> Result<Resemblance, Halt> {
        let text = self.text_of(record)?;
        if text.get(3) == Some(&b'.') {
            // Nearly every line of a file starts with a real.
            return Ok(Resemblance::No);
        }
        Ok(recognition::resemblance(Line::new(text, 0).columns()))
    }

    fn apparent_type(&mut self, record: &Record) -> Result<Option<Type>, Halt> {
        Ok(field::apparent_type(
            Line::new(self.text_of(record)?, 0).columns(),
        ))
    }

    fn room(&self, record: &Record, of: Type) -> Option<u64> {
        let (width, size) = (
            record.span.end - record.span.start,
            Form::Formatted.size(of),
        );
        (of == Type::Character || width % size == 0).then(|| width.div_ceil(size))
    }

    fn is_usual(&mut self, record: &Record, of: Type, count: u64) -> Result<bool, Halt> {
        let width = count * Form::Formatted.size(of);
        if record.span.end - record.span.start != width {
            return Ok(false);
        }
        Ok(field::are_usual(
            self.window.at(record.offset, width as usize)?,
            of,
        ))
    }

    fn read(
        &mut self,
        record: &Record,
        types: Types<'_>,
        visit: &mut dyn FnMut(At<Value>),
    ) -> Result<Option<Flaw>, Halt> {
        let width = types.size(Form::Formatted) as usize;
        let line = Line::fitted(self.text_of(record)?, record.offset, width);
        Ok(line.read(types, record.ending, visit))
    }
}
