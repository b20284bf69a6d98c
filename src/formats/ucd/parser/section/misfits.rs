//! Many lines in a row that are all wrong in one way, as a writer with another layout leaves them.
//!
//! Each would be judged as the first was, so they are lexed once and in parallel.

use super::{Reader, Reading};
use crate::finding::Sink;
use crate::formats::ucd::parser::line::Line;
use crate::mesh::Health;
use crate::reading::{Dialect, Field, Fields, Table};
use crate::rules::syntax;

/// How far below a line its judgement looks. The last lines of a run are left to be judged alone.
const LINES_IN_SIGHT: usize = 2;

/// An id and well-formed numbers, among which a cell has a word for its type.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Pattern<'a> {
    width: usize,
    word: Option<&'a [u8]>,
}

impl<'a, R: Reader> Reading<'a, R> {
    /// Reads the lines like `model`, which has just been found to have the wrong width or type,
    /// and gives the offset after them.
    pub(super) fn read_misfits_like(&mut self, model: Line<'a>, sink: &mut Sink) -> Option<usize> {
        if model.start() < self.searched_to {
            return None;
        }
        let pattern = Pattern::of::<R>(model.fields().skip(1))?;
        let needed = self.reader.width(model);
        // A line that lacks more may be the start of a wrapped record.
        if needed.is_some_and(|needed| needed == pattern.width || needed > pattern.width + 1) {
            return None;
        }
        let (text, mut run) = (self.text, Table::<()>::default());
        let read = |piece, run: &mut Table<()>, _: &mut _| {
            run.read_piece(
                text,
                piece,
                Dialect::default(),
                |_, ()| None,
                |first, fields, run| {
                    let id = first.name().ok()?;
                    (Pattern::of::<R>(fields) == Some(pattern))
                        .then(|| run.push(id, first.start, Health::Broken))
                },
            )
        };
        let end = run.read_until(text, model.after(), sink, read);
        self.searched_to = end.unwrap_or(text.len());

        let mut taken = 0;
        for ids in run.names.windows(1 + LINES_IN_SIGHT) {
            // Two lone ids add up to a row of one value, unless they count up.
            let following = ids[0].checked_add(1);
            let may_be_wrapped = needed == Some(2 * pattern.width)
                && (Some(ids[1]) != following || Some(ids[2]) == following);
            if may_be_wrapped || self.table.len() + self.joined >= self.expected.count.value {
                break;
            }
            let start = run.offsets[taken] as usize;
            sink.report_habit(syntax::MALFORMED_RECORD, R::NOUN, || {
                let first = Line::first(text, start).unwrap_or(model).first;
                (self.reader).misfit(Fields::new(text, start..text.len()), first)
            });
            self.last_misfit = Some((self.table.len(), pattern.width));
            self.keep_damaged(ids[0], start, pattern.width, needed, || Some(ids[1].into()));
            taken += 1;
        }
        run.offsets.get(taken).map(|&start| start as usize)
    }
}

impl<'a> Pattern<'a> {
    /// The pattern of a line, from its fields after the id.
    #[inline]
    fn of<R: Reader>(fields: impl Iterator<Item = Field<'a>>) -> Option<Self> {
        let (mut width, mut word) = (1, None);
        for field in fields {
            if Some(width) == R::TYPE_POSITION && field.text[0].is_ascii_alphabetic() {
                word = Some(field.text);
            } else if !field.is_plainly_finite() && field.real().is_err() {
                return None;
            }
            width += 1;
        }
        let is_plain = word.is_none_or(|word| word.iter().all(u8::is_ascii_alphanumeric));
        is_plain.then_some(Self { width, word })
    }
}
