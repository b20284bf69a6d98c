//! Blocks that are a plain run of reals, indices or letters.

use std::ops::Range;

use super::flaws::report_field;
use super::lexer::pieces;
use super::{Field, Fields};
use crate::finding::{Draft, Sink};
use crate::formats::dfise::parser::syntax::{Item, report_letter_case};
use crate::parallel;
use crate::reading::fields::{NumberKind, report_non_finite};
use crate::rules::syntax::MALFORMED_RECORD;
use crate::source::misprint::Misprint;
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
    pub fn admits(self, due: u64) -> bool {
        (self.found - self.unreadable..=self.found + self.hidden).contains(&due)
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
    let is_odd = |field: Field| {
        !field.is_plainly_finite()
            && !field.real(text).is_some_and(f64::is_finite)
            && Some(field.text(text)) != placeholder
    };
    let mut run = Run::default();
    for batch in pieces(text, body).chunks(64) {
        let scans = parallel::map(batch.to_vec(), |piece| {
            let mut found = 0;
            let numbered = Fields::new(text, piece)
                .inspect(|_| found += 1)
                .zip(0_u64..);
            (
                numbered
                    .filter(|&(field, _)| is_odd(field))
                    .collect::<Vec<_>>(),
                found,
            )
        });
        for (odd, found) in scans {
            let mut unreadable = Unreadable::default();
            for (field, position) in odd {
                let role = || role(run.found + position);
                match field.real(text) {
                    Some(value) => report_non_finite(sink, field.span(), value, role),
                    None if placeholder
                        .is_some_and(|word| word.eq_ignore_ascii_case(field.text(text))) =>
                    {
                        report_case(text, field, sink)
                    }
                    None => {
                        unreadable.report(text, field, position, NumberKind::Real, role, sink);
                        run.add_unreadable(field.text(text));
                    }
                }
            }
            run.found += found;
        }
    }
    run
}

/// Reads indices. `role` says what one stands for.
pub fn indices(
    text: &[u8],
    body: Range<usize>,
    role: impl Fn() -> String,
    sink: &mut Sink,
) -> (Vec<Field>, Run) {
    let mut fields = parallel::map(pieces(text, body), |piece| {
        Fields::new(text, piece).collect::<Vec<_>>()
    })
    .concat();
    let (mut run, mut unreadable) = (
        Run {
            found: fields.len() as u64,
            ..Run::default()
        },
        Unreadable::default(),
    );
    for (&field, position) in fields
        .iter()
        .zip(0..)
        .filter(|(field, _)| !field.is_integer())
    {
        unreadable.report(text, field, position, NumberKind::Integer, &role, sink);
        run.add_unreadable(field.text(text));
    }
    if run.unreadable > 0 {
        fields.retain(|field| field.is_integer());
    }
    (fields, run)
}

/// Reads location letters, which may stand alone or in runs. `noun` is what each belongs to.
pub fn letters(text: &[u8], body: Range<usize>, noun: &str, sink: &mut Sink) -> (Vec<u8>, Run) {
    let is_known = |letter: &u8| matches!(letter, b'i' | b'f' | b'e' | b'u');
    let read = |piece: Range<usize>| {
        let mut letters = Vec::new();
        Fields::new(text, piece).for_each(|field| letters.extend_from_slice(field.text(text)));
        letters
    };
    let mut letters = parallel::map(pieces(text, body.clone()), read).concat();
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
    for field in Fields::new(text, body) {
        let word = field.text(text);
        is_line_reported &= !field.starts_line;
        let is_known = |letter: &u8| is_known(&letter.to_ascii_lowercase());
        if word.iter().all(is_known) && word.iter().any(u8::is_ascii_uppercase) {
            report_case(text, field, sink);
        } else if let Some(at) = word.iter().position(|letter| !is_known(letter)) {
            run.unreadable += word.len() as u64;
            let start = field.start as usize + at;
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
fn report_case(text: &[u8], field: Field, sink: &mut Sink) {
    let word = Item {
        text: field.text(text),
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
        text: &[u8],
        field: Field,
        position: u64,
        due: NumberKind,
        role: impl FnOnce() -> String,
        sink: &mut Sink,
    ) {
        let follows = self.next.replace(position + 1) == Some(position) && !field.starts_line;
        if !follows || Misprint::habit_of(field.text(text)).is_some() {
            report_field(text, field, due, role, sink);
        }
    }
}
