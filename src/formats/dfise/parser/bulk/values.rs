//! Blocks that are a plain run of reals, indices or letters.

use std::ops::Range;

use super::DIALECT;
use super::flaws::report_field;
use crate::finding::{Draft, Sink};
use crate::formats::dfise::parser::syntax::{Item, report_letter_case};
use crate::memory::Growing;
use crate::parallel;
use crate::reading::Field;
use crate::reading::fields::{NumberKind, report_non_finite};
use crate::rules::syntax::MALFORMED_RECORD;
use crate::source::Span;
use crate::source::lines::pieces_of_lines;
use crate::source::misprint::{Misprint, numbers_in};
use crate::wording::{quote, shorten};

/// How many values a block holds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Run {
    pub found: u64,
    /// The fields that have been reported, and may be no values at all.
    pub unreadable: u64,
    /// The further values that may have run together in those.
    hidden: u64,
}

impl Run {
    /// Whether the block may hold this many values, as far as can be told.
    pub fn admits(self, expected: u64) -> bool {
        (self.found - self.unreadable..=self.found + self.hidden).contains(&expected)
    }

    fn add_unreadable(&mut self, token: &[u8]) {
        self.unreadable += 1;
        self.hidden += token.iter().filter(|byte| b",;.-*".contains(byte)).count() as u64;
    }
}

/// Checks reals and keeps none. `role` names the value at a position; `placeholder` may stand for one.
pub fn reals(
    text: &[u8],
    body: Range<usize>,
    placeholder: Option<&[u8]>,
    role: impl Fn(u64) -> String,
    sink: &mut Sink,
) -> Run {
    reals_by_line::<false>(text, body, placeholder, role, sink).0
}

/// As [`reals`]. With `COUNTS_LINES`, also gives the number of fields on each line.
pub fn reals_by_line<const COUNTS_LINES: bool>(
    text: &[u8],
    body: Range<usize>,
    placeholder: Option<&[u8]>,
    role: impl Fn(u64) -> String,
    sink: &mut Sink,
) -> (Run, Vec<u32>) {
    let is_odd = |field: Field<'_>| {
        !field.is_plainly_finite()
            && !field.c_real().is_some_and(f64::is_finite)
            && Some(field.text) != placeholder
    };
    let (mut run, mut all_widths, mut run_together) = (Run::default(), Vec::new(), 0);
    for batch in pieces_of_lines(text, body).collect::<Vec<_>>().chunks(64) {
        let scans = parallel::map(batch.to_vec(), |piece| {
            let (mut found, mut widths) = (0, Vec::new());
            let numbered = DIALECT
                .fields(text, piece)
                .inspect(|field| {
                    found += 1;
                    match widths.last_mut() {
                        _ if !COUNTS_LINES => {}
                        Some(width) if !field.starts_line => *width += 1,
                        _ => widths.push(1),
                    }
                })
                .zip(0_u64..);
            let mut odd = Vec::new();
            (numbered.filter(|&(field, _)| is_odd(field)))
                .for_each(|case| odd.push_with_room(case));
            (odd, found, widths)
        });
        for (odd, found, widths) in scans {
            all_widths.extend(widths);
            let mut unreadable = Unreadable::default();
            for (field, position) in odd {
                let role = || role(run.found + run_together + position);
                match field.c_real() {
                    Some(value) => report_non_finite(sink, field.span(), value, role),
                    None if placeholder
                        .is_some_and(|word| word.eq_ignore_ascii_case(field.text)) =>
                    {
                        report_case(field, sink)
                    }
                    None => {
                        unreadable.report(field, position, NumberKind::Real, role, sink);
                        run.add_unreadable(field.text);
                        run_together += numbers_in(field.text) as u64 - 1;
                    }
                }
            }
            run.found += found;
        }
    }
    (run, all_widths)
}

/// An index with its place. A grid has millions, so it is kept smaller than a field.
#[derive(Clone, Copy)]
pub struct Index {
    pub value: i32,
    place: [u32; 2],
}

impl Index {
    pub fn span(self) -> Span {
        Span::new(self.place[0].into(), self.place[1].into())
    }
}

