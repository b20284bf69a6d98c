//! Sections of binary data, which only their counts bound.

use super::fault::{Fault, Problem, Subject};
use super::markers::{self, Marker};
use super::numbers::Binary;
use super::{Parser, Section};
use crate::finding::{Draft, Sink, Stopped};
use crate::reading::binary::Cursor;
use crate::rules::file;
use crate::source::Span;
use crate::wording::count;

/// A type beyond this comes from bytes that have shifted, not from a writer.
const LARGEST_MISTYPE: i64 = 999;

impl<'a> Parser<'a, '_> {
    /// Reads the data from `start` on, and goes on after their end marker. Gives nothing if they
    /// hold an element type that cannot be read.
    pub(super) fn read_binary<T>(
        &mut self,
        section: &Section<'_>,
        start: usize,
        read: impl FnOnce(&mut Binary<'a>, &mut Sink) -> Result<T, Fault>,
    ) -> Result<Option<T>, Stopped> {
        let bytes = self.bytes;
        let Some((order, size)) = self.model.layout.binary else {
            return Ok(None);
        };
        let at = start;
        let mut numbers = Binary::new(Cursor { bytes, at, order }, size);
        let mut sink = self.sink().fork();
        let content = read(&mut numbers, &mut sink);
        let stop = numbers.cursor.at;
        let rest = &bytes[stop..];
        let next = stop + rest.len() - rest.trim_ascii_start().len();
        let end = (bytes.get(next) == Some(&b'$')).then(|| Marker::at(bytes, next));
        let fault = match (
            content,
            end.filter(|end| end.closes() == Some(section.name)),
        ) {
            (Ok(content), Some(end)) => {
                self.at = end.next_line(bytes);
                self.sink().absorb(sink);
                return Ok(Some(content));
            }
            (content, _) => content.err(),
        };
        let end = markers::end_of(bytes, start, section.name);
        match (fault, end) {
            _ if self.has_converted_line_ends() && end.is_some() => Err(self.converted(section)),
            (
                Some(Fault {
                    problem: Problem::Short,
                    ..
                }),
                None,
            ) => Err(self.truncated(section)),
            (Some(fault), Some(end)) if is_mistype(fault) && fault.span.end < end.start as u64 => {
                Subject::new(bytes, "block").report(fault, self.sink(), String::new);
                self.at = end.next_line(bytes);
                Ok(None)
            }
            _ => Err(self.misses_end(section, fault, stop, end)),
        }
    }

    fn has_converted_line_ends(&self) -> bool {
        memchr::memchr_iter(b'\n', self.bytes).all(|at| at > 0 && self.bytes[at - 1] == b'\r')
    }

    fn converted(&mut self, section: &Section<'_>) -> Stopped {
        let message = format!(
            "the line endings of this binary file were converted, which has shifted the data of {}",
            section.title()
        );
        let draft = Draft::new(section.marker, message)
            .label("every byte 0A of the file follows a 0D")
            .help("restore the file, and put `*.msh -text` in `.gitattributes`");
        self.sink().stop(file::CORRUPT, draft)
    }

    fn misses_end(
        &mut self,
        section: &Section<'_>,
        fault: Option<Fault>,
        stop: usize,
        end: Option<Marker<'_>>,
    ) -> Stopped {
        let (title, due) = (section.title(), markers::end_word(section.name));
        let at_stop = Span::from(stop.min(self.bytes.len() - 1)..self.bytes.len().min(stop + 1));
        let (span, message) = match (fault, end) {
            (_, Some(end)) if stop > end.start => (
                end.span(),
                format!("the counts of {title} call for more data than stand before `{due}`"),
            ),
            (Some(fault), _) => (
                fault.span,
                format!(
                    "the binary data of {title} make no sense where {} is due",
                    fault.role
                ),
            ),
            (None, Some(end)) => {
                let spare = count(self.bytes[stop..end.start].trim_ascii_end().len(), "byte");
                (
                    at_stop,
                    format!("by its counts {title} ends here, {spare} before `{due}`"),
                )
            }
            (None, None) => (
                at_stop,
                format!("by its counts {title} ends here, but `{due}` does not follow"),
            ),
        };
        let draft = Draft::new(span, message)
            .related(section.marker, "the section starts here")
            .help("a count is wrong, or bytes were lost or added; copy or write the file again");
        self.sink().stop(file::CORRUPT, draft)
    }
}

fn is_mistype(fault: Fault) -> bool {
    matches!(
        fault.problem,
        Problem::UnknownType(1..=LARGEST_MISTYPE) | Problem::UnfitType(_, 0..=3)
    )
}
