//! Whether a line that is no plain record starts the next section.

use super::{Reader, Reading, fits, wrapped_end};
use crate::formats::ucd::parser::line::Line;

impl<'a, R: Reader> Reading<'a, R> {
    /// Where the section ends, if it does so at `line`.
    pub(super) fn end_at(&mut self, line: Line<'a>) -> Option<usize> {
        if let Some(end) = self.give_back_surplus() {
            return Some(end);
        }
        let (found, announced) = (self.table.len() + self.joined, self.expected.count.value);
        if self.expected.is_in_step && line.is_step() {
            return Some(line.start());
        }
        // A record that has a type is no line of sizes, whatever its first line holds.
        if line.is_prose()
            && R::TYPE_POSITION.is_none()
            && let Some(sizes) = self.last_record().filter(|last| last.is_integers())
        {
            let is_sizes = if line.is_label() {
                sizes.is_sizes() || found > announced
            } else {
                sizes.is_sizes() && found > announced
            };
            if is_sizes
                && sizes
                    .next()
                    .is_some_and(|next| next.start() == line.start())
            {
                self.give_back_last();
                return Some(sizes.start());
            }
        }
        let next = line.next();
        let counts_values = || {
            self.expected.is_in_step
                && if R::MAY_WRAP {
                    found >= announced && self.starts_step(line)
                } else {
                    line.is_counts() && next.is_none_or(|next| next.starts_data() || next.is_step())
                }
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
            || self.reader.yields_to(line, found >= announced)
            || counts_values()
            || found >= announced && is_spare())
        .then_some(line.start())
    }

    /// The first lines of the next section may have the shape of this one's records. If it starts
    /// just past the count, takes back what has been read of it, and gives its offset.
    pub(super) fn give_back_surplus(&mut self) -> Option<usize> {
        let announced = self.expected.count.value;
        let start = *self.table.offsets.get(announced)? as usize;
        let line = Line::first(self.text, start)?;
        // One stray line may part the sizes from their labels.
        let has_late_label = || {
            let mut below = line.onward().skip(1);
            line.is_sizes()
                && below.next().is_some_and(|next| !next.is_sizes())
                && below.next().is_some_and(Line::is_label)
        };
        let is_next =
            line.starts_data() || has_late_label() || R::MAY_WRAP && self.starts_step(line);
        if !is_next || R::TYPE_POSITION.is_some() {
            return None;
        }
        while self.table.len() > announced {
            self.give_back_last();
        }
        Some(start)
    }

    fn give_back_last(&mut self) {
        self.table.pop();
        self.reader.retract(&mut self.table.payload);
    }

    /// Whether a step starts here that has lost its first line.
    fn starts_step(&self, line: Line<'_>) -> bool {
        self.expected.is_in_step
            && !self.expected.is_last
            && !self.expected.has_more_data
            && (line.starts_values() || line.starts_geometry())
    }
}