/// Reads indices. `role` says what one stands for.
pub fn indices(
    text: &[u8],
    body: Range<usize>,
    role: impl Fn() -> String,
    sink: &mut Sink,
) -> (Vec<Index>, Run) {
    let read = |piece| {
        let (mut indices, mut others) = (Vec::new(), Vec::new());
        for (field, position) in DIALECT.fields(text, piece).zip(0..) {
            let place = [field.start as u32, field.span().end as u32];
            match field.is_integer() {
                true => indices.push_with_room(Index {
                    value: field.clipped(),
                    place,
                }),
                false => others.push_with_room((field, position)),
            }
        }
        (indices, others)
    };
    let (mut all, mut run, mut unreadable) = (Vec::new(), Run::default(), Unreadable::default());
    for (indices, others) in parallel::map(pieces_of_lines(text, body).collect(), read) {
        for &(field, position) in &others {
            unreadable.report(
                field,
                run.found + position,
                NumberKind::Integer,
                &role,
                sink,
            );
            run.add_unreadable(field.text);
        }
        run.found += (indices.len() + others.len()) as u64;
        all.append_with_room(indices);
    }
    (all, run)
}

/// Reads location letters, which may stand alone or in runs. `noun` is what each belongs to.
pub fn letters(text: &[u8], body: Range<usize>, noun: &str, sink: &mut Sink) -> (Vec<u8>, Run) {
    let is_known = |letter: &u8| matches!(letter, b'i' | b'f' | b'e' | b'u');
    let read = |piece: Range<usize>| {
        let mut letters = Vec::new();
        DIALECT
            .fields(text, piece)
            .for_each(|field| letters.extend_from_slice(field.text));
        letters
    };
    let mut letters = parallel::map(
        pieces_of_lines(text, body.clone()).collect::<Vec<_>>(),
        read,
    )
    .concat();
    let mut run = Run {
        found: letters.len() as u64,
        ..Run::default()
    };
    if letters
        .iter()
        .fold(true, |all, letter| all & is_known(letter))
    {
        return (letters, run);
    }
    let (mut before, mut is_line_reported) = (0, false);
    for field in DIALECT.fields(text, body) {
        let word = field.text;
        is_line_reported &= !field.starts_line;
        let is_known = |letter: &u8| is_known(&letter.to_ascii_lowercase());
        if word.iter().all(is_known) && word.iter().any(u8::is_ascii_uppercase) {
            report_case(field, sink);
        } else if let Some(at) = word.iter().position(|letter| !is_known(letter)) {
            run.unreadable += word.len() as u64;
            let start = field.start + at;
            let end = start
                + word[at..]
                    .iter()
                    .take_while(|letter| !is_known(letter))
                    .count();
            if !std::mem::replace(&mut is_line_reported, true) {
                sink.report_habit(MALFORMED_RECORD, "location letter", || {
                    Draft::new(
                        start..end,
                        format!(
                            "the location of {noun} {} is {}, which is none of `i`, `f`, `e` and \
                             `u`",
                            before + at,
                            quote(&text[start..end])
                        ),
                    )
                    .help(
                        "write `i` within a region, `f` between two, `e` on the outside, or `u` \
                         if it is undefined",
                    )
                });
            }
        }
        before += word.len();
    }
    letters.make_ascii_lowercase();
    (letters, run)
}

/// Reports a field that would be right in small letters.
fn report_case(field: Field<'_>, sink: &mut Sink) {
    let word = Item {
        text: field.text,
        span: field.span(),
    };
    report_letter_case(sink, word, &shorten(word.text).to_lowercase());
}

/// Makes one finding of a row of words, such as a message that a terminal has left in the data.
#[derive(Default)]
struct Unreadable {
    next: Option<u64>,
}

impl Unreadable {
    fn report(
        &mut self,
        field: Field<'_>,
        position: u64,
        expected: NumberKind,
        role: impl FnOnce() -> String,
        sink: &mut Sink,
    ) {
        let follows = self.next.replace(position + 1) == Some(position) && !field.starts_line;
        if !follows || Misprint::habit_of(field.text).is_some() {
            report_field(field.text, field.span(), expected, role, sink);
        }
    }
}
