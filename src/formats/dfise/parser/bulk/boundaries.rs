//! Where the records of a block start, if it does not simply have one on each line.
//!
//! Line breaks mean nothing to the grammar, so a block is sound if its fields come out even. If
//! they do not, the lines show which record is at fault, and where the next one starts.

use std::ops::Range;

use super::grammar::Unknown;
use super::{DIALECT, Grammar};
use crate::memory::Growing;
use crate::parallel;
use crate::reading::Field;
use crate::source::lines::pieces_of_lines;

/// Writers wrap a long record at ten fields or so; a line with fewer than this is not wrapped.
const FULL_LINE: u32 = 8;

/// Roughly, to tell a small block from a large one.
const BYTES_PER_RECORD: usize = 16;

/// Finds the records of a block, for which the file states the `announced` counts. Gives
/// their starts, and whether the records after a fault are still the ones that were written.
pub fn find(
    text: &[u8],
    body: Range<usize>,
    grammar: Grammar,
    announced: &[u64],
) -> (Vec<u32>, bool) {
    let is_announced = |records: usize| announced.contains(&(records as u64));
    // Only one thread can follow the stream, so the others read the lines meanwhile.
    let (stream, lines) = parallel::join(
        body.len() / BYTES_PER_RECORD,
        || Stream::of(text, body.clone(), grammar),
        || Lines::of(text, body.clone(), grammar),
    );
    let Stream {
        starts: streamed,
        is_even,
        follows_lines,
    } = stream;
    let is_sound = is_even && (announced.is_empty() || is_announced(streamed.len()));
    if is_sound && follows_lines {
        return (streamed, true);
    }
    let (starts, misfits) = lines.records();
    // A spare or missing field can make the next record come out even by chance. That is far
    // likelier than a block of free lines of which all but one are whole records.
    let is_chance = misfits == 1 && starts.len() > 3 && starts.len() == streamed.len();
    if is_sound && !is_chance {
        (streamed, true)
    } else if is_announced(starts.len()) {
        (starts, true)
    } else if is_announced(lines.len()) {
        (
            lines.all[..lines.len()]
                .iter()
                .map(|line| line.start)
                .collect(),
            true,
        )
    } else if 2 * misfits <= starts.len() {
        (starts, misfits == 0)
    } else {
        (streamed, is_even)
    }
}

/// The records as a reader finds them.
struct Stream {
    starts: Vec<u32>,
    /// Whether the last one ends with the block.
    is_even: bool,
    /// Whether each starts a line.
    follows_lines: bool,
}

impl Stream {
    fn of(text: &[u8], body: Range<usize>, grammar: Grammar) -> Self {
        let mut fields = DIALECT.fields(text, body);
        let (mut starts, mut head, mut follows_lines) = (Vec::new(), Vec::new(), true);
        while let Some(field) = fields.next() {
            if head.is_empty() {
                starts.push(field.start as u32);
                follows_lines &= field.starts_line;
            }
            head.push(field);
            match grammar.length(&head) {
                Err(Unknown::TooFew) => {}
                Ok(length)
                    if length == head.len() || fields.nth(length - head.len() - 1).is_some() =>
                {
                    head.clear()
                }
                _ => break,
            }
        }
        Self {
            starts,
            is_even: head.is_empty(),
            follows_lines,
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Line {
    start: u32,
    /// The fields on the lines above.
    before: u32,
    /// The length of a record that starts here, or 0 if none can.
    expected: u32,
    /// The first line from here on that is not full.
    next_short: u32,
}

/// The lines that hold fields, and one that stands for the end.
struct Lines {
    all: Vec<Line>,
}

impl Lines {
    fn of(text: &[u8], body: Range<usize>, grammar: Grammar) -> Self {
        let read = |piece: Range<usize>| {
            let (mut lines, mut head) = (Vec::<Line>::new(), Vec::<Field<'_>>::new());
            for field in DIALECT.fields(text, piece) {
                if field.starts_line {
                    head.clear();
                    lines.push(Line {
                        start: field.start as u32,
                        ..Line::default()
                    });
                }
                let Some(line) = lines.last_mut() else {
                    continue;
                };
                // This holds the line's own fields until they are summed up.
                line.before += 1;
                if line.expected == 0 && head.len() < Grammar::LONGEST_HEAD {
                    head.push(field);
                    line.expected = grammar
                        .length(&head)
                        .map_or(0, |length| length.try_into().unwrap_or(u32::MAX));
                }
            }
            lines
        };
        let mut all = Vec::new();
        for lines in parallel::map(pieces_of_lines(text, body).collect(), read) {
            all.append_with_room(lines);
        }
        let mut next_short = all.len().saturating_sub(1) as u32;
        for (index, line) in all.iter_mut().enumerate().rev() {
            if line.before < FULL_LINE {
                next_short = index as u32;
            }
            line.next_short = next_short;
        }
        all.push(Line::default());
        let mut total = 0;
        for line in &mut all {
            total += std::mem::replace(&mut line.before, total);
        }
        Self { all }
    }

    fn len(&self) -> usize {
        self.all.len() - 1
    }

    /// The starts of the records, and how many of them do not end with a line.
    fn records(&self) -> (Vec<u32>, usize) {
        let (mut starts, mut misfits, mut line) = (Vec::new(), 0, 0);
        while line < self.len() {
            starts.push(self.all[line].start);
            line = self.after_whole(line).unwrap_or_else(|| {
                misfits += 1;
                self.after_misfit(line)
            });
        }
        (starts, misfits)
    }

    /// The line after the record that starts on `line`, if that ends with a line.
    fn after_whole(&self, line: usize) -> Option<usize> {
        if line == self.len() {
            return Some(line);
        }
        self.after_fields(line, self.all[line].expected)
    }

    /// A record one field off is the likeliest; otherwise it ends where whole ones follow again.
    fn after_misfit(&self, line: usize) -> usize {
        let (expected, last) = (self.all[line].expected, self.last_line(line));
        let resumes = |&next: &usize| self.after_whole(next).is_some();
        let near = [expected.wrapping_sub(1), expected.wrapping_add(1)]
            .into_iter()
            .filter_map(|fields| self.after_fields(line, fields));
        let is_settled = |&next: &usize| self.after_whole(next).filter(resumes).is_some();
        near.into_iter()
            .find(resumes)
            .or_else(|| (line + 1..=last).find(is_settled))
            .unwrap_or(last + 1)
    }

    /// The line that starts `fields` fields after `line`, if one record could reach there.
    fn after_fields(&self, line: usize, fields: u32) -> Option<usize> {
        let end = self.all[line].before.checked_add(fields)?;
        let reach = &self.all[line + 1..=self.last_line(line) + 1];
        reach
            .binary_search_by_key(&end, |next| next.before)
            .ok()
            .map(|at| line + 1 + at)
    }

    /// The last line to which a record that starts on `line` can be wrapped.
    fn last_line(&self, line: usize) -> usize {
        let width = |line: usize| self.all[line + 1].before - self.all[line].before;
        // Some writers give the count a line of its own.
        let is_count_alone = width(line) <= 2
            && line + 1 < self.len()
            && self.all[line].expected > FULL_LINE / 2
            && width(line + 1) != self.all[line + 1].expected;
        self.all[line + usize::from(is_count_alone)].next_short as usize
    }
}
