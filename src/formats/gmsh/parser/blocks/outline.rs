//! Which lines of a section are the headers of its blocks.

use std::ops::Range;

use super::header::{Grammar, Header, Summary};
use crate::formats::gmsh::parser::fault::Fault;
use crate::formats::gmsh::parser::lines;
use crate::formats::gmsh::parser::numbers::Text;
use crate::memory::Growing;

/// The lines of a section, by their position.
#[derive(Clone, Copy)]
pub struct Outline<'a> {
    pub bytes: &'a [u8],
    pub starts: &'a [u32],
    pub grammar: Grammar,
}

pub struct Stretch {
    pub header: Result<Header, Fault>,
    /// The lines below the header.
    pub rows: Range<usize>,
}

impl Outline<'_> {
    fn whole_line<T>(
        self,
        line: usize,
        read: impl FnOnce(&mut Text<'_>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let start = self
            .starts
            .get(line)
            .map_or(self.bytes.len(), |&start| start as usize);
        let mut numbers = Text::line(self.bytes, start);
        let content = read(&mut numbers)?;
        numbers.finish().map(|()| content)
    }

    pub fn summary(self) -> Result<Summary, Fault> {
        self.whole_line(0, |numbers| self.grammar.summary(numbers))
    }

    fn header(self, line: usize) -> Result<Header, Fault> {
        self.whole_line(line, |numbers| self.grammar.header(numbers))
    }

    pub fn width(self, line: usize) -> usize {
        lines::fields(self.bytes, self.starts[line]).count()
    }

    /// The line after the block whose header stands at `line`, by its count.
    fn due_end(self, line: usize, header: Header) -> usize {
        let lines = header
            .rows
            .value
            .saturating_mul(1 + u64::from(self.grammar.has_tags_apart()));
        usize::try_from(lines).map_or(usize::MAX, |lines| lines.saturating_add(line + 1))
    }

    /// The blocks, if every count of blocks and of records leads from header to header.
    pub fn by_counts(self) -> Option<(Summary, Vec<Stretch>)> {
        let (summary, mut stretches, mut line) = (self.summary().ok()?, Vec::new(), 1);
        while line < self.starts.len() {
            let header = self.header(line).ok()?;
            let rows = line + 1..self.due_end(line, header);
            line = rows.end;
            stretches.push_with_room(Stretch {
                header: Ok(header),
                rows,
            });
        }
        (line == self.starts.len() && stretches.len() as u64 == summary.blocks.value)
            .then_some((summary, stretches))
    }

    /// The blocks from `line` on as the shapes of the lines show them.
    pub fn by_shapes(self, mut line: usize) -> Vec<Stretch> {
        let mut stretches = Vec::new();
        while line < self.starts.len() {
            let header = self.header(line);
            let rows = line + 1..self.end_of_block(line, header.ok());
            line = rows.end;
            stretches.push_with_room(Stretch { header, rows });
        }
        stretches
    }

    /// Whether the first line is the header of a block, so that the summary is lost.
    pub fn lacks_summary(self) -> bool {
        self.is_header(0) && self.leads_on(0) && !(self.summary().is_ok() && self.is_header(1))
    }

    /// Whether a line could be a sound header, or is the end.
    fn is_header(self, line: usize) -> bool {
        line == self.starts.len()
            || self
                .header(line)
                .is_ok_and(|header| self.grammar.content(header).is_ok())
    }

    /// Whether a line read as a header has a count that leads to another.
    fn leads_on(self, line: usize) -> bool {
        self.header(line)
            .is_ok_and(|header| self.is_header(self.due_end(line, header)))
    }

    fn end_of_block(self, first: usize, header: Option<Header>) -> usize {
        let due = header.map(|header| self.due_end(first, header));
        let content = header.and_then(|header| self.grammar.content(header).ok());
        let fits = |line: usize| content.is_some_and(|content| content.width() == self.width(line));
        let tag = |line: usize| lines::fields(self.bytes, self.starts[line]).integer().ok();
        // A triangle has the four fields of a header, but its tag follows on the one above.
        let follows = |line: usize| {
            line < self.starts.len()
                && fits(line)
                && tag(line) == tag(line - 1).map(|tag| tag.saturating_add(1))
        };
        let ends_block = |&line: &usize| {
            let (is_header, leads_on) = (self.is_header(line), self.leads_on(line));
            let is_misfit = || content.is_some() && !fits(line);
            if Some(line) == due {
                return is_header && leads_on
                    || is_misfit() && (line == first + 1 || fits(line - 1))
                    || (is_header || leads_on) && !follows(line);
            }
            let is_row = || {
                fits(line)
                    && (line == first + 1 || follows(line) || follows(line + 1) && !fits(line - 1))
            };
            is_header && !is_row() && (leads_on || due.is_some_and(|due| line > due) && is_misfit())
        };
        (first + 1..self.starts.len())
            .find(ends_block)
            .unwrap_or(self.starts.len())
    }
}
