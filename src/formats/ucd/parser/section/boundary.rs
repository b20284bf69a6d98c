//! Whether a line that is no plain record starts the next section.

use super::{Reader, Reading, fits, wrapped_end};
use crate::formats::ucd::parser::line::Line;

impl<'a, R: Reader> Reading<'a, R> {
    /// Where the section ends, if it does so at `line`.
    pub(super) fn end_at(&mut self, line: Line<'a>) -> Option<usize> {
        let (found, due) = (self.table.len() + self.joined, self.expected.count.value);
        if self.expected.is_in_step && line.is_step() {
            return Some(line.start());
        }
        if line.is_prose()
            && let Some(sizes) = self.last_record().filter(|last| last.is_integers())
        {
            let is_sizes = if line.is_label() {
                sizes.is_sizes() || found > due
            } else {
                sizes.is_sizes() && found > due
            };
            if is_sizes
                && sizes
                    .next()
                    .is_some_and(|next| next.start() == line.start())
            {
                self.table.pop();
                self.reader.retract(&mut self.table.payload);
                return Some(sizes.start());
            }
        }
        let next = line.next();
        let counts_values = || {
            self.expected.is_in_step
                && !R::MAY_WRAP
                && line.width() == 2
                && line.is_integers()
                && next.is_none_or(|next| next.starts_data() || next.is_step())
        };
        let is_spare = || {
            let is_record = |line: Line<'_>| fits(self.reader, line) && !line.is_prose();
            let is_wrapped = || {
                R::MAY_WRAP
                    && !line.is_sizes()
                    && self
                        .reader
                        .width(line)
                        .and_then(|width| wrapped_end(line, width))
                        .is_some()
            };
            self.expected.is_in_step && line.is_prose()
                || line.is_label()
                || next.is_some_and(Line::is_label)
                || !(is_record(line) || next.is_some_and(is_record) || is_wrapped())
        };
        (line.starts_data()
            || self.reader.yields_to(line, found >= due)
            || counts_values()
            || found >= due && is_spare())
        .then_some(line.start())
    }
}
